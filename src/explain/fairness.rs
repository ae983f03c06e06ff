//! What each person gets of the work, the unpopular shifts and their wishes.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Case;
use crate::roster::Plan;
use crate::roster::model::{Model, Worker};
use crate::roster::score::{Score, Totals};
use crate::rules::{Kind, ShiftSet};
use crate::scenario::{Balances, Minutes, Name, Tally};
use crate::values::words::{counted, listed};

/// Hours beyond a contract weigh as much as a refused wish for each of these.
const A_DAY: Minutes = Minutes::hours(8);

pub const BRACKETS: &str = "Figures in brackets are brought forward from earlier plans.";

#[derive(Debug, PartialEq, Serialize)]
pub struct Share {
    pub person: Name,
    pub shifts: u32,
    pub minutes: i32,
    pub leave_minutes: i32,
    pub contract_minutes: Option<i32>,
    pub nights: u32,
    pub weekends: u32,
    pub holidays: u32,
    /// A wish counts once for each day that it names.
    pub wishes: usize,
    pub wishes_granted: usize,
    pub brought_forward: Balances,
}

pub fn shares(case: &Case) -> Vec<Share> {
    let share = |(person, (worker, totals)): (usize, (&Worker, &Totals))| Share {
        person: worker.name.clone(),
        shifts: totals.shifts,
        minutes: totals.worked.0,
        leave_minutes: totals.leave.0,
        contract_minutes: totals.contracted.map(|time| time.0),
        nights: totals.nights,
        weekends: totals.weekends,
        holidays: totals.holidays,
        wishes: worker.wishes.len(),
        wishes_granted: worker.wishes.len() - refused_wishes(&case.model, &case.plan, person).count(),
        brought_forward: worker.brought_forward,
    };
    case.model.people.iter().zip(&case.score.totals).enumerate().map(share).collect()
}

/// The day of each wish that is not granted.
pub fn refused_wishes<'a>(model: &'a Model, plan: &'a Plan, person: usize) -> impl Iterator<Item = usize> + 'a {
    let wishes = model.people[person].wishes.iter();
    wishes.filter(move |wish| !wish.is_granted(plan.duty(person, wish.day))).map(|wish| wish.day)
}

/// Someone's part of their team's nights, weekends or holidays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Burden {
    pub of: Tally,
    pub own: i64,
    pub team: i64,
    /// The team's, shared out by the hours that each works.
    pub fair: f64,
}

impl Burden {
    /// Those that the team has any of. Bank staff have no share, nor has anyone of the nights that they are spared.
    pub fn all(model: &Model, score: &Score, person: usize) -> Vec<Self> {
        Self::of_each(model, score)(person)
    }

    /// [`Self::all`] for anyone, with each team added up only once.
    fn of_each(model: &Model, score: &Score) -> impl Fn(usize) -> Vec<Self> {
        const TALLIES: [Tally; 4] = [Tally::Hours, Tally::Nights, Tally::Weekends, Tally::Holidays];
        let mut teams: FxHashMap<_, [i64; 4]> = FxHashMap::default();
        let mut hours_by_day_only: FxHashMap<_, i64> = FxHashMap::default();
        for (person, worker) in model.people.iter().enumerate().filter(|it| it.1.is_on_the_team()) {
            let (sums, totals) = (teams.entry(&worker.team).or_default(), &score.totals[person]);
            sums.iter_mut().zip(TALLIES).for_each(|(sum, of)| *sum += totals.tally(of));
            if is_spared_nights(model, score, person) {
                *hours_by_day_only.entry(&worker.team).or_default() += totals.tally(Tally::Hours);
            }
        }
        move |person| {
            let (worker, totals) = (&model.people[person], &score.totals[person]);
            let sums = teams.get(&worker.team).filter(|_| worker.is_on_the_team()).copied().unwrap_or_default();
            let burden = |(of, team): (Tally, i64)| {
                let spared = hours_by_day_only.get(&worker.team).filter(|_| of == Tally::Nights).unwrap_or(&0);
                let share = totals.tally(Tally::Hours) as f64 / (sums[0] - spared).max(1) as f64;
                Self { of, own: totals.tally(of), team, fair: team as f64 * share }
            };
            let is_theirs =
                |it: &Self| it.team > 0 && !(it.of == Tally::Nights && is_spared_nights(model, score, person));
            TALLIES.into_iter().zip(sums).skip(1).map(burden).filter(is_theirs).collect()
        }
    }

