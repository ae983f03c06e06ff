//! The plan that a search begins with.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use super::respond::{any_row, best_row, marginal_prices};
use super::state::State;
use super::together::{Melt, cool};
use crate::roster::solver::crew::Crew;
use crate::roster::solver::problem::{Problem, Rows};
use crate::roster::solver::thread::{WorkerThread, side_by_side, thread_count};
use crate::solving::Budget;

/// People who answer at the same moment cannot see each other's rows, which only a large plan can afford.
const CELLS_A_THREAD: usize = 4_000;

const FIRST_MOVES_A_CELL: usize = 60;

/// Past so many days and cells, best rows take seconds, and the flow that follows makes no use of them.
const LONG_AND_LARGE: (usize, usize) = (100, 15_000);

/// The given rows with the broken ones mended, or else everyone's best row in turn, or a short anneal where
/// shifts are flexible; and whether someone was proven to have no row that keeps their rules.
pub fn first_plan<'a>(problem: &'a Problem, given: Option<Rows>, budget: &Budget) -> (State<'a>, bool) {
    // However small a budget of work is, it gets a first plan.
    let (unlimited, open): (Budget, AtomicBool) = (Budget { work: None, ..budget.clone() }, AtomicBool::new(false));
    let is_afresh = given.is_none() && !problem.is_slow_to_price;
    let rows =
        given.unwrap_or_else(|| if is_afresh { problem.cheapest_cells() } else { annealed(problem, &unlimited) });
    let state = State::new(problem, rows);
    let waiting: Vec<usize> =
        (0..problem.subproblems.len()).filter(|&person| is_afresh || !state.is_clean(person)).collect();
    let thread_count = thread_count(budget).min((waiting.len() * problem.days / CELLS_A_THREAD) as u64);

    let is_hasty = is_afresh && problem.days > LONG_AND_LARGE.0 && waiting.len() * problem.days > LONG_AND_LARGE.1;
    let (state, next, must_give_way) = (Mutex::new(state), AtomicUsize::new(0), AtomicBool::new(false));
    let lock = || state.lock().unwrap_or_else(PoisonError::into_inner);
    side_by_side(0..thread_count.max(1), |number, _| {
        let mut thread = WorkerThread::new(&unlimited, &open, number);
        while let Some(&person) = waiting.get(next.fetch_add(1, Ordering::Relaxed)).filter(|_| !thread.is_spent()) {
            let row = lock().rows[person].clone();
            let response =
                is_hasty.then(|| any_row(problem, person, &row, &mut thread)).flatten().unwrap_or_else(|| {
                    let prices = marginal_prices(&lock(), person, &problem.weights, &mut thread);
                    best_row(problem, person, &row, &prices, &mut thread)
                });
            must_give_way.fetch_or(response.apply(&mut lock()), Ordering::Relaxed);
        }
    });
    (state.into_inner().unwrap_or_else(PoisonError::into_inner), must_give_way.into_inner())
}

fn annealed(problem: &Problem, budget: &Budget) -> Rows {
    let (open, best) = (AtomicBool::new(false), Mutex::new(None));
    let mut thread = WorkerThread::new(budget, &open, 0);
    let moves = (FIRST_MOVES_A_CELL * problem.subproblems.len() * problem.days) as u64;
    let keep = |rows: &Rows, _| *best.lock().unwrap_or_else(PoisonError::into_inner) = Some(rows.clone());
    cool(
        problem,
        || problem.cheapest_cells(),
        Melt { moves, share_of_budget: 0.3, heat: 0.8 },
        (&Crew::alone(), &mut thread),
        keep,
    );
    best.into_inner().unwrap_or_else(PoisonError::into_inner).unwrap_or_else(|| problem.cheapest_cells())
}
