//! Each person's hours over a plan, as payroll counts them.

use std::collections::BTreeMap;

use super::model::Model;
use super::score::Score;
use super::{Duty, Plan, Span};
use crate::rules::{Kind, Scorer};
use crate::scenario::{Minutes, Money, Name, Percent, TimeRange};
use crate::workplace::{Row, Stretch};

const SATURDAY: usize = 5;
const SUNDAY: usize = 6;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Timesheet {
    pub worked: Minutes,
    /// Paid absence, by kind.
    pub absent: BTreeMap<Name, Minutes>,
    /// By kind. It has been taken off `owed`.
    pub unpaid: BTreeMap<Name, Minutes>,
    /// `None` with no contract.
    pub owed: Option<Minutes>,
    pub brought_forward: Minutes,
    /// By what it adds to the wage. With no rule for overtime, hours beyond the contract add nothing.
    pub overtime: BTreeMap<Percent, Minutes>,
    pub allowances: Money,
    /// These four go by the clock, and are part of `worked`.
    pub night: Minutes,
    pub saturday: Minutes,
    pub sunday: Minutes,
    pub holiday: Minutes,
}

impl Timesheet {
    /// By person.
    pub fn all(model: &Model, plan: &Plan, score: &Score, night: TimeRange) -> Vec<Self> {
        let of_person = |person: usize| {
            let (row, totals) = (Row::new(model, person, &plan.rows[person]), &score.totals[person]);
            let mut sheet = Self {
                worked: totals.worked,
                owed: totals.contracted,
                brought_forward: row.worker().brought_forward.balance.0,
                overtime: overtime(model, row),
                night: shifts(row).map(|(day, duty)| at_night(model, day, duty, night)).sum(),
                allowances: shifts(row).map(|(_, duty)| model.shifts[duty.shift].allowance).sum(),
                saturday: worked_on(row, |day| model.calendar.weekday(day) == SATURDAY),
                sunday: worked_on(row, |day| model.calendar.weekday(day) == SUNDAY),
                holiday: worked_on(row, |day| model.calendar.is_holiday(day)),
                ..Self::default()
            };
            for credit in row.worker().credits(0..model.days() as i32).iter().filter(|it| it.counts > Minutes::ZERO) {
                let kinds = if credit.is_paid { &mut sheet.absent } else { &mut sheet.unpaid };
                let sum = kinds.entry(credit.kind.clone()).or_default();
                *sum = *sum + credit.counts;
            }
            sheet
        };
        (0..model.people.len()).map(of_person).collect()
    }

    pub fn all_overtime(&self) -> Minutes {
        self.overtime.values().copied().sum()
    }

    /// The hours worked that are not overtime.
    pub fn ordinary(&self) -> Minutes {
        (self.worked - self.all_overtime()).max(Minutes::ZERO)
    }

    /// How far ahead of the contract the person ends the plan. `None` with no contract.
    pub fn balance(&self) -> Option<Minutes> {
        Some(self.brought_forward + self.worked + self.absent.values().copied().sum() - self.owed?)
    }
}

fn shifts(row: Row<'_>) -> impl Iterator<Item = (i32, &Duty)> {
    row.duties().flat_map(|(day, duty)| duty.shifts().iter().map(move |shift| (day, shift)))
}

/// A shift with no clock times is all night or none.
fn at_night(model: &Model, day: i32, duty: &Duty, night: TimeRange) -> Minutes {
    match duty.span {
        None if model.is_night(duty) => model.worked(day, duty),
        _ => model.worked_between(day, duty, Some(night)),
    }
}

fn worked_on(row: Row, is_counted: impl Fn(i32) -> bool) -> Minutes {
    let part = |day: i32, duty: &Duty, later: i32| match duty.span {
        None if later == 0 => row.workplace.worked(day, duty),
        _ => {
            let date = Span { start: Minutes::ZERO, end: Minutes::DAY }.later(Minutes::DAY * later);
            row.workplace.worked_within(day, duty, date)
        }
    };
    let of_shift = |(day, duty): (i32, &Duty)| -> Minutes {
        (0..=2).filter(|later| is_counted(day + later)).map(|later| part(day, duty, later)).sum()
    };
    shifts(row).map(of_shift).sum()
}

