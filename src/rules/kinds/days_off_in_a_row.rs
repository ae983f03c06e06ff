//! How long a run of days off is.

use super::prelude::*;

kind! {
    /// Runs of days with no shift are limited as `DaysInARow` limits runs of work.
    DaysOffInARow "Days off in a row", for each "day too many or too few",
    found by "consecutive rest days together single isolated split" {
        min: Option<u16> = Some(2) => "At least" (Least),
        max: Option<u16> => "At most" (Most),
        at_edges: bool => "At the plan's ends too",
    }
}

impl Meaning for DaysOffInARow {
    fn sentence(&self) -> String {
        format!("{} off in a row{}", ends(self.min, self.max, |it| counted(it, "day")), at_the_edges(self.at_edges))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let runs = Runs { min: self.min, max: self.max, at_edges: self.at_edges, is_squared: at.penalty.is_squared() };
        let off = DayMatch::of(crate::rules::ShiftSet(0)).or_off(true, &at.workplace.shifts);
        vec![at.constraint(Primitive::Sequence(runs.of_days(off, at.calendar())))]
    }

    fn scorer(&self, _: &Binding) -> Scorer {
        let limits = RunLength { min: self.min, max: self.max, at_edges: self.at_edges };
        Scorer::row(move |row| {
            let days: Vec<_> = row.calendar().known().map(|day| (day, !row.works(day))).collect();
            scoring::wrong_runs(&days, limits, row.calendar().known().end - 1)
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{} off in a row, but the rule is {} {}", counted(finding.found, "day"), wanted(finding), finding.limit)
    }

    fn check(&self, _: &[Shift]) -> Checked {
        check_ends(self.min, self.max)
    }
}
