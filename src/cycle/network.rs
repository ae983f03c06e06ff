//! An automaton's words laid over the days of a row. A ring is a connected circulation in it.
//!
//! Rows with no pin are alike, so one copy of the row stands for a whole stretch of them, and the
//! network does not grow with the team. Each row with a pin is a stretch of its own. To spread the
//! weekends, a node may also count those worked since the last one off.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Word, keep_circuits};
use super::cell::Cell;
use super::model::{Model, Ring};

/// Beyond this, the exact method would be too slow to help.
const MOST_ARCS: usize = 150_000;

/// What a ring's network is to be.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub ring: usize,
    pub rows: usize,
    /// How far nodes count worked weekends; 0 leaves the spread out.
    pub longest_wait: usize,
    /// Whether a shift may be worked on a day that needs no one.
    pub is_elastic: bool,
}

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
    pub weekends_worked: usize,
    /// Its share of [`Comfort::squares`](super::score::Comfort::squares); too low where a wait is longer than nodes count.
    pub squares: usize,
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

/// The weekends worked in a word, its squares, and the wait after it.
fn weekends(model: &Model, word: &Word, first_day: usize, mut wait: usize, longest: usize) -> (usize, usize, usize) {
    let (mut worked, mut squares, mut before): (usize, usize, Cell) = (0, 0, word.after);
    for (day, &cell) in (first_day..).zip(&word.cells) {
        if model.ends_weekend(day) {
            let is_worked: bool = before.is_work() || cell.is_work();
            worked += usize::from(is_worked);
            // The odd numbers up to the nth sum to n squared.
            squares += if longest > 0 { 2 * wait + 1 } else { 0 };
            wait = if is_worked { (wait + 1).min(longest) } else { 0 };
        }
        before = cell;
    }
    (worked, squares, wait)
}

/// Each way in which a word can run on from a day of a stretch. Its nodes are left to be filled in.
fn lay<'a>(
    model: &Model,
    layout: Layout,
    stretches: &[Stretch],
    stretch: usize,
    day: usize,
    word: &'a Word,
) -> Vec<Laid<'a>> {
    let start: Arc =
        Arc { from: 0, to: 0, word, day, rows: Vec::new(), wraps: 0, wraps_after: 0, weekends_worked: 0, squares: 0 };
    let mut ways: Vec<Laid> = vec![(start, stretch)];
    for (done, &cell) in word.cells.iter().enumerate() {
        let today: usize = (day + done) % model.days;
        if today == 0 {
            ways = ways.into_iter().flat_map(|way| turn_row(stretches, way, done)).collect();
        }
        let is_closed =
            |shift: usize| model.slots[model.slot(model.season_of(layout.ring), shift, today)].most == Some(0);
        let is_open: bool = layout.is_elastic || !cell.shift().is_some_and(is_closed);
        let pin = |stretch: usize| model.pin(layout.ring, stretches[stretch].first * model.days + today);
        ways.retain(|&(_, stretch)| pin(stretch).map_or(is_open, |pin| pin == cell));
    }
    ways
}

impl<'a> Network<'a> {
    /// `None` if it would be too large. The pins must lie within the rows.
    pub fn new(model: &Model, layout: Layout, automaton: &'a Automaton) -> Option<Self> {
        let stretches: Vec<Stretch> = stretches(model, layout.ring, layout.rows);
        if stretches.len() * model.days * automaton.words.len() * (layout.longest_wait + 1)
            > MOST_ARCS * automaton.period
        {
            return None;
        }
        let mut numbers: FxHashMap<[usize; 4], usize> = FxHashMap::default();
        let mut node = |key: [usize; 4]| {
            let fresh: usize = numbers.len();
            *numbers.entry(key).or_insert(fresh)
        };
        let mut arcs: Vec<Arc> = Vec::new();
        for (stretch, day) in (0..stretches.len()).flat_map(|stretch| (0..model.days).map(move |day| (stretch, day))) {
            let words = automaton
                .words
                .iter()
                .filter(|word| word.may_begin_on(day) && word.cells.len() <= layout.rows * model.days);
            for (arc, last_stretch) in words.flat_map(|word| lay(model, layout, &stretches, stretch, day, word)) {
                for wait in 0..=layout.longest_wait {
                    let (weekends_worked, squares, next_wait) =
                        weekends(model, arc.word, day, wait, layout.longest_wait);
                    let from: usize = node([stretch, day, arc.word.from, wait]);
                    let to: usize =
                        node([last_stretch, (day + arc.word.cells.len()) % model.days, arc.word.to, next_wait]);
                    arcs.push(Arc { from, to, weekends_worked, squares, ..arc.clone() });
                }
            }
        }
        keep_circuits(&mut arcs, |arc| (arc.from, arc.to));
        Some(Self { stretches, nodes: numbers.len(), arcs })
    }

    /// If a circulation falls apart, whether each node is in the part that has the fewest.
    pub fn smallest_part(&self, is_used: impl Fn(usize) -> bool) -> Option<Vec<bool>> {
        let used: Vec<&Arc> = (0..self.arcs.len()).filter(|&arc| is_used(arc)).map(|arc| &self.arcs[arc]).collect();
        let mut sets: UnionFind<usize> = UnionFind::new(self.nodes);
        for arc in &used {
            sets.union(arc.from, arc.to);
        }
        let mut roots: Vec<usize> = used.iter().map(|arc| sets.find(arc.from)).collect();
        roots.sort_unstable();
        let part: &[usize] = roots.chunk_by(usize::eq).min_by_key(|part| part.len())?;
        (part.len() < roots.len()).then(|| (0..self.nodes).map(|node| sets.find(node) == part[0]).collect())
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
