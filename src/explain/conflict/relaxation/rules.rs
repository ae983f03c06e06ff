//! The hard rules as rows. Where a bundle's forms differ, a row gives the benefit of the doubt.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Bundle, CellColumn, Relaxation, Sum, UNLIMITED};
use crate::roster::model::{BoundRule, Counter, Measure, Model, Share};
use crate::scenario::{Minutes, Percent, Rule, Tally};

/// A `Balance` rule takes a column for each amount that the group could work, up to so many.
const MOST_AMOUNTS: usize = 400;

fn negated(sum: Sum) -> Sum {
    sum.into_iter().map(|(column, amount)| (column, -amount)).collect()
}

/// The most rest that there can be between two bundles with clock times.
fn rest_between(model: &Model, one: &Bundle, next: &Bundle) -> Option<Minutes> {
    Some(
        model.calendar.moment(next.day as i32, next.core?.start) - model.calendar.moment(one.day as i32, one.core?.end),
    )
}

impl Relaxation<'_> {
    pub(super) fn add_rules(&mut self) {
        let model: &Model = self.model;
        for person in 0..model.people.len() {
            self.forbid_pairs(person, |one, next| rest_between(model, one, next).is_some_and(|it| it < Minutes::ZERO));
        }
        let is_hard = |(_, bound): &(usize, &BoundRule)| bound.rule.cost().is_none() && !bound.rule.is_a_price();
        for (rule, bound) in model.rules.iter().enumerate().filter(is_hard) {
            match bound.rule {
                Rule::SimilarLoad { within, .. } => self.add_similar_load(bound, within.into()),
                Rule::Balance { of, .. } => self.add_balance(bound, of),
                Rule::Together { .. } => self.add_together(bound),
                Rule::Apart { .. } => (0..model.days()).for_each(|day| self.add_apart(bound, day)),
                Rule::PartTimeShare { max, .. } => (0..model.days()).for_each(|day| self.add_share(bound, day, max)),
                _ => bound.members.iter().for_each(|&person| self.add_own_rule(rule, person)),
            }
        }
    }

    fn add_own_rule(&mut self, rule: usize, person: usize) {
        let (model, bound): (&Model, &BoundRule) = (self.model, &self.model.rules[rule]);
        let is_of = |bundle: &Bundle| bound.of.contains(bundle.shift());
        match bound.rule {
            Rule::Rest { min, .. } => {
                self.forbid_pairs(person, |one, next| rest_between(model, one, next).is_some_and(|rest| rest < min));
            }
            Rule::NeverAfter { .. } => {
                self.forbid_pairs(person, |one, next| is_of(one) && bound.next.contains(next.shift()));
            }
            Rule::SameShift { .. } => self.forbid_pairs(person, |one, next| one.shift() != next.shift()),
            Rule::DaysInARow { max: Some(max), .. } => {
                for last in usize::from(max)..model.days() {
                    self.require(0.0, self.sum(person, last - usize::from(max)..last + 1, is_of), max.into());
                }
            }
            Rule::DaysOffInARow { max: Some(max), .. } => {
                for last in usize::from(max)..model.days() {
                    self.require(1.0, self.worked(person, last - usize::from(max)..last + 1), UNLIMITED);
                }
            }
            Rule::Weekends { max, .. } => {
                let weekends: Sum = self.weekends(person);
                self.require(-UNLIMITED, weekends, max.into());
            }
            _ => model.counter(rule, person).into_iter().for_each(|counter| self.add_counter(person, &counter)),
        }
    }

    fn worked(&self, person: usize, days: Range<usize>) -> Sum {
        self.sum(person, days, |_| 1.0)
    }

    fn forbid_pairs(&mut self, person: usize, is_wrong: impl Fn(&Bundle, &Bundle) -> bool) {
        for day in 1..self.model.days() {
            for CellColumn { column, bundle } in self.choices[person][day - 1].clone() {
                let wrong: Sum = self.sum(person, day..day + 1, |next| is_wrong(&bundle, next));
                self.require(0.0, [vec![(column, 1.0)], wrong].concat(), 1.0);
            }
        }
    }

    fn add_counter(&mut self, person: usize, counter: &Counter) {
        let amount = |bundle: &Bundle, time: Minutes| match counter.measure {
            _ if !counter.of.contains(bundle.shift()) => 0,
            Measure::Shifts => 1,
            Measure::Minutes => time.0,
        };
        for limit in &counter.limits {
            let most: Sum = self.sum(person, limit.days.clone(), |it| amount(it, it.most_worked));
            let least: Sum = self.sum(person, limit.days.clone(), |it| amount(it, it.least_worked));
            // Counted in whole steps, so that 15 hours allow one shift of eight and not nearly two.
            let step: i64 = most.iter().chain(&least).fold(0, |step, it| num_integer::gcd(step, it.1 as i64)).max(1);
            let in_steps = |sum: Sum| sum.into_iter().map(|(column, amount)| (column, amount / step as f64)).collect();
            self.require((limit.min as f64 / step as f64).ceil(), in_steps(most), UNLIMITED);
            self.require(0.0, in_steps(least), limit.max.map_or(UNLIMITED, |max| (max / step) as f64));
        }
    }

    /// A Sunday adds a weekend only if its Saturday is off.
    fn weekends(&mut self, person: usize) -> Sum {
        let model: &Model = self.model;
        let mut sum: Sum = Sum::new();
        for day in (0..model.days()).filter(|&day| model.calendar.is_weekend(day as i32)) {
            let adds = |it: &Bundle| model.tally_of(person, day, &it.first, false, Tally::Weekends) as f64;
            sum.extend(self.sum(person, day..day + 1, adds));
            if day > 0 && model.calendar.is_weekend(day as i32 - 1) {
                let both: (usize, f64) = (self.add_column(1.0), -1.0);
                for each in [day - 1, day] {
                    self.require(0.0, [self.worked(person, each..each + 1), vec![both]].concat(), UNLIMITED);
                }
                self.require(-UNLIMITED, [self.worked(person, day - 1..day + 1), vec![both]].concat(), 1.0);
                sum.push(both);
            }
        }
        sum
    }

    /// Those whose days available lie in one band all work within `within` of the least of them.
    fn add_similar_load(&mut self, bound: &BoundRule, within: usize) {
        let (model, days): (&Model, usize) = (self.model, self.model.days());
        let load = |&person: &usize| (model.days_available(person), self.add_total(self.worked(person, 0..days)));
        let loads: Vec<(usize, usize)> = bound.members.iter().map(load).collect();
        for lowest in loads.iter().map(|&(available, _)| available).collect::<BTreeSet<usize>>() {
            let least: usize = self.add_column(days as f64);
            self.totals.push(least);
            for &(_, worked) in loads.iter().filter(|(available, _)| (lowest..=lowest + within).contains(available)) {
                self.require(0.0, vec![(worked, 1.0), (least, -1.0)], within as f64);
            }
        }
    }

    /// One column is 1 for the amount that the group works, and picks out the shares of that amount.
    fn add_balance(&mut self, bound: &BoundRule, of: Tally) {
        let (model, most): (&Model, usize) = (self.model, bound.members.len() * self.model.days());
        let is_unclear = |choice: &CellColumn| of == Tally::Nights && choice.bundle.is_night.is_none();
        if of == Tally::Hours || most > MOST_AMOUNTS || self.choices.iter().flatten().flatten().any(is_unclear) {
            return;
        }
        let tally = |&person: &usize| {
            let sum: Sum = match of {
                Tally::Weekends => self.weekends(person),
                _ => {
                    self.sum(person, 0..model.days(), |it| model.tally_of(person, it.day, &it.first, false, of) as f64)
                }
            };
            (self.add_total(sum), 1.0)
        };
        let tallies: Sum = bound.members.iter().map(tally).collect();
        let amounts: Vec<usize> = (0..=most).map(|_| self.add_column(1.0)).collect();
        self.totals.extend(&amounts);
        let by_amount = |figure: &dyn Fn(usize) -> i64| {
            amounts.iter().enumerate().map(|(amount, &column)| (column, figure(amount) as f64)).collect::<Sum>()
        };
        self.require(1.0, by_amount(&|_| 1), 1.0);
        self.require(0.0, [tallies.clone(), by_amount(&|amount| -(amount as i64))].concat(), 0.0);
        let shares: Vec<Vec<Share>> = (0..=most).map(|amount| bound.shares.of(amount as i64).collect()).collect();
        for (member, &tally) in tallies.iter().enumerate() {
            self.require(0.0, [vec![tally], by_amount(&|amount| -shares[amount][member].least)].concat(), UNLIMITED);
            self.require(-UNLIMITED, [vec![tally], by_amount(&|amount| -shares[amount][member].most)].concat(), 0.0);
        }
    }

    fn add_together(&mut self, bound: &BoundRule) {
        let days: usize = self.model.days();
        for (person, day) in bound.members.iter().flat_map(|&person| (0..days).map(move |day| (person, day))) {
            for shift in 0..self.model.shifts.len() {
                let on_it = |person: usize| self.sum(person, day..day + 1, |bundle| bundle.shift() == shift);
                let company: Sum = bound.with.iter().filter(|&&it| it != person).flat_map(|&it| on_it(it)).collect();
                self.require(0.0, [company, negated(on_it(person))].concat(), UNLIMITED);
            }
        }
    }

    /// At most one is at work at each moment at which a bundle is sure to have begun.
    fn add_apart(&mut self, bound: &BoundRule, day: usize) {
        let choices: Vec<CellColumn> =
            bound.members.iter().flat_map(|&person| self.choices[person][day].clone()).collect();
        let begins = |choice: &CellColumn| choice.bundle.core.map(|core| core.start).ok_or(choice.bundle.shift());
        for moment in choices.iter().map(begins).collect::<BTreeSet<Result<Minutes, usize>>>() {
            let is_there = |choice: &&CellColumn| match (moment, choice.bundle.core) {
                (Ok(moment), Some(core)) => core.start <= moment && moment < core.end,
                _ => begins(choice) == moment,
            };
            self.require(0.0, choices.iter().filter(is_there).map(|choice| (choice.column, 1.0)).collect(), 1.0);
        }
    }

    fn add_share(&mut self, bound: &BoundRule, day: usize, max: Percent) {
        let allowed: f64 = f64::from(max.basis_points()) / f64::from(Percent::WHOLE.basis_points());
        let excess = |&person: &usize| {
            self.sum(person, day..day + 1, |_| f64::from(self.model.people[person].is_part_time()) - allowed)
        };
        self.require(-UNLIMITED, bound.members.iter().flat_map(excess).collect(), 0.0);
    }
}
