//! The master problem of column generation: its relaxations, the bounds that they give, and the dives that make
//! them plans.

pub mod cases;
pub mod coupling_slots;
mod demand;
pub mod dive;
pub mod exact;
pub mod flow;
mod pay_rows;
pub mod restricted;
pub mod whole;
