//! Everything that can be judged from one person's row.

use std::sync::Arc;

use super::item::{Finding, rank};
use super::{Cause, Clash, Item, Level, sequences};
use crate::roster::model::{CellCharge, Counter, Model, Pinned, Worker};
use crate::roster::{Duty, Rank, Span};
use crate::scenario::{Minutes, Money, Tally};

/// Clashes, the person's own rules, `FairShare`, and the prices of the cells. Cover and the other rules
/// across people are left out.
#[derive(Clone, Debug, PartialEq)]
pub struct RowScore {
    pub rank: Rank,
    pub items: Vec<Item>,
    pub totals: Totals,
}

/// What a person works in the plan, without what they bring forward.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    pub shifts: u32,
    pub worked: Minutes,
    pub leave: Minutes,
    /// The contract's hours over the length of the plan.
    pub contracted: Option<Minutes>,
    pub nights: u32,
    pub weekends: u32,
    pub holidays: u32,
    pub stand_ins: u32,
    pub wages: Money,
}

/// A person's known days.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub model: &'a Model,
    pub person: usize,
    cells: &'a [Option<Arc<Duty>>],
}

impl Totals {
    /// Hours are in minutes, and without leave.
    pub fn tally(&self, of: Tally) -> i64 {
        match of {
            Tally::Shifts => self.shifts.into(),
            Tally::Hours => self.worked.0.into(),
            Tally::Nights => self.nights.into(),
            Tally::Weekends => self.weekends.into(),
            Tally::Holidays => self.holidays.into(),
            Tally::StandIns => self.stand_ins.into(),
        }
    }
}

pub fn score_row(model: &Model, person: usize, cells: &[Option<Arc<Duty>>]) -> RowScore {
    let row: Row = Row { model, person, cells };
    let mut items: Vec<Item> = row.clashes();
    let totals: Totals = Totals { wages: row.price_cells(&mut items), ..row.totals() };
    for &rule in &row.worker().rules {
        let (findings, price): (Vec<Finding>, Option<Money>) = match model.counter(rule, person) {
            Some(counter) => (row.count(&counter), counter.cost),
            None => (sequences::judge(row, &model.rules[rule]), model.rules[rule].rule.cost()),
        };
        if price != Some(Money::ZERO) {
            items.extend(findings.into_iter().map(|finding| finding.item(model, rule, Some(person), price)));
        }
    }
    RowScore { rank: rank(&items, totals.wages), items, totals }
}

