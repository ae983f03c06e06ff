//! The search for a roster of any length.
//!
//! A first plan comes from each person's best row in turn (`first`). Then every thread alternates
//! between the whole plan (`whole`) and parts of it (`neighbourhoods`), until the budget is spent or the bound
//! meets the cost. Both work by relaxing (`master`), making the relaxation whole (`dive`), and annealing.
//! A long plan is first relaxed as a `flow`, which settles far sooner.

use std::sync::atomic::Ordering;

use super::comparison;
use super::incumbent::{Incumbent, SharedListener};
use super::local_search::first::first_plan;
use super::local_search::state::{Edit, State};
use super::local_search::{anneal, respond, trim};
use super::master::exact::Exact;
use super::master::flow::Flows;
use super::master::whole::Whole;
use super::neighbourhoods::LargeNeighbourhoodSearch;
use super::problem::{Cost, Problem, Rows};
use super::thread::{WorkerThread, side_by_side, thread_count};
use crate::roster::model::Model;
use crate::roster::solution::SolverResult;
use crate::roster::{Plan, Request, Start};
use crate::scenario::Money;

/// Branch and price gets a turn on plans of up to so many cells and slots.
const EXACT_CELLS: usize = 520;
const OPENING_WORK: u64 = 15_000;

/// What outlives an edit, besides the plan: the price that the last solve put on each slot.
#[derive(Clone, Default)]
pub struct Warm {
    duals: Vec<f32>,
    step: Money,
}

/// What each thread does with its budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Auto,
    Descent,
    Anneal,
    Tabu,
    Grasp,
    Genetic,
    Memetic,
    Exact,
}

impl Strategy {
    fn run(self, incumbent: &Incumbent<'_>, thread: &mut WorkerThread<'_>) {
        match self {
            Self::Auto => alternate(incumbent, thread),
            Self::Descent => comparison::restart(incumbent, comparison::RANDOM, thread),
            Self::Grasp => comparison::restart(incumbent, comparison::NEARLY_GREEDY, thread),
            Self::Anneal => comparison::cool(incumbent, thread),
            Self::Tabu => comparison::Tabu::new(incumbent.state()).run(incumbent, thread),
            Self::Genetic => comparison::evolve(incumbent, false, thread),
            Self::Memetic => comparison::evolve(incumbent, true, thread),
            Self::Exact if thread.is_first => drop(Exact::new(incumbent.problem).advance(incumbent, u64::MAX, thread)),
            Self::Exact => {}
        }
    }
}

/// `None` if the budget is spent before there is a plan.
pub fn search(
    strategy: Strategy,
    model: &Model,
    request: &Request,
    warm: &mut Warm,
    listener: SharedListener<'_>,
) -> Option<SolverResult> {
    let budget = &request.budget;
    let problem = Problem::new(model, &request.start, budget)?;
    let given: Option<Rows> = match &request.start {
        Start::Afresh => None,
        Start::Guess(plan) | Start::Repair { plan, .. } => Some(problem.rows_of(plan)),
    };
    let (first, must_give_way) = first_plan(&problem, given.clone(), budget);
    let incumbent = Incumbent::new(&problem, first.rows, first.cost, warm.duals_for(&problem), listener);
    incumbent.update(|best| best.must_give_way = must_give_way);
    if !problem.subproblems.is_empty() {
        side_by_side(thread_count(budget), |number| {
            strategy.run(&incumbent, &mut WorkerThread::new(budget, incumbent.closed(), number))
        });
    }
    // In a repair, what was already there is not the search's to drop.
    if matches!(request.start, Start::Repair { .. }) {
        let mut state = incumbent.state();
        trim::drop_spare_shifts(&mut state);
        incumbent.offer(&state.rows, state.cost);
    }
    given.iter().for_each(|given| settle(&incumbent, given));
    if !matches!(request.start, Start::Repair { .. }) && !budget.cancelled.load(Ordering::Relaxed) {
        let mut state = incumbent.state();
        trim::trim(&mut state, budget.seed);
        incumbent.offer(&state.rows, state.cost);
    }
    *warm = Warm { duals: std::mem::take(&mut incumbent.best().duals), step: problem.step };
    Some(incumbent.found())
}

