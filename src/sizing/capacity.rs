//! The most that one person can give toward a need, by their absences, pins and hard rules.

use rustc_hash::FxHashMap;
use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use super::needs::{Basis, Need, Reach, days_reaching, reaches, weekends};
use crate::roster::Span;
use crate::roster::model::{Model, Pinned, Slot, SlotKind};
use crate::rules::ShiftSet;
use crate::rules::primitives::{Limit, Measure, Penalty, Primitive, Unfolded, Unit};
use crate::scenario::{Minutes, Per};
use crate::staffing::bounds::{Cap, most_within};

/// One person's own hard constraints.
#[derive(Default)]
struct Terms<'a> {
    counts: Vec<(&'a Measure, Vec<Limit>)>,
    /// Places among the model's constraints.
    sequences: Vec<usize>,
}

/// By sequence and shifts, whoever it binds: caps on the days on which those shifts are worked.
type SequenceCaps = FxHashMap<(usize, ShiftSet), Rc<[Cap]>>;

pub struct Capacities<'a> {
    pub model: &'a Model,
    pub reaches: Vec<Reach>,
    terms: Vec<OnceCell<Terms<'a>>>,
    sequence_caps: RefCell<SequenceCaps>,
}

impl<'a> Terms<'a> {
    fn of(model: &'a Model, person: usize) -> Self {
        let mut terms = Self::default();
        for (at, constraint) in model.constraints_of(person).filter(|(_, it)| it.penalty == Penalty::Personal) {
            match &constraint.primitive {
                Primitive::Count(count) => terms.counts.push((&count.measure, count.limits(model, person))),
                Primitive::Sequence(_) => terms.sequences.push(at),
                // Leaving out a ban on a cell, or what others work, can only overstate what someone can give.
                Primitive::Price(_) | Primitive::Coupling(_) => {}
            }
        }
        terms
    }
}

impl<'a> Capacities<'a> {
    pub fn new(model: &'a Model) -> Self {
        let terms = model.people.iter().map(|_| OnceCell::new()).collect();
        Self { model, reaches: reaches(model), terms, sequence_caps: RefCell::default() }
    }

