//! An automaton's words laid over the days of a row. A ring is a connected circulation in it.
//!
//! Rows with no pin are alike, so one copy of the row stands for a whole stretch of them, and the
//! network does not grow with the team. Each row with a pin is a stretch of its own.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Word, keep_circuits};
use super::model::{Cell, Model, Ring};

/// Beyond this, the exact method would be too slow to help.
const MOST_ARCS: usize = 150_000;

/// Consecutive rows that nothing tells apart.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    first: usize,
    pub rows: usize,
}

#[derive(Clone, Debug)]
pub struct Arc<'a> {
    pub from: usize,
    pub to: usize,
    pub word: &'a Word,
    /// The day of the row on which the word begins.
    pub day: usize,
    /// The stretch of each row that begins within the word.
    pub rows: Vec<usize>,
    /// How often the word passes from the last stretch to the first, and after how many days.
    pub wraps: usize,
    wraps_after: usize,
}

#[derive(Clone, Debug)]
pub struct Network<'a> {
    pub stretches: Vec<Stretch>,
    pub nodes: usize,
    pub arcs: Vec<Arc<'a>>,
}

fn stretches(model: &Model, ring: usize, rows: usize) -> Vec<Stretch> {
    let pinned = model.pins[ring].iter().map(|(place, _)| place / model.days);
    let mut edges: Vec<usize> = pinned.flat_map(|row| [row, row + 1]).chain([0, rows]).collect();
    edges.sort_unstable();
    edges.dedup();
    edges.windows(2).map(|pair| Stretch { first: pair[0], rows: pair[1] - pair[0] }).collect()
}

/// A word laid so far, and the stretch that its last day is in.
type Laid<'a> = (Arc<'a>, usize);

/// Each way to begin a new row: in the same stretch, or in the next.
fn turn_row<'a>(stretches: &[Stretch], (arc, stretch): Laid<'a>, days_done: usize) -> Vec<Laid<'a>> {
    let next: usize = (stretch + 1) % stretches.len();
    let mut ways: Vec<Laid> = vec![(arc.clone(), next)];
    if next == 0 {
        (ways[0].0.wraps, ways[0].0.wraps_after) = (arc.wraps + 1, days_done);
    }
    if next != stretch && stretches[stretch].rows > 1 {
        ways.push((arc, stretch));
    }
    ways.iter_mut().for_each(|(arc, stretch)| arc.rows.push(*stretch));
    ways
}

impl<'a> Network<'a> {
    /// `usable` says whether a cell may ever stand on a day. The pins must lie within `rows`.
    pub fn new(
        model: &Model,
        ring: usize,
        rows: usize,
        automaton: &'a Automaton,
        usable: impl Fn(Cell, usize) -> bool,
    ) -> Option<Self> {
        let stretches: Vec<Stretch> = stretches(model, ring, rows);
        if stretches.len() * model.days * automaton.words.len() > MOST_ARCS {
            return None;
        }
        let mut numbers: FxHashMap<(usize, usize, usize), usize> = FxHashMap::default();
        let mut node = |stretch: usize, day: usize, state: usize| {
            let fresh: usize = numbers.len();
            *numbers.entry((stretch, day % model.days, state)).or_insert(fresh)
        };
        let mut arcs: Vec<Arc> = Vec::new();
        for (stretch, day) in (0..stretches.len()).flat_map(|stretch| (0..model.days).map(move |day| (stretch, day))) {
            for word in automaton.words.iter().filter(|word| word.cells.len() <= rows * model.days) {
                let from: usize = node(stretch, day, word.from);
                let start: Arc = Arc { from, to: from, word, day, rows: Vec::new(), wraps: 0, wraps_after: 0 };
                let mut ways: Vec<Laid> = vec![(start, stretch)];
                for (done, &cell) in word.cells.iter().enumerate() {
                    let today: usize = (day + done) % model.days;
                    if today == 0 {
                        ways = ways.into_iter().flat_map(|way| turn_row(&stretches, way, done)).collect();
                    }
                    let pin = |stretch: usize| model.pin(ring, stretches[stretch].first * model.days + today);
                    ways.retain(|&(_, stretch)| pin(stretch).map_or_else(|| usable(cell, today), |pin| pin == cell));
                }
                let end: usize = day + word.cells.len();
                arcs.extend(ways.into_iter().map(|(arc, stretch)| Arc { to: node(stretch, end, word.to), ..arc }));
            }
        }
        keep_circuits(&mut arcs, |arc| (arc.from, arc.to));
        Some(Self { stretches, nodes: numbers.len(), arcs })
    }

    /// For each separate part of a circulation, whether each node is in it.
    pub fn parts(&self, flow: &[usize]) -> Vec<Vec<bool>> {
        let used = || self.arcs.iter().zip(flow).filter(|&(_, &times)| times > 0).map(|(arc, _)| arc);
        let mut sets: UnionFind<usize> = UnionFind::new(self.nodes);
        for arc in used() {
            sets.union(arc.from, arc.to);
        }
        let mut roots: Vec<usize> = used().map(|arc| sets.find(arc.from)).collect();
        roots.sort_unstable();
        roots.dedup();
        roots.iter().map(|&root| (0..self.nodes).map(|node| sets.find(node) == root).collect()).collect()
    }

    /// Reads a connected circulation out as an Euler tour (Hierholzer), from the first day of the
    /// first row. `shuffle` orders the ways out of a node.
    pub fn tour(&self, flow: &[usize], shuffle: impl FnMut(&mut Vec<usize>)) -> Ring {
        let mut exits: Vec<Vec<usize>> = vec![Vec::new(); self.nodes];
        for (index, (arc, &times)) in self.arcs.iter().zip(flow).enumerate() {
            exits[arc.from].extend(std::iter::repeat_n(index, times));
        }
        exits.iter_mut().for_each(shuffle);
        let mut path: Vec<usize> = exits.iter_mut().find_map(Vec::pop).into_iter().collect();
        let mut backward: Vec<usize> = Vec::new();
        while let Some(&last) = path.last() {
            match exits[self.arcs[last].to].pop() {
                Some(next) => path.push(next),
                None => backward.extend(path.pop()),
            }
        }
        let (mut ring, mut first): (Ring, usize) = (Vec::new(), 0);
        for arc in backward.iter().rev().map(|&index| &self.arcs[index]) {
            if arc.wraps > 0 {
                first = ring.len() + arc.wraps_after;
            }
            ring.extend(&arc.word.cells);
        }
        ring.rotate_left(first);
        ring
    }
}
