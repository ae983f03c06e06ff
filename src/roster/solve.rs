//! Chooses a solver, and lets the scorer judge whatever it returns.

use super::model::Model;
use super::search::{Warm, search};
use super::{Plan, Request, Solution, Start};

/// The best plan found within the request's budget. `on_better` hears of each improvement on the way.
pub fn solve(model: &Model, request: &Request, warm: &mut Warm, on_better: &(dyn Fn(&Solution) + Sync)) -> Solution {
    let report = |plan: Plan, bound| on_better(&Solution::new(model, plan, bound, &request.start));
    let (plan, bound) = search(model, request, warm, &report).unwrap_or_else(|| match &request.start {
        Start::Afresh => (Plan::all_off(model.people.len(), model.days()), None),
        Start::Guess(plan) | Start::Repair { plan, .. } => (plan.clone(), None),
    });
    Solution::new(model, plan, bound, &request.start)
}
