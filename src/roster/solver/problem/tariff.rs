//! Turns money into whole steps.

use num_integer::Integer;

use super::Cost;
use crate::roster::Rank;
use crate::scenario::Money;

#[derive(Clone, Copy)]
pub struct Tariff {
    pub step: Money,
}

impl Tariff {
    pub fn new(amounts: impl Iterator<Item = Money>) -> Self {
        let (common, largest): (i128, i128) = amounts.fold((0, 0), |(common, largest), amount| {
            let ticks = amount.ticks();
            (if ticks == largest || ticks == common { common } else { common.gcd(&ticks) }, largest.max(ticks))
        });
        let step = if common == 0 { Money::TICKS_PER_UNIT } else { common };
        Self { step: Money::from_ticks(step.max(largest / Cost::LARGEST_PRICE)) }
    }

    pub fn money(self, amount: Money) -> Cost {
        Cost::money((amount.ticks() / self.step.ticks()) as i64)
    }

    pub fn rank(self, rank: Rank) -> Cost {
        Cost::CLASH * rank.clashes as i32
            + Cost::personal(rank.personal as i64)
            + Cost::missing(rank.missing as i64)
            + Cost::shared(rank.shared as i64)
            + self.money(rank.cost)
    }
}
