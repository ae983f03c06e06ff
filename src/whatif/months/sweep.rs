//! The exact ranges of one cost over which each plan is best.

use std::ops::RangeInclusive;

use super::Cost;
use crate::headcount::{Effort, Prices, Problem, score};
use crate::scenario::{Headcount, Heads, Money, Settings};
use crate::solving::Budget;
use crate::whatif::ranges::{self, Line, Ranges, Tip};

/// Every total is a whole number of these ticks.
const GRAIN: i128 = Prices::STEP.ticks() / Effort::PERSON as i128;

pub type Segment = ranges::Segment<Vec<Heads>>;

#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub cost: Cost,
    pub ranges: Ranges<Vec<Heads>>,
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
        let crossing: Tip = open.line.crossing(next.line);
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
    Some(Sweep { cost, ranges: Ranges { segments } })
}

impl Sweep {
    /// The segment throughout which `staff`, a best plan of `section`, stays best.
    pub fn segment_of(&self, section: &Headcount, staff: &[Heads]) -> Option<usize> {
        let line: Line = Probe::new(section, self.cost).line(staff);
        self.ranges.segments.iter().position(|segment| segment.line == line)
    }

    /// For how long the best plan `staff` stays best, and when hiring pays. The sweep must cover every value.
    pub fn sentences(&self, section: &Headcount, staff: &[Heads], settings: &Settings) -> Vec<String> {
        let pay = |amount: Money| settings.pay(amount);
        let (title, now): (&str, Money) = (self.cost.title(), self.cost.of(section));
        let stays: String = match self.segment_of(section, staff) {
            Some(index) => format!("This plan stays best {}.", self.ranges.segments[index].while_words(title, pay)),
            None => format!("This plan is best only while {title} is exactly {}.", pay(now)),
        };
        let hiring = self.when_hiring_pays(section, now, settings).filter(|_| self.cost == Cost::Shortage);
        [stays].into_iter().chain(hiring).collect()
    }

    /// The first value past which the best plan hires more, and the next such from `now` on.
    fn when_hiring_pays(&self, section: &Headcount, now: Money, settings: &Settings) -> Option<String> {
        let end = |it: &Segment| settings.pay(it.to.cents_up());
        let hires = |it: &Segment| score(section, &it.plan).hires();
        let mut rises = self.ranges.segments.windows(2).filter(|pair| hires(&pair[1]) > hires(&pair[0]));
        let first: &Segment = &rises.next()?[0];
        let how_many: String =
            if hires(first) == Heads::ZERO { String::new() } else { format!(" more than {}", hires(first)) };
        let next: Option<&Segment> =
            rises.map(|pair| &pair[0]).find(|it| first.to.is_below(now) && !it.to.is_below(now));
        let more: String = next.map(|it| format!("; more than {}, over {}", hires(it), end(it))).unwrap_or_default();
        Some(format!("Hiring{how_many} pays once the shortage cost is over {}{more}.", end(first)))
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

    fn line(&self, staff: &[Heads]) -> Line {
        Line::through(score(&self.free, staff).cost, score(&self.stepped, staff).cost, GRAIN)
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
        let staff: Vec<Heads> = Problem::new(&self.free, prices).best_path();
        Segment { from: value, to: value, line: self.line(&staff), plan: staff, is_proven: true }
    }
}
