//! Will the plan survive sickness? The report, and the rates behind it.

#[cfg(test)]
mod tests;

use std::time::Duration;

use super::why;
use crate::explain::Case;
use crate::risk::{Outlook, Post, Simulation, USUAL_RUNS};
use crate::scenario::absence::read_rate;
use crate::scenario::{ExpectedAbsence, Money, Percent, Risk, Roster};
use crate::tui::dialog::{Answers, Form, Reader, Report};
use crate::tui::rota::go_to_day;
use crate::tui::{App, Command, Outcome, Role, ViewId};

const TIME_FOR_STAND_INS: Duration = Duration::from_secs(3);
const TIME_TO_PLAY: Duration = Duration::from_secs(10);
const MOST_DAYS: usize = 7;
const MOST_SHIFTS: usize = 50;

const SICKNESS: &str = "Sickness, in %";
const LEAVE: &str = "Leave, in %";
const TRAINING: &str = "Training, in %";
const CONFIDENCE: &str = "Days to cover, in %";
const PRICE: &str = "Price of one missing";
const AGENCY: &str = "Agency wage";
const STANDBY: &str = "Pay for standing by";

fn has_rota(app: &App) -> bool {
    app.roster().is_some()
}

pub const COMMANDS: &[Command] = &[
    Command::new("Will the plan survive sickness?", open).keys(&["Ctrl-G"]).when(has_rota),
    Command::new("Set the absence to expect, and the price of its risk", ask_rates).when(has_rota),
    Command::new("Show or hide the chance of a short day", |app| show_row(app, !is_shown(app))).when(has_rota),
];

/// In Rota. Until the user says, it shows once the rate of sickness is their own.
pub fn is_shown(app: &App) -> bool {
    app.settings().shows_risk.unwrap_or_else(|| app.board().is_some_and(|board| board.knows_its_risk()))
}

fn show_row(app: &mut App, is_wanted: bool) -> Outcome {
    if is_wanted == is_shown(app) {
        return Ok(());
    }
    app.edit(if is_wanted { "show the risk" } else { "hide the risk" }, |draft| {
        draft.settings.shows_risk = Some(is_wanted);
        Ok(())
    })
}

pub fn open(app: &mut App) -> Outcome {
    let case: Case = why::case(app)?;
    if app.settings().shows_risk.is_none() {
        show_row(app, true)?;
    }
    app.run(
        "Trying out sick calls",
        move |job| {
            let outlook: Outlook = Outlook::of(&case, &job.budget(TIME_FOR_STAND_INS));
            let tell = |done: usize| job.progress(done, USUAL_RUNS);
            (outlook, Simulation::of(&case, USUAL_RUNS, &job.budget(TIME_TO_PLAY), &tell))
        },
        |app, (outlook, simulation)| {
            let report: Report = with_days(with_outcome(app, &outlook, &simulation), &outlook);
            app.open(with_sole_cover(report, &outlook).on_key("e", "rates and price", ask_rates));
            Ok(())
        },
    );
    Ok(())
}

fn with_outcome(app: &App, outlook: &Outlook, simulation: &Simulation) -> Report {
    let mut report: Report = Report::new("Will the plan survive sickness?").line(outlook.summary()).line("");
    report = report.heading(simulation.title());
    for (name, figure) in simulation.lines() {
        report = report.pieces(vec![(Role::Accent, format!("{figure:>13}  ")), (Role::Plain, name.to_owned())]);
    }
    let point =
        |report: Report, words: String| report.pieces(vec![(Role::Muted, "- ".to_owned()), (Role::Plain, words)]);
    outlook.remedies(app.settings()).into_iter().fold(report.line("").heading(outlook.remedies_title()), point)
}

