//! The exact ranges of one cost over which each plan is best.

use num_integer::Integer;
use std::fmt;
use std::ops::RangeInclusive;

use super::Cost;
use crate::headcount::{Effort, Prices, Problem, score};
use crate::scenario::{Budget, Headcount, Money};

/// Every total is a whole number of these ticks.
const GRAIN: i128 = Prices::STEP.ticks() / Effort::PERSON as i128;

/// A value of the cost: an exact fraction of [`Prices::STEP`], in lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tip {
    steps: i128,
    over: i128,
}

impl Tip {
    fn new(steps: i128, over: i128) -> Self {
        let common: i128 = steps.gcd(&over);
        Self { steps: steps / common, over: over / common }
    }

    fn at(value: Money) -> Self {
        Self { steps: value.ticks() / Prices::STEP.ticks(), over: 1 }
    }

    /// Rounded down to a tick.
    pub fn money(self) -> Money {
        Money::from_ticks(self.steps * Prices::STEP.ticks() / self.over)
    }

    pub fn to_f64(self) -> f64 {
        self.steps as f64 / (self.over * (Money::TICKS_PER_UNIT / Prices::STEP.ticks())) as f64
    }

    fn is_below(self, value: Money) -> bool {
        self.steps < Self::at(value).steps * self.over
    }
}

impl fmt::Display for Tip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.money().fmt(f)
    }
}

/// A plan's total against the cost, in [`GRAIN`]s: at nothing, and for each step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Line {
    base: i128,
    slope: i128,
}

impl Line {
    /// Scaled by the denominator of `value`.
    fn height(self, value: Tip) -> i128 {
        self.base * value.over + self.slope * value.steps
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Segment {
    pub from: Tip,
    pub to: Tip,
    pub staff: Vec<u32>,
    line: Line,
}

impl Segment {
    /// What this plan costs in all at a value, to the nearest tick below.
    pub fn total(&self, value: Tip) -> Money {
        let (whole, rest): (i128, i128) = self.line.height(value).div_rem(&value.over);
        Money::from_ticks(whole * GRAIN + rest * GRAIN / value.over)
    }

    /// A round value at which this plan is best, if any that can be typed lies in its range.
    pub fn round_value(&self) -> Option<Money> {
        let least: i128 = Integer::div_ceil(&self.from.steps, &self.from.over);
        let most: i128 = self.to.steps / self.to.over;
        // An open range gets a value of the size of its start.
        let top: i128 = if self.to.is_below(Cost::LARGEST) { most } else { most.min(least * 2) };
        let inside =
            |power: u32| Some(least.midpoint(top) / 10_i128.pow(power) * 10_i128.pow(power)).filter(|&it| it > least);
        let steps: Option<i128> = (0..=top.max(1).ilog10()).rev().find_map(inside).or((least <= most).then_some(least));
        steps.map(|steps| Money::from_ticks(steps * Prices::STEP.ticks()))
    }

    /// "between 140 and 212.50", in a sweep over every value.
    fn range_in_words(&self) -> Option<String> {
        match (self.from.steps == 0, self.to.is_below(Cost::LARGEST)) {
            (true, false) => None,
            (true, true) => Some(format!("at most {}", self.to)),
            (false, false) => Some(format!("{} or more", self.from)),
            (false, true) => Some(format!("between {} and {}", self.from, self.to)),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub cost: Cost,
    /// They tile the range, and no two have the same slope. Never empty.
    pub segments: Vec<Segment>,
}

/// `None` if the budget ran out first.
pub fn sweep(section: &Headcount, cost: Cost, range: RangeInclusive<Money>, budget: &Budget) -> Option<Sweep> {
    let probe: Probe = Probe::new(section, cost);
    let (from, to): (Tip, Tip) = (Tip::at(*range.start()), Tip::at(*range.end()));
    let mut open: Segment = probe.best_at(from);
    let mut ahead: Vec<Segment> = vec![probe.best_at(to)];
    let mut segments: Vec<Segment> = Vec::new();
    while let Some(next) = ahead.pop() {
        if budget.is_spent(0) {
            return None;
        }
        if next.line.slope == open.line.slope {
            continue;
        }
        let crossing: Tip = Tip::new(next.line.base - open.line.base, open.line.slope - next.line.slope);
        let between: Segment = probe.best_at(crossing);
        if between.line.height(crossing) < open.line.height(crossing) {
            ahead.extend([next, between]);
        } else {
            segments.push(Segment { to: crossing, ..open });
            open = Segment { from: crossing, ..next };
        }
    }
    segments.push(Segment { to, ..open });
    if from != to {
        // A plan that is best at a single value ties there with its neighbours.
        segments.retain(|segment| segment.from != segment.to);
    }
    Some(Sweep { cost, segments })
}

impl Sweep {
    /// The segment that holds `value`; at a tipping point, the lower one.
    pub fn segment_at(&self, value: Money) -> usize {
        self.segments.partition_point(|segment| segment.to.is_below(value)).min(self.segments.len() - 1)
    }

    pub fn best_total(&self, value: Money) -> Money {
        self.segments[self.segment_at(value)].total(Tip::at(value))
    }

    /// The segment throughout which `staff`, a best plan of `section`, stays best.
    pub fn segment_of(&self, section: &Headcount, staff: &[u32]) -> Option<usize> {
        let line: Line = Probe::new(section, self.cost).line(staff);
        self.segments.iter().position(|segment| segment.line == line)
    }

    /// For how long the best plan `staff` stays best. The sweep must cover every value.
    pub fn sentence(&self, section: &Headcount, staff: &[u32]) -> String {
        let name: &str = self.cost.name();
        match self.segment_of(section, staff).map(|index| self.segments[index].range_in_words()) {
            Some(Some(range)) => format!("This plan stays best while {name} is {range}"),
            Some(None) => format!("This plan stays best whatever {name} is"),
            None => format!("This plan is best only while {name} is exactly {}", self.cost.of(section)),
        }
    }
}

/// The section with the cost at nothing and at one step: enough for any line and any prices.
struct Probe {
    free: Headcount,
    stepped: Headcount,
}

impl Probe {
    fn new(section: &Headcount, cost: Cost) -> Self {
        Self { free: cost.at(section, Money::ZERO), stepped: cost.at(section, Prices::STEP) }
    }

    fn line(&self, staff: &[u32]) -> Line {
        let base: i128 = score(&self.free, staff).cost.ticks() / GRAIN;
        Line { base, slope: score(&self.stepped, staff).cost.ticks() / GRAIN - base }
    }

    fn best_at(&self, value: Tip) -> Segment {
        let (free, stepped): (Prices, Prices) = (Prices::of(&self.free), Prices::of(&self.stepped));
        let scaled = |free: i128, stepped: i128| free * value.over + (stepped - free) * value.steps;
        let prices: Prices = Prices {
            hire: scaled(free.hire, stepped.hire),
            leave: scaled(free.leave, stepped.leave),
            shortage: scaled(free.shortage, stepped.shortage),
            surplus: scaled(free.surplus, stepped.surplus),
        };
        let staff: Vec<u32> = Problem::new(&self.free, prices).best_path();
        Segment { from: value, to: value, line: self.line(&staff), staff }
    }
}
