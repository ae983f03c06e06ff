//! The methods that the default search is compared with: constraint programming (`cp`), and the classic
//! metaheuristics, which share its state, moves and pricing.

pub mod cp;
mod evolve;
mod local;
#[cfg(test)]
mod tests;

use super::incumbent::Incumbent;
use super::local_search::anneal::{Cooling, anneal};
use super::thread::WorkerThread;
pub(super) use evolve::run as evolve;
pub(super) use local::{NEARLY_GREEDY, RANDOM, Tabu};
use local::{build, descend};

/// Descends from the best plan, and then from one new plan after another.
pub(super) fn restart(incumbent: &Incumbent<'_>, noise: f64, thread: &mut WorkerThread<'_>) {
    let mut state = incumbent.state();
    while !thread.is_spent() {
        descend(&mut state, thread);
        incumbent.offer(&state.rows, state.cost);
        state = build(incumbent.problem, noise, thread);
    }
}

/// One long cooling for each half minute of the budget.
pub(super) fn cool(incumbent: &Incumbent<'_>, thread: &mut WorkerThread<'_>) {
    while !thread.is_spent() {
        let mut state = incumbent.state();
        let (from, to) = (incumbent.problem.coarse * 0.3, incumbent.problem.fine * 0.12);
        let moves: u64 = thread.work_left().clamp(1, 30_000_000) * 8;
        anneal(&mut state, &Cooling { days: 0..incumbent.problem.days, moves, from, to }, thread);
        incumbent.offer(&state.rows, state.cost);
    }
}
