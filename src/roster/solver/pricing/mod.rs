//! Pricing, the primitive of the search: one person's cheapest row, given a price for each slot.
//!
//! It is a shortest path through the person's graph. The tightest counters are axes of a dense table
//! of costs to go (`table`). The other counters, and the automata outside the graph, enter that table
//! as Lagrangian prices, and are then held exactly by a beam search that the table guides (`beam`). Before that, the
//! forms that the rules cannot tell apart collapse to the cheapest (`offers`, `posts`).

mod axes;
mod beam;
mod build;
mod build_edges;
mod edges;
mod offer;
mod offers;
mod pay;
mod pay_parts;
mod posts;
mod pricer;
mod scope;
mod side;
mod side_counter;
mod simd;
mod stage;
mod table;

pub use beam::HASTY_WIDTH;
pub use posts::{Lanes, PostBuffers, SKILL_LANES, Vacancy};
pub use pricer::Pricer;
pub use scope::Scope;
pub use simd::lesser;

use std::ops::Range;

use super::problem::{Form, GRID};

/// The usual [`Scope::largest_table`].
pub const SMALL_TABLE: usize = 400;

/// Buffers that a thread reuses for every row.
#[derive(Default)]
pub struct Scratch {
    table: table::TableBuffers,
    /// The sum of the prices before each slot.
    running: Vec<f64>,
    day_sums: offers::DaySums,
    posts: PostBuffers,
    /// For each option, the price and the place of its cheapest offer.
    cheapest: Vec<(f32, u32)>,
    /// For each option, after a day off and after a day worked: its price with the tolls, and with the multipliers too.
    tolled: Vec<f32>,
    guided: Vec<f32>,
    beam: beam::BeamBuffers,
    /// Nanoseconds, roughly, spent with these buffers.
    pub work: u64,
}

impl Scratch {
    #[inline]
    fn sum(&self, run: &Range<u32>, first_slot: usize) -> f32 {
        (self.running[run.end as usize - first_slot] - self.running[run.start as usize - first_slot]) as f32
    }
}

pub struct PricedRow {
    /// The cells of the scope's days, if a row under the cutoff was found.
    pub cells: Option<Vec<Form>>,
    /// No row in the scope costs less, slot prices included.
    pub lower_bound: f64,
}

impl Pricer<'_> {
    /// The cheapest row that costs less than `cutoff`, as far as a beam of `width` can tell.
    /// `prices` begin at slot `first_slot`.
    pub fn cheapest(
        &mut self,
        prices: &[f32],
        first_slot: usize,
        cutoff: f64,
        width: usize,
        scratch: &mut Scratch,
    ) -> PricedRow {
        loop {
            let found = self.cheapest_awake(prices, first_slot, cutoff, width, scratch);
            if !found.cells.as_ref().is_some_and(|cells| self.wake_for(cells, scratch)) {
                return found;
            }
        }
    }

    /// The same, with the dormant counters left out. That can only lower the lower bound.
    fn cheapest_awake(
        &mut self,
        prices: &[f32],
        first_slot: usize,
        cutoff: f64,
        width: usize,
        scratch: &mut Scratch,
    ) -> PricedRow {
        if self.is_empty {
            return PricedRow { cells: None, lower_bound: f64::INFINITY };
        }
        let magnitude = self.price_options(prices, first_slot, scratch) + self.guide_options(scratch);
        let to_go = self.fill_table(scratch);
        let (options, lower_bound) = self.search(to_go, (cutoff - self.constant) as f32, width, scratch);
        let form = |(day, option): (usize, u32)| self.form_of(day, option as usize / 2, prices, first_slot, scratch);
        let cells = options.map(|options| self.days.clone().zip(options).map(form).collect());
        let reach: f64 = 2.0 * magnitude + f64::from(lower_bound.abs());
        let is_exact = reach < GRID * f64::from(1 << 24) || lower_bound.is_infinite();
        let rounding: f64 = if is_exact { 0.0 } else { 4.0 * self.stages.len() as f64 * reach / f64::from(1 << 24) };
        PricedRow { cells, lower_bound: self.constant + f64::from(lower_bound) - rounding }
    }
}