impl<'a> Row<'a> {
    fn worker(self) -> &'a Worker {
        &self.model.people[self.person]
    }

    /// `None` for a day off and for a day that is not known.
    pub(super) fn on(self, day: i32) -> Option<&'a Duty> {
        match usize::try_from(day) {
            Ok(day) => self.cells.get(day)?.as_deref(),
            Err(_) => self.worker().worked_before(day),
        }
    }

    pub(super) fn works(self, day: i32) -> bool {
        self.on(day).is_some()
    }

    /// The shifts of the plan.
    pub(super) fn duties(self) -> impl Iterator<Item = (i32, &'a Duty)> {
        self.cells.iter().zip(0..).filter_map(|(cell, day)| Some((day, cell.as_deref()?)))
    }

    /// The true start and end of a day's shift, if it has clock times.
    pub(super) fn moments(self, day: i32) -> Option<Span> {
        let span: Span = self.on(day)?.span?;
        Some(Span {
            start: self.model.calendar.moment(day, span.start),
            end: self.model.calendar.moment(day, span.end),
        })
    }

    /// Each shift of the plan with clock times, and the time since the previous one ended.
    pub(super) fn rests(self) -> Vec<(i32, Minutes)> {
        let timed: Vec<(i32, Span)> =
            self.model.calendar.known().filter_map(|day| Some((day, self.moments(day)?))).collect();
        timed
            .windows(2)
            .filter(|pair| pair[1].0 >= 0)
            .map(|pair| (pair[1].0, pair[1].1.start - pair[0].1.end))
            .collect()
    }

    /// At most one for each cell.
    fn clashes(self) -> Vec<Item> {
        let overlaps: Vec<(i32, Minutes)> =
            self.rests().into_iter().filter(|&(_, rest)| rest < Minutes::ZERO).collect();
        let clash = |day: usize| {
            let overlap = || overlaps.binary_search_by_key(&(day as i32), |&(day, _)| day).ok().map(|_| Clash::Overlap);
            let cause: Cause = Cause::Clash(self.clash_in_cell(day).or_else(overlap)?);
            Some(Item {
                cause,
                level: Level::Clash,
                person: Some(self.person),
                days: day..day + 1,
                units: 1,
                cost: Money::ZERO,
            })
        };
        (0..self.cells.len()).filter_map(clash).collect()
    }

    fn clash_in_cell(self, day: usize) -> Option<Clash> {
        let cell: Option<&Duty> = self.cells[day].as_deref();
        match (self.model.pin(self.person, day), cell) {
            (_, Some(duty)) if !self.worker().is_free(day, duty.span) => Some(Clash::Absent),
            (Some(pin), _) if !pin.allows(cell) => Some(Clash::Pinned),
            (Some(Pinned::Duty(_)), _) => None,
            (_, Some(duty)) if !self.worker().has_skills_for(duty) => Some(Clash::Unskilled),
            (_, Some(duty)) if !self.model.is_legal(duty) => Some(Clash::IllegalForm),
            _ => None,
        }
    }

    /// Lists every charge but the wages, which it returns.
    fn price_cells(self, items: &mut Vec<Item>) -> Money {
        let mut wages: Money = Money::ZERO;
        for (day, cell) in self.cells.iter().enumerate() {
            self.model.each_charge(self.person, day, cell.as_deref(), |charge, price| {
                let cause: Cause = match charge {
                    CellCharge::Wages => return wages += price.cost,
                    CellCharge::StandIn => Cause::StandIn,
                    CellCharge::Wish(wish) => Cause::Wish(wish),
                    CellCharge::Rule(rule) => Cause::Rule { rule, found: 0, limit: 0 },
                };
                let level: Level = if price.hard > 0 { Level::Personal } else { Level::Priced };
                let person: Option<usize> = Some(self.person);
                items.push(Item { cause, level, person, days: day..day + 1, units: Rank::UNIT, cost: price.cost });
            });
        }
        wages
    }

    pub(super) fn tally(self, of: Tally) -> i64 {
        let adds = |(day, duty): (i32, &Duty)| {
            self.model.tally_of(self.person, day as usize, duty, day > 0 && self.works(day - 1), of)
        };
        self.duties().map(adds).sum()
    }

    fn totals(self) -> Totals {
        let days: i32 = self.cells.len() as i32;
        Totals {
            shifts: self.tally(Tally::Shifts) as u32,
            worked: Minutes(self.tally(Tally::Hours) as i32),
            leave: self.worker().leave_in(0..days),
            contracted: self.worker().contract.as_ref().map(|contract| Minutes(contract.hours.0.0 * days / 7)),
            nights: self.tally(Tally::Nights) as u32,
            weekends: self.tally(Tally::Weekends) as u32,
            holidays: self.tally(Tally::Holidays) as u32,
            stand_ins: self.tally(Tally::StandIns) as u32,
            wages: Money::ZERO,
        }
    }

    fn count(self, counter: &Counter) -> Vec<Finding> {
        let mut before: Vec<i64> = vec![0; self.cells.len() + 1];
        for (day, cell) in self.cells.iter().enumerate() {
            let counted = |duty: &Duty| self.model.counted(counter.measure, counter.of, day as i32, duty);
            before[day + 1] = before[day] + cell.as_deref().map_or(0, counted);
        }
        let findings = counter.limits.iter().filter_map(|limit| {
            let total: i64 = before[limit.days.end] - before[limit.days.start];
            let missed: i64 = if total < limit.min { limit.min } else { limit.max.filter(|&max| total > max)? };
            Some(Finding::gap(limit.days.clone(), total, missed, counter.measure.units()))
        });
        findings.collect()
    }
}
