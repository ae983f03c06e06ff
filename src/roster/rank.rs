//! The order in which plans are compared.

use crate::scenario::Money;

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
