//! The four things that every rule is lowered to. Solvers, explanations and team sizing read only these.

mod count;
mod coupling;
pub(super) mod machines;
mod penalty;
mod periodic;
mod price;
mod sequence;
mod shares;
mod timeline;
mod unfolded;

pub use count::{Count, Limit, Measure, Unit, Window};
pub use coupling::Coupling;
pub use machines::rest;
pub use penalty::Penalty;
pub use periodic::Periodic;
pub use price::Price;
pub use sequence::{Bulk, Reading, Sequence, State};
pub use shares::{Share, Shares, Stake};
pub use timeline::{Outline, Timeline};
pub use unfolded::{Step, Unfolded};

use crate::workplace::Calendar;

#[derive(Clone, Debug)]
pub enum Primitive {
    /// A cost or a ban on one cell.
    Price(Price),
    /// Limits on a weighted sum of one person's cells, over windows of days.
    Count(Count),
    /// An automaton over one person's days.
    Sequence(Sequence),
    /// A price on what several people work between them.
    Coupling(Coupling),
}

#[derive(Clone, Debug)]
pub struct Constraint {
    /// The roster's rule that it comes from. The ban on overlapping shifts and guaranteed hours have none.
    pub rule: Option<usize>,
    /// Sorted.
    pub people: Vec<usize>,
    pub penalty: Penalty,
    pub absences: Absences,
    pub primitive: Primitive,
}

/// How what a constraint asks depends on who is away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absences {
    Ignored,
    /// It credits paid leave.
    Leave,
    /// An absence can only make it ask less.
    Excuse,
    Any,
}

impl Constraint {
    pub fn reading(self, absences: Absences) -> Self {
        Self { absences, ..self }
    }

    /// One that must hold finds no fault with the first `over` days, which cannot be changed.
    pub fn ahead_of(self, over: usize, calendar: &Calendar) -> Self {
        if over == 0 || !self.penalty.is_hard() {
            return self;
        }
        let ahead = over as i32..i32::MAX;
        let primitive = match self.primitive {
            Primitive::Price(price) => Primitive::Price(price.during(ahead)),
            Primitive::Count(mut count) => {
                count.windows.retain(|window| window.days.end > ahead.start);
                Primitive::Count(Count { days_over: over, ..count })
            }
            Primitive::Sequence(sequence) => Primitive::Sequence(sequence.judging_from(ahead.start)),
            Primitive::Coupling(mut coupling) => {
                match &mut coupling {
                    Coupling::Company { cells, .. }
                    | Coupling::Separation { cells }
                    | Coupling::Ratio { cells, .. } => {
                        *cells = cells.clone().during(ahead, calendar);
                    }
                    Coupling::Pay { windows, .. } => windows.retain(|days| days.end > over),
                    Coupling::Shares { .. } | Coupling::Spread { .. } => {}
                }
                Primitive::Coupling(coupling)
            }
        };
        Self { primitive, ..self }
    }

    /// How many days before a plan it can read.
    pub fn looks_back(&self) -> u16 {
        match &self.primitive {
            Primitive::Price(_) | Primitive::Coupling(_) => 0,
            Primitive::Count(count) => count.looks_back,
            Primitive::Sequence(sequence) => sequence.looks_back,
        }
    }
}
