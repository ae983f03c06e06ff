//! How long a working day lasts, with its gaps.

use super::prelude::*;

kind! {
    /// At most `max` passes from a day's first start to its last end, gaps and breaks included. Shifts with no clock
    /// times are passed over.
    Span "Length of the day", for each "day too long",
    found by "span spread amplitude split shift first start last end" {
        max: Minutes = Minutes::hours(13) => "At most" (Most),
        of: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for Span {
    fn sentence(&self) -> String {
        format!(
            "at most {} from the start of a day's work to its end{}{}",
            self.max,
            on_shifts(&self.of),
            on_days(&self.on)
        )
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (cells, max) = (at.cells(&self.of, &self.on), self.max);
        let price = Price::on_cells(at.penalty, move |workplace, _, day, cell| {
            let span = cells.pick(day as i32, cell).filter(|duty| workplace.is_work(duty)).and_then(|duty| duty.span);
            span.is_some_and(|span| workplace.calendar.elapsed(day as i32, span) > max)
        });
        vec![at.constraint(Primitive::Price(price))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (cells, max) = (at.cells(&self.of, &self.on), self.max);
        Scorer::daily(move |row, day| {
            let length = cells.pick(day, row.on(day)).and(row.moments(day))?.length();
            (length > max).then(|| Finding::on(day).timed(length, max))
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("the day lasts {} from start to end, but the rule is at most {}", time(finding.found), self.max)
    }

    fn check(&self, _: &[Shift]) -> Checked {
        within(".max", self.max, Minutes(1)..=Minutes::DAY)
    }
}
