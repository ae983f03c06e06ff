//! What the rules' scorers are made of. They judge a finished plan plainly, and know nothing of the primitives.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::day_run::DayMatch;
use super::rank::Rank;
use super::selector::Cells;
use crate::pay::Payment;
use crate::values::{Days, Minutes, Money, Per, ShiftId, Weight};
use crate::workplace::{Calendar, Duty, Plan, Row, Shift, Stretch, Workplace};

/// One whole shift, day or hour, in sixtieths.
pub const WHOLE: i64 = Rank::UNIT as i64;

type RowJudge = dyn Fn(Row) -> Vec<Finding> + Send + Sync;
/// Each finding comes with the person that it concerns, if it is one.
type TeamJudge = dyn Fn(&Workplace, &Plan) -> Vec<(Option<usize>, Finding)> + Send + Sync;

type PayJudge = dyn Fn(&[Payment]) -> Vec<Spending> + Send + Sync;

#[derive(Clone)]
pub enum Scorer {
    Row(Arc<RowJudge>),
    Team(Arc<TeamJudge>),
    /// It is given all that the plan pays.
    Pay(Arc<PayJudge>),
}

/// What is paid over some days, beside the most that may be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spending {
    pub rule: usize,
    pub days: Range<usize>,
    pub spent: Money,
    pub max: Money,
}

/// What a rule objects to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Finding {
    /// Days of the plan; never empty.
    pub days: Range<usize>,
    /// Sixtieths of the rule's unit.
    pub units: u64,
    /// The sum of each breach's units squared, where the finding stands for several breaches.
    pub squares: Option<u64>,
    /// The figure that the rule objects to and the one that it wants, in its own terms.
    pub found: i64,
    pub limit: i64,
    /// What a unit is paid on top of the rule's price.
    pub extra: Money,
}

/// A limit on a total, in sixtieths.
pub struct Total {
    pub stretch: Stretch,
    pub min: i64,
    pub max: Option<i64>,
}

/// The limits on a run of days, or of weekends.
#[derive(Clone, Copy)]
pub struct RunLength {
    pub min: Option<u16>,
    pub max: Option<u16>,
    pub at_edges: bool,
}

impl Scorer {
    pub fn row(judge: impl Fn(Row) -> Vec<Finding> + Send + Sync + 'static) -> Self {
        Self::Row(Arc::new(judge))
    }

    /// Judges each known day of the plan alone.
    pub fn daily(judge: impl Fn(Row, i32) -> Option<Finding> + Send + Sync + 'static) -> Self {
        Self::row(move |row| row.calendar().known().filter(|&day| day >= 0).filter_map(|day| judge(row, day)).collect())
    }

    /// One unit for each day of the plan that is wrong.
    pub fn wrong_days(is_wrong: impl Fn(Row, i32) -> bool + Send + Sync + 'static) -> Self {
        Self::daily(move |row, day| is_wrong(row, day).then(|| Finding::on(day)))
    }

    pub fn team(judge: impl Fn(&Workplace, &Plan) -> Vec<(Option<usize>, Finding)> + Send + Sync + 'static) -> Self {
        Self::Team(Arc::new(judge))
    }
}

impl std::fmt::Debug for Scorer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Scorer")
    }
}

impl Finding {
    /// One whole unit on one day of the plan.
    pub fn on(day: i32) -> Self {
        Self { days: day as usize..day as usize + 1, units: Rank::UNIT, ..Self::default() }
    }

    /// `found` misses `limit`, and each one between them counts for `each` sixtieths.
    pub fn gap(days: Range<usize>, found: i64, limit: i64, each: i64) -> Self {
        Self { days, units: found.abs_diff(limit) * each as u64, found, limit, ..Self::default() }
    }

    pub fn timed(self, found: Minutes, limit: Minutes) -> Self {
        Self { found: found.0.into(), limit: limit.0.into(), ..self }
    }
}

impl Spending {
    /// `found` and `limit` are in hundredths, and the excess is rounded up to a sixtieth.
    pub fn finding(&self) -> Option<Finding> {
        let parts =
            |amount: Money, of_one: i128| (amount.ticks() * of_one + Money::TICKS_PER_UNIT - 1) / Money::TICKS_PER_UNIT;
        (self.spent > self.max).then(|| Finding {
            days: self.days.clone(),
            units: parts(self.spent - self.max, WHOLE.into()) as u64,
            found: parts(self.spent, 100) as i64,
            limit: parts(self.max, 100) as i64,
            ..Finding::default()
        })
    }
}