    fn terms(&self, person: usize) -> &Terms<'a> {
        self.terms[person].get_or_init(|| Terms::of(self.model, person))
    }

    /// The person's hard counts.
    pub fn counts(&self, person: usize) -> &[(&'a Measure, Vec<Limit>)] {
        &self.terms(person).counts
    }

    pub fn toward(&self, person: usize, need: &Need) -> i64 {
        let days: Range<usize> = need.days.clone();
        if need.skill.is_some_and(|skill| self.model.people[person].skill_costs[skill].is_none()) {
            return 0;
        }
        match need.basis {
            Basis::Slot(slot) => {
                (self.model.counts(slot, person) && self.could_cover(person, &self.model.slots[slot])).into()
            }
            Basis::Day | Basis::Overnight => days.into_iter().any(|day| self.is_available(person, day)).into(),
            Basis::Shifts => self.most(person, Unit::Shifts, ShiftSet::named(&[], &self.model.shifts), days),
            Basis::Minutes => self.most(person, Unit::Minutes, ShiftSet::ALL, days),
            Basis::OfShift(shift) => {
                let with_it = (0..self.reaches.len()).filter(|&it| self.model.parts_of(it).any(|part| part == shift));
                self.most(person, Unit::Shifts, ShiftSet(with_it.map(|it| 1 << it).sum()), days)
            }
            Basis::Weekends => self.most_weekends(person),
        }
    }

    fn is_available(&self, person: usize, day: usize) -> bool {
        (0..self.reaches.len()).any(|shift| self.model.may_work(person, day, shift))
    }

    fn could_cover(&self, person: usize, slot: &Slot) -> bool {
        let time: Span = match slot.kind {
            SlotKind::Shift(shift) => return self.model.may_work(person, slot.day, shift),
            SlotKind::Period(time) => time.later(Minutes::DAY * slot.day as i32),
        };
        days_reaching(self.model, &self.reaches, time).into_iter().any(|day| {
            let time: Span = time.later(Minutes::DAY * -(day as i32));
            if let Some(Pinned::Duty(duty)) = self.model.pin(person, day) {
                return duty.blocks().any(|block| block.contains(time));
            }
            let shifts = (0..self.reaches.len()).filter(|&shift| self.model.may_work(person, day, shift));
            let mut outlines =
                shifts.flat_map(|shift| self.model.parts_of(shift)).flat_map(|it| self.model.outlines(it));
            outlines.any(|&outline| outline.contains(time) && self.model.people[person].is_free(day, Some(outline)))
        })
    }

    /// The least and the most that a shift adds to a measure, on one of the measure's days.
    fn amounts(&self, measure: &Measure, shift: usize) -> [i64; 2] {
        let Reach { least_worked, most_worked, .. } = self.reaches[shift];
        let parts: &[usize] = &self.model.shifts[shift].parts;
        let sixtieths = match measure.unit {
            _ if !measure.cells.shifts.contains(shift) => [0, 0],
            Unit::Shifts | Unit::Minutes if !parts.is_empty() && !measure.is_by_day => {
                return [0, 1].map(|end| parts.iter().map(|&part| self.amounts(measure, part)[end]).sum());
            }
            Unit::Minutes => [least_worked, most_worked].map(|time| time.0.into()),
            Unit::Shifts => [60, 60],
            Unit::Nights | Unit::SplitDays | Unit::StandIns | Unit::Weekends => [0, 60],
        };
        sixtieths.map(|amount| measure.steps(shift, amount))
    }

    /// The most that the person can add to one of their counts on some days.
    pub fn most_of(&self, person: usize, measure: &Measure, days: Range<usize>) -> i64 {
        let on_day = |day: usize| {
            let open = (0..self.reaches.len())
                .filter(|&it| measure.cells.has_day(day as i32) && self.model.may_work(person, day, it));
            open.map(|shift| self.amounts(measure, shift)[1]).max().unwrap_or(0)
        };
        let by_day = days.clone().map(on_day).sum();
        if measure.weights.is_empty() {
            let a_day = match measure.unit {
                Unit::Shifts => (0..self.reaches.len()).map(|it| self.amounts(measure, it)[1]).max().unwrap_or(0),
                Unit::Minutes | Unit::Nights | Unit::SplitDays | Unit::StandIns | Unit::Weekends => 1,
            };
            (a_day * self.most(person, measure.unit, measure.cells.shifts, days)).min(by_day)
        } else {
            by_day
        }
    }

    /// The most minutes, or else days, that the person can work of some shifts on some days.
    fn most(&self, person: usize, unit: Unit, of: ShiftSet, days: Range<usize>) -> i64 {
        let one = |shift: usize| if unit == Unit::Minutes { i64::from(self.reaches[shift].most_worked.0) } else { 1 };
        let shifts = || (0..self.reaches.len()).filter(move |&shift| of.contains(shift) && one(shift) > 0);
        let largest = shifts().map(one).max().unwrap_or(0);
        let touches = |other: &Range<usize>| other.start < days.end && days.start < other.end;
        let mut caps: Vec<Cap> = Vec::new();
        for (measure, limits) in self.counts(person) {
            let Some(least) = shifts().map(|shift| self.amounts(measure, shift)[0]).min().filter(|&it| it > 0) else {
                continue;
            };
            let is_the_same = (measure.unit, unit) == (Unit::Minutes, Unit::Minutes)
                && measure.weights.is_empty()
                && shifts()
                    .flat_map(|it| self.model.parts_of(it))
                    .all(|it| measure.cells.shifts.contains(it) || one(it) == 0);
            caps.extend(limits.iter().filter(|limit| touches(&limit.days)).filter_map(|limit| {
                let counted =
                    (limit.max? / least).saturating_mul(largest).min(if is_the_same { limit.max? } else { i64::MAX });
                let uncounted = limit.days.clone().filter(|&day| !measure.cells.has_day(day as i32)).count() as i64;
                Some(Cap { days: limit.days.clone(), most: counted + uncounted * largest })
            }));
        }
        for &sequence in &self.terms(person).sequences {
            let own = self
                .sequence_caps
                .borrow_mut()
                .entry((sequence, of))
                .or_insert_with(|| self.caps_of(sequence, of))
                .clone();
            caps.extend(
                own.iter().filter(|cap| touches(&cap.days)).map(|cap| Cap { most: cap.most * largest, ..cap.clone() }),
            );
        }
        let daily =
            |day: usize| shifts().filter(|&shift| self.model.may_work(person, day, shift)).map(one).max().unwrap_or(0);
        most_within(days, daily, &caps)
    }

    /// For each run that is too long, each week, and the plan.
    fn caps_of(&self, sequence: usize, of: ShiftSet) -> Rc<[Cap]> {
        let (model, letters) = (self.model, &self.model.timeline().letters);
        let Some(unfolded) = model.unfolded(sequence) else { return Rc::default() };
        let is_of = |letter: usize| letters[letter].shift.is_some_and(|shift| of.contains(shift));
        let reach = usize::from(model.constraints()[sequence].looks_back()) + 1;
        let runs = (0..model.days())
            .filter_map(|day| unfolded.barred_run(day..day + reach, unfolded.nodes_before(day), is_of));
        let weeks = model.calendar.stretches(Per::Week).into_iter().map(|week| week.in_plan());
        let stretches = weeks.chain(std::iter::once(0..model.days())).filter_map(|days| {
            let fewest =
                unfolded.cheapest(None, days.clone(), |_, it| Some(-i64::from(is_of(it))), |_, step| step.times == 0);
            Some(Cap { most: -fewest?, days }).filter(|cap| cap.most < cap.days.len() as i64)
        });
        runs.map(|days| Cap { most: days.len() as i64 - 1, days }).chain(stretches).collect()
    }

    /// For each hard sequence that says so: the weekends that may be worked in the long run, in how many.
    pub fn weekend_shares(&self, person: usize) -> impl Iterator<Item = (i64, usize)> {
        self.terms(person).sequences.iter().filter_map(|&at| {
            let Primitive::Sequence(sequence) = &self.model.constraints()[at].primitive else { return None };
            sequence.weekend_rate.map(|(worked, every)| (worked.into(), every.into()))
        })
    }

    /// Of the weekends in the plan, one whose Saturday was worked before it included.
    fn most_weekends(&self, person: usize) -> i64 {
        let (model, weekends) = (self.model, weekends(self.model));
        let free =
            weekends.iter().filter(|&days| days.clone().any(|day| self.is_available(person, day))).count() as i64;
        let counts_them = |measure: &Measure| {
            measure.unit == Unit::Weekends
                && weekends.iter().cloned().flatten().all(|day| measure.cells.has_day(day as i32))
        };
        let counted =
            self.counts(person).iter().filter(|count| counts_them(count.0)).filter_map(|(measure, limits)| {
                let is_begun = measure.ends_weekend(0) && model.people[person].worked_before(-1).is_some();
                Some(limits.iter().find(|limit| limit.days.len() == model.days())?.max? + i64::from(is_begun))
            });
        let automata = self.terms(person).sequences.iter().filter_map(|&at| model.unfolded_for(at, person));
        counted
            .chain(automata.filter_map(|(unfolded, start)| self.most_weekends_in(unfolded, start, person)))
            .fold(free, i64::min)
    }

    /// `None` if no row keeps to the automaton.
    fn most_weekends_in(&self, unfolded: &Unfolded, start: usize, person: usize) -> Option<i64> {
        let letters = &self.model.timeline().letters;
        // By node, and by whether the present weekend is worked.
        let mut most = FxHashMap::from_iter([((start, false), 0)]);
        for (day, layer) in unfolded.days.iter().enumerate() {
            let is_weekend = self.model.calendar.is_weekend(day as i32);
            let open: Vec<bool> =
                (0..self.reaches.len()).map(|shift| self.model.may_work(person, day, shift)).collect();
            let mut ways: Vec<(usize, bool)> = (letters.iter().zip(&layer.classes))
                .filter(|(letter, _)| letter.shift.is_none_or(|shift| open[shift]))
                .map(|(letter, &class)| (class, letter.shift.is_some()))
                .collect();
            ways.dedup();
            for ((node, is_worked), so_far) in std::mem::take(&mut most) {
                for (step, works) in ways
                    .iter()
                    .map(|&(class, works)| (layer.steps_from(node)[class], works))
                    .filter(|it| it.0.times == 0)
                {
                    let known = most.entry((step.to, is_weekend && (is_worked || works))).or_default();
                    *known = i64::max(*known, so_far + i64::from(is_weekend && works && !is_worked));
                }
            }
        }
        most.into_values().max()
    }
}
