//! What someone has asked of one cell: a pin, or a wish.

use std::sync::Arc;

use super::Duty;
use crate::values::Money;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pinned {
    Off,
    /// Any legal form of the shift.
    Shift(usize),
    /// This form, legal or not.
    Duty(Arc<Duty>),
}

impl Pinned {
    pub fn allows(&self, cell: Option<&Duty>) -> bool {
        match self {
            Self::Off => cell.is_none(),
            Self::Shift(shift) => cell.is_some_and(|duty| duty.shift == *shift),
            Self::Duty(duty) => cell == Some(duty),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellWish {
    pub day: usize,
    pub is_for: bool,
    /// `None` is any shift.
    pub shift: Option<usize>,
    /// `None` is hard.
    pub cost: Option<Money>,
}

impl CellWish {
    pub fn is_granted(self, cell: Option<&Duty>) -> bool {
        self.is_for == cell.is_some_and(|duty| self.shift.is_none_or(|shift| shift == duty.shift))
    }
}
