//! How much work one night holds.

use super::prelude::*;

kind! {
    /// A shift that is a night has at most `max` hours worked.
    NightLength "Length of a night", for each "night too long", found by "longest 8 hours worker" {
        max: Hours = Hours(Minutes::hours(8)) => "At most" (Most),
    }
}

impl Meaning for NightLength {
    fn sentence(&self) -> String {
        format!("at most {} of work in a night shift", self.max)
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (max, work) = (self.max.0, at.shifts(&[]));
        let price = Price::on_cells(at.penalty, move |workplace, _, day, cell| {
            let worked = |duty| work.parts(duty).map(|part| workplace.worked(day as i32, part)).sum::<Minutes>();
            cell.is_some_and(|duty| workplace.is_night(duty) && worked(duty) > max)
        });
        vec![at.constraint(Primitive::Price(price))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (max, work) = (self.max.0, at.shifts(&[]));
        Scorer::daily(move |row, day| {
            let night = row.on(day).filter(|duty| row.workplace.is_night(duty))?;
            let worked: Minutes = work.parts(night).map(|part| row.workplace.worked(day, part)).sum();
            (worked > max).then(|| Finding::on(day).timed(worked, max))
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("a night of {}, but the rule is at most {}", time(finding.found), self.max)
    }
}
