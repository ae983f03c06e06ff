//! Scores a plan, plainly from the rules' meaning. It shares no incremental state with the search.

mod cover;
mod item;
mod row;
#[cfg(test)]
mod tests;
mod words;

pub use crate::pay::Totals;
pub use item::{Cause, Clash, Item, Level};
pub use row::{RowScore, score_row};
pub use words::{days_name, slots_name};

use rustc_hash::FxHashMap;

use super::model::Model;
use super::{Plan, Rank};
use crate::rules::Scorer;
use crate::scenario::Money;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Score {
    pub rank: Rank,
    /// They sum to the cost, and no two have one name.
    pub lines: Vec<CostLine>,
    /// What gave way, the most protected first.
    pub breaches: Vec<Item>,
    /// Everything that is charged for, wages aside.
    pub charges: Vec<Item>,
    /// The people present in each of the model's slots.
    pub cover: Vec<u32>,
    /// By person.
    pub totals: Vec<Totals>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CostLine {
    pub account: Account,
    pub name: String,
    pub amount: Money,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Account {
    Wages,
    Short,
    Over,
    StandIns,
    Wishes,
    Rule(usize),
}

/// `plan` has a row for each of the model's people and a cell for each of its days.
pub fn score(model: &Model, plan: &Plan) -> Score {
    let mut items: Vec<Item> = Vec::new();
    let mut totals: Vec<Totals> = Vec::with_capacity(plan.rows.len());
    for (person, row) in plan.rows.iter().enumerate() {
        let scored: RowScore = score_row(model, person, row);
        items.extend(scored.items);
        totals.push(scored.totals);
    }
    let cover: Vec<u32> = cover::count(model, plan);
    cover::judge(model, &cover, &mut items);
    for (rule, bound) in model.rules.iter().enumerate() {
        if let Scorer::Team(judge) = &bound.scorer {
            let findings = judge(model, plan).into_iter();
            items.extend(findings.filter_map(|(person, finding)| Item::of_rule(model, rule, person, finding)));
        }
    }
    let wages: Money = totals.iter().map(|totals| totals.wages).sum();
    let rank: Rank = item::rank(&items, wages);
    let (charges, mut breaches): (Vec<Item>, Vec<Item>) =
        items.into_iter().partition(|item| item.level == Level::Priced);
    breaches.sort_by_key(|item| (item.level, item.days.start));
    Score { rank, lines: cost_lines(model, wages, &charges), breaches, charges, cover, totals }
}

/// A line for everything that can cost, even while it costs nothing, so that lines keep their places.
fn cost_lines(model: &Model, wages: Money, charges: &[Item]) -> Vec<CostLine> {
    let mut amounts: FxHashMap<Account, Money> = [(Account::Wages, wages)].into_iter().collect();
    for item in charges {
        if let Some(account) = item.cause.account() {
            *amounts.entry(account).or_default() += item.cost;
        }
    }
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    let line = |(account, name): (Account, String)| {
        let number: usize = *uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
        let name: String = if number == 1 { name } else { format!("{name} ({number})") };
        CostLine { account, name, amount: amounts.get(&account).copied().unwrap_or_default() }
    };
    accounts(model).into_iter().map(line).collect()
}

fn accounts(model: &Model) -> Vec<(Account, String)> {
    let costs = |amount: Money| amount != Money::ZERO;
    let has_wages: bool =
        model.people.iter().any(|it| costs(it.wage)) || model.shifts.iter().any(|it| costs(it.hourly_cost));
    let general: [(Account, &str, bool); 5] = [
        (Account::Wages, "Wages", has_wages),
        (Account::Short, "Short", model.slots.iter().any(|slot| costs(slot.under_cost))),
        (Account::Over, "Over", model.slots.iter().any(|slot| costs(slot.over_cost))),
        (Account::StandIns, "Standing in", model.skills.iter().any(|skill| costs(skill.stand_in_cost))),
        (Account::Wishes, "Wishes", model.people.iter().flat_map(|it| &it.wishes).any(|wish| wish.cost.is_some())),
    ];
    let general =
        general.into_iter().filter(|&(.., is_used)| is_used).map(|(account, name, _)| (account, name.to_owned()));
    let rules = model.rules.iter().enumerate().filter(|(_, bound)| !bound.rule.is_hard());
    general.chain(rules.map(|(index, bound)| (Account::Rule(index), bound.rule.title()))).collect()
}
