//! Large neighbourhood search: work on a part of the incumbent, the rest staying as it is.

use std::ops::Range;

use super::crew::Crew;
use super::incumbent::Incumbent;
use super::local_search::anneal::{Cooling, anneal, polish};
use super::local_search::respond::respond;
use super::local_search::state::State;
use super::master::dive::{Scales, dive, relax};
use super::master::guide::Guide;
use super::master::restricted::{Freed, RestrictedMaster};
use super::master::whole::likely_rows;
use super::pricing::Scope;
use super::problem::{Cost, Problem, Rows};
use super::random::RandomGenerator;
use super::thread::WorkerThread;

/// The size of a part, and the rounds spent on it; with none it is annealed.
#[derive(Clone, Copy, Debug)]
struct Neighbourhood {
    people: usize,
    days: usize,
    rounds: usize,
}

const EVERYONE: usize = 1 << 20;
/// How much of a shape's record is kept at each of its turns.
const MEMORY: f64 = 0.85;
/// The work that a shape which gains nothing still gets, beside the one that gains most.
const LEAST_SHARE: f64 = 0.06;

/// Small parts gain fastest at first, and large ones last. Annealing alone sees every rule across
/// people exactly.
const SHAPES: [Neighbourhood; 7] = [
    Neighbourhood { people: 6, days: 112, rounds: 6 },
    Neighbourhood { people: 12, days: 56, rounds: 12 },
    Neighbourhood { people: EVERYONE, days: 14, rounds: 12 },
    Neighbourhood { people: EVERYONE, days: 56, rounds: 0 },
    Neighbourhood { people: 16, days: 112, rounds: 18 },
    Neighbourhood { people: 30, days: 35, rounds: 24 },
    Neighbourhood { people: EVERYONE, days: 24, rounds: 36 },
];

const AROUND_A_GAP: Neighbourhood = Neighbourhood { people: 30, days: 12, rounds: 18 };
/// A shorter plan is as quickly solved whole.
const FEWEST_DAYS_FOR_GAPS: usize = 21;
const TRIES_AT_GAPS: usize = 3;
/// While something gives way, the share of the parts that lie around it.
const AIMED_SHARE: f64 = 0.8;

/// A thread's record of what each shape has gained for its work, of late.
pub struct LargeNeighbourhoodSearch {
    gains: [f64; SHAPES.len()],
    works: [f64; SHAPES.len()],
    /// The work that each shape has had, over the share that it was due.
    turns: [f64; SHAPES.len()],
    /// Grows while nothing is gained, and the rounds and tables with it.
    patience: f64,
}

impl LargeNeighbourhoodSearch {
    pub fn new(problem: &Problem) -> Self {
        // The dearer shapes wait until the cheaper have had as much work as they will take.
        let work = |shape: Neighbourhood| {
            (shape.people.min(problem.subproblems.len()) * shape.days.min(problem.days) * shape.rounds) as f64
        };
        Self {
            gains: [0.0; SHAPES.len()],
            works: [0.0; SHAPES.len()],
            turns: SHAPES.map(|shape| 4.0 * work(shape)),
            patience: 1.0,
        }
    }

    fn record(&mut self, at: usize, gain: f64, work: f64) {
        (self.gains[at], self.works[at]) = (MEMORY * self.gains[at] + gain, MEMORY * self.works[at] + work);
        let rate = |at: usize| self.gains[at] / (self.works[at] + 1.0);
        let best: f64 = (0..SHAPES.len()).map(rate).fold(f64::MIN_POSITIVE, f64::max);
        self.turns[at] += work / (LEAST_SHARE + (rate(at) / best).powi(2));
        self.patience = (self.patience * if gain > 0.0 { 0.8 } else { 1.04 }).clamp(1.0, 3.0);
    }

    pub fn work_until(&mut self, until: u64, incumbent: &Incumbent<'_>, thread: &mut WorkerThread<'_>) {
        while thread.work() < until && !thread.is_spent() {
            self.attempt(incumbent, thread);
        }
    }

    fn attempt(&mut self, incumbent: &Incumbent<'_>, thread: &mut WorkerThread<'_>) {
        let at: usize =
            (0..SHAPES.len()).min_by(|&one, &other| self.turns[one].total_cmp(&self.turns[other])).unwrap_or(0);
        let work_before = thread.work();
        let gain = self.improve(SHAPES[at], incumbent, thread);
        self.record(at, gain, (thread.work() - work_before) as f64);
    }

    /// Works on the days around what gives way, for as long as that mends something.
    pub fn close_gaps(&self, incumbent: &Incumbent<'_>, thread: &mut WorkerThread<'_>) {
        if incumbent.problem.days < FEWEST_DAYS_FOR_GAPS {
            return;
        }
        let given_way = || incumbent.best().cost.given_way();
        let mut failures: usize = 0;
        while failures < TRIES_AT_GAPS && given_way() > Cost::ZERO && !thread.is_spent() {
            let before = given_way();
            self.improve(AROUND_A_GAP, incumbent, thread);
            failures = if given_way() < before { 0 } else { failures + 1 };
        }
    }

