//! The plan's dates, and true time on them.

use jiff::civil::{Date, Weekday};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp, ToSpan};
use std::ops::Range;

use crate::values::{Days, Minutes, Per, Span};

#[derive(Clone, Debug)]
pub struct Calendar {
    pub starts: Date,
    pub days: usize,
    /// The number of known days before the plan.
    pub history: usize,
    pub zone: Option<TimeZone>,
    known: Range<i32>,
    week_starts: Weekday,
    first_weekday: i32,
    /// Sorted.
    holidays: Vec<i32>,
    clock_changes: Vec<ClockChange>,
}

/// When the clocks read `at`, counted from the plan's first midnight, they go forward `by`.
#[derive(Clone, Copy, Debug)]
struct ClockChange {
    at: Minutes,
    by: Minutes,
}

/// Known days over which a rule counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub days: Range<i32>,
    /// Its days, known or not.
    pub whole: Range<i32>,
}

impl Stretch {
    pub fn is_cut(&self) -> bool {
        self.days.len() < self.whole.len()
    }

    pub fn in_plan(&self) -> Range<usize> {
        self.days.start.max(0) as usize..self.days.end as usize
    }
}

impl Calendar {
    /// `history` days are known before `starts`.
    pub fn new(
        starts: Date,
        days: u16,
        history: u16,
        zone: Option<&str>,
        holidays: &[Date],
        week_starts: Weekday,
    ) -> Self {
        let mut calendar = Self {
            starts,
            days: days.into(),
            history: history.into(),
            known: -i32::from(history)..days.into(),
            zone: zone.and_then(|name| TimeZone::get(name).ok()),
            week_starts,
            first_weekday: starts.weekday().to_monday_zero_offset().into(),
            holidays: Vec::new(),
            clock_changes: Vec::new(),
        };
        calendar.holidays = holidays.iter().map(|&date| calendar.offset_of(date)).collect();
        calendar.holidays.sort_unstable();
        calendar.clock_changes = calendar.find_clock_changes().unwrap_or_default();
        calendar
    }

    fn find_clock_changes(&self) -> Option<Vec<ClockChange>> {
        let zone: &TimeZone = self.zone.as_ref()?;
        let from: Timestamp = zone.to_timestamp(self.date(self.known().start - 1).at(0, 0, 0, 0)).ok()?;
        let until: Timestamp = zone.to_timestamp(self.date(self.known().end + 3).at(0, 0, 0, 0)).ok()?;
        let changes = zone.following(from).take_while(|change| change.timestamp() < until).map(|change| {
            let before: jiff::tz::Offset = zone.to_offset(change.timestamp() - SignedDuration::from_secs(1));
            let read: SignedDuration =
                before.to_datetime(change.timestamp()).duration_since(self.starts.at(0, 0, 0, 0));
            ClockChange {
                at: Minutes(read.as_mins() as i32),
                by: Minutes((change.offset().seconds() - before.seconds()) / 60),
            }
        });
        Some(changes.collect())
    }

    /// The history and the plan.
    pub fn known(&self) -> Range<i32> {
        self.known.clone()
    }

    /// For a calendar with no time zone, which can then be longer than any roster.
    pub fn lasting(self, days: usize) -> Self {
        Self { days, known: self.known.start..days as i32, ..self }
    }

    /// The same, knowing only the days from `first` to `last`: rules take the others as they do days outside the plan.
    pub fn during(&self, first: Option<Date>, last: Option<Date>) -> Self {
        let inside = |day: i32| day.clamp(self.known.start, self.known.end);
        let start = first.map_or(self.known.start, |date| inside(self.offset_of(date)));
        let end = last.map_or(self.known.end, |date| inside(self.offset_of(date) + 1));
        Self { known: start..end, ..self.clone() }
    }

    /// The same, knowing only these of its days.
    pub fn within(&self, days: Range<i32>) -> Self {
        Self { known: days.start.max(self.known.start)..days.end.min(self.known.end), ..self.clone() }
    }

    pub fn date(&self, day: i32) -> Date {
        self.starts.saturating_add(day.days())
    }

    /// Days from the first of the plan to `date`.
    pub fn offset_of(&self, date: Date) -> i32 {
        (date.duration_since(self.starts).as_hours() / 24) as i32
    }

    /// The day of the plan that `date` is, if any.
    pub fn day_of(&self, date: Date) -> Option<usize> {
        usize::try_from(self.offset_of(date)).ok().filter(|&day| day < self.days)
    }

    /// Monday is 0 and Sunday 6.
    pub fn weekday(&self, day: i32) -> usize {
        (self.first_weekday + day).rem_euclid(7) as usize
    }

