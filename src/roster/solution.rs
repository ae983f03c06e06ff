//! What a roster solve is asked, and what it answers.

use super::model::Model;
use super::score::{Score, score};
use super::{Plan, Rank};
use crate::scenario::Money;
use crate::solving::{Budget, Status};

#[derive(Clone, Debug)]
pub struct Request {
    pub start: Start,
    pub budget: Budget,
}

#[derive(Clone, Debug)]
pub enum Start {
    Afresh,
    /// Kept unless a better plan is found.
    Guess(Plan),
    /// Minimises cost plus `change_cost` for each cell that differs from `plan`.
    Repair {
        plan: Plan,
        change_cost: Money,
    },
}

/// A solver's plan and its claims, before the scorer has seen them. The fields mean what [`Solution`]'s do.
#[derive(Clone, Debug)]
pub struct SolverResult {
    pub plan: Plan,
    pub bound: Option<Money>,
    pub must_give_way: bool,
    pub is_proven: bool,
}

/// Hears of better plans and bounds on the way.
pub type Listener<'a> = &'a dyn Fn(SolverResult);

#[derive(Clone, Debug)]
pub struct Solution {
    pub plan: Plan,
    pub score: Score,
    pub status: Status,
    /// No plan that gives way no more costs less. In a repair it includes the price of the changes.
    pub bound: Option<Money>,
    /// Proven: no plan holds everything.
    pub must_give_way: bool,
    /// No plan ranks better, even if this one gives way. In a repair it speaks of cost plus changes.
    pub is_proven: bool,
    /// In a repair, the cells whose shift, start or end differs from the earlier plan.
    pub changes: Option<usize>,
    /// Those, and the cells in which only a break or a post has moved. Each has the price of a change.
    moves: usize,
}

impl Start {
    pub fn plan(&self) -> Option<&Plan> {
        match self {
            Self::Afresh => None,
            Self::Guess(plan) | Self::Repair { plan, .. } => Some(plan),
        }
    }
}

impl SolverResult {
    pub fn unproven(plan: Plan) -> Self {
        Self { plan, bound: None, must_give_way: false, is_proven: false }
    }
}

impl Solution {
    pub(super) fn new(
        model: &Model,
        SolverResult { plan, bound, must_give_way, is_proven }: SolverResult,
        start: &Start,
    ) -> Self {
        let score: Score = score(model, &plan);
        let earlier = if let Start::Repair { plan, .. } = start { Some(plan) } else { None };
        let changes: Option<usize> = earlier.map(|earlier| plan.changes_from(earlier).len());
        let moves: usize = earlier.map_or(0, |earlier| plan.moves_from(earlier).len());
        let mut solution: Self =
            Self { plan, score, status: Status::Relaxed, bound, must_give_way, is_proven, changes, moves };
        let rank: Rank = solution.standing(start);
        if rank.holds() {
            solution.status = if bound >= Some(rank.cost) { Status::Optimal } else { Status::Feasible };
        }
        solution.is_proven |= solution.status == Status::Optimal;
        solution.must_give_way |= is_proven && !rank.holds();
        solution
    }

    /// The rank that the solve minimises: in a repair, with the price of the changes.
    pub(super) fn standing(&self, start: &Start) -> Rank {
        let price =
            if let Start::Repair { change_cost, .. } = start { *change_cost * self.moves as i64 } else { Money::ZERO };
        Rank { cost: self.score.rank.cost + price, ..self.score.rank }
    }
}
