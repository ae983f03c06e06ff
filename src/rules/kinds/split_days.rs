//! How many working days come in two parts.

use super::prelude::*;

kind! {
    /// At most `max` days in each stretch have two shifts of work, or one with two hours or more of unpaid breaks.
    SplitDays "Split shifts", for each "split day too many",
    found by "doubles double two shifts a day lunch and dinner coupure broken limit maximum" {
        max: u32 = 3 => "At most" (Most),
        per: Per = Per::Week => "In each",
        on: Vec<Days> => "Only on",
    }
}

impl Meaning for SplitDays {
    fn sentence(&self) -> String {
        match self.max {
            0 => format!("no split or double shifts{}", on_days(&self.on)),
            max => format!("at most {} {}{}", split_days(max.into()), self.per.words(), on_days(&self.on)),
        }
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (measure, max) = (Measure::of(Unit::SplitDays, at.cells(&[], &self.on)), i64::from(self.max) * WHOLE);
        let count = Count::new(measure, at.calendar(), self.per, |_| Some((0, Some(max))));
        vec![at.constraint(Primitive::Count(count))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let totals = Total::each(at.calendar(), self.per, &self.on, None, Some(WHOLE * i64::from(self.max)));
        let cells = at.cells(&[], &self.on);
        Scorer::row(move |row| {
            let is_split = |day: i32, duty: &Duty| cells.has_day(day) && row.workplace.is_split(duty);
            scoring::missed_totals(row, &totals, |day, duty| WHOLE * i64::from(is_split(day, duty)), |_| 0)
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        let (found, on) = (split_days(finding.found / WHOLE), on_days(&self.on));
        format!("{found}{on}, but the rule is at most {}", finding.limit / WHOLE)
    }

    fn limits_the_plan(&self) -> bool {
        self.per == Per::Plan
    }
}

fn split_days(count: i64) -> String {
    counted(count, "split or double shift")
}
