//! How many hours someone works.

use super::prelude::*;
use crate::values;

kind! {
    /// The hours worked in each stretch are from `min` to `max`. With no `of`, and unless it is `worked_only`, paid
    /// leave counts toward `min`, and toward `max` too, as far as `max` itself.
    Hours "Hours", for each "hour too many or too few",
    found by "working time limit maximum minimum weekly daily monthly" {
        min: Option<values::Hours> => "At least" (Least),
        max: Option<values::Hours> = Some(values::Hours(Minutes::hours(40))) => "At most" (Most),
        of: Vec<ShiftId> => "Only the shifts",
        per: Per = Per::Week => "In each",
        on: Vec<Days> => "Only on",
        weights: BTreeMap<ShiftId, Weight> => "Shifts that count more",
        worked_only: bool => "Leave does not count",
    }
}

impl Meaning for Hours {
    fn sentence(&self) -> String {
        let (hours, of, on) = (ends(self.min, self.max, |it| it.to_string()), on_shifts(&self.of), on_days(&self.on));
        let leave = when(self.worked_only, ", not counting leave");
        format!("{hours}{of} {}{on}{leave}{}", self.per.words(), weighted(&self.weights))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let measure =
            Measure::of(Unit::Minutes, at.paid_cells(&self.of, &self.on)).weighted(&self.weights, &at.workplace.shifts);
        let (min, max) = (self.min.map_or(0, values::Hours::minutes), self.max.map(values::Hours::minutes));
        let ends = |stretch: &Stretch| Some((Count::pro_rata(min, stretch, &self.on, at.calendar())?.1, max));
        let count = Count { credits_leave: self.counts_leave(), ..Count::new(measure, at.calendar(), self.per, ends) };
        let absences = if self.worked_only { Absences::Ignored } else { Absences::Leave };
        vec![at.constraint(Primitive::Count(count)).reading(absences)]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let [min, max] = [self.min, self.max].map(|end| end.map(values::Hours::minutes));
        let (totals, cells) =
            (Total::each(at.calendar(), self.per, &self.on, min, max), at.paid_cells(&self.of, &self.on));
        let weights: Vec<Weight> = at.workplace.shifts.iter().map(|it| scoring::weight_of(it, &self.weights)).collect();
        let counts_leave = self.counts_leave();
        Scorer::row(move |row| {
            let worked = |day: i32, duty: &Duty| {
                let weighted = |part: &Duty| weights[part.shift].of(scoring::minutes_worked(row, day, part));
                cells.parts(day, Some(duty)).map(weighted).sum()
            };
            let leave = |day: i32| if counts_leave && cells.has_day(day) { scoring::leave_on(row, day) } else { 0 };
            scoring::missed_totals(row, &totals, worked, leave)
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        let (found, of, on) = (time(finding.found), on_shifts(&self.of), on_days(&self.on));
        let by_weight = weighted(&self.weights);
        format!("{found}{of}{on}{by_weight}, but the rule is {} {}", wanted(finding), time(finding.limit))
    }

    fn check(&self, _: &[Shift]) -> Checked {
        check_ends(self.min, self.max)
    }

    fn is_hourly(&self) -> bool {
        true
    }

    fn limits_the_plan(&self) -> bool {
        self.per == Per::Plan
    }
}

impl Hours {
    fn counts_leave(&self) -> bool {
        self.of.is_empty() && !self.worked_only
    }
}
