//! The ranges of a price over which each plan is best.
//!
//! A plan's total is linear in a price, so the best total is concave and piecewise linear. Where the lines
//! of two best plans cross, one more solve either finds a plan below both or proves a tipping point.

use std::fmt;

use num_integer::Integer;

use crate::headcount::Prices;
use crate::scenario::Money;

/// The largest amount that a file can hold.
pub const LARGEST: Money = Money::whole(1_000_000_000);
const CENT: i128 = Money::TICKS_PER_UNIT / 100;

/// A value of the price: an exact fraction of [`Prices::STEP`], in lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tip {
    pub(super) steps: i128,
    pub(super) over: i128,
}

/// A plan's total against the price: at nothing, and for each step. It counts in `grain`s of so many ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Line {
    base: i128,
    pub slope: i128,
    grain: i128,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Segment<P> {
    pub from: Tip,
    pub to: Tip,
    pub plan: P,
    /// Whether it is proven that no plan is better anywhere from `from` to `to`.
    pub is_proven: bool,
    pub(super) line: Line,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Ranges<P> {
    /// They tile what was swept, and no two have the same slope. Never empty.
    pub segments: Vec<Segment<P>>,
}

impl Tip {
    pub(super) fn at(value: Money) -> Self {
        Self { steps: value.ticks() / Prices::STEP.ticks(), over: 1 }
    }

    /// Rounded down to a tick.
    pub fn money(self) -> Money {
        Money::from_ticks(self.steps * Prices::STEP.ticks() / self.over)
    }

    /// The least amount in whole hundredths that is no lower.
    pub fn cents_up(self) -> Money {
        Money::from_ticks(Integer::div_ceil(&(self.steps * Prices::STEP.ticks()), &(self.over * CENT)) * CENT)
    }

    fn cents_down(self) -> Money {
        Money::from_ticks(self.money().ticks() / CENT * CENT)
    }

    pub fn to_f64(self) -> f64 {
        self.steps as f64 / (self.over * (Money::TICKS_PER_UNIT / Prices::STEP.ticks())) as f64
    }

    pub(super) fn is_below(self, value: Money) -> bool {
        self.steps < Self::at(value).steps * self.over
    }
}

impl fmt::Display for Tip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.money().fmt(f)
    }
}

impl Line {
    /// From the plan's totals with the price at nothing and at one step, both whole numbers of `grain`.
    pub fn through(free: Money, stepped: Money, grain: i128) -> Self {
        Self { base: free.ticks() / grain, slope: (stepped - free).ticks() / grain, grain }
    }

    /// Scaled by the denominator of `value`.
    pub fn height(self, value: Tip) -> i128 {
        self.base * value.over + self.slope * value.steps
    }

    /// `flatter` has the lower slope.
    pub fn crossing(self, flatter: Self) -> Tip {
        let (steps, over): (i128, i128) = (flatter.base - self.base, self.slope - flatter.slope);
        let common: i128 = steps.gcd(&over);
        Tip { steps: steps / common, over: over / common }
    }
}

impl<P> Segment<P> {
    /// What this plan costs in all at a value, to the nearest tick below.
    pub fn total(&self, value: Tip) -> Money {
        let (whole, rest): (i128, i128) = self.line.height(value).div_rem(&value.over);
        Money::from_ticks(whole * self.line.grain + rest * self.line.grain / value.over)
    }

    /// Whether it runs on to the largest amount.
    pub fn is_open(&self) -> bool {
        !self.to.is_below(LARGEST)
    }

    /// A round value at which this plan is best, if any that can be typed lies in its range.
    pub fn round_value(&self) -> Option<Money> {
        let least: i128 = Integer::div_ceil(&self.from.steps, &self.from.over);
        let most: i128 = self.to.steps / self.to.over;
        // An open range gets a value of the size of its start.
        let top: i128 = if self.is_open() { most.min(least * 2) } else { most };
        let inside =
            |power: u32| Some(least.midpoint(top) / 10_i128.pow(power) * 10_i128.pow(power)).filter(|&it| it > least);
        let steps: Option<i128> = (0..=top.max(1).ilog10()).rev().find_map(inside).or((least <= most).then_some(least));
        steps.map(|steps| Money::from_ticks(steps * Prices::STEP.ticks()))
    }

    /// Rounded inward, so that the plan is best at both. A range with no whole hundredth in it keeps its decimals.
    pub fn ends(&self, write: impl Fn(Money) -> String) -> [String; 2] {
        let (from, to): (Money, Money) = (self.from.cents_up(), self.to.cents_down());
        if from <= to { [from, to].map(write) } else { [self.from, self.to].map(|end| end.to_string()) }
    }

    /// "while the wage is between €14.00 and €21.25".
    pub fn while_words(&self, price: &str, write: impl Fn(Money) -> String) -> String {
        let [from, to]: [String; 2] = self.ends(write);
        match (self.from.steps == 0, self.is_open()) {
            (true, true) => format!("whatever {price} is"),
            (true, false) => format!("while {price} is at most {to}"),
            (false, true) => format!("while {price} is {from} or more"),
            (false, false) => format!("while {price} is between {from} and {to}"),
        }
    }
}

impl<P> Ranges<P> {
    /// The segment that holds `value`; at a tipping point, the lower one.
    pub fn segment_at(&self, value: Money) -> usize {
        self.segments.partition_point(|segment| segment.to.is_below(value)).min(self.segments.len() - 1)
    }

    pub fn best_total(&self, value: Money) -> Money {
        self.segments[self.segment_at(value)].total(Tip::at(value))
    }

    pub fn map<Q>(self, change: impl Fn(P) -> Q) -> Ranges<Q> {
        let changed =
            |Segment { from, to, plan, is_proven, line }| Segment { from, to, plan: change(plan), is_proven, line };
        Ranges { segments: self.segments.into_iter().map(changed).collect() }
    }
}
