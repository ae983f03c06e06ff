//! The cost to go from every node and count, filled backward from the last day.

use multiversion::multiversion;
use std::ops::{Deref, DerefMut};

use super::Scratch;
use super::edges::{Edge, Edges, slice};
use super::pricer::Pricer;
use super::simd::{LANES, lesser};
use super::stage::Stage;

/// A place in the table, and what it costs to get there.
type Way = (usize, f32);

#[derive(Default)]
pub struct TableBuffers {
    pub values: Aligned,
    landings: Vec<f32>,
    arrivals: Vec<Way>,
    ways: Vec<Way>,
    restarted: Vec<f32>,
}

/// Values that begin on a line of the cache, so that each vector of them is written to one line.
#[derive(Default)]
pub struct Aligned {
    all: Vec<f32>,
    first: usize,
}

impl Aligned {
    fn make_room(&mut self, size: usize) {
        if self.all.len() < size + LANES {
            self.all = vec![f32::INFINITY; size + size / 4 + LANES];
            self.first = self.all.as_ptr().align_offset(size_of::<[f32; LANES]>()).min(LANES);
        }
    }
}

impl Deref for Aligned {
    type Target = [f32];

    fn deref(&self) -> &[f32] {
        &self.all[self.first..]
    }
}

impl DerefMut for Aligned {
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.all[self.first..]
    }
}

impl Pricer<'_> {
    /// Adds the tolls and the multipliers to each option's price. Returns the most that they can add to a row.
    pub(super) fn guide_options(&self, scratch: &mut Scratch) -> f64 {
        scratch.tolled.clear();
        scratch.tolled.extend(scratch.cheapest.iter().flat_map(|&(price, _)| [price; 2]));
        scratch.tolled.iter_mut().zip(&self.tolls).for_each(|(price, toll)| *price += toll);
        scratch.guided.clone_from(&scratch.tolled);
        let mut largest = self.tolls.iter().fold(0.0, |largest, toll| toll.abs().max(largest));
        if self.has_multipliers() {
            for (option, price) in scratch.guided.iter_mut().enumerate() {
                let charges = self.side_amounts_of(option as u32).iter();
                let charge: f32 = charges.map(|&(at, amount)| self.side[at as usize].multiplier * amount as f32).sum();
                largest = largest.max(charge.abs());
                *price += charge;
            }
        }
        2.0 * f64::from(largest) * self.stages.len() as f64
    }

    pub(super) fn side_amounts_of(&self, option: u32) -> &[(u32, i32)] {
        self.side_ranges.get(option as usize).map_or(&[], |range| slice(&self.side_amounts, range))
    }

    /// Returns the cost to go from the start.
    pub(super) fn fill_table(&self, scratch: &mut Scratch) -> f32 {
        let Some(last) = self.stages.last() else { return 0.0 };
        scratch.table.values.make_room(self.table_size + self.spare_size);
        let table = &mut scratch.table.values[..];
        table[last.table..self.table_size].fill(f32::INFINITY);
        for (node, ending) in (0..).zip(&self.endings) {
            table[last.values_of(node)..]
                .iter_mut()
                .zip(&last.closing)
                .for_each(|(value, closing)| *value = closing.0 + ending);
        }
        scratch.work += self.filling_work;
        fill_stages(&self.stages, &self.graph, &scratch.guided, self.table_size, &mut scratch.table)
    }

    /// Measures the room for the arrivals that have several landings, and the work of one filling.
    pub(super) fn measure_table(&mut self) {
        for stage in &self.stages {
            let landings =
                self.graph.arrivals[stage.arrivals.clone()].iter().map(|it| it.landings.len()).filter(|&it| it > 1);
            let edges: usize = self.graph.nodes[stage.nodes.clone()].iter().map(|own| own.len()).sum();
            self.spare_size = self.spare_size.max(landings.clone().count() * stage.mask.len());
            let reads = edges + landings.sum::<usize>() + stage.nodes.len();
            self.filling_work +=
                (reads * (2 + stage.mask.len() / LANES) + 2 * stage.arrivals.len() + 8 * stage.nodes.len()) as u64;
        }
    }
}

