//! The edits to a roster that need its model or its workload.

mod demand;
mod next_period;
mod settings;

pub use demand::{DemandDay, Figure};
