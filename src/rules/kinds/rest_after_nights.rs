//! Days off after the last night of a run.

use super::prelude::*;

kind! {
    /// For so many `days` after a night, there are only nights or days off. `of` names other shifts to treat as nights.
    /// With `run`, the days are wholly off, and follow only a run of at least so many nights.
    RestAfterNights "Rest after nights", for each "shift too soon", found by "days off sleep recovery" {
        days: u16 = 2 => "Days off" (Least),
        of: Vec<ShiftId> => "After" or "nights",
        run: Option<u16> => "Only after a run of" or "any",
    }
}

impl Meaning for RestAfterNights {
    fn sentence(&self) -> String {
        if let Some(run) = self.run {
            let nights = if self.of.is_empty() { "nights".to_owned() } else { format!("days{}", on_shifts(&self.of)) };
            return format!("{} off after {run} or more {nights} in a row", counted(self.days, "day"));
        }
        format!(
            "{} off between {} and any other shift",
            counted(self.days, "day"),
            if self.of.is_empty() { "nights".to_owned() } else { any_of(&self.of) }
        )
    }

    /// State: the nights of the present run, and the days off that are still due.
    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (days, of) = (State::from(self.days), (!self.of.is_empty()).then(|| at.shifts(&self.of)));
        let run = self.run.map(State::from);
        let sequence = Sequence::new(move |state, day| {
            let (nights, due) = (state >> 32, state & 0xffff);
            match (of.map_or(day.letter.is_night, |of| DayMatch::of(of).admits(day.letter.shift)), run) {
                (true, None) => (days, 0),
                (true, Some(run)) => {
                    ((nights + 1).min(run) << 32 | due.saturating_sub(1), (day.works() && due > 0).into())
                }
                (false, _) => {
                    let due = if Some(nights) == run { days } else { due };
                    (due.saturating_sub(1), (day.works() && due > 0).into())
                }
            }
        });
        let looks_back = self.days + self.run.unwrap_or(0);
        vec![at.constraint(Primitive::Sequence(sequence.with_bulk(Bulk::Medium).looking_back(looks_back)))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (days, of, is_named, run) = (i32::from(self.days), at.shifts(&self.of), !self.of.is_empty(), self.run);
        Scorer::daily(move |row, day| {
            let is_night = |day: i32| {
                row.on(day)
                    .is_some_and(|duty| if is_named { of.contains(duty.shift) } else { row.workplace.is_night(duty) })
            };
            let calls_for_rest = |last: i32| match run {
                None => is_night(last) && !is_night(day),
                Some(run) => (last + 1 - i32::from(run)..=last).all(is_night) && !is_night(last + 1),
            };
            let off = (0..days).find(|off| row.works(day) && calls_for_rest(day - 1 - off))?;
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
        within(".days", self.days, 0..=MOST_DAYS).and(within(".run", self.run.unwrap_or(1), 1..=14))
    }
}
