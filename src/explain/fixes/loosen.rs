//! Remedies that ease a rule.

use super::{A_SHIFT, Ladder, Remedy};
use crate::explain::Case;
use crate::roster::model::BoundRule;
use crate::rules::kinds::BreakAfter;
use crate::rules::on_shifts;
use crate::rules::{End, Kind, Role, Scale};
use crate::scenario::{Minutes, Name, Percent, Roster, Rule};
use crate::values::words::listed;

/// How many shifts or days, and how many hours, each rung adds.
const STEPS: [(u8, i32); 5] = [(1, 1), (2, 2), (3, 4), (4, 8), (6, 12)];
/// Lifting a rule counts as so many shifts for each person.
const LIFTING: i32 = 2;
const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

/// For `people`, or with none for all whom the rule binds. A rule with no figure to ease is lifted.
pub fn ladders<'a>(case: &'a Case, index: usize, people: &[usize]) -> Vec<Ladder<'a>> {
    let bound: &BoundRule = &case.model.rules[index];
    // A budget is one sum, and cannot be eased for some of its people alone.
    let people = if bound.rule.caps_pay() { &[] } else { people };
    let heads: i32 = if bound.rule.caps_pay() {
        1
    } else if people.is_empty() {
        bound.members.len()
    } else {
        people.len()
    } as i32;
    let names: Vec<Name> = people.iter().map(|&person| case.name(person).clone()).collect();
    let whom = if names.is_empty() { bound.rule.whom() } else { listed(&names, "and") };
    let others: Vec<usize> =
        bound.members.iter().copied().filter(|it| !people.is_empty() && !people.contains(it)).collect();
    let remedy = |words: String, size: Minutes, eased: Option<Rule>| {
        let (names, others): (Vec<Name>, Vec<Name>) = (names.clone(), briefly(case, &others));
        Remedy::new(words, size * heads, move |roster| replace(roster, index, eased.clone(), &names, &others))
    };
    let ladder = |end: End| -> Ladder<'a> {
        let mut rungs: Vec<(Rule, Minutes)> = STEPS.iter().filter_map(|&step| eased(&bound.rule, end, step)).collect();
        rungs.dedup_by(|next, one| next.0 == one.0);
        rungs
            .into_iter()
            .map(|(rule, size)| remedy(words(&bound.rule, &rule, &whom, &case.model.currency), size, Some(rule)))
            .collect()
    };
    let mut ladders: Vec<Ladder> =
        [End::Least, End::Most].map(ladder).into_iter().filter(|it| !it.is_empty()).collect();
    if ladders.is_empty() {
        let words: String = format!("Lift a rule for {whom}: {}", bound.rule.demand_in(&case.model.currency));
        ladders.push(vec![remedy(words, A_SHIFT * LIFTING, None)]);
    }
    ladders
}

/// A rule on breaks is kept by giving the shifts a break, which takes nothing from anyone.
pub fn breaks_added<'a>(case: &'a Case, index: usize) -> Option<Ladder<'a>> {
    let Kind::BreakAfter(BreakAfter { hours, min, .. }) = case.model.rules[index].rule.kind else { return None };
    let mut roster = Roster::clone(&case.roster);
    roster.add_breaks(hours.0, min);
    let changed = roster.shifts.iter().zip(&case.roster.shifts).filter(|(now, was)| now != was);
    let names = Vec::from_iter(changed.map(|(shift, _)| shift.label()));
    let words = format!("Give {} a long enough break", listed(&names, "and"));
    let add = move |roster: &mut Roster| _ = roster.add_breaks(hours.0, min);
    (!names.is_empty()).then(|| vec![Remedy::new(words, Minutes::ZERO, add)])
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
    roster.rules[index] = roster.rules[index].clone().only_for(others.to_vec());
    roster.rules.extend(eased.map(|eased| eased.only_for(names.to_vec())));
}

fn words(rule: &Rule, eased: &Rule, whom: &str, currency: &str) -> String {
    let one_more =
        |was: Option<u32>, is: Option<u32>| ORDINALS.get(was? as usize).filter(|_| is == was.map(|it| it + 1));
    let allowance = match (&rule.kind, &eased.kind) {
        (Kind::DaysInARow(was), Kind::DaysInARow(is)) => one_more(was.max.map(u32::from), is.max.map(u32::from))
            .map(|nth| format!("a {nth} day in a row{}", on_shifts(&was.of))),
        (Kind::Shifts(was), Kind::Shifts(is)) if was.on.is_empty() && was.weights.is_empty() => {
            one_more(was.max, is.max).map(|nth| format!("a {nth} shift{} {}", on_shifts(&was.of), was.per.words()))
        }
        _ => None,
    };
    match allowance {
        Some(allowance) => format!("Allow {whom} {}", allowance.replace("a eighth", "an eighth")),
        None => format!("Ease a rule for {whom}, to {}", eased.demand_in(currency)),
    }
}

/// The rule with its limits at one end moved by a step, and the size of that. `None` if it has no such limit.
fn eased(rule: &Rule, end: End, (count, hours): (u8, i32)) -> Option<(Rule, Minutes)> {
    let (mut eased, mut size) = (rule.clone(), A_SHIFT * count.into());
    for parameter in eased.parameters().into_iter().filter(|parameter| parameter.end == Some(end)) {
        let Role::Figure(figure) = parameter.value.role() else { continue };
        let step = match figure.scale() {
            Scale::Count => count.into(),
            // From a quarter of a percent to about a third.
            Scale::Money => (figure.get().unwrap_or(0) / 400).max(1) * i64::from(hours * hours),
            Scale::Percent => i64::from(Percent::whole(10 * u32::from(count)).basis_points()),
            Scale::Minutes => {
                size = Minutes::hours(hours);
                size.0.into()
            }
        };
        figure.get().into_iter().for_each(|now| figure.set(if end == End::Most { now + step } else { now - step }));
    }
    (eased != *rule).then_some((eased, size))
}
