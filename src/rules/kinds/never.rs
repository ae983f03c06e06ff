//! A run of days that may not occur.

use super::prelude::*;

kind! {
    /// No one works the run `days`, starting on a day in `from`. It counts if its last day is in the plan.
    Never "Banned run of days", for each "time that it happens",
    found by "pattern sequence forbidden avoid not allowed lone single day off between" {
        days: DayRun = DayRun::written("* - *") => "Never",
        from: Option<Days> => "Starting on",
    }
}

impl Meaning for Never {
    fn sentence(&self) -> String {
        format!("never {}{}", self.days.words(), on_days(self.from.as_slice()).replacen(" on", ", starting on", 1))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let pattern = Pattern::new(self.days.matches(&at.workplace.shifts), Vec::new());
        vec![at.constraint(Primitive::Sequence(pattern.sequence(self.from.as_slice(), at.calendar())))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (days, from) = (self.days.matches(&at.workplace.shifts), at.cells(&[], self.from.as_slice()));
        Scorer::daily(move |row, last| {
            let first = last + 1 - days.len() as i32;
            let occurs = scoring::reads_as(row, first, &days) && from.has_day(first);
            occurs.then(|| Finding { days: first.max(0) as usize..last as usize + 1, ..Finding::on(last) })
        })
    }

    fn breach(&self, _: &Finding, _: &Workplace) -> String {
        format!("works a run that is not allowed: {}", self.days.words())
    }

    fn check(&self, shifts: &[Shift]) -> Checked {
        let days = self.days.matches(shifts);
        let is_open = |day: &DayMatch| day.off && (0..shifts.len()).all(|shift| day.shifts.contains(shift));
        let cause = "every run of days matches it, so the rule can never be kept";
        require(!days.iter().all(is_open), ".days", cause, "narrow one of its days")?;
        Pattern::new(days, Vec::new()).check(shifts.len(), self.from)
    }
}