/// The table ends at `size`, and the values of the arrivals in hand lie beyond it.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn fill_stages(stages: &[Stage], graph: &Edges, prices: &[f32], size: usize, buffers: &mut TableBuffers) -> f32 {
    let TableBuffers { values: table, landings, arrivals, ways, restarted } = buffers;
    let table = &mut table[..];
    for (at, stage) in stages.iter().enumerate().rev() {
        landings.clear();
        for landing in &graph.landings[stage.landings.clone()] {
            let options = slice(&graph.options, &landing.options);
            landings.push(options.iter().fold(f32::INFINITY, |least, &option| lesser(least, prices[option as usize])));
        }
        arrivals.resize(stage.arrivals.len(), (0, 0.0));
        let (filled, spare) = table[stage.table..].split_at_mut(size - stage.table);
        let mut used = 0;
        for (way, arrival) in arrivals.iter_mut().zip(&graph.arrivals[stage.arrivals.clone()]) {
            let (target, first) = (stage.values_of(arrival.node) - stage.table, arrival.landings.start as usize);
            let landing = |at: usize| {
                (target.wrapping_add_signed(graph.landings[at].shift as isize), landings[at - stage.landings.start])
            };
            if arrival.landings.len() == 1 {
                *way = landing(first);
                continue;
            }
            ways.clear();
            ways.extend((first..arrival.landings.end as usize).map(landing));
            least_over(ways, |&way| way, filled, &stage.mask, &mut spare[used..]);
            *way = (filled.len() + used, 0.0);
            used += stage.mask.len();
        }
        let (earlier, after) = table.split_at_mut(stage.table);
        let previous = at.checked_sub(1).map(|at| &stages[at]);
        earlier[previous.map_or(0, |it| it.table)..previous.map_or(0, |it| it.values_of(0))].fill(f32::INFINITY);
        for (node, own) in (0..).zip(&graph.nodes[stage.nodes.clone()]) {
            let edges = slice(&graph.edges, own);
            let way = |edge: &Edge| (arrivals[edge.arrival as usize].0, arrivals[edge.arrival as usize].1 + edge.cost);
            match previous {
                Some(previous) if previous.closing.is_empty() => {
                    least_over(edges, way, after, &stage.mask, &mut earlier[previous.values_of(node)..]);
                }
                _ => {
                    restarted.resize(stage.mask.len(), 0.0);
                    least_over(edges, way, after, &stage.mask, restarted);
                    let Some(previous) = previous else { return restarted[0] };
                    for (value, &(cost, at)) in earlier[previous.values_of(node)..].iter_mut().zip(&previous.closing) {
                        *value = cost + restarted[at as usize];
                    }
                }
            }
            if let Some(previous) = previous {
                let padding =
                    &mut earlier[previous.values_of(node) + previous.held..][..previous.stride - previous.held];
                padding.as_chunks_mut::<LANES>().0.fill([f32::INFINITY; LANES]);
            }
        }
    }
    f32::INFINITY
}

/// For each place, the least over the ways of their price and the value so far along from where they lead.
#[inline(always)]
fn least_over<T>(all: &[T], way: impl Fn(&T) -> Way, table: &[f32], mask: &[f32], values: &mut [f32]) {
    type Lanes = [f32; LANES];
    let step = |least: Lanes, next: &Lanes, cost: f32| -> Lanes {
        std::array::from_fn(|lane| lesser(next[lane] + cost, least[lane]))
    };
    let masked = |least: Lanes, mask: &Lanes| -> Lanes { std::array::from_fn(|lane| least[lane] + mask[lane]) };
    let (masks, values) = (mask.as_chunks::<LANES>().0, values[..mask.len()].as_chunks_mut::<LANES>().0);
    let mut done = 0;
    while done + 3 <= masks.len() {
        let [mut first, mut second, mut third] = [[f32::INFINITY; LANES]; 3];
        for each in all {
            let (place, cost) = way(each);
            let next = table[place + done * LANES..][..3 * LANES].as_chunks::<LANES>().0;
            (first, second, third) =
                (step(first, &next[0], cost), step(second, &next[1], cost), step(third, &next[2], cost));
        }
        values[done] = masked(first, &masks[done]);
        values[done + 1] = masked(second, &masks[done + 1]);
        values[done + 2] = masked(third, &masks[done + 2]);
        done += 3;
    }
    for done in done..masks.len() {
        let mut least = [f32::INFINITY; LANES];
        for each in all {
            let (place, cost) = way(each);
            least = step(least, &table[place + done * LANES..][..LANES].as_chunks::<LANES>().0[0], cost);
        }
        values[done] = masked(least, &masks[done]);
    }
}
