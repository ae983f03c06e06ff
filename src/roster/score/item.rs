//! One breach or one charge. It is put into words only when it is shown.

use std::ops::Range;

use super::Account;
use crate::roster::Rank;
use crate::roster::model::{CellWish, Model};
use crate::rules::Finding;
use crate::scenario::Money;

/// The field of a [`Rank`] that an item adds to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Clash,
    Personal,
    Missing,
    Shared,
    Priced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    Absent,
    Unskilled,
    Pinned,
    Overlap,
    IllegalForm,
    NotEmployed,
    NotOffered,
    OtherSite,
}

/// Slots are a run of the model's, alike in how far they are from their figure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Clash(Clash),
    /// `found` is the figure that the rule objects to and `limit` the one it wants, in its own terms.
    Rule {
        rule: usize,
        found: i64,
        limit: i64,
    },
    Wish(CellWish),
    StandIn,
    Bank,
    BelowRequired(Range<usize>),
    BelowDesired(Range<usize>),
    AboveDesired(Range<usize>),
    AboveMost(Range<usize>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub cause: Cause,
    pub level: Level,
    pub person: Option<usize>,
    /// The days of the plan that it concerns; never empty.
    pub days: Range<usize>,
    /// Cells for a clash and people for [`Level::Missing`]; otherwise sixtieths of the rule's unit.
    pub units: u64,
    pub cost: Money,
}

impl Item {
    /// Whether it is a breach that lies wholly in the days that are over. A cell that is not what happened is never one.
    pub(super) fn is_past(&self, model: &Model) -> bool {
        self.level != Level::Priced && self.days.end <= model.days_over && self.cause != Cause::Clash(Clash::Pinned)
    }

    /// `None` where it is priced at nothing.
    pub(super) fn of_rule(model: &Model, rule: usize, person: Option<usize>, finding: Finding) -> Option<Self> {
        let (bound, Finding { days, units, squares, found, limit, extra }) = (&model.rules[rule], finding);
        let (level, ticks) = match bound.penalty.price().map(|price| (price + extra).ticks()) {
            Some(price) if bound.rule.squared => {
                let squares = squares.map_or(i128::from(units).pow(2), i128::from);
                (Level::Priced, price * squares / i128::from(Rank::UNIT.pow(2)))
            }
            Some(price) => (Level::Priced, price * i128::from(units) / i128::from(Rank::UNIT)),
            None if bound.rule.spans_people() => (Level::Shared, 0),
            None => (Level::Personal, 0),
        };
        let (cause, cost) = (Cause::Rule { rule, found, limit }, Money::from_ticks(ticks));
        (level != Level::Priced || ticks != 0).then_some(Self { cause, level, person, days, units, cost })
    }
}

impl Item {
    /// The cost line that it is charged to, when it is charged.
    pub fn account(&self, model: &Model) -> Option<Account> {
        match self.cause {
            Cause::Rule { rule, .. } => Some(Account::Rule(rule)),
            Cause::Wish(_) => Some(Account::Wishes),
            Cause::Bank => Some(Account::Bank),
            Cause::StandIn => Some(Account::StandIns),
            Cause::BelowDesired(ref run) if model.slots[run.start].spare.is_some() => Some(Account::Risk),
            Cause::BelowDesired(_) => Some(Account::Short),
            Cause::AboveDesired(_) => Some(Account::Over),
            Cause::Clash(_) | Cause::BelowRequired(_) | Cause::AboveMost(_) => None,
        }
    }
}

pub(super) fn rank(items: &[Item], pay: Money) -> Rank {
    let mut rank: Rank = Rank { cost: pay, ..Rank::default() };
    for item in items {
        match item.level {
            Level::Clash => rank.clashes += item.units,
            Level::Personal => rank.personal += item.units,
            Level::Missing => rank.missing += item.units,
            Level::Shared => rank.shared += item.units,
            Level::Priced => rank.cost += item.cost,
        }
    }
    rank
}
