//! A whole [`Rank`](crate::roster::Rank) in one number, so that the search adds and compares it at once.

use std::{iter::Sum, ops};

use crate::roster::Rank;

/// From the high bits down: personal breaches, people missing, shared breaches, steps of money.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost(i128);

/// What each tier is worth, in steps of money, to the methods that need real prices.
#[derive(Clone, Copy, Debug)]
pub struct Weights {
    pub money: f64,
    pub shared: f64,
    pub missing: f64,
    pub personal: f64,
}

const SHARED: u32 = 50;
const MISSING: u32 = 78;
const PERSONAL: u32 = 96;

impl Cost {
    pub const ZERO: Self = Self(0);
    /// A cell that an absence or a pin rules out. Never part of a sum.
    pub const BARRED: Self = Self(i128::MAX);
    /// Overlapping shifts outweigh any breach that one cell can mend.
    pub const CLASH: Self = Self::personal(64 * Rank::UNIT as i64);
    /// The largest single price that keeps any plan's money inside its bits.
    pub const LARGEST_PRICE: i128 = 1 << 26;

    pub const fn money(steps: i64) -> Self {
        Self(steps as i128)
    }

    pub const fn shared(sixtieths: i64) -> Self {
        Self((sixtieths as i128) << SHARED)
    }

    pub const fn missing(people: i64) -> Self {
        Self((people as i128) << MISSING)
    }

    pub const fn personal(sixtieths: i64) -> Self {
        Self((sixtieths as i128) << PERSONAL)
    }

    /// For a count that a square has made large. Money stops short of the next tier, at a sum that no good plan nears.
    pub fn times(self, count: i64) -> Self {
        let product = self.0 * i128::from(count);
        Self(if self.is_only_money() { product.min(1 << 44) } else { product })
    }

    /// Nothing for a gap that is not above zero.
    #[inline]
    pub fn for_gap(self, gap: i32, is_squared: bool) -> Self {
        match gap {
            ..=0 => Self::ZERO,
            _ if is_squared => self.times(i64::from(gap).pow(2)),
            _ => self * gap,
        }
    }

    pub fn breaks_personal_rule(self) -> bool {
        self.0 >= 1 << PERSONAL
    }

    pub fn breaks_shared_rule(self) -> bool {
        self.field(SHARED, MISSING) > 0
    }

    pub fn people_missing(self) -> i64 {
        self.field(MISSING, PERSONAL)
    }

    pub fn is_only_money(self) -> bool {
        self.0 < 1 << SHARED
    }

    pub fn steps(self) -> i64 {
        self.field(0, SHARED)
    }

    /// The tiers above money.
    pub fn given_way(self) -> Self {
        self - Self::money(self.steps())
    }

    /// For a cost that is not negative.
    pub fn weigh(self, weights: &Weights) -> f64 {
        let money: f64 = self.steps() as f64 * weights.money;
        if self.is_only_money() {
            return money;
        }
        money
            + self.field(SHARED, MISSING) as f64 * weights.shared
            + self.field(MISSING, PERSONAL) as f64 * weights.missing
            + self.field(PERSONAL, 127) as f64 * weights.personal
    }

    /// For a difference between two costs.
    #[inline]
    pub fn weigh_change(self, weights: &Weights) -> f64 {
        const MIDDLE: i128 = 1 << (SHARED - 1) | 1 << (MISSING - 1) | 1 << (PERSONAL - 1);
        if self.0.unsigned_abs() < 1 << (SHARED - 1) {
            return self.0 as i64 as f64 * weights.money;
        }
        let raised = Self(self.0 + MIDDLE);
        let tier = |from: u32, to: u32| (raised.field(from, to) - (1 << (to - from - 1))) as f64;
        tier(0, SHARED) * weights.money
            + tier(SHARED, MISSING) * weights.shared
            + tier(MISSING, PERSONAL) * weights.missing
            + (raised.0 >> PERSONAL) as i64 as f64 * weights.personal
    }

    fn field(self, from: u32, to: u32) -> i64 {
        ((self.0 >> from) & ((1 << (to - from)) - 1)) as i64
    }
}

impl ops::Add for Cost {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl ops::Sub for Cost {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl ops::AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl ops::Mul<i32> for Cost {
    type Output = Self;
    fn mul(self, count: i32) -> Self {
        Self(self.0 * i128::from(count))
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::ZERO, ops::Add::add)
    }
}
