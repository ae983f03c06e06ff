//! The master problem of column generation: its relaxations, the bounds that they give, and the dives that make
//! them plans.

mod bound;
mod cases;
pub mod coupling_slots;
mod demand;
pub mod dive;
pub mod exact;
mod exchange;
pub mod flow;
pub mod guide;
pub mod proof;
pub mod restricted;
mod rows;
mod sums;
pub mod whole;
