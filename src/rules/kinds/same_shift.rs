//! Keeping to one shift from one day to the next.

use super::prelude::*;

kind! {
    /// A shift is the same as the one worked the day before, where both are in `of` and on days in `on`.
    SameShift "Same shift", for each "change of shift", found by "identical both weekend days consistent stable" {
        of: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for SameShift {
    fn sentence(&self) -> String {
        let among = when(!self.of.is_empty(), format!(" between {}", listed(&self.of, "and")));
        match on_days(&self.on) {
            on if on.is_empty() => format!("a change of shift{among} only after a day off"),
            on => format!(
                "the same shift{} on each day worked{on}",
                when(!self.of.is_empty(), format!(" ({})", any_of(&self.of)))
            ),
        }
    }

    /// State: yesterday's shift, plus one, if today's is held to it.
    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let cells = at.cells(&self.of, &self.on);
        let of = cells.shifts;
        let sequence = Sequence::new(move |state, day| {
            let shift = day.letter.work.filter(|&shift| of.contains(shift)).map_or(0, |shift| shift as State + 1);
            (if day.code == 1 { shift } else { 0 }, (state != 0 && shift != 0 && shift != state).into())
        });
        let holds_tomorrow = |day: i32| (cells.has_day(day) && cells.has_day(day + 1)).into();
        vec![at.constraint(Primitive::Sequence(sequence.coded(at.calendar(), holds_tomorrow)))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let cells = at.cells(&self.of, &self.on);
        Scorer::wrong_days(move |row, day| {
            let work = |day: i32| row.workplace.work_of(row.on(day)?.shift).filter(|&shift| cells.has(day, shift));
            work(day - 1).zip(work(day)).is_some_and(|(before, today)| before != today)
        })
    }

    fn breach(&self, _: &Finding, _: &Workplace) -> String {
        "not the same shift as the day before".to_owned()
    }
}
