//! Constraint programming, on Pumpkin: each person's day is a word of a regular language.

mod automaton;
mod cell;
mod encoding;
mod engine;
mod meter;
mod rules;
#[cfg(test)]
mod tests;

use encoding::{Encoding, levels};
use engine::{Reply, Var, at_most};

use crate::roster::model::Model;
use crate::roster::score::score;
use crate::roster::solution::{Listener, SolverResult};
use crate::roster::{Plan, Rank, Request, Start};
use crate::solving::{Budget, portion};

/// The most forms, over all people and days, that are spelt out.
const MOST_WORDS: usize = 200_000;
/// The last of the levels.
const COST: usize = 4;

/// Why a roster is not one for this method.
#[derive(Clone, Debug)]
pub enum Unsupported {
    TooLarge,
    TooFine,
}

/// The best plan that the constraints have given, and its rank with the price of any changes.
struct Descent<'a> {
    model: &'a Model,
    start: &'a Start,
    encoding: Encoding<'a>,
    best: Option<(Rank, Plan)>,
    listener: Listener<'a>,
}

/// Lowers each level of the rank in turn, until it is proven or its share of the budget is spent.
pub fn solve(model: &Model, request: &Request, listener: Listener) -> Result<SolverResult, Unsupported> {
    if !model.lists_every_form() || (model.forms().len() + 1) * model.people.len() * model.days() > MOST_WORDS {
        return Err(Unsupported::TooLarge);
    }
    let given = match &request.start {
        Start::Afresh => Plan::all_off(model.people.len(), model.days()),
        Start::Guess(plan) | Start::Repair { plan, .. } => plan.clone(),
    };
    let Some(mut encoding) = Encoding::new(model, request) else {
        return Ok(SolverResult::unproven(given));
    };
    if encoding.is_too_large {
        return Err(Unsupported::TooLarge);
    }
    let objectives: [(Var, i128); COST + 1] = std::array::from_fn(|level| encoding.objective(level));
    if encoding.engine.overflowed {
        return Err(Unsupported::TooFine);
    }
    let mut descent: Descent = Descent { model, start: &request.start, encoding, best: None, listener };
    let mut proven = true;
    for (level, objective) in objectives.into_iter().enumerate() {
        let share = portion(&request.budget, descent.encoding.engine.work, if level == COST { 1 } else { 2 }, u64::MAX);
        proven &= descent.minimise(level, objective, &share);
    }
    let given = (descent.standing(&given), given);
    let (rank, plan) = descent.best.filter(|best| best.0 < given.0).unwrap_or(given);
    let bound = proven.then_some(rank.cost);
    Ok(SolverResult { bound, is_proven: proven, ..SolverResult::unproven(plan) })
}

impl Descent<'_> {
    fn standing(&self, plan: &Plan) -> Rank {
        let mut rank = score(self.model, plan).rank;
        if let Start::Repair { plan: earlier, change_cost } = self.start {
            rank.cost += *change_cost * plan.moves_from(earlier).len() as i64;
        }
        rank
    }

    /// Returns whether the level is proven. It is then held where it is.
    fn minimise(&mut self, level: usize, (objective, step): (Var, i128), budget: &Budget) -> bool {
        let reached = |descent: &Self| descent.best.as_ref().map(|best| levels(best.0)[level] / step);
        // A hard level can usually be met in full, and asking for that at once skips a long descent.
        if level != COST && reached(self) != Some(0) {
            let share = portion(budget, self.encoding.engine.work, 2, u64::MAX);
            self.improve(objective, 0, &share);
        }
        let proven = loop {
            let most = reached(self).map_or(i128::MAX, |reached| reached - 1);
            match if most < 0 { Some(false) } else { self.improve(objective, most, budget) } {
                Some(true) => {}
                settled => break settled.is_some() && self.best.is_some(),
            }
        };
        if let Some(reached) = reached(self) {
            self.encoding.engine.clause([at_most(objective, reached)]);
        }
        proven
    }

    /// Whether a plan has `objective` at most `most`; `None` if that stays unknown.
    fn improve(&mut self, objective: Var, most: i128, budget: &Budget) -> Option<bool> {
        let values: engine::Values = match self.encoding.engine.search(Some(at_most(objective, most)), budget) {
            Reply::Found(values) => values,
            Reply::Impossible => return Some(false),
            Reply::Stopped => return None,
        };
        let rows = self.encoding.cells.iter().map(|row| row.iter().map(|cell| cell.read(&values)).collect());
        let plan: Plan = Plan { rows: rows.collect() };
        let rank = self.standing(&plan);
        // The scorer has the last word: a plan that it finds no better ends the descent, unproven.
        self.best.as_ref().is_none_or(|best| rank < best.0).then(|| {
            (self.listener)(SolverResult::unproven(plan.clone()));
            self.best = Some((rank, plan));
            true
        })
    }
}
