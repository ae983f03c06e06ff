//! A repair within a few milliseconds, by short anneals that keep to where the plan is in trouble.

use std::sync::atomic::AtomicBool;

use super::local_search::anneal::{Cooling, anneal};
use super::local_search::state::State;
use super::problem::{FEW_FORMS, Problem};
use super::thread::WorkerThread;
use crate::roster::model::Model;
use crate::roster::{Plan, Start};
use crate::scenario::Money;
use crate::solving::Budget;

/// Each starts again from the plan as it was, since the first change that helps may be the wrong one.
const TRIES: usize = 6;
const MOVES_A_TRY: u64 = 4_000;
const MOVES_A_TROUBLE: u64 = 400;
const MOST_MOVES_A_TRY: u64 = 16_000;

/// What a repair is to keep a slot to: the people who must be there, those who should be, and the most.
pub type Limits = (u32, u32, u32);

/// `limits` are by slot, and may ask less than the model does. It reads no clock.
pub fn repair(
    model: &Model,
    plan: &Plan,
    (limits, troubles): (&[Limits], usize),
    change_cost: Money,
    budget: &Budget,
) -> Option<Plan> {
    let budget = Budget { cancelled: budget.cancelled.clone(), ..Budget::of_work(u64::MAX) };
    let mut problem = Problem::new(model, &Start::Repair { plan: plan.clone(), change_cost }, &budget, FEW_FORMS)?;
    for (slot, &(required, wanted, most)) in problem.slots.iter_mut().zip(limits) {
        slot.required = required as i32;
        slot.desired = if slot.under.steps() > 0 { slot.desired.min(wanted as i32) } else { slot.desired };
        slot.most = if most == u32::MAX { slot.most } else { slot.most.max(most as i32) };
    }
    let (start, open) = (State::new(&problem, problem.rows_of(plan)), AtomicBool::new(false));
    let mut thread = WorkerThread::new(&budget, &open, 0);
    let moves = (MOVES_A_TRY + MOVES_A_TROUBLE * troubles as u64).min(MOST_MOVES_A_TRY);
    let cooling = Cooling { days: 0..problem.days, moves, from: problem.fine * 0.5, to: problem.fine * 0.15 };
    let annealed = |_| {
        let mut state = start.clone();
        anneal(&mut state, &cooling, &mut thread);
        state
    };
    (0..TRIES).map(annealed).min_by_key(|state| state.cost).map(|best| problem.plan_of(&best.rows))
}
