//! The edits to a roster that need its model or its workload.

mod demand;
mod next_period;
mod open;
mod settings;
#[cfg(test)]
mod tests;

pub use demand::{DemandDay, Figure};
pub use open::Vacancy;
