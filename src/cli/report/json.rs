//! A roster's pay and its open shifts, as JSON.

use jiff::civil::Date;
use serde::Serialize;

use crate::files::export::Rota;
use crate::roster::edit::Vacancy;
use crate::roster::payroll::Team;
use crate::roster::score::{Spending, budgets};
use crate::scenario::{Clock, Money, Name, ShiftId};

#[derive(Serialize)]
pub struct Pay<'a> {
    pay_by_day: Vec<OfDay>,
    pay_by_team: Vec<OfTeam<'a>>,
    pay_by_person: Vec<OfPerson<'a>>,
    sales: Option<Money>,
    percent_of_sales: Option<f64>,
    budgets: Vec<Budget<'a>>,
}

#[derive(Serialize)]
struct OfDay {
    day: usize,
    date: Date,
    pay: Money,
    sales: Option<Money>,
    percent_of_sales: Option<f64>,
}

#[derive(Serialize)]
struct OfTeam<'a> {
    team: Option<&'a Name>,
    bank: bool,
    pay: Money,
}

#[derive(Serialize)]
struct OfPerson<'a> {
    name: &'a Name,
    pay: Money,
}

#[derive(Serialize)]
struct Budget<'a> {
    rule: usize,
    who: &'a [Name],
    from: Date,
    to: Date,
    spent: Money,
    max: Money,
}

#[derive(Serialize)]
pub struct Open<'a> {
    day: usize,
    shift: Option<&'a ShiftId>,
    start: Option<Clock>,
    end: Option<Clock>,
    skill: Option<&'a Name>,
    who: &'a [Name],
    site: Option<&'a Name>,
    people: u32,
    left_open: bool,
}

impl<'a> Pay<'a> {
    pub fn of(rota: &'a Rota) -> Self {
        let payroll = rota.payroll();
        let day = |day: usize| OfDay {
            day,
            date: rota.date(day),
            pay: payroll.by_day[day],
            sales: payroll.sales[day],
            percent_of_sales: payroll.share_on(day),
        };
        let team =
            |it: &'a Team| OfTeam { team: it.name.as_ref(), bank: it.is_bank, pay: payroll.of_people(&it.people) };
        let people = rota.model.people.iter().zip(&payroll.by_person);
        let budget = |Spending { rule, days, spent, max }: Spending| {
            let who = &rota.model.rules[rule].rule.who;
            Budget { rule, who, from: rota.date(days.start), to: rota.date(days.end - 1), spent, max }
        };
        Self {
            pay_by_day: (0..rota.model.days()).map(day).collect(),
            pay_by_team: rota.teams.iter().map(team).collect(),
            pay_by_person: people.map(|(worker, &pay)| OfPerson { name: &worker.name, pay }).collect(),
            sales: payroll.total_sales(),
            percent_of_sales: payroll.share(),
            budgets: budgets(&rota.model, &rota.plan).into_iter().map(budget).collect(),
        }
    }
}

impl<'a> Open<'a> {
    pub fn all(rota: &'a Rota) -> Vec<Self> {
        let open = |vacancy @ Vacancy { day, open, people, is_left_open, .. }: &'a Vacancy| Self {
            day: *day,
            shift: open.shift.as_ref(),
            start: vacancy.span(&rota.model).map(|span| Clock::at(span.start)),
            end: vacancy.span(&rota.model).map(|span| Clock::at(span.end)),
            skill: open.skill.as_ref(),
            who: &open.who,
            site: open.site.as_ref(),
            people: *people,
            left_open: *is_left_open,
        };
        rota.open.iter().map(open).collect()
    }
}
