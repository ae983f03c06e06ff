//! No one is left with less than an even share of the work.

use super::prelude::*;
use crate::workplace::Worker;

kind! {
    /// Everyone works at least the `required` shifts divided by the number of people, rounded down, or else every day
    /// that they can. The share shrinks with the days employed.
    FairShare "Fair share", for each "day too few", found by "even equal minimum everyone gets" {}
}

impl Meaning for FairShare {
    fn sentence(&self) -> String {
        "everyone gets at least an even share of the required shifts".to_owned()
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let due = |person: usize, worker: &Worker| {
            let share = at.workplace.total_required / at.people.len() * worker.employed().len() / at.workplace.days();
            Some(share.min(at.workplace.days_available(person)))
        };
        at.by_terms(due, |days| {
            let measure = Measure::days(at.cells(&[], &[]), at.workplace);
            let count = Count::new(measure, at.calendar(), Per::Plan, |_| Some((days as i64 * WHOLE, None)));
            at.constraint(Primitive::Count(count)).reading(Absences::Excuse)
        })
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let share = at.workplace.total_required.checked_div(at.people.len()).unwrap_or(0);
        Scorer::row(move |row| {
            let share = share * row.worker().employed().len() / row.cells.len();
            let (worked, due) = (
                row.duties().filter(|(_, duty)| row.workplace.is_work(duty)).count(),
                share.min(row.workplace.days_available(row.person)),
            );
            Vec::from_iter((worked < due).then(|| Finding::gap(0..row.cells.len(), worked as i64, due as i64, WHOLE)))
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{}, but a fair share is at least {}", counted(finding.found, "day"), finding.limit)
    }

    fn is_a_share(&self) -> bool {
        true
    }

    fn nature(&self) -> Nature {
        Nature::AcrossPeople
    }
}
