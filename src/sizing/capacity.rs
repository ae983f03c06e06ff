//! The most that one person can give toward a need, by their absences, pins and hard rules.

use std::cell::OnceCell;
use std::ops::Range;

use super::needs::{Basis, Need, Reach, days_reaching, reaches, weekends};
use crate::roster::Span;
use crate::roster::model::{Counter, Measure, Model, Pinned, ShiftSet, Slot, SlotKind};
use crate::scenario::{Minutes, Rule};
use crate::staffing::bounds::{Cap, most_within};

/// One person's hard limits.
struct Terms {
    counters: Vec<Counter>,
    /// Caps on runs of working days.
    runs: Vec<(ShiftSet, Vec<Cap>)>,
}

pub struct Capacities<'a> {
    pub model: &'a Model,
    pub reaches: Vec<Reach>,
    terms: Vec<OnceCell<Terms>>,
}

impl Terms {
    fn of(model: &Model, person: usize) -> Self {
        let mut terms: Self = Self { counters: Vec::new(), runs: Vec::new() };
        for &rule in &model.people[person].rules {
            let caps: Vec<Cap> = match model.rules[rule].rule {
                Rule::DaysInARow { max: Some(max), cost: None, .. } => (0..model.days())
                    .map(|day| Cap { days: day..day + usize::from(max) + 1, most: max.into() })
                    .collect(),
                Rule::DaysOff { min, per, together: true, cost: None, .. } => {
                    let whole =
                        model.calendar.stretches(per).into_iter().filter(|it| !it.is_cut() && it.days.start >= 0);
                    whole
                        .map(|it| Cap { days: it.in_plan(), most: (it.days.len() as i64 - i64::from(min)).max(0) })
                        .collect()
                }
                Rule::FairShare { .. } => continue,
                _ => {
                    terms.counters.extend(model.counter(rule, person).filter(|counter| counter.cost.is_none()));
                    continue;
                }
            };
            terms.runs.push((model.rules[rule].of, caps));
        }
        terms
    }
}

