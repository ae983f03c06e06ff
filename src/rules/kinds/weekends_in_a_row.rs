//! How long a run of worked weekends is.

use super::prelude::*;

kind! {
    /// Runs of worked weekends are limited as `DaysInARow` limits runs of days. A worked weekend is judged on its first
    /// day worked, and one that is off on its last day. One that is not wholly known is passed over unless it is
    /// worked.
    WeekendsInARow "Weekends in a row", for each "weekend too many or too few",
    found by "consecutive running back to back Sundays" {
        min: Option<u16> => "At least" (Least),
        max: Option<u16> = Some(2) => "At most" (Most),
        on: Vec<Days> => "Days of a weekend" or "Sat-Sun",
        at_edges: bool => "At the plan's ends too",
    }
}

impl Meaning for WeekendsInARow {
    fn sentence(&self) -> String {
        format!(
            "{}{} in a row{}",
            ends(self.min, self.max, |it| counted(it, "weekend")),
            weekend_days(&self.on),
            at_the_edges(self.at_edges)
        )
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let runs = Runs { min: self.min, max: self.max, at_edges: self.at_edges, is_squared: at.penalty.is_squared() };
        let sequence = Sequence::new(move |state, day| {
            let (state, times) = machines::by_weekend(state, day, |run, is_worked| {
                if is_worked || !day.has(machines::IN_CUT_WEEKEND) { runs.step(run, is_worked, day) } else { (run, 0) }
            });
            (state, runs.at_the_edge((state >> 1, times), day).1)
        });
        let most = self.max.and_then(|max| u8::try_from(max).ok()).filter(|&max| self.on.is_empty() && max < u8::MAX);
        let sequence = sequence.with_weekend_rate(most.map(|most| (most, most + 1)));
        let weekend = machines::weekend_codes(at.calendar(), &self.on);
        let sequence = sequence.coded(at.calendar(), |day| weekend(day) | runs.code(at.calendar(), day));
        vec![at.constraint(Primitive::Sequence(
            sequence.with_bulk(Bulk::Medium).looking_back(runs.longest().saturating_mul(7)),
        ))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let weekends = at.calendar().weekends(&self.on);
        let limits = RunLength { min: self.min, max: self.max, at_edges: self.at_edges };
        Scorer::row(move |row| {
            let mark = |(weekend, first): (&Stretch, Option<i32>)| match first {
                Some(day) => Some((day, true)),
                None => (!weekend.is_cut()).then_some((weekend.days.end - 1, false)),
            };
            let marks: Vec<_> = weekends.iter().zip(row.first_worked(&weekends)).filter_map(mark).collect();
            scoring::wrong_runs(&marks, limits, row.calendar().known().end - 1)
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{} in a row, but the rule is {} {}", counted(finding.found, "weekend"), wanted(finding), finding.limit)
    }

    fn check(&self, _: &[Shift]) -> Checked {
        check_ends(self.min, self.max)
    }
}
