//! A new plan, from a few questions.

mod interview;
mod needs;
pub mod next_period;
mod pages;
mod phrases;
mod plain;
mod shifts;
#[cfg(test)]
mod tests;
mod trade;

use std::rc::Rc;

use jiff::ToSpan;
use jiff::civil::Date;

use super::dialog::{Answers, Picker, Reader};
use super::tools::tables;
use super::{App, Outcome, ViewId, typed};
use crate::scenario::{Days, Preset, Scenario};

use crate::values::field::Word;
use plain::Kind;
use trade::{Page, Trade};

const NAME: &str = "Name";
const FIRST_DAY: &str = "First day";
const LENGTH: &str = "Length";
const SHIFTS: &str = "Shifts";
const OPEN: &str = "Opening hours";
const BREAK: &str = "Unpaid break";
const LAW: &str = "Working-time rules";
const LAW_HELP: &str = "Basic is 11 hours between shifts and at most six days in a row. The others add weekly limits and breaks, which Rules lists. Check them against your own law and agreements.";

/// Takes the name, the settings and the roster that the answers came to.
type Finish = fn(&mut App, Scenario) -> Outcome;

fn as_new_file(app: &mut App, mut scenario: Scenario) -> Outcome {
    scenario.identity = Some(Scenario::new_identity());
    scenario.settle();
    scenario.validate()?;
    app.begin_unsaved(scenario);
    app.filing.is_first_draft = true;
    Ok(())
}

pub fn choose_kind(app: &mut App) -> Outcome {
    let picker = or_from_a_spreadsheet(rota_kinds("New plan", as_new_file))
        .item("Headcount by month", "how many to hire, and when", |app| start_in(app, ViewId::Months, "Headcount"))
        .item("A rotating cycle", "teams that repeat a pattern", |app| start_in(app, ViewId::Cycle, "Cycle"));
    app.open(picker);
    Ok(())
}

fn or_from_a_spreadsheet(picker: Picker) -> Picker {
    picker.item("From a spreadsheet", "a rota that you have, or a list of your staff", |app| {
        tables::start_a_plan(app, ask_work)
    })
}

/// `people` holds those of a staff list.
fn ask_work(app: &mut App, people: Scenario, then: Rc<dyn Fn(&mut App)>) {
    let offer = |picker: Picker, trade: &'static Trade| {
        let (people, then) = (people.clone(), then.clone());
        let detail = if trade.pages.contains(&Page::Shifts) {
            "or any place with fixed shifts"
        } else {
            "with shifts fitted to opening hours"
        };
        picker
            .item(format!("A {}", trade.name), detail, move |app| {
                interview::begin_with(app, trade, people, as_new_file, then)
            })
            .also_known_as(&trade.found_by)
    };
    app.open(Trade::all().iter().fold(Picker::new("Which is most like your workplace?"), offer));
}

/// Adds a rota to the plan that is open.
pub fn add_rota(app: &mut App) -> Outcome {
    let picker = rota_kinds("Start a rota", |app, new| {
        app.edit("start a rota", |scenario| {
            (scenario.name, scenario.settings, scenario.roster) = (new.name, new.settings, new.roster);
            scenario.identity.get_or_insert_with(Scenario::new_identity);
            Ok(())
        })
    });
    // A spreadsheet starts another plan, which may take the place of this one only while it is empty.
    let is_empty = app.scenario().headcount.is_none() && app.scenario().cycle.is_none();
    app.open(if is_empty { or_from_a_spreadsheet(picker) } else { picker });
    Ok(())
}

fn rota_kinds(title: &str, finish: Finish) -> Picker {
    let ask = |kind: Kind| move |app: &mut App| plain::ask(app, kind, finish);
    let picker = Picker::new(title)
        .item("A rota of fixed shifts", "a small team, such as a café's", ask(Kind::Fixed))
        .item("A rota of flexible shifts", "fitted to your opening hours", ask(Kind::Flexible))
        .item("Shifts from call volumes", "with breaks, to answer in time", ask(Kind::Calls));
    Trade::all().iter().fold(picker, |picker, trade| {
        picker
            .item(format!("A {}", trade.name), &trade.detail, move |app| interview::begin(app, trade, finish))
            .also_known_as(&trade.found_by)
    })
}

/// Each view starts its own section with `n`.
fn start_in(app: &mut App, view: ViewId, name: &str) -> Outcome {
    app.begin_unsaved(Scenario::named(name));
    app.view = view;
    app.command_for("n").map_or(Ok(()), |command| (command.run)(app))
}

/// It keeps the settings of the plan that is open, and its name if it has no rota yet.
fn blank_plan(app: &App, usual_name: &str) -> Scenario {
    let name = Some(app.scenario().name.as_str()).filter(|name| !name.is_empty() && app.roster().is_none());
    Scenario { settings: app.settings().clone(), ..Scenario::named(name.unwrap_or(usual_name)) }
}

/// For the length of a plan that starts on the day that `first` gives.
fn length_reader(first: impl Fn(&Answers) -> Outcome<Date> + 'static) -> Reader {
    Reader::in_words(move |text, answers| {
        let first = first(answers)?;
        let last = first.saturating_add((i32::from(typed::days_from(first, text)?) - 1).days());
        Ok(Days::spanning(first, last).in_words())
    })
}

fn pause_reader() -> Reader {
    Reader::by(|text, _| Ok(typed::pause(text)?))
}

fn law_names() -> Vec<String> {
    let presets = Preset::all().iter().filter(|preset| preset.is_for_everyone());
    ["basic rest only".to_owned()].into_iter().chain(presets.map(|preset| preset.name.clone())).collect()
}

fn law(answers: &Answers) -> Option<&'static Preset> {
    Preset::all().iter().find(|preset| preset.name == answers.text(LAW))
}

fn welcome(has_calls: bool) -> &'static str {
    match has_calls {
        true => "Here is a first rota. d shows a day's calls and breaks, and z how many people it needs",
        false => "Here is a first rota. Change anything; Ctrl-S saves it, and Ctrl-P prints it",
    }
}
