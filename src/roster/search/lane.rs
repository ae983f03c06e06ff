//! One thread's share of a search: its dice, its buffers and its account of work.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;

use super::problem::Cost;
use super::row::Scratch;
use crate::scenario::Budget;

pub struct Dice(Xoshiro256PlusPlus);

pub struct Lane<'a> {
    pub budget: &'a Budget,
    pub dice: Dice,
    pub scratch: Scratch,
    /// A cost that is proven best, at which to stop.
    pub enough: Cost,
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
    pub fn new(budget: &'a Budget, number: u64) -> Self {
        let seed: u64 = budget.seed.wrapping_mul(0x9e37_79b9).wrapping_add(number);
        Self { budget, dice: Dice::new(seed), scratch: Scratch::default(), enough: Cost::ZERO }
    }

    /// In the budget's unit.
    pub fn work(&self) -> u64 {
        self.scratch.work / 1_000
    }

    pub fn is_spent(&self) -> bool {
        self.budget.is_spent(self.work())
    }
}
