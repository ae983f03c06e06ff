//! The product of a person's automata, tabulated and minimised: one lookup a day prices any row.

use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::sync::Arc;

use super::{Cost, Memory, Problem};
use crate::roster::model::Worker;
use crate::rules::primitives::{Bulk, Sequence};

/// Past this many steps in a day, the bulkiest automaton is checked outside the graph.
const LARGEST_LAYER: usize = 40_000;

/// One day's steps. Days that act alike share a layer.
#[derive(Debug)]
pub struct Layer {
    /// By choice. Choices of one class act alike from every node.
    pub classes: Arc<[u32]>,
    pub class_count: usize,
    /// By node and class: the next node, and an index into `costs`.
    steps: Vec<(u32, u32)>,
    pub costs: Vec<Cost>,
    /// For each node, whether the day before was worked.
    pub after_work: Vec<bool>,
    pub exit_count: usize,
}

#[derive(Clone, Debug)]
pub struct Graph {
    pub layers: Arc<[Arc<Layer>]>,
    /// The node of the first layer that the history leads to.
    pub start: u32,
    /// Automata left out of the layers, each with its memory after the history.
    pub aside: Vec<(Automaton, Memory)>,
}

/// A sequence, with what it costs each time that it charges.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub sequence: Sequence,
    pub cost: Cost,
}

/// For each node, the memory of each automaton.
type Nodes = Arc<Vec<Vec<Memory>>>;

/// Numbers things in the order in which they are first met.
struct Numbering<T>(FxHashMap<T, u32>);

impl<T: Eq + Hash> Numbering<T> {
    fn new() -> Self {
        Self(FxHashMap::default())
    }

    fn of(&mut self, thing: T) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(thing).or_insert(next)
    }

    fn into_list(self) -> Vec<T> {
        let mut all: Vec<(T, u32)> = self.0.into_iter().collect();
        all.sort_unstable_by_key(|it| it.1);
        all.into_iter().map(|it| it.0).collect()
    }
}

/// What one automaton does on one day.
struct Table {
    memories: Vec<Memory>,
    /// By memory, then by choice.
    steps: Vec<(Memory, Cost)>,
}

impl Table {
    fn new(problem: &Problem, automaton: &Automaton, day: usize, mut memories: Vec<Memory>) -> Self {
        memories.sort_unstable();
        memories.dedup();
        let choices = 0..problem.frames.choices.len();
        let from = |&memory: &Memory| choices.clone().map(move |choice| problem.step(automaton, memory, day, choice));
        Self { steps: memories.iter().flat_map(from).collect(), memories }
    }
}

impl Layer {
    #[inline]
    pub fn step(&self, node: u32, choice: usize) -> (u32, Cost) {
        let (next, cost) = self.steps_from(node)[self.classes[choice] as usize];
        (next, self.costs[cost as usize])
    }

    /// By class.
    #[inline]
    pub fn steps_from(&self, node: u32) -> &[(u32, u32)] {
        &self.steps[node as usize * self.class_count..][..self.class_count]
    }

    /// With the nodes that it leads to; or else the automaton to leave out.
    fn new(problem: &Problem, automata: &[&Automaton], day: usize, entries: &Nodes) -> Result<(Self, Nodes), usize> {
        let choices = problem.frames.choices.len();
        let table = |at: usize| Table::new(problem, automata[at], day, entries.iter().map(|entry| entry[at]).collect());
        let tables: Vec<Table> = (0..automata.len()).map(table).collect();
        let mut classes: Vec<u32> = vec![0; choices];
        for steps in tables.iter().flat_map(|table| table.steps.chunks_exact(choices)) {
            let mut finer = Numbering::new();
            classes.iter_mut().zip(steps).for_each(|(class, step)| *class = finer.of((*class, step)));
        }
        let mut samples: Vec<usize> = Vec::new();
        (0..choices).for_each(|choice| samples.extend((classes[choice] as usize == samples.len()).then_some(choice)));
        // Pricing takes each choice from each node in its stride only for the automata that it cannot do without.
        let has_large = automata.iter().any(|it| it.sequence.bulk >= Bulk::Large);
        if entries.len() * if has_large { choices } else { samples.len() } > LARGEST_LAYER {
            let bulkiest =
                (1..automata.len()).max_by_key(|&at| (automata[at].sequence.bulk, tables[at].memories.len()));
            bulkiest.map_or(Ok(()), Err)?;
        }
        let (mut exits, mut costs) = (Numbering::<Vec<Memory>>::new(), Numbering::new());
        let (mut steps, mut next) = (Vec::with_capacity(entries.len() * samples.len()), Vec::new());
        for entry in entries.iter() {
            let own = tables
                .iter()
                .zip(entry)
                .map(|(it, memory)| &it.steps[it.memories.partition_point(|it| it < memory) * choices..]);
            let own: Vec<&[(Memory, Cost)]> = own.collect();
            for &choice in &samples {
                next.clear();
                next.extend(own.iter().map(|steps| steps[choice].0));
                let node = exits.0.get(&next).copied().unwrap_or_else(|| exits.of(next.clone()));
                steps.push((node, costs.of(own.iter().map(|steps| steps[choice].1).sum::<Cost>())));
            }
        }
        // Sorted exits let a later day recognise the same set of nodes.
        let mut exits: Vec<(Vec<Memory>, u32)> = exits.0.into_iter().collect();
        exits.sort_unstable();
        let mut place: Vec<u32> = vec![0; exits.len()];
        exits.iter().enumerate().for_each(|(sorted, exit)| place[exit.1 as usize] = sorted as u32);
        steps.iter_mut().for_each(|step| step.0 = place[step.0 as usize]);
        let layer = Self {
            classes: classes.into(),
            class_count: samples.len(),
            steps,
            costs: costs.into_list(),
            after_work: entries.iter().map(|entry| entry[0] == 1).collect(),
            exit_count: exits.len(),
        };
        Ok((layer, Arc::new(exits.into_iter().map(|exit| exit.0).collect())))
    }

