//! The rules that count shifts or hours, resolved to plain limits for one person.

use std::ops::Range;

use super::{BoundRule, Model, ShiftSet, Stretch, Worker};
use crate::roster::{Duty, Rank};
use crate::scenario::{Contract, Hours, Minutes, Money, Per, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    Shifts,
    Minutes,
}

/// What may be worked on some days of the plan, net of history and leave. Neither end is negative.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Limit {
    pub days: Range<usize>,
    pub min: i64,
    pub max: Option<i64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Counter {
    pub measure: Measure,
    pub of: ShiftSet,
    pub limits: Vec<Limit>,
    /// For each shift or hour outside a limit; `None` is hard.
    pub cost: Option<Money>,
}

impl Measure {
    /// The sixtieths of a unit that one shift or minute counts for in a [`Rank`].
    pub fn units(self) -> u64 {
        match self {
            Self::Shifts => Rank::UNIT,
            Self::Minutes => 1,
        }
    }
}

/// A rule's least and most in a stretch, before history and leave.
type Ends = (i64, Option<i64>);

fn in_minutes(hours: Hours) -> i64 {
    hours.0.0.into()
}

/// In a cut stretch, rounded down to a whole `step`.
fn pro_rata(min: i64, stretch: &Stretch, step: i64) -> i64 {
    if stretch.is_cut() { min * stretch.days.len() as i64 / (stretch.whole as i64 * step) * step } else { min }
}

fn contract_ends(contract: &Contract, within: Hours, stretch: &Stretch) -> Ends {
    let sevenths: i32 = stretch.days.len() as i32 * contract.days_a_week();
    let (least, most): (Minutes, Minutes) = (contract.hours_of(sevenths / 7), contract.hours_of((sevenths + 6) / 7));
    ((least - within.0).0.into(), Some((most + within.0).0.into()))
}

impl Model {
    /// What a duty adds to a counter.
    pub fn counted(&self, measure: Measure, of: ShiftSet, day: i32, duty: &Duty) -> i64 {
        match measure {
            _ if !of.contains(duty.shift) => 0,
            Measure::Shifts => 1,
            Measure::Minutes => self.worked(day, duty).0.into(),
        }
    }

    /// For `Shifts`, `Hours`, `ContractHours`, `AverageHours`, `Overtime`, `FairShare`, and `DaysOff`
    /// without `together`. `None` for any other rule, and where the rule skips the person.
    pub fn counter(&self, rule: usize, person: usize) -> Option<Counter> {
        let (bound, worker): (&BoundRule, &Worker) = (&self.rules[rule], &self.people[person]);
        let counter = |measure: Measure, per: Per, with_leave: bool, ends: &dyn Fn(&Stretch) -> Ends| Counter {
            measure,
            of: bound.of,
            limits: self.net_limits(worker, (measure, bound.of), per, with_leave, ends),
            cost: bound.rule.cost(),
        };
        Some(match bound.rule {
            Rule::Shifts { min, max, per, .. } => counter(Measure::Shifts, per, false, &|stretch| {
                (pro_rata(min.unwrap_or(0).into(), stretch, 1), max.map(i64::from))
            }),
            Rule::Hours { min, max, per, ref of, .. } => counter(Measure::Minutes, per, of.is_empty(), &|stretch| {
                (pro_rata(min.map_or(0, in_minutes), stretch, 60), max.map(in_minutes))
            }),
            Rule::ContractHours { within, per, .. } => {
                let contract: &Contract = worker.contract.as_ref()?;
                counter(Measure::Minutes, per, true, &|stretch| contract_ends(contract, within, stretch))
            }
            Rule::AverageHours { max, weeks, .. } => {
                counter(Measure::Minutes, Per::Days(7 * weeks), false, &|stretch| {
                    (0, Some(in_minutes(max) * stretch.days.len().max(7) as i64 / 7))
                })
            }
            Rule::Overtime { after, percent, cost, .. } => {
                let after: Hours = after.or(worker.contract.as_ref().map(|contract| contract.hours))?;
                let cost: Option<Money> = Some(cost.unwrap_or_default() + worker.wage.percent(percent));
                Counter { cost, ..counter(Measure::Minutes, Per::Week, true, &|_| (0, Some(in_minutes(after)))) }
            }
            Rule::DaysOff { min, per, together: false, .. } => counter(Measure::Shifts, per, false, &|stretch| {
                (0, Some(stretch.days.len() as i64 - pro_rata(min.into(), stretch, 1)))
            }),
            Rule::FairShare { .. } => {
                let due: i64 = bound.fair_share.min(self.days_available(person)) as i64;
                counter(Measure::Shifts, Per::Plan, false, &|_| (due, None))
            }
            _ => return None,
        })
    }

    fn net_limits(
        &self,
        worker: &Worker,
        (measure, of): (Measure, ShiftSet),
        per: Per,
        with_leave: bool,
        ends: &dyn Fn(&Stretch) -> Ends,
    ) -> Vec<Limit> {
        let worked = |day: i32| worker.worked_before(day).map_or(0, |duty| self.counted(measure, of, day, duty));
        let net = |stretch: Stretch| {
            let leave: i64 = if with_leave { worker.leave_in(stretch.days.clone()).0.into() } else { 0 };
            let done: i64 = leave + (stretch.days.start..0).map(worked).sum::<i64>();
            let (min, max): Ends = ends(&stretch);
            Limit { days: stretch.in_plan(), min: (min - done).max(0), max: max.map(|max| (max - done).max(0)) }
        };
        self.calendar.stretches(per).into_iter().map(net).collect()
    }
}
