//! Chooses a solver, and lets the scorer judge whatever it returns.

use super::model::Model;
use super::search::{Found, Warm, search};
use super::{Plan, Request, Solution, Start};

/// The best plan found within the request's budget. `on_better` hears of each improvement on the way.
pub fn solve(model: &Model, request: &Request, warm: &mut Warm, on_better: &(dyn Fn(&Solution) + Sync)) -> Solution {
    let judge = |found: Found| Solution::new(model, found.plan, found.bound, &request.start);
    let given: Solution = judge(Found {
        plan: match &request.start {
            Start::Afresh => Plan::all_off(model.people.len(), model.days()),
            Start::Guess(plan) | Start::Repair { plan, .. } => plan.clone(),
        },
        bound: None,
    });
    match search(model, request, warm, &|found| on_better(&judge(found))).map(judge) {
        Some(found) if found.standing(&request.start) <= given.standing(&request.start) => found,
        _ => given,
    }
}
