//! Remedies that ease a rule.

use super::{A_SHIFT, Ladder, Remedy};
use crate::explain::Case;
use crate::roster::model::BoundRule;
use crate::scenario::rule::{listed, on_shifts};
use crate::scenario::{Hours, Minutes, Name, Percent, Roster, Rule};

/// How many shifts or days, and how many hours, each rung adds.
const STEPS: [(u8, i32); 5] = [(1, 1), (2, 2), (3, 4), (4, 8), (6, 12)];
/// Lifting a rule counts as so many shifts for each person.
const LIFTING: i32 = 2;
const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

#[derive(Clone, Copy)]
enum End {
    Most,
    Least,
}

/// For `people`, or with none for all whom the rule binds. A rule with no figure to ease is lifted.
pub fn ladders<'a>(case: &'a Case, index: usize, people: &[usize]) -> Vec<Ladder<'a>> {
    let bound: &BoundRule = &case.model.rules[index];
    let heads: i32 = if people.is_empty() { bound.members.len() } else { people.len() } as i32;
    let names: Vec<Name> = people.iter().map(|&person| case.name(person).clone()).collect();
    let whom: String = match (&names[..], bound.rule.who()) {
        ([], []) => "everyone".to_owned(),
        ([], who) | (who, _) => listed(who, "and"),
    };
    let others: Vec<usize> =
        bound.members.iter().copied().filter(|it| !people.is_empty() && !people.contains(it)).collect();
    let remedy = |words: String, size: Minutes, eased: Option<Rule>| {
        let (names, others): (Vec<Name>, Vec<Name>) = (names.clone(), briefly(case, &others));
        Remedy::new(words, size * heads, move |roster| replace(roster, index, eased.clone(), &names, &others))
    };
    let ladder = |end: End| -> Ladder<'a> {
        let mut rungs: Vec<(Rule, Minutes)> = STEPS.iter().filter_map(|&step| eased(&bound.rule, end, step)).collect();
        rungs.dedup_by(|next, one| next.0 == one.0);
        rungs.into_iter().map(|(rule, size)| remedy(words(&bound.rule, &rule, &whom), size, Some(rule))).collect()
    };
    let mut ladders: Vec<Ladder> =
        [End::Least, End::Most].map(ladder).into_iter().filter(|it| !it.is_empty()).collect();
    if ladders.is_empty() {
        let words: String = format!("Lift a rule for {whom}: {}", wording(&bound.rule));
        ladders.push(vec![remedy(words, A_SHIFT * LIFTING, None)]);
    }
    ladders
}

/// Names for some people, in which a whole pool goes by its own.
pub fn briefly(case: &Case, people: &[usize]) -> Vec<Name> {
    let entry = |person: usize| case.model.people[person].entry;
    let names = |alike: &[usize]| match &case.roster.staff[entry(alike[0])] {
        pool if pool.count == Some(alike.len() as u32) => vec![pool.name.clone()],
        _ => alike.iter().map(|&person| case.name(person).clone()).collect(),
    };
    people.chunk_by(|&one, &next| entry(one) == entry(next)).flat_map(names).collect()
}

/// The rule stays as it is for `others`, and `names` get the eased one.
fn replace(roster: &mut Roster, index: usize, eased: Option<Rule>, names: &[Name], others: &[Name]) {
    if others.is_empty() {
        roster.rules.splice(index..=index, eased);
        return;
    }
    *roster.rules[index].who_mut() = others.to_vec();
    if let Some(mut eased) = eased {
        *eased.who_mut() = names.to_vec();
        roster.rules.push(eased);
    }
}

/// The rule's sentence without its people.
fn wording(rule: &Rule) -> String {
    let mut rule: Rule = rule.clone();
    *rule.who_mut() = vec![Name::default()];
    rule.sentence().trim_start_matches([':', ' ']).to_owned()
}

fn words(rule: &Rule, eased: &Rule, whom: &str) -> String {
    let one_more = |was: u32, is: u32| ORDINALS.get(was as usize).filter(|_| is == was + 1);
    let allowance: Option<String> = match (rule, eased) {
        (&Rule::DaysInARow { max: Some(was), ref of, .. }, &Rule::DaysInARow { max: Some(is), .. }) => {
            one_more(was.into(), is.into()).map(|nth| format!("a {nth} day in a row{}", on_shifts(of)))
        }
        (&Rule::Shifts { max: Some(was), ref of, per, .. }, &Rule::Shifts { max: Some(is), .. }) => {
            one_more(was, is).map(|nth| format!("a {nth} shift{} {}", on_shifts(of), per.words()))
        }
        _ => None,
    };
    match allowance {
        Some(allowance) => format!("Allow {whom} {}", allowance.replace("a eighth", "an eighth")),
        None => format!("Ease a rule for {whom}, to {}", wording(eased)),
    }
}

/// The rule with one of its ends moved by a step, and the size of that. `None` if it has no such end.
fn eased(rule: &Rule, end: End, (count, hours): (u8, i32)) -> Option<(Rule, Minutes)> {
    let (time, shifts): (Minutes, Minutes) = (Minutes::hours(hours), A_SHIFT * count.into());
    let less = |length: &mut Minutes| *length = (*length - time).max(Minutes::ZERO);
    let mut eased: Rule = rule.clone();
    let mut size: Minutes = shifts;
    match (&mut eased, end) {
        (Rule::Shifts { max: Some(max), .. }, End::Most) => *max = max.saturating_add(count.into()),
        (Rule::Shifts { min: Some(min), .. }, End::Least) => *min = min.saturating_sub(count.into()),
        (
            Rule::DaysInARow { max: Some(max), .. }
            | Rule::DaysOffInARow { max: Some(max), .. }
            | Rule::Weekends { max, .. }
            | Rule::SimilarLoad { within: max, .. }
            | Rule::Balance { within: max, .. },
            End::Most,
        ) => *max = max.saturating_add(count.into()),
        (
            Rule::DaysInARow { min: Some(min), .. }
            | Rule::DaysOffInARow { min: Some(min), .. }
            | Rule::DaysOff { min, .. }
            | Rule::RestAfterNights { days: min, .. },
            End::Least,
        ) => *min = min.saturating_sub(count.into()),
        (Rule::WeekendsOff { off, .. }, End::Least) => *off = off.saturating_sub(count),
        (Rule::PartTimeShare { max, .. }, End::Most) => {
            *max = Percent::whole((max.basis_points() / 100 + 10 * u32::from(count)).min(100));
        }
        (
            Rule::Hours { max: Some(Hours(max)), .. }
            | Rule::ContractHours { within: Hours(max), .. }
            | Rule::AverageHours { max: Hours(max), .. }
            | Rule::StartBand { within: max, .. }
            | Rule::StartChange { max, .. },
            End::Most,
        ) => (*max, size) = (*max + time, time),
        (
            Rule::Hours { min: Some(Hours(min)), .. } | Rule::Rest { min, .. } | Rule::WeeklyRest { min, .. },
            End::Least,
        ) => {
            less(min);
            size = time;
        }
        _ => {}
    }
    (eased != *rule).then_some((eased, size))
}
