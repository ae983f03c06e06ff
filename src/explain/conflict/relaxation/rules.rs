//! The hard constraints as rows.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Bundle, CellColumn, Relaxation, Sum, UNLIMITED};
use crate::pay;
use crate::rules::Cells;
use crate::rules::primitives::{Count, Coupling, Measure, Primitive, Share, Shares};
use crate::scenario::{Minutes, Money, Percent};

/// Shares take a column for each amount that the group could work, up to so many. Past that the search has to tell.
const MOST_AMOUNTS: i64 = 400;

fn negated(sum: Sum) -> Sum {
    sum.into_iter().map(|(column, amount)| (column, -amount)).collect()
}

/// The largest step that all amounts are whole numbers of.
fn common_step<'a>(sums: impl IntoIterator<Item = &'a Sum>) -> i64 {
    sums.into_iter().flatten().fold(0, |step, term| num_integer::gcd(step, term.1 as i64)).max(1)
}

fn in_steps(sum: Sum, step: i64) -> Sum {
    sum.into_iter().map(|(column, amount)| (column, amount / step as f64)).collect()
}

impl Relaxation<'_> {
    pub(super) fn add_rules(&mut self) {
        for (at, constraint) in self.model.constraints().iter().enumerate().filter(|(_, it)| it.penalty.is_hard()) {
            let people = &constraint.people;
            match &constraint.primitive {
                // A cell that it bans has no column.
                Primitive::Price(_) => {}
                Primitive::Count(count) => people.iter().for_each(|&person| self.add_count(count, person)),
                Primitive::Sequence(_) => people.iter().for_each(|&person| self.sketch_sequence(at, person)),
                Primitive::Coupling(coupling) => self.add_coupling(coupling, people),
            }
        }
    }

    fn add_coupling(&mut self, coupling: &Coupling, people: &[usize]) {
        let days = 0..self.model.days();
        match coupling {
            Coupling::Shares { measure, shares } => self.add_shares(measure, shares, people),
            Coupling::Spread { measure, within, available } => self.add_spread(measure, *within, available, people),
            Coupling::Pay { windows, max } => windows.iter().for_each(|days| self.add_budget(people, days, *max)),
            Coupling::Company { cells, with } => days.for_each(|day| self.add_company(cells, with, people, day)),
            Coupling::Separation { cells } => days.for_each(|day| self.add_separation(cells, people, day)),
            Coupling::Ratio { cells, counted, max } => days.for_each(|day| {
                let allowed = f64::from(max.basis_points()) / f64::from(Percent::WHOLE.basis_points());
                let excess = |(&person, &is_counted): (&usize, &bool)| {
                    let weight = f64::from(is_counted) - allowed;
                    self.sum(person, day..day + 1, |it| weight * f64::from(cells.has(day as i32, it.shift())))
                };
                self.require(-UNLIMITED, people.iter().zip(counted).flat_map(excess).collect(), 0.0);
            }),
        }
    }

    /// By day, the least and the most that it adds to a measure.
    fn amounts(&mut self, measure: &Measure, person: usize) -> [Vec<Sum>; 2] {
        let (model, mut ends) = (self.model, [Vec::new(), Vec::new()]);
        for day in 0..model.days() {
            let mut sums =
                [0, 1].map(|end| self.sum(person, day..day + 1, |it| it.amounts(model, measure, person)[end] as f64));
            if day > 0 && measure.ends_weekend(day as i32) {
                let both = self.both_worked(&measure.cells, person, day);
                sums.iter_mut().for_each(|sum| sum.push((both, -1.0)));
            }
            ends.iter_mut().zip(sums).for_each(|(days, sum)| days.push(sum));
        }
        ends
    }

    /// A column that is 1 if this day and the one before are worked.
    fn both_worked(&mut self, cells: &Cells, person: usize, day: usize) -> usize {
        let both = self.add_column(1.0);
        for (days, least, most) in
            [(day - 1..day, 0.0, UNLIMITED), (day..day + 1, 0.0, UNLIMITED), (day - 1..day + 1, -UNLIMITED, 1.0)]
        {
            self.require(
                least,
                [self.sum(person, days, |it| cells.shifts.contains(it.shift())), vec![(both, -1.0)]].concat(),
                most,
            );
        }
        both
    }

    fn add_count(&mut self, count: &Count, person: usize) {
        let amounts = self.amounts(&count.measure, person);
        for limit in count.limits(self.model, person) {
            let [least, most] = [0, 1].map(|end| amounts[end][limit.days.clone()].concat());
            // Counted in whole steps, so that 15 hours allow one shift of eight and not nearly two.
            let step = common_step([&least, &most]);
            self.require((limit.min as f64 / step as f64).ceil(), in_steps(most, step), UNLIMITED);
            self.require(-UNLIMITED, in_steps(least, step), limit.max.map_or(UNLIMITED, |max| (max / step) as f64));
        }
    }

    /// Whole columns for each person's total, in the step that comes with them.
    fn add_totals(&mut self, measure: &Measure, people: &[usize]) -> (Vec<usize>, i64) {
        let ends: Vec<[Sum; 2]> =
            people.iter().map(|&person| self.amounts(measure, person).map(|days| days.concat())).collect();
        let step = if ends.iter().all(|[least, most]| least == most) { common_step(ends.iter().flatten()) } else { 1 };
        let total = |[least, most]: [Sum; 2]| {
            let by_day = most.iter().map(|term| term.1.max(0.0)).fold(0.0, f64::max) * self.model.days() as f64;
            let total = self.add_column(by_day / step as f64);
            self.totals.push(total);
            self.require(-UNLIMITED, [in_steps(least, step), vec![(total, -1.0)]].concat(), 0.0);
            self.require(0.0, [in_steps(most, step), vec![(total, -1.0)]].concat(), UNLIMITED);
            total
        };
        (ends.into_iter().map(total).collect(), step)
    }

    /// Those whose days available lie in one band all work within `within` of the least of them.
    fn add_spread(&mut self, measure: &Measure, within: i32, available: &[i32], people: &[usize]) {
        let (totals, step) = self.add_totals(measure, people);
        for &lowest in available.iter().collect::<BTreeSet<_>>() {
            let least = self.add_column(totals.iter().map(|&total| self.lp.bounds(total).1).fold(0.0, f64::max));
            self.totals.push(least);
            for (&total, _) in
                totals.iter().zip(available).filter(|(_, free)| (lowest..=lowest + within).contains(*free))
            {
                self.require(0.0, vec![(total, 1.0), (least, -1.0)], (i64::from(within) / step) as f64);
            }
        }
    }

    /// One column is 1 for the amount that the group works, and picks out the shares of that amount.
    fn add_shares(&mut self, measure: &Measure, shares: &Shares, people: &[usize]) {
        let (totals, step) = self.add_totals(measure, people);
        let most = totals.iter().map(|&total| self.lp.bounds(total).1).sum::<f64>() as i64;
        if most > MOST_AMOUNTS {
            return;
        }
        let amounts: Vec<usize> = (0..=most).map(|_| self.add_column(1.0)).collect();
        self.totals.extend(&amounts);
        let by_amount = |figure: &dyn Fn(usize) -> i64| -> Sum {
            amounts.iter().enumerate().map(|(amount, &column)| (column, figure(amount) as f64)).collect()
        };
        self.require(1.0, by_amount(&|_| 1), 1.0);
        self.require(
            0.0,
            totals.iter().map(|&total| (total, -1.0)).chain(by_amount(&|amount| amount as i64)).collect(),
            0.0,
        );
        let shares: Vec<Vec<Share>> = (0..=most).map(|amount| shares.of(amount * step).collect()).collect();
        for (member, &total) in totals.iter().enumerate() {
            let beyond =
                |end: &dyn Fn(Share) -> i64| [vec![(total, 1.0)], by_amount(&|it| -end(shares[it][member]))].concat();
            self.require(0.0, beyond(&|share| (share.least + step - 1) / step), UNLIMITED);
            self.require(-UNLIMITED, beyond(&|share| (share.most / step).min(most)), 0.0);
        }
    }

    /// Premiums are left out, which only gives the benefit of the doubt.
    fn add_budget(&mut self, people: &[usize], days: &Range<usize>, max: Money) {
        let (model, mut pay, mut room) = (self.model, Sum::new(), max);
        for &person in people {
            room = room - pay::for_absence(model, person, days.start as i32..days.end as i32);
            pay.extend(self.sum(person, days.clone(), |bundle| bundle.least_wages(model, person).to_f64()));
            for (count, each) in model.paid_counts(person) {
                let amounts = self.amounts(&count.measure, person);
                for limit in count.limits(model, person).into_iter().filter(|it| days.contains(&(it.days.end - 1))) {
                    let [least, most] = [0, 1].map(|end| amounts[end][limit.days.clone()].concat());
                    let outside = self.add_column(f64::from(2 * Minutes::DAY.0) * (limit.days.len() + 7) as f64);
                    self.require(limit.min as f64, [most, vec![(outside, 1.0)]].concat(), UNLIMITED);
                    self.require(
                        -UNLIMITED,
                        [least, vec![(outside, -1.0)]].concat(),
                        limit.max.map_or(UNLIMITED, |it| it as f64),
                    );
                    pay.push((outside, each.to_f64()));
                }
            }
        }
        self.require(-UNLIMITED, pay, room.to_f64() + 1e-3);
    }

    fn add_company(&mut self, cells: &Cells, with: &[usize], people: &[usize], day: usize) {
        for shift in (0..self.model.own_shifts().len()).filter(|&shift| cells.has(day as i32, shift)) {
            for &person in people {
                let has_it = |bundle: &Bundle| self.model.parts_of(bundle.shift()).any(|part| part == shift);
                let on_it = |person: usize| self.sum(person, day..day + 1, has_it);
                let company: Sum = with.iter().filter(|&&it| it != person).flat_map(|&it| on_it(it)).collect();
                self.require(0.0, [company, negated(on_it(person))].concat(), UNLIMITED);
            }
        }
    }

    /// At most one is at work at each moment at which a bundle is sure to have begun.
    fn add_separation(&mut self, cells: &Cells, people: &[usize], day: usize) {
        let choices = people.iter().flat_map(|&person| self.choices[person][day].clone());
        let choices: Vec<CellColumn> = choices.filter(|choice| cells.has(day as i32, choice.bundle.shift())).collect();
        let core = |choice: &CellColumn| choice.bundle.core(cells.shifts);
        let begins = |choice: &CellColumn| {
            core(choice).map(|core| core.start).ok_or(cells.shifts.outline(&choice.bundle.first).0)
        };
        for moment in choices.iter().map(begins).collect::<BTreeSet<Result<Minutes, usize>>>() {
            let is_there = |choice: &&CellColumn| match (moment, core(choice)) {
                (Ok(moment), Some(core)) => core.start <= moment && moment < core.end,
                _ => begins(choice) == moment,
            };
            self.require(0.0, choices.iter().filter(is_there).map(|choice| (choice.column, 1.0)).collect(), 1.0);
        }
    }
}
