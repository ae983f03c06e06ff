//! What a plan pays, piece by piece, and how that stands against its budgets.

use std::ops::Range;

use super::{Cause, Item, score_row};
use crate::pay::{Payment, basic_payments};
use crate::roster::Plan;
use crate::roster::model::Model;
use crate::rules::{Scorer, Spending};
use crate::workplace::Row;

/// They sum to the score's pay.
pub fn payments(model: &Model, plan: &Plan) -> Vec<Payment> {
    with_extras(model, plan, &row_items(model, plan))
}

/// Each stretch of each budget, whether or not it is kept.
pub fn budgets(model: &Model, plan: &Plan) -> Vec<Spending> {
    let has_one = model.rules.iter().any(|bound| bound.rule.caps_pay());
    if has_one { against_budgets(model, plan, &row_items(model, plan)) } else { Vec::new() }
}

/// The stretches whose budget is below what is paid whatever is worked, each with that as what is spent.
pub fn below_fixed_pay(model: &Model) -> Vec<Spending> {
    let has_one = model.rules.iter().any(|bound| bound.rule.caps_pay());
    let idle = vec![None; model.days()];
    let people = (0..model.people.len()).filter(|_| has_one);
    let fixed: Vec<Payment> = people.flat_map(|person| basic_payments(Row::new(model, person, &idle))).collect();
    // Work on the other days of a week, or at a lower wage, would take the place of what it guarantees.
    let is_sure = |it: &Payment, days: &Range<usize>| {
        let mut wages = model.people[it.person].spells(it.days.start as i32..it.days.end as i32).map(|it| it.1.wage);
        let first = wages.next();
        days.start <= it.days.start && it.days.end <= days.end && wages.all(|wage| Some(wage) >= first)
    };
    let sure = |spending: Spending| {
        let theirs = fixed.iter().filter(|it| model.rules[spending.rule].members.contains(&it.person));
        Spending { spent: theirs.filter(|it| is_sure(it, &spending.days)).map(|it| it.amount).sum(), ..spending }
    };
    let stretches = against_budgets(model, &Plan::default(), &[]);
    stretches.into_iter().map(sure).filter(|it| it.spent > it.max && it.days.end > model.days_over).collect()
}

/// `items` has all that the rows are charged.
pub(super) fn against_budgets(model: &Model, plan: &Plan, items: &[Item]) -> Vec<Spending> {
    let (mut payments, mut all) = (None, Vec::new());
    for (rule, bound) in model.rules.iter().enumerate() {
        if let Some(Scorer::Pay(judge)) = bound.cohorts.first().map(|cohort| &cohort.scorer) {
            let payments = payments.get_or_insert_with(|| with_extras(model, plan, items));
            all.extend(judge(payments).into_iter().map(|spending| Spending { rule, ..spending }));
        }
    }
    all
}

fn row_items(model: &Model, plan: &Plan) -> Vec<Item> {
    plan.rows.iter().enumerate().flat_map(|(person, row)| score_row(model, person, row).items).collect()
}

/// Basic pay, and what the rules on overtime and premiums add to it.
fn with_extras(model: &Model, plan: &Plan, items: &[Item]) -> Vec<Payment> {
    let basic = plan.rows.iter().enumerate().flat_map(|(person, cells)| basic_payments(Row::new(model, person, cells)));
    let extra = |item: &Item| match item.cause {
        Cause::Rule { rule, .. } if model.rules[rule].rule.is_pay() => {
            Some(Payment { person: item.person?, days: item.days.clone(), amount: item.cost })
        }
        _ => None,
    };
    basic.chain(items.iter().filter_map(extra)).collect()
}
