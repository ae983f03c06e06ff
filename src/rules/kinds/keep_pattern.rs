//! Keeping to one's own repeating pattern.

use super::prelude::*;

kind! {
    /// People who have a `pattern` work it. Being off is no departure where an absence bars the pattern's shift.
    KeepPattern "Pattern", for each "day that departs from it", matters Little, found by "fixed rota template usual cycle" {
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for KeepPattern {
    fn sentence(&self) -> String {
        format!("people keep to their patterns{}", on_days(&self.on))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let cells = at.cells(&[], &self.on);
        let price = Price::on_cells(at.penalty, move |workplace, person, day, cell| {
            match (
                workplace.people[person].pattern_on(day).filter(|_| cells.has_day(day as i32)),
                cell.and_then(|it| workplace.work_of(it.shift)),
            ) {
                (None, _) | (Some(None), None) => false,
                (Some(Some(shift)), None) => workplace.can_work_shift(person, day, shift),
                (Some(usual), Some(work)) => usual != Some(work),
            }
        });
        vec![at.constraint(Primitive::Price(price)).reading(Absences::Excuse)]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let cells = at.cells(&[], &self.on);
        Scorer::wrong_days(move |row, day| cells.has_day(day) && row.departs_from_pattern(day as usize))
    }

    fn breach(&self, _: &Finding, _: &Workplace) -> String {
        "departs from the pattern".to_owned()
    }
}
