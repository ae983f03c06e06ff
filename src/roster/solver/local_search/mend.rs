//! Bringing a long row's counts back inside their limits, a few weeks of it at a time.

use super::respond::marginal_prices;
use super::state::State;
use crate::roster::solver::pricing::{Pricer, Scope};
use crate::roster::solver::problem::{Cost, Problem, Subproblem};
use crate::roster::solver::thread::WorkerThread;

const DAYS: usize = 42;
const OVERLAP: usize = 7;

/// Changes the weeks where that does most good, until the row keeps its rules or no change helps.
pub fn mend(state: &mut State<'_>, person: usize, thread: &mut WorkerThread<'_>) {
    let problem = state.problem;
    if state.is_clean(person) {
        return;
    }
    let subproblem = with_priced_limits(problem, person);
    let prices = marginal_prices(state, person, &problem.weights, thread);
    while !state.is_clean(person) && !thread.is_spent() {
        let (row, before) = (state.rows[person].clone(), state.cost);
        let mut best = (before, row.clone());
        for start in (0..problem.days).step_by(DAYS) {
            let days = start..problem.days.min(start + DAYS + OVERLAP);
            let near = problem.slots_near(days.clone());
            let guides = [&row[days.clone()]];
            let scope = Scope { days, leeway: Some(3), guides: &guides, most_axes: 2, ..Scope::whole(problem, &row) };
            let mut pricer = Pricer::new(problem, &subproblem, &scope);
            thread.scratch.work += pricer.work();
            for _ in 0..2 {
                let found = pricer.cheapest(&prices[near.clone()], near.start, f64::INFINITY, 16, &mut thread.scratch);
                found.cells.iter().for_each(|cells| state.set(person, start, cells));
                if state.cost < best.0 {
                    best = (state.cost, state.rows[person].clone());
                }
            }
            state.set(person, start, &row[scope.days]);
        }
        state.set(person, 0, &best.1);
        if best.0.given_way() >= before.given_way() {
            break;
        }
    }
}

/// A part of a row may not be enough to mend a count, so its hard limits become high prices.
fn with_priced_limits(problem: &Problem, person: usize) -> Subproblem {
    let mut subproblem = problem.subproblems[person].clone();
    for cost in subproblem.counters.iter_mut().flat_map(|counter| [&mut counter.under, &mut counter.over]) {
        *cost = Cost::money(cost.weigh(&problem.weights).ceil() as i64);
    }
    subproblem
}
