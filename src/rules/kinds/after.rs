//! What must follow a run of days.

use super::prelude::*;

kind! {
    /// Wherever the run `days` occurs, starting on a day in `from`, the run `then` follows. A breach falls on the first
    /// day that is wrong. Days past the end of the plan are not judged.
    After "After a run of days", for each "time that it is missed",
    found by "pattern sequence followed by must follow then nights days off recovery" {
        days: DayRun = DayRun::written("* * * *") => "After",
        then: DayRun = DayRun::written("-") => "Always",
        from: Option<Days> => "Starting on",
    }
}

impl Meaning for After {
    fn sentence(&self) -> String {
        let from = on_days(self.from.as_slice()).replacen(" on", " starting on", 1);
        format!("after {}{from}, always {}", self.days.words(), self.then.words())
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let pattern = self.pattern(&at.workplace.shifts);
        vec![at.constraint(Primitive::Sequence(pattern.sequence(self.from.as_slice(), at.calendar())))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let [days, then] = [&self.days, &self.then].map(|run| run.matches(&at.workplace.shifts));
        let from = at.cells(&[], self.from.as_slice());
        Scorer::row(move |row| {
            let first_wrong = |first: i32| {
                let mut after = (first + days.len() as i32..row.calendar().known().end).zip(&then);
                after.find(|&(day, &wanted)| !scoring::reads_as(row, day, &[wanted])).map(|(day, _)| day)
            };
            let starts =
                row.calendar().known().filter(|&first| from.has_day(first) && scoring::reads_as(row, first, &days));
            starts.filter_map(first_wrong).filter(|&day| day >= 0).map(Finding::on).collect()
        })
    }

    fn breach(&self, _: &Finding, _: &Workplace) -> String {
        format!("after {}, there should be {}", self.days.words(), self.then.words())
    }

    fn check(&self, shifts: &[Shift]) -> Checked {
        self.pattern(shifts).check(shifts.len(), self.from)
    }
}

impl After {
    fn pattern(&self, shifts: &[Shift]) -> Pattern {
        Pattern::new(self.days.matches(shifts), self.then.matches(shifts))
    }
}
