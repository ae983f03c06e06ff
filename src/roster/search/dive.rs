//! Settling a blend, and then making it a plan.

use super::blend::{Blend, Pass};
use super::lane::Lane;
use super::problem::{Cost, Problem, Rows};
use super::state::State;

const BEAM_WIDTH: usize = 8;
/// Passes that only reweigh the rows at hand, after each that looks for new ones.
const CHEAP_PASSES: usize = 3;
/// As a share of the geometric mean of the small and the large price.
const STIFFNESS: f64 = 0.4;
/// A relaxation begins this much stiffer, which moves the duals quickly while they are far off.
const FIRST_STIFFNESS: f32 = 4.0;
/// The pull at the start of a dive and after its planned rounds, in small prices.
const FIRST_PULL: f64 = 0.05;
const LAST_PULL: f64 = 3.0;
/// Below this looseness, each round's heaviest rows are worth scoring as a plan.
const NEARLY_WHOLE: f32 = 0.2;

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

    fn stiffness(self) -> f32 {
        ((self.fine * self.coarse).sqrt() * STIFFNESS) as f32
    }
}

fn round(blend: &mut Blend<'_>, stiffness: f32, pull: f32, smoothing: f32, lane: &mut Lane<'_>) {
    blend.pass(Pass { stiffness, pull, smoothing, width: BEAM_WIDTH }, lane);
    for _ in 0..CHEAP_PASSES {
        blend.pass(Pass { stiffness, pull, smoothing, width: 0 }, lane);
    }
}

pub fn relax(blend: &mut Blend<'_>, scales: Scales, rounds: usize, lane: &mut Lane<'_>) {
    for at in 0..rounds {
        if lane.is_spent() {
            break;
        }
        let easing: f32 = FIRST_STIFFNESS.powf(1.0 - at as f32 / rounds as f32);
        round(blend, scales.stiffness() * easing, 0.0, 2.0 / (at + 2) as f32, lane);
    }
}

/// Draws each person ever harder to what they mostly work already. Leaves in `state` the best plan met
/// on the way, which may be worse than the one it began with.
pub fn dive(blend: &mut Blend<'_>, state: &mut State<'_>, rounds: usize, lane: &mut Lane<'_>) {
    let problem: &Problem = state.problem;
    let mut best: Option<(Cost, Rows)> = None;
    for at in 0..2 * rounds {
        let pull: f32 = (problem.fine * FIRST_PULL * (LAST_PULL / FIRST_PULL).powf(at as f64 / rounds as f64)) as f32;
        round(blend, Scales::of(problem).stiffness().max(pull), pull, 0.0, lane);
        let is_over: bool = blend.looseness() < 1e-4 || lane.is_spent() || at + 1 == 2 * rounds;
        if is_over || blend.looseness() < NEARLY_WHOLE {
            blend.round_into(state, lane);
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