impl Total {
    /// The same ends in each stretch that has a day of `on`. In a cut one, `min` shrinks with those days.
    pub fn each(calendar: &Calendar, per: Per, on: &[Days], min: Option<i64>, max: Option<i64>) -> Vec<Self> {
        let count = |days: &Range<i32>| days.clone().filter(|&day| calendar.is_among(on, day)).count() as i64;
        let total = |stretch: Stretch| {
            let (known, all, min) = (count(&stretch.days), count(&stretch.whole), min.unwrap_or(0));
            let min = if known < all { min * known / all / WHOLE * WHOLE } else { min };
            (known > 0).then_some(Self { stretch, min, max })
        };
        calendar.stretches(per).into_iter().filter_map(total).collect()
    }
}

/// The totals that the plan leaves outside their limits. `worked` is what a day's shift adds, and `credit` what
/// the day adds in any case. What the history and the credits add can use up a limit, but never break it.
pub fn missed_totals(
    row: Row,
    totals: &[Total],
    worked: impl Fn(i32, &Duty) -> i64,
    credit: impl Fn(i32) -> i64,
) -> Vec<Finding> {
    let known = row.calendar().known();
    // For each known day, what was planned and what was given before it.
    let mut before = vec![(0, 0)];
    for day in known.clone() {
        let ((planned, given), amount) = (before[before.len() - 1], row.on(day).map_or(0, |duty| worked(day, duty)));
        let given = given + credit(day);
        before.push(if day < 0 { (planned, given + amount) } else { (planned + amount, given) });
    }
    let judge = |Total { stretch, min, max }: &Total| {
        let [from, to] = [stretch.days.start, stretch.days.end].map(|day| before[(day - known.start) as usize]);
        let (planned, given) = (to.0 - from.0, to.1 - from.1);
        let room = max.map(|max| (max - given).max(0));
        let limit = if planned < min - given { min - given } else { room.filter(|&room| planned > room)? };
        Some(Finding::gap(stretch.in_plan(), planned, limit, 1))
    };
    totals.iter().filter_map(judge).collect()
}

pub fn minutes_worked(row: Row, day: i32, duty: &Duty) -> i64 {
    row.workplace.worked(day, duty).0.into()
}

pub fn leave_on(row: Row, day: i32) -> i64 {
    row.worker().leave_in(day..day + 1).0.into()
}

/// The shift's own weight, or else the largest among its tags'.
pub fn weight_of(shift: &Shift, weights: &BTreeMap<ShiftId, Weight>) -> Weight {
    let of_tags = || shift.tags.iter().filter_map(|tag| weights.get(tag)).max();
    weights.get(&shift.id).or_else(of_tags).copied().unwrap_or(Weight::ONE)
}

/// `marks` are the known days or weekends in order, each with the day on which it is judged and whether it belongs.
pub fn wrong_runs(marks: &[(i32, bool)], limits: RunLength, last_day: i32) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut end = 0;
    for run in marks.chunk_by(|one, next| one.1 == next.1) {
        let (is_first, length) = (end == 0, run.len() as i64);
        end += run.len();
        if !run[0].1 {
            continue;
        }
        if let Some(max) = limits.max {
            let beyond: Vec<usize> = run.iter().skip(max.into()).filter_map(|mark| mark.0.try_into().ok()).collect();
            findings.extend(beyond.first().zip(beyond.last()).map(|(&first, &last)| Finding {
                units: beyond.len() as u64 * Rank::UNIT,
                ..Finding::gap(first..last + 1, length, max.into(), WHOLE)
            }));
        }
        let is_judged = limits.at_edges || !is_first && end < marks.len();
        let day = marks.get(end).map_or(last_day, |next| next.0);
        if let Some(min) = limits.min.filter(|&min| is_judged && day >= 0 && length < min.into()) {
            findings.push(Finding::gap(Finding::on(day).days, length, min.into(), WHOLE));
        }
    }
    findings
}

/// Whether the known days from `first` on read as `days`.
pub fn reads_as(row: Row, first: i32, days: &[DayMatch]) -> bool {
    let is_known = |day: i32| row.calendar().known().contains(&day);
    (first..).zip(days).all(|(day, wanted)| is_known(day) && wanted.admits(row.on(day).map(|duty| duty.shift)))
}

/// Those of `people` who work one of `cells` on a day.
pub fn at_work<'a>(plan: &'a Plan, people: &'a [usize], cells: &'a Cells, day: usize) -> Vec<(usize, &'a Duty)> {
    people.iter().filter_map(|&person| Some((person, cells.pick(day as i32, plan.duty(person, day))?))).collect()
}
