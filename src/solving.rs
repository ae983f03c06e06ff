//! What every solver is given to spend, and what it may claim.

use serde::Serialize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Proven the best.
    Optimal,
    Feasible,
    /// The closest plan found: something gave way.
    Relaxed,
    /// Proven impossible.
    Infeasible,
    Unknown,
}

/// A solve ends at its first limit: the deadline, the work, or being cancelled.
#[derive(Clone, Debug)]
pub struct Budget {
    pub deadline: Option<Instant>,
    /// Counted by the solver, not read from a clock, so one seed gives one plan. A unit is roughly a
    /// microsecond of one core.
    pub work: Option<u64>,
    pub seed: u64,
    pub threads: usize,
    pub cancelled: Arc<AtomicBool>,
}

impl Budget {
    pub fn of_work(work: u64) -> Self {
        Self { deadline: None, work: Some(work), seed: 0, threads: 1, cancelled: Arc::default() }
    }

    pub fn is_spent(&self, work_done: u64) -> bool {
        self.work.is_some_and(|work| work_done >= work)
            || self.cancelled.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// A budget that ends after one part in `parts` of what is left, and after `most` more work.
pub fn portion(budget: &Budget, done: u64, parts: u32, most: u64) -> Budget {
    let now: Instant = Instant::now();
    let share: u64 = budget.work.map_or(u64::MAX, |work| work.saturating_sub(done) / u64::from(parts));
    Budget {
        deadline: budget.deadline.map(|deadline| now + deadline.saturating_duration_since(now) / parts),
        work: Some(done.saturating_add(share.min(most))),
        ..budget.clone()
    }
}
