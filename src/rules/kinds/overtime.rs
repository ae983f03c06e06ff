//! Extra pay for a week's hours beyond a threshold.

use super::prelude::*;
use crate::workplace::Worker;

kind! {
    /// Each hour in a working week beyond `after` (default: the contract's hours; leave counts as in `Hours`) costs
    /// the rule's price plus `percent` of the person's wage.
    Overtime "Overtime", for each "hour of overtime", found by "extra hours pay time and a half" {
        after: Option<Hours> => "Hours a week beyond" or "the contract's",
        percent: Percent = Percent::whole(25) => "Extra on the wage",
    }
}

impl Meaning for Overtime {
    fn sentence(&self) -> String {
        format!("hours beyond {}", self.after.map_or("the contract's".to_owned(), |after| format!("{after} a week")))
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let terms =
            |_, worker: &Worker| Some((self.after.or(worker.contract.as_ref().map(|it| it.hours))?, worker.wage));
        at.by_terms(terms, |(after, wage)| {
            let measure = Measure::of(Unit::Minutes, at.cells(&[], &[]));
            let count = Count::new(measure, at.calendar(), Per::Week, |_| Some((0, Some(after.minutes()))));
            let price = at.penalty.price().unwrap_or_default() + wage.percent(self.percent);
            let constraint = at.constraint(Primitive::Count(Count { credits_leave: true, ..count }));
            Constraint { penalty: Penalty::Priced { price, is_squared: false }, ..constraint.reading(Absences::Leave) }
        })
    }

    fn scorer(&self, _: &Binding) -> Scorer {
        let Self { after, percent } = *self;
        Scorer::row(move |row| {
            let threshold = after.or_else(|| Some(row.worker().contract.as_ref()?.hours)).map(Hours::minutes);
            let weeks = Total::each(row.calendar(), Per::Week, &[], None, threshold);
            let beyond = scoring::missed_totals(
                row,
                &weeks,
                |day, duty| scoring::minutes_worked(row, day, duty),
                |day| scoring::leave_on(row, day),
            );
            beyond.into_iter().map(|finding| Finding { extra: row.worker().wage.percent(percent), ..finding }).collect()
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{} of overtime", time(finding.found - finding.limit))
    }

    fn nature(&self) -> Nature {
        Nature::Pay(self.percent)
    }
}
