//! What a day's plan is judged by, as one vector that can be added and subtracted.

use std::iter::Sum;
use std::ops::{Add, Index, Sub};

use crate::roster::Rank;
use crate::roster::model::Slot;
use crate::scenario::Money;

/// The fields of a [`Rank`] that a solve can change, then the cells that a repair moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    Personal,
    Missing,
    Shared,
    Cost,
    Changes,
}

/// By [`Aim`], and compared in that order. Cost is in ticks, and includes the price of changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Burden(pub [i128; 5]);

impl Aim {
    pub const ALL: [Self; 5] = [Self::Personal, Self::Missing, Self::Shared, Self::Cost, Self::Changes];
    pub const HARD: [Self; 3] = [Self::Personal, Self::Missing, Self::Shared];
}

impl Burden {
    pub fn of(aim: Aim, amount: impl Into<i128>) -> Self {
        let mut burden = Self::default();
        burden.0[aim as usize] = amount.into();
        burden
    }

    pub fn of_rank(rank: Rank) -> Self {
        Self([rank.personal.into(), rank.missing.into(), rank.shared.into(), rank.cost.ticks(), 0])
    }

    pub fn of_change(price: Money) -> Self {
        Self::of(Aim::Cost, price.ticks()) + Self::of(Aim::Changes, 1)
    }

    /// Convex in `present` for every aim.
    pub fn of_slot(slot: &Slot, present: u32) -> Self {
        let above: u64 = slot.most.map_or(0, |most| present.saturating_sub(most)).into();
        let missing = slot.required.saturating_sub(present);
        Self([(above * Rank::UNIT).into(), missing.into(), 0, slot.cost(present).ticks(), 0])
    }

    pub fn times(self, count: usize) -> Self {
        Self(self.0.map(|amount| amount * count as i128))
    }

    pub fn weighed(&self, weights: &[f64; 5]) -> f64 {
        // Most fields are zero, and turning an i128 into a float is slow.
        self.0
            .iter()
            .zip(weights)
            .filter(|(amount, _)| **amount != 0)
            .map(|(&amount, weight)| amount as f64 * weight)
            .sum()
    }
}

impl Index<Aim> for Burden {
    type Output = i128;
    fn index(&self, aim: Aim) -> &i128 {
        &self.0[aim as usize]
    }
}

impl Add for Burden {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|aim| self.0[aim] + other.0[aim]))
    }
}

impl Sub for Burden {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|aim| self.0[aim] - other.0[aim]))
    }
}

impl Sum for Burden {
    fn sum<I: Iterator<Item = Self>>(burdens: I) -> Self {
        burdens.fold(Self::default(), Add::add)
    }
}
