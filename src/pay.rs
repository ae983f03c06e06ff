//! Hours, balances and money, from a plan.

use std::ops::Range;

use crate::values::{Minutes, Money, Per};
use crate::workplace::{Contract, Duty, Row, Stretch, Tally, Worker, Workplace};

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

/// The hours worked or paid as absence over some days, and the contract's for those days.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AgainstContract {
    pub done: Minutes,
    pub due: Option<Minutes>,
}

impl AgainstContract {
    /// `days` are of the plan.
    pub fn of(row: Row, days: Range<i32>) -> Self {
        let worker = row.worker();
        let worked = days.clone().filter_map(|day| Some(row.workplace.worked(day, row.on(day)?)));
        Self { done: worked.sum::<Minutes>() + worker.leave_in(days.clone()), due: contracted(worker, days) }
    }
}

/// The contract's hours over those of `days` on which the person is employed, less unpaid absence.
fn contracted(worker: &Worker, days: Range<i32>) -> Option<Minutes> {
    let (contracts, employed) = (worker.contracts(days.clone()), worker.employed());
    let sevenths = |(spell, contract): &(Range<i32>, &Contract)| {
        let days = spell.start.max(employed.start as i32)..spell.end.min(employed.end as i32);
        days.len() as i64 * contract.hours.minutes()
    };
    let due = Minutes((contracts.iter().map(sevenths).sum::<i64>() / 7) as i32) - worker.unpaid_in(days);
    (!contracts.is_empty()).then_some(due.max(Minutes::ZERO))
}

impl Totals {
    pub fn against_contract(&self) -> AgainstContract {
        AgainstContract { done: self.worked + self.leave, due: self.contracted }
    }

