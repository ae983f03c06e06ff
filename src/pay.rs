//! Hours, balances and money, from a plan.

use std::ops::Range;

use crate::values::{Minutes, Money, Per};
use crate::workplace::{Duty, Row, Tally, Worker, Workplace};

/// What a person works in the plan, without what they bring forward.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    pub shifts: u32,
    pub worked: Minutes,
    /// Paid absence of every kind.
    pub leave: Minutes,
    /// The contract's hours over the days employed, less unpaid absence.
    pub contracted: Option<Minutes>,
    pub nights: u32,
    pub weekends: u32,
    pub holidays: u32,
    pub stand_ins: u32,
    /// For the shifts worked, with their allowances.
    pub wages: Money,
    pub absence_pay: Money,
    /// For guaranteed hours that are not worked.
    pub top_up: Money,
    pub unworked: Minutes,
}

impl Totals {
    pub fn of(row: Row) -> Self {
        let (workplace, worker, days) = (row.workplace, row.worker(), row.cells.len() as i32);
        let unworked = unworked(row);
        let mut totals = Self {
            leave: worker.leave_in(0..days),
            contracted: worker.contract.as_ref().map(|contract| {
                let due = Minutes(contract.hours.0.0 * worker.employed().len() as i32 / 7);
                (due - worker.unpaid_in(0..days)).max(Minutes::ZERO)
            }),
            absence_pay: for_absence(workplace, row.person, 0..days),
            top_up: worker.wage.hourly(unworked),
            unworked,
            weekends: row.weekends_worked(&row.calendar().weekends(&[])) as u32,
            ..Self::default()
        };
        for (day, duty) in row.duties() {
            totals.shifts += 1;
            totals.worked = totals.worked + workplace.worked(day, duty);
            totals.nights += u32::from(workplace.is_night(duty));
            totals.holidays += u32::from(row.calendar().is_holiday(day));
            totals.stand_ins += u32::from(worker.pattern_on(day as usize) == Some(None));
            totals.wages += wages(workplace, row.person, day, duty);
        }
        totals
    }

    /// All but what the rules on overtime and premiums add.
    pub fn basic_pay(&self) -> Money {
        self.wages + self.absence_pay + self.top_up
    }

    /// Hours are in minutes, and without leave.
    pub fn tally(&self, of: Tally) -> i64 {
        match of {
            Tally::Shifts => self.shifts.into(),
            Tally::Hours => self.worked.0.into(),
            Tally::Nights => self.nights.into(),
            Tally::Weekends => self.weekends.into(),
            Tally::Holidays => self.holidays.into(),
            Tally::StandIns => self.stand_ins.into(),
        }
    }
}

/// The days of the plan in each working week, with the hours that are guaranteed for them. A week that the plan or
/// the employment cuts short has its part of the person's working days.
pub fn guaranteed_weeks(worker: &Worker) -> impl Iterator<Item = (Range<i32>, Minutes)> {
    worker.contract.iter().filter(|contract| contract.guaranteed).flat_map(|contract| {
        worker.calendar.stretches(Per::Week).into_iter().map(|week| {
            let days = week.days.start.max(0)..week.days.end;
            let (part, whole) = match worker.working_days(week.whole) {
                0 => (days.len() as i32, 7),
                whole => (worker.working_days(days.clone()), whole),
            };
            (days, Minutes(contract.hours.0.0 * part / whole))
        })
    })
}

/// The guaranteed hours that neither work nor absence accounts for.
fn unworked(row: Row) -> Minutes {
    let short = |(days, due): (Range<i32>, Minutes)| {
        let worked = days.clone().filter_map(|day| Some(row.workplace.worked(day, row.on(day)?)));
        let absent = row.worker().credits(days).iter().map(|credit| credit.counts);
        (due - worked.chain(absent).sum()).max(Minutes::ZERO)
    };
    guaranteed_weeks(row.worker()).map(short).sum()
}

pub fn for_absence(workplace: &Workplace, person: usize, days: Range<i32>) -> Money {
    let worker = &workplace.people[person];
    match worker.leave_in(days) {
        time if time > Minutes::ZERO && workplace.costs_absence => worker.wage.hourly(time),
        _ => Money::ZERO,
    }
}

/// The person's wage and the shift's hourly cost for the hours worked, and the shift's allowance.
pub fn wages(workplace: &Workplace, person: usize, day: i32, duty: &Duty) -> Money {
    let shift = &workplace.shifts[duty.shift];
    match workplace.people[person].wage + shift.hourly_cost {
        Money::ZERO => shift.allowance,
        rate => shift.allowance + rate.hourly(workplace.worked(day, duty)),
    }
}

/// For the hours spent on a skill that the person does not hold.
pub fn stand_in_cost(workplace: &Workplace, person: usize, day: i32, duty: &Duty) -> Money {
    let rate = |skill: usize| workplace.people[person].skill_costs[skill].unwrap_or_default();
    match (duty.span, duty.posts.first()) {
        (_, None) => Money::ZERO,
        (None, Some(post)) => rate(post.skill).hourly(workplace.worked(day, duty)),
        _ => duty.post_spans().map(|(skill, time)| rate(skill).hourly(workplace.worked_within(day, duty, time))).sum(),
    }
}
