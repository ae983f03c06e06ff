//! The smallest repair: what an edit broke or left short is mended, by as few people as can do it.
//!
//! It reads no clock and keeps nothing from one call to the next, so one edit of one plan always gets one repair.

mod draft;
mod parts;
mod search;
#[cfg(test)]
mod tests;

pub use parts::independent_parts;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::model::Model;
use super::score::{Cause, Item, Level, Score, score};
use super::solver::quick;
use super::{Duty, Plan, Rank, Request, Solution, Start, Warm, solve};
use crate::scenario::{Money, Percent};
use crate::solving::Budget;
use draft::Draft;

/// With more troubles than these, the edit is no local one, and the solver takes it on at once.
const MOST_TROUBLES: usize = 40;
/// For the solver, where no short chain of changes will do.
const QUICK_WORK: u64 = 60_000;
const SOLVER_WORK: u64 = 400_000;

/// What gives way, from the most protected down.
fn given_way(rank: Rank) -> Rank {
    Rank { cost: Money::ZERO, ..rank }
}

/// What a plan is already known to break or leave short, which a repair need not mend.
pub fn troubles(score: &Score) -> Vec<Item> {
    let short = score.charges.iter().filter(|item| matches!(item.cause, Cause::BelowDesired(_)));
    score.breaches.iter().chain(short).cloned().collect()
}

/// `plan` with its troubles mended by short chains of changes, as far as those reach, or among many forms by short
/// anneals. Those that are `known` from before the edit are left alone.
/// Cover that is only desired is mended where that gains more than the changes cost.
pub fn mend_locally(model: &Model, plan: &Plan, known: &[Item], change_cost: Money, budget: &Budget) -> Plan {
    let before = score(model, plan);
    let mut draft = Draft::new(model, plan, &before, known);
    let troubles = draft.troubles().len();
    if troubles > 0 && model.form_count() > search::MANY_FORMS && !model.has_combinations() {
        // At any less, one more change would always be worth the last quarter of an hour that is short.
        let least =
            model.slots.iter().map(|slot| slot.under_cost).max().unwrap_or_default().percent(Percent::whole(75));
        let mended = quick::repair(model, plan, (&draft.limits, troubles), change_cost.max(least), budget);
        return mended.map_or(plan.clone(), |mended| put_back(model, mended, plan, budget));
    }
    if !(1..=MOST_TROUBLES).contains(&troubles) {
        return plan.clone();
    }
    let mut beyond_reach = Vec::new();
    for _ in 0..3 * MOST_TROUBLES {
        let Some(trouble) = draft.troubles().into_iter().find(|it| !beyond_reach.contains(it)) else { break };
        if budget.cancelled.load(Ordering::Relaxed) {
            break;
        }
        match search::best_chain(&mut draft, &trouble, change_cost) {
            Some(chain) => chain.into_iter().for_each(|change| drop(draft.set(change))),
            None => beyond_reach.push(trouble),
        }
    }
    put_back(model, draft.into_plan(), plan, budget)
}

/// Whether `mended` gives way more than the `known` troubles did.
pub fn falls_short(mended: &Score, known: &[Item]) -> bool {
    let units =
        |items: &[Item], level: Level| items.iter().filter(|it| it.level == level).map(|it| it.units).sum::<u64>();
    let levels = [Level::Clash, Level::Personal, Level::Missing, Level::Shared];
    levels.into_iter().any(|level| units(&mended.breaches, level) > units(known, level))
}

/// The solver's repair of `plan`, with no move that mends nothing, if it gives way less than `to_beat`. The solver
/// first gets a little work, and stops at the first plan that has only the `known` troubles.
pub fn mend_widely(
    model: &Model,
    plan: &Plan,
    known: &[Item],
    to_beat: Rank,
    change_cost: Money,
    budget: &Budget,
) -> Option<Plan> {
    let shifts = plan.rows.iter().flatten().flatten().count().max(1) as i128;
    let change_cost = change_cost.max(Money::from_ticks(to_beat.cost.ticks() / shifts).rounded_up());
    let search = |most: u64, cancelled: Arc<AtomicBool>, on_better: &(dyn Fn(&Solution) + Sync)| {
        let own = Budget { cancelled, ..Budget::of_work(budget.work.map_or(most, |work| work.min(most))) };
        let request = Request { start: Start::Repair { plan: plan.clone(), change_cost }, budget: own };
        solve(model, &request, &mut Warm::default(), on_better)
    };
    let is_done = Arc::new(AtomicBool::new(budget.cancelled.load(Ordering::Relaxed)));
    let stop_once_mended =
        |found: &Solution| _ = is_done.fetch_or(!falls_short(&found.score, known), Ordering::Relaxed);
    let mut found = search(QUICK_WORK, is_done.clone(), &stop_once_mended);
    if falls_short(&found.score, known) && !found.must_give_way && budget.work.is_none_or(|work| work > QUICK_WORK) {
        found = search(SOLVER_WORK, budget.cancelled.clone(), &|_| ());
    }
    (given_way(found.score.rank) < given_way(to_beat)).then(|| put_back(model, found.plan, plan, budget))
}

/// [`mend_locally`], or where that falls short [`mend_widely`].
pub fn mend(model: &Model, plan: &Plan, known: &[Item], change_cost: Money, budget: &Budget) -> Plan {
    let local = mend_locally(model, plan, known, change_cost, budget);
    let scored = score(model, &local);
    let wide = falls_short(&scored, known).then(|| mend_widely(model, plan, known, scored.rank, change_cost, budget));
    wide.flatten().unwrap_or(local)
}

/// Undoes each part of the repair, and then each cell, that can go back with nothing more broken or short.
fn put_back(model: &Model, mut mended: Plan, plan: &Plan, budget: &Budget) -> Plan {
    let harm = |plan: &Plan| {
        let score = score(model, plan);
        let short = score.charges.iter().filter(|item| matches!(item.cause, Cause::BelowDesired(_)));
        (given_way(score.rank), short.map(|item| item.cost).sum::<Money>())
    };
    let mut least = harm(&mended);
    loop {
        let moves = mended.moves_from(plan);
        let groups = independent_parts(&mended, plan).into_iter().filter(|part| part.len() > 1);
        for cells in groups.chain(moves.iter().map(|&cell| vec![cell])) {
            if budget.cancelled.load(Ordering::Relaxed) {
                return mended;
            }
            let mut trial = mended.clone();
            cells.into_iter().for_each(|(person, day)| trial.rows[person][day] = plan.rows[person][day].clone());
            if let Some(harm) = (trial != mended).then(|| harm(&trial)).filter(|&harm| harm <= least) {
                (mended, least) = (trial, harm);
            }
        }
        if mended.moves_from(plan).len() == moves.len() {
            return mended;
        }
    }
}

/// Of the forms that a cell's pin allows, the one that suits the rest of the plan best.
pub fn best_form(model: &Model, plan: &Plan, (person, day): (usize, usize)) -> Option<Arc<Duty>> {
    let mut draft = Draft::new(model, plan, &score(model, plan), &[]);
    search::best_cell(&mut draft, person, day)
}
