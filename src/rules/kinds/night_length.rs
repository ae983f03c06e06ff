//! How much work one night holds.

use super::prelude::*;

kind! {
    /// Unit: a shift that is a night, with more than `max` worked.
    NightLength "Length of a night", for each "night too long", found by "longest 8 hours worker" {
        max: Hours = Hours(Minutes::hours(8)) => "At most" (Most),
    }
}

impl Meaning for NightLength {
    fn sentence(&self) -> String {
        format!("at most {} of work in a night shift", self.max)
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let max = self.max.0;
        let price = Price::on_cells(at.penalty, move |workplace, _, day, cell| {
            cell.is_some_and(|duty| workplace.is_night(duty) && workplace.worked(day as i32, duty) > max)
        });
        vec![at.constraint(Primitive::Price(price))]
    }

    fn scorer(&self, _: &Binding) -> Scorer {
        let max = self.max.0;
        Scorer::daily(move |row, day| {
            let worked = row.workplace.worked(day, row.on(day).filter(|duty| row.workplace.is_night(duty))?);
            (worked > max).then(|| Finding::on(day).timed(worked, max))
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("a night of {}, but the rule is at most {}", time(finding.found), self.max)
    }
}
