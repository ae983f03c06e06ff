//! The graph of states built in full, and searched with Dijkstra's algorithm.

use petgraph::Direction;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::problem::{Problem, Weight};
use crate::scenario::Heads;

/// Nodes hold their rung.
type States = DiGraph<u32, Weight>;

pub(super) fn best_path(problem: &Problem) -> Vec<Heads> {
    let mut graph: States = States::new();
    let start: NodeIndex = graph.add_node(problem.ladder.start);
    let last: Vec<NodeIndex> =
        (1..problem.states.len()).fold(vec![start], |before, month| add_month(&mut graph, problem, month, &before));
    let distance = dijkstra(&graph, start, None, |arc| *arc.weight());
    let end: Option<NodeIndex> = last.into_iter().min_by_key(|node| distance[node]);
    let predecessor = |&node: &NodeIndex| {
        let arcs = graph.edges_directed(node, Direction::Incoming);
        arcs.min_by_key(|arc| distance[&arc.source()] + *arc.weight()).map(|arc| arc.source())
    };
    let rungs: Vec<u32> = std::iter::successors(end, predecessor).map(|node| graph[node]).collect();
    problem.staff(rungs.into_iter().rev())
}

fn add_month(graph: &mut States, problem: &Problem, month: usize, earlier: &[NodeIndex]) -> Vec<NodeIndex> {
    let (least, most): (u32, u32) = problem.states[month].clone().into_inner();
    let nodes: Vec<NodeIndex> = (least..=most).map(|people| graph.add_node(people)).collect();
    for &from in earlier {
        let before: u32 = graph[from];
        for now in problem.lowest_after(month - 1, before).max(least)..=(before + problem.most_hires[month]).min(most) {
            graph.add_edge(from, nodes[(now - least) as usize], problem.change(before, now) + problem.stay(month, now));
        }
    }
    nodes
}
