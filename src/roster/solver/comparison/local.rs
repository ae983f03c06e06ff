//! Building a plan at random, descent, and tabu search.

use std::ops::Range;

use crate::roster::solver::incumbent::Incumbent;
use crate::roster::solver::local_search::moves::Move;
use crate::roster::solver::local_search::region::Region;
use crate::roster::solver::local_search::respond::respond_with_noise;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Cost, Problem};
use crate::roster::solver::thread::WorkerThread;

/// Noise on the prices while a plan is built, in large prices: enough to drown them, or to break near ties.
pub const RANDOM: f64 = 100.0;
pub const NEARLY_GREEDY: f64 = 0.2;

/// A descent ends after so many moves for each cell have gained nothing.
const PATIENCE: usize = 30;
const CANDIDATES: usize = 200;
const TENURE: Range<usize> = 5..25;

/// Everyone's best legal row in turn, in a random order and at noisy prices.
pub fn build<'a>(problem: &'a Problem, noise: f64, thread: &mut WorkerThread<'_>) -> State<'a> {
    let mut state = State::new(problem, problem.cheapest_cells());
    let mut people = problem.everyone();
    thread.rng.shuffle(&mut people);
    for person in people {
        if !thread.is_spent() {
            respond_with_noise(&mut state, person, noise, thread);
        }
    }
    state
}

/// Takes exchanges and changes that cost nothing more, until none has gained for a while.
pub fn descend(state: &mut State<'_>, thread: &mut WorkerThread<'_>) {
    let (mut step, mut idle): (Move, usize) = (Move::default(), 0);
    let region = Region::everyone(state.problem, 0..state.problem.days);
    while idle < PATIENCE * state.rows.len() * state.problem.days && !thread.is_spent() {
        let before = state.cost;
        for _ in 0..CANDIDATES {
            step.draw(state, &region, None, &mut thread.rng);
            step.attempt(state, Cost::ZERO);
        }
        thread.scratch.work += 100 * CANDIDATES as u64;
        idle = if state.cost < before { 0 } else { idle + CANDIDATES };
    }
}

pub struct Tabu<'a> {
    pub state: State<'a>,
    pub best: Cost,
    pub turn: usize,
    /// By person and day, the first turn on which the cell may change again.
    pub free_from: Vec<Vec<usize>>,
}

impl<'a> Tabu<'a> {
    pub fn new(state: State<'a>) -> Self {
        Self { best: state.cost, turn: 0, free_from: vec![vec![0; state.problem.days]; state.rows.len()], state }
    }

    pub fn run(mut self, incumbent: &Incumbent<'_>, thread: &mut WorkerThread<'_>) {
        while !thread.is_spent() {
            let best = self.best;
            self.step(thread);
            if self.best < best {
                incumbent.offer(&self.state.rows, self.state.cost);
            }
        }
    }

    /// Makes the best of some moves, uphill if need be. A move of a tabu cell must beat the best plan.
    pub fn step(&mut self, thread: &mut WorkerThread<'_>) {
        let (mut step, mut chosen): (Move, Move) = Default::default();
        let mut least = Cost::CLASH;
        let (before, region) = (self.state.cost, Region::everyone(self.state.problem, 0..self.state.problem.days));
        for _ in 0..CANDIDATES {
            step.draw(&self.state, &region, None, &mut thread.rng);
            let is_tabu = step.changes().map(|(person, day)| self.free_from[person][day] > self.turn).max();
            let Some(is_tabu) = is_tabu else { continue };
            let below = if is_tabu { least.min(self.best - before) } else { least };
            if step.attempt(&mut self.state, below - Cost::money(1)) {
                least = self.state.cost - before;
                step.undo(&mut self.state);
                std::mem::swap(&mut step, &mut chosen);
            }
        }
        self.turn += 1;
        let free_from = self.turn + thread.rng.within(TENURE);
        chosen.changes().for_each(|(person, day)| self.free_from[person][day] = free_from);
        chosen.attempt(&mut self.state, least);
        self.best = self.best.min(self.state.cost);
        thread.scratch.work += 130 * CANDIDATES as u64;
    }
}
