//! Times of day at which someone may not work.

use super::prelude::*;
use crate::values::{Clock, TimeRange};

const LATE_TO_EARLY: TimeRange = TimeRange { start: Clock::at(Minutes::hours(22)), end: Clock::at(Minutes::hours(6)) };

kind! {
    /// No shift that belongs to a day in `on` has work between two clock times. An unpaid break is not work, and shifts
    /// with no clock times are passed over.
    Curfew "No work at some hours", for each "shift that runs into them",
    found by "curfew finish by start after latest end earliest evening school clock" {
        between: Option<TimeRange> = Some(LATE_TO_EARLY) => "Between",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for Curfew {
    fn sentence(&self) -> String {
        format!("no work{}{}", between_times(self.between), on_days(&self.on))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (cells, between) = (at.cells(&[], &self.on), self.between);
        let by_the_clock = between.map(|hours| (cells.clone(), hours));
        let price = Price::on_cells(at.penalty, move |workplace, _, day, cell| {
            cells
                .parts(day as i32, cell)
                .any(|part| workplace.worked_between(day as i32, part, between) > Minutes::ZERO)
        });
        vec![at.constraint(Primitive::Price(Price { by_the_clock, ..price }))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (cells, between) = (at.cells(&[], &self.on), self.between);
        Scorer::daily(move |row, day| {
            let inside: Minutes =
                cells.parts(day, row.on(day)).map(|part| row.workplace.worked_between(day, part, between)).sum();
            (inside > Minutes::ZERO).then(|| Finding::on(day).timed(inside, Minutes::ZERO))
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{} of work{}, but the rule is none", time(finding.found), between_times(self.between))
    }

    fn check(&self, _: &[Shift]) -> Checked {
        require(self.between.is_some(), ".between", "the rule has no hours", "give them, such as 22:00-06:00")
    }
}
