//! An automaton written out day by day, for those who reason about it without running it.

use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

use super::{Sequence, State, Timeline};

/// Past so many pairs of state and letter, over all distinct days, an automaton is not written out.
const MOST_PAIRS: usize = 2_000_000;

/// From a node before a day, by any letter of a class, to a node after it.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub from: usize,
    pub class: usize,
    pub to: usize,
    /// How many times it is charged.
    pub times: u32,
}

/// One day. Days that act alike share one.
#[derive(Debug)]
pub struct UnfoldedDay {
    /// For each letter, its class: letters of one class act alike.
    pub classes: Vec<usize>,
    pub class_count: usize,
    /// By node, then by class.
    pub steps: Vec<Step>,
    /// The state at each node after the day, in order.
    pub exits: Vec<State>,
}

#[derive(Clone, Debug)]
pub struct Unfolded {
    /// The state at each node before the plan, in order.
    starts: Vec<State>,
    pub days: Vec<Arc<UnfoldedDay>>,
}

impl UnfoldedDay {
    fn new(sequence: &Sequence, line: &Timeline, day: i32, entries: &[State]) -> Self {
        let mut effects: Vec<Vec<(State, u32)>> = Vec::new();
        let mut known = FxHashMap::default();
        let classify = |letter: usize| {
            let effect: Vec<_> = entries.iter().map(|&state| sequence.step(line, state, day, letter)).collect();
            *known.entry(effect).or_insert_with_key(|effect| {
                effects.push(effect.clone());
                effects.len() - 1
            })
        };
        let classes = (0..line.letters.len()).map(classify).collect();
        let mut exits: Vec<State> = effects.iter().flatten().map(|effect| effect.0).collect();
        exits.sort_unstable();
        exits.dedup();
        let step = |from: usize, class: usize| {
            let (next, times) = effects[class][from];
            Step { from, class, to: exits.partition_point(|&state| state < next), times }
        };
        let steps =
            (0..entries.len()).flat_map(|from| (0..effects.len()).map(move |class| step(from, class))).collect();
        Self { classes, class_count: effects.len(), steps, exits }
    }

    pub fn steps_from(&self, node: usize) -> &[Step] {
        &self.steps[node * self.class_count..][..self.class_count]
    }

    /// For each class, the least `cost` among its letters.
    fn cheapest_letters(&self, cost: impl Fn(usize) -> Option<i64>) -> Vec<Option<i64>> {
        let mut cheapest = vec![None; self.class_count];
        self.classes.iter().enumerate().for_each(|(letter, &class)| lower(&mut cheapest[class], cost(letter)));
        cheapest
    }
}

fn lower(least: &mut Option<i64>, other: Option<i64>) {
    *least = least.iter().copied().chain(other).min();
}

impl Unfolded {
    /// From each of the states in which people begin the plan. `None` if it is too large.
    pub fn new(sequence: &Sequence, line: &Timeline, mut starts: Vec<State>) -> Option<Self> {
        starts.sort_unstable();
        starts.dedup();
        let mut known: FxHashMap<(u64, Vec<State>), Arc<UnfoldedDay>> = FxHashMap::default();
        let (mut days, mut pairs) = (Vec::<Arc<UnfoldedDay>>::new(), 0);
        for day in 0..line.plan_days() as i32 {
            let key = (sequence.day_kind(line, day), days.last().map_or(&starts, |last| &last.exits).clone());
            pairs += if known.contains_key(&key) { 0 } else { key.1.len() * line.letters.len() };
            if pairs > MOST_PAIRS {
                return None;
            }
            let build = |key: &(u64, Vec<State>)| Arc::new(UnfoldedDay::new(sequence, line, day, &key.1));
            days.push(known.entry(key).or_insert_with_key(build).clone());
        }
        Some(Self { starts, days })
    }

    /// The node of one of the states that it was made from.
    pub fn node_of(&self, start: State) -> usize {
        self.starts.partition_point(|&state| state < start)
    }

    /// The least sum of `cost` for a day and a letter over `days`, by steps that are `allowed` on their day. A letter
    /// with no cost is closed. It begins at any node, unless `days` open the plan and a `start` is given.
    /// `None` if there is no way through.
    pub fn cheapest(
        &self,
        start: Option<usize>,
        days: Range<usize>,
        cost: impl Fn(usize, usize) -> Option<i64>,
        allowed: impl Fn(usize, &Step) -> bool,
    ) -> Option<i64> {
        let mut reached: Vec<Option<i64>> = match days.start.checked_sub(1) {
            Some(before) => vec![Some(0); self.days[before].exits.len()],
            None => (0..self.starts.len()).map(|node| start.is_none_or(|own| own == node).then_some(0)).collect(),
        };
        for day in days {
            let layer = &self.days[day];
            let (costs, mut next) = (layer.cheapest_letters(|letter| cost(day, letter)), vec![None; layer.exits.len()]);
            for step in layer.steps.iter().filter(|step| allowed(day, step)) {
                lower(&mut next[step.to], reached[step.from].zip(costs[step.class]).map(|(sum, cost)| sum + cost));
            }
            reached = next;
        }
        reached.into_iter().flatten().min()
    }

    /// Every node before a day.
    pub fn nodes_before(&self, day: usize) -> Vec<usize> {
        (0..day.checked_sub(1).map_or(self.starts.len(), |before| self.days[before].exits.len())).collect()
    }

    /// The nodes after a day that `nodes` lead to by `open` letters, with no charge.
    pub fn follow(&self, day: usize, nodes: &[usize], open: impl Fn(usize) -> bool) -> Vec<usize> {
        let layer = &self.days[day];
        let classes = layer.cheapest_letters(|letter| open(letter).then_some(0));
        let steps = nodes.iter().flat_map(|&node| layer.steps_from(node));
        let mut next: Vec<usize> =
            steps.filter(|it| it.times == 0 && classes[it.class].is_some()).map(|it| it.to).collect();
        next.sort_unstable();
        next.dedup();
        next
    }

    /// The fewest of `days`, from their first, that cannot all be `open` letters with no charge, if there are any.
    pub fn barred_run(
        &self,
        days: Range<usize>,
        mut nodes: Vec<usize>,
        open: impl Fn(usize) -> bool,
    ) -> Option<Range<usize>> {
        let last = (days.start..days.end.min(self.days.len())).find(|&day| {
            nodes = self.follow(day, &nodes, &open);
            nodes.is_empty()
        });
        Some(days.start..last? + 1)
    }

    /// For each day, the steps that lie on some whole path from `start` by `open` letters and `allowed` steps.
    pub fn paths(
        &self,
        start: usize,
        open: impl Fn(usize, usize) -> bool,
        allowed: impl Fn(&Step) -> bool,
    ) -> Vec<Vec<Step>> {
        let mut nodes = vec![start];
        let mut paths: Vec<Vec<Step>> = Vec::new();
        for (day, layer) in self.days.iter().enumerate() {
            let classes = layer.cheapest_letters(|letter| open(day, letter).then_some(0));
            let steps = nodes.iter().flat_map(|&node| layer.steps_from(node));
            paths.push(steps.filter(|step| classes[step.class].is_some() && allowed(step)).copied().collect());
            nodes = paths[day].iter().map(|step| step.to).collect();
            nodes.sort_unstable();
            nodes.dedup();
        }
        for day in (1..paths.len()).rev() {
            let (earlier, later) = paths.split_at_mut(day);
            earlier[day - 1].retain(|step| later[0].binary_search_by_key(&step.to, |next| next.from).is_ok());
        }
        paths
    }
}
