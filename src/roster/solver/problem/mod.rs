//! A roster compiled for the search: tables of prices, with no names and no dates.

mod cell_prices;
mod compile;
mod cost;
mod coupling;
mod coverage;
mod form;
mod frames;
mod graph;
mod limits;
mod pay_cap;
mod plans;
mod subproblem;
mod tariff;

pub use crate::rules::primitives::{Coupling, State as Memory};
pub use compile::FEW_FORMS;
pub use cost::{Cost, Weights};
pub use coupling::CouplingConstraint;
pub use coverage::Coverage;
pub use form::{Form, FrameId, MOST_POSTS, Posts, SkillSet};
pub use frames::{Frame, Frames};
pub use graph::{Automaton, Graph, Layer};
pub use pay_cap::PayCap;
pub use subproblem::{Counted, MeasureTable, PricedCounter, Series, Subproblem};

use std::{ops::Range, sync::Arc};

use crate::roster::Rank;
use crate::roster::model::SlotKind;
use crate::rules::primitives::Timeline;
use crate::scenario::Money;
use crate::workplace::Workplace;

/// Prices and multipliers are rounded to this grid, on which `f32` sums are exact up to 65,536.
pub const GRID: f64 = 1.0 / 256.0;

/// By person, then by day.
pub type Rows = Vec<Vec<Form>>;

/// A place where people are counted against demand.
#[derive(Clone, Debug)]
pub struct PricedSlot {
    pub day: usize,
    pub required: i32,
    pub desired: i32,
    pub most: i32,
    pub under: Cost,
    pub over: Cost,
    pub is_squared: bool,
}

pub struct Problem {
    pub days: usize,
    line: Timeline,
    pub frames: Frames,
    pub slots: Vec<PricedSlot>,
    /// By slot: its shift or its time, and its skill.
    pub slot_places: Vec<(SlotKind, Option<usize>)>,
    /// By day, one for each set of people whom the same slots count.
    coverages: Vec<Arc<[Coverage]>>,
    /// The most slots that one cell covers.
    pub widest: usize,
    pub prices: Vec<Cost>,
    /// The part of each that is pay, in steps. It is told apart only where there is a cap on it.
    pub pays: Vec<i64>,
    pub pay_caps: Vec<PayCap>,
    /// In a repair.
    pub change_cost: Option<Cost>,
    /// Only where the posts of an open frame can have a price.
    workplace: Option<Workplace>,
    /// Whether pricing an open frame gives no more than any of its forms costs, as a bound needs.
    pub prices_open_frames_exactly: bool,
    /// Whether its shifts are so flexible that a short budget is better spent on annealing than on column generation.
    pub is_slow_to_price: bool,
    pub subproblems: Vec<Subproblem>,
    pub couplings: Vec<CouplingConstraint>,
    /// For each person: (coupling constraint, their place in it).
    pub couplings_of: Vec<Vec<(usize, usize)>>,
    /// By day: whether any measure counts it differently after a day worked.
    pub ends_weekend: Vec<bool>,
    /// What one step of [`Cost::money`] is worth. Prices are whole steps, or else rounded down.
    pub step: Money,
    pub weights: Weights,
    /// A typical small price and a typical large one, in steps: they set temperatures and penalties.
    pub fine: f64,
    pub coarse: f64,
}

impl PricedSlot {
    const ABOVE_MOST: Cost = Cost::personal(Rank::UNIT as i64);

    pub fn cost(&self, people: i32) -> Cost {
        Cost::missing((self.required - people).max(0).into())
            + self.under.for_gap(self.desired - people, self.is_squared)
            + self.over.for_gap(people - self.desired, self.is_squared)
            + Self::ABOVE_MOST * (people - self.most).max(0)
    }

    /// The numbers of people, up to `everyone`, at which the cost may bend. They are in no order.
    pub fn kinks(&self, everyone: i32) -> impl Iterator<Item = i32> {
        let each = if self.is_squared { 1..everyone.max(self.desired) } else { 0..0 };
        [0, self.required, self.desired, self.most, everyone].into_iter().chain(each)
    }

    /// What one more person changes.
    #[inline]
    pub fn next_cost(&self, people: i32) -> Cost {
        let mut change: Cost = if people < self.desired { Cost::ZERO - self.under } else { self.over };
        if self.is_squared {
            change = change * (2 * (people - self.desired) + 1).abs();
        }
        if people < self.required {
            change = change - Cost::missing(1);
        }
        if people >= self.most {
            change += Self::ABOVE_MOST;
        }
        change
    }
}

impl Problem {
    pub fn cells(&self) -> usize {
        self.subproblems.len() * self.days
    }

    pub fn everyone(&self) -> Vec<usize> {
        (0..self.subproblems.len()).collect()
    }

    #[inline]
    pub fn choice(&self, form: Form) -> usize {
        self.frames.of(form).choice as usize
    }

    #[inline]
    pub fn is_work(&self, form: Form) -> bool {
        self.frames.of(form).is_work
    }

    #[inline]
    pub fn after_work(&self, row: &[Form], day: usize) -> bool {
        day > 0 && self.is_work(row[day - 1])
    }

    #[inline]
    pub fn each_slot(&self, person: usize, day: usize, form: &Form, visit: impl FnMut(usize)) {
        self.subproblems[person].coverage[day].each_slot(&self.frames, form, visit);
    }

    pub fn slots_of(&self, person: usize, day: usize, form: Form) -> Vec<usize> {
        let mut slots = Vec::new();
        self.each_slot(person, day, &form, |slot| slots.push(slot));
        slots
    }

    /// Whether the same slots count both, so that they can exchange cells with no change to the cover.
    pub fn count_alike(&self, one: usize, other: usize) -> bool {
        Arc::ptr_eq(&self.subproblems[one].coverage, &self.subproblems[other].coverage)
    }

    /// A range that holds every slot that a shift on these days can cover.
    pub fn slots_near(&self, days: Range<usize>) -> Range<usize> {
        let reaches = self.coverages.iter().flat_map(|own| &own[days.clone()]).map(|day| day.reach.clone());
        reaches
            .filter(|it| !it.is_empty())
            .reduce(|all, it| all.start.min(it.start)..all.end.max(it.end))
            .unwrap_or(0..0)
    }

    #[inline]
    pub fn step(&self, automaton: &Automaton, memory: Memory, day: usize, choice: usize) -> (Memory, Cost) {
        let (next, times) = automaton.sequence.step(&self.line, memory, day as i32, self.frames.choices[choice].letter);
        (next, if times == 0 { Cost::ZERO } else { automaton.cost.times(times.into()) })
    }

    /// Runs an automaton over some days of a row.
    pub fn replay(&self, automaton: &Automaton, memory: Memory, row: &[Form], days: Range<usize>) -> (Memory, Cost) {
        days.fold((memory, Cost::ZERO), |(memory, total), day| {
            let (next, cost) = self.step(automaton, memory, day, self.choice(row[day]));
            (next, total + cost)
        })
    }
}
