//! Settling the restricted master, and then making its solution a plan.

use super::restricted::{Pass, RestrictedMaster};
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Cost, Problem, Rows};
use crate::roster::solver::thread::WorkerThread;

const BEAM_WIDTH: usize = 8;
/// Passes that only reweigh the rows at hand, after each that looks for new ones.
const CHEAP_PASSES: usize = 5;
/// As a share of the geometric mean of the small and the large price.
const PENALTY: f64 = 0.4;
/// A relaxation begins with a penalty this much larger, which moves the duals quickly while they are far off.
const FIRST_PENALTY: f32 = 4.0;
/// The proximal term at the start of a dive and after its planned rounds, in small prices.
const FIRST_PROXIMAL: f64 = 0.1;
const LAST_PROXIMAL: f64 = 3.0;
/// Below this looseness, each round's heaviest rows are worth scoring as a plan.
const NEARLY_WHOLE: f32 = 0.2;

/// The most that a relaxation, and then a dive's planned rounds, may take of the budget that is left.
const RELAXING_SHARE: f64 = 0.5;
const DIVING_SHARE: f64 = 0.8;

/// A typical small price and a typical large one.
#[derive(Clone, Copy)]
pub struct Scales {
    pub fine: f64,
    pub coarse: f64,
}

impl Scales {
    pub fn of(problem: &Problem) -> Self {
        Self { fine: problem.fine, coarse: problem.coarse }
    }

    /// The weight of a round in the running mean of the duals, which leans on the latest rounds.
    pub fn smoothing(round: usize) -> f32 {
        (4.0 / (round + 2) as f32).min(1.0)
    }

    pub fn penalty(self) -> f32 {
        ((self.fine * self.coarse).sqrt() * PENALTY) as f32
    }
}

/// So many rounds, or fewer where they would take more than a share of what is left of the budget.
pub struct Phase {
    rounds: usize,
    left: f64,
    share: f64,
}

impl Phase {
    pub fn new(rounds: usize, share: f64, thread: &WorkerThread<'_>) -> Self {
        Self { rounds, left: thread.budget_left().max(f64::MIN_POSITIVE), share }
    }

    /// From 0 at the start to 1 at the planned end.
    pub fn along(&self, round: usize, thread: &WorkerThread<'_>) -> f64 {
        (round as f64 / self.rounds as f64).max((1.0 - thread.budget_left() / self.left) / self.share)
    }
}

fn round(
    master: &mut RestrictedMaster<'_>,
    penalty: f32,
    proximal: f32,
    smoothing: Option<f32>,
    thread: &mut WorkerThread<'_>,
) {
    master.pass(Pass { penalty, proximal, smoothing, width: BEAM_WIDTH }, thread);
    for _ in 0..CHEAP_PASSES {
        master.pass(Pass { penalty, proximal, smoothing, width: 0 }, thread);
    }
}

pub fn relax(master: &mut RestrictedMaster<'_>, scales: Scales, rounds: usize, thread: &mut WorkerThread<'_>) {
    let stage = Phase::new(rounds, RELAXING_SHARE, thread);
    for at in 0.. {
        let along = stage.along(at, thread);
        if along >= 1.0 || thread.is_spent() {
            break;
        }
        let easing: f32 = FIRST_PENALTY.powf(1.0 - along as f32);
        round(master, scales.penalty() * easing, 0.0, Some(Scales::smoothing(at)), thread);
    }
}

/// Draws each person ever harder to what they mostly work already. Leaves in `state` the best plan met
/// on the way, which may be worse than the one it began with.
pub fn dive(master: &mut RestrictedMaster<'_>, state: &mut State<'_>, rounds: usize, thread: &mut WorkerThread<'_>) {
    let problem = state.problem;
    let mut best: Option<(Cost, Rows)> = None;
    let stage = Phase::new(rounds, DIVING_SHARE, thread);
    for at in 0.. {
        let along = stage.along(at, thread);
        let proximal = (problem.fine * FIRST_PROXIMAL * (LAST_PROXIMAL / FIRST_PROXIMAL).powf(along)) as f32;
        round(master, Scales::of(problem).penalty().max(proximal), proximal, None, thread);
        let is_over = master.looseness() < 1e-4 || thread.is_spent() || along >= 2.0;
        if is_over || master.looseness() < NEARLY_WHOLE {
            master.round_into(state, thread);
            if best.as_ref().is_none_or(|best| state.cost < best.0) {
                best = Some((state.cost, state.rows.clone()));
            }
        }
        if is_over {
            break;
        }
    }
    if let Some((_, rows)) = best.filter(|best| best.0 < state.cost) {
        *state = State::new(problem, rows);
    }
}
