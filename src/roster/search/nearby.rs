//! Work on a part of the best plan, the rest staying as it is.

use std::ops::Range;

use super::anneal::{Cooling, anneal, polish};
use super::blend::Blend;
use super::board::Board;
use super::cases::guided;
use super::dive::{Scales, dive, relax};
use super::knob;
use super::lane::{Dice, Lane};
use super::problem::{Cost, Problem, Rows, Worker};
use super::respond::respond;
use super::row::Scope;
use super::state::State;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    /// Everyone, on a few days.
    Days,
    /// A few people, on many days.
    People,
    /// Annealing, which alone sees every rule across people exactly.
    Moves,
}

const PARTS: [Part; 3] = [Part::Days, Part::People, Part::Moves];

/// A lane's record of what each kind of part has gained for its work, of late.
pub struct Nearby {
    gains: [f64; 3],
    works: [f64; 3],
    /// Grows while nothing is gained, and the parts with it.
    ambition: f64,
}

impl Nearby {
    pub fn new() -> Self {
        Self { gains: [0.0; 3], works: [0.0; 3], ambition: 1.0 }
    }

    /// Each kind gets a share of the work that grows with its share of the gains.
    fn choose(&self) -> usize {
        let rates: [f64; 3] = std::array::from_fn(|at| self.gains[at] / (self.works[at] + 1.0));
        let share = |at: usize| 0.15 + rates[at] / (rates.iter().sum::<f64>() + f64::MIN_POSITIVE);
        let only = knob!("ONLY", -1.0);
        if only >= 0.0 {
            return only as usize;
        }
        (0..PARTS.len())
            .min_by(|&one, &other| (self.works[one] / share(one)).total_cmp(&(self.works[other] / share(other))))
            .unwrap_or(0)
    }

    pub fn attempt(&mut self, board: &Board<'_>, lane: &mut Lane<'_>) {
        let problem: &Problem = board.problem;
        let (kind, work_before): (usize, u64) = (self.choose(), lane.work());
        let start: State<'_> = board.state();
        let mut state: State<'_> = start.clone();
        lane.scratch.work += 2_000 + 100 * (problem.workers.len() * problem.days) as u64;
        let scale = |size: f64, dice: &mut Dice| (size * self.ambition * (0.7 + 0.6 * dice.share())) as usize;
        let mut people: Vec<usize> = problem.everyone();
        let days: Range<usize> = match PARTS[kind] {
            Part::Days => window(problem, scale(knob!("WD", 14.0), &mut lane.dice), &mut lane.dice),
            Part::People => window(problem, scale(knob!("WP", 56.0), &mut lane.dice), &mut lane.dice),
            Part::Moves => window(problem, 56, &mut lane.dice),
        };
        if PARTS[kind] == Part::Moves {
            let moves: u64 = (scale(knob!("SAM", 150.0), &mut lane.dice) * people.len() * days.len()) as u64;
            let from: f64 = problem.fine * (0.3 + lane.dice.share());
            anneal(
                &mut state,
                &Cooling { days: days.clone(), moves: moves.min(lane.work_left() * 4), from, to: problem.fine * 0.12 },
                lane,
            );
        } else {
            if PARTS[kind] == Part::People {
                lane.dice.shuffle(&mut people);
                people.truncate(scale(knob!("NP", 10.0), &mut lane.dice));
            }
            resolve(board, &mut state, &people, days.clone(), lane);
        }
        let gain: f64 = (start.cost.weigh(&problem.weights) - state.cost.weigh(&problem.weights)).max(0.0);
        if knob!("LOG", 0.0) > 0.0 && (gain > 0.0 || knob!("LOG", 0.0) > 1.0) {
            eprintln!(
                "  {:?} {days:?} x{} {} -> {} at {}",
                PARTS[kind],
                people.len(),
                start.cost.steps(),
                state.cost.steps(),
                lane.work() / 1000
            );
        }
        if state.cost <= start.cost {
            graft(board, &start.rows, state, lane);
        }
        self.gains.iter_mut().chain(&mut self.works).for_each(|record| *record *= 0.98);
        self.gains[kind] += gain.sqrt();
        self.works[kind] += (lane.work() - work_before) as f64;
        self.ambition = (self.ambition * if gain > 0.0 { 0.9 } else { 1.03 }).clamp(1.0, knob!("AMB", 2.0));
    }
}

/// Days at either end of the plan are drawn as often as the others.
fn window(problem: &Problem, length: usize, dice: &mut Dice) -> Range<usize> {
    let length: usize = length.min(problem.days);
    let spare: usize = problem.days - length;
    let start: usize = dice.below(spare + length + 1).saturating_sub(length / 2).min(spare);
    start..start + length
}

fn resolve(board: &Board<'_>, state: &mut State<'_>, people: &[usize], days: Range<usize>, lane: &mut Lane<'_>) {
    let problem: &Problem = state.problem;
    let guides: Option<Vec<Worker>> = guided(state, &mut lane.dice);
    let scope: Scope<'_> =
        Scope { days: days.clone(), leeway: Some(8), follows_row: true, ..Scope::whole(problem, &[]) };
    let mut blend: Blend<'_> = Blend::new(state, guides.as_deref(), people, &scope, lane);
    blend.recall(&board.best().duals);
    let affordable: u64 = lane.work_left() / (2 * problem.round_work(people.len(), days.len()) + 1);
    let rounds: usize = (knob!("NR", 20.0) as u64).min(affordable).max(4) as usize;
    relax(&mut blend, Scales::of(problem), rounds, lane);
    if people.len() == problem.workers.len() && days.len() * 4 < problem.days {
        blend.remember(&mut board.best().duals);
    }
    dive(&mut blend, state, (rounds as f64 * knob!("ND", 1.0)) as usize, lane);
    polish(state, days, (rounds * people.len() / problem.workers.len()) as u64, lane);
}

/// Offers `state`. If another lane has changed the best plan since it was `start`, offers both
/// lanes' changes together too.
fn graft<'a>(board: &Board<'a>, start: &Rows, state: State<'a>, lane: &mut Lane<'_>) {
    let mut joined: Rows = board.best().rows.clone();
    if joined != *start {
        for (cell, (old, new)) in
            joined.iter_mut().flatten().zip(start.iter().flatten().zip(state.rows.iter().flatten()))
        {
            *cell = if old == new { *cell } else { *new };
        }
        let mut both: State<'_> = State::new(board.problem, joined);
        // Each lane may have used up the same slack in a person's totals.
        for person in (0..start.len()).filter(|&person| state.is_clean(person)) {
            if !both.is_clean(person) && !lane.is_spent() {
                respond(&mut both, person, lane);
            }
        }
        let best: Cost = board.best().cost;
        if both.cost < best.min(state.cost) {
            return board.offer(&both.rows, both.cost);
        }
    }
    board.offer(&state.rows, state.cost);
}
