//! The plan that a search begins with.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::pacing::{SharedCover, paced_row};
use super::respond::{any_row, best_row, marginal_prices};
use super::state::State;
use super::together::{Melt, cool};
use crate::roster::solver::crew::Crew;
use crate::roster::solver::problem::{Form, Problem, Rows};
use crate::roster::solver::thread::{WorkerThread, side_by_side, thread_count};
use crate::solving::Budget;

/// People who answer at the same moment cannot see each other's rows, which only a large plan can afford.
const CELLS_A_THREAD: usize = 4_000;

const FIRST_MOVES_A_CELL: usize = 60;

/// Past so many days and cells, best rows take seconds, so rows are paced instead.
const LONG_AND_LARGE: (usize, usize) = (100, 15_000);

/// The given rows with the broken ones mended, or else everyone's best row in turn, or a short anneal where
/// shifts are flexible; and whether someone was proven to have no row that keeps their rules.
pub fn first_plan<'a>(problem: &'a Problem, given: Option<Rows>, budget: &Budget) -> (State<'a>, bool) {
    // However small a budget of work is, it gets a first plan.
    let (unlimited, open): (Budget, AtomicBool) = (Budget { work: None, ..budget.clone() }, AtomicBool::new(false));
    let is_afresh = given.is_none() && !problem.is_slow_to_price;
    let cells = problem.cells();
    let is_hasty = is_afresh && problem.days > LONG_AND_LARGE.0 && cells > LONG_AND_LARGE.1;
    let rows = given.unwrap_or_else(|| match () {
        () if is_hasty => paced(problem, &unlimited, thread_count(budget)),
        () if is_afresh => problem.cheapest_cells(),
        () => annealed(problem, &unlimited),
    });
    let state = State::new(problem, rows);
    let waiting: Vec<usize> =
        (0..problem.subproblems.len()).filter(|&person| is_afresh && !is_hasty || !state.is_clean(person)).collect();
    let thread_count = thread_count(budget).min((waiting.len() * problem.days / CELLS_A_THREAD) as u64);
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

/// Someone for whom pacing finds no row has their cheapest cells.
fn paced(problem: &Problem, budget: &Budget, threads: u64) -> Rows {
    let (cover, next) = (SharedCover::empty(problem), AtomicUsize::new(0));
    let rows: Vec<OnceLock<Vec<Form>>> = problem.subproblems.iter().map(|_| OnceLock::new()).collect();
    side_by_side(0..threads, |_, _| {
        let people = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for person in people.take_while(|&person| person < rows.len() && !budget.is_spent(0)) {
            if let Some(row) = paced_row(problem, person, &cover) {
                cover.add(problem, person, rows[person].get_or_init(|| row));
            }
        }
    });
    let or_cheapest =
        |(person, row): (usize, OnceLock<Vec<Form>>)| row.into_inner().unwrap_or_else(|| problem.cheapest_row(person));
    rows.into_iter().enumerate().map(or_cheapest).collect()
}

fn annealed(problem: &Problem, budget: &Budget) -> Rows {
    let (open, best) = (AtomicBool::new(false), Mutex::new(None));
    let mut thread = WorkerThread::new(budget, &open, 0);
    let moves = (FIRST_MOVES_A_CELL * problem.cells()) as u64;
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
