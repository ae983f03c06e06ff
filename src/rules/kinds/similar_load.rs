//! Those who are as available work as much.

use super::prelude::*;

kind! {
    /// Where two people's available days differ by at most `within`, so do their days worked. Each pair is judged by
    /// itself.
    SimilarLoad "Similar days worked", for each "day of difference beyond that", found by "fair even equal workload" {
        within: u16 = 1 => "Days of difference" (Most),
        of: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for SimilarLoad {
    fn sentence(&self) -> String {
        format!(
            "people with the same availability work as many days{}{}, give or take {}",
            on_shifts(&self.of),
            on_days(&self.on),
            counted(self.within, "day")
        )
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let available = at.people.iter().map(|&person| at.workplace.days_available(person) as i32).collect();
        let measure = Measure::days(at.cells(&self.of, &self.on), at.workplace);
        let spread = Coupling::Spread { measure, within: self.within.into(), available };
        vec![at.constraint(Primitive::Coupling(spread)).reading(Absences::Any)]
    }

    /// Each pair is laid at the door of the one who works more.
    fn scorer(&self, at: &Binding) -> Scorer {
        let (cells, within) = (at.cells(&self.of, &self.on), i64::from(self.within));
        let people: Vec<_> =
            at.people.iter().map(|&person| (person, at.workplace.days_available(person) as i64)).collect();
        Scorer::team(move |workplace, plan| {
            let days = |person: usize| {
                (0..workplace.days()).filter_map(|day| cells.pick(day as i32, plan.duty(person, day))).count()
            };
            let loads: Vec<_> = people.iter().map(|&(person, free)| (person, free, days(person) as i64)).collect();
            let judge = |&(person, free, found): &(usize, i64, i64)| {
                let peers = || loads.iter().filter(|other| (other.1 - free).abs() <= within).map(|other| other.2);
                let gaps = || peers().map(|other| ((found - other - within).max(0) * WHOLE) as u64);
                let (units, squares) = (gaps().sum(), Some(gaps().map(|gap| gap * gap).sum()));
                let finding =
                    Finding { units, squares, ..Finding::gap(0..workplace.days(), found, peers().min()?, WHOLE) };
                (units > 0).then_some((Some(person), finding))
            };
            loads.iter().filter_map(judge).collect()
        })
    }

    fn key(&self) -> Option<&'static str> {
        Some("Similar load")
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{}, while someone with the same availability has {}", counted(finding.found, "day"), finding.limit)
    }

    fn is_a_share(&self) -> bool {
        true
    }

    fn nature(&self) -> Nature {
        Nature::AcrossPeople
    }
}
