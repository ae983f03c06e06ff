//! One person in a flow: their shortest paths at the present duals, and the arcs that these add.

use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

use super::duals::{Duals, Use};
use super::steps::{Opening, Steps};
use super::subgraph::{FlowArc, FlowNode, Subgraph, WHOLE, proximal_term, span};
use crate::roster::solver::master::demand::RelaxedDemand;

use crate::roster::solver::problem::{Form, FrameId, Problem, Series, Subproblem};

pub struct FlowMember<'a> {
    pub person: usize,
    problem: &'a Problem,
    subproblem: &'a Subproblem,
    steps: Vec<Rc<Steps>>,
    /// For each counter, its total among the duals and what one of its measure adds to it: 0 if no row can break it.
    pub totals: Vec<Use>,
    /// Days of one kind add alike to the counters. For each day its kind, and for each kind one of its days.
    kinds: Vec<usize>,
    samples: Vec<usize>,
    pub subgraph: Subgraph,
}

/// The shortest paths of the member last priced.
#[derive(Default)]
pub struct Paths {
    /// [`Problem::prices`], weighed.
    pub cell_prices: Vec<f32>,
    /// By kind of day and choice: the counters' prices, after a day off and after a day worked.
    charges: Vec<[f32; 2]>,
    openings: Vec<Opening>,
    to_go: Vec<f32>,
    /// For each day, its openings and the costs to go after it.
    days: Vec<(Range<usize>, Range<usize>)>,
    /// For each node of the graph, its place among the next day's nodes.
    places: Vec<u32>,
    spare: Subgraph,
    pub work: u64,
}

/// A node of the subgraph being built.
#[derive(Clone, Copy)]
struct Reached {
    state: u32,
    /// The same node in the old subgraph, if it has flow.
    old: Option<u32>,
}

const NOWHERE: u32 = u32::MAX;

impl<'a> FlowMember<'a> {
    /// All of the flow is on `row`, which keeps the rules of the person's graph.
    pub fn new(
        (problem, subproblem): (&'a Problem, &'a Subproblem),
        (person, row): (usize, &[Form]),
        steps: Vec<Rc<Steps>>,
        duals: &mut Duals,
        paths: &Paths,
    ) -> Self {
        let counts: Vec<i32> = subproblem.counts(problem, row, 0..row.len());
        let mut totals: Vec<Use> = Vec::new();
        for series in &subproblem.series {
            let unit = series.measure.largest.max(1) as f32;
            for (counter, &count) in
                subproblem.counters[series.counters.clone()].iter().zip(&counts[series.counters.clone()])
            {
                let reach = unit * counter.days.len() as f32;
                let is_live = counter.min > 0 || (counter.max as f32) < reach;
                totals.push(Use { total: duals.demands.len() as u32, amount: if is_live { 1.0 / unit } else { 0.0 } });
                let size = if (counter.max as f32) < reach { counter.max } else { counter.min } as f32 / unit;
                // Many days can move a large count, so it needs a smaller penalty than a slot.
                let penalty_share = size.max(1.0).sqrt().recip();
                duals.add(
                    RelaxedDemand::of_counter(counter, &problem.weights, if is_live { count } else { 0 }, unit),
                    penalty_share,
                );
            }
        }
        let (kinds, samples) = kinds_of_day(subproblem, problem.days);
        let mut member =
            Self { person, problem, subproblem, steps, totals, kinds, samples, subgraph: Subgraph::default() };
        let (mut subgraph, mut state): (Subgraph, u32) = (Subgraph::default(), subproblem.graph.start);
        for (day, &form) in (0..).zip(row) {
            subgraph.days.push(day);
            subgraph.nodes.push(FlowNode { arcs: day..day + 1, cheapest: day, to_go: 0.0 });
            let (next, arc) = member.arc(day as usize, state, form.frame, paths, &mut subgraph.uses);
            subgraph.arcs.push(FlowArc { to: day + 1, weight: WHOLE, ..arc });
            state = next;
        }
        close(&mut subgraph);
        member.subgraph = subgraph;
        member
    }

    /// An arc with no weight, and the node of the graph that it leads to.
    fn arc(&self, day: usize, state: u32, form: FrameId, paths: &Paths, uses: &mut Vec<Use>) -> (u32, FlowArc) {
        let (choice, first) = (self.problem.choice(Form::listed(form)), uses.len() as u32);
        let (next, step) = self.steps[day].step(state, choice as u32);
        self.problem.each_slot(self.person, day, &Form::listed(form), |slot| {
            uses.push(Use { total: slot as u32, amount: 1.0 })
        });
        self.count(day, choice, self.subproblem.graph.layers[day].after_work[state as usize], |used| uses.push(used));
        let cost = step + paths.cell_prices[self.subproblem.cells[day][form as usize] as usize];
        (
            next,
            FlowArc { to: 0, form, weight: 0, cost, proximal_cost: cost, through: 0.0, uses: first..uses.len() as u32 },
        )
    }

