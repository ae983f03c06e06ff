//! The rules as constraints on the cells.

use super::cell::Cell;
use super::encoding::Encoding;
use super::engine::{Sum, Var, negated, no, yes};
use crate::roster::model::{BoundRule, Counter, Model};
use crate::roster::{Duty, Rank};
use crate::scenario::{Minutes, Money, Percent, Rule};

/// In a plan of one day, a cell's price holds every rule of the person's own.
pub fn can_express(model: &Model, rule: &Rule) -> bool {
    match rule {
        Rule::Balance { .. } | Rule::Together { .. } | Rule::Apart { .. } => false,
        Rule::Shifts { .. }
        | Rule::Hours { .. }
        | Rule::ContractHours { .. }
        | Rule::AverageHours { .. }
        | Rule::Overtime { .. }
        | Rule::DaysOff { together: false, .. }
        | Rule::Premium { .. }
        | Rule::KeepPattern { .. }
        | Rule::BreakAfter { .. }
        | Rule::Stretches { .. }
        | Rule::DaysInARow { min: None, .. }
        | Rule::NeverAfter { .. }
        | Rule::SameShift { .. }
        | Rule::Rest { .. }
        | Rule::FairShare { .. }
        | Rule::SimilarLoad { .. }
        | Rule::PartTimeShare { .. } => true,
        _ => model.days() == 1,
    }
}

/// What so many sixtieths of a rule's unit add to a rank.
fn breach(rule: &Rule, price: Option<Money>, sixtieths: u64) -> Rank {
    match price {
        Some(price) => Rank { cost: price.hourly(Minutes(sixtieths as i32)), ..Rank::default() },
        None if rule.spans_people() => Rank { shared: sixtieths, ..Rank::default() },
        None => Rank { personal: sixtieths, ..Rank::default() },
    }
}

