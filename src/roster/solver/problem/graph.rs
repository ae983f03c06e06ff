//! The product of a person's automata, tabulated: one lookup a day prices any row.

use rustc_hash::FxHashMap;
use std::sync::Arc;

use super::{Cost, Memory, Problem};
use crate::roster::model::Worker;
use crate::rules::primitives::{Bulk, Sequence};

/// Past this many (node, choice) pairs in a day, the bulkiest automaton is checked outside the graph.
const LARGEST_LAYER: usize = 40_000;

/// One day's steps. Days that act alike share a layer.
#[derive(Debug)]
pub struct Layer {
    choices: usize,
    /// The next node, and an index into `costs`.
    steps: Vec<(u32, u32)>,
    costs: Vec<Cost>,
    /// For each node, whether the day before was worked.
    pub after_work: Vec<bool>,
    /// The automata' memories at each next node, in order.
    exits: Arc<Vec<Vec<Memory>>>,
}

/// Node 0 of the first layer is the start.
#[derive(Clone, Debug)]
pub struct Graph {
    pub layers: Vec<Arc<Layer>>,
    /// Automata left out of the layers, each with its memory after the history.
    pub aside: Vec<(Automaton, Memory)>,
}

/// A sequence, with what it costs each time that it charges.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub sequence: Sequence,
    pub cost: Cost,
}

type LayerKey = (Vec<u64>, Arc<Vec<Vec<Memory>>>);

/// Shares layers among days, and among people with the same automata, which go by their constraints' places.
pub struct Graphs {
    automata: FxHashMap<usize, Automaton>,
    layers: FxHashMap<Vec<usize>, FxHashMap<LayerKey, Option<Arc<Layer>>>>,
    whole: FxHashMap<(Vec<usize>, Vec<Memory>), Arc<Graph>>,
}

/// The automaton that every graph begins with. It remembers whether yesterday was worked.
const YESTERDAY: usize = usize::MAX;

impl Layer {
    pub fn step(&self, node: u32, choice: usize) -> (u32, Cost) {
        let (next, cost): (u32, u32) = self.steps[node as usize * self.choices + choice];
        (next, self.costs[cost as usize])
    }

    pub fn exit_count(&self) -> usize {
        self.exits.len()
    }

    fn new(problem: &Problem, automata: &[&Automaton], day: usize, entries: &[Vec<Memory>]) -> Option<Self> {
        let choices: usize = problem.choices.len();
        if entries.len() * choices > LARGEST_LAYER && automata.len() > 1 {
            return None;
        }
        let mut found: FxHashMap<Vec<Memory>, u32> = FxHashMap::default();
        let mut costs: Vec<Cost> = Vec::new();
        let mut steps: Vec<(u32, u32)> = Vec::with_capacity(entries.len() * choices);
        let mut next: Vec<Memory> = Vec::new();
        for entry in entries {
            for choice in 0..choices {
                next.clear();
                let mut cost: Cost = Cost::ZERO;
                for (automaton, &memory) in automata.iter().zip(entry) {
                    let step: (Memory, Cost) = problem.step(automaton, memory, day, choice);
                    next.push(step.0);
                    cost += step.1;
                }
                let count: u32 = found.len() as u32;
                let node: u32 =
                    found.get(&next).copied().unwrap_or_else(|| *found.entry(next.clone()).or_insert(count));
                let price: usize = costs.iter().position(|&known| known == cost).unwrap_or_else(|| {
                    costs.push(cost);
                    costs.len() - 1
                });
                steps.push((node, price as u32));
            }
        }
        // Sorted exits let a later day recognise the same set of nodes.
        let mut exits: Vec<(Vec<Memory>, u32)> = found.into_iter().collect();
        exits.sort_unstable();
        let mut place: Vec<u32> = vec![0; exits.len()];
        exits.iter().enumerate().for_each(|(sorted, exit)| place[exit.1 as usize] = sorted as u32);
        steps.iter_mut().for_each(|step| step.0 = place[step.0 as usize]);
        let after_work: Vec<bool> = entries.iter().map(|entry| entry[0] == 1).collect();
        Some(Self {
            choices,
            steps,
            costs,
            after_work,
            exits: Arc::new(exits.into_iter().map(|exit| exit.0).collect()),
        })
    }
}

impl Graphs {
    pub fn new(automata: impl Iterator<Item = (usize, Automaton)>) -> Self {
        let yesterday = Automaton { sequence: Sequence::new(|_, day| (day.works().into(), 0)), cost: Cost::ZERO };
        Self {
            automata: automata.chain([(YESTERDAY, yesterday)]).collect(),
            layers: FxHashMap::default(),
            whole: FxHashMap::default(),
        }
    }

    pub fn build(&mut self, problem: &Problem, mut own: Vec<usize>, worker: &Worker) -> Arc<Graph> {
        own.insert(0, YESTERDAY);
        own.sort_by_key(|at| self.automata[at].sequence.bulk);
        let start = own.iter().map(|at| self.automata[at].sequence.start(&problem.line, worker)).collect();
        let key: (Vec<usize>, Vec<Memory>) = (own, start);
        if let Some(graph) = self.whole.get(&key) {
            return graph.clone();
        }
        let (own, start) = &key;
        let mut inside = own.partition_point(|at| self.automata[at].sequence.bulk < Bulk::Huge);
        let layers = loop {
            match self.tabulate(problem, &own[..inside], &start[..inside]) {
                Some(layers) => break layers,
                None => inside -= 1,
            }
        };
        let aside =
            own.iter().zip(start).skip(inside).map(|(at, &memory)| (self.automata[at].clone(), memory)).collect();
        let graph = Arc::new(Graph { layers, aside });
        self.whole.insert(key, graph.clone());
        graph
    }

    fn tabulate(&mut self, problem: &Problem, own: &[usize], start: &[Memory]) -> Option<Vec<Arc<Layer>>> {
        let automata: Vec<&Automaton> = own.iter().map(|at| &self.automata[at]).collect();
        let known = self.layers.entry(own.to_vec()).or_default();
        let (mut entries, mut layers) = (Arc::new(vec![start.to_vec()]), Vec::new());
        for day in 0..problem.days {
            let kinds = automata.iter().map(|it| it.sequence.day_kind(&problem.line, day as i32)).collect();
            let build = || Layer::new(problem, &automata, day, &entries).map(Arc::new);
            let layer = known.entry((kinds, entries.clone())).or_insert_with(build).clone()?;
            entries = layer.exits.clone();
            layers.push(layer);
        }
        Some(layers)
    }
}