    #[inline]
    fn count(&self, day: usize, choice: usize, after_work: bool, mut add: impl FnMut(Use)) {
        self.subproblem.count(self.problem, (day, choice, after_work), |counter, amount| {
            let Use { total, amount: each }: Use = self.totals[counter];
            if each > 0.0 {
                add(Use { total, amount: each * amount as f32 });
            }
        });
    }

    /// Finds the cheapest way to the end from every node. Returns its cost from the start.
    pub fn price(&self, prices: &[f32], proximal: f32, shares: &mut [u32], paths: &mut Paths) -> f32 {
        let choices = self.problem.frames.choices.len();
        paths.charges.clear();

        for (&day, choice) in self.samples.iter().flat_map(|day| (0..choices).map(move |choice| (day, choice))) {
            paths.charges.push([false, true].map(|after_work| {
                let mut charge: f32 = 0.0;
                self.count(day, choice, after_work, |used| charge += prices[used.total as usize] * used.amount);
                charge
            }));
        }
        let ends = self.subproblem.graph.layers[self.problem.days - 1].exit_count;
        paths.openings.clear();
        paths.to_go.clear();
        paths.to_go.resize(ends, 0.0);
        paths.days.resize(self.problem.days, (0..0, 0..0));
        let mut after: Range<usize> = 0..ends;
        for (day, steps) in self.steps.iter().enumerate().rev() {
            let arcs = if proximal > 0.0 { &self.subgraph.arcs[self.subgraph.arcs_of(day)] } else { &[] };
            arcs.iter().for_each(|arc| shares[arc.form as usize] += arc.weight);
            let today = self.open_day(day, prices, (proximal, shares), paths);
            arcs.iter().for_each(|arc| shares[arc.form as usize] = 0);
            paths.to_go.resize(after.end + steps.node_count(), 0.0);
            let (later, before) = paths.to_go.split_at_mut(after.end);
            steps.go_back(&paths.openings[today.clone()], &later[after.clone()], before);
            paths.work +=
                (100 + 3 * self.problem.frames.all.len() + today.len() * (5 + 2 * steps.bundle_count())) as u64;
            paths.days[day] = (today, after.clone());
            after = after.end..paths.to_go.len();
        }
        paths.to_go[after.start + self.subproblem.graph.start as usize]
    }

    /// The most by which rounding can have raised the answer of the last [`Self::price`], in which a cell's
    /// price was a sum of at most `slots` slots and its counters, none of them above `dearest`.
    pub fn rounding(&self, slots: usize, dearest: f32, paths: &Paths) -> f64 {
        let mut counters: usize = 0;
        for (&day, choice) in
            self.samples.iter().flat_map(|day| (0..self.problem.frames.choices.len()).map(move |choice| (day, choice)))
        {
            let mut own: usize = 0;
            self.count(day, choice, false, |_| own += 1);
            counters = counters.max(own);
        }
        let terms = (slots + counters + 3) as f64;
        let a_day: f64 = 4.0 * f64::from(largest(&paths.to_go))
            + terms * terms * f64::from(dearest.max(largest(&paths.cell_prices)));
        f64::from(f32::EPSILON) / 2.0 * self.problem.days as f64 * a_day
    }

    #[inline]
    fn open_day(
        &self,
        day: usize,
        prices: &[f32],
        (proximal, shares): (f32, &[u32]),
        paths: &mut Paths,
    ) -> Range<usize> {
        let first = paths.openings.len();
        let choices = self.problem.frames.choices.len();
        let charges = &paths.charges[self.kinds[day] * choices..][..choices];
        for (form, (&cell, &share)) in (0..).zip(self.subproblem.cells[day].iter().zip(shares)) {
            let own = paths.cell_prices[cell as usize];
            if own == f32::INFINITY {
                continue;
            }
            let mut price = own + proximal_term(form, share, proximal);
            self.subproblem.coverage[day]
                .runs(&self.problem.frames.all[form as usize])
                .iter()
                .for_each(|run| prices[span(run)].iter().for_each(|slot| price += slot));
            let choice = self.problem.choice(Form::listed(form));
            let opening = Opening { choice: choice as u32, form, prices: charges[choice].map(|charge| price + charge) };
            match paths.openings[first..].last_mut() {
                Some(last) if last.choice == opening.choice => {
                    *last = if opening.prices[0] < last.prices[0] { opening } else { *last };
                }
                _ => paths.openings.push(opening),
            }
        }
        first..paths.openings.len()
    }

