//! The part of a person's graph that a scope leaves open, laid out for repeated pricing.

use std::ops::Range;

use super::axes::{Axis, Openings, each_run, length};
use super::edges::Edges;
use super::offers::Offer;
use super::pay::PayParts;
use super::scope::Scope;
use super::side_counter::SideCounter;
use crate::roster::solver::problem::{Cost, Counted, Form, MeasureTable, Memory, Problem, Subproblem, Weights};

/// Tables are filled this many values at a time.
pub const LANES: usize = 16;

/// One day. Its table holds, for each node after the day, the cost to go from each count.
#[derive(Default)]
pub struct Stage {
    pub offers: Range<usize>,
    /// Its parts of the [`Edges`].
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
    pub fn new(problem: &'a Problem, subproblem: &'a Subproblem, scope: &Scope<'_>) -> Self {
        let mut pricer: Self = Self {
            problem,
            subproblem,
            days: scope.days.clone(),
            row: scope.row.to_vec(),
            is_strict: scope.is_strict,
            weights: scope.weights,
            stages: Vec::new(),
            offers: Vec::new(),
            option_choices: Vec::new(),
            tolls: Vec::new(),
            graph: Edges::default(),
            table_size: 0,
            spare_size: 0,
            filling_work: 0,
            endings: Vec::new(),
            side: Vec::new(),
            side_ranges: Vec::new(),
            side_amounts: Vec::new(),
            side_places: vec![None; subproblem.counters.len()],
            outside: Vec::new(),
            dormant: Vec::new(),
            aside_memories: Vec::new(),
            constant: 0.0,
            is_empty: false,
            pay: PayParts::default(),
            has_surcharge: scope.surcharge.is_some(),
            is_narrowed: false,
        };
        let choices: Vec<Vec<usize>> = scope.days.clone().map(|day| pricer.add_stage(day, scope)).collect();
        let other_days = (0..scope.days.start).chain(scope.days.end..problem.days);
        let outside = subproblem.counts(problem, scope.row, other_days);
        let openings = Openings { problem, subproblem, scope, choices: &choices, outside: &outside };
        let mut live = pricer.live_counters(&openings);
        let axes = openings.axes(&mut live);
        pricer.is_narrowed = axes.iter().any(|axis| axis.is_narrowed) || !problem.prices_open_frames_exactly;
        pricer.is_empty = axes.iter().flat_map(|axis| &axis.bands).any(|band| band.0 > band.1);
        if !pricer.is_empty {
            pricer.add_side_counters(&openings, &live);
            pricer.add_edges(&choices, &axes, scope.detour);
            pricer.add_masks(&axes, &outside);
            pricer.measure_table();
        }
        pricer
    }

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

    /// Marks the counters whose cost the scope can change; the others go into the constant.
    fn live_counters(&mut self, openings: &Openings<'_>) -> Vec<bool> {
        let mut live = vec![false; self.subproblem.counters.len()];
        for series in &self.subproblem.series {
            let reach = openings.reach(&series.measure);
            for at in series.counters.clone() {
                let counter = &self.subproblem.counters[at];
                let outside = openings.outside[at];
                let (least, most) = reach[openings.stages(counter)]
                    .iter()
                    .fold((outside, outside), |sum, step| (sum.0 + step.0, sum.1 + step.1));
                if least == most {
                    self.constant += f64::from(self.price(counter.cost(least)));
                    self.pay.fixed.extend(counter.is_pay.then(|| (counter.days.end - 1, counter.pay(least) as f64)));
                } else {
                    live[at] = least < counter.min || most > counter.max;
                }
            }
        }
        live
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

    fn add_masks(&mut self, axes: &[Axis], outside: &[i32]) {
        for stage in 0..self.stages.len() {
            let mut mask = vec![f32::INFINITY; length(axes, |axis| axis.before(stage))];
            each_run(axes, &|axis| axis.before(stage), 0, &mut |run| mask[run].fill(0.0));
            self.stages[stage].mask = mask;
            if stage + 1 == self.stages.len() || axes.iter().any(|axis| !axis.closing[stage].is_empty()) {
                self.stages[stage].closing = self.closing(stage, axes, outside);
            }
        }
    }

    fn closing(&mut self, stage: usize, axes: &[Axis], outside: &[i32]) -> Vec<(f32, u32)> {
        let counters = &self.subproblem.counters;
        let counts = |axis: &Axis| {
            let unit = axis.unit;
            (axis.bands[stage].0..=axis.bands[stage].1).map(move |count| count * unit)
        };
        let cost = |axis: &Axis, count: i32| {
            axis.closing[stage].iter().map(|&at| counters[at].cost(outside[at] + count)).sum()
        };
        let ending = axes.iter().filter(|axis| !axis.closing[stage].is_empty());
        let ending: Vec<(&Axis, Vec<f32>)> =
            ending.map(|axis| (axis, counts(axis).map(|it| self.price(cost(axis, it))).collect())).collect();
        let mut closing: Vec<(f32, u32)> = vec![(f32::INFINITY, 0); self.stages[stage].held];
        let mut close = |place: usize| {
            let (mut cost, mut restart, first) = (0.0, place, self.pay.closings.len());
            for (axis, costs) in &ending {
                let along = (place as u32 / axis.stride as u32 % axis.radix as u32) as usize;
                (cost, restart) = (cost + costs[along], restart - along * axis.stride);
                for &at in axis.closing[stage].iter().filter(|_| !self.problem.pay_caps.is_empty()) {
                    let pay = counters[at].pay(outside[at] + (axis.bands[stage].0 + along as i32) * axis.unit) as f32;
                    self.pay.closings.extend((pay > 0.0).then_some((
                        stage,
                        place,
                        0.0,
                        counters[at].days.end - 1,
                        pay,
                    )));
                }
            }
            closing[place] = (cost, restart as u32);
            self.pay.closings[first..].iter_mut().for_each(|parts| parts.2 = cost);
        };
        each_run(axes, &|axis| axis.bands[stage], 0, &mut |run| run.for_each(&mut close));
        closing
    }
}
