//! Everything that can be judged from one person's row.

use std::sync::Arc;

use super::item::rank;
use super::{Cause, Clash, Item, Level};
use crate::pay::{Totals, stand_in_cost};
use crate::roster::model::{Model, Pinned};
use crate::roster::{Duty, Rank};
use crate::rules::Scorer;
use crate::scenario::{Minutes, Money};
use crate::workplace::Row;

/// Clashes, the person's own rules, `FairShare`, and the prices of the cells. Cover and the other rules
/// across people are left out.
#[derive(Clone, Debug, PartialEq)]
pub struct RowScore {
    pub rank: Rank,
    pub items: Vec<Item>,
    /// Breaches in the days that are over, which are no part of the rank.
    pub past: Vec<Item>,
    pub totals: Totals,
}

pub fn score_row(model: &Model, person: usize, cells: &[Option<Arc<Duty>>]) -> RowScore {
    let row = Row::new(model, person, cells);
    let (mut items, totals) = (row_items(model, row), Totals::of(row));
    // A most that the days that are over have passed by themselves is no fault of the days ahead.
    let mut with_nothing_ahead = None;
    let mut is_spent = |item: &Item| {
        let is_excess = matches!(item.cause, Cause::Rule { found, limit, .. } if found > limit);
        let over = || {
            let cells: Vec<_> =
                cells.iter().enumerate().map(|(day, cell)| cell.clone().filter(|_| day < model.days_over)).collect();
            row_items(model, Row::new(model, person, &cells))
        };
        is_excess
            && item.level != Level::Priced
            && item.days.start < model.days_over
            && with_nothing_ahead.get_or_insert_with(over).contains(item)
    };
    let past = items.extract_if(.., |item| item.is_past(model) || is_spent(item)).collect();
    RowScore { rank: rank(&items, totals.basic_pay()), items, past, totals }
}

fn row_items(model: &Model, row: Row) -> Vec<Item> {
    let (person, cells) = (row.person, row.cells);
    let mut items = clashes(row);
    items.extend((0..cells.len()).flat_map(|day| cell_charges(model, row, day)));
    for &rule in &row.worker().rules {
        for cohort in model.rules[rule].cohorts.iter().filter(|cohort| cohort.people.binary_search(&person).is_ok()) {
            if let Scorer::Row(judge) = &cohort.scorer {
                let calendar = if model.rules[rule].rule.spans_people() { row.calendar } else { &cohort.calendar };
                let findings = judge(Row { calendar, ..row }).into_iter();
                items.extend(findings.filter_map(|finding| Item::of_rule(model, rule, Some(person), finding)));
            }
        }
    }
    items
}

/// At most one for each cell.
fn clashes(row: Row) -> Vec<Item> {
    let overlaps: Vec<i32> = row.rests().into_iter().filter(|rest| rest.2 < Minutes::ZERO).map(|rest| rest.1).collect();
    let clash = |day: usize| {
        let overlap = || overlaps.binary_search(&(day as i32)).ok().map(|_| Clash::Overlap);
        let cause = Cause::Clash(clash_in_cell(row, day).or_else(overlap)?);
        Some(Item {
            cause,
            level: Level::Clash,
            person: Some(row.person),
            days: day..day + 1,
            units: 1,
            cost: Money::ZERO,
        })
    };
    (0..row.cells.len()).filter_map(clash).collect()
}

fn clash_in_cell(row: Row, day: usize) -> Option<Clash> {
    let cell = row.cells[day].as_deref();
    match (row.workplace.pin(row.person, day), cell) {
        (Some(pin), _) if row.workplace.is_fact(row.person, day) && pin.allows(row.workplace, cell) => None,
        (_, Some(_)) if !row.worker().is_employed(day) => Some(Clash::NotEmployed),
        (_, Some(duty)) if !row.worker().can_attend_all(day, duty) => Some(Clash::Absent),
        (Some(pin), _) if !pin.allows(row.workplace, cell) => Some(Clash::Pinned),
        (Some(Pinned::Duty(_)), _) => None,
        (_, Some(duty)) if !row.worker().has_skills_for(day, duty) => Some(Clash::Unskilled),
        (_, Some(duty)) if !row.workplace.works_at(row.person, duty.shift) => Some(Clash::OtherSite),
        (_, Some(duty)) if !row.workplace.is_legal(duty) => Some(Clash::IllegalForm),
        (_, Some(duty)) if !row.workplace.is_offered(day, duty) => Some(Clash::NotOffered),
        _ => None,
    }
}

/// For standing in, for using the bank, and for wishes that are not granted.
fn cell_charges(model: &Model, row: Row<'_>, day: usize) -> impl Iterator<Item = Item> {
    let cell = row.cells[day].as_deref();
    let stand_in = cell.map(|duty| (Cause::StandIn, Some(stand_in_cost(row.workplace, row.person, day as i32, duty))));
    let denied = row.worker().wishes_on(day).iter().filter(move |wish| !wish.is_granted(cell));
    let bank = cell.map(|duty| (Cause::Bank, Some(model.bank_price(row.person, day, duty))));
    let charges = stand_in.into_iter().chain(bank).chain(denied.map(|&wish| (Cause::Wish(wish), wish.cost)));
    charges.filter(|(_, cost)| *cost != Some(Money::ZERO)).map(move |(cause, cost)| Item {
        cause,
        level: if cost.is_some() { Level::Priced } else { Level::Personal },
        person: Some(row.person),
        days: day..day + 1,
        units: Rank::UNIT,
        cost: cost.unwrap_or_default(),
    })
}
