//! Sums over many people as rows of the restricted master: the pay under each budget, and the total of what is shared
//! out fairly. Each is counted in units of about one cell.

use std::ops::Range;

use super::demand::RelaxedDemand;
use super::guide::Total;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Counted, Form, GRID, MeasureTable, PayCap, Problem, Subproblem, Weights};

/// The caps on pay come first, and then the totals.
pub struct Sums<'a> {
    problem: &'a Problem,
    totals: Vec<Total>,
    /// By row: the steps of money, or of the measure, in one unit.
    units: Vec<f32>,
}

impl<'a> Sums<'a> {
    pub fn new(problem: &'a Problem, totals: &[Total]) -> Self {
        let pay = problem.pays.iter().copied().max().unwrap_or(0).max(1) as f32;
        let largest =
            |total: &Total| problem.couplings[total.coupling].measures.first().map_or(1, |it| it.largest.max(1)) as f32;
        let units = problem.pay_caps.iter().map(|_| pay).chain(totals.iter().map(largest)).collect();
        Self { problem, totals: totals.to_vec(), units }
    }

    pub fn len(&self) -> usize {
        self.units.len()
    }

    pub fn demands(&self, state: &State<'_>, weights: &Weights) -> Vec<RelaxedDemand> {
        let (of_caps, of_totals) = self.units.split_at(self.problem.pay_caps.len());
        let cap = |((cap, &spent), unit): ((&PayCap, &i64), &f32)| {
            // A budget gives way before cover does, so no cell's pay may outweigh a person missing.
            let slope = (cap.slope(weights) as f32 * unit).min(weights.missing as f32 / 2.0);
            RelaxedDemand::ranged([0.0, cap.room() as f32 / unit], [0.0, slope], spent as f32 / unit)
        };
        let total = |(total, unit): (&Total, &f32)| {
            let (range, slope) =
                ([total.range.start(), total.range.end()].map(|&end| end as f32 / unit), total.slope as f32 * unit);
            RelaxedDemand::ranged(range, [slope; 2], state.couplings.standings[total.coupling].total as f32 / unit)
        };
        let caps = self.problem.pay_caps.iter().zip(&state.couplings.spent).zip(of_caps).map(cap);
        caps.chain(self.totals.iter().zip(of_totals).map(total)).collect()
    }

    fn measure(&self, total: &Total, person: usize) -> Option<&'a MeasureTable> {
        let (_, place) = self.problem.couplings_of[person].iter().find(|it| it.0 == total.coupling)?;
        Some(&self.problem.couplings[total.coupling].measures[*place])
    }

    /// What a person's row adds to each.
    pub fn amounts(&self, subproblem: &Subproblem, row: &[Form]) -> Vec<f32> {
        let (problem, person) = (self.problem, subproblem.person);
        let pay = if problem.pay_caps.is_empty() { Vec::new() } else { subproblem.pay(problem, row) };
        let during = |days: &Range<usize>| pay[days.clone()].iter().sum::<i64>() as f32;
        let caps = problem.pay_caps.iter().map(|cap| if cap.counts(person) { during(&cap.days) } else { 0.0 });
        let totals =
            self.totals.iter().map(|it| self.measure(it, person).map_or(0.0, |it| it.total(problem, row) as f32));
        caps.chain(totals).zip(&self.units).map(|(amount, unit)| amount / unit).collect()
    }

    /// The nearest prices, toward zero, at which each step's is on the grid.
    pub fn onto_the_grid(&self, prices: &mut [f32]) {
        prices
            .iter_mut()
            .zip(&self.units)
            .for_each(|(price, unit)| *price = (*price / unit / GRID as f32).trunc() * GRID as f32 * unit);
    }

    /// What each step of a person's pay costs at these prices, by day.
    pub fn of_pay(&self, prices: &[f32], person: usize) -> Vec<f32> {
        let mut days = vec![0.0; self.problem.days];
        for ((cap, price), unit) in
            self.problem.pay_caps.iter().zip(prices).zip(&self.units).filter(|it| it.0.0.counts(person))
        {
            days[cap.days.clone()].iter_mut().for_each(|day| *day += price / unit);
        }
        days
    }

    /// The measures of the totals that count a person, each with the price of a step.
    pub fn of_totals(&self, prices: &[f32], person: usize) -> Vec<(&'a MeasureTable, f32)> {
        let prices = prices.iter().zip(&self.units).skip(self.problem.pay_caps.len()).map(|(price, unit)| price / unit);
        self.totals
            .iter()
            .zip(prices)
            .filter_map(|(total, price)| Some((self.measure(total, person)?, price)))
            .collect()
    }

    /// What a bound takes off for the pay that the caps allow, and for totals within their ranges.
    pub fn allowed(&self, prices: &[f32]) -> f64 {
        let mut prices = prices.iter().zip(&self.units).map(|(&price, &unit)| f64::from(price / unit));
        let caps: f64 = self.problem.pay_caps.iter().zip(&mut prices).map(|(cap, price)| cap.room() * price).sum();
        let end = |total: &Total, price: f64| *if price < 0.0 { total.range.start() } else { total.range.end() } as f64;
        caps + self.totals.iter().zip(prices).map(|(total, price)| end(total, price) * price).sum::<f64>()
    }

    /// Each total as the relaxation has it, in its measure's steps.
    pub fn totals_in(&self, demands: &[RelaxedDemand]) -> Vec<i64> {
        let all = demands.iter().zip(&self.units).skip(self.problem.pay_caps.len());
        all.map(|(demand, unit)| (demand.cover * unit).round() as i64).collect()
    }
}

pub fn toll(measures: &[(&MeasureTable, f32)], (day, choice, after_work): Counted) -> f32 {
    measures.iter().map(|(measure, price)| price * measure.amount(day, choice, after_work) as f32).sum()
}
