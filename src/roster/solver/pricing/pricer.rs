//! The part of a person's graph that a scope leaves open, laid out for repeated pricing.

use std::ops::Range;

use super::axes::{Axis, Band, Openings};
use super::pay::PayParts;
use super::scope::Scope;
use super::side_counter::SideCounter;
use crate::roster::solver::problem::{Cost, Form, Memory, Problem, Subproblem, Weights};

/// Tables are filled this many values at a time.
pub const LANES: usize = 16;

/// A form that the person may work on a day. An option is the offers of one choice on one day.
pub struct OpenForm {
    pub form: Form,
    pub option: u32,
    pub cost: f32,
}

#[derive(Clone, Copy)]
pub struct Edge {
    /// Where the next node's values begin in the stage's table, and how far this edge moves in them.
    pub target: u32,
    pub shift: i32,
    pub node: u32,
    /// Twice the option, plus one after a day worked.
    pub option: u32,
    pub cost: f32,
}

/// One day. Its table holds, for each node after the day, the cost to go from each count.
#[derive(Default)]
pub struct Stage {
    pub offers: Range<usize>,
    /// For each node before the day, its edges.
    pub nodes: Vec<Range<u32>>,
    /// Added to the values before the day: infinite outside the bands.
    pub mask: Vec<f32>,
    pub table: usize,
    /// Each node's values take `stride` places, of which the first `guard` are padding.
    pub stride: usize,
    pub guard: usize,
    /// Where counters end: for each count, their cost and the place at which the next day begins.
    pub closing: Vec<(f32, u32)>,
    pub closing_aside: Vec<u32>,
}