impl Encoding<'_> {
    /// The shifts that a person may have on a known day, each with the flag that says they have it.
    fn shifts_on(&self, person: usize, day: i32) -> Vec<(Duty, Var)> {
        match usize::try_from(day) {
            Ok(day) => self.cells[person][day].shifts().map(|(duty, flag)| (duty.clone(), flag)).collect(),
            Err(_) => {
                Vec::from_iter(self.model.people[person].worked_before(day).map(|it| (it.clone(), self.engine.one)))
            }
        }
    }

    /// Counts a person's shifts on a day that `counts` picks: 0 or 1.
    fn worked(&self, person: usize, day: i32, counts: impl Fn(&Duty) -> bool) -> Sum {
        self.shifts_on(person, day).into_iter().filter(|(duty, _)| counts(duty)).map(|(_, flag)| (1, flag)).collect()
    }

    pub fn add_own_rules(&mut self, person: usize) {
        self.charge_rests_under(person, Minutes::ZERO, Rank { clashes: 1, ..Rank::default() });
        for &rule in &self.model.people[person].rules {
            let bound: &BoundRule = &self.model.rules[rule];
            match self.model.counter(rule, person) {
                Some(counter) => self.add_counter(&bound.rule, &counter, person),
                None => self.add_sequence(bound, person),
            }
        }
    }

    fn add_counter(&mut self, rule: &Rule, counter: &Counter, person: usize) {
        let each: Rank = breach(rule, counter.cost, counter.measure.units());
        for limit in &counter.limits {
            let shifts =
                limit.days.clone().flat_map(|day| self.cells[person][day].shifts().map(move |shift| (day, shift)));
            let total: Sum = shifts
                .map(|(day, (duty, flag))| (self.model.counted(counter.measure, counter.of, day as i32, duty), flag))
                .collect();
            self.charge_beyond(each, &negated(&total), -limit.min);
            limit.max.into_iter().for_each(|max| self.charge_beyond(each, &total, max));
        }
    }

    fn add_sequence(&mut self, bound: &BoundRule, person: usize) {
        let each: Rank = breach(&bound.rule, bound.rule.cost(), Rank::UNIT);
        if let Rule::Rest { min, .. } = bound.rule {
            return self.charge_rests_under(person, min, each);
        }
        let is_of = |duty: &Duty| bound.of.contains(duty.shift);
        for day in 0..self.model.days() as i32 {
            match bound.rule {
                Rule::Stretches { .. } => {
                    let before: Sum = negated(&self.worked(person, day - 1, is_of));
                    self.charge_beyond(each, &[self.worked(person, day, is_of), before].concat(), 0);
                }
                Rule::DaysInARow { max: Some(max), .. } => {
                    let run: Sum =
                        (day - i32::from(max)..=day).flat_map(|day| self.worked(person, day, is_of)).collect();
                    self.charge_beyond(each, &run, max.into());
                }
                Rule::NeverAfter { .. } => {
                    let next: Sum = self.worked(person, day, |duty| bound.next.contains(duty.shift));
                    self.charge_beyond(each, &[self.worked(person, day - 1, is_of), next].concat(), 1);
                }
                Rule::SameShift { .. } => (0..self.model.shifts.len()).for_each(|shift| {
                    let another: Sum = self.worked(person, day, |duty| duty.shift != shift);
                    let before: Sum = self.worked(person, day - 1, |duty| duty.shift == shift);
                    self.charge_beyond(each, &[before, another].concat(), 1);
                }),
                _ => {}
            }
        }
    }

    /// Charges once for each shift that starts less than `min` after the last one with clock times ended.
    fn charge_rests_under(&mut self, person: usize, min: Minutes, each: Rank) {
        let model: &Model = self.model;
        let timed = |encoding: &Self, day: i32| -> Vec<(Minutes, Minutes, Var)> {
            let spans = encoding.shifts_on(person, day).into_iter().filter_map(|(duty, flag)| Some((duty.span?, flag)));
            let moment = |time: Minutes| model.calendar.moment(day, time);
            spans.map(|(span, flag)| (moment(span.start), moment(span.end), flag)).collect()
        };
        for day in 0..model.days() as i32 {
            let (today, too_soon): (Vec<(Minutes, Minutes, Var)>, Var) = (timed(self, day), self.engine.flag());
            self.charge(each, too_soon);
            // A shift ends within two days of its own midnight.
            for earlier in (day - min.0 / Minutes::DAY.0 - 2..day).rev() {
                let between: Vec<Var> = (earlier + 1..day).flat_map(|day| timed(self, day)).map(|it| it.2).collect();
                for (_, end, first) in timed(self, earlier) {
                    for &(_, _, next) in today.iter().filter(|(start, ..)| *start - end < min) {
                        let excuses = between.iter().copied().map(yes);
                        self.engine.clause(excuses.chain([no(first), no(next), yes(too_soon)]));
                    }
                }
            }
        }
    }

    pub fn add_shared_rule(&mut self, bound: &BoundRule) {
        let each: Rank = breach(&bound.rule, bound.rule.cost(), Rank::UNIT);
        match bound.rule {
            Rule::SimilarLoad { within, .. } => self.add_similar_load(&bound.members, within, each),
            Rule::PartTimeShare { max, .. } => self.add_part_time_share(&bound.members, max, each),
            _ => {}
        }
    }

    fn add_similar_load(&mut self, members: &[usize], within: u16, each: Rank) {
        let mut load = |&person: &usize| {
            let days: Sum = self.cells[person].iter().map(|cell: &Cell| (1, cell.works)).collect();
            (self.model.days_available(person), self.engine.total(&days))
        };
        let loads: Vec<(usize, Var)> = members.iter().map(&mut load).collect();
        for (at, &(free, one)) in loads.iter().enumerate() {
            for &(_, other) in loads[..at].iter().filter(|other| other.0.abs_diff(free) <= within.into()) {
                self.charge_beyond(each, &[(1, one), (-1, other)], within.into());
                self.charge_beyond(each, &[(-1, one), (1, other)], within.into());
            }
        }
    }

    fn add_part_time_share(&mut self, members: &[usize], max: Percent, each: Rank) {
        let (share, whole): (i64, i64) = (max.basis_points().into(), Percent::WHOLE.basis_points().into());
        for day in 0..self.model.days() {
            let term = |&person: &usize| {
                (whole * i64::from(self.model.people[person].is_part_time()) - share, self.cells[person][day].works)
            };
            let too_many: Var = self.engine.excess(&members.iter().map(term).collect::<Sum>(), 0, whole);
            self.charge(each, too_many);
        }
    }
}
