//! A budget over some days, and the pay that counts toward it. Pay is in steps of money.

use std::ops::Range;

use super::tariff::Tariff;
use super::{Cost, Coupling, Form, Problem, Subproblem, Weights};
use crate::roster::Rank;
use crate::roster::model::Model;
use crate::scenario::Money;

/// In sixtieths. A larger excess would run into the next tier of a cost.
const LARGEST_EXCESS: i128 = 1 << 24;

#[derive(Clone, Debug)]
pub struct PayCap {
    /// Sorted.
    pub people: Vec<usize>,
    pub days: Range<usize>,
    max: Money,
    step: Money,
    /// For each sixtieth of money over it.
    cost: Cost,
    is_squared: bool,
}

impl PayCap {
    pub(super) fn all(model: &Model, tariff: Tariff) -> Vec<Self> {
        let mut caps = Vec::new();
        for (constraint, coupling) in model.couplings() {
            let Coupling::Pay { windows, max } = coupling else { continue };
            caps.extend(windows.iter().map(|days| Self {
                people: constraint.people.clone(),
                days: days.clone(),
                max: *max,
                step: tariff.step,
                cost: tariff.rank(constraint.penalty.rank(coupling.grain(), 1)),
                is_squared: constraint.penalty.is_squared(),
            }));
        }
        caps
    }

    pub fn counts(&self, person: usize) -> bool {
        self.people.binary_search(&person).is_ok()
    }

    pub fn cost(&self, spent: i64) -> Cost {
        match (self.step * spent - self.max).ticks() {
            ..=0 => Cost::ZERO,
            over => {
                let sixtieths = (over * i128::from(Rank::UNIT) - 1) / Money::TICKS_PER_UNIT + 1;
                self.cost.for_gap(sixtieths.min(LARGEST_EXCESS) as i32, self.is_squared)
            }
        }
    }

    /// The most that may be spent, which need not be whole steps.
    pub fn room(&self) -> f64 {
        self.max.to_f64() / self.step.to_f64()
    }

    /// The least that each step over it costs.
    pub fn slope(&self, weights: &Weights) -> f64 {
        self.cost.weigh(weights) * Rank::UNIT as f64 * self.step.to_f64()
    }
}

impl Subproblem {
    /// Only for a problem with a cap on pay.
    pub fn cell_pay(&self, problem: &Problem, day: usize, form: Form) -> i64 {
        problem.pays[self.cells[day][problem.frames.of(form).grade as usize] as usize]
    }

    /// By day. The pay for a count falls on its last day.
    pub fn pay(&self, problem: &Problem, row: &[Form]) -> Vec<i64> {
        let mut pay: Vec<i64> = row.iter().enumerate().map(|(day, &form)| self.cell_pay(problem, day, form)).collect();
        for (counter, count) in self.counters.iter().zip(self.counts(problem, row, 0..row.len())) {
            pay[counter.days.end - 1] += counter.pay(count);
        }
        pay
    }
}
