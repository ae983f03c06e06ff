//! Import and export.

mod attempt;
mod export;
mod import;
mod review;
mod sheet_pane;
mod tell;
#[cfg(test)]
mod tests;

pub use import::{pasted, start_a_plan};

use clap::ValueEnum;
use std::path::{Path, PathBuf};

use crate::files::export::Format;
use crate::tui::{App, Command, Outcome, text};

fn has_roster(app: &App) -> bool {
    app.roster().is_some()
}

pub fn export_payroll(app: &mut App) -> Outcome {
    export::start(app, Format::Payroll)
}

pub fn import_requests(app: &mut App) -> Outcome {
    import::choose_file(app, crate::files::import::Kind::Requests)
}

pub const COMMANDS: &[Command] = &[
    Command::new("Import a spreadsheet or a calendar", import::start).keys(&["i"]),
    Command::new("Print: a page for the wall (HTML)", |app| export::start(app, Format::Html)).keys(&["Ctrl-P"]),
    Command::new("Export a workbook (xlsx)", |app| export::start(app, Format::Xlsx)),
    Command::new("Export plain cells (CSV)", |app| export::start(app, Format::Csv)),
    Command::new("Export a calendar for each person", |app| export::start(app, Format::Ics)).when(has_roster),
    Command::new("Export hours for payroll", export_payroll).when(has_roster),
    Command::new("Tell those affected what has changed", tell::show).keys(&["t"]).when(has_roster),
];

/// The name and the description that the command line has for it.
fn words_for(value: &impl ValueEnum) -> (String, String) {
    let words = |value: clap::builder::PossibleValue| {
        (text::capitalised(value.get_name()), value.get_help().map(ToString::to_string).unwrap_or_default())
    };
    value.to_possible_value().map(words).unwrap_or_default()
}

/// That of the scenario, or the present one where it has no file yet.
fn folder(app: &App) -> PathBuf {
    app.path().and_then(Path::parent).map(Path::to_owned).unwrap_or_default()
}
