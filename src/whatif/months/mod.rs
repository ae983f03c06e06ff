//! What if a cost of the monthly plan were different?
//!
//! A plan's total is linear in each cost, so the best total is concave and piecewise linear. Where the lines
//! of two best plans cross, one more solve either finds a plan below both or proves a tipping point.

mod cost;
mod idle;
mod map;
mod states;
mod sweep;
#[cfg(test)]
mod tests;

pub use cost::Cost;
pub use idle::{Idle, Offer, idle, never_matters};
pub use map::{Axis, Map, map};
pub use states::{States, states};
pub use sweep::{Segment, Sweep, sweep};
