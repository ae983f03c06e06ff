//! One day's part of a pricer's table.

use std::ops::Range;

/// One day. Its table holds, for each node after the day, the cost to go from each count.
#[derive(Default)]
pub struct Stage {
    pub offers: Range<usize>,
    /// Its parts of the edges.
    pub nodes: Range<usize>,
    pub arrivals: Range<usize>,
    pub landings: Range<usize>,
    /// Added to the values before the day: infinite outside the bands.
    pub mask: Vec<f32>,
    pub table: usize,
    /// After `guard` places of padding, each node takes `stride` places, of which `held` are its values.
    pub guard: usize,
    pub stride: usize,
    pub held: usize,
    /// Where counters end: for each count, their cost and the place at which the next day begins.
    pub closing: Vec<(f32, u32)>,
    pub closing_aside: Vec<u32>,
}

impl Stage {
    #[inline]
    pub fn values_of(&self, node: u32) -> usize {
        self.table + self.guard + node as usize * self.stride
    }
}
