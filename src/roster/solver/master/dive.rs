//! Settling the restricted master, and then making its solution a plan.

use super::restricted::{Pass, RestrictedMaster};
use crate::roster::solver::crew::Crew;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::phase::Phase;
use crate::roster::solver::problem::{Cost, Form, Problem, Rows};
use crate::roster::solver::thread::WorkerThread;

/// The beam's width, and the passes that only reweigh the rows at hand after each that looks for new ones. Then the same
/// where pricing is slow.
const WIDTH_AND_PASSES: (usize, usize) = (8, 5);
const NARROW_WIDTH_AND_PASSES: (usize, usize) = (3, 3);
/// As a share of the geometric mean of the small and the large price.
const PENALTY: f64 = 0.45;
/// A relaxation begins with a penalty this much larger, or this share of the large price if that is more. It moves the
/// duals quickly while they are far off.
const FIRST_PENALTY: f32 = 4.0;
const FIRST_PENALTY_SHARE: f64 = 0.7;
/// A flexible shift moves dozens of slots at once, so the full penalty keeps their prices shaking. With more rounds than
/// these to make up for it, the penalty is gentler, down to this share.
const FIRM_ROUNDS: f32 = 15.0;
const GENTLEST: f32 = 0.1;
/// The proximal term at the start of a dive, in small prices.
const FIRST_PROXIMAL: f64 = 0.015;
/// The logarithm of the most by which it can grow or shrink over the planned rounds.
const STEERING: f64 = 10.0;
/// The looseness that is due is the first one, times the share of the dive that is left to this power.
const NARROWING: f64 = 1.8;
/// As shares of the planned rounds: how long a dive waits for a gap to be filled, and how long for anything.
const WAITING: f64 = 1.5;
const LONGEST: f64 = 2.0;
/// Below this looseness, each round's heaviest rows are worth scoring as a plan.
const NEARLY_WHOLE: f32 = 0.2;

/// The most that a relaxation, and then a dive's planned rounds, may take of the budget that is left.
const RELAXING_SHARE: f64 = 0.5;
const DIVING_SHARE: f64 = 0.8;
/// A dive that overruns still leaves this share, since one breach that a few moves would mend makes its plan worthless.
const KEPT_FOR_POLISH: f64 = 0.05;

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

fn round(
    master: &mut RestrictedMaster<'_>,
    penalty: f32,
    proximal: f32,
    smoothing: Option<f32>,
    thread: &mut WorkerThread<'_>,
) {
    let (width, passes) = if master.rows.problem.is_slow_to_price { NARROW_WIDTH_AND_PASSES } else { WIDTH_AND_PASSES };
    master.pass(Pass { penalty, proximal, smoothing, width }, thread);
    for _ in 0..passes {
        master.pass(Pass { penalty, proximal, smoothing, width: 0 }, thread);
    }
}

/// The share of the penalty that suits a relaxation of so many rounds.
fn gentleness(problem: &Problem, rounds: usize) -> f32 {
    if problem.is_slow_to_price { (FIRM_ROUNDS / rounds as f32).powf(1.5).clamp(GENTLEST, 1.0) } else { 1.0 }
}

pub fn relax(master: &mut RestrictedMaster<'_>, scales: Scales, rounds: usize, thread: &mut WorkerThread<'_>) {
    let (stage, first) = (Phase::new(rounds, RELAXING_SHARE, thread), master.progress().rounds);
    let penalty = scales.penalty() * gentleness(master.rows.problem, rounds);
    for at in 0.. {
        let along = stage.along((master.progress().rounds - first) as usize, thread);
        if along >= 1.0 || thread.is_spent() {
            break;
        }
        let easing =
            FIRST_PENALTY.max((FIRST_PENALTY_SHARE * scales.coarse) as f32 / scales.penalty()).powf(1.0 - along as f32);
        round(master, penalty * easing, 0.0, Some(Scales::smoothing(at)), thread);
    }
}

/// Draws each person ever harder to what they mostly work already, so that the mixes narrow at an even pace. Leaves in
/// `state` the best plan met on the way, which may be worse than the one it began with. The crew meets for this.
pub fn dive(
    master: &mut RestrictedMaster<'_>,
    state: &mut State<'_>,
    rounds: usize,
    crew: &Crew,
    thread: &mut WorkerThread<'_>,
) {
    let (problem, first) = (state.problem, master.progress());
    let mut best: Option<(Cost, Rows)> = None;
    // A whole mix is not the end while duals that are still climbing may yet fill a gap that the relaxation had not.
    let was_missing = master.missing().min(state.cost.people_missing() as f32).round();
    let stage = Phase::new(rounds, DIVING_SHARE, thread);
    // A gentler penalty leaves less noise in the prices, but needs more rounds to hold the cover.
    let penalty = Scales::of(problem).penalty() * (0.7 * (100.0 / rounds as f32).powf(0.3)).clamp(0.3, 0.8);
    let penalty = penalty * gentleness(problem, rounds / 2).max(0.5);
    let (mut proximal, mut before) = (problem.fine * FIRST_PROXIMAL, 0.0);
    loop {
        let along = stage.along((master.progress().rounds - first.rounds) as usize, thread);
        let due = f64::from(first.looseness) * (1.0 - along).max(0.0).powf(NARROWING);
        let lag = (f64::from(master.progress().looseness) - due) / (0.1 * f64::from(first.looseness).max(1e-3));
        let push = if along >= 1.0 { 1.0 } else { lag.clamp(-1.0, 1.0) };
        proximal *= (STEERING * push * (along - std::mem::replace(&mut before, along))).exp();
        round(master, penalty.max(proximal as f32), proximal as f32, None, thread);
        let looseness = master.progress().looseness;
        let is_settled = looseness < 1e-4 && (master.missing() < was_missing + 0.5 || along >= WAITING);
        if is_settled || thread.is_spent() || along >= LONGEST || thread.budget_left() < stage.left * KEPT_FOR_POLISH {
            break;
        }
        if looseness < NEARLY_WHOLE && !master.is_shared() {
            master.heaviest_rows().for_each(|(person, cells)| give(state, master, person, cells, thread));
            if best.as_ref().is_none_or(|best| state.cost < best.0) {
                best = Some((state.cost, state.rows.clone()));
            }
        }
    }
    let own: Vec<(usize, Vec<Form>)> = master.heaviest_rows().map(|(person, cells)| (person, cells.clone())).collect();
    for part in crew.gather(own) {
        part.iter().for_each(|(person, cells)| give(state, master, *person, cells, thread));
    }
    if let Some((_, rows)) = best.filter(|best| best.0 < state.cost) {
        *state = State::new(problem, rows);
    }
}

fn give(
    state: &mut State<'_>,
    master: &RestrictedMaster<'_>,
    person: usize,
    cells: &[Form],
    thread: &mut WorkerThread<'_>,
) {
    if state.rows[person][master.rows.days.clone()] != *cells {
        state.set(person, master.rows.days.start, cells);
        thread.scratch.work += 80 * cells.len() as u64;
    }
}
