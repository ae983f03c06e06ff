//! An integer programme that every plan which holds is a solution of. If it has none, that is a proof.
//!
//! It sees what the roster's own bound is weak on: caps, and the rules across people. Where a bundle's forms
//! differ, a row gives the benefit of the doubt, so a solution is only a candidate, for the scorer to judge.

mod bundles;
mod rules;
mod sequences;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

pub use bundles::Bundles;

use crate::lp::{Answer, Goal, Lp, Outcome, branch_and_bound};
use crate::roster::model::{Model, Pinned};
use crate::roster::{Duty, Plan};
use crate::solving::Budget;
use bundles::Bundle;

/// Beyond so many columns, the simplex would take longer than a trial has.
const MOST_CHOICES: usize = 6_000;
const UNLIMITED: f64 = f64::INFINITY;

/// Columns, each with its coefficient.
type Sum = Vec<(usize, f64)>;

/// One of the things that a cell may hold, and the column that is 1 if it does.
#[derive(Clone)]
struct CellColumn {
    column: usize,
    bundle: Arc<Bundle>,
}

pub struct Relaxation<'a> {
    model: &'a Model,
    lp: Lp,
    /// By person, then by day.
    choices: Vec<Vec<Vec<CellColumn>>>,
    /// Whole columns that sum others. Branching on them first cuts through people who are alike.
    totals: Vec<usize>,
    /// The (constraint, person) of each sequence that is so far only sketched.
    sketched: Vec<(usize, usize)>,
}

pub enum Settled {
    Impossible,
    Candidate(Plan),
    Unknown,
}

impl<'a> Relaxation<'a> {
    /// `None` where the roster is too large for it.
    pub fn new(model: &'a Model, bundles: &Bundles) -> Option<Self> {
        if model.people.len() * model.days() * model.shifts.len() > MOST_CHOICES {
            return None;
        }
        let mut relaxation: Self =
            Self { model, lp: Lp::default(), choices: Vec::new(), totals: Vec::new(), sketched: Vec::new() };
        for person in 0..model.people.len() {
            let row: Vec<Vec<CellColumn>> =
                (0..model.days()).map(|day| relaxation.add_cell(bundles, person, day)).collect();
            relaxation.choices.push(row);
        }
        relaxation.add_cover();
        relaxation.add_rules();
        Some(relaxation)
    }

    /// Whether not even fractions of shifts can hold everything.
    pub fn is_impossible(&mut self, budget: &Budget) -> bool {
        self.lp.solve(&|work| budget.is_spent(work)) == Outcome::Infeasible
    }

    /// Each sequence that a solution breaks is stated in full, and the programme solved again.
    pub fn settle(mut self, budget: &Budget) -> Settled {
        loop {
            match self.solve_whole(budget) {
                Settled::Candidate(plan) if self.state_broken_sequences(&plan) => {}
                settled => return settled,
            }
        }
    }

    fn solve_whole(&self, budget: &Budget) -> Settled {
        let cells: Vec<usize> = self.choices.iter().flatten().flatten().map(|choice| choice.column).collect();
        let goal: Goal = Goal { integers: vec![self.totals.clone(), cells], enough: Some(0.0), ..Goal::default() };
        let answer: Answer = branch_and_bound(&mut self.lp.clone(), &goal, &|work| budget.is_spent(work));
        let Some(point) = answer.best else {
            return if answer.bound == UNLIMITED { Settled::Impossible } else { Settled::Unknown };
        };
        let cell = |choices: &Vec<CellColumn>| {
            choices.iter().find(|choice| point.values[choice.column] > 0.5).map(|choice| choice.bundle.first.clone())
        };
        Settled::Candidate(Plan { rows: self.choices.iter().map(|row| row.iter().map(cell).collect()).collect() })
    }

    fn add_cell(&mut self, bundles: &Bundles, person: usize, day: usize) -> Vec<CellColumn> {
        let (model, pin): (&Model, Option<&Pinned>) = (self.model, self.model.pin(person, day));
        let allows = |cell: Option<&Duty>| {
            pin.is_none_or(|pin| pin.allows(model, cell)) && model.price(person, day, cell).holds()
        };
        let open: Vec<Arc<Bundle>> = match pin {
            // A form set by hand need not be legal, and needs no skill.
            Some(Pinned::Duty(duty)) => {
                Vec::from_iter(allows(Some(duty)).then(|| Bundle::of(model, day, std::slice::from_ref(duty))))
            }
            _ => bundles.with_a_form(model, day, |duty| allows(Some(duty)) && model.can_work(person, day, duty)),
        };
        let choices: Vec<CellColumn> =
            open.into_iter().map(|bundle| CellColumn { column: self.add_column(1.0), bundle }).collect();
        let any: Sum = choices.iter().map(|choice| (choice.column, 1.0)).collect();
        self.require(f64::from(!allows(None)), any, 1.0);
        choices
    }

    fn add_cover(&mut self) {
        let mut possible: Vec<Sum> = vec![Sum::new(); self.model.slots.len()];
        let mut certain: Vec<Sum> = possible.clone();
        for (person, row) in self.choices.iter().enumerate() {
            let counts = |&&slot: &&usize| self.model.counts(slot, person);
            for CellColumn { column, bundle } in row.iter().flatten() {
                bundle.may_cover.iter().filter(counts).for_each(|&slot| possible[slot].push((*column, 1.0)));
                bundle.must_cover.iter().filter(counts).for_each(|&slot| certain[slot].push((*column, 1.0)));
            }
        }
        for ((slot, possible), certain) in self.model.slots.iter().zip(possible).zip(certain) {
            self.require(slot.required.into(), possible, UNLIMITED);
            self.require(0.0, certain, slot.most.map_or(UNLIMITED, f64::from));
        }
    }

    fn add_column(&mut self, most: f64) -> usize {
        self.lp.add_column(0.0, 0.0, most, &[])
    }

    /// Leaves out a row that the columns' own bounds imply.
    fn require(&mut self, least: f64, sum: Sum, most: f64) {
        let reach = |end: fn(f64, f64) -> f64| {
            sum.iter().map(|&(column, amount)| end(amount * self.lp.bounds(column).1, 0.0)).sum::<f64>()
        };
        if reach(f64::min) < least || reach(f64::max) > most {
            self.lp.add_row(least, most, &sum);
        }
    }

    /// What a person's choices on some days add up to.
    fn sum<T: Into<f64>>(&self, person: usize, days: Range<usize>, amount: impl Fn(&Bundle) -> T) -> Sum {
        let terms = self.choices[person][days].iter().flatten().map(|it| (it.column, amount(&it.bundle).into()));
        terms.filter(|&(_, amount)| amount != 0.0).collect()
    }
}
