//! What each person gets of the work, the unpopular shifts and their wishes.

use serde::Serialize;

use super::Case;
use crate::roster::model::Worker;
use crate::roster::score::Totals;
use crate::scenario::{Balances, Minutes, Name};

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
        wishes_granted: worker.wishes.iter().filter(|wish| wish.is_granted(case.plan.duty(person, wish.day))).count(),
        brought_forward: worker.brought_forward,
    };
    case.model.people.iter().zip(&case.score.totals).enumerate().map(share).collect()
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
