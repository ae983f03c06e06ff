//! The same graph taken month by month, in time that grows with its states and not with its arcs.
//!
//! The states that can precede one by hiring form a window, as do those that precede it by leaving. Both
//! slide one way, and within each the weight of the change is linear, so a monotone queue finds the best.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::ops::RangeInclusive;

use super::Effort;
use super::problem::{Prices, Problem, Weight};
use crate::scenario::{Heads, Money};

/// One value for each rung of a month, from `least` up.
#[derive(Clone, Debug, PartialEq)]
struct Layer<T> {
    least: u32,
    values: Vec<T>,
}

impl<T: Copy> Layer<T> {
    fn over(states: &RangeInclusive<u32>, value: impl FnMut(u32) -> T) -> Self {
        Self { least: *states.start(), values: states.clone().map(value).collect() }
    }

    fn get(&self, people: u32) -> Option<T> {
        self.values.get(people.checked_sub(self.least)? as usize).copied()
    }

    fn at(&self, people: u32) -> T {
        self.values[(people - self.least) as usize]
    }

    fn iter(&self) -> impl Iterator<Item = (u32, T)> {
        (self.least..).zip(self.values.iter().copied())
    }
}

/// What it takes to pass through a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// The best plan through it costs this much more than the best of all.
    Adds(Money),
    /// A pin, the cover or the target would give way further.
    GivesWay,
}

/// The least of `weight + price × headcount` over a window of a layer that only moves up.
struct Window<'a> {
    layer: &'a Layer<Weight>,
    price: i128,
    /// 1 where the window lies above the state that looks at it, -1 where below.
    side: i32,
    next: u32,
    queue: VecDeque<(Weight, u32)>,
}

impl<'a> Window<'a> {
    fn new(layer: &'a Layer<Weight>, price: i128, side: i32) -> Self {
        Self { layer, price, side, next: layer.least, queue: VecDeque::new() }
    }

    /// The best way between `people` and a state from `least` on for which `within` holds, and that state.
    fn best(&mut self, people: u32, least: u32, within: impl Fn(u32) -> bool) -> Option<(Weight, u32)> {
        while let Some(weight) = self.layer.get(self.next).filter(|_| within(self.next)) {
            let key: Weight = weight + Weight::of_changes(self.price, self.side * self.next as i32);
            while self.queue.pop_back_if(|(other, _)| *other > key).is_some() {}
            self.queue.push_back((key, self.next));
            self.next += 1;
        }
        while self.queue.pop_front_if(|(_, state)| *state < least).is_some() {}
        let &(key, state): &(Weight, u32) = self.queue.front()?;
        Some((key + Weight::of_changes(self.price, -self.side * people as i32), state))
    }
}

fn better(one: Option<(Weight, u32)>, other: Option<(Weight, u32)>) -> (Weight, u32) {
    one.into_iter().chain(other).min().expect("every state has a neighbour in the months beside it")
}

impl Problem<'_> {
    pub fn best_path(&self) -> Vec<Heads> {
        let Ok(staff) = self.best_path_while(|| Ok::<(), Infallible>(()));
        staff
    }

    /// Asks `go_on` before each month, and gives up with its error.
    pub fn best_path_while<E>(&self, go_on: impl Fn() -> Result<(), E>) -> Result<Vec<Heads>, E> {
        let mut reached: Layer<Weight> = Layer::over(&self.states[0], |_| Weight::default());
        let mut sources: Vec<Layer<u32>> = Vec::new();
        for month in 1..self.states.len() {
            go_on()?;
            let (weights, from): (Layer<Weight>, Layer<u32>) = self.forward(month, &reached);
            reached = weights;
            sources.push(from);
        }
        let end: u32 = reached.iter().min_by_key(|&(_, weight)| weight).map_or(self.ladder.start, |(end, _)| end);
        let mut rungs: Vec<u32> = vec![end];
        for from in sources.iter().rev() {
            rungs.push(from.at(rungs[rungs.len() - 1]));
        }
        Ok(self.staff(rungs.into_iter().rev()))
    }

    /// What passing through each of the `shown` headcounts takes, for each month; `None` where the limits on
    /// hires and leavers cannot reach it. The prices must be [`Prices::of`] the section.
    pub fn passing(&self, shown: &[Vec<Heads>]) -> Vec<Vec<Option<Passing>>> {
        let pick = |layer: &Layer<Weight>, month: usize| {
            shown[month].iter().map(|&people| layer.get(self.ladder.rung_of(month, people)?)).collect()
        };
        let mut reached: Layer<Weight> = Layer::over(&self.states[0], |_| Weight::default());
        let mut so_far: Vec<Vec<Option<Weight>>> = vec![pick(&reached, 0)];
        for month in 1..self.states.len() {
            reached = self.forward(month, &reached).0;
            so_far.push(pick(&reached, month));
        }
        let best: Weight = reached.values.iter().copied().min().unwrap_or_default();
        let mut ahead: Layer<Weight> = Layer::over(&self.states[self.states.len() - 1], |_| Weight::default());
        let mut prices: Vec<Vec<Option<Passing>>> = Vec::new();
        for month in (0..self.states.len()).rev() {
            let halves = so_far[month].iter().zip::<Vec<Option<Weight>>>(pick(&ahead, month));
            prices.push(halves.map(|(&before, after)| Some(beyond(best, before? + after?))).collect());
            if month > 0 {
                ahead = self.backward(month, &ahead);
            }
        }
        prices.reverse();
        prices
    }

    /// The best weight up to and including `month` for each of its states, and the state before.
    fn forward(&self, month: usize, before: &Layer<Weight>) -> (Layer<Weight>, Layer<u32>) {
        let mut hiring: Window = Window::new(before, self.prices.hire, -1);
        let mut leaving: Window = Window::new(before, self.prices.leave, 1);
        let mut sources: Vec<u32> = Vec::with_capacity(before.values.len());
        let weights: Layer<Weight> = Layer::over(&self.states[month], |now| {
            let (weight, source): (Weight, u32) = better(
                hiring.best(now, now.saturating_sub(self.most_hires[month]), |before| before <= now),
                leaving.best(now, now, |before| self.lowest_after(month - 1, before) <= now),
            );
            sources.push(source);
            weight + self.stay(month, now)
        });
        let least: u32 = weights.least;
        (weights, Layer { least, values: sources })
    }

    /// The best weight of `month` and all that follow, for each state of the month before it.
    fn backward(&self, month: usize, ahead: &Layer<Weight>) -> Layer<Weight> {
        let entered: Layer<Weight> = Layer::over(&self.states[month], |now| ahead.at(now) + self.stay(month, now));
        let mut hiring: Window = Window::new(&entered, self.prices.hire, 1);
        let mut leaving: Window = Window::new(&entered, self.prices.leave, -1);
        Layer::over(&self.states[month - 1], |before| {
            better(
                hiring.best(before, before, |now| now <= before + self.most_hires[month]),
                leaving.best(before, self.lowest_after(month - 1, before), |now| now <= before),
            )
            .0
        })
    }
}

fn beyond(best: Weight, through: Weight) -> Passing {
    if through.gave_way > best.gave_way {
        return Passing::GivesWay;
    }
    Passing::Adds(Money::from_ticks((through.cost - best.cost) * (Prices::STEP.ticks() / i128::from(Effort::PERSON))))
}
