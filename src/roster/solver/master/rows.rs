//! The rows of the master, in three runs: the slots of its days, those of the rules on pairs, and the sums.

use std::ops::Range;

use super::coupling_slots::CouplingSlots;
use super::demand::{RelaxedDemand, least_net_cost};
use super::guide::Total;
use super::sums::{Sums, toll};
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::pricing::{PricedRow, Pricer, Scope, Scratch};
use crate::roster::solver::problem::{Form, GRID, Problem, Subproblem, Weights};

pub struct MasterRows<'a> {
    pub problem: &'a Problem,
    pub days: Range<usize>,
    pub weights: Weights,
    pub slots: Range<usize>,
    coupling_slots: CouplingSlots,
    pub sums: Sums<'a>,
}

/// One person's cells on the master's days.
#[derive(Clone)]
pub struct Column {
    pub cells: Vec<Form>,
    /// The rows of the slots that it counts in.
    pub slots: Vec<u32>,
    /// What it adds to each sum.
    pub amounts: Vec<f32>,
    pub cost: f64,
}

impl<'a> MasterRows<'a> {
    /// The rules on pairs have rows only in a master over everyone.
    pub fn new(problem: &'a Problem, scope: &Scope<'_>, totals: &[Total], is_everyone: bool) -> Self {
        Self {
            problem,
            days: scope.days.clone(),
            weights: scope.weights,
            slots: problem.slots_near(scope.days.clone()),
            coupling_slots: if is_everyone {
                CouplingSlots::new(problem, scope.days.clone())
            } else {
                CouplingSlots::default()
            },
            sums: Sums::new(problem, totals),
        }
    }

    pub fn first_sum(&self) -> usize {
        self.slots.len() + self.coupling_slots.slots.len()
    }

    /// Each with what a plan puts in it.
    pub fn demands(&self, state: &State<'_>) -> Vec<RelaxedDemand> {
        let slots = self.slots.clone().map(|slot| (&self.problem.slots[slot], state.cover[slot]));
        let slots = slots.chain(self.coupling_slots.slots.iter().zip(self.coupling_slots.seated(state)));
        let slots = slots.map(|(slot, cover)| RelaxedDemand::of_slot(slot, &self.weights, cover));
        slots.chain(self.sums.demands(state, &self.weights)).collect()
    }

    /// `row` is the person's whole row, and is left with `cells` in it.
    pub fn column(&self, pricer: &Pricer<'_>, subproblem: &Subproblem, row: &mut [Form], cells: Vec<Form>) -> Column {
        let (problem, person) = (self.problem, subproblem.person);
        row[self.days.clone()].copy_from_slice(&cells);
        let mut slots: Vec<u32> = Vec::with_capacity(cells.len() * problem.widest);
        for (day, form) in self.days.clone().zip(&cells) {
            subproblem.coverage[day]
                .each_slot(&problem.frames, form, |slot| slots.push((slot - self.slots.start) as u32));
        }
        slots.extend(self.coupling_slots.taken(problem, person, &cells).map(|seat| (self.slots.len() + seat) as u32));
        let cost = subproblem.row_cost(problem, row).weigh(&self.weights) + pricer.surcharge_of(&cells);
        Column { amounts: self.sums.amounts(subproblem, row), cells, slots, cost }
    }

    #[inline]
    pub fn value(&self, column: &Column, prices: &[f32]) -> f64 {
        let (pairs, rest) = column.slots.as_chunks::<2>();
        let [even, odd] =
            pairs.iter().fold([0.0, 0.0], |sums, pair| [0, 1].map(|at| sums[at] + prices[pair[at] as usize]));
        let slots: f32 = even + odd + rest.iter().map(|&slot| prices[slot as usize]).sum::<f32>();
        let sums = column
            .amounts
            .iter()
            .zip(&prices[self.first_sum()..])
            .map(|(&it, &price)| f64::from(it) * f64::from(price));
        column.cost + f64::from(slots) + sums.sum::<f64>()
    }

    /// A person's cheapest row at a price for each of the master's rows. Its bound is true only over the whole plan.
    pub fn cheapest(
        &self,
        pricer: &mut Pricer<'_>,
        prices: &[f32],
        cutoff: f64,
        width: usize,
        scratch: &mut Scratch,
    ) -> PricedRow {
        let (problem, person) = (self.problem, pricer.person());
        let (of_cover, of_pairs, of_sums) =
            (&prices[..self.slots.len()], &prices[self.slots.len()..], &prices[self.first_sum()..]);
        let (totals, is_paired) = (self.sums.of_totals(of_sums, person), self.coupling_slots.counts(person));
        if !is_paired && totals.iter().all(|total| total.1 == 0.0) {
            pricer.clear_tolls();
        } else {
            let pairs = |day: usize, choice: usize| {
                self.coupling_slots.toll(person, of_pairs, day, problem.frames.choices[choice].shift)
            };
            pricer.set_tolls(|cell| toll(&totals, cell) + if is_paired { pairs(cell.0, cell.1) } else { 0.0 });
        }
        if !problem.pay_caps.is_empty() {
            pricer.price_pay(&self.sums.of_pay(of_sums, person));
        }
        let outside: f32 = totals.iter().map(|&(measure, price)| price * pricer.outside_total(measure) as f32).sum();
        pricer.cheapest(of_cover, self.slots.start, cutoff - f64::from(outside), width, scratch)
    }

    /// The running means of the duals, on the grid.
    pub fn settled_prices(&self, demands: &[RelaxedDemand]) -> Vec<f32> {
        let mut prices: Vec<f32> = demands.iter().map(|demand| demand.settled).collect();
        let (of_slots, of_sums) = prices.split_at_mut(self.first_sum());
        of_slots.iter_mut().for_each(|price| *price = (*price / GRID as f32).round() * GRID as f32);
        self.sums.onto_the_grid(of_sums);
        prices
    }

    /// The part of a Lagrangian bound that is no one's row.
    pub fn least_net_cost(&self, prices: &[f32]) -> f64 {
        let (slots, everyone) = (&self.problem.slots, self.problem.subproblems.len() as i32);
        let unreached = slots[..self.slots.start].iter().chain(&slots[self.slots.end..]);
        // Rows that keep the personal rules have no overlap, so no one counts twice.
        let own = slots[self.slots.clone()].iter().chain(&self.coupling_slots.slots).zip(prices);
        unreached.map(|slot| slot.cost(0).weigh(&self.weights)).sum::<f64>()
            + own.map(|(slot, &price)| least_net_cost(slot, &self.weights, price, everyone)).sum::<f64>()
            - self.sums.allowed(&prices[self.first_sum()..])
    }
}
