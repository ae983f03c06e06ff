//! Chooses a solver, and lets the scorer judge whatever it returns.

use super::model::Model;
use super::search::{Found, Warm, search};
use super::{Plan, Request, Solution, Start};

/// The best plan found within the request's budget. `on_better` hears of improvements on the way.
pub fn solve(model: &Model, request: &Request, warm: &mut Warm, on_better: &(dyn Fn(&Solution) + Sync)) -> Solution {
    let judge = |found: Found| Solution::new(model, found, &request.start);
    let unproven = |plan: Plan| judge(Found { plan, bound: None, must_give_way: false });
    let given: Option<Solution> = match &request.start {
        Start::Afresh => None,
        Start::Guess(plan) | Start::Repair { plan, .. } => Some(unproven(plan.clone())),
    };
    let found: Option<Solution> = search(model, request, warm, &|found| on_better(&judge(found))).map(judge);
    let best = found.into_iter().chain(given).min_by_key(|solution| solution.standing(&request.start));
    best.unwrap_or_else(|| unproven(Plan::all_off(model.people.len(), model.days())))
}
