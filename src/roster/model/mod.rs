//! A roster resolved to indices: its workplace, its demand and its rules. The scorer and the solvers read this.

mod assignments;
mod cells;
mod constraints;
#[cfg(test)]
pub mod fixture;
mod moments;
mod past;
mod slots;
mod spares;
#[cfg(test)]
mod tests;

pub use moments::Moment;
pub use slots::{Needs, Slot, SlotKind};

pub use crate::workplace::{Calendar, CellWish, Pinned, Worker};

use std::collections::BTreeMap;
use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use crate::rules::primitives::Penalty;
use crate::rules::{Binding, Importance, Rule, Scorer, Yardstick};
use crate::scenario::{AbsenceKind, Invalid, Minutes, Money, Roster, Shift, TimeOff};
use crate::workplace::{Duty, ShiftForms, Workplace};

#[derive(Clone, Debug)]
pub struct Model {
    workplace: Workplace,
    /// In the order of the roster's rules.
    pub rules: Vec<BoundRule>,
    /// Shift slots by day and shift; then period slots by audience, skill and time; then any that price risk.
    pub slots: Vec<Slot>,
    /// By person: the points for each hour that make bank staff dearer than anyone on the team.
    pub bank_prices: Vec<Money>,
    pub audiences: Vec<slots::Audience>,
    slot_index: slots::SlotIndex,
    /// For each number of spare people that is priced, and then by slot of demand: the slot that prices it.
    spares: Vec<Vec<Option<usize>>>,
    /// Made on first use, since scoring a plan has no need of it.
    lowered: OnceLock<constraints::Lowered>,
}

/// A rule with its names and its price resolved.
#[derive(Clone, Debug)]
pub struct BoundRule {
    pub rule: Rule,
    /// The people whom it binds, sorted.
    pub members: Vec<usize>,
    pub penalty: Penalty,
    pub(super) cohorts: Vec<Cohort>,
}

/// Members whom a rule binds on the same days. Someone whose terms change can be in several.
#[derive(Clone, Debug)]
pub(super) struct Cohort {
    /// Sorted.
    pub people: Vec<usize>,
    pub calendar: Arc<Calendar>,
    pub scorer: Scorer,
}

impl Deref for Model {
    type Target = Workplace;

    fn deref(&self) -> &Workplace {
        &self.workplace
    }
}

impl Model {
    pub fn new(roster: &Roster) -> Result<Self, Invalid> {
        roster.validate()?;
        let mut model = Self {
            workplace: workplace_of(roster),
            rules: Vec::new(),
            slots: Vec::new(),
            audiences: Vec::new(),
            bank_prices: Vec::new(),
            slot_index: slots::SlotIndex::default(),
            spares: Vec::new(),
            lowered: OnceLock::new(),
        };
        model.workplace.currency.clone_from(&roster.currency);
        model.add_absences(roster);
        model.add_history(roster);
        model.add_wishes(roster);
        model.add_pins(roster);
        model.add_slots(roster);
        model.workplace.total_required = (0..model.days()).map(|day| model.shifts_required(day)).sum();
        model.add_past(roster);
        model.add_spares(roster);
        model.add_rules(roster);
        model.bank_prices = bank_prices(&model);
        Ok(model)
    }

    /// The points for giving a duty to one of the bank.
    pub fn bank_price(&self, person: usize, day: usize, duty: &Duty) -> Money {
        match self.bank_prices[person] {
            Money::ZERO => Money::ZERO,
            price => price.hourly(self.worked(day as i32, duty)),
        }
    }

    pub fn binding<'a>(&'a self, bound: &'a BoundRule) -> Binding<'a> {
        Binding { workplace: self, calendar: &self.calendar, people: &bound.members, penalty: bound.penalty }
    }

