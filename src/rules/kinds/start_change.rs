//! How far the start moves from one day to the next.

use super::prelude::*;

kind! {
    /// A shift starts at most `max` earlier or later than the one on the day before, where both are in `of` and on days
    /// in `on`.
    StartChange "Change of start", for each "start that moves too far", found by "regular start times jump" {
        max: Minutes = Minutes::hours(2) => "At most" (Most),
        of: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for StartChange {
    fn sentence(&self) -> String {
        format!(
            "the start{} moves at most {} from one day to the next{}",
            on_shifts(&self.of),
            self.max,
            on_days(&self.on)
        )
    }

    /// State: yesterday's start, plus one.
    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (cells, max) = (at.cells(&self.of, &self.on), self.max.0 as State);
        let of = DayMatch::of(cells.shifts);
        let sequence = Sequence::new(move |before, day| {
            let start = day.letter.start.filter(|_| day.code == 1 && of.admits(day.letter.shift));
            let start = start.map_or(0, |start| start as State + 1);
            (start, (before > 0 && start > 0 && start.abs_diff(before) > max).into())
        });
        let sequence = sequence.coded(at.calendar(), |day| cells.has_day(day).into());
        vec![at.constraint(Primitive::Sequence(sequence.with_bulk(Bulk::Large)))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (cells, max) = (at.cells(&self.of, &self.on), self.max);
        Scorer::daily(move |row, day| {
            let start = |day: i32| Some(cells.pick(day, row.work(day))?.span?.start);
            let change = Minutes((start(day)? - start(day - 1)?).0.abs());
            (change > max).then(|| Finding::on(day).timed(change, max))
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("the start moves by {}, but the rule is at most {}", time(finding.found), self.max)
    }
}
