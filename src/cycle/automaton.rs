//! The product of the automata of a group's rules: its closed walks are exactly the rings that keep them.

use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use rustc_hash::FxHashMap;

use super::cell::Cell;
use super::rest::{MOST_REST_DUE, rest_due};
use crate::rules::primitives::Periodic;

/// Beyond this, the exact methods would be too slow to help.
const MOST_STATES: usize = 20_000;
/// Steps are joined into words for as long as there are no more words than this.
const MOST_WORDS: usize = 50;

/// What must be known of the days so far.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct State {
    /// Of the next day, where a rule depends on it. Monday is 0.
    weekday: Option<usize>,
    last: Cell,
    /// Counted for as long as more work makes more rest due.
    work: usize,
    rest_due: usize,
    /// The node of each rule's automaton.
    nodes: Vec<u16>,
}

/// Days that lead from a state to a state.
#[derive(Clone, Debug)]
pub struct Word {
    pub from: usize,
    pub to: usize,
    /// The weekday on which it must begin, if any. Monday is 0.
    pub weekday: Option<usize>,
    /// The day before the first.
    pub after: Cell,
    pub cells: Vec<Cell>,
    /// Rest that was still due when work began again.
    pub rest_owed: usize,
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: usize,
    /// 7 if each state belongs to a weekday, and otherwise 1.
    pub period: usize,
    pub words: Vec<Word>,
}

impl Word {
    pub fn may_begin_on(&self, day: usize) -> bool {
        self.weekday.is_none_or(|weekday| weekday == day % 7)
    }
}

impl State {
    /// With nothing known, no rule can be broken. A ring that is worked from here on soon repeats its states.
    fn blank(automata: &[Periodic], weekday: Option<usize>) -> Self {
        let nodes = automata.iter().map(|automaton| automaton.start(weekday.unwrap_or(0))).collect();
        Self { weekday, last: Cell::OFF, work: 0, rest_due: 0, nodes }
    }

    fn then(&self, automata: &[Periodic], cell: Cell) -> Option<Self> {
        let steps = automata.iter().zip(&self.nodes).map(|(automaton, &node)| automaton.step(node, cell.index()));
        let nodes = steps.map(|(node, times)| (times == 0).then_some(node)).collect::<Option<_>>()?;
        let (work, rest_due) = if cell.is_work() {
            ((self.work + 1).min(2 * MOST_REST_DUE - 1), 0)
        } else {
            (0, (self.rest_due + rest_due(self.work)).saturating_sub(1))
        };
        Some(Self { weekday: self.weekday.map(|day| (day + 1) % 7), last: cell, work, rest_due, nodes })
    }
}

/// Keeps the arcs that lie on a closed walk.
pub fn keep_circuits<T>(arcs: &mut Vec<T>, ends: impl Fn(&T) -> (usize, usize)) {
    let graph: DiGraph<(), ()> = DiGraph::from_edges(arcs.iter().map(&ends).map(|(from, to)| (from as u32, to as u32)));
    let mut component: Vec<usize> = vec![0; graph.node_count()];
    for (index, nodes) in kosaraju_scc(&graph).iter().enumerate() {
        nodes.iter().for_each(|node| component[node.index()] = index);
    }
    arcs.retain(|arc| component[ends(arc).0] == component[ends(arc).1]);
}

impl Automaton {
    /// With words of one day each; `None` if the rules take too many states.
    pub(super) fn new(automata: &[Periodic], cells: u8) -> Option<Self> {
        let period = automata.iter().map(|automaton| automaton.period).max().unwrap_or(1);
        let mut states: Vec<State> =
            (0..period).map(|day| State::blank(automata, (period > 1).then_some(day))).collect();
        let mut numbers: FxHashMap<State, usize> = states.iter().cloned().zip(0..).collect();
        let mut words: Vec<Word> = Vec::new();
        for from in 0..MOST_STATES {
            let Some(state) = states.get(from).cloned() else {
                keep_circuits(&mut words, |word| (word.from, word.to));
                return Some(Self { states: states.len(), period, words });
            };
            for next in Cell::first(cells).filter_map(|cell| state.then(automata, cell)) {
                let (cells, rest_owed) = (vec![next.last], if next.last.is_work() { state.rest_due } else { 0 });
                let to = *numbers.entry(next).or_insert_with_key(|next| {
                    states.push(next.clone());
                    states.len() - 1
                });
                words.push(Word { from, to, weekday: state.weekday, after: state.last, cells, rest_owed });
            }
        }
        None
    }

    /// The states that one day of work, or of rest, leads to from those that are `reached`.
    fn after(&self, reached: &[bool], is_work: bool) -> Vec<bool> {
        let mut next = vec![false; self.states];
        let words = self.words.iter().filter(|word| reached[word.from] && word.cells[0].is_work() == is_work);
        words.for_each(|word| next[word.to] = true);
        next
    }

