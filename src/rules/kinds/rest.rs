//! The time between one shift and the next.

use super::prelude::*;

kind! {
    /// At least `min` passes between the end of a shift, or of one in `after`, and the start of the next. The gap in a
    /// split shift is not a rest, and shifts with no clock times are passed over.
    Rest "Rest", for each "rest too short", found by "between shifts daily 11 hours gap turnaround clopen" {
        min: Minutes = Minutes::hours(11) => "At least" (Least),
        after: Vec<ShiftId> => "Only after",
    }
}

impl Meaning for Rest {
    fn sentence(&self) -> String {
        let after =
            if self.after.is_empty() { "between shifts".to_owned() } else { format!("after {}", any_of(&self.after)) };
        format!("at least {} of rest {after}", self.min)
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        vec![at.constraint(Primitive::Sequence(machines::rest(self.min, at.shifts(&self.after))))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (min, after) = (self.min, at.cells(&self.after, &[]));
        Scorer::row(move |row| {
            let too_short = row
                .rests()
                .into_iter()
                .filter(|&(before, _, rest)| rest < min && after.pick(before, row.on(before)).is_some());
            too_short.map(|(_, day, rest)| Finding::on(day).timed(rest, min)).collect()
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{} of rest before the shift, but the rule is at least {}", time(finding.found), self.min)
    }

    fn check(&self, _: &[Shift]) -> Checked {
        within(".min", self.min, Minutes::ZERO..=Minutes::DAY * 7)
    }
}
