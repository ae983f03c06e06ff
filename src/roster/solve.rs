//! Chooses a solver, and lets the scorer judge whatever it returns.

use std::time::Instant;

use super::method::{Method, Solver};
use super::model::Model;
use super::solution::SolverResult;
use super::solver::comparison::cp;
use super::solver::day;
use super::solver::search::{Strategy, Warm, search, trimmed};
use super::solver::stagger::stagger_breaks;
use super::{Plan, Request, Solution};
use crate::scenario::Money;

/// Why a method does not apply to a roster.
#[derive(Clone, Debug)]
pub enum Inapplicable {
    SeveralDays {
        method: Method,
        days: usize,
    },
    /// There are too many sequences of posts to list.
    Posts {
        method: Method,
    },
    Constraints(cp::Unsupported),
}

/// The most forms, over all people, of a day that is trimmed of needless work.
const MOST_TRIMMED: usize = 500_000;

/// The best plan found within the request's budget. `on_better` hears of improvements on the way.
pub fn solve(model: &Model, request: &Request, warm: &mut Warm, on_better: &(dyn Fn(&Solution) + Sync)) -> Solution {
    let covered: Option<Solution> = cover_day(model, request, on_better);
    best_of(model, request, covered.or_else(|| searched(Strategy::Auto, model, request, warm, on_better)))
}

/// [`solve`] by a chosen method.
pub fn solve_by(
    method: Method,
    model: &Model,
    request: &Request,
    warm: &mut Warm,
    on_better: &(dyn Fn(&Solution) + Sync),
) -> Result<Solution, Inapplicable> {
    let judge = |found: SolverResult| judged(model, request, found);
    let tell = |found: SolverResult| on_better(&judge(found));
    let found: Option<Solution> = match method.solver {
        Solver::Search(Strategy::Auto) => return Ok(solve(model, request, warm, on_better)),
        Solver::Search(strategy) => searched(strategy, model, request, warm, on_better),
        Solver::Day(_) if model.days() != 1 => {
            return Err(Inapplicable::SeveralDays { method, days: model.days() });
        }
        Solver::Day(_) if !model.lists_every_form() => return Err(Inapplicable::Posts { method }),
        Solver::Day(method) => day::solve_with(model, request, method, &tell).map(judge),
        Solver::Constraints => Some(judge(cp::solve(model, request, &tell).map_err(Inapplicable::Constraints)?)),
    };
    Ok(best_of(model, request, found))
}

fn judged(model: &Model, request: &Request, mut found: SolverResult) -> Solution {
    stagger_breaks(model, &mut found.plan, request.start.plan());
    Solution::new(model, found, &request.start)
}

fn searched(
    strategy: Strategy,
    model: &Model,
    request: &Request,
    warm: &mut Warm,
    on_better: &(dyn Fn(&Solution) + Sync),
) -> Option<Solution> {
    let judge = |found: SolverResult| judged(model, request, found);
    // Past the deadline the result is about to be scored anyway.
    let is_late = || request.budget.deadline.is_some_and(|deadline| Instant::now() >= deadline);
    let tell = |found: SolverResult| {
        if !is_late() {
            on_better(&judge(found));
        }
    };
    search(strategy, model, request, warm, &tell).map(judge)
}

/// What was found, unless the plan that was given is better or there was no time to find any.
fn best_of(model: &Model, request: &Request, found: Option<Solution>) -> Solution {
    let unproven = |plan: Plan| Solution::new(model, SolverResult::unproven(plan), &request.start);
    let given = request.start.plan().cloned().map(unproven);
    let best = found.into_iter().chain(given).min_by_key(|solution| solution.standing(&request.start));
    best.unwrap_or_else(|| unproven(Plan::all_off(model.people.len(), model.days())))
}

/// `None` where the covering programme does not apply.
fn cover_day(model: &Model, request: &Request, on_better: &(dyn Fn(&Solution) + Sync)) -> Option<Solution> {
    let judge = |found: SolverResult| judged(model, request, found);
    let found = day::solve(model, request, &|found| on_better(&judge(found)))?;
    let plan = has_free_work(model).then(|| trimmed(model, &found.plan, request)).flatten();
    Some(judge(SolverResult { plan: plan.unwrap_or(found.plan), ..found }))
}

/// Whether a spare hour can cost nothing, in a day that is small enough to walk through its forms.
fn has_free_work(model: &Model) -> bool {
    let is_unpaid = model.people.iter().any(|it| it.wage == Money::ZERO)
        && model.shifts.iter().any(|it| it.hourly_cost == Money::ZERO);
    is_unpaid
        && model.slots.iter().any(|slot| slot.over_cost == Money::ZERO)
        && model.forms().len() * model.people.len() <= MOST_TRIMMED
}