    /// The most days off in a row, if there is a most. Words must be of one day.
    pub fn longest_rest(&self) -> Option<usize> {
        let (mut reached, mut days) = (vec![true; self.states], 0);
        loop {
            let next = self.after(&reached, false);
            if !next.contains(&true) {
                return Some(days);
            } else if next == reached {
                return None;
            }
            (reached, days) = (next, days + 1);
        }
    }

    /// The fewest days of work between two rests, or 1 if work never lies between two. Words must be of one day.
    pub fn shortest_work(&self) -> usize {
        let rested = self.after(&vec![true; self.states], false);
        let at_work = std::iter::successors(Some(rested), |reached| Some(self.after(reached, true)));
        let mut open = at_work.take(self.states).skip(1).take_while(|reached| reached.contains(&true));
        open.position(|reached| self.after(&reached, false).contains(&true)).map_or(1, |days| days + 1)
    }

    /// The states in which a row can begin.
    pub fn homes(&self) -> Vec<usize> {
        let mut homes: Vec<usize> =
            self.words.iter().filter(|word| word.may_begin_on(0)).map(|word| word.from).collect();
        homes.dedup();
        homes
    }

    /// The same closed walks through few states: what is left are, in the main, whole blocks of work
    /// and of rest. A state is bypassed by joining each word into it with each word out of it.
    pub fn in_blocks(mut self) -> Self {
        self.add_hubs();
        loop {
            let growth: Vec<Option<usize>> = self.growth();
            let mut order: Vec<usize> = (0..self.states).filter(|&state| growth[state].is_some()).collect();
            order.sort_by_key(|&state| growth[state]);
            let Some(least) = order.first().and_then(|&state| growth[state]) else { return self };
            if least > 0 && self.words.len() + least > MOST_WORDS * self.period {
                return self;
            }
            order.retain(|&state| growth[state] == Some(least));
            order.truncate(if least == 0 { usize::MAX } else { 1 });
            self.bypass(&order);
        }
    }

    /// States of rest that may go on to the same work pass through one new state, by a word of no days.
    /// Circulations that share few states seldom fall apart.
    fn add_hubs(&mut self) {
        let mut exits: Vec<Vec<Word>> = vec![Vec::new(); self.states];
        for word in self.words.extract_if(.., |word| !word.after.is_work() && word.cells[0].is_work()) {
            exits[word.from].push(word);
        }
        let mut hubs: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
        for words in exits.into_iter().filter(|words| !words.is_empty()) {
            let hub: usize = *hubs.entry(words.iter().map(|word| word.to).collect()).or_insert_with(|| {
                self.words.extend(words.iter().map(|word| Word { from: self.states, rest_owed: 0, ..word.clone() }));
                self.states += 1;
                self.states - 1
            });
            self.words.push(Word { to: hub, cells: Vec::new(), ..words[0] });
        }
    }

    /// The words that bypassing each state would add; `None` if it is unused or has a loop.
    fn growth(&self) -> Vec<Option<usize>> {
        let mut degrees: Vec<(usize, usize, bool)> = vec![(0, 0, false); self.states];
        for word in &self.words {
            degrees[word.to].0 += 1;
            degrees[word.from].1 += 1;
            degrees[word.from].2 |= word.from == word.to;
        }
        let growth = |&(ins, outs, loops): &(usize, usize, bool)| {
            (ins > 0 && !loops).then(|| (ins * outs).saturating_sub(ins + outs))
        };
        degrees.iter().map(growth).collect()
    }

    /// Bypasses as many of `states`, in order, as have no word between them.
    fn bypass(&mut self, states: &[usize]) {
        let mut touching: Vec<Vec<usize>> = vec![Vec::new(); self.states];
        for (index, word) in self.words.iter().enumerate() {
            touching[word.from].push(index);
            touching[word.to].push(index);
        }
        let mut used: Vec<bool> = vec![false; self.words.len()];
        let mut joined: Vec<Word> = Vec::new();
        for &state in states {
            if touching[state].iter().any(|&index| used[index]) {
                continue;
            }
            touching[state].iter().for_each(|&index| used[index] = true);
            let words = || touching[state].iter().map(|&index| &self.words[index]);
            for first in words().filter(|word| word.to == state) {
                joined.extend(words().filter(|word| word.from == state).map(|second| Word {
                    to: second.to,
                    cells: [&first.cells[..], &second.cells].concat(),
                    rest_owed: first.rest_owed + second.rest_owed,
                    ..*first
                }));
            }
        }
        let mut used = used.into_iter();
        self.words.retain(|_| used.next() == Some(false));
        self.words.append(&mut joined);
    }
}
