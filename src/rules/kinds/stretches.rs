//! Few separate runs of work.

use super::prelude::*;

kind! {
    /// Each run of work is charged, so give this rule a price. A run begins with a shift in `of` after a day that has
    /// none, or that is not known.
    Stretches "Work in few runs", for each "run of working days", matters Little, found by "blocks compact fragmented grouped" {
        of: Vec<ShiftId> => "Only the shifts",
    }
}

impl Meaning for Stretches {
    fn sentence(&self) -> String {
        format!("working days{} are kept together, in as few runs as possible", on_shifts(&self.of))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let of = DayMatch::of(at.shifts(&self.of));
        let sequence = Sequence::new(move |in_a_run, day| {
            let belongs = of.admits(day.letter.shift);
            (belongs.into(), (belongs && in_a_run == 0).into())
        });
        vec![at.constraint(Primitive::Sequence(sequence))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let cells = at.cells(&self.of, &[]);
        Scorer::wrong_days(move |row, day| {
            cells.pick(day, row.on(day)).is_some() && cells.pick(day - 1, row.on(day - 1)).is_none()
        })
    }

    fn key(&self) -> Option<&'static str> {
        Some("Stretches")
    }

    fn breach(&self, _: &Finding, _: &Workplace) -> String {
        "a run of working days begins".to_owned()
    }
}
