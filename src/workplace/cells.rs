//! What someone has asked of one cell: a pin, or a wish.

use std::sync::Arc;

use super::{Duty, Workplace};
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
    pub fn allows(&self, workplace: &Workplace, cell: Option<&Duty>) -> bool {
        match self {
            Self::Duty(duty) => cell == Some(duty),
            Self::Off | Self::Shift(_) => self.admits(workplace, cell.map(|duty| duty.shift)),
        }
    }

    /// Whether it allows some form of the shift. A pin of work leaves free what is held alongside, and the reverse.
    pub fn admits(&self, workplace: &Workplace, shift: Option<usize>) -> bool {
        match (self, shift) {
            (Self::Off, _) | (_, None) => matches!(self, Self::Off) && shift.is_none(),
            (Self::Duty(duty), Some(shift)) => duty.shift == shift,
            (&Self::Shift(pinned), Some(shift)) => [Workplace::work_of, Workplace::held_in]
                .iter()
                .all(|layer| layer(workplace, pinned).is_none_or(|it| layer(workplace, shift) == Some(it))),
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
        self.is_for
            == cell.is_some_and(|duty| self.shift.is_none_or(|shift| duty.shifts().iter().any(|it| it.shift == shift)))
    }
}