    /// In whole ones, since a fair share is seldom whole.
    pub fn excess(self) -> i64 {
        (self.own - (self.fair - 1e-9).ceil() as i64).max(0)
    }

    pub fn in_words(self) -> String {
        format!("{} for a fair share of {}", counted(self.own, &self.of.noun()), self.fair_figure())
    }

    pub fn fair_figure(self) -> String {
        ((self.fair * 10.0).round() / 10.0).to_string()
    }
}

/// The shifts that rules bar them from on every day.
fn barred(model: &Model, person: usize) -> ShiftSet {
    let bans = model.people[person].rules.iter().filter_map(|&rule| match &model.rules[rule].rule.kind {
        Kind::Shifts(it) if it.max == Some(0) && it.on.is_empty() => Some(ShiftSet::named(&it.of, &model.shifts).0),
        _ => None,
    });
    ShiftSet(bans.fold(0, |all, ban| all | ban))
}

fn bars_some(model: &Model, person: usize, are_nights: bool) -> bool {
    let (barred, mut shifts) = (barred(model, person), 0..model.own_shifts().len());
    let is_one =
        |shift: usize| !model.shifts[shift].alongside && model.is_night(&model.fullest_form(shift, true)) == are_nights;
    shifts.any(|shift| barred.contains(shift) && is_one(shift))
}

fn is_spared_nights(model: &Model, score: &Score, person: usize) -> bool {
    score.totals[person].nights == 0 && bars_some(model, person, true)
}

fn keeps_to_nights(model: &Model, score: &Score, person: usize) -> bool {
    score.totals[person].nights == score.totals[person].shifts && bars_some(model, person, false)
}

/// For each person, what they have more than a fair share of.
pub fn excesses<'a>(model: &'a Model, score: &'a Score) -> impl Fn(usize) -> Vec<Burden> + 'a {
    let burdens = Burden::of_each(model, score);
    move |person| {
        let is_chosen = |it: &Burden| it.of == Tally::Nights && keeps_to_nights(model, score, person);
        burdens(person).into_iter().filter(|it| it.excess() > 0 && !is_chosen(it)).collect()
    }
}

/// The person with the most broken rules, and then the most refused wishes, days of work beyond their contract and
/// burdens beyond their share, with those in words. `None` where no one has any.
pub fn hardest_on(model: &Model, plan: &Plan, score: &Score) -> Option<(usize, String)> {
    let mut broken = vec![0_i64; model.people.len()];
    score.breaches.iter().filter_map(|item| item.person).for_each(|person| broken[person] += 1);
    let refused = |person: usize| refused_wishes(model, plan, person).count() as i64;
    let excesses = excesses(model, score);
    let beyond = |person: usize| excesses(person).into_iter();
    let hours = |person: usize| {
        let totals = &score.totals[person];
        totals.contracted.map(|due| (totals.worked + totals.leave, due)).filter(|&(done, due)| done >= due + A_DAY)
    };
    let days_over = |person: usize| hours(person).map_or(0, |(done, due)| i64::from((done - due).0 / A_DAY.0));
    let weight = |person: usize| {
        (broken[person], refused(person) + days_over(person) + beyond(person).map(Burden::excess).sum::<i64>())
    };
    let weighed = (0..model.people.len()).rev().map(|person| (weight(person), person));
    let (_, person) = weighed.max_by_key(|&(weight, _)| weight).filter(|&(weight, _)| weight > (0, 0))?;
    let mut reasons = Vec::from_iter((broken[person] > 0).then(|| counted(broken[person], "broken rule")));
    reasons.extend(match refused(person) {
        0 => None,
        1 => Some("1 wish not granted".to_owned()),
        several => Some(format!("{several} wishes not granted")),
    });
    reasons.extend(hours(person).map(|(done, due)| format!("{done} for a contract of {due}")));
    reasons.extend(beyond(person).map(Burden::in_words));
    Some((person, listed(&reasons, "and")))
}

