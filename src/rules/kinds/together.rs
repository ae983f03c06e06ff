//! Working only in company.

use super::prelude::*;
use crate::rules::selector;

kind! {
    /// One of `with` is on the same shift, from its start to its end. With no `with`, the rest of `who` serve.
    Together "Work together", for each "shift worked without them",
    found by "mentor trainee supervised pair buddy never alone lone working car share" {
        with: Vec<Name> => "With one of" or "each other",
        of: Vec<ShiftId> => "Only the shifts",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for Together {
    fn sentence(&self) -> String {
        let (shift, on) = (if self.of.is_empty() { "a shift".to_owned() } else { any_of(&self.of) }, on_days(&self.on));
        match self.with.is_empty() {
            true => format!("never on {shift}{on} without one of the others"),
            false => format!("only on {shift}{on} with {}", listed(&self.with, "or")),
        }
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        vec![at.constraint(Primitive::Coupling(Coupling::Company {
            cells: at.cells(&self.of, &self.on),
            with: self.company(at),
        }))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (people, with, cells) = (at.people.to_vec(), self.company(at), at.cells(&self.of, &self.on));
        Scorer::team(move |workplace, plan| {
            let on_day = |day: usize| {
                let (company, shifts) = (scoring::at_work(plan, &with, &cells, day), cells.shifts);
                let is_alone = move |&(person, duty): &(usize, &Duty)| {
                    let joins = |theirs: &Duty, own: &Duty| {
                        theirs.shift == own.shift && theirs.span.zip(own.span).is_none_or(|(it, own)| it.contains(own))
                    };
                    let stays =
                        |theirs: &Duty| shifts.parts(duty).all(|own| theirs.shifts().iter().any(|it| joins(it, own)));
                    !company.iter().any(|&(other, theirs)| other != person && stays(theirs))
                };
                let alone = scoring::at_work(plan, &people, &cells, day).into_iter().filter(is_alone);
                alone.map(move |(person, _)| (Some(person), Finding::on(day as i32)))
            };
            (0..workplace.days()).flat_map(on_day).collect()
        })
    }

    fn key(&self) -> Option<&'static str> {
        Some("Together")
    }

    fn breach(&self, _: &Finding, _: &Workplace) -> String {
        "works without any of the people whom they must work with".to_owned()
    }

    fn is_daily(&self) -> bool {
        true
    }

    fn nature(&self) -> Nature {
        Nature::AcrossPeople
    }
}

impl Together {
    fn company(&self, at: &Binding) -> Vec<usize> {
        let serves = |&person: &usize| selector::is_among(at.workplace, person, (&self.with, &[]), at.first_day());
        if self.with.is_empty() { at.people.to_vec() } else { (0..at.workplace.people.len()).filter(serves).collect() }
    }
}