    pub fn of(row: Row) -> Self {
        let (workplace, worker, days) = (row.workplace, row.worker(), row.cells.len() as i32);
        let unworked: Vec<(Guarantee, Minutes)> = unworked(row).collect();
        let mut totals = Self {
            leave: worker.leave_in(0..days),
            contracted: contracted(worker, 0..days),
            absence_pay: for_absence(workplace, row.person, 0..days),
            top_up: unworked.iter().map(|(week, time)| week.wage.hourly(*time)).sum(),
            unworked: unworked.iter().map(|&(_, time)| time).sum(),
            weekends: row.weekends_worked(&row.calendar().weekends(&[])) as u32,
            ..Self::default()
        };
        for (day, duty) in row.duties() {
            let is_work = workplace.is_work(duty);
            totals.shifts += duty.shifts().iter().filter(|part| workplace.is_work(part)).count() as u32;
            totals.worked = totals.worked + workplace.worked(day, duty);
            totals.nights += u32::from(workplace.is_night(duty));
            totals.holidays += u32::from(is_work && row.calendar().is_holiday(day));
            totals.stand_ins += u32::from(is_work && worker.pattern_on(day as usize) == Some(None));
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

/// One piece of someone's pay, for one day or for several.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Payment {
    pub person: usize,
    /// Days of the plan; never empty.
    pub days: Range<usize>,
    pub amount: Money,
}

/// The hours that are paid for the days of the plan in one working week or block of weeks, whether or not they are worked.
#[derive(PartialEq)]
pub struct Guarantee {
    pub days: Range<i32>,
    pub hours: Minutes,
    /// That of its first day.
    pub wage: Money,
}

/// A week that the plan, the employment or a change of contract cuts short has its part of the person's working days.
pub fn guaranteed_weeks(worker: &Worker) -> impl Iterator<Item = Guarantee> {
    let has_any = worker.terms.iter().any(|terms| terms.contract.as_ref().is_some_and(|it| it.guaranteed));
    let weeks = if has_any { blocks_of_weeks(worker) } else { Vec::new() };
    let of_week = move |week: &Stretch| {
        let mut contracts = worker.contracts(week.days.start.max(0)..week.days.end);
        contracts.retain(|(_, contract)| contract.guaranteed);
        let hours = |(days, contract): &(Range<i32>, &Contract)| match worker.working_days(week.whole.clone()) {
            0 => Minutes(contract.hours.0.0 * days.len() as i32 / 7),
            whole => Minutes(contract.hours.0.0 * worker.working_days(days.clone()) / whole),
        };
        let days = contracts.first()?.0.start..contracts.last()?.0.end;
        Some(Guarantee { wage: worker.wage_on(days.start), hours: contracts.iter().map(hours).sum(), days })
    };
    let join = |all: Guarantee, week: Guarantee| Guarantee {
        days: all.days.start..week.days.end,
        hours: all.hours + week.hours,
        ..all
    };
    weeks.into_iter().filter_map(move |block| block.iter().filter_map(of_week).reduce(join))
}

/// The working weeks, in the blocks over which the person's contract is averaged. A new contract starts a new block.
pub fn blocks_of_weeks(worker: &Worker) -> Vec<Vec<Stretch>> {
    let weeks = Vec::from_iter(worker.calendar.stretches(Per::Week).into_iter().enumerate());
    let block = |(at, week): &(usize, Stretch)| {
        let contracts = worker.contracts(week.days.start.max(0)..week.days.end);
        let only = contracts.first().filter(|_| contracts.len() == 1)?.1;
        Some((only, at / usize::from(only.weeks_in_a_block())))
    };
    let blocks = weeks.chunk_by(|one, next| block(one).is_some() && block(one) == block(next));
    blocks.map(|block| block.iter().map(|(_, week)| week.clone()).collect()).collect()
}

/// The guaranteed hours of each week that neither work nor absence accounts for.
fn unworked(row: Row<'_>) -> impl Iterator<Item = (Guarantee, Minutes)> {
    guaranteed_weeks(row.worker()).map(move |week| {
        let worked = week.days.clone().filter_map(|day| Some(row.workplace.worked(day, row.on(day)?)));
        let absent = row.worker().credits(week.days.clone()).iter().map(|credit| credit.counts);
        let short = (week.hours - worked.chain(absent).sum()).max(Minutes::ZERO);
        (week, short)
    })
}

/// What makes up [`Totals::basic_pay`].
pub fn basic_payments(row: Row<'_>) -> impl Iterator<Item = Payment> {
    let (workplace, person) = (row.workplace, row.person);
    let worked = row.duties().map(move |(day, duty)| (day..day + 1, wages(workplace, person, day, duty)));
    let absent =
        (0..row.cells.len() as i32).map(move |day| (day..day + 1, for_absence(workplace, person, day..day + 1)));
    let idle = unworked(row).map(|(week, time)| (week.days, week.wage.hourly(time)));
    let all = worked.chain(absent).chain(idle).filter(|&(_, amount)| amount != Money::ZERO);
    all.map(move |(days, amount)| Payment { person, days: days.start as usize..days.end as usize, amount })
}

pub fn for_absence(workplace: &Workplace, person: usize, days: Range<i32>) -> Money {
    let worker = &workplace.people[person];
    let paid = worker.credits(days).iter().filter(|credit| credit.is_paid && workplace.costs_absence);
    paid.map(|credit| worker.wage_on(credit.day).hourly(credit.counts)).sum()
}

/// The person's wage and each shift's hourly cost for the hours worked, and each shift's allowance.
pub fn wages(workplace: &Workplace, person: usize, day: i32, duty: &Duty) -> Money {
    let of_shift = |duty: &Duty| {
        let shift = &workplace.shifts[duty.shift];
        match workplace.people[person].wage_on(day) + shift.hourly_cost {
            Money::ZERO => shift.allowance,
            rate => shift.allowance + rate.hourly(workplace.worked(day, duty)),
        }
    };
    duty.shifts().iter().map(of_shift).sum()
}

/// For the hours spent on a skill that the person does not hold.
pub fn stand_in_cost(workplace: &Workplace, person: usize, day: i32, duty: &Duty) -> Money {
    let rate = |skill: usize| workplace.people[person].terms_on(day).skill_costs[skill].unwrap_or_default();
    match (duty.span, duty.posts.first()) {
        _ if !duty.parts.is_empty() => duty.parts.iter().map(|part| stand_in_cost(workplace, person, day, part)).sum(),
        (_, None) => Money::ZERO,
        (None, Some(post)) => rate(post.skill).hourly(workplace.worked(day, duty)),
        _ => duty.post_spans().map(|(skill, time)| rate(skill).hourly(workplace.worked_within(day, duty, time))).sum(),
    }
}
