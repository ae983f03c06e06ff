//! Pay in words: a team's totals, the budgets' gauges, and the whole breakdown.

use std::ops::Range;
use std::rc::Rc;

use super::Board;
use crate::roster::model::Model;
use crate::roster::payroll::{NO_SITE, Payroll, Team};
use crate::roster::score::Spending;
use crate::scenario::{Minutes, Money, Settings};
use crate::tui::costs::Gauge;
use crate::tui::dialog::Report;
use crate::tui::views::week;
use crate::tui::{App, Outcome, Role, text, tools};

const NAME_WIDTH: u16 = 28;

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

fn hours_of(board: &Board, members: &[usize]) -> Minutes {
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

fn gauge(model: &Model, spending: &Spending) -> Gauge {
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

fn row(role: Role, name: &str, figures: &[String]) -> Vec<(Role, String)> {
    let name: String = text::cut(name, NAME_WIDTH);
    let pad = |room: u16, words: &str| " ".repeat(room.saturating_sub(text::width(words)).into());
    let figures: String = figures.iter().map(|figure| format!(" {}{figure}", pad(13, figure))).collect();
    // Only a paragraph's last piece wraps.
    vec![(role, format!("{name}{}{figures}", pad(NAME_WIDTH, &name))), (role, String::new())]
}

pub fn open(app: &mut App) -> Outcome {
    let board: Rc<Board> = app.board().ok_or(crate::tui::app::NO_ROTA)?;
    let payroll: &Payroll = board.payroll().ok_or("no one has a wage yet; type their wages in Staff")?;
    let (settings, model): (&Settings, &Model) = (app.settings(), &board.rota.model);
    let share = share(payroll).map(|share| format!(", {share}")).unwrap_or_default();
    let mut report: Report = Report::new(format!("Pay: {}{share}", settings.pay(payroll.total)));
    for line in board.rota.score.lines.iter().filter(|line| line.is_pay && line.amount != Money::ZERO) {
        report = report.pieces(row(Role::Plain, &line.name, &[settings.pay(line.amount)]));
    }
    let head = |report: Report, name: &str, columns: &[&str]| {
        report.line("").pieces(row(Role::Heading, name, &columns.iter().map(|&it| it.to_owned()).collect::<Vec<_>>()))
    };
    if !board.budgets.is_empty() {
        report = head(report, "Budgets", &["Spent", "Budget", "Left"]);
    }
    for Gauge { name, spent, most } in board.budgets.iter().map(|spending| gauge(model, spending)) {
        let role: Role = if spent > most { Role::Bad } else { Role::Plain };
        report = report.pieces(row(role, &name, &[spent, most, most - spent].map(|amount| settings.pay(amount))));
    }
    if !board.lineup.teams.is_empty() {
        report = head(report, "By team", &["Pay", "Worked"]);
    }
    for Team { label: name, people: members, .. } in &board.lineup.teams {
        let figures = [settings.pay(payroll.of_people(members)), hours_of(&board, members).to_string()];
        report = report.pieces(row(Role::Plain, name, &figures));
    }
    let sites = crate::roster::payroll::by_site(model, &board.rota.plan);
    if !sites.is_empty() {
        let rest = payroll.total - sites.iter().map(|site| site.1).sum();
        let rest = (rest != Money::ZERO).then(|| (NO_SITE.into(), rest));
        report = head(report, "By site", &["Pay"]);
        for (name, pay) in sites.into_iter().chain(rest) {
            report = report.pieces(row(Role::Plain, name.as_str(), &[settings.pay(pay)]));
        }
    }
    report = head(report, "By day", if share.is_empty() { &["Pay"] } else { &["Pay", "Sales", "Of sales"] });
    for day in 0..model.days() {
        let sales = payroll.sales[day].map(|sales| settings.pay(sales));
        let figures = [Some(settings.pay(payroll.by_day[day])), sales, payroll.share_on(day).map(percent)];
        let date: String = model.calendar.date(day as i32).strftime("%a %-d %b").to_string();
        report = report.pieces(row(Role::Plain, &date, &figures.into_iter().flatten().collect::<Vec<String>>()));
    }
    report = head(report, "By person", &["Pay", "Worked"]);
    for person in (0..board.lineup.lines.len()).filter_map(|row| board.lineup.person_at(row)) {
        let figures = [settings.pay(payroll.by_person[person]), hours_of(&board, &[person]).to_string()];
        report = report.pieces(row(Role::Plain, model.people[person].name.as_str(), &figures));
    }
    let report: Report = report.on_key("s", "expected sales", week::type_sales);
    app.open(report.on_key("x", "export hours", tools::tables::export_payroll));
    Ok(())
}
