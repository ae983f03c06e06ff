//! How far a stretch of the search has come, by its rounds or by its budget.

use super::thread::WorkerThread;

/// So many rounds, or fewer where they would take more than a share of what is left of the budget.
pub struct Phase {
    rounds: usize,
    /// Of the budget, at the start.
    pub left: f64,
    share: f64,
}

impl Phase {
    pub fn new(rounds: usize, share: f64, thread: &WorkerThread<'_>) -> Self {
        Self { rounds, left: thread.budget_left().max(f64::MIN_POSITIVE), share }
    }

    /// From 0 at the start to 1 at the planned end.
    pub fn along(&self, round: usize, thread: &WorkerThread<'_>) -> f64 {
        (round as f64 / self.rounds as f64).max((1.0 - thread.budget_left() / self.left) / self.share)
    }
}
