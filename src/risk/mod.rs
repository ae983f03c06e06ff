//! Will the plan survive sickness? Each person who is due at work is away by the same chance, whatever the others do.

mod demand;
mod exposure;
mod outlook;
mod priced;
mod simulation;
#[cfg(test)]
mod tests;
mod words;

pub use demand::Needed;
pub use exposure::{Chance, Odds};
pub use outlook::{Outlook, Post};
pub use priced::Gain;
pub use simulation::{Simulation, USUAL_RUNS};

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

/// So many standard errors take in the true figure 19 times in 20.
const MARGIN: f64 = 1.96;

/// A generator of its own for each day or run, so that the result does not depend on their order.
fn generator(seed: u64, index: usize) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed.rotate_left(32) ^ index as u64)
}
