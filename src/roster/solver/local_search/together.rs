//! One long anneal of the whole plan, by a crew.
//!
//! Each thread has its own copy of the plan. It takes out a lease on some people and some days that no other thread
//! has, anneals those for a moment, and hands in what it changed. So no thread waits, and their changes seldom meet.

use std::sync::{Mutex, PoisonError};

use super::anneal::{polish, wander};
use super::energy::{Energy, Pressure};
use super::region::Region;
use super::state::State;
use crate::roster::solver::crew::Crew;
use crate::roster::solver::phase::Phase;
use crate::roster::solver::problem::{Cost, Problem, Rows};
use crate::roster::solver::random::RandomGenerator;
use crate::roster::solver::thread::WorkerThread;

/// The share of the people, and of the days, that the crew has on lease at one time.
const LEASED: f64 = 0.85;
/// A lease has at least so many people, days and cells, or else each thread anneals the whole plan by itself.
const SMALLEST_LEASE: (usize, usize, usize) = (6, 3, 80);
/// A lease lasts for so many moves of each of its cells, but not for fewer moves than these.
const SWEEPS_A_LEASE: u64 = 8;
const FEWEST_MOVES_A_LEASE: u64 = 1_000;
/// The last temperature, in small prices. That of a melt begins at the large price.
const COLD: f64 = 0.07;
/// So many times in a cooling, the best plan so far is told of.
const REPORTS: f64 = 6.0;

/// How long a cooling takes, and how hot it begins, from 0 for a polish to 1 for a melt.
#[derive(Clone, Copy)]
pub struct Melt {
    pub moves: u64,
    pub share_of_budget: f64,
    pub heat: f64,
}

struct Board {
    rows: Rows,
    /// By person, the turn at which their row last changed.
    changed: Vec<u64>,
    turn: u64,
    moves: u64,
    is_leased: [Vec<bool>; 2],
}

impl Board {
    fn lease(&mut self, problem: &Problem, (people, days): (usize, usize), rng: &mut RandomGenerator) -> Region {
        let mut free: Vec<usize> = (0..self.rows.len()).filter(|&person| !self.is_leased[0][person]).collect();
        rng.shuffle(&mut free);
        free.truncate(people);
        // Days in a row, round the end of the plan, as shifts that cross midnight meet those of the next day.
        let from = |first: usize| (first..first + problem.days).map(|day| day % problem.days);
        let is_free = |day: &usize| !self.is_leased[1][*day];
        let fitting: Vec<usize> =
            (0..problem.days).filter(|&first| from(first).take(days).all(|day| is_free(&day))).collect();
        let first = fitting.get(rng.below(fitting.len())).copied().unwrap_or_else(|| rng.below(problem.days));
        let region = Region::new(problem, free, from(first).filter(is_free).take(days).collect());
        self.mark(&region, true);
        region
    }

    fn mark(&mut self, region: &Region, is_leased: bool) {
        region.people.iter().for_each(|&person| self.is_leased[0][person] = is_leased);
        region.days.iter().for_each(|&day| self.is_leased[1][day] = is_leased);
    }

    fn hand_in(&mut self, region: &Region, rows: &Rows, moves: u64) {
        (self.turn, self.moves) = (self.turn + 1, self.moves + moves);
        for &person in &region.people {
            region.days.iter().for_each(|&day| self.rows[person][day] = rows[person][day]);
            self.changed[person] = self.turn;
        }
        self.mark(region, false);
    }
}

/// In people and days.
fn lease_size(problem: &Problem, crew: &Crew) -> (usize, usize) {
    let part = |all: usize| (all as f64 * LEASED / crew.size() as f64).round() as usize;
    (part(problem.subproblems.len()), part(problem.days))
}

/// Whether the crew would anneal one plan between them.
pub fn is_leased(problem: &Problem, crew: &Crew) -> bool {
    let (people, days) = lease_size(problem, crew);
    crew.size() > 1 && people >= SMALLEST_LEASE.0 && days >= SMALLEST_LEASE.1 && people * days >= SMALLEST_LEASE.2
}

/// Anneals from `rows`, which are asked of the crew's first thread. `tell` hears of this thread's best plans.
pub fn cool(
    problem: &Problem,
    rows: impl FnOnce() -> Rows,
    melt: Melt,
    (crew, thread): (&Crew, &mut WorkerThread<'_>),
    tell: impl Fn(&Rows, Cost),
) {
    let board = |rows: Rows| {
        let is_leased = [vec![false; rows.len()], vec![false; problem.days]];
        Mutex::new(Board { changed: vec![0; rows.len()], rows, turn: 0, moves: 0, is_leased })
    };
    let mut shared = crew.agree(|| board(rows()));
    let mut size = lease_size(problem, crew);
    let mut planned = melt.moves * crew.size() as u64;
    if !is_leased(problem, crew) {
        let rows = shared.lock().unwrap_or_else(PoisonError::into_inner).rows.clone();
        (shared, size, planned) = (board(rows).into(), (problem.subproblems.len(), problem.days), melt.moves);
    }
    let phase = Phase::new(planned as usize, melt.share_of_budget, thread);
    let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
    let (rows, mut seen) = (lock().rows.clone(), 0);
    let mut state = State::new(problem, rows);
    let (mut energy, mut best) = (Energy::soft(&state), (state.cost, state.rows.clone()));
    let (cold, cells) = (problem.fine * COLD, (size.0 * size.1) as u64);
    let hot = cold * (problem.coarse / cold).powf(melt.heat);
    let moves = (cells * SWEEPS_A_LEASE).max(FEWEST_MOVES_A_LEASE).min(planned / 50 + 50);
    let (mut leased, mut pressed, mut reported): (Option<Region>, f64, f64) = (None, 0.0, 0.0);
    loop {
        let mut board = lock();
        let missed: Vec<usize> = (0..state.rows.len()).filter(|&person| board.changed[person] > seen).collect();
        leased.iter().for_each(|region| board.hand_in(region, &state.rows, moves));
        let news: Vec<_> = missed.into_iter().map(|person| state.edits_for(person, 0, &board.rows[person])).collect();
        let along = phase.along(board.moves as usize, thread);
        seen = board.turn;
        leased = (along < 1.0 && !thread.is_spent()).then(|| board.lease(problem, size, &mut thread.rng));
        drop(board);
        for mut edits in news.into_iter().filter(|edits| !edits.is_empty()) {
            state.attempt(&mut edits, false, None);
            energy.follow(&state);
        }
        if state.cost < best.0 {
            best.0 = state.cost;
            best.1.clone_from(&state.rows);
        }
        let Some(region) = &mut leased else { break };
        if crew.rank == 0 && along > reported + REPORTS.recip() {
            reported = along;
            tell(&best.1, best.0);
        }
        let step = along - std::mem::replace(&mut pressed, along);
        energy.press(&state, Pressure { along, step, sweeps: moves as f64 / cells.max(1) as f64, heat: melt.heat });
        region.aim(&state, &energy);
        thread.scratch.work += 4 * problem.slots.len() as u64;
        wander(&mut state, &mut energy, region, hot * (cold / hot).powf(along), moves, thread);
    }
    // What still gives way has had uneven weights, and is now judged by the rank.
    if !best.0.is_only_money() {
        let mut state = State::new(problem, best.1);
        polish(&mut state, 0..problem.days, planned / 10 / problem.cells().max(1) as u64, thread);
        best = (state.cost, state.rows);
    }
    tell(&best.1, best.0);
}
