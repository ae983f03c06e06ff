//! Finds a pricer's edges, day by day.

use std::ops::Range;

use super::axes::{Axis, length};
use super::edges::{Arrival, Edge, Edges, Landing};
use super::pricer::Pricer;
use super::simd::LANES;

const NOWHERE: u32 = u32::MAX;

impl Pricer<'_> {
    /// Leaves out the steps that make a row's own sequences dearer than the cheapest by more than `detour`.
    pub(super) fn add_edges(&mut self, choices: &[Vec<usize>], axes: &[Axis], detour: f32) {
        let row_nodes = self.follow_row();
        // Each with the least that it costs to reach, beyond the cheapest.
        let mut nodes: Vec<(u32, f32)> = vec![(row_nodes[self.days.start], 0.0)];
        let (mut first_option, mut table) = (0, 0);
        let (mut places, mut costs, mut next_nodes): (Vec<u32>, Vec<f32>, Vec<(u32, f32)>) = Default::default();
        // The arrivals at each next node are a chain, from the latest back.
        let (mut latest, mut earlier): (Vec<u32>, Vec<u32>) = Default::default();
        let (mut groups, mut sorted) = Default::default();
        for (at, day) in self.days.clone().enumerate() {
            let layer = &self.subproblem.graph.layers[day];
            let first = (self.graph.nodes.len(), self.graph.arrivals.len(), self.graph.landings.len());
            self.add_landings(at, (&choices[at], first_option), axes, &mut sorted, &mut groups);
            costs.clear();
            costs.extend(layer.costs.iter().map(|&cost| self.price(cost)));
            places.clear();
            places.resize(layer.exit_count, NOWHERE);
            let Edges { nodes: ranges, edges, arrivals, landings, .. } = &mut self.graph;
            for &(node, reached) in &nodes {
                let (first_edge, steps) = (edges.len() as u32, layer.steps_from(node));
                let after_work = self.problem.ends_weekend[day] && layer.after_work[node as usize];
                for (class, landings) in &groups[usize::from(after_work)] {
                    let (next, cost) = (steps[*class].0, costs[steps[*class].1 as usize]);
                    if cost.is_infinite() || cost > 0.0 && reached + cost > detour {
                        self.is_narrowed |= cost.is_finite();
                        continue;
                    }
                    if places[next as usize] == NOWHERE {
                        places[next as usize] = next_nodes.len() as u32;
                        next_nodes.push((next, f32::INFINITY));
                        latest.push(NOWHERE);
                    }
                    let node = places[next as usize] as usize;
                    next_nodes[node].1 = next_nodes[node].1.min(reached + cost);
                    let mut arrival = latest[node];
                    while arrival != NOWHERE && arrivals[first.1 + arrival as usize].landings != *landings {
                        arrival = earlier[arrival as usize];
                    }
                    if arrival == NOWHERE {
                        arrival = earlier.len() as u32;
                        earlier.push(std::mem::replace(&mut latest[node], arrival));
                        arrivals.push(Arrival { node: node as u32, landings: landings.clone() });
                    }
                    edges.push(Edge { arrival, cost });
                }
                ranges.push(first_edge..edges.len() as u32);
            }
            let shifts = || landings[first.2..].iter().map(|landing| landing.shift);
            let (guard, furthest) =
                ((-shifts().fold(0, i32::min) as usize).next_multiple_of(LANES), shifts().fold(0, i32::max) as usize);
            let held = length(axes, |axis| axis.bands[at]);
            let stage = &mut self.stages[at];
            // What lies past one node's values is also the padding before the next node's.
            stage.stride = held
                + guard
                    .max((length(axes, |axis| axis.before(at)) + furthest).saturating_sub(held))
                    .next_multiple_of(LANES);
            (stage.table, stage.guard, stage.held) = (table, guard, held);
            (stage.nodes, stage.arrivals, stage.landings) =
                (first.0..ranges.len(), first.1..arrivals.len(), first.2..landings.len());
            table += guard + stage.stride * next_nodes.len();
            first_option += choices[at].len();
            let cheapest = next_nodes.iter().map(|node| node.1).fold(f32::INFINITY, f32::min);
            nodes.clear();
            nodes.extend(next_nodes.drain(..).map(|(node, reached)| (node, reached - cheapest)));
            latest.clear();
            earlier.clear();
        }
        self.table_size = table;
        self.endings = nodes.iter().map(|&(node, _)| self.ending(node, &row_nodes)).collect();
        self.is_empty = nodes.is_empty();
    }

    /// Leaves in `groups`, after a day off and after a day worked, each class that is open with its landings.
    fn add_landings(
        &mut self,
        stage: usize,
        (choices, first_option): (&[usize], usize),
        axes: &[Axis],
        sorted: &mut Vec<(u32, i32, u32)>,
        groups: &mut [Vec<(usize, Range<u32>)>; 2],
    ) {
        let day = self.days.start + stage;
        let (classes, graph) = (&self.subproblem.graph.layers[day].classes, &mut self.graph);
        for (after_work, groups) in groups.iter_mut().enumerate().take(1 + usize::from(self.problem.ends_weekend[day]))
        {
            let shift = |choice: usize| axes.iter().map(|axis| axis.shift(stage, (day, choice, after_work == 1))).sum();
            sorted.clear();
            sorted.extend(
                (first_option..)
                    .zip(choices)
                    .map(|(option, &it)| (classes[it], shift(it), (2 * option + after_work) as u32)),
            );
            sorted.sort_unstable();
            groups.clear();
            for class in sorted.chunk_by(|one, next| one.0 == next.0) {
                let first = graph.landings.len() as u32;
                for alike in class.chunk_by(|one, next| one.1 == next.1) {
                    let options = graph.options.len() as u32..(graph.options.len() + alike.len()) as u32;
                    graph.options.extend(alike.iter().map(|it| it.2));
                    graph.landings.push(Landing { shift: alike[0].1, options });
                }
                groups.push((class[0].0 as usize, first..graph.landings.len() as u32));
            }
        }
    }
}
