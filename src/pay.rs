//! Hours, balances and money, from a plan.

use crate::values::{Minutes, Money};
use crate::workplace::{Duty, Row, Tally, Workplace};

/// What a person works in the plan, without what they bring forward.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    pub shifts: u32,
    pub worked: Minutes,
    pub leave: Minutes,
    /// The contract's hours over the length of the plan.
    pub contracted: Option<Minutes>,
    pub nights: u32,
    pub weekends: u32,
    pub holidays: u32,
    pub stand_ins: u32,
    pub wages: Money,
}

impl Totals {
    pub fn of(row: Row) -> Self {
        let (workplace, worker, days) = (row.workplace, row.worker(), row.cells.len() as i32);
        let mut totals = Self {
            leave: worker.leave_in(0..days),
            contracted: worker.contract.as_ref().map(|contract| Minutes(contract.hours.0.0 * days / 7)),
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

/// The person's wage and the shift's hourly cost, for the hours worked.
pub fn wages(workplace: &Workplace, person: usize, day: i32, duty: &Duty) -> Money {
    match workplace.people[person].wage + workplace.shifts[duty.shift].hourly_cost {
        Money::ZERO => Money::ZERO,
        rate => rate.hourly(workplace.worked(day, duty)),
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
