//! Budgets as rows of the restricted master. Their totals and prices are for the pay of one dear cell.

use std::ops::Range;

use super::demand::RelaxedDemand;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Form, GRID, PayCap, Problem, Subproblem, Weights};

pub struct PayRows<'a> {
    problem: &'a Problem,
    /// By cap.
    demands: Vec<RelaxedDemand>,
    prices: Vec<f32>,
    /// In steps.
    unit: f32,
}

impl<'a> PayRows<'a> {
    pub fn new(state: &State<'a>, weights: &Weights) -> Self {
        let problem = state.problem;
        let unit = problem.pays.iter().copied().max().unwrap_or(0).max(1) as f32;
        let demand = |(cap, &spent): (&PayCap, &i64)| {
            // A budget gives way before cover does, so no cell's pay may outweigh a person missing.
            let slope = (cap.slope(weights) as f32 * unit).min(weights.missing as f32 / 2.0);
            RelaxedDemand::capped(cap.room() as f32 / unit, slope, spent as f32 / unit)
        };
        let demands: Vec<RelaxedDemand> = problem.pay_caps.iter().zip(&state.spent).map(demand).collect();
        Self { problem, prices: vec![0.0; demands.len()], demands, unit }
    }

    pub fn is_empty(&self) -> bool {
        self.demands.is_empty()
    }

    pub fn recall(&mut self, duals: &[f32]) {
        self.demands.iter_mut().zip(duals).for_each(|(demand, dual)| demand.dual = dual * self.unit);
    }

    pub fn remember(&self, duals: &mut [f32]) {
        self.demands.iter().zip(duals).for_each(|(demand, dual)| *dual = demand.settled / self.unit);
    }

    /// What a person's row adds to each cap, in steps.
    pub fn amounts(&self, person: usize, subproblem: &Subproblem, row: &[Form]) -> Vec<f32> {
        let pay = if self.is_empty() { Vec::new() } else { subproblem.pay(self.problem, row) };
        let during = |days: &Range<usize>| pay[days.clone()].iter().sum::<i64>() as f32;
        self.problem.pay_caps.iter().map(|cap| if cap.counts(person) { during(&cap.days) } else { 0.0 }).collect()
    }

    /// For each step, by cap.
    pub fn prices(&self) -> &[f32] {
        &self.prices
    }

    /// The same from the running means, on the grid.
    pub fn settled_prices(&self) -> Vec<f32> {
        self.demands.iter().map(|demand| (demand.settled / self.unit / GRID as f32).floor() * GRID as f32).collect()
    }

    /// What each step of a person's pay costs at these prices, by day.
    pub fn by_day(&self, prices: &[f32], person: usize) -> Vec<f32> {
        let mut days = vec![0.0; self.problem.days];
        for (cap, price) in self.problem.pay_caps.iter().zip(prices).filter(|(cap, _)| cap.counts(person)) {
            days[cap.days.clone()].iter_mut().for_each(|day| *day += price);
        }
        days
    }

    /// What a bound takes off for the pay that the caps allow.
    pub fn allowed(&self, prices: &[f32]) -> f64 {
        self.problem.pay_caps.iter().zip(prices).map(|(cap, &price)| cap.room() * f64::from(price)).sum()
    }

    pub fn reprice(&mut self, penalty: f32) {
        self.prices.iter_mut().zip(&self.demands).for_each(|(price, it)| *price = it.price(penalty) / self.unit);
    }

    pub fn move_duals(&mut self, penalty: f32, smoothing: Option<f32>) {
        self.demands.iter_mut().for_each(|demand| demand.move_dual(demand.price(penalty), penalty, smoothing));
    }

    /// The squared distance between two rows' amounts.
    pub fn distance(&self, one: &[f32], other: &[f32]) -> f32 {
        one.iter().zip(other).map(|(one, other)| ((one - other) / self.unit).powi(2)).sum()
    }

    pub fn shift_weight(&mut self, from: &[f32], to: &[f32], weight: f32, penalty: f32) {
        for (demand, (from, to)) in self.demands.iter_mut().zip(from.iter().zip(to)) {
            demand.cover += weight * (to - from) / self.unit;
        }
        self.reprice(penalty);
    }
}

pub fn value_of(amounts: &[f32], prices: &[f32]) -> f64 {
    amounts.iter().zip(prices).map(|(&amount, &price)| f64::from(amount) * f64::from(price)).sum()
}
