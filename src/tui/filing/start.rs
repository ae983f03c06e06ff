//! The start screen: edits to recover, a new plan, recent files and the examples.

use std::path::{Path, PathBuf};

use jiff::tz::TimeZone;

use super::{once_safe, quit, short_path, typed_path};
use crate::files::examples::{EXAMPLES, Example};
use crate::files::session::{Recovery, Session};
use crate::scenario::Scenario;
use crate::tui::dialog::{Confirm, Picker, prompt};
use crate::tui::{App, Outcome};

const MOST_NEARBY: usize = 10;

pub fn offer_start(app: &mut App) -> Outcome {
    let mut picker: Picker = Picker::new("What would you like to plan?");
    for recovery in Recovery::all_in(&app.filing.state) {
        let (label, detail): (String, String) =
            (format!("Recover: {}", recovery.name), format!("unsaved edits of {}", when(&recovery)));
        picker = picker.item(label, detail, move |app| ask_about(app, recovery));
    }
    picker = picker.item("New plan", "a few questions, then a first rota", app.catalogue.new_plan);
    let recent: Vec<PathBuf> = app.filing.state.recent();
    let nearby = nearby_files().into_iter().filter(|path| !recent.contains(path)).map(|path| (path, "in this folder"));
    for (path, detail) in recent.iter().map(|path| (path.clone(), "recent")).chain(nearby) {
        picker = picker.item(short_path(&path), detail, move |app| Ok(app.open_file(&path)?));
    }
    for &example in EXAMPLES {
        let label: String = format!("Example: {}", example.id.replace('-', " "));
        picker = picker.item(label, example.summary(), move |app| open_example(app, example));
    }
    app.open(picker.item("Open another file", "by its name", ask_path).quitting_with(|app| once_safe(app, quit)));
    Ok(())
}

fn nearby_files() -> Vec<PathBuf> {
    let entries = std::env::current_dir().and_then(std::fs::read_dir).into_iter().flatten().flatten();
    let mut found: Vec<PathBuf> =
        entries.map(|entry| entry.path()).filter(|path| path.extension() == Some("ron".as_ref())).collect();
    found.sort();
    found.truncate(MOST_NEARBY);
    found
}

fn ask_path(app: &mut App) -> Outcome {
    app.open(prompt("Open", "File", "", |app, typed| Ok(app.open_file(&typed_path(typed)?)?)));
    Ok(())
}

fn open_example(app: &mut App, example: Example) -> Outcome {
    let scenario = Scenario { identity: Some(Scenario::new_identity()), ..example.open()?.scenario };
    app.begin(Session::untitled(&app.filing.state, example.text), scenario);
    app.say(format!("{} Change anything: u undoes it.", example.summary()));
    Ok(())
}

pub(super) fn offer_recovery_of(app: &mut App, path: &Path) {
    let recoveries: Vec<Recovery> = Recovery::all_in(&app.filing.state);
    if let Some(recovery) = recoveries.iter().find(|recovery| recovery.is_of(path)) {
        let asked: Outcome = ask_about(app, recovery.clone());
        app.report(asked);
    } else if let Some(other) = recoveries.first().filter(|_| app.message.is_none()) {
        app.say(format!("{} has edits that were never saved: Ctrl-O offers them", other.name));
    }
}

fn ask_about(app: &mut App, recovery: Recovery) -> Outcome {
    let question: String = format!("{} has edits of {} that were never saved.", recovery.name, when(&recovery));
    let unwanted: Recovery = recovery.clone();
    let confirm: Confirm = Confirm::new("Recover your edits?", question)
        .answer("y", "Yes, carry on from them", move |app| recover(app, &recovery))
        .answer("n", "No, delete them", move |_| {
            unwanted.discard();
            Ok(())
        });
    app.open(confirm);
    Ok(())
}

fn recover(app: &mut App, recovery: &Recovery) -> Outcome {
    let (session, scenario): (Session, Scenario) = Session::recover(&app.filing.state, recovery)?;
    app.begin(session, scenario);
    // This planner may itself have held the file until a moment ago.
    app.filing.session.is_open_elsewhere();
    app.mark_unsaved();
    app.say("Your edits are back. Ctrl-S saves them");
    Ok(())
}

fn when(recovery: &Recovery) -> String {
    TimeZone::system().to_datetime(recovery.edited).strftime("%a %-d %b, %H:%M").to_string()
}
