//! Days off after the last night of a run.

use super::prelude::*;

kind! {
    /// Unit: a shift that is not a night, within `days` days after a night. `of` says which shifts are nights.
    RestAfterNights "Rest after nights", for each "shift too soon", found by "days off sleep recovery" {
        days: u16 = 2 => "Days off" (Least),
        of: Vec<ShiftId> => "After" or "nights",
    }
}

impl Meaning for RestAfterNights {
    fn sentence(&self) -> String {
        format!(
            "{} off between {} and any other shift",
            counted(self.days, "day"),
            if self.of.is_empty() { "nights".to_owned() } else { any_of(&self.of) }
        )
    }

    /// State: the days off that are still due.
    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (days, of) = (State::from(self.days), (!self.of.is_empty()).then(|| at.shifts(&self.of)));
        let sequence = Sequence::new(move |due, day| {
            match of.map_or(day.letter.is_night, |of| DayMatch::of(of).admits(day.letter.shift)) {
                true => (days, 0),
                false => (due.saturating_sub(1), (day.works() && due > 0).into()),
            }
        });
        vec![at.constraint(Primitive::Sequence(sequence.with_bulk(Bulk::Medium).looking_back(self.days)))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (days, of, is_named) = (i32::from(self.days), at.shifts(&self.of), !self.of.is_empty());
        Scorer::daily(move |row, day| {
            let is_night = |duty: &Duty| if is_named { of.contains(duty.shift) } else { row.workplace.is_night(duty) };
            row.work(day).filter(|duty| !is_night(duty))?;
            let off = (0..days).find(|off| row.on(day - 1 - off).is_some_and(is_night))?;
            Some(Finding { found: off.into(), limit: days.into(), ..Finding::on(day) })
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        let night = if self.of.is_empty() { "a night".to_owned() } else { any_of(&self.of) };
        format!(
            "back {} after {night}, but {} off should follow it",
            counted(finding.found + 1, "day"),
            counted(finding.limit, "day")
        )
    }

    fn check(&self, _: &[Shift]) -> Checked {
        within(".days", self.days, 0..=MOST_DAYS)
    }
}
