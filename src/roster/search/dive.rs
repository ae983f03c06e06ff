//! From a blend to a plan: each person is drawn ever harder to what they mostly work already.

use super::blend::{Blend, Pass};
use super::knob;
use super::lane::Lane;
use super::problem::{Cost, Problem, Rows};
use super::state::State;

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
        ((self.fine * self.coarse).sqrt() * knob!("RHO", 0.3)) as f32
    }
}

/// One pass that looks for new rows, and a few that only reweigh those at hand.
fn round(blend: &mut Blend<'_>, stiffness: f32, pull: f32, smoothing: f32, lane: &mut Lane<'_>) {
    blend.pass(Pass { stiffness, pull, smoothing, width: knob!("WIDTH", 8.0) as usize }, lane);
    for _ in 0..knob!("CHEAP", 3.0) as usize {
        blend.pass(Pass { stiffness, pull, smoothing, width: 0 }, lane);
    }
}

pub fn relax(blend: &mut Blend<'_>, scales: Scales, rounds: usize, lane: &mut Lane<'_>) {
    for at in 0..rounds {
        if lane.is_spent() {
            break;
        }
        let easing: f32 = (knob!("EASE", 4.0) as f32).powf(1.0 - at as f32 / rounds as f32);
        round(blend, scales.stiffness() * easing, 0.0, (2.0 / (at + 2) as f32).min(1.0), lane);
        if knob!("LOG", 0.0) > 2.0 && at % (rounds / 10).max(1) == 0 {
            eprintln!(
                "  relax {at} value {:.1} floor {:.1} loose {:.2} work {}",
                blend.value(),
                blend.floor(8, lane).unwrap_or(0.0),
                blend.looseness(),
                lane.work()
            );
        }
    }
}

/// Leaves in `state` the best plan met on the way, which may be worse than the one it began with.
pub fn dive(blend: &mut Blend<'_>, state: &mut State<'_>, rounds: usize, lane: &mut Lane<'_>) {
    let problem: &Problem = state.problem;
    let (first, last): (f64, f64) = (problem.fine * knob!("P0", 0.05), problem.fine * knob!("P1", 3.0));
    let mut best: Option<(Cost, Rows)> = None;
    for at in 0..2 * rounds {
        let pull: f64 = first * (last / first).powf(at as f64 / rounds as f64);
        round(blend, Scales::of(problem).stiffness().max((pull * knob!("RP", 1.0)) as f32), pull as f32, 0.0, lane);
        let is_over: bool = blend.looseness() < 1e-4 || lane.is_spent() || at + 1 == 2 * rounds;
        if is_over || blend.looseness() < 0.2 {
            blend.round_into(state, lane);
            if best.as_ref().is_none_or(|best| state.cost < best.0) {
                best = Some((state.cost, state.rows.clone()));
            }
        }
        if knob!("LOG", 0.0) > 2.0 && (at % (rounds / 10).max(1) == 0 || is_over) {
            eprintln!(
                "  dive {at} pull {pull:.2} value {:.1} loose {:.2} best {:?} work {}",
                blend.value(),
                blend.looseness(),
                best.as_ref().map(|b| b.0.steps()),
                lane.work()
            );
        }
        if is_over {
            break;
        }
    }
    if let Some((_, rows)) = best.filter(|best| best.0 < state.cost) {
        *state = State::new(problem, rows);
    }
}
