//! A roster compiled for the search: tables of prices, with no names and no dates.

mod compile;
mod cost;
mod coupling;
mod graph;
mod limits;
mod pay_cap;
mod subproblem;
mod tariff;

pub use crate::rules::primitives::{Coupling, State as Memory};
pub use cost::{Cost, Weights};
pub use coupling::CouplingConstraint;
pub use graph::{Automaton, Graph, Graphs, Layer};
pub use pay_cap::PayCap;
pub use subproblem::{MeasureTable, PricedCounter, Series, Subproblem};

use std::{ops::Range, sync::Arc};

use crate::roster::{Duty, Rank};
use crate::rules::primitives::Timeline;
use crate::scenario::Money;

/// Prices and multipliers are rounded to this grid, on which `f32` sums are exact up to 65,536.
pub const GRID: f64 = 1.0 / 256.0;

/// An index into [`Problem::duties`]; 0 is the day off.
pub type Form = u32;

/// By person, then by day.
pub type Rows = Vec<Vec<Form>>;

/// What a row's rules can tell apart about a cell. Choice 0 is the day off.
#[derive(Clone, Debug)]
pub struct Choice {
    pub shift: Option<usize>,
    /// Its place in the [`Timeline`].
    pub letter: usize,
    /// Its length, by which plans of equal cost are told apart.
    pub minutes: i32,
    pub forms: Range<usize>,
}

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

/// For each form on one day, the runs of slots that it covers for some of the people.
#[derive(Debug, Default)]
pub struct Coverage {
    ends: Vec<u32>,
    runs: Vec<Range<u32>>,
}

#[derive(Clone)]
pub struct Problem {
    pub days: usize,
    line: Timeline,
    pub choices: Vec<Choice>,
    /// Sorted so that the forms of one choice are together.
    pub duties: Vec<Option<Arc<Duty>>>,
    choice_of: Vec<u32>,
    /// For each choice, those that start and end at nearly the same times.
    pub neighbours: Vec<Vec<u32>>,
    pub slots: Vec<PricedSlot>,
    /// By day, one for each set of people whom the same slots count.
    coverages: Vec<Arc<[Coverage]>>,
    pub prices: Vec<Cost>,
    /// The part of each that is pay, in steps. It is told apart only where there is a cap on it.
    pub pays: Vec<i64>,
    pub pay_caps: Vec<PayCap>,
    /// By form: false for the day off, and for a shift that is only held.
    is_work: Vec<bool>,
    pub subproblems: Vec<Subproblem>,
    pub couplings: Vec<CouplingConstraint>,
    /// What one step of [`Cost::money`] is worth. Prices are whole steps, or else rounded down.
    pub step: Money,
    pub weights: Weights,
    /// A typical small price and a typical large one, in steps: they set temperatures and penalties.
    pub fine: f64,
    pub coarse: f64,
}

impl Coverage {
    #[inline]
    pub fn runs(&self, form: Form) -> &[Range<u32>] {
        &self.runs[self.ends[form as usize] as usize..self.ends[form as usize + 1] as usize]
    }

    pub fn slots(&self, form: Form) -> impl Iterator<Item = usize> {
        self.runs(form).iter().flat_map(|run| run.start as usize..run.end as usize)
    }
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
    pub fn form_count(&self) -> Form {
        self.duties.len() as Form
    }

    pub fn everyone(&self) -> Vec<usize> {
        (0..self.subproblems.len()).collect()
    }

    /// A first guess at the work of one round of the restricted master.
    pub fn round_work(&self, people: usize, days: usize) -> u64 {
        let nodes: usize =
            self.subproblems.first().map_or(1, |subproblem| subproblem.graph.layers[self.days / 2].exit_count());
        let cell: usize = 300 + (nodes * self.choices.len() * (4 + days / 14)).min(20_000) + 6 * self.duties.len();
        (people * days * cell / 1_000) as u64
    }

    #[inline]
    pub fn choice(&self, form: Form) -> usize {
        self.choice_of[form as usize] as usize
    }

    #[inline]
    pub fn is_work(&self, form: Form) -> bool {
        self.is_work[form as usize]
    }

    #[inline]
    pub fn after_work(&self, row: &[Form], day: usize) -> bool {
        day > 0 && self.is_work(row[day - 1])
    }

    pub fn slots_of(&self, person: usize, day: usize, form: Form) -> impl Iterator<Item = usize> {
        self.subproblems[person].coverage[day].slots(form)
    }

    /// The most slots that one cell covers on these days.
    pub fn widest(&self, days: Range<usize>) -> usize {
        let on_day = |day: &Coverage| (0..self.form_count()).map(|form| day.slots(form).count()).max();
        self.coverages.iter().flat_map(|own| &own[days.clone()]).filter_map(on_day).max().unwrap_or(0)
    }

    /// Whether the same slots count both, so that they can exchange cells with no change to the cover.
    pub fn count_alike(&self, one: usize, other: usize) -> bool {
        Arc::ptr_eq(&self.subproblems[one].coverage, &self.subproblems[other].coverage)
    }

    /// A range that holds every slot that a shift on these days can cover.
    pub fn slots_near(&self, days: Range<usize>) -> Range<usize> {
        let runs = self.coverages.iter().flat_map(|own| &own[days.clone()]).flat_map(|day| &day.runs);
        let (first, last): (u32, u32) =
            runs.fold((u32::MAX, 0), |span, run| (span.0.min(run.start), span.1.max(run.end)));
        first.min(last) as usize..last as usize
    }

    #[inline]
    pub fn step(&self, automaton: &Automaton, memory: Memory, day: usize, choice: usize) -> (Memory, Cost) {
        let (next, times) = automaton.sequence.step(&self.line, memory, day as i32, self.choices[choice].letter);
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
