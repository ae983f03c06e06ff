//! The cost to go from every node and count, filled backward from the last day.

use multiversion::multiversion;

use super::Scratch;
use super::pricer::{Edge, LANES, Pricer, Stage};

impl Pricer<'_> {
    /// Finds each option's cheapest offer. Returns the most that the prices along a row can sum to.
    pub(super) fn price_options(&self, prices: &[f32], first_slot: usize, scratch: &mut Scratch) -> f64 {
        scratch.running.clear();
        scratch.running.push(0.0);
        scratch.running.extend(prices.iter().scan(0.0, |sum: &mut f64, &price| {
            *sum += f64::from(price);
            Some(*sum)
        }));
        scratch.cheapest.clear();
        scratch.cheapest.resize(self.option_choices.len(), (f32::INFINITY, 0));
        let mut magnitude: f64 = 0.0;
        for (day, stage) in self.days.clone().zip(&self.stages) {
            let mut largest: f32 = 0.0;
            for offer in &self.offers[stage.offers.clone()] {
                let runs = self.subproblem.coverage[day].runs(offer.form).iter();
                let cover: f64 = runs
                    .map(|run| {
                        scratch.running[run.end as usize - first_slot]
                            - scratch.running[run.start as usize - first_slot]
                    })
                    .sum();
                let price = offer.cost + cover as f32 + self.tolls.get(offer.option as usize).unwrap_or(&0.0);
                largest = largest.max(price.abs());
                let cheapest = &mut scratch.cheapest[offer.option as usize];
                if price < cheapest.0 {
                    *cheapest = (price, offer.form);
                }
            }
            magnitude += f64::from(largest);
        }
        scratch.guided.clear();
        scratch.guided.extend(scratch.cheapest.iter().flat_map(|&(price, _)| [price; 2]));
        if self.has_multipliers() {
            let mut largest: f32 = 0.0;
            for (option, price) in scratch.guided.iter_mut().enumerate() {
                let charges = self.side_amounts_of(option as u32).iter();
                let charge: f32 = charges.map(|&(at, amount)| self.side[at as usize].multiplier * amount as f32).sum();
                largest = largest.max(charge.abs());
                *price += charge;
            }
            magnitude += 2.0 * f64::from(largest) * self.stages.len() as f64;
        }
        scratch.work += (prices.len() + 6 * self.offers.len()) as u64;
        magnitude
    }

    pub(super) fn side_amounts_of(&self, option: u32) -> &[(u32, i32)] {
        let range = &self.side_ranges[option as usize];
        &self.side_amounts[range.start as usize..range.end as usize]
    }

    /// Returns the cost to go from the start.
    pub(super) fn fill_table(&self, scratch: &mut Scratch) -> f32 {
        let Some(last) = self.stages.last() else { return 0.0 };
        let size = last.table + last.stride * self.endings.len();
        if scratch.table.len() < size {
            scratch.table.resize(size, f32::INFINITY);
        }
        for (values, ending) in scratch.table[last.table..size].chunks_exact_mut(last.stride).zip(&self.endings) {
            values.fill(f32::INFINITY);
            values[last.guard..].iter_mut().zip(&last.closing).for_each(|(value, closing)| *value = closing.0 + ending);
        }
        let (start, passes) = fill_stages(&self.stages, &self.edges, &scratch.guided, &mut scratch.table);
        scratch.work += (2 * passes + 3 * self.edges.len() + size / 4) as u64;
        start
    }
}

/// Returns the cost to go from the start, and how many runs of `LANES` values were read.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn fill_stages(stages: &[Stage], edges: &[Edge], prices: &[f32], table: &mut [f32]) -> (f32, usize) {
    let mut merged: Vec<(usize, f32)> = Vec::new();
    let mut restarted: Vec<f32> = Vec::new();
    let mut passes: usize = 0;
    for (at, stage) in stages.iter().enumerate().rev() {
        let (earlier, after) = table.split_at_mut(stage.table);
        let previous = at.checked_sub(1).map(|at| &stages[at]);
        // Only the padding between nodes is cleared, since all the rest is written over.
        let mut written: usize = previous.map_or(0, |previous| previous.table);
        for (node, own) in stage.nodes.iter().enumerate() {
            merge_edges(&edges[own.start as usize..own.end as usize], prices, &mut merged);
            passes += merged.len() * stage.mask.len() / LANES;
            let place: usize = previous.map_or(0, |previous| previous.table + node * previous.stride + previous.guard);
            earlier[written..place].fill(f32::INFINITY);
            if previous.is_some_and(|previous| previous.closing.is_empty()) {
                least_over_edges(&merged, after, &stage.mask, &mut earlier[place..]);
                written = place + stage.mask.len();
                continue;
            }
            restarted.resize(stage.mask.len(), 0.0);
            least_over_edges(&merged, after, &stage.mask, &mut restarted);
            for (along, &(cost, restart)) in previous.iter().flat_map(|previous| &previous.closing).enumerate() {
                earlier[place + along] = cost + restarted[restart as usize];
            }
            written = place + previous.map_or(0, |previous| previous.closing.len());
        }
        earlier[written..].fill(f32::INFINITY);
    }
    (restarted[0], passes)
}

/// For each place that the edges land on, the cheapest way there.
#[inline(always)]
fn merge_edges(edges: &[Edge], prices: &[f32], merged: &mut Vec<(usize, f32)>) {
    merged.clear();
    for edge in edges {
        let (place, cost) = ((edge.target as i32 + edge.shift) as usize, edge.cost + prices[edge.option as usize]);
        match merged.last_mut() {
            Some(last) if last.0 == place => last.1 = lesser(last.1, cost),
            _ => merged.push((place, cost)),
        }
    }
}

#[inline(always)]
fn least_over_edges(edges: &[(usize, f32)], after: &[f32], mask: &[f32], values: &mut [f32]) {
    let chunks = values.as_chunks_mut::<LANES>().0.iter_mut().zip(mask.as_chunks::<LANES>().0);
    for (chunk, (values, mask)) in chunks.enumerate() {
        let mut least = [f32::INFINITY; LANES];
        for &(place, cost) in edges {
            let next = &after[place + chunk * LANES..][..LANES];
            least = std::array::from_fn(|lane| lesser(least[lane], next[lane] + cost));
        }
        *values = std::array::from_fn(|lane| least[lane] + mask[lane]);
    }
}

/// `f32::min` without its care for NaN, which is one instruction.
#[inline(always)]
pub fn lesser(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}