fn with_days(mut report: Report, outlook: &Outlook) -> Report {
    let mut days = Vec::from_iter(outlook.open_days());
    days.sort_by(|one, other| other.chance.chance_short.total_cmp(&one.chance.chance_short));
    report = report.line("").heading("The riskiest days, and their posts");
    for day in days.into_iter().take(MOST_DAYS) {
        let (lead, index) = (format!("{} {:>4}  ", day.date.strftime("%a %e %b"), day.chance), day.day);
        report =
            report.pieces(vec![(Role::Accent, lead), (Role::Plain, Post::listed(&day.posts))]).leading_to(move |app| {
                app.view = ViewId::Rota;
                go_to_day(app, index);
                Ok(())
            });
    }
    report
}

fn with_sole_cover(mut report: Report, outlook: &Outlook) -> Report {
    report = report.line("").heading(outlook.sole_cover_title());
    for shift in outlook.sole_cover.iter().take(MOST_SHIFTS).cloned() {
        report = report.line(shift.to_string()).leading_to(move |app| {
            app.jump_to(&shift.person, shift.date);
            Ok(())
        });
    }
    let more = outlook.sole_cover.len().checked_sub(MOST_SHIFTS + 1).map(|more| format!("and {} more", more + 1));
    more.into_iter().fold(report, Report::line)
}

pub fn ask_rates(app: &mut App) -> Outcome {
    let roster: &Roster = app.roster().ok_or("there is no rota yet; press n in Rota to start one")?;
    let (given, risk): (ExpectedAbsence, Risk) = (roster.expected_absence, roster.risk);
    let unsaid: Roster = Roster { expected_absence: ExpectedAbsence::default(), ..roster.clone() };
    let rates = [
        (SICKNESS, given.sickness_percent, unsaid.sickness()),
        (LEAVE, given.leave_percent, unsaid.leave_rate()),
        (TRAINING, given.training_percent, unsaid.training_rate()),
    ];
    let form: Form =
        rates.into_iter().fold(Form::new("The absence to expect", submit), |form, (label, given, rate)| {
            let help: String = format!("Of contracted time. Left empty, it is {} ({}).", rate.percent, rate.source);
            form.text(label, shown(given))
                .read_by(Reader::by(|text, _| Ok(read_rate(text)?)))
                .blank("worked out")
                .help(help)
        });
    app.open(
        form.text(CONFIDENCE, shown(risk.confidence_percent)).read_by(Reader::by(|text, _| Ok(read_rate(text)?)))
            .blank("95")
            .help("The share of days that floaters or stand-bys should cover.")
            .text(PRICE, shown(risk.cost)).read_by(Reader::of::<Money>())
            .blank("not priced")
            .help("In points, for each person expected to be missing. The plan then puts its spare people where they help most.")
            .text(AGENCY, shown(risk.agency_wage)).read_by(Reader::of::<Money>())
            .blank("worked out")
            .help("For an hour. Left empty, it is the bank's wage, or half as much again as your own.")
            .text(STANDBY, shown(risk.standby_pay)).read_by(Reader::of::<Money>())
            .blank("worked out")
            .help("For one shift. Left empty, it is the on-call allowance, or a quarter of a shift's pay."),
    );
    Ok(())
}

fn shown(figure: Option<impl ToString>) -> String {
    figure.map(|figure| figure.to_string()).unwrap_or_default()
}

fn submit(app: &mut App, answers: &Answers) -> Outcome {
    let rate = |label: &str| -> Outcome<Option<Percent>> {
        answers.read(label, |text| Ok(Some(text).filter(|text| !text.is_empty()).map(read_rate).transpose()?))
    };
    let expected = ExpectedAbsence {
        sickness_percent: rate(SICKNESS)?,
        leave_percent: rate(LEAVE)?,
        training_percent: rate(TRAINING)?,
    };
    let risk = Risk {
        confidence_percent: rate(CONFIDENCE)?,
        cost: answers.optional::<Money>(PRICE)?,
        agency_wage: answers.optional(AGENCY)?,
        standby_pay: answers.optional(STANDBY)?,
    };
    app.edit_roster("set the absence to expect", |roster| {
        (roster.expected_absence, roster.risk) = (expected, risk);
        Ok(())
    })
}