    fn cohorts(&self, rule: &Rule, members: &[usize], penalty: Penalty) -> Vec<Cohort> {
        let cohort = |people: Vec<usize>, calendar: Arc<Calendar>| {
            let scorer = rule.scorer(&Binding { workplace: self, calendar: &calendar, people: &people, penalty });
            Cohort { people, calendar, scorer }
        };
        let bound_during = |days: Range<i32>| {
            let people =
                members.iter().copied().filter(|&person| rule.binds(self, person, days.start.max(0))).collect();
            cohort(people, Arc::new(self.calendar.within(days)))
        };
        if rule.is_daily() {
            let cuts = [vec![i32::MIN], self.days_of_change(), vec![i32::MAX]].concat();
            return cuts.windows(2).map(|cut| bound_during(cut[0]..cut[1])).collect();
        }
        if rule.spans_people() {
            return vec![cohort(members.to_vec(), Arc::new(self.calendar.clone()))];
        }
        let mut alike: BTreeMap<(i32, i32), Vec<usize>> = BTreeMap::new();
        for &person in members {
            let worker = &self.people[person];
            let spells = worker.spells(worker.calendar.known()).map(|(days, _)| days);
            let bound: Vec<_> =
                spells.filter(|days| !worker.has_changes() || rule.binds(self, person, days.start)).collect();
            for run in bound.chunk_by(|one, next| one.end == next.start).filter(|run| run[run.len() - 1].end > 0) {
                alike.entry((run[0].start, run[run.len() - 1].end)).or_default().push(person);
            }
        }
        alike
            .into_iter()
            .map(|((first, end), people)| cohort(people, Arc::new(self.calendar.within(first..end))))
            .collect()
    }

    fn add_absences(&mut self, roster: &Roster) {
        let is_sick = |off: &TimeOff| off.kind.as_str() == AbsenceKind::SICK;
        let is_read = roster.staff.iter().flat_map(|person| &person.absences).any(is_sick);
        let published = roster.published.as_ref().filter(|_| is_read).map(|it| self.plan_as_listed(&it.plan));
        self.workplace.costs_absence = !roster.uncosted_absence;
        self.workplace.add_absences(&roster.staff, &roster.kinds_of_absence(), |workplace, person, day| {
            let published = published.as_ref().filter(|_| roster.is_published(roster.date(day as i32)))?;
            Some(published.duty(person, day).map_or(Minutes::ZERO, |it| workplace.worked(day as i32, it)))
        });
    }

    fn add_rules(&mut self, roster: &Roster) {
        let yardstick = Yardstick::of(self);
        for (index, rule) in roster.rules.iter().enumerate() {
            let (members, penalty) = (rule.people(self), rule.penalty(yardstick));
            let cohorts = self.cohorts(rule, &members, penalty);
            members.iter().for_each(|&person| self.workplace.people[person].rules.push(index));
            self.rules.push(BoundRule { rule: rule.clone(), members, penalty, cohorts });
        }
    }

    /// The roster that it was made from, with the price that each rule now has in place of how much it matters.
    /// Those prices then stand, whatever becomes of the wages.
    pub fn with_exact_prices(&self, mut roster: Roster) -> Roster {
        for (rule, bound) in roster.rules.iter_mut().zip(&self.rules).filter(|(rule, _)| rule.matters.is_some()) {
            (rule.cost, rule.matters) = (bound.penalty.price(), None);
        }
        roster
    }
}

fn bank_prices(workplace: &Workplace) -> Vec<Money> {
    let dearest = workplace.people.iter().filter(|worker| !worker.is_bank).map(|worker| worker.wage).max();
    let margin = Yardstick::of(workplace).price(Importance::Little, true);
    let price = |worker: &Worker| match dearest {
        Some(dearest) if worker.is_bank && worker.wage <= dearest => dearest - worker.wage + margin,
        _ => Money::ZERO,
    };
    workplace.people.iter().map(price).collect()
}

fn workplace_of(roster: &Roster) -> Workplace {
    let (history, zone) = (roster.history.as_ref().map_or(0, |history| history.days), roster.time_zone.as_deref());
    let calendar =
        Calendar::new(roster.starts, roster.days, history, zone, &roster.holidays, roster.week_starts.weekday());
    let own: Vec<(Shift, ShiftForms)> = roster.shifts.iter().map(|it| (it.clone(), roster.forms_of(it))).collect();
    let combinations = Shift::combinations(&roster.shifts, |at| &own[at].1.outlines, roster.shifts_a_day == Some(2));
    let (places, shifts) = ((&roster.opening[..], &roster.sites[..]), own.into_iter().chain(combinations));
    Workplace::new(calendar, roster.period, places, shifts, &roster.skills, &roster.staff, &roster.contracts)
}