/// Each week has the hours of the rule that finds the most, so that none counts both by the day and by the week.
fn overtime(model: &Model, row: Row) -> BTreeMap<Percent, Minutes> {
    let mut weeks: BTreeMap<i32, BTreeMap<usize, Vec<(Percent, Minutes)>>> = BTreeMap::new();
    let mut has_a_rule = false;
    for &index in row.worker().rules.iter() {
        let bound = &model.rules[index];
        let Kind::Overtime(rule) = &bound.rule.kind else { continue };
        has_a_rule = true;
        let cohort = bound.cohorts.iter().find(|cohort| cohort.people.binary_search(&row.person).is_ok());
        let Some(Scorer::Row(judge)) = cohort.map(|cohort| &cohort.scorer) else { continue };
        for finding in judge(row) {
            let is_higher = rule.higher_after.is_some_and(|after| finding.limit >= after.minutes());
            let rate = rule.higher_percent.filter(|_| is_higher).unwrap_or(rule.percent);
            let week = weeks.entry(model.calendar.week_of(finding.days.start as i32)).or_default();
            week.entry(index).or_default().push((rate, Minutes(finding.units as i32)));
        }
    }
    let most = |by_rule: BTreeMap<usize, Vec<(Percent, Minutes)>>| {
        by_rule.into_values().max_by_key(|parts| parts.iter().map(|part| part.1).sum::<Minutes>())
    };
    let plain = (!has_a_rule).then(|| (Percent::default(), beyond_contract(row)));
    let mut by_rate: BTreeMap<Percent, Minutes> = BTreeMap::new();
    for (rate, time) in weeks.into_values().filter_map(most).flatten().chain(plain).filter(|it| it.1 > Minutes::ZERO) {
        by_rate.entry(rate).and_modify(|sum| *sum = *sum + time).or_insert(time);
    }
    by_rate
}

/// A week that began before the plan counts only what the plan adds to its overtime.
fn beyond_contract(row: Row) -> Minutes {
    let of_block = |weeks: &Vec<Stretch>| {
        let days = weeks.first()?.days.start..weeks.last()?.days.end;
        let due = row.worker().contract_on(days.end - 1)?.hours.0 * weeks.len() as i32;
        let beyond = |end: i32| {
            let worked = (days.start..end).filter_map(|day| Some(row.workplace.worked(day, row.on(day)?)));
            (worked.sum::<Minutes>() + row.worker().leave_in(days.start..end) - due).max(Minutes::ZERO)
        };
        Some(beyond(days.end) - beyond(days.end.min(0)))
    };
    crate::pay::blocks_of_weeks(row.worker()).iter().filter_map(of_block).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::model::fixture::{model, plan, roster};
    use crate::roster::score::score;
    use crate::scenario::Settings;

    fn sheet(person: &str, more: &str, row: &str) -> Timesheet {
        let model =
            model(&format!(r#"contracts: [(name: "Full", hours: 40)], staff: [(name: "Ana", {person})], {more}"#));
        let plan = plan(&model, &[row]);
        Timesheet::all(&model, &plan, &score(&model, &plan), Settings::default().night()).remove(0)
    }

    const FULL: &str = r#"contract: "Full""#;

    #[test]
    fn nights_sundays_and_holidays_go_by_the_clock() {
        let found = sheet(FULL, r#"holidays: ["2027-01-05"]"#, "N-L--N-");
        assert_eq!([found.worked, found.night, found.sunday, found.holiday], [24, 17, 6, 6].map(Minutes::hours));
    }

    #[test]
    fn the_balance_adds_paid_absence_and_what_is_brought_forward() {
        let person = r#"contract: "Full", brought_forward: (hours: 300, balance: -3), absences: [(kind: "Sick", on: "Tue"),
            (kind: "Unpaid", on: "Wed"), (kind: "Leave", on: "Thu 09:00-13:00"), (kind: "Study", on: "Fri", status: Pending)]"#;
        let found = sheet(person, "", "E------");
        let hours = |kind: &str, hours: i32| (Name::from(kind), Minutes::hours(hours));
        assert_eq!(found.absent, [hours("Leave", 4), hours("Sick", 8)].into());
        assert_eq!(found.unpaid, [hours("Unpaid", 8)].into());
        assert_eq!((found.owed, found.balance()), (Some(Minutes::hours(32)), Some(Minutes::hours(-15))));
    }

    #[test]
    fn the_next_period_begins_with_this_ones_balance() {
        let first = roster(r#"contracts: [(name: "Full", hours: 40)], staff: [(name: "Ana", contract: "Full")]"#);
        let balance = |model: &Model| {
            let plan = plan(model, &["N-----E"]);
            Timesheet::all(model, &plan, &score(model, &plan), Settings::USUAL_NIGHT)[0].balance()
        };
        let model = Model::new(&first).unwrap();
        let next = Model::new(&first.next_period(&model, &plan(&model, &["N-----E"]))).unwrap();
        assert_eq!([balance(&model), balance(&next)], [-24, -48].map(|hours| Some(Minutes::hours(hours))));
    }

    #[test]
    fn with_no_contract_there_is_no_balance_and_no_overtime() {
        let found = sheet("", "", "EEEEEEE");
        assert_eq!((found.owed, found.balance(), found.all_overtime()), (None, None, Minutes::ZERO));
    }

    #[test]
    fn overtime_is_counted_week_by_week() {
        assert_eq!(sheet(FULL, "days: 14", "EEEEEE- EEE----").all_overtime(), Minutes::hours(8));
        assert_eq!(
            sheet(FULL, "rules: [Overtime(after: 44, percent: 25)]", "EEEEEE-").all_overtime(),
            Minutes::hours(4)
        );
    }

    #[test]
    fn an_hour_is_not_overtime_twice() {
        let rules = "days: 14, rules: [Overtime(percent: 25), Overtime(after: 7, per: Day, percent: 25)]";
        assert_eq!(sheet(FULL, rules, "EEEEEE- EEE----").all_overtime(), Minutes::hours(8 + 3));
    }
}
