//! Opening, saving and leaving. Unsaved work is never dropped, and no file replaced, without a question.

mod start;

use std::path::{Path, PathBuf};

pub use start::offer_start;

use super::app::Request;
use super::app::command::{Command, Group};
use super::app::file::Filing;
use super::dialog::{Confirm, prompt};
use super::theme::Role;
use super::{App, Outcome};
use crate::files::session::{NotSaved, Overwrite, Session};
use crate::files::{BadFile, Opened};
use crate::scenario::Scenario;

/// What to do once the work is safe.
type Then = fn(&mut App) -> Outcome;

pub(super) const COMMANDS: Group = Group::anywhere(
    "Files",
    &[
        Command::new("Save", |app| save(app, |_| Ok(()))).keys(&["Ctrl-S"]).hint("save"),
        Command::new("Save as", |app| ask_name(app, |_| Ok(()))),
        Command::new("Open a file or an example", |app| once_safe(app, offer_start)).keys(&["Ctrl-O"]),
        Command::new("New plan", |app| once_safe(app, app.catalogue.new_plan)).keys(&["Ctrl-N"]),
        Command::new("Reload the file from disk", |app| once_safe(app, reload)).when(|app| app.path().is_some()),
        Command::new("Quit", |app| once_safe(app, quit)).keys(&["q", "Ctrl-Q"]).hint("quit"),
    ],
);

impl App {
    /// Whatever was unsaved has been saved or given up by now.
    fn begin(&mut self, session: Session, scenario: Scenario) {
        self.filing.session.discard_unsaved();
        self.filing = Filing::of(session, self.filing.state.clone());
        self.load(scenario);
    }

    /// Starts on a scenario that is in no file yet, such as a new plan.
    pub(super) fn begin_unsaved(&mut self, scenario: Scenario) {
        self.begin(Session::untitled(&self.filing.state, ""), scenario);
        self.mark_unsaved();
    }

    fn mark_unsaved(&mut self) {
        self.filing.saved_revision = None;
        self.keep_unsaved();
    }

    pub(super) fn open_file(&mut self, path: &Path) -> Result<(), BadFile> {
        let (session, opened): (Session, Opened) = Session::open(&self.filing.state, path)?;
        self.begin(session, opened.scenario);
        if self.filing.session.is_open_elsewhere() {
            self.say("This file is open in another planner too. Saving here will ask first");
        }
        start::offer_recovery_of(self, path);
        Ok(())
    }

    /// Tells the user, once, of what has gone wrong on disk since the last key.
    pub(super) fn look_at_disk(&mut self) {
        // It waits for a later key, or it would hide that a save has just failed.
        let is_refusing = matches!(self.message, Some((Role::Bad, _)));
        if let Some(fault) = (!is_refusing).then(|| self.filing.session.take_keeping_fault()).flatten() {
            self.refuse(format!("no safety copy of your edits could be kept, so save soon: {fault}").into());
        }
        let is_changed: bool = self.filing.session.is_changed_on_disk();
        if is_changed && !self.filing.has_told_of_change && self.message.is_none() {
            self.refuse(
                "the file has changed on disk. \"Reload\", among the : commands, reads it; saving will ask first"
                    .into(),
            );
            self.filing.has_told_of_change = true;
        }
        self.filing.has_told_of_change &= is_changed;
    }
}

/// Runs `then` at once, or after the user has saved the work or given it up.
pub fn once_safe(app: &mut App, then: Then) -> Outcome {
    if !app.is_unsaved() {
        return then(app);
    }
    let question: String = format!("{} has changes that are not saved.", title(app));
    let confirm: Confirm = Confirm::new("Save first?", question)
        .answer("y", "Yes, save them", move |app| save(app, then))
        .answer("n", "No, give them up", then);
    app.open(confirm);
    Ok(())
}

fn title(app: &App) -> &str {
    if app.scenario().name.is_empty() { "This plan" } else { &app.scenario().name }
}

fn quit(app: &mut App) -> Outcome {
    app.filing.session.discard_unsaved();
    app.filing.saved_revision = Some(app.history.revision());
    app.filing.is_plan_written = false;
    app.request = Some(Request::Quit);
    Ok(())
}

fn reload(app: &mut App) -> Outcome {
    let path: PathBuf = app.path().ok_or("this plan is in no file yet")?.to_owned();

    Ok(app.open_file(&path)?)
}

fn save(app: &mut App, then: Then) -> Outcome {
    match app.path().map(Path::to_owned) {
        Some(path) => write(app, path, Overwrite::IfSafe, then),
        None => ask_name(app, then),
    }
}

fn ask_name(app: &mut App, then: Then) -> Outcome {
    let words: Vec<&str> =
        app.scenario().name.split(|letter: char| !letter.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
    let from_name: String =
        format!("{}.ron", if words.is_empty() { "plan".to_owned() } else { words.join("-").to_lowercase() });
    let suggestion: String = app.path().map_or(from_name, short_path);
    let form = prompt("Save as", "File", suggestion, move |app, typed| {
        let mut path: PathBuf = typed_path(typed)?;
        if path.extension().is_none() && !path.is_dir() {
            path.set_extension("ron");
        }
        write(app, path, Overwrite::IfSafe, then)
    });
    app.open(form.help(format!(
        "In {}, unless you give another folder.",
        std::env::current_dir().unwrap_or_default().display()
    )));
    Ok(())
}

fn write(app: &mut App, path: PathBuf, overwrite: Overwrite, then: Then) -> Outcome {
    let (scenario, name): (Scenario, String) = (app.scenario_with_plan(), short_path(&path));
    let (title, question): (&str, String) = match app.filing.session.save(&path, &scenario, overwrite) {
        Ok(()) => {
            (app.filing.saved_revision, app.filing.is_plan_written) = (Some(app.history.revision()), true);
            app.say(format!("Saved {name}"));
            return then(app);
        }
        Err(NotSaved::Failed(bad)) => return Err(format!("not saved, and your work is still here: {bad}").into()),
        Err(NotSaved::ChangedOnDisk) => {
            ("Changed on disk", format!("{name} has changed on disk since it was opened here."))
        }
        Err(NotSaved::OpenElsewhere) => ("Open elsewhere", format!("{name} is open in another planner.")),
        Err(NotSaved::Exists) => ("Replace the file?", format!("There is already a file called {name}.")),
    };
    let confirm: Confirm = Confirm::new(title, question)
        .answer("a", "Save under another name", move |app| ask_name(app, then))
        .answer("r", "Replace it with what is on screen", move |app| write(app, path, Overwrite::Confirmed, then));
    app.open(confirm);
    Ok(())
}

/// A path as people type or drop it: perhaps in quotes, perhaps from `~`.
pub fn typed_path(typed: &str) -> Outcome<PathBuf> {
    let typed: &str = typed.trim();
    let unquoted = |quote: char| typed.strip_prefix(quote)?.strip_suffix(quote);
    let typed: &str = unquoted('"').or_else(|| unquoted('\'')).unwrap_or(typed);
    match (typed.strip_prefix("~/"), std::env::home_dir()) {
        _ if typed.is_empty() => Err("type the file's name".into()),
        (Some(rest), Some(home)) => Ok(home.join(rest)),
        _ => Ok(typed.into()),
    }
}

/// Without the present folder, where it starts with that.
fn short_path(path: &Path) -> String {
    path.strip_prefix(std::env::current_dir().unwrap_or_default()).unwrap_or(path).display().to_string()
}
