//! Seeded random numbers for the search.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;

pub struct RandomGenerator(Xoshiro256PlusPlus);

impl RandomGenerator {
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

    #[inline]
    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    /// A place among `weights`, each as likely as its weight says.
    #[inline]
    pub fn weighted<const N: usize>(&mut self, weights: [usize; N]) -> usize {
        let (drawn, mut so_far) = (self.below(weights.iter().sum()), 0);
        let is_passed = |weight: &&usize| {
            so_far += **weight;
            so_far <= drawn
        };
        weights.iter().filter(is_passed).count()
    }

    /// Above 0, and at most 1.
    pub fn share(&mut self) -> f64 {
        (f64::from(self.0.next_u32()) + 1.0) / (f64::from(u32::MAX) + 1.0)
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        rand::seq::SliceRandom::shuffle(items, &mut self.0);
    }
}
