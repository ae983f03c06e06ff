//! What pricing the risk gains: the plan in hand, against one that is solved with the price for no more pay.

use serde::Serialize;

use super::Simulation;
use crate::explain::{Case, part};
use crate::roster::model::Model;
use crate::roster::{self, Request, Start, Warm};
use crate::rules::kinds;
use crate::scenario::{Invalid, Money, Per, Risk, Roster};
use crate::solving::Budget;

#[derive(Clone, Debug, Serialize)]
pub struct Gain {
    pub price: Money,
    pub in_hand: Side,
    pub priced: Side,
}

#[derive(Clone, Debug, Serialize)]
pub struct Side {
    pub pay: Money,
    /// Without the price that is being tried.
    pub penalty: Money,
    pub simulation: Simulation,
}

impl Gain {
    /// The solver weighs exact expectations and draws no sick calls, so those of the simulation are new to both plans.
    pub fn of(
        case: &Case,
        price: Money,
        runs: usize,
        budget: &Budget,
        say: &(dyn Fn(String) + Sync),
    ) -> Result<Self, Invalid> {
        let mut roster: Roster =
            Roster { risk: Risk { cost: Some(price), ..case.roster.risk }, ..Roster::clone(&case.roster) };
        let cap = kinds::Budget { max: case.score.pay, per: Per::Plan };
        roster.rules.extend((cap.max > Money::ZERO).then(|| cap.into()));
        say("planning with the risk priced".to_owned());
        let request: Request = Request { start: Start::Guess((*case.plan).clone()), budget: part(budget, 2) };
        let priced: Case =
            case.with_plan(roster::solve(&Model::new(&roster)?, &request, &mut Warm::default(), &|_| ()).plan);
        let side = |case: &Case, parts: usize| {
            let budget: Budget = Budget { work: budget.work, ..part(budget, parts) };
            let simulation =
                Simulation::of(case, runs, &budget, &|done| say(format!("trying out sick calls, {done} of {runs}")));
            Side { pay: case.score.pay, penalty: case.score.penalty(), simulation }
        };
        Ok(Self { price, in_hand: side(case, 2), priced: side(&priced, 1) })
    }
}
