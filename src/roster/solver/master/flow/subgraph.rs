//! One person's unit of flow, on the few arcs of their graph that carry it or soon may.

use std::ops::Range;

use super::duals::{Duals, Use};
use crate::roster::solver::problem::{Form, FrameId};

/// A whole person. Weights are whole numbers, so that no flow is lost to rounding.
pub const WHOLE: u32 = 1 << 10;

#[derive(Clone)]
pub struct FlowArc {
    pub to: u32,
    pub form: FrameId,
    pub weight: u32,
    /// From the person's own rules and wishes.
    pub cost: f32,
    /// `cost` with the proximal term.
    pub proximal_cost: f32,
    /// The cheapest way to the end that begins with this arc.
    pub through: f32,
    pub uses: Range<u32>,
}

#[derive(Clone)]
pub struct FlowNode {
    pub arcs: Range<u32>,
    pub cheapest: u32,
    pub to_go: f32,
}

/// Nodes and arcs are in the order of their days. Every path ends at the last node.
#[derive(Default)]
pub struct Subgraph {
    pub nodes: Vec<FlowNode>,
    pub arcs: Vec<FlowArc>,
    pub uses: Vec<Use>,
    /// The first node of each day, and then the last node.
    pub days: Vec<u32>,
}

#[derive(Default)]
pub struct SubgraphBuffers {
    /// For each form, the weight on it on the day in hand.
    pub shares: Vec<u32>,
    /// For each day of a detour, the arc that loses and the arc that gains.
    pairs: Vec<[u32; 2]>,
    netted: Vec<Use>,
}

pub fn span(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

/// What draws a person to a shift on which they have `share` of their weight.
#[inline]
pub fn proximal_term(form: FrameId, share: u32, proximal: f32) -> f32 {
    if form == 0 { 0.0 } else { proximal * (1.0 - share as f32 * (2.0 / WHOLE as f32)) }
}

impl Subgraph {
    pub fn nodes_of(&self, day: usize) -> Range<usize> {
        self.days[day] as usize..self.days[day + 1] as usize
    }

    pub fn arcs_of(&self, day: usize) -> Range<usize> {
        let nodes = self.nodes_of(day);
        self.nodes[nodes.start].arcs.start as usize..self.nodes[nodes.end].arcs.start as usize
    }

    /// Moves flow from each arc that is not its node's cheapest, up to where the two ways meet again.
    /// Returns the number of steps taken along them.
    pub fn balance(
        &mut self,
        duals: &mut Duals,
        proximal: f32,
        least_gain: f32,
        buffers: &mut SubgraphBuffers,
    ) -> usize {
        self.revalue(duals, proximal, &mut buffers.shares);
        let mut steps: usize = 0;
        for node in 0..self.nodes.len() {
            let FlowNode { arcs, cheapest, to_go } = self.nodes[node].clone();
            for arc in arcs {
                let own = &self.arcs[arc as usize];
                if own.weight > 0 && own.through > to_go + least_gain {
                    self.divert([arc, cheapest], duals, least_gain, buffers);
                    steps += buffers.pairs.len();
                }
            }
        }
        steps
    }

    fn revalue(&mut self, duals: &Duals, proximal: f32, shares: &mut [u32]) {
        for day in (0..self.days.len() - 1).rev() {
            let today = self.arcs_of(day);
            self.arcs[today.clone()].iter().for_each(|arc| shares[arc.form as usize] += arc.weight);
            for node in self.nodes_of(day) {
                let mut best = (f32::INFINITY, self.nodes[node].arcs.start);
                for at in self.nodes[node].arcs.clone() {
                    let arc = &mut self.arcs[at as usize];
                    arc.proximal_cost = arc.cost + proximal_term(arc.form, shares[arc.form as usize], proximal);
                    arc.through = arc.proximal_cost
                        + duals.value(&self.uses[span(&arc.uses)])
                        + self.nodes[arc.to as usize].to_go;
                    best = if arc.through < best.0 { (arc.through, at) } else { best };
                }
                (self.nodes[node].to_go, self.nodes[node].cheapest) = best;
            }
            self.arcs[today].iter().for_each(|arc| shares[arc.form as usize] = 0);
        }
    }

    fn heaviest(&self, node: u32) -> u32 {
        let arcs = self.nodes[node as usize].arcs.clone();
        arcs.clone().fold(arcs.start, |best, at| {
            if self.arcs[at as usize].weight > self.arcs[best as usize].weight { at } else { best }
        })
    }

    fn divert(&mut self, mut pair: [u32; 2], duals: &mut Duals, least_gain: f32, buffers: &mut SubgraphBuffers) {
        buffers.pairs.clear();
        let (mut room, mut gain): (u32, f32) = (WHOLE, 0.0);
        loop {
            buffers.pairs.push(pair);
            let [from, to] = pair.map(|arc| &self.arcs[arc as usize]);
            room = room.min(from.weight);
            gain += from.proximal_cost - to.proximal_cost + duals.value(&self.uses[span(&from.uses)])
                - duals.value(&self.uses[span(&to.uses)]);
            if from.to == to.to {
                break;
            }
            pair = [self.heaviest(from.to), self.nodes[to.to as usize].cheapest];
        }
        if gain <= least_gain {
            return;
        }
        for pair in &buffers.pairs {
            duals.note(&self.uses[span(&self.arcs[pair[0] as usize].uses)], -1.0);
            duals.note(&self.uses[span(&self.arcs[pair[1] as usize].uses)], 1.0);
        }
        let mut moved: u32 = 0;
        duals.settle(&mut buffers.netted, |curvature| {
            moved = ((gain / curvature * WHOLE as f32 + 0.5) as u32).min(room);
            moved as f32 / WHOLE as f32
        });
        for &[from, to] in &buffers.pairs {
            self.arcs[from as usize].weight -= moved;
            self.arcs[to as usize].weight += moved;
        }
    }

    fn heaviest_path(&self) -> impl Iterator<Item = &FlowArc> {
        let step = |node: u32| (node as usize + 1 < self.nodes.len()).then(|| &self.arcs[self.heaviest(node) as usize]);
        std::iter::successors(step(0), move |arc| step(arc.to))
    }

    pub fn heaviest_row(&self) -> Vec<Form> {
        self.heaviest_path().map(|arc| Form::listed(arc.form)).collect()
    }

    pub fn is_whole(&self) -> bool {
        self.heaviest_path().all(|arc| arc.weight == WHOLE)
    }
}
