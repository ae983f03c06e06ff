//! Pay in words: a team's totals, and the budgets' gauges.

use std::ops::Range;

use super::Board;
use crate::roster::model::Model;
use crate::roster::payroll::{Payroll, Team};
use crate::roster::score::Spending;
use crate::scenario::{Minutes, Settings};
use crate::tui::costs::Gauge;
use crate::tui::{App, text};

pub fn is_any(app: &App) -> bool {
    app.board().is_some_and(|board| board.has_pay())
}

pub fn percent(share: f64) -> String {
    format!("{share}%")
}

pub fn people(count: usize) -> String {
    if count == 1 { "1 person".to_owned() } else { format!("{count} people") }
}

/// "31% of sales", or "31% of sales on 2 days".
pub fn share(payroll: &Payroll) -> Option<String> {
    let days = payroll.days_in_share().map(|days| format!(" on {}", text::counted(days, "day")));
    Some(format!("{} of sales{}", percent(payroll.share()?), days.unwrap_or_default()))
}

pub fn hours_of(board: &Board, members: &[usize]) -> Minutes {
    members.iter().map(|&person| board.rota.score.totals[person].worked).sum()
}

/// "5 people · 175h · €2,310.00", over the whole plan.
pub fn team_totals(board: &Board, settings: &Settings, Team { people: members, .. }: &Team) -> String {
    let pay = board.payroll().map(|payroll| format!(" · {}", settings.pay(payroll.of_people(members))));
    format!("{} · {}{}", people(members.len()), hours_of(board, members), pay.unwrap_or_default())
}

/// The same for those at work on one day.
pub fn team_on(board: &Board, settings: &Settings, Team { people: members, .. }: &Team, day: usize) -> String {
    let (model, plan) = (&board.rota.model, &board.rota.plan);
    let duties = || members.iter().filter_map(|&person| plan.duty(person, day));
    let hours: Minutes = duties().map(|duty| model.worked(day as i32, duty)).sum();
    let at_work: usize = duties().filter(|duty| model.is_work(duty)).count();
    let wages = members.iter().filter_map(|&it| Some(crate::pay::wages(model, it, day as i32, plan.duty(it, day)?)));
    let pay = board.has_pay().then(|| format!(" · {} in wages", settings.pay(wages.sum())));
    format!("{at_work} at work · {hours}{}", pay.unwrap_or_default())
}

pub fn gauge(model: &Model, spending: &Spending) -> Gauge {
    let Range { start, end } = spending.days;
    let from = model.calendar.date(start as i32).strftime(if end - start == 1 { " %a %-d" } else { " from %-d %b" });
    let when: String = if end - start >= model.days() { String::new() } else { from.to_string() };
    let who: String = model.rules[spending.rule].rule.who.iter().map(|name| format!(" {name}")).collect();
    let who = if who.is_empty() { who } else { format!(" for{who}") };
    Gauge { name: format!("Budget{who}{when}"), spent: spending.spent, most: spending.max }
}

/// Each budget, for the days that the cursor is in.
pub fn gauges(board: &Board, day: usize) -> Vec<Gauge> {
    board.budgets.iter().filter(|it| it.days.contains(&day)).map(|it| gauge(&board.rota.model, it)).collect()
}
