//! How many weekends someone works in the plan.

use super::prelude::*;

kind! {
    /// At most `max` weekends are worked in the plan. A weekend belongs to the plan that has its first day worked.
    Weekends "Weekends", for each "weekend too many", found by "Saturday Sunday worked limit" {
        max: u16 = 2 => "At most" (Most),
        on: Vec<Days> => "Days of a weekend" or "Sat-Sun",
    }
}

impl Meaning for Weekends {
    fn sentence(&self) -> String {
        format!("at most {}{} worked in the plan", counted(self.max, "weekend"), weekend_days(&self.on))
    }

    /// A sum can tell that a weekend is already worked only from the day before, so longer ones take an automaton.
    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (calendar, max, penalty) = (at.calendar(), i64::from(self.max), at.penalty);
        if calendar.weekends(&self.on).iter().all(|weekend| weekend.days.len() <= 2) {
            let measure = Measure::of(
                Unit::Weekends,
                at.cells(&[], if self.on.is_empty() { &[Days::Weekend] } else { &self.on }),
            );
            return vec![at.constraint(Primitive::Count(Count::new(measure, calendar, Per::Plan, |_| {
                Some((0, Some(max * WHOLE)))
            })))];
        }
        let charged = move |worked: State| penalty.times((worked as i64 - max).max(0)) as u32;
        let sequence = Sequence::new(move |state, day| {
            machines::by_weekend(state, day, |before, is_worked| {
                let worked = before + State::from(is_worked && day.has(machines::IN_PLAN));
                (
                    if penalty.is_squared() { worked } else { worked.min(max as State) },
                    charged(worked) - charged(before),
                )
            })
        });
        let weekend = machines::weekend_codes(calendar, &self.on);
        let sequence = sequence.coded(calendar, |day| weekend(day) | flag(day >= 0, machines::IN_PLAN));
        vec![at.constraint(Primitive::Sequence(sequence.with_bulk(Bulk::Medium)))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (weekends, max) = (at.calendar().weekends(&self.on), i64::from(self.max));
        Scorer::row(move |row| {
            let worked = row.weekends_worked(&weekends);
            Vec::from_iter((worked > max).then(|| Finding::gap(0..row.cells.len(), worked, max, WHOLE)))
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{} worked, but the rule is at most {}", counted(finding.found, "weekend"), self.max)
    }

    fn limits_the_plan(&self) -> bool {
        true
    }
}
