//! Every line of the side panel as a list, and the place to which each leads.

use super::costs::figures;
use super::dialog::Report;
use super::lead::Lead;
use super::tools::{month, why};
use super::views::{staff, week};
use super::{App, Outcome, Role, rota};

/// Every line of the panel, to go through by key, or on a screen too narrow for it.
pub fn list(app: &mut App) -> Outcome {
    let costs = app.present_view().costs(app).ok_or("there is no plan here yet")?;
    let settings = app.settings();
    let with_line = |report: Report, role: Role, words: String, lead: Option<Lead>| {
        let report = report.styled(role, words);
        lead.into_iter().fold(report, |report, lead| report.leading_to(move |app| follow(app, lead)))
    };
    let mut report = Report::new("How the plan stands");
    for notes in costs.topics() {
        report = report.heading(notes[0].topic);
        for note in notes {
            report = with_line(report, note.role, format!("  {}", note.words), note.lead);
        }
    }
    for (index, figure) in costs.sums.iter().flat_map(|sum| figures(sum, None).into_iter().enumerate()) {
        let (role, indent) = if index == 0 { (Role::Heading, "") } else { (Role::Plain, "  ") };
        let words = format!("{indent}{}: {}", figure.name, figure.unit.written(settings, figure.amount));
        report = with_line(report, role, words, figure.lead);
    }
    for gauge in &costs.gauges {
        let (role, verdict) = gauge.verdict(settings);
        let lead = costs.sums.first().and_then(|sum| sum.leads.first().copied());
        report = with_line(report, role, format!("{}: {}, {verdict}", gauge.name, settings.pay(gauge.most)), lead);
    }
    app.open(report);
    Ok(())
}

pub fn follow(app: &mut App, lead: Lead) -> Outcome {
    app.catch_up();
    match lead {
        Lead::Cell(person, day) => {
            rota::show_cell(app, person, day);
            Ok(())
        }
        Lead::Person(person) => staff::page::open(app, person),
        Lead::Account(account) => why::open_account(app, account),
        Lead::Pay => week::pay_report::open(app),
        Lead::Points => why::costs(app),
        Lead::Fairness => why::fairness(app),
        Lead::Fixes => why::fix(app),
        Lead::Offer => rota::offer::list_parts(app),
        Lead::NextMoved => rota::cursor::next_moved(app),
        Lead::DaysToClose => month::past::ask_to_close(app),
        Lead::Requests => month::requests::open(app),
        Lead::WholePanel => list(app),
    }
}
