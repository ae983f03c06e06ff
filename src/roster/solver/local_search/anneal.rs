//! Simulated annealing over [`Move`]s.

use std::ops::Range;

use super::moves::Move;
use super::state::State;
use crate::roster::solver::problem::Cost;
use crate::roster::solver::thread::WorkerThread;

/// Moves between two looks at the budget and the temperature.
const BATCH: u64 = 256;

/// Temperatures are in steps of money.
pub struct Cooling {
    pub days: Range<usize>,
    pub moves: u64,
    pub from: f64,
    pub to: f64,
}

/// A short, cool anneal of about `moves_per_cell` moves for each cell, within a tenth of the budget.
pub fn polish(state: &mut State<'_>, days: Range<usize>, moves_per_cell: u64, thread: &mut WorkerThread<'_>) {
    let moves = moves_per_cell.max(4) * (state.rows.len() * days.len()) as u64;
    let moves: u64 = moves.min(thread.work_left() * 2).min(4_000_000);
    let fine = state.problem.fine;
    anneal(state, &Cooling { days, moves, from: fine * 0.3, to: fine * 0.12 }, thread);
}

/// Leaves `state` no worse than it was.
pub fn anneal(state: &mut State<'_>, cooling: &Cooling, thread: &mut WorkerThread<'_>) {
    let mut best = (state.cost, state.rows.clone());
    let mut step = Move::default();
    let batches = cooling.moves.div_ceil(BATCH);
    let tallied: usize = state.problem.couplings.iter().map(|coupling| coupling.people.len()).sum();
    // Copying a large plan at every small gain would cost more than the moves.
    let copy_every: u64 = 1 + (state.rows.len() * state.problem.days) as u64 / 2_000;
    for batch in 0..batches {
        if thread.is_spent() {
            break;
        }
        let temperature = cooling.from * (cooling.to / cooling.from).powf(batch as f64 / batches as f64);
        wander(state, &mut step, &cooling.days, temperature, thread);
        thread.scratch.work += BATCH * (100 + tallied as u64);
        if state.cost < best.0 && batch % copy_every == 0 {
            best.0 = state.cost;
            best.1.clone_from(&state.rows);
        }
    }
    if best.0 < state.cost {
        *state = State::new(state.problem, best.1);
    }
}

/// One batch of moves, each taken with Metropolis's chance at `temperature`.
pub fn wander(
    state: &mut State<'_>,
    step: &mut Move,
    days: &Range<usize>,
    temperature: f64,
    thread: &mut WorkerThread<'_>,
) {
    let allowances: [Cost; 16] = std::array::from_fn(|_| Cost::money((-temperature * thread.rng.share().ln()) as i64));
    for at in 0..BATCH as usize {
        step.draw(state, days, &mut thread.rng);
        step.attempt(state, allowances[at % allowances.len()]);
    }
}