/// The plan with the least needless work that costs no more. `None` for a repair, whose changes have their price.
pub fn trimmed(model: &Model, plan: &Plan, request: &Request) -> Option<Plan> {
    if matches!(request.start, Start::Repair { .. }) {
        return None;
    }
    let problem = Problem::new(model, &request.start, &request.budget)?;
    let mut state = State::new(&problem, problem.rows_of(plan));
    trim::trim(&mut state, request.budget.seed);
    Some(problem.plan_of(&state.rows))
}

impl Warm {
    fn duals_for(&self, problem: &Problem) -> Vec<f32> {
        let scale = (self.step.to_f64() / problem.step.to_f64()) as f32;
        let count = problem.slots.len() + problem.pay_caps.len();
        let known: &[f32] = if self.duals.len() == count { &self.duals } else { &[] };
        // The price of a cap on pay is a ratio, whatever the step.
        let scale = |at: usize| if at < problem.slots.len() { scale } else { 1.0 };
        (0..count).map(|at| known.get(at).map_or(0.0, |dual| dual * scale(at))).collect()
    }
}

/// Gives the whole plan, branch and price, and the parts equal turns, which grow.
fn alternate(incumbent: &Incumbent<'_>, thread: &mut WorkerThread<'_>) {
    let problem = incumbent.problem;
    let (mut whole, mut neighbourhoods) = (Whole::new(incumbent, thread), LargeNeighbourhoodSearch::new(problem));
    let is_small = problem.subproblems.len() * problem.days <= EXACT_CELLS && problem.slots.len() <= EXACT_CELLS;
    let mut exact = (thread.is_first && is_small).then(|| Exact::new(problem));
    let mut flows = Flows::new(problem).filter(|_| thread.is_first && whole.needs_flow(problem, thread));
    if thread.is_first {
        let mut state = incumbent.state();
        anneal::polish(&mut state, 0..problem.days, 10, thread);
        respond::fill_gaps(&mut state, thread);
        trim::empty_uneven_days(&mut state);
        incumbent.offer(&state.rows, state.cost);
    }
    neighbourhoods.close_gaps(incumbent, thread);
    // The other threads begin with parts, which answer an edit sooner than the whole plan does.
    while !thread.is_first && thread.work() < OPENING_WORK && !thread.is_spent() {
        neighbourhoods.attempt(incumbent, thread);
    }

    while !thread.is_spent() {
        let began = thread.work();
        let has_flowed = flows.as_mut().is_some_and(|flows| flows.attempt(incumbent, thread));
        let has_relaxed = whole.attempt(incumbent, thread);
        let turn = if has_relaxed || has_flowed { thread.work() - began } else { thread.work_left() };
        // Another thread can work on parts, but none other on the proof.
        let is_hurried = has_relaxed && !thread.is_alone() && whole.is_mid_proof(incumbent);
        let until: u64 = thread.work() + if is_hurried { 0 } else { turn };
        while thread.work() <= until && !thread.is_spent() {
            neighbourhoods.attempt(incumbent, thread);
        }
        exact.take_if(|exact| !exact.advance(incumbent, thread.work() + turn, thread));
    }
}

/// Undoes whatever differs from the given rows and gains nothing.
fn settle(incumbent: &Incumbent<'_>, given: &Rows) {
    let (mut state, kept) = (incumbent.state(), State::new(incumbent.problem, given.clone()));
    if kept.cost <= state.cost {
        return incumbent.offer(given, kept.cost);
    }
    for (person, row) in given.iter().enumerate() {
        for (start, &cell) in row.iter().enumerate() {
            if state.rows[person][start] != cell {
                state.attempt(&mut [Edit { person, start, cells: vec![cell] }], false, Some(Cost::ZERO));
            }
        }
    }
    incumbent.offer(&state.rows, state.cost);
}