    /// Drops the arcs with no flow, and adds the cheapest way on from every node that is left.
    pub fn grow(&mut self, paths: &mut Paths) {
        let mut subgraph = std::mem::take(&mut paths.spare);
        subgraph.nodes.clear();
        subgraph.arcs.clear();
        subgraph.uses.clear();
        subgraph.days.clear();
        let (mut today, mut tomorrow): (Vec<Reached>, Vec<Reached>) =
            (vec![Reached { state: self.subproblem.graph.start, old: Some(0) }], vec![]);
        let mut places = std::mem::take(&mut paths.places);
        for (day, steps) in self.steps.iter().enumerate() {
            let (openings, after) = paths.days[day].clone();
            places.resize(places.len().max(after.len()), NOWHERE);
            subgraph.days.push(subgraph.nodes.len() as u32);
            let (first_next, is_last) = (subgraph.nodes.len() + today.len(), day + 1 == self.steps.len());
            let mut reach = |state: u32, old: Option<u32>| -> u32 {
                let place: &mut u32 = &mut places[if is_last { 0 } else { state as usize }];
                if *place == NOWHERE {
                    *place = tomorrow.len() as u32;
                    tomorrow.push(Reached { state: if is_last { 0 } else { state }, old });
                }
                tomorrow[*place as usize].old = tomorrow[*place as usize].old.or(old);
                first_next as u32 + *place
            };
            for &Reached { state, old } in &today {
                let first = subgraph.arcs.len();
                let kept: Range<usize> = old.map_or(0..0, |old| span(&self.subgraph.nodes[old as usize].arcs));
                for arc in self.subgraph.arcs[kept].iter().filter(|arc| arc.weight > 0) {
                    let uses = subgraph.uses.len() as u32;
                    self.subgraph.uses[span(&arc.uses)].iter().for_each(|&used| subgraph.uses.push(used));
                    let to =
                        reach(steps.step(state, self.problem.choice(Form::listed(arc.form)) as u32).0, Some(arc.to));
                    subgraph.arcs.push(FlowArc { to, uses: uses..subgraph.uses.len() as u32, ..*arc });
                }
                let form = steps.cheapest(state, &paths.openings[openings.clone()], &paths.to_go[after.clone()]);
                if subgraph.arcs[first..].iter().all(|arc| arc.form != form) {
                    let (next, arc) = self.arc(day, state, form, paths, &mut subgraph.uses);
                    subgraph.arcs.push(FlowArc { to: reach(next, None), ..arc });
                }
                subgraph.nodes.push(FlowNode {
                    arcs: first as u32..subgraph.arcs.len() as u32,
                    cheapest: 0,
                    to_go: 0.0,
                });
            }
            paths.work += (today.len() * (80 + 2 * openings.len())) as u64;
            tomorrow.iter().for_each(|reached| places[reached.state as usize] = NOWHERE);
            std::mem::swap(&mut today, &mut tomorrow);
            tomorrow.clear();
        }
        close(&mut subgraph);
        (paths.spare, paths.places) = (std::mem::replace(&mut self.subgraph, subgraph), places);
    }
}

/// Of those that are finite, by size.
pub fn largest(values: &[f32]) -> f32 {
    values.iter().filter(|value| value.is_finite()).fold(0.0, |largest, value| value.abs().max(largest))
}

/// Adds the last node.
fn close(subgraph: &mut Subgraph) {
    let end = subgraph.arcs.len() as u32;
    subgraph.days.push(subgraph.nodes.len() as u32);
    subgraph.nodes.push(FlowNode { arcs: end..end, cheapest: end, to_go: 0.0 });
}

fn kinds_of_day(subproblem: &Subproblem, days: usize) -> (Vec<usize>, Vec<usize>) {
    let mut known: FxHashMap<Vec<(*const i32, bool, usize, usize)>, usize> = FxHashMap::default();
    let mut samples: Vec<usize> = Vec::new();
    let kind = |day: usize| {
        let mark = |Series { measure, counters }: &Series| {
            let counters = &subproblem.counters[counters.clone()];
            let ended = counters.partition_point(|counter| counter.days.end <= day);
            let begun = counters.partition_point(|counter| counter.days.start <= day);
            (measure.amounts[day].as_ptr(), measure.only_after_rest[day], ended, begun)
        };
        *known.entry(subproblem.series.iter().map(mark).collect()).or_insert_with(|| {
            samples.push(day);
            samples.len() - 1
        })
    };
    ((0..days).map(kind).collect(), samples)
}