    /// Given what becomes of each exit, joins the nodes from which every row costs the same. Returns what becomes of each.
    fn minimised(&self, exits: &[u32]) -> (Self, Arc<[u32]>) {
        let mut futures = Numbering::new();
        let future = |node: usize| {
            let steps = self.steps_from(node as u32).iter().map(|&(next, cost)| (exits[next as usize], cost));
            futures.of((self.after_work[node], steps.collect::<Vec<(u32, u32)>>()))
        };
        let nodes: Arc<[u32]> = (0..self.after_work.len()).map(future).collect();
        let (after_work, steps): (Vec<bool>, Vec<Vec<(u32, u32)>>) = futures.into_list().into_iter().unzip();
        let exit_count = exits.iter().max().map_or(0, |&last| last as usize + 1);
        let (classes, costs) = (self.classes.clone(), self.costs.clone());
        (Self { classes, class_count: self.class_count, steps: steps.concat(), costs, after_work, exit_count }, nodes)
    }
}

/// The graphs of people who share these automata, in their order.
pub fn graphs(problem: &Problem, automata: Vec<Automaton>, workers: &[&Worker]) -> Vec<Graph> {
    let yesterday = Automaton { sequence: Sequence::new(|_, day| (day.works().into(), 0)), cost: Cost::ZERO };
    let (mut inside, mut aside): (Vec<&Automaton>, Vec<&Automaton>) =
        [&yesterday].into_iter().chain(&automata).partition(|it| it.sequence.bulk < Bulk::Huge);
    let memory = |automaton: &Automaton, worker: &Worker| automaton.sequence.start(&problem.line, worker);
    loop {
        let mut entries = Numbering::<Vec<Memory>>::new();
        let starts: Vec<u32> =
            workers.iter().map(|it| entries.of(inside.iter().map(|own| memory(own, it)).collect())).collect();
        let (layers, nodes) = match tabulate(problem, &inside, Arc::new(entries.into_list())) {
            Ok(layers) => minimise(&layers),
            Err(bulkiest) => {
                aside.push(inside.remove(bulkiest));
                continue;
            }
        };
        let graph = |(worker, start): (&&Worker, u32)| Graph {
            layers: layers.clone(),
            start: nodes[start as usize],
            aside: aside.iter().map(|&own| (own.clone(), memory(own, worker))).collect(),
        };
        return workers.iter().zip(starts).map(graph).collect();
    }
}

fn tabulate(problem: &Problem, automata: &[&Automaton], mut entries: Nodes) -> Result<Vec<Arc<Layer>>, usize> {
    let mut known: FxHashMap<(Vec<u64>, _), (Arc<Layer>, Nodes)> = FxHashMap::default();
    let (mut met, mut layers): (Vec<Nodes>, Vec<Arc<Layer>>) = (vec![entries.clone()], Vec::new());
    for day in 0..problem.days {
        let kinds = automata.iter().map(|it| it.sequence.day_kind(&problem.line, day as i32)).collect();
        let key = (kinds, Arc::as_ptr(&entries));
        if !known.contains_key(&key) {
            let (layer, exits) = Layer::new(problem, automata, day, &entries)?;
            let exits = met.iter().find(|&it| *it == exits).cloned().unwrap_or(exits);
            met.push(exits.clone());
            known.insert(key.clone(), (Arc::new(layer), exits));
        }
        layers.push(known[&key].0.clone());
        entries = known[&key].1.clone();
    }
    Ok(layers)
}

/// From the last day back. Returns what becomes of each node of the first day too.
fn minimise(layers: &[Arc<Layer>]) -> (Arc<[Arc<Layer>]>, Arc<[u32]>) {
    type Joined = (Arc<Layer>, Arc<[u32]>);
    let mut known: FxHashMap<(*const Layer, Arc<[u32]>), Joined> = FxHashMap::default();
    let mut exits: Arc<[u32]> = vec![0; layers.last().map_or(1, |last| last.exit_count)].into();
    let mut smaller: Vec<Arc<Layer>> = Vec::new();
    for layer in layers.iter().rev() {
        let (small, nodes) = known.entry((Arc::as_ptr(layer), exits.clone())).or_insert_with(|| {
            let (small, nodes) = layer.minimised(&exits);
            (Arc::new(small), nodes)
        });
        smaller.push(small.clone());
        exits = nodes.clone();
    }
    (smaller.into_iter().rev().collect(), exits)
}
