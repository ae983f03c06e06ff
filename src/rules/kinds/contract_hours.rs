//! Keeping to the hours of one's contract.

use super::prelude::*;
use crate::workplace::Contract;

kind! {
    /// The contract's weekly hours are scaled to the days of the stretch; if these are not whole weeks, the lower end
    /// is rounded down and the upper end up to whole days of the contract. Absence counts. Skips people with no
    /// contract. Unit: an hour, charged by the minute.
    ContractHours "Contract hours", for each "hour too many or too few",
    found by "contracted owed full time part time target" {
        within: Hours = Hours(Minutes::hours(4)) => "Give or take" (Most),
        per: Per = Per::Week => "In each",
    }
}

impl Meaning for ContractHours {
    fn sentence(&self) -> String {
        format!(
            "the contract's hours {}{}",
            self.per.words(),
            when(self.within.minutes() > 0, format!(", give or take {}", self.within))
        )
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let count = |(weekly, days): (i64, i64)| {
            let ends = |stretch: &Stretch| {
                let (sevenths, within) = (stretch.days.len() as i64 * days, self.within.minutes());
                Some((weekly * (sevenths / 7) / days - within, Some(weekly * ((sevenths + 6) / 7) / days + within)))
            };
            let count = Count::new(Measure::of(Unit::Minutes, at.cells(&[], &[])), at.calendar(), self.per, ends);
            at.constraint(Primitive::Count(Count { credits_leave: true, credits_unpaid: true, ..count }))
                .reading(Absences::Leave)
        };
        at.by_terms(|_, worker| worker.contract.as_ref().map(|it| (it.hours.minutes(), it.days_a_week().into())), count)
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (stretches, within) = (at.calendar().stretches(self.per), self.within.0);
        let total = move |contract: &Contract, stretch: &Stretch| {
            let days_due = f64::from(stretch.days.len() as i32 * contract.days_a_week()) / 7.0;
            let [least, most] = [days_due.floor(), days_due.ceil()].map(|days| contract.hours_of(days as i32));
            Total { stretch: stretch.clone(), min: (least - within).0.into(), max: Some((most + within).0.into()) }
        };
        Scorer::row(move |row| {
            let Some(contract) = &row.worker().contract else { return Vec::new() };
            let totals: Vec<Total> = stretches.iter().map(|stretch| total(contract, stretch)).collect();
            scoring::missed_totals(
                row,
                &totals,
                |day, duty| scoring::minutes_worked(row, day, duty),
                |day| scoring::leave_on(row, day) + i64::from(row.worker().unpaid_in(day..day + 1).0),
            )
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("{}, but the contract calls for {} {}", time(finding.found), wanted(finding), time(finding.limit))
    }

    fn is_hourly(&self) -> bool {
        true
    }
}