pub struct Pricer<'a> {
    pub(super) problem: &'a Problem,
    pub(super) subproblem: &'a Subproblem,
    pub(super) days: Range<usize>,
    pub(super) row: Vec<Form>,
    pub(super) is_strict: bool,
    pub(super) weights: Weights,
    pub(super) stages: Vec<Stage>,
    pub(super) offers: Vec<OpenForm>,
    pub(super) option_choices: Vec<u32>,
    /// For each option, a price on top of its slots'; empty where there is none.
    pub(super) tolls: Vec<f32>,
    pub(super) edges: Vec<Edge>,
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
    has_surcharge: bool,
    /// Whether `leeway` left rows out, so that a lower bound holds only for the others.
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
            edges: Vec::new(),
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
        pricer.is_narrowed = axes.iter().any(|axis| axis.is_narrowed);
        pricer.is_empty = axes.iter().flat_map(|axis| &axis.bands).any(|band| band.0 > band.1);
        if !pricer.is_empty {
            pricer.add_side_counters(&openings, &live);
            pricer.add_edges(&choices, &axes);
            pricer.add_masks(&axes, &outside);
        }
        pricer
    }

    pub fn has_multipliers(&self) -> bool {
        self.side.iter().any(|counter| counter.multiplier != 0.0)
    }

    /// Sets a further price for each (stage, shift), until the next call.
    pub fn set_tolls(&mut self, toll: impl Fn(usize, Option<usize>) -> f32) {
        let shift = |option: u32| self.problem.choices[self.option_choices[option as usize] as usize].shift;
        let on_stage = |at: usize| self.options_of(at).map(move |option| (at, shift(option)));
        self.tolls = (0..self.stages.len()).flat_map(on_stage).map(|(stage, shift)| toll(stage, shift)).collect();
    }

    pub(super) fn options_of(&self, stage: usize) -> Range<u32> {
        let offers = &self.offers[self.stages[stage].offers.clone()];
        offers.first().zip(offers.last()).map_or(0..0, |(first, last)| first.option..last.option + 1)
    }

    /// Nanoseconds, roughly, that one pricing takes.
    pub fn pricing_work(&self) -> u64 {
        let edges = |stage: &Stage| stage.nodes.iter().map(|own| own.len()).sum::<usize>();
        self.stages.iter().map(|stage| edges(stage) * (2 + stage.mask.len() / 11)).sum::<usize>() as u64
    }

    /// The surcharges on a row's cells, weighed.
    pub fn surcharge_of(&self, cells: &[Form]) -> f64 {
        let on_day = |((day, stage), &form): ((usize, &Stage), &Form)| {
            let offers = &self.offers[stage.offers.clone()];
            let own = || self.price(self.subproblem.cell_cost(self.problem, day, form));
            let cost =
                |at: usize| self.pay.offers.get(stage.offers.start + at).map_or(offers[at].cost, |parts| parts.0);
            offers.binary_search_by_key(&form, |offer| offer.form).map_or(0.0, |at| f64::from(cost(at) - own()))
        };
        if self.has_surcharge { self.days.clone().zip(&self.stages).zip(cells).map(on_day).sum() } else { 0.0 }
    }

    pub fn bytes(&self) -> usize {
        let masks: usize =
            self.stages.iter().map(|stage| size_of_val(&stage.mask[..]) + size_of_val(&stage.closing[..])).sum();
        size_of::<Edge>() * self.edges.capacity() + size_of::<OpenForm>() * self.offers.capacity() + masks
    }

    /// Nanoseconds, roughly, that building it took.
    pub fn work(&self) -> u64 {
        (40 * self.edges.len() + 30 * self.offers.len() + 60 * self.row.len() + 1_500 * self.stages.len()) as u64
    }

    pub(super) fn price(&self, cost: Cost) -> f32 {
        if self.is_strict && cost.breaks_personal_rule() { f32::INFINITY } else { cost.weigh(&self.weights) as f32 }
    }

    /// Returns the choices open on the day.
    fn add_stage(&mut self, day: usize, scope: &Scope<'_>) -> Vec<usize> {
        let is_kept = day + 1 == scope.days.end && scope.days.end < self.problem.days;
        let forms: Range<Form> =
            if is_kept { scope.row[day]..scope.row[day] + 1 } else { 0..self.problem.form_count() };
        let first = self.offers.len();
        let mut choices: Vec<usize> = Vec::new();
        for form in forms {
            let own = self.subproblem.cell_cost(self.problem, day, form);
            if own == Cost::BARRED {
                continue;
            }
            let cost = self.price(own + scope.surcharge.map_or(Cost::ZERO, |surcharge| surcharge(day, form)));
            if cost.is_infinite() {
                continue;
            }
            let choice = self.problem.choice(form);
            if choices.last() != Some(&choice) {
                choices.push(choice);
                self.option_choices.push(choice as u32);
            }
            self.offers.push(OpenForm { form, option: self.option_choices.len() as u32 - 1, cost });
            if !self.problem.pay_caps.is_empty() {
                self.pay.offers.push((cost, self.subproblem.cell_pay(self.problem, day, form) as f32));
            }
        }
        self.stages.push(Stage { offers: first..self.offers.len(), ..Stage::default() });
        choices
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
    fn follow_row(&mut self) -> Vec<u32> {
        let mut nodes: Vec<u32> = vec![0];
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
    fn ending(&self, mut node: u32, row_nodes: &[u32]) -> f32 {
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

    fn add_edges(&mut self, choices: &[Vec<usize>], axes: &[Axis]) {
        let row_nodes = self.follow_row();
        let mut nodes = vec![row_nodes[self.days.start]];
        let (mut first_option, mut table): (usize, usize) = (0, 0);
        for (stage, day) in self.days.clone().enumerate() {
            let layer = &self.subproblem.graph.layers[day];
            let shift = |choice: usize, after_work: bool| -> i32 {
                let along = |axis: &Axis| {
                    let amount: i32 =
                        if axis.counted[stage] { axis.measure.amount(day, choice, after_work) / axis.unit } else { 0 };
                    (amount + axis.before(stage).0 - axis.bands[stage].0) * axis.stride as i32
                };
                axes.iter().map(along).sum()
            };
            let shifts: Vec<[i32; 2]> =
                choices[stage].iter().map(|&choice| [shift(choice, false), shift(choice, true)]).collect();
            let guard: usize = shifts.iter().flatten().map(|&shift| -shift).fold(0, i32::max) as usize;
            let furthest: usize = shifts.iter().flatten().copied().fold(0, i32::max) as usize;
            let read = length(axes, |axis| axis.before(stage)) + furthest;
            let stride = guard + read.max(length(axes, |axis| axis.bands[stage]));

            let mut place = vec![u32::MAX; layer.exit_count()];
            let mut next_nodes: Vec<u32> = Vec::new();
            for &node in &nodes {
                let after_work: usize = layer.after_work[node as usize].into();
                let first = self.edges.len();
                for (at, &choice) in choices[stage].iter().enumerate() {
                    let (next, cost) = layer.step(node, choice);
                    let cost = self.price(cost);
                    if cost.is_infinite() {
                        continue;
                    }
                    if place[next as usize] == u32::MAX {
                        place[next as usize] = next_nodes.len() as u32;
                        next_nodes.push(next);
                    }
                    let node = place[next as usize];
                    let (target, option): (usize, usize) =
                        (node as usize * stride + guard, 2 * (first_option + at) + after_work);
                    self.edges.push(Edge {
                        target: target as u32,
                        shift: shifts[at][after_work],
                        node,
                        option: option as u32,
                        cost,
                    });
                }
                // Edges that land on one place then share a pass over the table.
                self.edges[first..].sort_unstable_by_key(|edge| edge.target as i32 + edge.shift);
                self.stages[stage].nodes.push(first as u32..self.edges.len() as u32);
            }
            (self.stages[stage].table, self.stages[stage].stride, self.stages[stage].guard) = (table, stride, guard);
            table += stride * next_nodes.len();
            first_option += choices[stage].len();
            nodes = next_nodes;
        }
        self.endings = nodes.iter().map(|&node| self.ending(node, &row_nodes)).collect();
        self.is_empty = nodes.is_empty();
    }

    fn add_masks(&mut self, axes: &[Axis], outside: &[i32]) {
        for stage in 0..self.stages.len() {
            let mut mask = vec![f32::INFINITY; length(axes, |axis| axis.before(stage))];
            places(axes, |axis| axis.before(stage)).into_iter().for_each(|place| mask[place] = 0.0);
            self.stages[stage].mask = mask;
            if stage + 1 < self.stages.len() && axes.iter().all(|axis| axis.closing[stage].is_empty()) {
                continue;
            }
            let mut closing: Vec<(f32, u32)> = vec![(f32::INFINITY, 0); length(axes, |axis| axis.bands[stage])];
            for place in places(axes, |axis| axis.bands[stage]) {
                let (mut cost, mut restart, first) = (Cost::ZERO, place, self.pay.closings.len());
                for axis in axes.iter().filter(|axis| !axis.closing[stage].is_empty()) {
                    let along = place / axis.stride % axis.radix;
                    let count = (axis.bands[stage].0 + along as i32) * axis.unit;
                    cost += axis.closing[stage]
                        .iter()
                        .map(|&at| self.subproblem.counters[at].cost(outside[at] + count))
                        .sum();
                    restart -= along * axis.stride;
                    for &at in axis.closing[stage].iter().filter(|_| !self.problem.pay_caps.is_empty()) {
                        let counter = &self.subproblem.counters[at];
                        let pay = counter.pay(outside[at] + count) as f32;
                        self.pay.closings.extend((pay > 0.0).then_some((stage, place, 0.0, counter.days.end - 1, pay)));
                    }
                }
                closing[place] = (self.price(cost), restart as u32);
                self.pay.closings[first..].iter_mut().for_each(|parts| parts.2 = closing[place].0);
            }
            self.stages[stage].closing = closing;
        }
    }
}

/// The places in a node's values of every count inside the bands.
fn places(axes: &[Axis], band: impl Fn(&Axis) -> Band) -> Vec<usize> {
    axes.iter().fold(vec![0], |inner: Vec<usize>, axis| {
        let (low, high) = band(axis);
        (0..=(high - low) as usize)
            .flat_map(|along| inner.iter().map(move |place| place + along * axis.stride))
            .collect()
    })
}

fn length(axes: &[Axis], band: impl Fn(&Axis) -> Band) -> usize {
    let last: usize = axes.iter().map(|axis| (band(axis).1 - band(axis).0) as usize * axis.stride).sum();
    (last + 1).next_multiple_of(LANES)
}
