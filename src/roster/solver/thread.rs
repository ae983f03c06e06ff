//! One worker thread's share of a search: its random generator, its buffers and its account of work.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::pricing::Scratch;
use super::random::RandomGenerator;
use crate::solving::Budget;

pub struct WorkerThread<'a> {
    budget: &'a Budget,
    /// The first thread alone works on the bound.
    pub is_first: bool,
    pub rng: RandomGenerator,
    pub scratch: Scratch,
    is_closed: &'a AtomicBool,
    began: Instant,
}

/// Threads hear of each other at moments that the clock decides, so a budget of work gets one thread.
pub fn thread_count(budget: &Budget) -> u64 {
    if budget.work.is_some() { 1 } else { budget.threads.max(1) as u64 }
}

/// Calls `run` with each item and its number on a thread of its own, and with the first on this one.
pub fn side_by_side<T: Send>(items: impl IntoIterator<Item = T>, run: impl Fn(u64, T) + Sync) {
    std::thread::scope(|threads| {
        let (run, mut items) = (&run, (0..).zip(items));
        let first = items.next();
        items.for_each(|(number, item)| drop(threads.spawn(move || run(number, item))));
        first.into_iter().for_each(|(number, item)| run(number, item));
    });
}

impl<'a> WorkerThread<'a> {
    pub fn new(budget: &'a Budget, is_closed: &'a AtomicBool, number: u64) -> Self {
        let seed: u64 = budget.seed.wrapping_mul(0x9e37_79b9).wrapping_add(number);
        Self {
            budget,
            is_first: number == 0,
            rng: RandomGenerator::new(seed),
            scratch: Scratch::default(),
            is_closed,
            began: Instant::now(),
        }
    }

    /// In the budget's unit.
    pub fn work(&self) -> u64 {
        self.scratch.work / 1_000
    }

    /// With a deadline, at this thread's pace so far.
    pub fn work_left(&self) -> u64 {
        const UNLIMITED: u64 = 1 << 40;
        if let Some(work) = self.budget.work {
            return work.saturating_sub(self.work()).min(UNLIMITED);
        }
        let Some(deadline) = self.budget.deadline else { return UNLIMITED };
        // The first steps are a poor guide, so the pace starts from the usual one.
        let pace = (self.work() + 100_000) as f64 / (self.began.elapsed().as_secs_f64() + 0.1);
        ((deadline.saturating_duration_since(Instant::now()).as_secs_f64() * pace) as u64).min(UNLIMITED)
    }

    /// In the budget's own terms, work or seconds.
    pub fn budget_left(&self) -> f64 {
        match self.budget.deadline.filter(|_| self.budget.work.is_none()) {
            Some(deadline) => deadline.saturating_duration_since(Instant::now()).as_secs_f64(),
            None => self.work_left() as f64,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.is_closed.load(Ordering::Relaxed) || self.budget.is_spent(self.work())
    }
}
