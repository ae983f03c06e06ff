//! What a roster solve is asked.

use super::Plan;
use crate::scenario::{Budget, Money};

#[derive(Clone, Debug)]
pub struct Request {
    pub start: Start,
    pub budget: Budget,
}

#[derive(Clone, Debug)]
pub enum Start {
    Afresh,
    /// Kept unless a better plan is found.
    Guess(Plan),
    /// Minimises cost plus `change_cost` for each cell that differs from `plan`.
    Repair {
        plan: Plan,
        change_cost: Money,
    },
}
