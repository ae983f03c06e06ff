//! Limits on a weighted sum of one person's cells, over windows of days.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::rules::rank::Rank;
use crate::rules::selector::Cells;
use crate::values::{Days, Per, ShiftId, Weight};
use crate::workplace::{Calendar, Duty, Pinned, Shift, Stretch, Workplace};

/// One shift, day or hour, in sixtieths.
const ONE: i64 = Rank::UNIT as i64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    Shifts,
    Minutes,
    Nights,
    SplitDays,
    /// Shifts on days that the person's pattern has off.
    StandIns,
    /// The cells' days make weekends of at most two days, and each weekend counts once.
    Weekends,
}

/// What each cell adds to a sum.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Measure {
    pub unit: Unit,
    pub cells: Cells,
    /// By shift; empty where all count for one.
    pub weights: Vec<Weight>,
    /// Whether two shifts in one day count as one.
    pub is_by_day: bool,
}

/// Known days, and what may be worked on them in sixtieths.
#[derive(Clone, Debug)]
pub struct Window {
    pub days: Range<i32>,
    pub min: i64,
    pub max: Option<i64>,
}

/// What one person may work on some days of the plan, in the measure's steps and net of history and leave.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Limit {
    pub days: Range<usize>,
    pub min: i64,
    pub max: Option<i64>,
}

#[derive(Clone, Debug)]
pub struct Count {
    pub measure: Measure,
    /// Their starts and their ends both rise.
    pub windows: Vec<Window>,
    /// Whether paid leave on the measure's days counts as minutes.
    pub credits_leave: bool,
    /// Whether unpaid absence does too, which takes it off what is owed.
    pub credits_unpaid: bool,
    pub looks_back: u16,
    /// What is pinned on so many first days can use up a most, but never break it.
    pub days_over: usize,
}

impl Measure {
    pub fn of(unit: Unit, cells: Cells) -> Self {
        Self { unit, cells, weights: Vec::new(), is_by_day: false }
    }

    /// Days worked, which are shifts but where a day can have two.
    pub fn days(cells: Cells, workplace: &Workplace) -> Self {
        Self { is_by_day: workplace.has_combinations(), ..Self::of(Unit::Shifts, cells) }
    }

    /// A shift's own weight outranks its tags', of which the largest holds.
    pub fn weighted(self, weights: &BTreeMap<ShiftId, Weight>, shifts: &[Shift]) -> Self {
        let weight = |shift: &Shift| {
            let named = weights.iter().filter(|(name, _)| **name == shift.id || shift.tags.contains(name));
            named.map(|(name, &weight)| (*name == shift.id, weight)).max().map_or(Weight::ONE, |best| best.1)
        };
        Self { weights: shifts.iter().filter(|_| !weights.is_empty()).map(weight).collect(), ..self }
    }

    /// The sixtieths of a shift or an hour in one of its steps.
    pub fn grain(&self) -> u64 {
        let is_fine = self.unit == Unit::Minutes || self.weights.iter().any(|weight| weight.0 % Weight::ONE.0 != 0);
        if is_fine { 1 } else { Rank::UNIT }
    }

    /// In steps. On a day that [`Self::ends_weekend`], only if the plan's day before is off.
    pub fn amount(&self, workplace: &Workplace, person: usize, day: i32, duty: &Duty) -> i64 {
        let worker = &workplace.people[person];
        let sixtieths = match self.unit {
            _ if !self.cells.has(day, duty.shift) => return 0,
            Unit::Shifts | Unit::Minutes if !duty.parts.is_empty() && !self.is_by_day => {
                return duty.parts.iter().map(|part| self.amount(workplace, person, day, part)).sum();
            }
            Unit::Shifts => ONE,
            Unit::Minutes => workplace.worked(day, duty).0.into(),
            Unit::Nights => ONE * i64::from(workplace.is_night(duty)),
            Unit::SplitDays => ONE * i64::from(workplace.is_split(duty)),
            Unit::StandIns => ONE * i64::from(day >= 0 && worker.pattern_on(day as usize) == Some(None)),
            Unit::Weekends => {
                ONE * i64::from(!(self.ends_weekend(day) && self.is_worked(day - 1, worker.worked_before(day - 1))))
            }
        };
        self.steps(duty.shift, sixtieths)
    }

    fn is_worked(&self, day: i32, cell: Option<&Duty>) -> bool {
        self.cells.pick(day, cell).is_some()
    }

