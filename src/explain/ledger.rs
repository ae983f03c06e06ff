//! The people and days, or the months, behind each cost line.

use std::cmp::Reverse;

use jiff::civil::Date;
use serde::Serialize;

use super::Case;
use crate::headcount::{self, MonthScore};
use crate::pay::Totals;
use crate::roster::Duty;
use crate::roster::score::{Account, Cause, CostLine, Item};
use crate::scenario::{Headcount, Heads, Minutes, Money, Name};
use crate::values::words::listed;

#[derive(Serialize)]
pub struct Ledger<P = InRoster> {
    #[serde(skip)]
    pub name: String,
    #[serde(rename = "name")]
    pub key: String,
    pub amount: Money,
    /// They sum to the amount; the dearest first.
    pub entries: Vec<Entry<P>>,
}

#[derive(Serialize)]
pub struct Entry<P = InRoster> {
    pub what: String,
    pub cost: Money,
    #[serde(flatten)]
    pub place: P,
}

#[derive(Serialize)]
pub struct InRoster {
    /// Whom it is charged to or, for cover above what is desired, who is at work then.
    pub people: Vec<Name>,
    pub date: Date,
}

#[derive(Serialize)]
pub struct InMonths {
    /// These two are counted from 0.
    #[serde(skip_serializing_if = "crate::values::is_default")]
    pub role: usize,
    pub month: usize,
}

/// `solutions` are by role.
pub fn of_months(section: &Headcount, solutions: &[headcount::Solution]) -> Vec<Ledger<InMonths>> {
    let causes = |it: &MonthScore| -> [(Money, String); 3] {
        let change: String =
            if it.hires > Heads::ZERO { format!("{} hired", it.hires) } else { format!("{} leaving", it.leavers) };
        [
            (it.change_cost, change),
            (it.shortage_cost, format!("{} short, and overtime does the work of {}", it.short, it.overtime)),
            (it.surplus_cost, format!("{} over the max", it.extra)),
        ]
    };
    let open = |(line, (name, amount)): (usize, (&str, Money))| {
        let mut entries: Vec<Entry<InMonths>> = Vec::new();
        for (role, (own, solution)) in section.roles().zip(solutions).enumerate() {
            for (month, (named, figures)) in own.months.iter().zip(&solution.score.months).enumerate() {
                let (cost, cause): &(Money, String) = &causes(figures)[line];
                let what: String = format!("{}: {cause}", own.about(&named.name));
                entries.push(Entry { what, cost: *cost, place: InMonths { role, month } });
            }
        }
        entries.retain(|entry| entry.cost != Money::ZERO);
        entries.sort_by_key(|entry| Reverse(entry.cost));
        Ledger { name: name.to_owned(), key: headcount::KEYS[line].to_owned(), amount, entries }
    };
    headcount::breakdown(solutions.iter().map(|it| &it.score)).into_iter().enumerate().map(open).collect()
}

pub fn open(case: &Case, line: &CostLine) -> Ledger {
    let charges = case.score.charges.iter().filter(|item| item.account(&case.model) == Some(line.account));
    let mut entries: Vec<Entry> = match line.account {
        Account::Wages => wages(case),
        Account::PaidAbsence => by_person(case, |totals| (totals.absence_pay, totals.leave)),
        Account::Unworked => by_person(case, |totals| (totals.top_up, totals.unworked)),
        _ => charges.map(|item| entry(case, item)).collect(),
    };
    entries.retain(|entry| entry.cost != Money::ZERO);
    entries.sort_by_key(|entry| Reverse(entry.cost));
    Ledger { name: line.name.clone(), key: line.key.clone(), amount: line.amount, entries }
}

fn entry(case: &Case, item: &Item) -> Entry {
    let (day, mut what): (usize, String) = (item.days.start, item.words(&case.model));
    let mut people: Vec<Name> = item.person.iter().map(|&person| case.name(person).clone()).collect();
    if let Cause::AboveDesired(run) = &item.cause {
        let is_there = |&person: &usize| {
            let covers = |day: usize| {
                case.plan
                    .duty(person, day)
                    .is_some_and(|duty| case.model.slots_covered(person, day, duty).any(|it| run.contains(&it)))
            };
            (day.saturating_sub(1)..=day + 1).any(covers)
        };
        people = (0..case.model.people.len()).filter(is_there).map(|person| case.name(person).clone()).collect();
        what = format!("{what} ({})", listed(&people, "and"));
    }
    Entry { what, cost: item.cost, place: InRoster { people, date: case.date(day) } }
}

fn by_person(case: &Case, pay: fn(&Totals) -> (Money, Minutes)) -> Vec<Entry> {
    let entry = |(person, (cost, hours)): (usize, (Money, Minutes))| {
        let place = InRoster { people: vec![case.name(person).clone()], date: case.date(0) };
        Entry { what: format!("{}: {hours}", case.name(person)), cost, place }
    };
    case.score.totals.iter().map(pay).enumerate().map(entry).collect()
}

fn wages(case: &Case) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for (person, day) in (0..case.model.people.len()).flat_map(|it| (0..case.model.days()).map(move |day| (it, day))) {
        let Some(duty): Option<&Duty> = case.plan.duty(person, day) else { continue };
        let (name, cost) = (case.name(person), crate::pay::wages(&case.model, person, day as i32, duty));
        let what = format!(
            "{name}, {}: {}, {}",
            case.day_name(day),
            case.cell_words(Some(duty)),
            case.model.worked(day as i32, duty)
        );
        let place = InRoster { people: vec![name.clone()], date: case.date(day) };
        entries.extend((cost != Money::ZERO).then_some(Entry { what, cost, place }));
    }
    entries
}
