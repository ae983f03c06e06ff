//! The whole breakdown of pay: by budget, team, site, day and person.

use std::rc::Rc;

use crate::roster::model::Model;
use crate::roster::payroll::{NO_SITE, Payroll, Team};
use crate::scenario::{Money, Settings};
use crate::tui::costs::Gauge;
use crate::tui::dialog::Report;
use crate::tui::rota::Board;
use crate::tui::rota::pay::{gauge, hours_of, percent, share};
use crate::tui::{App, Outcome, Role, text, tools};

const NAME_WIDTH: u16 = 28;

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
    let report: Report = report.on_key("s", "expected sales", super::type_sales);
    app.open(report.on_key("x", "export hours", tools::tables::export_payroll));
    Ok(())
}
