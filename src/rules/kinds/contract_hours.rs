//! Keeping to the hours of one's contract.

use std::ops::Range;

use super::prelude::*;
use crate::workplace::{Contract, Worker};

kind! {
    /// Work and absence come to the contract's hours, give or take `within`. Over part of a week, the two ends are
    /// rounded outward to whole days of the contract. People and stretches with no contract are passed over, and where
    /// a contract changes each has its part. `with_balance` takes the balance that someone brings forward off what is
    /// due, evenly over the stretches. With `or_fewer`, only hours too many count.
    ContractHours "Contract hours", for each "hour too many or too few",
    found by "contracted owed full time part time target" {
        within: Hours = Hours(Minutes::hours(4)) => "Give or take" (Most),
        per: Per = Per::Week => "In each",
        with_balance: bool => "Make up the balance",
        or_fewer: bool => "Fewer hours will do",
    }
}

impl Meaning for ContractHours {
    fn sentence(&self) -> String {
        format!(
            "{}the contract's hours {}{}{}",
            when(self.or_fewer, "at most ".to_owned()),
            self.per.words(),
            when(self.with_balance, ", making up the balance brought forward".to_owned()),
            when(
                self.within.minutes() > 0,
                format!(", {} {}", if self.or_fewer { "plus" } else { "give or take" }, self.within)
            )
        )
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (stretches, within) = (at.calendar().stretches(self.per), self.within.minutes());
        let ends = |worker: &Worker, stretch: &Stretch| {
            let due = |(days, contract): (Range<i32>, &Contract)| {
                let (weekly, each) = (contract.hours.minutes(), i64::from(contract.days_a_week()));
                let sevenths = days.len() as i64 * each;
                (weekly * (sevenths / 7) / each, weekly * ((sevenths + 6) / 7) / each)
            };
            let contracts = worker.contracts(stretch.days.clone());
            let is_throughout = contracts.iter().map(|it| it.0.len()).sum::<usize>() == stretch.days.len();
            let (least, most) = contracts.into_iter().map(due).reduce(|one, it| (one.0 + it.0, one.1 + it.1))?;
            let balance = i64::from(worker.brought_forward.balance.0.0);
            let ahead = if self.with_balance { balance / stretches.len() as i64 } else { 0 };
            Some((
                if self.or_fewer { 0 } else { least - ahead - within },
                is_throughout.then_some((most - ahead).max(0) + within),
            ))
        };
        let all_ends = |_, worker: &Worker| {
            Some(Vec::from_iter(stretches.iter().map(|it| ends(worker, it))))
                .filter(|all| all.iter().any(Option::is_some))
        };
        at.by_terms(all_ends, |all| {
            let ends = |stretch: &Stretch| all[stretches.partition_point(|it| it.whole.start < stretch.whole.start)];
            let count = Count::new(Measure::of(Unit::Minutes, at.paid_cells(&[], &[])), at.calendar(), self.per, ends);
            at.constraint(Primitive::Count(Count { credits_leave: true, credits_unpaid: true, ..count }))
                .reading(Absences::Leave)
        })
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (stretches, within) = (at.calendar().stretches(self.per), self.within.0);
        let (with_balance, or_fewer) = (self.with_balance, self.or_fewer);
        Scorer::row(move |row| {
            let balance = if with_balance { row.worker().brought_forward.balance.0 } else { Minutes::ZERO };
            let ahead = Minutes(balance.0 / stretches.len().max(1) as i32);
            let total = |stretch: &Stretch| {
                let contracts = row.worker().contracts(stretch.days.clone());
                let due = |round: fn(f64) -> f64| -> Minutes {
                    let days_due =
                        |days: &Range<i32>, it: &Contract| f64::from(days.len() as i32 * it.days_a_week()) / 7.0;
                    contracts.iter().map(|(days, it)| it.hours_of(round(days_due(days, it)) as i32)).sum()
                };
                let has_a_most = stretch.days.clone().all(|day| row.worker().contract_on(day).is_some());
                let (min, max) = (
                    if or_fewer { 0 } else { (due(f64::floor) - ahead - within).0.into() },
                    has_a_most.then(|| ((due(f64::ceil) - ahead).max(Minutes::ZERO) + within).0.into()),
                );
                (!contracts.is_empty()).then(|| Total { stretch: stretch.clone(), min, max })
            };
            scoring::missed_totals(
                row,
                &Vec::from_iter(stretches.iter().filter_map(total)),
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
