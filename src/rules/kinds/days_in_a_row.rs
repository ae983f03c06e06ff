//! How long a run of working days is.

use super::prelude::*;

kind! {
    /// Each run of working days, or of days on the shifts in `of`, is from `min` to `max` days long. A run that is too
    /// short is charged on the day after it. One that touches the first or the last known day may go on outside the
    /// plan, so it is too short only with `at_edges`.
    DaysInARow "Days in a row", for each "day too many or too few",
    found by "consecutive days consecutive shifts nights running block stretch single isolated back to back" {
        min: Option<u16> => "At least" (Least),
        max: Option<u16> = Some(5) => "At most" (Most),
        of: Vec<ShiftId> => "Only the shifts",
        at_edges: bool => "At the plan's ends too",
    }
}

impl Meaning for DaysInARow {
    fn sentence(&self) -> String {
        format!(
            "{} in a row{}{}",
            ends(self.min, self.max, |it| counted(it, "day")),
            on_shifts(&self.of),
            at_the_edges(self.at_edges)
        )
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let runs = Runs { min: self.min, max: self.max, at_edges: self.at_edges, is_squared: at.penalty.is_squared() };
        vec![at.constraint(Primitive::Sequence(runs.of_days(DayMatch::of(at.shifts(&self.of)), at.calendar())))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (cells, limits) =
            (at.cells(&self.of, &[]), RunLength { min: self.min, max: self.max, at_edges: self.at_edges });
        Scorer::row(move |row| {
            let days: Vec<_> =
                row.calendar().known().map(|day| (day, cells.pick(day, row.on(day)).is_some())).collect();
            scoring::wrong_runs(&days, limits, row.calendar().known().end - 1)
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!(
            "{} in a row{}, but the rule is {} {}",
            counted(finding.found, "day"),
            on_shifts(&self.of),
            wanted(finding),
            finding.limit
        )
    }

    fn check(&self, _: &[Shift]) -> Checked {
        check_ends(self.min, self.max)
    }
}
