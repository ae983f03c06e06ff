//! Simulated annealing over [`Move`]s.

use std::ops::Range;

use super::energy::Energy;
use super::moves::Move;
use super::region::Region;
use super::state::State;
use crate::roster::solver::thread::WorkerThread;

/// Moves between two looks at the budget and the temperature.
const BATCH: u64 = 256;
/// Nanoseconds, roughly.
pub const MOVE_WORK: u64 = 150;

/// Temperatures are in steps of money.
pub struct Cooling {
    pub days: Range<usize>,
    pub moves: u64,
    pub from: f64,
    pub to: f64,
}

/// A short, cool anneal of about `moves_per_cell` moves for each cell, within a third of the budget.
pub fn polish(state: &mut State<'_>, days: Range<usize>, moves_per_cell: u64, thread: &mut WorkerThread<'_>) {
    let moves = moves_per_cell.max(4) * (state.rows.len() * days.len()) as u64;
    let moves: u64 = moves.min(thread.work_left() * 2).min(4_000_000);
    let fine = state.problem.fine;
    anneal(state, &Cooling { days, moves, from: fine * 0.3, to: fine * 0.12 }, thread);
}

/// Leaves `state` no worse than it was.
pub fn anneal(state: &mut State<'_>, cooling: &Cooling, thread: &mut WorkerThread<'_>) {
    let mut best = (state.cost, state.rows.clone());
    let (mut energy, mut region) = (Energy::firm(state), Region::everyone(state.problem, cooling.days.clone()));
    let batches = cooling.moves.div_ceil(BATCH);
    // Copying a large plan at every small gain, or looking it over, would cost more than the moves.
    let copy_every: u64 = 1 + (state.rows.len() * state.problem.days) as u64 / 1_000;
    let aim_every: u64 = 1 + (state.problem.slots.len() + region.cells()) as u64 / 1_500;
    for batch in 0..batches {
        if thread.is_spent() || region.cells() == 0 {
            break;
        }
        if batch % aim_every == 0 {
            region.aim(state, &energy);
        }
        let temperature = cooling.from * (cooling.to / cooling.from).powf(batch as f64 / batches as f64);
        wander(state, &mut energy, &region, temperature, BATCH, thread);
        if state.cost < best.0 && batch % copy_every == 0 {
            best.0 = state.cost;
            best.1.clone_from(&state.rows);
        }
    }
    if best.0 < state.cost {
        *state = State::new(state.problem, best.1);
    }
}

/// So many moves, each taken with Metropolis's chance at `temperature`.
pub fn wander(
    state: &mut State<'_>,
    energy: &mut Energy,
    region: &Region,
    temperature: f64,
    moves: u64,
    thread: &mut WorkerThread<'_>,
) {
    let allowances: [f32; 61] = std::array::from_fn(|_| -temperature as f32 * (thread.rng.share() as f32).ln());
    let mut step = Move::default();
    energy.blur(state.problem, &mut thread.rng);
    for &allowance in allowances.iter().cycle().take(if region.cells() == 0 { 0 } else { moves as usize }) {
        step.draw(state, region, Some(energy), &mut thread.rng);
        step.venture(state, energy, allowance);
    }
    thread.scratch.work += moves * MOVE_WORK + energy.take_work();
}
