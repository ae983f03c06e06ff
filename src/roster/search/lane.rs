//! One thread's share of a search: its dice, its buffers and its account of work.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::row::Scratch;
use crate::solving::Budget;

pub struct Dice(Xoshiro256PlusPlus);

pub struct Lane<'a> {
    budget: &'a Budget,
    /// The first lane alone works on the bound.
    pub is_first: bool,
    pub dice: Dice,
    pub scratch: Scratch,
    is_closed: &'a AtomicBool,
    began: Instant,
}

/// Lanes hear of each other at moments that the clock decides, so a budget of work gets one lane.
pub fn lanes(budget: &Budget) -> u64 {
    if budget.work.is_some() { 1 } else { budget.threads.max(1) as u64 }
}

/// Runs each lane's number on a thread of its own, the first on this one.
pub fn side_by_side(lanes: u64, run: impl Fn(u64) + Sync) {
    std::thread::scope(|threads| {
        let run = &run;
        (1..lanes).for_each(|number| drop(threads.spawn(move || run(number))));
        run(0);
    });
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * count as u64) >> 32) as usize
    }

    #[inline]
    pub fn within(&mut self, range: Range<usize>) -> usize {
        range.start + self.below(range.len())
    }

    /// Above 0, and at most 1.
    pub fn share(&mut self) -> f64 {
        (f64::from(self.0.next_u32()) + 1.0) / (f64::from(u32::MAX) + 1.0)
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        rand::seq::SliceRandom::shuffle(items, &mut self.0);
    }
}

impl<'a> Lane<'a> {
    pub fn new(budget: &'a Budget, is_closed: &'a AtomicBool, number: u64) -> Self {
        let seed: u64 = budget.seed.wrapping_mul(0x9e37_79b9).wrapping_add(number);
        Self {
            budget,
            is_first: number == 0,
            dice: Dice::new(seed),
            scratch: Scratch::default(),
            is_closed,
            began: Instant::now(),
        }
    }

    pub fn is_alone(&self) -> bool {
        lanes(self.budget) == 1
    }

    /// In the budget's unit.
    pub fn work(&self) -> u64 {
        self.scratch.work / 1_000
    }

    /// With a deadline, at this lane's pace so far.
    pub fn work_left(&self) -> u64 {
        const UNLIMITED: u64 = 1 << 40;
        if let Some(work) = self.budget.work {
            return work.saturating_sub(self.work()).min(UNLIMITED);
        }
        let Some(deadline) = self.budget.deadline else { return UNLIMITED };
        // The first steps are a poor guide, so the pace starts from the usual one.
        let pace: f64 = (self.work() + 100_000) as f64 / (self.began.elapsed().as_secs_f64() + 0.1);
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
