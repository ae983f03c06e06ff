//! The costs that can be explored.

use crate::scenario::{Headcount, Money};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    Change,
    Leave,
    Shortage,
    Surplus,
}

impl Cost {
    pub const ALL: [Self; 4] = [Self::Change, Self::Leave, Self::Shortage, Self::Surplus];

    /// Its name in a scenario file.
    pub fn field(self) -> &'static str {
        match self {
            Self::Change => "change_cost",
            Self::Leave => "leave_cost",
            Self::Shortage => "shortage_cost",
            Self::Surplus => "surplus_cost",
        }
    }

    /// What it is called for short.
    pub fn name(self) -> &'static str {
        match self {
            Self::Change => "C1",
            Self::Leave => "the leaver cost",
            Self::Shortage => "C2",
            Self::Surplus => "C3",
        }
    }

    /// Its code, and what it is paid for.
    pub fn label(self) -> &'static str {
        match self {
            Self::Change => "C1 a hire",
            Self::Leave => "Leaver cost",
            Self::Shortage => "C2 one short",
            Self::Surplus => "C3 one idle",
        }
    }

    /// What it is called in full.
    pub fn title(self) -> &'static str {
        match self {
            Self::Change => "the hiring cost",
            Self::Leave => "the leaver cost",
            Self::Shortage => "the shortage cost",
            Self::Surplus => "the idle cost",
        }
    }

    pub fn of(self, section: &Headcount) -> Money {
        match self {
            Self::Change => section.change_cost,
            Self::Leave => section.cost_of_a_leaver(),
            Self::Shortage => section.shortage_cost,
            Self::Surplus => section.surplus_cost,
        }
    }

    pub fn set(self, section: &mut Headcount, value: Money) {
        match self {
            Self::Change => section.change_cost = value,
            Self::Leave => section.leave_cost = Some(value),
            Self::Shortage => section.shortage_cost = value,
            Self::Surplus => section.surplus_cost = value,
        }
    }

    pub fn at(self, section: &Headcount, value: Money) -> Headcount {
        let mut changed: Headcount = section.clone();
        self.set(&mut changed, value);
        changed
    }
}
