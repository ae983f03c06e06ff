//! One day of one row: a shift, or a day off.

/// What a team does on a day: nothing, or a shift.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell(u8);

impl Cell {
    pub const OFF: Self = Self(0);

    /// A day off, then each shift.
    pub fn first(count: u8) -> impl ExactSizeIterator<Item = Self> + Clone {
        (0..count).map(Self)
    }

    pub fn of_shift(shift: usize) -> Self {
        Self(shift as u8 + 1)
    }

    pub fn shift(self) -> Option<usize> {
        self.index().checked_sub(1)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn is_work(self) -> bool {
        self != Self::OFF
    }
}
