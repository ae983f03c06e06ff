//! The order in which plans are compared.

use std::{iter::Sum, ops::Add};

use crate::values::Money;

/// Lower is better, field by field. Breaches of hard rules are counted in sixtieths of their unit,
/// so that a minute of an hours rule is one and a shift or a day is [`Rank::UNIT`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    /// Cells that clash with an absence or a pin, overlap the shift before, or are no legal form.
    pub clashes: u64,
    /// A person's hard rules and hard wishes, and people above a `most`.
    pub personal: u64,
    /// People short of `required`, over all slots.
    pub missing: u64,
    /// Hard rules across people.
    pub shared: u64,
    pub cost: Money,
}

impl Rank {
    pub const UNIT: u64 = 60;

    pub fn holds(self) -> bool {
        (self.clashes, self.personal, self.missing, self.shared) == (0, 0, 0, 0)
    }
}

impl Add for Rank {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            clashes: self.clashes + other.clashes,
            personal: self.personal + other.personal,
            missing: self.missing + other.missing,
            shared: self.shared + other.shared,
            cost: self.cost + other.cost,
        }
    }
}

impl Sum for Rank {
    fn sum<I: Iterator<Item = Self>>(ranks: I) -> Self {
        ranks.fold(Self::default(), Add::add)
    }
}
