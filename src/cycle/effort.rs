//! A budget, and the work done against it.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::solving::Budget;

/// A step that may use all that the budget has left.
pub const ALL_WORK: u64 = u64::MAX / 2;

pub struct Effort<'a> {
    budget: &'a Budget,
    pub done: u64,
    pub random: Xoshiro256PlusPlus,
}

impl<'a> Effort<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, done: 0, random: Xoshiro256PlusPlus::seed_from_u64(budget.seed) }
    }

    /// The mark at which `work` more will have been done.
    pub fn after(&self, work: u64) -> u64 {
        self.done + work
    }

    pub fn has_reached(&self, mark: u64) -> bool {
        self.would_reach(mark, 0)
    }

    pub fn would_reach(&self, mark: u64, more: u64) -> bool {
        self.done + more >= mark || self.budget.is_spent(self.done + more)
    }

    pub fn is_spent(&self) -> bool {
        self.budget.is_spent(self.done)
    }
}