    pub fn is_weekend(&self, day: i32) -> bool {
        self.weekday(day) >= Weekday::Saturday.to_monday_zero_offset() as usize
    }

    pub fn is_holiday(&self, day: i32) -> bool {
        self.holidays.binary_search(&day).is_ok()
    }

    /// The first day of the working week that `day` is in.
    pub fn week_of(&self, day: i32) -> i32 {
        day - (self.first_weekday + day - i32::from(self.week_starts.to_monday_zero_offset())).rem_euclid(7)
    }

    /// No days mean every day.
    pub fn is_among(&self, days: &[Days], day: i32) -> bool {
        days.is_empty() || days.iter().any(|&on| self.days_named(on, day..day + 1).next().is_some())
    }

    /// The known days of each weekend: a run of the days in `on`, or else Saturday and Sunday.
    pub fn weekends(&self, on: &[Days]) -> Vec<Stretch> {
        let (on, known) = (if on.is_empty() { &[Days::Weekend] } else { on }, self.known());
        let days: Vec<i32> = (known.start - 1..known.end + 1).filter(|&day| self.is_among(on, day)).collect();
        let runs = days.chunk_by(|one, next| one + 1 == *next).map(|run| self.cut(run[0]..run[0] + run.len() as i32));
        runs.filter(|weekend| !weekend.days.is_empty()).collect()
    }

    fn cut(&self, whole: Range<i32>) -> Stretch {
        Stretch { days: whole.start.max(self.known().start)..whole.end.min(self.known().end), whole }
    }

    /// The days of `within` that `on` names.
    pub fn days_named(&self, on: Days, within: Range<i32>) -> impl Iterator<Item = i32> {
        let (first, last): (i32, i32) = match on {
            Days::On(date) => (self.offset_of(date), self.offset_of(date)),
            Days::Between(first, last) => (self.offset_of(first), self.offset_of(last)),
            _ => (within.start, within.end),
        };
        (first.max(within.start)..(last + 1).min(within.end)).filter(move |&day| match on {
            Days::Weekend | Days::Every(_) | Days::Weekdays(..) => {
                on.weekdays().any(|weekday| self.weekday(day) == weekday.to_monday_zero_offset() as usize)
            }
            Days::Holiday => self.is_holiday(day),
            Days::On(_) | Days::Between(..) => true,
        })
    }

    /// The days of the plan that `on` names.
    pub fn plan_days_named(&self, on: Days) -> impl Iterator<Item = usize> {
        self.days_named(on, 0..self.days as i32).map(|day| day as usize)
    }

    /// A clock time on a scale of true elapsed time. A time that the clocks skip is the moment of the
    /// change, and one that they show twice is its first.
    pub fn moment(&self, day: i32, time: Minutes) -> Minutes {
        let read: Minutes = Minutes::DAY * day + time;
        let passed = self.clock_changes.iter().filter(|change| read >= change.at);
        read - passed.map(|change| change.by.min(read - change.at)).sum()
    }

    pub fn elapsed(&self, day: i32, span: Span) -> Minutes {
        self.moment(day, span.end) - self.moment(day, span.start)
    }

    /// In order, each with a day of the plan.
    pub fn stretches(&self, per: Per) -> Vec<Stretch> {
        let known = self.known();
        let length = per.longest().map_or(self.days as i32, i32::from);
        let has_a_day = |stretch: &Stretch| stretch.days.start.max(0) < stretch.days.end;
        let starts = match per {
            Per::Plan | Per::Day => (0..known.end).step_by(length as usize),
            Per::Week | Per::Weeks(_) => (self.week_of(0)..known.end).step_by(length as usize),
            Per::Days(_) => (known.start.max(1 - length)..known.start.max(known.end - length) + 1).step_by(1),
            Per::Month => {
                let months = self.starts.first_of_month().series(1.month());
                let days = months.map(|first| self.offset_of(first)..self.offset_of(first.last_of_month()) + 1);
                let months = days.take_while(|month| month.start < known.end);
                return months.map(|month| self.cut(month)).filter(has_a_day).collect();
            }
        };
        starts.map(|start| self.cut(start..start + length)).filter(has_a_day).collect()
    }

    /// "Monday" in a plan of up to a week, else "Monday 4 Jan".
    pub fn day_name(&self, day: usize) -> String {
        let format: &str = match self.days {
            0..=7 => "%A",
            8..=365 => "%A %-d %b",
            _ => "%A %-d %b %Y",
        };
        self.date(day as i32).strftime(format).to_string()
    }
}
