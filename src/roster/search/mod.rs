//! The search for a roster of any length.
//!
//! A first plan comes from each person's best row in turn (`first`). Then every lane alternates
//! between the whole plan (`whole`) and parts of it (`nearby`), until the budget is spent or the bound
//! meets the cost. Both work by relaxing (`blend`), making the relaxation whole (`dive`), and annealing.
//! A long plan is first relaxed as a `flow`, which settles far sooner.

mod anneal;
mod blend;
mod board;
mod cases;
mod company;
mod demand;
mod dive;
mod exact;
mod first;
mod flow;
mod lane;
mod mend;
mod methods;
mod moves;
mod nearby;
mod problem;
mod respond;
mod row;
mod state;
#[cfg(test)]
mod tests;
mod whole;

use super::model::Model;
use super::{Plan, Request, Start};
use crate::scenario::Money;
use crate::solving::Budget;
use board::Board;
use exact::Exact;
use first::first_plan;
use flow::Flows;
use lane::{Lane, lanes, side_by_side};
pub use methods::Strategy;
use nearby::Nearby;
use problem::{Cost, Problem, Rows};
use state::State;
use whole::Whole;

/// Branch and price gets a turn on plans of up to so many cells and slots.
const EXACT_CELLS: usize = 520;
const OPENING_WORK: u64 = 15_000;

/// What outlives an edit, besides the plan: the price that the last solve put on each slot.
#[derive(Clone, Default)]
pub struct Warm {
    duals: Vec<f32>,
    step: Money,
}

pub struct Found {
    pub plan: Plan,
    pub bound: Option<Money>,
    pub must_give_way: bool,
    pub is_proven: bool,
}

type Listener<'a> = &'a (dyn Fn(Found) + Sync);

/// `None` if the budget is spent before there is a plan.
pub fn search(
    strategy: Strategy,
    model: &Model,
    request: &Request,
    warm: &mut Warm,
    listener: Listener<'_>,
) -> Option<Found> {
    let budget: &Budget = &request.budget;
    let problem: Problem = Problem::new(model, &request.start, budget)?;
    let given: Option<Rows> = match &request.start {
        Start::Afresh => None,
        Start::Guess(plan) | Start::Repair { plan, .. } => Some(problem.rows_of(plan)),
    };
    let (first, must_give_way): (State<'_>, bool) = first_plan(&problem, given.clone(), budget);
    let board: Board<'_> = Board::new(&problem, first.rows, first.cost, warm.duals_for(&problem), listener);
    board.update(|best| best.must_give_way = must_give_way);
    if !problem.workers.is_empty() {
        side_by_side(lanes(budget), |number| strategy.run(&board, &mut Lane::new(budget, board.closed(), number)));
    }
    if let Some(given) = given {
        settle(&board, &given);
    }
    *warm = Warm { duals: std::mem::take(&mut board.best().duals), step: problem.step };
    Some(board.found())
}

impl Warm {
    fn duals_for(&self, problem: &Problem) -> Vec<f32> {
        let scale: f32 = (self.step.to_f64() / problem.step.to_f64()) as f32;
        let known: &[f32] = if self.duals.len() == problem.slots.len() { &self.duals } else { &[] };
        (0..problem.slots.len()).map(|slot| known.get(slot).map_or(0.0, |dual| dual * scale)).collect()
    }
}

/// Gives the whole plan, branch and price, and the parts equal turns, which grow.
fn alternate(board: &Board<'_>, lane: &mut Lane<'_>) {
    let problem: &Problem = board.problem;
    let (mut whole, mut nearby): (Whole, Nearby) = (Whole::new(board, lane), Nearby::new(problem));
    let is_small: bool = problem.workers.len() * problem.days <= EXACT_CELLS && problem.slots.len() <= EXACT_CELLS;
    let mut exact: Option<Exact<'_>> = (lane.is_first && is_small).then(|| Exact::new(problem));
    let mut flows: Option<Flows> = Flows::new(problem).filter(|_| lane.is_first && whole.needs_flow(problem, lane));
    if lane.is_first {
        let mut state: State<'_> = board.state();
        anneal::polish(&mut state, 0..problem.days, 10, lane);
        respond::fill_gaps(&mut state, lane);
        board.offer(&state.rows, state.cost);
    }
    nearby.close_gaps(board, lane);
    // The other lanes begin with parts, which answer an edit sooner than the whole plan does.
    while !lane.is_first && lane.work() < OPENING_WORK && !lane.is_spent() {
        nearby.attempt(board, lane);
    }

    while !lane.is_spent() {
        let began: u64 = lane.work();
        let has_flowed: bool = flows.as_mut().is_some_and(|flows| flows.attempt(board, lane));
        let has_relaxed: bool = whole.attempt(board, lane);
        let turn: u64 = if has_relaxed || has_flowed { lane.work() - began } else { lane.work_left() };
        // Another lane can work on parts, but none other on the proof.
        let is_hurried: bool = has_relaxed && !lane.is_alone() && whole.is_mid_proof(board);
        let until: u64 = lane.work() + if is_hurried { 0 } else { turn };
        while lane.work() <= until && !lane.is_spent() {
            nearby.attempt(board, lane);
        }
        exact.take_if(|exact| !exact.advance(board, lane.work() + turn, lane));
    }
}

/// Undoes whatever differs from the given rows and gains nothing.
fn settle(board: &Board<'_>, given: &Rows) {
    let (mut state, kept): (State<'_>, State<'_>) = (board.state(), State::new(board.problem, given.clone()));
    if kept.cost <= state.cost {
        return board.offer(given, kept.cost);
    }
    for (person, row) in given.iter().enumerate() {
        for (start, &cell) in row.iter().enumerate() {
            if state.rows[person][start] != cell {
                state.attempt(&mut [state::Edit { person, start, cells: vec![cell] }], false, Some(Cost::ZERO));
            }
        }
    }
    board.offer(&state.rows, state.cost);
}
