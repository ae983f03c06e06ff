//! What granting a request would do.

use std::sync::Arc;

use super::fitting::fitted;
use super::rota::carry;
use super::{Rota, default_change_cost};
use crate::roster::model::Model;
use crate::roster::score::{Item, Level, Score, payments, score};
use crate::roster::{Plan, mend};
use crate::scenario::{Money, Request, Roster};
use crate::solving::Budget;

/// For the solver, where no short chain of changes will do. Twenty requests must not keep the manager waiting.
const SOLVER_WORK: u64 = 60_000;

pub enum Verdict {
    /// None of its days is one that this plan can still change.
    OutsideThePlan,
    Judged(Consequences),
}

/// Of the smallest repair that was found. A gap is no proof that none could be covered.
pub struct Consequences {
    pub model: Arc<Model>,
    /// What gives way that did not before, cover first.
    pub troubles: Vec<Item>,
    pub others_moved: usize,
    pub more_pay: Money,
    pub more_bank_pay: Money,
}

fn bank_pay(model: &Model, plan: &Plan) -> Money {
    let has_bank = model.people.iter().any(|worker| worker.is_bank);
    let all = if has_bank { payments(model, plan) } else { Vec::new() };
    all.into_iter().filter(|payment| model.people[payment.person].is_bank).map(|payment| payment.amount).sum()
}

fn new_troubles(before: &Score, after: Score) -> Vec<Item> {
    let was_there = |item: &Item| {
        let is_alike = |old: &&Item| (old.person, &old.days, old.level) == (item.person, &item.days, item.level);
        let units = |items: &[Item]| items.iter().filter(is_alike).map(|it| it.units).sum::<u64>();
        units(&before.breaches) >= units(&after.breaches)
    };
    let mut troubles: Vec<Item> = after.breaches.iter().filter(|item| !was_there(item)).cloned().collect();
    troubles.sort_by_key(|item| item.level != Level::Missing);
    troubles
}

pub fn judge(rota: &Rota, request: &Request, budget: &Budget) -> Verdict {
    let mut roster = Roster::clone(&rota.basis.roster);
    let is_ahead = roster.dates().any(|date| roster.falls_on(request.days(), date) && !roster.is_over(date));
    roster.approve(request);
    let Some(model) = Model::new(&roster).ok().filter(|_| is_ahead) else { return Verdict::OutsideThePlan };
    let plan = carry(&rota.plan, &rota.model, &model);
    let change_cost = roster.change_cost.unwrap_or_else(|| default_change_cost(&model));
    let budget = Budget { work: Some(budget.work.map_or(SOLVER_WORK, |work| work.min(SOLVER_WORK))), ..budget.clone() };
    let mended = mend::mend(&model, &fitted(&model, &plan), &mend::troubles(&rota.score), change_cost, &budget);
    let (after, own) = (score(&model, &mended), model.people_named(&request.person));
    let mut moved: Vec<usize> = mended.moves_from(&plan).into_iter().map(|(person, _)| person).collect();
    moved.dedup();
    Verdict::Judged(Consequences {
        others_moved: moved.iter().filter(|person| !own.contains(person)).count(),
        more_pay: after.pay - rota.score.pay,
        more_bank_pay: bank_pay(&model, &mended) - bank_pay(&rota.model, &rota.plan),
        troubles: new_troubles(&rota.score, after),
        model: Arc::new(model),
    })
}