    /// Returns the gain, weighed.
    fn improve(&self, shape: Neighbourhood, incumbent: &Incumbent<'_>, thread: &mut WorkerThread<'_>) -> f64 {
        let problem = incumbent.problem;
        let start = incumbent.state();
        let mut state = start.clone();
        thread.scratch.work += 2_000 + 100 * problem.cells() as u64;
        let about = |size: usize, rng: &mut RandomGenerator| (size as f64 * (0.7 + 0.6 * rng.share())) as usize;
        let days = window(&start, about(shape.days, &mut thread.rng), &mut thread.rng);
        let mut people = problem.everyone();
        thread.rng.shuffle(&mut people);
        people.truncate(about(shape.people, &mut thread.rng));
        if shape.rounds == 0 {
            let moves: u64 = ((60.0 * self.patience) as usize * people.len() * days.len()) as u64;
            let from: f64 = problem.fine * (0.2 + 0.4 * self.patience * thread.rng.share());
            anneal(
                &mut state,
                &Cooling {
                    days: days.clone(),
                    moves: moves.min(thread.work_left() * 4),
                    from,
                    to: problem.fine * 0.12,
                },
                thread,
            );
        } else {
            resolve(incumbent, &mut state, &people, days.clone(), shape.rounds, self.patience, thread);
        }
        let gain = (start.cost.weigh(&problem.weights) - state.cost.weigh(&problem.weights)).max(0.0);
        if state.cost <= start.cost {
            graft(incumbent, &start.rows, state, thread);
        }
        gain
    }
}

/// Mostly around a day on which something gives way. Days at either end of the plan are drawn as often as the others.
fn window(state: &State<'_>, length: usize, rng: &mut RandomGenerator) -> Range<usize> {
    let length = length.min(state.problem.days);
    let spare = state.problem.days - length;
    let troubled: Vec<usize> = if state.cost.is_only_money() { Vec::new() } else { state.troubled_days() };
    let middle = if !troubled.is_empty() && rng.share() < AIMED_SHARE {
        troubled[rng.below(troubled.len())]
    } else {
        rng.below(spare + length + 1)
    };
    let start = middle.saturating_sub(length / 2).min(spare);
    start..start + length
}

fn resolve(
    incumbent: &Incumbent<'_>,
    state: &mut State<'_>,
    people: &[usize],
    days: Range<usize>,
    rounds: usize,
    patience: f64,
    thread: &mut WorkerThread<'_>,
) {
    let problem = state.problem;
    let (guide, crew) = (Guide::around(state, false, &mut thread.rng), Crew::alone());
    let subproblems = guide.subproblems(problem, people);
    let is_everyone = people.len() == problem.subproblems.len();
    let likely = likely_rows(problem, &[]);
    let scope = Scope {
        days: days.clone(),
        leeway: likely.leeway.map(|steps| steps.min(3)),
        largest_table: (likely.largest_table as f64 * patience) as usize,
        detour: if state.cost.is_only_money() { likely.detour } else { f32::INFINITY },
        overshoot: likely.overshoot.filter(|_| state.cost.is_only_money()),
        ..likely
    };
    let freed = Freed { subproblems: &subproblems, totals: &guide.totals, is_everyone, crew: &crew };
    let mut master = RestrictedMaster::new(state, &freed, &scope, thread);
    master.recall_duals(&incumbent.best().relaxation.duals);
    let rounds = (rounds as f64 * patience) as usize;
    relax(&mut master, Scales::of(problem), rounds / 2, thread);
    if is_everyone && days.len() * 2 < problem.days {
        master.remember_duals(&mut incumbent.best().relaxation.duals);
    }
    dive(&mut master, state, rounds, &crew, thread);
    polish(state, days, (rounds * people.len() / problem.subproblems.len()) as u64 / 6, thread);
}

/// Offers `state`. If another thread has changed the best plan since it was `start`, offers both
/// threads' changes together too.
fn graft<'a>(incumbent: &Incumbent<'a>, start: &Rows, state: State<'a>, thread: &mut WorkerThread<'_>) {
    let mut joined = incumbent.best().rows.clone();
    if joined != *start {
        for (cell, (old, new)) in
            joined.iter_mut().flatten().zip(start.iter().flatten().zip(state.rows.iter().flatten()))
        {
            *cell = if old == new { *cell } else { *new };
        }
        let mut both = State::new(incumbent.problem, joined);
        // Each thread may have used up the same slack in a person's totals.
        for person in (0..start.len()).filter(|&person| state.is_clean(person)) {
            if !both.is_clean(person) && !thread.is_spent() {
                respond(&mut both, person, thread);
            }
        }
        let best = incumbent.best().cost;
        if both.cost < best.min(state.cost) {
            return incumbent.offer(&both.rows, both.cost);
        }
    }
    incumbent.offer(&state.rows, state.cost);
}
