//! One breach or one charge. It is put into words only when it is shown.

use std::ops::Range;

use super::Account;
use crate::roster::Rank;
use crate::roster::model::{CellWish, Model};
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

/// What a rule objects to.
#[derive(Clone, Debug)]
pub(super) struct Finding {
    pub days: Range<usize>,
    pub units: u64,
    pub found: i64,
    pub limit: i64,
}

impl Finding {
    /// One whole unit on one day of the plan.
    pub(super) fn on(day: i32) -> Self {
        Self { days: day as usize..day as usize + 1, units: Rank::UNIT, found: 0, limit: 0 }
    }

    /// `found` misses `limit`, and each one between them counts for `units`.
    pub(super) fn gap(days: Range<usize>, found: i64, limit: i64, units: u64) -> Self {
        Self { days, units: found.abs_diff(limit) * units, found, limit }
    }

    pub(super) fn item(self, model: &Model, rule: usize, person: Option<usize>, price: Option<Money>) -> Item {
        let level: Level = match price {
            Some(_) => Level::Priced,
            None if model.rules[rule].rule.spans_people() => Level::Shared,
            None => Level::Personal,
        };
        let ticks: i128 = price.unwrap_or_default().ticks() * i128::from(self.units) / i128::from(Rank::UNIT);
        let cause: Cause = Cause::Rule { rule, found: self.found, limit: self.limit };
        Item { cause, level, person, days: self.days, units: self.units, cost: Money::from_ticks(ticks) }
    }
}

impl Cause {
    /// The cost line that it is charged to, when it is charged.
    pub fn account(&self) -> Option<Account> {
        match *self {
            Self::Rule { rule, .. } => Some(Account::Rule(rule)),
            Self::Wish(_) => Some(Account::Wishes),
            Self::StandIn => Some(Account::StandIns),
            Self::BelowDesired(_) => Some(Account::Short),
            Self::AboveDesired(_) => Some(Account::Over),
            Self::Clash(_) | Self::BelowRequired(_) | Self::AboveMost(_) => None,
        }
    }
}

pub(super) fn rank(items: &[Item], wages: Money) -> Rank {
    let mut rank: Rank = Rank { cost: wages, ..Rank::default() };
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
