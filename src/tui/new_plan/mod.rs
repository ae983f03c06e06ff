//! A new plan, from a few questions.

pub mod next_period;
mod roster;

use jiff::civil::{Date, Weekday};
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

use super::dialog::{Form, Picker};
use super::{App, Outcome, ViewId, command, typed};
use crate::scenario::Preset;
use crate::scenario::{Days, Roster, Scenario};

const NAME: &str = "Name";
const FIRST_DAY: &str = "First day";
const LENGTH: &str = "Length";
const FULL_TIME: (&str, &str) = ("Full-time staff", "Full-time hours");
const PART_TIME: (&str, &str) = ("Part-time staff", "Part-time hours");
const HOURS_ARE: &str = "Those hours are";
const SHIFTS: &str = "Shifts";
const OPEN: &str = "Opening hours";
const NEEDED: &str = "People at a time";
const CALLS: &str = "Calls expected";
const HANDLE_TIME: &str = "A call takes";
const ANSWER_SHARE: &str = "Share to answer";
const ANSWER_TIME: &str = "Answer within";
const BREAK: &str = "Unpaid break";
const CLOSED: &str = "Closed on";
const LAW: &str = "Working-time rules";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Fixed,
    Flexible,
    Calls,
}

type Finish = fn(&mut App, &str, Roster) -> Outcome;

pub fn choose_kind(app: &mut App) -> Outcome {
    let as_new_file: Finish = |app, name, roster| {
        let scenario: Scenario =
            Scenario { roster: Some(roster), settings: app.settings().clone(), ..Scenario::named(name) };
        scenario.validate()?;
        app.begin_unsaved(scenario);
        Ok(())
    };
    let picker: Picker = rota_kinds("New plan", as_new_file)
        .item("Headcount by month", "how many to hire, and when", |app| start_in(app, ViewId::Months, "Headcount"))
        .item("A rotating cycle", "teams that repeat a pattern", |app| start_in(app, ViewId::Cycle, "Cycle"));
    app.open(picker);
    Ok(())
}

/// Adds a rota to the plan that is open.
pub fn add_rota(app: &mut App) -> Outcome {
    app.open(rota_kinds("Start a rota", |app, name, roster| {
        app.edit("start a rota", |scenario| {
            (scenario.name, scenario.roster) = (name.to_owned(), Some(roster));
            Ok(())
        })
    }));
    Ok(())
}

fn rota_kinds(title: &str, finish: Finish) -> Picker {
    Picker::new(title)
        .item("A rota of fixed shifts", "such as early, late and night", move |app| ask(app, Kind::Fixed, finish))
        .item("A rota of flexible shifts", "fitted to your opening hours", move |app| ask(app, Kind::Flexible, finish))
        .item("Shifts from call volumes", "with breaks, to answer in time", move |app| ask(app, Kind::Calls, finish))
}

/// Each view starts its own section with `n`.
fn start_in(app: &mut App, view: ViewId, name: &str) -> Outcome {
    app.begin_unsaved(Scenario::named(name));
    app.view = view;
    command::for_key(app, "n").map_or(Ok(()), |command| (command.run)(app))
}

fn ask(app: &mut App, kind: Kind, finish: Finish) -> Outcome {
    let today: Date = TimeZone::system().to_datetime(Timestamp::now()).date();
    let first_weekday: Weekday = app.settings().week_starts.weekday();
    let next_week: Date = today.saturating_add((7 - today.weekday().since(first_weekday)).days());
    let name: &str = Some(app.scenario().name.as_str())
        .filter(|name| !name.is_empty() && app.roster().is_none())
        .unwrap_or("My rota");
    let form: Form = Form::new("A new rota", move |app, answers| {
        finish(app, answers.text(NAME), roster::from_answers(answers, kind, next_week)?)?;
        app.say(match kind {
            Kind::Calls => "Here is a first rota. d shows a day's calls and breaks, and z how many people it needs",
            Kind::Fixed | Kind::Flexible => {
                "Here is a first rota. Change anything; Ctrl-S saves it, and Ctrl-P prints it"
            }
        });
        Ok(())
    })
    .text(NAME, name)
    .help("Tab or ↓ goes to the next question, and Enter makes the rota. Everything can be changed later.")
    .text(FULL_TIME.0, "")
    .help("Names between commas, or just how many.")
    .text(PART_TIME.0, "")
    .help("Names between commas, or just how many. Leave it empty for none.");
    let form: Form = ask_work(form, kind)
        .many(CLOSED, first_weekday.cycle_forward().take(7).map(|day| (Days::Every(day).to_string(), false)))
        .help("Space lists the days, to tick those on which no one works.")
        .text(FIRST_DAY, typed::shown(next_week))
        .text(LENGTH, "1 week")
        .help("Such as 4 weeks, 1 month or 10 days.");
    app.open(ask_terms(form));
    Ok(())
}

fn ask_work(form: Form, kind: Kind) -> Form {
    let open = |form: Form| form.text(OPEN, "9-19").help("Shifts of 3 to 9 hours are fitted into these.");
    match kind {
        Kind::Fixed => form
            .text(SHIFTS, "Early 7-15, Late 13-21")
            .help("A name and hours for each, between commas.")
            .text(NEEDED, "1")
            .help("On each shift. Single days are changed in Week."),
        Kind::Flexible => open(form).text(NEEDED, "2").help("Busy hours are changed in Day."),
        Kind::Calls => open(form)
            .text(CALLS, "")
            .help("A day's calls, a figure for each hour or half hour: 20 35 50 … A spreadsheet's row or column can be pasted.")
            .text(HANDLE_TIME, "4m")
            .help("On average, with the work that follows it.")
            .text(ANSWER_SHARE, "80%")
            .text(ANSWER_TIME, "20s"),
    }
}

fn ask_terms(form: Form) -> Form {
    let presets =
        ["basic rest only".to_owned()].into_iter().chain(Preset::all().iter().map(|preset| preset.name.clone()));
    form.text(FULL_TIME.1, "35")
        .help("In a week.")
        .text(PART_TIME.1, "20")
        .help("In a week.")
        .choice(HOURS_ARE, ["a limit, passed only to fill a gap", "what each should get, even on quiet days"], 0)
        .help("Hours beyond them show as a cost. Rules changes its price.")
        .text(BREAK, "30m")
        .help("In each shift of over six hours. Leave it empty for none.")
        .choice(LAW, presets, 0)
        .help("Basic: 11 hours between shifts, and at most six days in a row. No preset claims compliance.")
}
