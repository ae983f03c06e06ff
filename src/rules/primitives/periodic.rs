//! An automaton as a table, for days that go on for ever and are alike from one week to the next.

use rustc_hash::FxHashMap;

use super::{Sequence, State, Timeline};

/// A node stands for a state on a day of the period. Node `n` below the period begins on day `n`, knowing nothing.
#[derive(Clone, Debug)]
pub struct Periodic {
    /// 7 if it tells the weekdays apart, and otherwise 1.
    pub period: usize,
    /// After so many days, a multiple of the period, it no longer matters where it began.
    pub memory: usize,
    letters: usize,
    /// By node, then by letter: the next node, and how many times the day is charged.
    steps: Vec<(u16, u16)>,
}

impl Periodic {
    pub const MOST_NODES: usize = 4_096;
    /// The length of the timeline that it is made from. It reads the middle week, which neither edge can reach.
    pub const SAMPLE_DAYS: usize = 35;
    const MIDDLE_WEEK: i32 = 14;

    /// `None` if it has too many nodes.
    pub fn new(sequence: &Sequence, line: &Timeline) -> Option<Self> {
        let kind = |day: i32| sequence.day_kind(line, Self::MIDDLE_WEEK + day);
        let period = if (1..7).all(|day| kind(day) == kind(0)) { 1 } else { 7 };
        let mut nodes: Vec<(usize, State)> = (0..period).map(|day| (day, 0)).collect();
        let mut numbers: FxHashMap<(usize, State), u16> = nodes.iter().copied().zip(0..).collect();
        let (letters, mut steps) = (line.letters.len(), Vec::new());
        for node in 0..=Self::MOST_NODES {
            let Some(&(day, state)) = nodes.get(node) else {
                let memory = (usize::from(sequence.looks_back) + 2 * period).next_multiple_of(period);
                return Some(Self { period, memory, letters, steps });
            };
            for letter in 0..letters {
                let (next, times) = sequence.step(line, state, Self::MIDDLE_WEEK + day as i32, letter);
                let next = *numbers.entry(((day + 1) % period, next)).or_insert_with_key(|&new| {
                    nodes.push(new);
                    (nodes.len() - 1) as u16
                });
                steps.push((next, times as u16));
            }
        }
        None
    }

    /// The node that knows nothing, so many days after the start of a week.
    pub fn start(&self, day: usize) -> u16 {
        (day % self.period) as u16
    }

    #[inline]
    pub fn step(&self, node: u16, letter: usize) -> (u16, u16) {
        self.steps[usize::from(node) * self.letters + letter]
    }

    /// The node that some days lead to, and how many times they are charged.
    #[inline]
    pub fn read(&self, node: u16, letters: impl Iterator<Item = usize>) -> (u16, u64) {
        letters.fold((node, 0), |(node, sum), letter| {
            let (next, times) = self.step(node, letter);
            (next, sum + u64::from(times))
        })
    }
}