    /// So many sixtieths of a unit, worked on a shift, in steps.
    pub fn steps(&self, shift: usize, sixtieths: i64) -> i64 {
        self.weights.get(shift).map_or(sixtieths, |weight| weight.of(sixtieths)) / self.grain() as i64
    }

    /// Whether a shift on this day adds nothing after one on the day before.
    pub fn ends_weekend(&self, day: i32) -> bool {
        self.unit == Unit::Weekends && self.cells.has_day(day) && self.cells.has_day(day - 1)
    }

    /// Whether an amount can differ from one person to another.
    pub fn is_personal(&self) -> bool {
        self.unit == Unit::StandIns || self.ends_weekend(0)
    }

    /// Over some days of the plan, with `cell` giving each.
    pub fn total<'a>(
        &self,
        workplace: &Workplace,
        person: usize,
        days: Range<usize>,
        cell: impl Fn(usize) -> Option<&'a Duty>,
    ) -> i64 {
        let counts =
            |&day: &usize| !(day > 0 && self.ends_weekend(day as i32) && self.is_worked(day as i32 - 1, cell(day - 1)));
        days.filter(counts).filter_map(|day| Some(self.amount(workplace, person, day as i32, cell(day)?))).sum()
    }
}

impl Limit {
    pub fn missed_by(&self, total: i64) -> i64 {
        (self.min - total).max(0) + self.max.map_or(0, |max| (total - max).max(0))
    }
}

impl Count {
    /// A window for each stretch to which `ends` gives a least and a most.
    pub fn new(
        measure: Measure,
        calendar: &Calendar,
        per: Per,
        ends: impl Fn(&Stretch) -> Option<(i64, Option<i64>)>,
    ) -> Self {
        let window = |stretch: Stretch| ends(&stretch).map(|(min, max)| Window { days: stretch.days, min, max });
        let windows = calendar.stretches(per).into_iter().filter_map(window).collect();
        Self {
            measure,
            windows,
            credits_leave: false,
            credits_unpaid: false,
            looks_back: per.longest().unwrap_or(0),
            days_over: 0,
        }
    }

    /// The known days of a stretch that are in `on`, and their part of `least`, which a cut stretch rounds down to
    /// a whole shift, day or hour. `None` if there are no such days.
    pub fn pro_rata(least: i64, stretch: &Stretch, on: &[Days], calendar: &Calendar) -> Option<(i64, i64)> {
        let chosen = stretch.whole.clone().filter(|&day| calendar.is_among(on, day));
        let (known, all) =
            chosen.fold((0, 0), |(known, all), day| (known + i64::from(stretch.days.contains(&day)), all + 1));
        (known > 0).then(|| (known, if known == all { least } else { least * known / (all * ONE) * ONE }))
    }

    pub fn limits(&self, workplace: &Workplace, person: usize) -> Vec<Limit> {
        let (worker, grain, first) =
            (&workplace.people[person], self.measure.grain() as i64, workplace.calendar.known().start);
        let has_leave = self.credits_leave && !worker.credits(workplace.calendar.known()).is_empty();
        let given = |day: i32| {
            let is_credited = has_leave && self.measure.cells.has_day(day);
            let credits = worker.credits(day..day + i32::from(is_credited)).iter();
            let leave: i64 =
                credits.filter(|it| it.is_paid || self.credits_unpaid).map(|it| i64::from(it.counts.0)).sum();
            leave + worker.worked_before(day).map_or(0, |duty| self.measure.amount(workplace, person, day, duty))
        };
        let mut sums = vec![0];
        (first..if has_leave { workplace.days() as i32 } else { 0 })
            .for_each(|day| sums.push(sums[sums.len() - 1] + given(day)));
        let before = |day: i32| sums[((day - first) as usize).min(sums.len() - 1)];
        let net = |Window { days, min, max }: &Window| {
            let left = |end: i64| (end / grain - (before(days.end) - before(days.start))).max(0);
            let first = days.start.max(0) as usize;
            let cell = |day: usize| {
                if let Some(Pinned::Duty(duty)) = workplace.pin(person, day) { Some(&**duty) } else { None }
            };
            let worked = self.measure.total(workplace, person, first..self.days_over.min(days.end as usize), cell);
            Limit { days: first..days.end as usize, min: left(*min), max: max.map(|max| left(max).max(worked)) }
        };
        self.windows.iter().map(net).collect()
    }
}
