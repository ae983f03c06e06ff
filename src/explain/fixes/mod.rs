//! Changes that mend a breach. One is offered only with a plan, found by solving again, in which it does.

mod loosen;
mod remedies;

use std::sync::Arc;

use super::case::{given_way, solve, turn, unpriced};
use super::offer::Edit;
use super::parts::Part;
use super::{Case, Offer, load, part};
use crate::roster::mend;
use crate::roster::model::{Model, Slot};
use crate::roster::score::{Cause, Item, Level};
use crate::roster::{Plan, Rank, Start};
use crate::scenario::{Minutes, Roster};
use crate::solving::Budget;

/// Sizes are working time, and a shift or a day counts as this much.
const A_SHIFT: Minutes = Minutes::hours(8);

struct Remedy<'a> {
    words: String,
    size: Minutes,
    apply: Box<dyn Fn(&mut Roster) + 'a>,
}

/// Ever larger remedies of one kind. Only the first that works is offered.
type Ladder<'a> = Vec<Remedy<'a>>;

impl<'a> Remedy<'a> {
    fn new(words: String, size: Minutes, apply: impl Fn(&mut Roster) + 'a) -> Self {
        Self { words, size, apply: Box::new(apply) }
    }
}

/// Those under which everything holds first, and then the smallest.
pub fn find(case: &Case, breach: &Item, conflict: &[Part], all: &[Part], budget: &Budget) -> Vec<Offer> {
    let ladders: Vec<Ladder> = remedies::ladders(case, breach, conflict, all);
    let mut fixes: Vec<(Minutes, Offer)> = Vec::new();
    for (done, ladder) in ladders.iter().enumerate() {
        let share: Budget = turn(budget, done, ladders.len());
        let test = |remedy: &Remedy| Some((remedy.size, tested(case, breach, remedy, &share)?));
        fixes.extend(ladder.iter().take_while(|_| !budget.is_spent(0)).find_map(test));
    }
    fixes.sort_by_key(|(size, offer)| (!offer.holds, *size, given_way(offer.rank)));
    fixes.into_iter().map(|(_, offer)| offer).collect()
}

/// Another plan for the roster as it is, with as few changes as can be found. `known` is one that holds everything.
pub fn replan(case: &Case, breach: &Item, known: Option<Plan>, budget: &Budget) -> Option<Offer> {
    let others = Vec::from_iter(mend::troubles(&case.score).into_iter().filter(|item| item != breach));
    let ways: [&dyn Fn() -> Plan; 3] = [
        &|| mend::mend_locally(&case.model, &case.plan, &[], case.change_cost, budget),
        &|| mend::mend(&case.model, &case.plan, &others, case.change_cost, budget),
        &|| case.repair(budget.clone()).plan,
    ];
    let plans = ways.into_iter().map(|way| way()).chain(known);
    let after: Case = plans.map(|plan| case.with_plan(plan)).find(|after| mends(case, breach, after))?;
    Some(offer("Plan again, with the same rules".to_owned(), case, after))
}

/// A solve with no prices tells quickly whether it works. A repair then finds a good plan near the present one.
fn tested(case: &Case, breach: &Item, remedy: &Remedy, budget: &Budget) -> Option<Offer> {
    let mut roster: Roster = Roster::clone(&case.roster);
    (remedy.apply)(&mut roster);
    let bare: Model = unpriced(roster.clone()).ok()?;
    let fixed: Case = case.under(roster).ok()?;
    let any: Case = fixed.with_plan(solve(&bare, Start::Guess(Plan::clone(&fixed.plan)), part(budget, 3)).plan);
    if !is_gain(case, breach, &any) {
        return None;
    }
    let repaired: Case = fixed.with_plan(fixed.repair(part(budget, 2)).plan);
    let working = [repaired, any].into_iter().filter(|after| mends(case, breach, after));
    Some(offer(remedy.words.clone(), case, working.min_by_key(|after| given_way(after.score.rank))?))
}

fn offer(words: String, case: &Case, after: Case) -> Offer {
    let edit = |(person, day): (usize, usize)| Edit { person, day, cell: after.plan.rows[person][day].clone() };
    let is_comparable =
        (after.model.people.len(), &after.roster.shifts) == (case.model.people.len(), &case.roster.shifts);
    let edits =
        Vec::from_iter(is_comparable.then(|| after.plan.changes_from(&case.plan)).into_iter().flatten().map(edit));
    let mut offer: Offer = Offer::new(words, case, Arc::new(after), Vec::new()).listing_moves();
    offer.details.extend((load::strain(case, &edits) > Minutes::ZERO).then(|| load::in_words(case, &edits)));
    offer.summary = format!(
        "{} {}",
        if offer.holds { "mends everything, and" } else { "mends this but not every problem, and" },
        offer.summary
    );
    offer
}

/// Whether the plan gives way less by at least the breach, so that it has not just moved elsewhere.
fn is_gain(case: &Case, breach: &Item, after: &Case) -> bool {
    let levels = |rank: Rank| [rank.clashes, rank.personal, rank.missing, rank.shared];
    let mut most: [u64; 4] = levels(case.score.rank);
    let level: usize = breach.level.min(Level::Shared) as usize;
    most[level] = most[level].saturating_sub(breach.units);
    levels(after.score.rank)[..=level] <= most[..=level]
}

pub fn mends(case: &Case, breach: &Item, after: &Case) -> bool {
    let is_same_slot =
        |one: &Slot, other: &Slot| (one.kind, one.skill, one.audience) == (other.kind, other.skill, other.audience);
    let remains = |item: &Item| {
        let overlaps: bool = item.days.start < breach.days.end && breach.days.start < item.days.end;
        overlaps
            && item.person == breach.person
            && match (&breach.cause, &item.cause) {
                (Cause::BelowRequired(was), Cause::BelowRequired(is))
                | (Cause::AboveMost(was), Cause::AboveMost(is)) => {
                    let mut slots = case.model.slots[was.clone()].iter();
                    slots.any(|one| after.model.slots[is.clone()].iter().any(|other| is_same_slot(one, other)))
                }
                (&Cause::Rule { rule: was, .. }, &Cause::Rule { rule: is, .. }) => {
                    case.model.rules[was].rule.name() == after.model.rules[is].rule.name()
                }
                (was, is) => was == is,
            }
    };
    is_gain(case, breach, after) && !after.score.breaches.iter().any(remains)
}
