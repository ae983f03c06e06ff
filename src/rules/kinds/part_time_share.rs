//! A cap on the part-timers among each day's staff.

use super::prelude::*;

kind! {
    /// On each day, at most `max` percent of those at work are part-time, rounded down.
    PartTimeShare "Part-time share", for each "part-timer too many", found by "mix proportion percentage ratio" {
        max: Percent = Percent::whole(30) => "At most" (Most),
        of: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for PartTimeShare {
    fn sentence(&self) -> String {
        let on = if self.on.is_empty() { " each day".to_owned() } else { on_days(&self.on) };
        format!("at most {} of those at work{}{on} are part-time", self.max, on_shifts(&self.of))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let counted =
            at.people.iter().map(|&person| at.workplace.people[person].is_part_time(at.first_day())).collect();
        vec![at.constraint(Primitive::Coupling(Coupling::Ratio {
            cells: at.cells(&self.of, &self.on),
            counted,
            max: self.max,
        }))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (people, cells, max) = (at.people.to_vec(), at.cells(&self.of, &self.on), self.max);
        Scorer::team(move |workplace, plan| {
            let judge = |day: usize| {
                let working = scoring::at_work(plan, &people, &cells, day);
                let allowed =
                    working.len() as i64 * i64::from(max.basis_points()) / i64::from(Percent::WHOLE.basis_points());
                let found = working.iter().filter(|it| workplace.people[it.0].is_part_time(day as i32)).count() as i64;
                (found > allowed).then(|| (None, Finding::gap(day..day + 1, found, allowed, WHOLE)))
            };
            (0..workplace.days()).filter_map(judge).collect()
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{} at work, but the rule allows {}", counted(finding.found, "part-timer"), finding.limit)
    }

    fn check(&self, _: &[Shift]) -> Checked {
        within(".max", self.max, Percent::default()..=Percent::WHOLE)
    }

    fn is_daily(&self) -> bool {
        true
    }

    fn nature(&self) -> Nature {
        Nature::AcrossPeople
    }
}
