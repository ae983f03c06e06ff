//! The plan that a search begins with.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use super::respond::{best_row, marginal_prices};
use super::state::State;
use crate::roster::solver::problem::{Problem, Rows};
use crate::roster::solver::thread::{WorkerThread, side_by_side, thread_count};
use crate::solving::Budget;

/// People who answer at the same moment cannot see each other's rows, which only a large plan can afford.
const CELLS_A_THREAD: usize = 4_000;

/// The given rows with the broken ones mended, or else everyone's best row in turn; and whether
/// someone was proven to have no row that keeps their rules.
pub fn first_plan<'a>(problem: &'a Problem, given: Option<Rows>, budget: &Budget) -> (State<'a>, bool) {
    // However small a budget of work is, it gets a first plan.
    let (unlimited, open): (Budget, AtomicBool) = (Budget { work: None, ..budget.clone() }, AtomicBool::new(false));
    let is_afresh = given.is_none();
    let state = State::new(problem, given.unwrap_or_else(|| problem.cheapest_cells()));
    let waiting: Vec<usize> =
        (0..problem.subproblems.len()).filter(|&person| is_afresh || !state.is_clean(person)).collect();
    let thread_count = thread_count(budget).min((waiting.len() * problem.days / CELLS_A_THREAD) as u64);

    let (state, next, must_give_way) = (Mutex::new(state), AtomicUsize::new(0), AtomicBool::new(false));
    let lock = || state.lock().unwrap_or_else(PoisonError::into_inner);
    side_by_side(thread_count, |number| {
        let mut thread = WorkerThread::new(&unlimited, &open, number);
        while let Some(&person) = waiting.get(next.fetch_add(1, Ordering::Relaxed)).filter(|_| !thread.is_spent()) {
            let prices = marginal_prices(&lock(), person, &problem.weights, &mut thread);
            let row = lock().rows[person].clone();
            let response = best_row(problem, person, &row, &prices, &mut thread);
            must_give_way.fetch_or(response.apply(&mut lock()), Ordering::Relaxed);
        }
    });
    (state.into_inner().unwrap_or_else(PoisonError::into_inner), must_give_way.into_inner())
}
