//! Keeping people apart.

use super::prelude::*;

kind! {
    /// The shifts that these people work on one day do not overlap. Shifts with no clock times overlap only if they are
    /// the same shift.
    Apart "Keep apart", for each "time that two work together", found by "separate not together conflict couple childcare one at a time" {
        of: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for Apart {
    fn sentence(&self) -> String {
        format!("never at work at the same time{}{}", on_shifts(&self.of), on_days(&self.on))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        vec![at.constraint(Primitive::Coupling(Coupling::Separation { cells: at.cells(&self.of, &self.on) }))]
    }

    /// Each pair is laid at the door of the one who starts first; `found` is the next of them to start.
    fn scorer(&self, at: &Binding) -> Scorer {
        let (people, cells) = (at.people.to_vec(), at.cells(&self.of, &self.on));
        // A shift with no clock times gets a minute of its own before the day, so it meets only itself.
        let shifts = cells.shifts;
        let time = move |duty: &Duty| {
            let (shift, span) = shifts.outline(duty);
            span.unwrap_or(Span { start: Minutes(-1 - shift as i32), end: Minutes(-(shift as i32)) })
        };
        Scorer::team(move |workplace, plan| {
            let mut findings = Vec::new();
            for day in 0..workplace.days() {
                let at_work = scoring::at_work(plan, &people, &cells, day).into_iter();
                let mut times: Vec<(Span, usize)> = at_work.map(|(person, duty)| (time(duty), person)).collect();
                times.sort_unstable();
                for (at, &(own, person)) in times.iter().enumerate() {
                    let units =
                        times[at + 1..].partition_point(|(later, _)| later.start < own.end) as u64 * WHOLE as u64;
                    if units > 0 {
                        let (squares, found) = (Some(units * WHOLE as u64), times[at + 1].1 as i64);
                        findings.push((Some(person), Finding { units, squares, found, ..Finding::on(day as i32) }));
                    }
                }
            }
            findings
        })
    }

    fn key(&self) -> Option<&'static str> {
        Some("Apart")
    }

    fn breach(&self, finding: &Finding, workplace: &Workplace) -> String {
        let (first, more) = (&workplace.people[finding.found as usize].name, finding.units as i64 / WHOLE - 1);
        format!("works with {first}{}, but they are to be kept apart", when(more > 0, format!(" and {more} more")))
    }

    fn is_daily(&self) -> bool {
        true
    }

    fn nature(&self) -> Nature {
        Nature::AcrossPeople
    }
}
