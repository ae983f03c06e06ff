//! The classic methods, on the same state, moves and rows as the default search.

mod evolve;
mod local;
#[cfg(test)]
mod tests;

use super::anneal::{Cooling, anneal};
use super::board::Board;
use super::exact::Exact;
use super::lane::Lane;
use super::state::State;
use local::{Tabu, build, descend};

/// What each lane does with its budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Auto,
    Descent,
    Anneal,
    Tabu,
    Grasp,
    Genetic,
    Memetic,
    Exact,
}

impl Strategy {
    pub(super) fn run(self, board: &Board<'_>, lane: &mut Lane<'_>) {
        match self {
            Self::Auto => super::alternate(board, lane),
            Self::Descent => restart(board, local::RANDOM, lane),
            Self::Grasp => restart(board, local::NEARLY_GREEDY, lane),
            Self::Anneal => cool(board, lane),
            Self::Tabu => Tabu::new(board.state()).run(board, lane),
            Self::Genetic => evolve::run(board, false, lane),
            Self::Memetic => evolve::run(board, true, lane),
            Self::Exact if lane.is_first => drop(Exact::new(board.problem).advance(board, u64::MAX, lane)),
            Self::Exact => {}
        }
    }
}

/// Descends from the best plan, and then from one new plan after another.
fn restart(board: &Board<'_>, noise: f64, lane: &mut Lane<'_>) {
    let mut state: State<'_> = board.state();
    while !lane.is_spent() {
        descend(&mut state, lane);
        board.offer(&state.rows, state.cost);
        state = build(board.problem, noise, lane);
    }
}

/// One long cooling for each half minute of the budget.
fn cool(board: &Board<'_>, lane: &mut Lane<'_>) {
    while !lane.is_spent() {
        let mut state: State<'_> = board.state();
        let (from, to): (f64, f64) = (board.problem.coarse * 0.3, board.problem.fine * 0.12);
        let moves: u64 = lane.work_left().clamp(1, 30_000_000) * 8;
        anneal(&mut state, &Cooling { days: 0..board.problem.days, moves, from, to }, lane);
        board.offer(&state.rows, state.cost);
    }
}
