//! Scores a plan, plainly from the rules' meaning. It shares no incremental state with the search.

mod cover;
mod holders;
mod item;
#[cfg(test)]
mod people_tests;
mod row;
mod spending;
#[cfg(test)]
mod tests;
mod unstaffable;
mod words;
#[cfg(test)]
mod work_tests;

pub use crate::pay::Totals;
pub use crate::rules::{Kind, Rule, Spending};
pub use holders::holders;
pub use item::{Cause, Clash, Item, Level};
pub use row::{RowScore, score_row};
pub use spending::{below_fixed_pay, budgets, payments};
pub use unstaffable::unstaffable;
pub use words::{days_name, fixed_pay_words, slots_name};

use rustc_hash::FxHashMap;

use super::model::{Model, SlotKind, Worker};
use super::{Plan, Rank};
use crate::rules::Scorer;
use crate::scenario::{Minutes, Money};
use crate::values::words::counted;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Score {
    pub rank: Rank,
    /// The part of the cost that is money. The rest is points.
    pub pay: Money,
    /// They sum to the cost, and no two have one name.
    pub lines: Vec<CostLine>,
    /// What gave way, the most protected first.
    pub breaches: Vec<Item>,
    /// The part of what is missing that is demand by the hour: its places, and the time that they add up to.
    pub missing_by_the_hour: (u64, Minutes),
    /// What gave way in the days that are over. It is no part of the rank.
    pub past: Vec<Item>,
    /// Everything that is charged for, basic pay aside.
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
    /// Its name in JSON. Programs match on it, so it stays when the name is reworded.
    pub key: String,
    pub amount: Money,
    /// Money, and not points.
    pub is_pay: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Account {
    Wages,
    PaidAbsence,
    /// Guaranteed hours that are not worked.
    Unworked,
    Short,
    Over,
    /// The people expected to be missing through absence, whom more spare people would save.
    Risk,
    StandIns,
    Bank,
    Wishes,
    Rule(usize),
}

fn shortfall_words(missing: u64, (places, time): (u64, Minutes)) -> Option<String> {
    match (missing - places, time) {
        (0, Minutes::ZERO) => None,
        (people, Minutes::ZERO) => Some(format!("{people} short")),
        (0, time) => Some(format!("{time} short")),
        (people, time) => Some(format!("{people} short on shifts and {time} short")),
    }
}

/// [`Score::shortfall`] of only some breaches.
pub fn shortfall_among(model: &Model, breaches: &[Item]) -> Option<String> {
    let missing = breaches.iter().filter(|item| item.level == Level::Missing).map(|item| item.units).sum();
    shortfall_words(missing, missing_by_the_hour(model, breaches))
}

fn missing_by_the_hour(model: &Model, breaches: &[Item]) -> (u64, Minutes) {
    let is_a_period = |slot: usize| matches!(model.slots[slot].kind, SlotKind::Period(_));
    let by_the_hour = |item: &&Item| matches!(&item.cause, Cause::BelowRequired(run) if is_a_period(run.start));
    let places: u64 = breaches.iter().filter(by_the_hour).map(|item| item.units).sum();
    (places, Minutes(i32::try_from(places.saturating_mul(model.period.0 as u64)).unwrap_or(i32::MAX)))
}

impl Score {
    /// "2 short" for people on shifts, and "1h30 short" for demand by the hour.
    pub fn shortfall(&self) -> Option<String> {
        shortfall_words(self.rank.missing, self.missing_by_the_hour)
    }

    /// The work beyond what is desired that costs points: "2 shifts", "12h", or both.
    pub fn excess(&self, model: &Model) -> Option<String> {
        let (mut shifts, mut periods) = (0, 0);
        for item in &self.charges {
            if let Cause::AboveDesired(run) = &item.cause {
                let is_a_period = matches!(model.slots[run.start].kind, SlotKind::Period(_));
                *(if is_a_period { &mut periods } else { &mut shifts }) += (item.units / Rank::UNIT) as i64;
            }
        }
        let time = Minutes(i32::try_from(periods.saturating_mul(model.period.0.into())).unwrap_or(i32::MAX));
        let parts = [(shifts > 0).then(|| counted(shifts, "shift")), (periods > 0).then(|| time.to_string())];
        parts.into_iter().flatten().reduce(|shifts, time| format!("{shifts} and {time}"))
    }

    pub fn penalty(&self) -> Money {
        self.rank.cost - self.pay
    }
}

/// `plan` has a row for each of the model's people and a cell for each of its days.
pub fn score(model: &Model, plan: &Plan) -> Score {
    let (mut items, mut past) = (Vec::new(), Vec::new());
    let mut totals: Vec<Totals> = Vec::with_capacity(plan.rows.len());
    for (person, row) in plan.rows.iter().enumerate() {
        let scored: RowScore = score_row(model, person, row);
        items.extend(scored.items);
        past.extend(scored.past);
        totals.push(scored.totals);
    }
    let cover: Vec<u32> = cover::count(model, plan);
    cover::judge(model, &cover, &mut items);
    for (rule, bound) in model.rules.iter().enumerate() {
        for cohort in &bound.cohorts {
            if let Scorer::Team(judge) = &cohort.scorer {
                let findings = judge(model, plan).into_iter();
                items.extend(findings.filter_map(|(person, finding)| Item::of_rule(model, rule, person, finding)));
            }
        }
    }
    let overspent = spending::against_budgets(model, plan, &items).into_iter();
    items.extend(overspent.filter_map(|it| Item::of_rule(model, it.rule, None, it.finding()?)));
    past.extend(items.extract_if(.., |item| item.is_past(model)));
    past.sort_by_key(|item: &Item| item.days.start);
    let rank: Rank = item::rank(&items, totals.iter().map(Totals::basic_pay).sum());
    let (charges, mut breaches): (Vec<Item>, Vec<Item>) =
        items.into_iter().partition(|item| item.level == Level::Priced);
    breaches.sort_by_key(|item| (item.level, item.days.start));
    let lines = cost_lines(model, &totals, &charges);
    let pay = lines.iter().filter(|line| line.is_pay).map(|line| line.amount).sum();
    let missing_by_the_hour = missing_by_the_hour(model, &breaches);
    Score { rank, pay, lines, breaches, past, missing_by_the_hour, charges, cover, totals }
}

/// A line for everything that can cost, even while it costs nothing, so that lines keep their places.
fn cost_lines(model: &Model, totals: &[Totals], charges: &[Item]) -> Vec<CostLine> {
    let sum = |part: fn(&Totals) -> Money| totals.iter().map(part).sum::<Money>();
    let basic = [
        (Account::Wages, sum(|it| it.wages)),
        (Account::PaidAbsence, sum(|it| it.absence_pay)),
        (Account::Unworked, sum(|it| it.top_up)),
    ];
    let mut amounts = FxHashMap::from_iter(basic);
    for item in charges {
        if let Some(account) = item.account(model) {
            *amounts.entry(account).or_default() += item.cost;
        }
    }
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    let line = |(account, name): (Account, String)| {
        let number: usize = *uses.entry(name.clone()).and_modify(|uses| *uses += 1).or_insert(1);
        let key: String = match account {
            Account::Short => "Short".to_owned(),
            Account::Over => "Over".to_owned(),
            Account::Rule(rule) => model.rules[rule].rule.key(),
            _ => name.clone(),
        };
        let numbered = |words: String| if number == 1 { words } else { format!("{words} ({number})") };
        let own_name = match account {
            Account::Rule(rule) if number > 1 => telling_name(&model.rules[rule].rule),
            _ => None,
        };
        let own_name = own_name.filter(|name| uses.insert(name.clone(), 1).is_none());
        let (name, key) = (own_name.unwrap_or_else(|| numbered(name)), numbered(key));
        let is_pay = match account {
            Account::Wages | Account::PaidAbsence | Account::Unworked => true,
            Account::Short | Account::Over | Account::Risk | Account::StandIns | Account::Bank | Account::Wishes => {
                false
            }
            Account::Rule(rule) => model.rules[rule].rule.is_pay(),
        };
        CostLine { account, name, key, is_pay, amount: amounts.get(&account).copied().unwrap_or_default() }
    };
    accounts(model).into_iter().map(line).collect()
}

/// What tells a rule's line from an earlier one of the same title.
fn telling_name(rule: &Rule) -> Option<String> {
    match &rule.kind {
        Kind::ContractHours(hours) if hours.with_balance => Some("Evening out balances".to_owned()),
        _ => (!rule.is_for_everyone()).then(|| format!("{}, for {}", rule.title(), rule.whom())),
    }
}

fn accounts(model: &Model) -> Vec<(Account, String)> {
    let costs = |amount: Money| amount != Money::ZERO;
    let has_wages: bool = model.people.iter().flat_map(|it| it.terms.iter()).any(|it| costs(it.wage))
        || model.shifts.iter().any(|it| costs(it.hourly_cost + it.allowance));
    let is_paid_away = |person: usize| costs(crate::pay::for_absence(model, person, 0..model.days() as i32));
    let is_guaranteed = |it: &Worker| crate::pay::guaranteed_weeks(it).any(|week| costs(week.wage));
    let general = [
        (Account::Wages, "Wages", has_wages),
        (Account::PaidAbsence, "Paid absence", (0..model.people.len()).any(is_paid_away)),
        (Account::Unworked, "Guaranteed hours not worked", model.people.iter().any(is_guaranteed)),
        (Account::Short, "Fewer than desired", model.demand_slots().iter().any(|slot| costs(slot.under_cost))),
        (Account::Over, "More than needed", model.slots.iter().any(|slot| costs(slot.over_cost))),
        (Account::Risk, "Risk of absence", model.demand_slots().len() < model.slots.len()),
        (Account::StandIns, "Standing in", model.skills.iter().any(|skill| costs(skill.stand_in_cost))),
        (Account::Bank, "Bank staff used", model.bank_prices.iter().copied().any(costs)),
        (Account::Wishes, "Wishes", model.people.iter().flat_map(|it| &it.wishes).any(|wish| wish.cost.is_some())),
    ];
    let general =
        general.into_iter().filter(|&(.., is_used)| is_used).map(|(account, name, _)| (account, name.to_owned()));
    let rules = model.rules.iter().enumerate().filter(|(_, bound)| !bound.rule.is_hard());
    general.chain(rules.map(|(index, bound)| (Account::Rule(index), bound.rule.title()))).collect()
}
