//! The edits to a roster that need its model or its workload.

mod demand;
mod entry;
mod hours;
mod marks;
mod need;
mod next_period;
mod open;
mod part;
mod settings;
mod takers;
#[cfg(test)]
mod tests;

pub use demand::DemandDay;
pub use entry::Figure;
pub use hours::DemandDays;
pub use need::Need;
pub use open::Vacancy;
pub use takers::{Taker, Takers};
