//! The product of a person's automata, tabulated: one lookup a day prices any row.

use rustc_hash::FxHashMap;
use std::sync::Arc;

use super::{Automaton, Cost, Memory, Timeline};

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

type LayerKey = (Vec<u64>, Arc<Vec<Vec<Memory>>>);

/// Shares layers among days, and among people with the same automata.
#[derive(Default)]
pub struct Graphs {
    layers: FxHashMap<Vec<Automaton>, FxHashMap<LayerKey, Option<Arc<Layer>>>>,
    whole: FxHashMap<(Vec<Automaton>, Vec<Memory>), Arc<Graph>>,
}

impl Layer {
    pub fn step(&self, node: u32, choice: usize) -> (u32, Cost) {
        let (next, cost): (u32, u32) = self.steps[node as usize * self.choices + choice];
        (next, self.costs[cost as usize])
    }

    pub fn exit_count(&self) -> usize {
        self.exits.len()
    }

    fn new(line: &Timeline, automata: &[Automaton], day: usize, entries: &[Vec<Memory>]) -> Option<Self> {
        let choices: usize = line.choices.len();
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
                    let step: (Memory, Cost) = automaton.step(line, memory, day, choice);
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
    /// `automata` must hold a `Stretches`; `history` is the choice on each day before the plan.
    pub fn build(&mut self, line: &Timeline, mut automata: Vec<Automaton>, history: &[usize]) -> Arc<Graph> {
        automata.sort_by_key(Automaton::bulk);
        let recall = |automaton: &Automaton| {
            history.iter().enumerate().fold(0, |memory, (day, &choice)| automaton.step(line, memory, day, choice).0)
        };
        let start: Vec<Memory> = automata.iter().map(recall).collect();
        let key: (Vec<Automaton>, Vec<Memory>) = (automata, start);
        if let Some(graph) = self.whole.get(&key) {
            return graph.clone();
        }
        let (automata, start): &(Vec<Automaton>, Vec<Memory>) = &key;
        let mut inside: usize = automata.partition_point(|automaton| !matches!(automaton, Automaton::StartBand { .. }));
        let layers: Vec<Arc<Layer>> = loop {
            match self.tabulate(line, &automata[..inside], &start[..inside]) {
                Some(layers) => break layers,
                None => inside -= 1,
            }
        };
        let aside: Vec<(Automaton, Memory)> =
            automata[inside..].iter().cloned().zip(start[inside..].iter().copied()).collect();
        let graph: Arc<Graph> = Arc::new(Graph { layers, aside });
        self.whole.insert(key, graph.clone());
        graph
    }

    fn tabulate(&mut self, line: &Timeline, automata: &[Automaton], start: &[Memory]) -> Option<Vec<Arc<Layer>>> {
        let known: &mut FxHashMap<LayerKey, Option<Arc<Layer>>> = self.layers.entry(automata.to_vec()).or_default();
        let mut entries: Arc<Vec<Vec<Memory>>> = Arc::new(vec![start.to_vec()]);
        let mut layers: Vec<Arc<Layer>> = Vec::new();
        for day in line.history..line.days.len() - 1 {
            let kinds: Vec<u64> = automata.iter().map(|automaton| automaton.day_kind(line, day)).collect();
            let build = || Layer::new(line, automata, day, &entries).map(Arc::new);
            let layer: Arc<Layer> = known.entry((kinds, entries.clone())).or_insert_with(build).clone()?;
            entries = layer.exits.clone();
            layers.push(layer);
        }
        Some(layers)
    }
}
