//! Weekly hours, averaged over several weeks.

use super::prelude::*;
use crate::rules::primitives::Window;
use crate::workplace::{Calendar, Worker};

kind! {
    /// Hours worked average at most `max` a week over every run of so many `weeks`. Where fewer days are known, the
    /// limit is `max` × days ÷ 7, rounded down to a minute and never under `max`. With `whole_period`, unknown weeks
    /// count as weeks off, and runs start on the week's first day. With `without_leave`, 13 weeks of work and 4 of
    /// leave are averaged over 13: a day of leave stands for a day of the contract, or with none for a seventh of a
    /// week.
    AverageHours "Average hours", for each "hour too many",
    found by "48 working time directive reference period rolling" {
        max: Hours = Hours(Minutes::hours(48)) => "At most, a week" (Most),
        weeks: u16 = 17 => "Weeks to average over",
        whole_period: bool => "Earlier weeks count as off",
        without_leave: bool => "Leave is left out",
    }
}

impl Meaning for AverageHours {
    fn sentence(&self) -> String {
        let (whole, leave) = (when(self.whole_period, "a full "), when(self.without_leave, ", with leave left out"));
        format!("at most {} a week, averaged over {whole}{}{leave}", self.max, counted(self.weeks, "week"))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let stretches = self.stretches(at.calendar());
        let limit = |worker: &Worker, stretch: &Stretch| {
            let days = if self.whole_period { &stretch.whole } else { &stretch.days }.len().max(7) as i64;
            let leave = self.without_leave.then(|| worker.leave_share(stretch.days.clone(), self.max.0));
            self.max.minutes() * days / 7 - i64::from(leave.unwrap_or_default().0)
        };
        let limits = |_, worker: &Worker| Some(stretches.iter().map(|it| limit(worker, it)).collect::<Vec<i64>>());
        at.by_terms(limits, |limits| {
            let window =
                |(stretch, max): (&Stretch, i64)| Window { days: stretch.days.clone(), min: 0, max: Some(max) };
            let measure = Measure::of(Unit::Minutes, at.paid_cells(&[], &[]));
            let count = Count::new(measure, at.calendar(), Per::Weeks(self.weeks), |_| None);
            let count = Count { windows: stretches.iter().zip(limits).map(window).collect(), ..count };
            let absences = if self.without_leave { Absences::Leave } else { Absences::Ignored };
            at.constraint(Primitive::Count(count)).reading(absences)
        })
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let Self { max, weeks, whole_period, without_leave } = *self;
        let total = |stretch: Stretch| {
            let known = max.minutes().max(max.minutes() * stretch.days.len() as i64 / 7);
            Total { min: 0, max: Some(if whole_period { max.minutes() * i64::from(weeks) } else { known }), stretch }
        };
        let totals: Vec<Total> = self.stretches(at.calendar()).into_iter().map(total).collect();
        Scorer::row(move |row| {
            let leave =
                |day: i32| if without_leave { row.worker().leave_share(day..day + 1, max.0).0.into() } else { 0 };
            scoring::missed_totals(row, &totals, |day, duty| scoring::minutes_worked(row, day, duty), leave)
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{} too many for an average of {} a week", time(finding.found - finding.limit), self.max)
    }

    fn check(&self, _: &[Shift]) -> Checked {
        within(".weeks", self.weeks, 1..=104)
    }

    fn is_hourly(&self) -> bool {
        true
    }
}

impl AverageHours {
    fn stretches(&self, calendar: &Calendar) -> Vec<Stretch> {
        if !self.whole_period {
            return calendar.stretches(Per::Days(7 * self.weeks));
        }
        let ending_with = |week: Stretch| {
            let start = week.whole.end - 7 * i32::from(self.weeks);
            Stretch { days: start.max(calendar.known().start)..week.days.end, whole: start..week.whole.end }
        };
        let all: Vec<Stretch> = calendar.stretches(Per::Week).into_iter().map(ending_with).collect();
        // Of those that reach back to the first known day, the longest says all that the others do.
        all.chunk_by(|one, next| one.days.start == next.days.start).filter_map(|same| same.last().cloned()).collect()
    }
}
