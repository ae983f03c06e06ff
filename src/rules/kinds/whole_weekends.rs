//! All of a weekend, or none of it.

use super::prelude::*;

kind! {
    /// Every day of a weekend is worked, or none is. With `of`, every day is on one of those shifts, or none is. A
    /// breach falls on the weekend's last known day.
    WholeWeekends "Whole weekends", for each "day that splits a weekend", matters Little,
    found by "complete split both Saturday Sunday" {
        of: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> => "Days of a weekend" or "Sat-Sun",
    }
}

impl Meaning for WholeWeekends {
    fn sentence(&self) -> String {
        match weekend_days(&self.on) {
            days if days.is_empty() => format!("both days of a weekend{}, or neither", on_shifts(&self.of)),
            days => format!("every day of a weekend{days}{}, or none", on_shifts(&self.of)),
        }
    }

    /// State: the days of this weekend that are worked.
    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (of, penalty) = (DayMatch::of(at.shifts(&self.of)), at.penalty);
        let sequence = Sequence::new(move |before, day| {
            let worked = before as u32 + u32::from(day.has(machines::IN_WEEKEND) && of.admits(day.letter.shift));
            match day.has(machines::ENDS_WEEKEND) {
                true => (0, flag(worked > 0, penalty.times((machines::weekend_length(day) - worked).into()) as u32)),
                false => (worked.into(), 0),
            }
        });
        vec![at.constraint(Primitive::Sequence(
            sequence.coded(at.calendar(), machines::weekend_codes(at.calendar(), &self.on)),
        ))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (weekends, cells) = (at.calendar().weekends(&self.on), at.cells(&self.of, &[]));
        Scorer::row(move |row| {
            let judge = |Stretch { days, .. }: &Stretch| {
                let (worked, all) = (days.clone().filter_map(|day| cells.pick(day, row.on(day))).count(), days.len());
                (days.end > 0 && (1..all).contains(&worked))
                    .then(|| Finding::gap(Finding::on(days.end - 1).days, worked as i64, all as i64, WHOLE))
            };
            weekends.iter().filter_map(judge).collect()
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        let days = if finding.found == 1 {
            "one day of the weekend is".to_owned()
        } else {
            format!("{} days of the weekend are", finding.found)
        };
        format!("only {days} worked{}", on_shifts(&self.of))
    }
}
