//! What breaking a constraint adds to a plan's rank.

use crate::rules::rank::Rank;
use crate::values::Money;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Penalty {
    Clash,
    Personal,
    Shared,
    /// For each unit, or for its square.
    Priced {
        price: Money,
        is_squared: bool,
    },
}

impl Penalty {
    pub fn is_hard(self) -> bool {
        !matches!(self, Self::Priced { .. })
    }

    pub fn is_squared(self) -> bool {
        matches!(self, Self::Priced { is_squared: true, .. })
    }

    pub fn price(self) -> Option<Money> {
        if let Self::Priced { price, .. } = self { Some(price) } else { None }
    }

    /// How many times a breach by so many steps is charged.
    #[inline]
    pub fn times(self, steps: i64) -> i64 {
        if self.is_squared() { steps * steps } else { steps }
    }

    /// For being charged so many `times`, where a step is `grain` sixtieths of a unit.
    pub fn rank(self, grain: u64, times: i64) -> Rank {
        let (none, units) = (Rank::default(), grain * times as u64);
        match self {
            Self::Clash => Rank { clashes: times as u64, ..none },
            Self::Personal => Rank { personal: units, ..none },
            Self::Shared => Rank { shared: units, ..none },
            Self::Priced { price, .. } => {
                let step = price.ticks() * i128::from(self.times(grain as i64));
                let step = step / i128::from(self.times(Rank::UNIT as i64));
                Rank { cost: Money::from_ticks(step) * times, ..none }
            }
        }
    }
}
