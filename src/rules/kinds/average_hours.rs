//! Weekly hours, averaged over several weeks.

use super::prelude::*;

kind! {
    /// Over each stretch of `Days(7 × weeks)`, hours worked average at most `max` a week: the limit is
    /// `max` × days ÷ 7, rounded down to a minute, and never under `max`. Unit: an hour.
    AverageHours "Average hours", for each "hour too many",
    found by "48 working time directive reference period rolling" {
        max: Hours = Hours(Minutes::hours(48)) => "At most, a week" (Most),
        weeks: u16 = 17 => "Over so many weeks",
    }
}

impl Meaning for AverageHours {
    fn sentence(&self) -> String {
        format!("at most {} a week, averaged over {}", self.max, counted(self.weeks, "week"))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let ends = |stretch: &Stretch| Some((0, Some(self.max.minutes() * stretch.days.len().max(7) as i64 / 7)));
        let measure = Measure::of(Unit::Minutes, at.cells(&[], &[]));
        vec![at.constraint(Primitive::Count(Count::new(measure, at.calendar(), Per::Days(7 * self.weeks), ends)))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let weekly = self.max.minutes();
        let total =
            |stretch: Stretch| Total { min: 0, max: Some(weekly.max(weekly * stretch.days.len() as i64 / 7)), stretch };
        let totals: Vec<Total> = at.calendar().stretches(Per::Days(7 * self.weeks)).into_iter().map(total).collect();
        Scorer::row(move |row| {
            scoring::missed_totals(row, &totals, |day, duty| scoring::minutes_worked(row, day, duty), |_| 0)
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
