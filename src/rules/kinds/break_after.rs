//! A break in a long shift.

use super::prelude::*;

kind! {
    /// A shift with more than `hours` worked has a break of at least `min`, or with no `min` any break. Shifts with no
    /// clock times are passed over.
    BreakAfter "Break on a long day", for each "shift without it", found by "lunch meal pause" {
        hours: Hours = Hours(Minutes::hours(6)) => "In a shift of more than",
        min: Minutes = Minutes(20) => "A break of at least",
        of: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for BreakAfter {
    fn sentence(&self) -> String {
        format!(
            "a break{} in any shift of more than {}{}{}",
            self.length(),
            self.hours,
            on_shifts(&self.of),
            on_days(&self.on)
        )
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (cells, hours, min) = (at.cells(&self.of, &self.on), self.hours, self.min);
        let price = Price::on_cells(at.penalty, move |workplace, _, day, cell| {
            cell.filter(|duty| duty.span.is_some()).is_some_and(|duty| {
                let worked: Minutes =
                    cells.parts(day as i32, cell).map(|part| workplace.worked(day as i32, part)).sum();
                duty.breaks.iter().all(|pause| pause.length() < min) && worked > hours.0
            })
        });
        vec![at.constraint(Primitive::Price(price))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (cells, hours, min) = (at.cells(&self.of, &self.on), self.hours, self.min);
        Scorer::wrong_days(move |row, day| {
            let Some(duty @ Duty { span: Some(_), breaks, .. }) = cells.pick(day, row.on(day)) else { return false };
            cells.shifts.parts(duty).map(|part| row.workplace.worked(day, part)).sum::<Minutes>() > hours.0
                && breaks.iter().map(|pause| pause.length()).max() < Some(min)
        })
    }

    fn breach(&self, _: &Finding, _: &Workplace) -> String {
        format!("more than {} of work with no break{}", self.hours, self.length())
    }

    fn check(&self, _: &[Shift]) -> Checked {
        within(".min", self.min, Minutes::ZERO..=Minutes::DAY)
    }
}

impl BreakAfter {
    fn length(&self) -> String {
        when(self.min > Minutes::ZERO, format!(" of {}", self.min))
    }
}
