//! A shift that may not follow another.

use super::prelude::*;

kind! {
    /// The day after a shift in `first`, worked on a day in `on`, has no shift in `next`.
    NeverAfter "Must not follow", for each "time that it happens",
    found by "banned succession late early night day quick return clopen forward rotation" {
        first: Vec<ShiftId> => "On the day after",
        next: Vec<ShiftId> => "Never",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for NeverAfter {
    fn sentence(&self) -> String {
        format!("never {} on the day after {}{}", any_of(&self.next), any_of(&self.first), on_days(&self.on))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let pattern = Pattern::new([&self.first, &self.next].map(|of| DayMatch::of(at.shifts(of))).into(), Vec::new());
        vec![at.constraint(Primitive::Sequence(pattern.sequence(&self.on, at.calendar())))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (first, next) = (at.cells(&self.first, &self.on), at.cells(&self.next, &[]));
        Scorer::wrong_days(move |row, day| {
            first.pick(day - 1, row.on(day - 1)).and(next.pick(day, row.on(day))).is_some()
        })
    }

    fn breach(&self, _: &Finding, _: &Workplace) -> String {
        "this shift may not follow that of the day before".to_owned()
    }

    fn key(&self) -> Option<&'static str> {
        Some("Banned succession")
    }
}
