//! A shift that must follow another.

use super::prelude::*;

kind! {
    /// The day after a shift in `first`, worked on a day in `on`, has a shift in `next`. `or_off` also allows a day
    /// off.
    AlwaysAfter "Must be followed by", for each "time that it is missed", found by "required succession next day" {
        first: Vec<ShiftId> => "On the day after",
        next: Vec<ShiftId> => "Always",
        or_off: bool = true => "Or a day off",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for AlwaysAfter {
    fn sentence(&self) -> String {
        format!(
            "always {}{} after {}{}",
            any_of(&self.next),
            when(self.or_off, " or a day off"),
            any_of(&self.first),
            on_days(&self.on)
        )
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let then = DayMatch::of(at.shifts(&self.next)).or_off(self.or_off, &at.workplace.shifts);
        let pattern = Pattern::new(vec![DayMatch::of(at.shifts(&self.first))], vec![then]);
        vec![at.constraint(Primitive::Sequence(pattern.sequence(&self.on, at.calendar())))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (first, next, or_off) = (at.cells(&self.first, &self.on), at.shifts(&self.next), self.or_off);
        Scorer::wrong_days(move |row, day| {
            first.pick(day - 1, row.on(day - 1)).is_some()
                && !(or_off && !row.works(day) || row.on(day).is_some_and(|duty| next.contains(duty.shift)))
        })
    }

    fn breach(&self, _: &Finding, _: &Workplace) -> String {
        format!("the shift of the day before must be followed by one{}", on_shifts(&self.next))
    }

    fn key(&self) -> Option<&'static str> {
        Some("Required succession")
    }
}
