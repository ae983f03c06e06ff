//! Work that is less than a whole person's.

use std::fmt;

use crate::scenario::{Heads, Money, Percent};

/// An amount of work, in ten-thousandths of one person's month.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effort(pub i64);

impl Effort {
    pub const PERSON: i64 = Percent::WHOLE.basis_points() as i64;

    pub fn of(people: Heads) -> Self {
        Self(i64::from(people.hundredths()) * (Self::PERSON / i64::from(Heads::ONE.hundredths())))
    }

    /// Rounded down.
    pub(super) fn percent(self, share: Percent) -> Self {
        Self(self.0 * i64::from(share.basis_points()) / Self::PERSON)
    }

    pub(super) fn at(self, price: Money) -> Money {
        Money::from_ticks(price.ticks() * i128::from(self.0) / i128::from(Self::PERSON))
    }
}

impl fmt::Display for Effort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&(self.0 as f64 / Self::PERSON as f64).to_string())
    }
}