pub fn has_brackets(shares: &[Share]) -> bool {
    shares.iter().map(|share| share.brought_forward).any(|it| it.shifts + it.nights + it.weekends + it.holidays > 0)
}

/// A row of headings, then one for each person. Leave, contracts and holidays show only where someone has them.
pub fn table(shares: &[Share]) -> Vec<Vec<String>> {
    type Column = (&'static str, bool, fn(&Share) -> String);
    fn tally(now: u32, before: u32) -> String {
        if before == 0 { now.to_string() } else { format!("{now} ({before})") }
    }
    fn time(minutes: i32) -> String {
        if minutes == 0 { "-".to_owned() } else { Minutes(minutes).to_string() }
    }
    let any = |has: fn(&Share) -> bool| shares.iter().any(has);
    let columns: [Column; 9] = [
        ("", true, |it| it.person.to_string()),
        ("Shifts", true, |it| tally(it.shifts, it.brought_forward.shifts)),
        ("Hours", true, |it| time(it.minutes)),
        ("Leave", any(|it| it.leave_minutes > 0), |it| time(it.leave_minutes)),
        ("Contract", any(|it| it.contract_minutes.is_some()), |it| time(it.contract_minutes.unwrap_or(0))),
        ("Nights", true, |it| tally(it.nights, it.brought_forward.nights)),
        ("Weekends", true, |it| tally(it.weekends, it.brought_forward.weekends)),
        ("Holidays", any(|it| it.holidays + it.brought_forward.holidays > 0), |it| {
            tally(it.holidays, it.brought_forward.holidays)
        }),
        ("Wishes", true, |it| {
            if it.wishes == 0 { "-".to_owned() } else { format!("{} of {}", it.wishes_granted, it.wishes) }
        }),
    ];
    let shown = || columns.iter().filter(|column| column.1);
    let rows = shares.iter().map(|share| shown().map(|column| column.2(share)).collect());
    [shown().map(|column| column.0.to_owned()).collect()].into_iter().chain(rows).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::model::fixture::{model, plan};
    use crate::roster::score::score;

    #[test]
    fn someone_who_is_barred_from_nights_has_no_share_of_them() {
        let model = model(r#"rules: [Shifts(max: 0, of: ["N"], who: ["Ana"])], staff: [(name: "Ana"), (name: "Bo")]"#);
        let score = score(&model, &plan(&model, &["EEEE---", "NNNN---"]));
        let fair = |person: usize| Vec::from_iter(Burden::all(&model, &score, person).iter().map(|it| it.fair));
        assert_eq!([fair(0), fair(1)], [vec![], vec![4.0]]);
    }

    #[test]
    fn hours_beyond_a_contract_count_and_nights_that_are_someones_own_do_not() {
        let model = model(
            r#"contracts: [(name: "Part", hours: 24)], rules: [Shifts(max: 0, of: ["E", "L"], who: ["Ana"])],
            staff: [(name: "Ana"), (name: "Bo", contract: "Part")]"#,
        );
        let plan = plan(&model, &["NNNNN--", "EEEE---"]);
        let hardest = hardest_on(&model, &plan, &score(&model, &plan));
        assert_eq!(hardest, Some((1, "32h for a contract of 24h".to_owned())));
    }
}
