//! The part of a person's graph that a scope leaves open, laid out for repeated pricing.

use std::ops::Range;

use super::edges::Edges;
use super::offer::Offer;
use super::pay_parts::PayParts;
use super::side_counter::SideCounter;
use super::stage::Stage;
use crate::roster::solver::problem::{Cost, Counted, Form, MeasureTable, Memory, Problem, Subproblem, Weights};

pub struct Pricer<'a> {
    pub(super) problem: &'a Problem,
    pub(super) subproblem: &'a Subproblem,
    pub(super) days: Range<usize>,
    pub(super) row: Vec<Form>,
    pub is_strict: bool,
    pub(super) weights: Weights,
    pub(super) stages: Vec<Stage>,
    pub(super) offers: Vec<Offer>,
    pub(super) option_choices: Vec<u32>,
    /// For each option, after a day off and after a day worked, a price on top of its slots'; empty where there is none.
    pub(super) tolls: Vec<f32>,
    pub(super) graph: Edges,
    pub(super) table_size: usize,
    pub(super) spare_size: usize,
    pub(super) filling_work: u64,
    /// For each node after the last stage, what the rest of the row then costs.
    pub(super) endings: Vec<f32>,
    pub(super) side: Vec<SideCounter>,
    /// For each edge's `option`, a range of `side_amounts`: (side counter, amount).
    pub(super) side_ranges: Vec<Range<u32>>,
    pub(super) side_amounts: Vec<(u32, i32)>,
    /// For each of the person's counters: its place in `side`, and its count on the days outside the scope.
    pub(super) side_places: Vec<Option<u32>>,
    pub(super) outside: Vec<i32>,
    /// Caps left out of `side` until a row comes within a step of them: (counter, step).
    pub(super) dormant: Vec<(usize, i32)>,
    pub(super) aside_memories: Vec<Memory>,
    /// The cost of everything that the scope cannot change.
    pub(super) constant: f64,
    pub(super) is_empty: bool,
    /// Empty where pay is not capped.
    pub(super) pay: PayParts,
    pub has_surcharge: bool,
    /// Whether the scope's narrowing left rows out, so that a lower bound holds only for the others.
    pub is_narrowed: bool,
}

impl<'a> Pricer<'a> {
    pub fn person(&self) -> usize {
        self.subproblem.person
    }

    /// What the days outside the scope add to a measure.
    pub fn outside_total(&self, measure: &MeasureTable) -> i32 {
        let (problem, days) = (self.problem, (0..self.days.start).chain(self.days.end..self.problem.days));
        days.map(|day| measure.amount(day, problem.choice(self.row[day]), problem.after_work(&self.row, day))).sum()
    }

    pub fn has_multipliers(&self) -> bool {
        self.side.iter().any(|counter| counter.multiplier != 0.0)
    }

    /// Takes up the multipliers that another pricer of the same person has come to.
    pub fn learn_from(&mut self, other: &Self) {
        for (own, theirs) in self.side_places.iter().zip(&other.side_places) {
            if let Some((own, theirs)) = own.zip(*theirs) {
                self.side[own as usize].multiplier = other.side[theirs as usize].multiplier;
            }
        }
    }

    pub fn clear_tolls(&mut self) {
        self.tolls.clear();
    }

    /// Sets a further price for each cell, until the next call.
    pub fn set_tolls(&mut self, toll: impl Fn(Counted) -> f32) {
        let mut tolls = std::mem::take(&mut self.tolls);
        tolls.clear();
        for (stage, day) in self.days.clone().enumerate() {
            for option in self.options_of(stage) {
                let choice = self.option_choices[option as usize] as usize;
                let after_rest = toll((day, choice, false));
                tolls.extend([
                    after_rest,
                    if self.problem.ends_weekend[day] { toll((day, choice, true)) } else { after_rest },
                ]);
            }
        }
        self.tolls = tolls;
    }

    pub(super) fn options_of(&self, stage: usize) -> Range<u32> {
        let offers = &self.offers[self.stages[stage].offers.clone()];
        offers.first().zip(offers.last()).map_or(0..0, |(first, last)| first.option..last.option + 1)
    }

    /// Nanoseconds, roughly, that one pricing takes.
    pub fn pricing_work(&self) -> u64 {
        let frames = &self.problem.frames;
        let of_offer = |offer: &Offer| {
            let frame = &frames.all[offer.frame as usize];
            let changing = if frame.is_open { frames.posting(frame).changing.len() } else { 0 };
            6 + frames.grades[frame.grade as usize].frames.len() * if changing > 1 { 300 + 60 * changing } else { 4 }
        };
        let beam = if self.aside_memories.is_empty() { 0 } else { 25 * self.option_choices.len() };
        self.filling_work + (self.offers.iter().map(of_offer).sum::<usize>() + beam) as u64
    }

    pub fn bytes(&self) -> usize {
        let masks: usize =
            self.stages.iter().map(|stage| size_of_val(&stage.mask[..]) + size_of_val(&stage.closing[..])).sum();
        2 * (self.graph.bytes() + size_of_val(&self.offers[..])) + size_of_val(&self.side_amounts[..]) + masks
    }

    /// Nanoseconds, roughly, that building it took.
    pub fn work(&self) -> u64 {
        (12 * self.graph.edges.len() + 60 * self.offers.len() + 60 * self.row.len() + 700 * self.stages.len()) as u64
    }

    #[inline]
    pub(super) fn price(&self, cost: Cost) -> f32 {
        if self.is_strict && cost.breaks_personal_rule() { f32::INFINITY } else { cost.weigh(&self.weights) as f32 }
    }

    /// The node of the scope's row before each day, with the cost of its days outside the scope
    /// added to the constant.
    pub(super) fn follow_row(&mut self) -> Vec<u32> {
        let mut nodes: Vec<u32> = vec![self.subproblem.graph.start];
        for (day, &form) in self.row.iter().enumerate() {
            let (next, cost) = self.subproblem.graph.layers[day].step(nodes[day], self.problem.choice(form));
            nodes.push(next);
            if !self.days.contains(&day) {
                self.constant += (cost + self.subproblem.cell_cost(self.problem, day, form)).weigh(&self.weights);
                if !self.problem.pay_caps.is_empty() {
                    self.pay.fixed.push((day, self.subproblem.cell_pay(self.problem, day, form) as f64));
                }
            }
        }
        for (automaton, memory) in &self.subproblem.graph.aside {
            let (memory, cost): (Memory, Cost) = self.problem.replay(automaton, *memory, &self.row, 0..self.days.start);
            self.aside_memories.push(memory);
            self.constant += cost.weigh(&self.weights);
        }
        nodes
    }

    /// What it changes in the cost of the days after the scope to reach them at `node`.
    pub(super) fn ending(&self, mut node: u32, row_nodes: &[u32]) -> f32 {
        let mut change: f32 = 0.0;
        for (day, &row_node) in row_nodes.iter().enumerate().take(self.problem.days).skip(self.days.end) {
            if node == row_node {
                break;
            }
            let (layer, choice) = (&self.subproblem.graph.layers[day], self.problem.choice(self.row[day]));
            let (next, cost) = layer.step(node, choice);
            change += self.price(cost) - layer.step(row_node, choice).1.weigh(&self.weights) as f32;
            node = next;
        }
        change
    }
}
