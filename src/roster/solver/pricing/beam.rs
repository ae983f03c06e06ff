//! The forward search that holds the side counters and automata exactly, guided by the table.

use rustc_hash::FxHashSet;

use super::Scratch;
use super::edges::Step;
use super::pricer::Pricer;
use super::side_counter::SideCounter;
use crate::roster::solver::problem::{Cost, GRID, Memory};

/// A beam of up to this width takes the table's own best row, if the side counters take back less than this share of
/// what it gains on the cutoff.
pub const HASTY_WIDTH: usize = 8;
const HASTY_SHARE: f32 = 0.15;

/// The first days of a row.
#[derive(Clone, Copy)]
struct Label {
    /// The cost so far, with each open side counter's `outlook`.
    cost: f32,
    /// `cost` and the table's cost to go: no row that begins so costs less.
    promise: f32,
    node: u32,
    place: u32,
    option: u32,
    parent: u32,
}

#[derive(Default)]
pub struct BeamBuffers {
    labels: Vec<Label>,
    candidates: Vec<Label>,
    /// For each label of a stage, its side counts and then its automata' memories.
    states: Vec<Memory>,
    next_states: Vec<Memory>,
    seen: FxHashSet<u64>,
}

impl Pricer<'_> {
    /// Returns the options of the best row found under `cutoff`, and a lower bound under every row.
    pub(super) fn search(
        &mut self,
        to_go: f32,
        cutoff: f32,
        width: usize,
        scratch: &mut Scratch,
    ) -> (Option<Vec<u32>>, f32) {
        let opening: f32 = self.side.iter().map(|counter| counter.outlook(0)).sum();
        let lower_bound = opening + to_go;
        if lower_bound >= cutoff || lower_bound.is_infinite() {
            return (None, lower_bound);
        }
        let options = self.trace(scratch);
        if self.side.is_empty() && self.aside_memories.is_empty() {
            return (Some(options), lower_bound);
        }
        let mut counts: Vec<i32> = vec![0; self.side.len()];
        options
            .iter()
            .flat_map(|&option| self.side_amounts_of(option))
            .for_each(|&(at, amount)| counts[at as usize] += amount);
        let slack = self
            .side
            .iter()
            .zip(&counts)
            .map(|(counter, &count)| counter.cost(count) - counter.multiplier * (count - counter.limit()) as f32);
        let slack = slack.sum::<f32>() + self.aside_cost(&options);
        let will_do =
            slack <= 0.0 || width <= HASTY_WIDTH && slack < HASTY_SHARE * (cutoff - lower_bound) && cutoff.is_finite();
        if will_do {
            self.adjust_multipliers(&counts, slack.max(0.0), scratch);
            return (Some(options), lower_bound);
        }
        let (best, left_out) = self.beam(opening, cutoff, width, scratch);
        let ceiling = best.as_ref().map_or(cutoff, |best| best.1);
        self.adjust_multipliers(&counts, ceiling - lower_bound, scratch);
        (best.map(|best| best.0), lower_bound.max(left_out.min(ceiling)))
    }

    /// What the automata outside the graph charge for these options, and for the days after them.
    fn aside_cost(&self, options: &[u32]) -> f32 {
        let (mut memories, mut cost) = (self.aside_memories.clone(), Cost::ZERO);
        for (automaton, memory) in memories.iter_mut().enumerate() {
            for (stage, &option) in options.iter().enumerate() {
                let step = self.track(automaton, *memory, stage, option);
                (*memory, cost) = (step.0, cost + step.1);
            }
        }
        self.price(cost) + self.aside_ending(&memories)
    }

    /// The options along the table's own best path.
    fn trace(&self, scratch: &mut Scratch) -> Vec<u32> {
        let (mut node, mut place): (u32, i32) = (0, 0);
        let mut options: Vec<u32> = Vec::with_capacity(self.stages.len());
        for stage in &self.stages {
            let mut best: Option<(f32, Step)> = None;
            self.graph.each_step(stage, node, |step| {
                let to_go = scratch.table.values[step.target.wrapping_add_signed((place + step.shift) as isize)];
                let value = step.cost + scratch.guided[step.option as usize] + to_go;
                best = best.filter(|best| best.0 <= value).or(Some((value, step)));
            });
            let Some((_, step)) = best else { break };
            options.push(step.option);
            (node, place) = (step.node, place + step.shift);
            place = stage.closing.get(place as usize).map_or(place, |closing| closing.1 as i32);
        }
        scratch.work += (20 * self.stages.len() + 3 * self.option_choices.len()) as u64;
        options
    }

    /// A subgradient step of Polyak's length, kept for the next call.
    fn adjust_multipliers(&mut self, counts: &[i32], gap: f32, scratch: &Scratch) {
        let slope = |counter: &SideCounter, count: i32| -> f32 {
            let kept_to =
                if counter.multiplier == 0.0 { count.max(counter.min).min(counter.max) } else { counter.limit() };
            (count - kept_to) as f32 / counter.unit
        };
        let norm: f32 = self.side.iter().zip(counts).map(|(counter, &count)| slope(counter, count).powi(2)).sum();
        let dearest = || scratch.cheapest.iter().map(|option| option.0.abs()).fold(1.0, f32::max);
        let step = if gap.is_finite() { gap } else { dearest() } / norm.max(1.0);
        for (counter, &count) in self.side.iter_mut().zip(counts) {
            let moved = counter.multiplier + 0.7 * step * slope(counter, count) / counter.unit;
            let has_crossed = moved * counter.multiplier < 0.0;
            let on_grid = (moved / GRID as f32).round() * GRID as f32;
            counter.multiplier = if has_crossed { 0.0 } else { on_grid.clamp(-counter.under, counter.over) };
        }
    }

    /// Returns the best options with their cost, and the best promise that the beam had no room for.
    fn beam(&self, opening: f32, cutoff: f32, width: usize, scratch: &mut Scratch) -> (Option<(Vec<u32>, f32)>, f32) {
        let mut beam = std::mem::take(&mut scratch.beam);
        let size = self.side.len() + self.aside_memories.len();
        beam.labels.clear();
        beam.labels.push(Label { cost: opening, promise: f32::NEG_INFINITY, node: 0, place: 0, option: 0, parent: 0 });
        beam.states.clear();
        beam.states.resize(self.side.len(), 0);
        beam.states.extend(&self.aside_memories);
        let lower_bounds: Vec<usize> =
            (0..self.side.len()).filter(|&at| !self.side[at].still_to_add.is_empty()).collect();
        let (mut first, mut left_out): (usize, f32) = (0, f32::INFINITY);
        for (at, stage) in self.stages.iter().enumerate() {
            beam.candidates.clear();
            // Once there are candidates enough, only a better one is worth working out.
            let (mut bar, wanted) = (cutoff, width.saturating_mul(2));
            for (parent, state) in (first..beam.labels.len()).zip(beam.states.chunks_exact(size)) {
                let (label, mut steps) = (beam.labels[parent], 0);
                if label.promise >= bar {
                    break;
                }
                self.graph.each_step(stage, label.node, |step| {
                    steps += 1;
                    let Some(longer) = self.extend(&label, state, at, &step, bar, scratch) else { return };
                    steps += 5;
                    beam.candidates.push(Label { parent: parent as u32, ..longer });
                    if beam.candidates.len() >= wanted.saturating_mul(3) {
                        bar = keep_best(&mut beam.candidates, wanted);
                    }
                });
                scratch.work += 6 * steps;
            }
            left_out = left_out.min(keep_best(&mut beam.candidates, wanted)).min(if bar < cutoff {
                bar
            } else {
                f32::INFINITY
            });
            let next_first = beam.labels.len();
            beam.next_states.clear();
            beam.seen.clear();
            for &candidate in &beam.candidates {
                if beam.labels.len() - next_first == width {
                    left_out = left_out.min(candidate.promise);
                    break;
                }
                let from = beam.next_states.len();
                beam.next_states.extend_from_slice(&beam.states[(candidate.parent as usize - first) * size..][..size]);
                let state = &mut beam.next_states[from..];
                self.advance(state, at, candidate.option);
                let is_doomed = |&side: &usize| {
                    let counter = &self.side[side];
                    state[side] != Memory::MAX && state[side] as i32 + counter.still_to_add[at] < counter.min
                };
                if !lower_bounds.iter().any(is_doomed) && beam.seen.insert(fingerprint(&candidate, state)) {
                    beam.labels.push(candidate);
                } else {
                    beam.next_states.truncate(from);
                }
                scratch.work += 30 + size as u64;
            }
            std::mem::swap(&mut beam.states, &mut beam.next_states);
            first = next_first;
        }
        let finished = (first..beam.labels.len()).zip(beam.states.chunks_exact(size));
        let totals = finished.map(|(at, state)| {
            (
                at,
                beam.labels[at].cost
                    + self.endings[beam.labels[at].node as usize]
                    + self.aside_ending(&state[self.side.len()..]),
            )
        });
        let best = totals.filter(|total| total.1 < cutoff).min_by(|one, other| one.1.total_cmp(&other.1));
        let best: Option<(Vec<u32>, f32)> = best.map(|(last, cost)| {
            let path = std::iter::successors(Some(last), |&at| Some(beam.labels[at].parent as usize));
            let mut options: Vec<u32> = path.take(self.stages.len()).map(|at| beam.labels[at].option).collect();
            options.reverse();
            (options, cost)
        });
        scratch.beam = beam;
        (best, left_out)
    }

    #[inline(always)]
    fn extend(
        &self,
        label: &Label,
        state: &[Memory],
        at: usize,
        edge: &Step,
        cutoff: f32,
        scratch: &Scratch,
    ) -> Option<Label> {
        let stage = &self.stages[at];
        let place = label.place as i32 + edge.shift;
        let to_go = scratch.table.values[edge.target.wrapping_add_signed(place as isize)];
        if label.cost + edge.cost + scratch.guided[edge.option as usize] + to_go >= cutoff {
            return None;
        }
        let mut cost = label.cost + edge.cost + scratch.tolled[edge.option as usize];
        let amounts = self.side_amounts_of(edge.option);
        for &(side, amount) in amounts {
            let (counter, count) = (&self.side[side as usize], state[side as usize] as i32);
            cost += counter.outlook(count + amount) - counter.outlook(count);
        }
        if cost + to_go >= cutoff {
            return None;
        }
        for &side in &stage.closing_aside {
            let added: i32 = amounts.iter().find(|amount| amount.0 == side).map_or(0, |amount| amount.1);
            let (counter, count) = (&self.side[side as usize], state[side as usize] as i32 + added);
            cost += counter.cost(count) - counter.outlook(count);
        }
        for (automaton, &memory) in state[self.side.len()..].iter().enumerate() {
            cost += self.price(self.track(automaton, memory, at, edge.option).1);
        }
        let (closing, place): (f32, u32) = stage.closing.get(place as usize).copied().unwrap_or((0.0, place as u32));
        (cost + to_go < cutoff).then_some(Label {
            cost: cost + closing,
            promise: cost + to_go,
            node: edge.node,
            place,
            option: edge.option,
            parent: 0,
        })
    }

    fn track(&self, automaton: usize, memory: Memory, stage: usize, option: u32) -> (Memory, Cost) {
        let choice = self.option_choices[option as usize / 2] as usize;
        self.problem.step(&self.subproblem.graph.aside[automaton].0, memory, self.days.start + stage, choice)
    }

    /// A counter that has ended is marked with `Memory::MAX`, so that labels that differ only in it merge.
    fn advance(&self, state: &mut [Memory], stage: usize, option: u32) {
        self.side_amounts_of(option).iter().for_each(|&(side, amount)| state[side as usize] += amount as Memory);
        self.stages[stage].closing_aside.iter().for_each(|&side| state[side as usize] = Memory::MAX);
        for (automaton, memory) in state[self.side.len()..].iter_mut().enumerate() {
            *memory = self.track(automaton, *memory, stage, option).0;
        }
    }

    fn aside_ending(&self, memories: &[Memory]) -> f32 {
        let automata = self.subproblem.graph.aside.iter().zip(memories);
        let rest = self.days.end..self.problem.days;
        self.price(
            automata
                .map(|((automaton, _), &memory)| self.problem.replay(automaton, memory, &self.row, rest.clone()).1)
                .sum(),
        )
    }
}

/// Sorts the `count` best candidates and drops the rest. Returns the best promise among those dropped.
fn keep_best(candidates: &mut Vec<Label>, count: usize) -> f32 {
    let order = |one: &Label, other: &Label| one.promise.total_cmp(&other.promise);
    let mut left_out = f32::INFINITY;
    if candidates.len() > count {
        left_out = candidates.select_nth_unstable_by(count, order).1.promise;
        candidates.truncate(count);
    }
    candidates.sort_unstable_by(order);
    left_out
}

fn fingerprint(label: &Label, state: &[Memory]) -> u64 {
    let mix = |hash: u64, word: &u64| {
        let product = u128::from(hash ^ word ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    state.iter().fold(mix(0, &(u64::from(label.node) << 32 | u64::from(label.place))), mix)
}
