//! The steps of a person's graph that a scope leaves open, laid out for filling the table.
//!
//! An *edge* leaves a node for an *arrival*, which is a next node and a class of choices. The class's choices have one or
//! more *landings*, each a distance along the table's axes. So the many lengths of a flexible shift are compared once
//! for each arrival, and not once for each edge.

use std::ops::Range;

use super::stage::Stage;

#[derive(Clone, Copy)]
pub struct Edge {
    /// Among the stage's.
    pub arrival: u32,
    pub cost: f32,
}

pub struct Arrival {
    pub node: u32,
    pub landings: Range<u32>,
}

pub struct Landing {
    /// How far it moves in the next node's values.
    pub shift: i32,
    /// A range of [`Edges::options`].
    pub options: Range<u32>,
}

#[derive(Default)]
pub struct Edges {
    /// For each node before each day, its range of `edges`.
    pub nodes: Vec<Range<u32>>,
    pub edges: Vec<Edge>,
    pub arrivals: Vec<Arrival>,
    pub landings: Vec<Landing>,
    /// Twice the option, plus one after a day worked where that can count.
    pub options: Vec<u32>,
}

/// One choice from one node.
#[derive(Clone, Copy)]
pub struct Step {
    pub node: u32,
    /// Where the next node's values begin in the table, and how far this step moves in them.
    pub target: usize,
    pub shift: i32,
    pub option: u32,
    pub cost: f32,
}

pub fn slice<'a, T>(all: &'a [T], range: &Range<u32>) -> &'a [T] {
    &all[range.start as usize..range.end as usize]
}

impl Edges {
    #[inline]
    pub fn each_step(&self, stage: &Stage, node: u32, mut visit: impl FnMut(Step)) {
        for edge in slice(&self.edges, &self.nodes[stage.nodes.start + node as usize]) {
            let &Arrival { node, ref landings } = &self.arrivals[stage.arrivals.start + edge.arrival as usize];
            let target = stage.values_of(node);
            for &Landing { shift, ref options } in slice(&self.landings, landings) {
                slice(&self.options, options)
                    .iter()
                    .for_each(|&option| visit(Step { node, target, shift, option, cost: edge.cost }));
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.edges[..])
            + size_of_val(&self.arrivals[..])
            + size_of_val(&self.landings[..])
            + 8 * self.nodes.len()
    }
}
