//! Chooses a solver, and lets the scorer judge whatever it returns.

use super::model::Model;
use super::search::{Found, Warm, search};
use super::{Plan, Request, Solution, Start, day};
use crate::scenario::Budget;

/// The covering programme reports nothing on its way, so a first run of this much work gives a plan to show.
const FIRST_LOOK: u64 = 25_000;

/// The best plan found within the request's budget. `on_better` hears of improvements on the way.
pub fn solve(model: &Model, request: &Request, warm: &mut Warm, on_better: &(dyn Fn(&Solution) + Sync)) -> Solution {
    let judge = |found: Found| Solution::new(model, found, &request.start);
    let unproven = |plan: Plan| judge(Found { plan, bound: None, must_give_way: false });
    let given: Option<Solution> = match &request.start {
        Start::Afresh => None,
        Start::Guess(plan) | Start::Repair { plan, .. } => Some(unproven(plan.clone())),
    };
    let found: Option<Solution> = cover_day(model, request, on_better)
        .or_else(|| search(model, request, warm, &|found| on_better(&judge(found))).map(judge));
    let best = found.into_iter().chain(given).min_by_key(|solution| solution.standing(&request.start));
    best.unwrap_or_else(|| unproven(Plan::all_off(model.people.len(), model.days())))
}

/// `None` where the covering programme does not apply.
fn cover_day(model: &Model, request: &Request, on_better: &(dyn Fn(&Solution) + Sync)) -> Option<Solution> {
    if model.days() != 1 {
        return None;
    }
    let work: u64 = request.budget.work.map_or(FIRST_LOOK, |work| work.min(FIRST_LOOK));
    let budget: Budget = Budget { work: Some(work), ..request.budget.clone() };
    let first: day::Found = day::solve(model, &Request { start: request.start.clone(), budget })?;
    let is_last: bool = first.proven || request.budget.is_spent(work);
    let first: Solution = Solution::of_day(model, first, &request.start);
    if is_last {
        return Some(first);
    }
    on_better(&first);
    let second: Solution = Solution::of_day(model, day::solve(model, request)?, &request.start);
    [second, first].into_iter().min_by_key(|solution| solution.standing(&request.start))
}