impl<'a> Capacities<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, reaches: reaches(model), terms: model.people.iter().map(|_| OnceCell::new()).collect() }
    }

    fn terms(&self, person: usize) -> &Terms {
        self.terms[person].get_or_init(|| Terms::of(self.model, person))
    }

    /// The person's hard rules that count shifts or hours.
    pub fn counters(&self, person: usize) -> &[Counter] {
        &self.terms(person).counters
    }

    pub fn toward(&self, person: usize, need: &Need) -> i64 {
        let days: Range<usize> = need.days.clone();
        if need.skill.is_some_and(|skill| self.model.people[person].skill_costs[skill].is_none()) {
            return 0;
        }
        match need.basis {
            Basis::Slot(slot) => self.could_cover(person, &self.model.slots[slot]).into(),
            Basis::Day | Basis::Overnight => days.into_iter().any(|day| self.is_available(person, day)).into(),
            Basis::Shifts => self.most(person, Measure::Shifts, ShiftSet::ALL, days),
            Basis::Minutes => self.most(person, Measure::Minutes, ShiftSet::ALL, days),
            Basis::OfShift(shift) => self.most(person, Measure::Shifts, ShiftSet(1 << shift), days),
            Basis::Weekends => self.most_weekends(person),
        }
    }

    fn may_take(&self, person: usize, day: usize, shift: usize) -> bool {
        match self.model.pin(person, day) {
            Some(Pinned::Off) => false,
            Some(Pinned::Shift(pinned)) => *pinned == shift,
            Some(Pinned::Duty(duty)) => duty.shift == shift,
            None => self.model.can_work_shift(person, day, shift),
        }
    }

    fn is_available(&self, person: usize, day: usize) -> bool {
        (0..self.reaches.len()).any(|shift| self.may_take(person, day, shift))
    }

    fn could_cover(&self, person: usize, slot: &Slot) -> bool {
        let time: Span = match slot.kind {
            SlotKind::Shift(shift) => return self.may_take(person, slot.day, shift),
            SlotKind::Period(time) => time.later(Minutes::DAY * slot.day as i32),
        };
        days_reaching(self.model, &self.reaches, time).into_iter().any(|day| {
            let time: Span = time.later(Minutes::DAY * -(day as i32));
            if let Some(Pinned::Duty(duty)) = self.model.pin(person, day) {
                return duty.blocks().any(|block| block.contains(time));
            }
            let shifts = (0..self.reaches.len()).filter(|&shift| self.may_take(person, day, shift));
            let mut outlines = shifts.flat_map(|shift| self.model.outlines(shift));
            outlines.any(|&outline| outline.contains(time) && self.model.people[person].is_free(day, Some(outline)))
        })
    }

    /// The most shifts, or minutes, that the person can work of some shifts on some days.
    pub fn most(&self, person: usize, measure: Measure, of: ShiftSet, days: Range<usize>) -> i64 {
        let shifts = || (0..self.reaches.len()).filter(move |&shift| of.contains(shift));
        let bears_on = |set: ShiftSet| shifts().all(|shift| set.contains(shift));
        let shortest: i64 = shifts().map(|shift| self.reaches[shift].least_worked.0).min().unwrap_or(0).max(1).into();
        let one =
            |shift: usize| if measure == Measure::Shifts { 1 } else { i64::from(self.reaches[shift].most_worked.0) };
        let largest: i64 = shifts().map(one).max().unwrap_or(0);
        let convert = |from: Measure, most: i64| match (from, measure) {
            (Measure::Minutes, Measure::Minutes) => most.min(most / shortest * largest),
            (Measure::Minutes, Measure::Shifts) => most / shortest,
            (Measure::Shifts, _) => most * largest,
        };
        let terms: &Terms = self.terms(person);
        let counted = terms.counters.iter().filter(|counter| bears_on(counter.of)).flat_map(|counter| {
            counter
                .limits
                .iter()
                .filter_map(|limit| Some(Cap { days: limit.days.clone(), most: convert(counter.measure, limit.max?) }))
        });
        let runs = terms.runs.iter().filter(|(set, _)| bears_on(*set)).flat_map(|(_, caps)| caps);
        let runs = runs.map(|cap| Cap { days: cap.days.clone(), most: convert(Measure::Shifts, cap.most) });
        let daily =
            |day: usize| shifts().filter(|&shift| self.may_take(person, day, shift)).map(one).max().unwrap_or(0);
        most_within(days, daily, &counted.chain(runs).collect::<Vec<Cap>>())
    }

    /// For each hard `WeekendsOff` rule: the weekends that may be worked, in how many.
    pub fn weekend_shares(&self, person: usize) -> impl Iterator<Item = (i64, usize)> {
        self.model.people[person].rules.iter().filter_map(|&rule| match self.model.rules[rule].rule {
            Rule::WeekendsOff { off, every, cost: None, .. } => Some(((every - off).into(), every.into())),
            _ => None,
        })
    }

    fn most_weekends(&self, person: usize) -> i64 {
        let weekends: Vec<Range<usize>> = weekends(self.model);
        let count: usize = weekends.len();
        let in_all = self.model.people[person].rules.iter().filter_map(|&rule| match self.model.rules[rule].rule {
            Rule::Weekends { max, cost: None, .. } => Some(Cap { days: 0..count, most: max.into() }),
            _ => None,
        });
        let running = self
            .weekend_shares(person)
            .flat_map(|(most, every)| (0..count).map(move |first| Cap { days: first..first + every, most }));
        let is_free = |weekend: usize| weekends[weekend].clone().any(|day| self.is_available(person, day)).into();
        most_within(0..count, is_free, &in_all.chain(running).collect::<Vec<Cap>>())
    }
}
