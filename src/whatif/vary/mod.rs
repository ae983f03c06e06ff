//! What if any other number were different?
//!
//! A roster's weight has ranges, found where plans' lines cross. Any other number is solved value by value.

mod explorer;
mod levels;
mod list;
mod number;
mod pairs;
mod path;
mod points;
#[cfg(test)]
mod tests;
mod unit;
mod weights;

pub use explorer::{Planned, SolvedPoint};
pub use list::numbers;
pub use number::{Number, Scale};
pub use pairs::{Axis, Pairs, Site};
pub use points::{Point, Points};
pub use unit::Unit;
pub use weights::{Weighing, weigh};

use crate::solving::Budget;

/// The budget of the next solve, given how many are known to be left, that one included.
pub type Turns<'a> = &'a dyn Fn(usize) -> Budget;
