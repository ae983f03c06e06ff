//! From a file or a pasted block to its review, and from there to one edit.

use clap::ValueEnum;
use std::{
    cmp::Reverse,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::attempt::{AskWork, Attempt, Goal};
use super::{folder, words_for};
use crate::files;
use crate::files::import::{self, Kind, Refusal, Source};
use crate::tui::dialog::{Picker, Report, prompt};
use crate::tui::filing::typed_path;
use crate::tui::{App, Outcome, Role, ViewId, text};

const EXTENSIONS: [&str; 8] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "ics"];
const MOST_NEARBY: usize = 30;
/// A longer paste is not tried as each kind while the screen waits.
const LONGEST_TRIED: usize = 100_000;

fn choose_kind(title: &str, kinds: &[Kind], then: impl Fn(&mut App, Kind) -> Outcome + Clone + 'static) -> Picker {
    kinds.iter().fold(Picker::new(title), |picker, &kind| {
        let ((name, detail), then) = (words_for(&kind), then.clone());
        picker.item(name, detail, move |app| then(app, kind))
    })
}

pub fn start(app: &mut App) -> Outcome {
    let kinds: &[Kind] = if app.roster().is_some() { Kind::value_variants() } else { &[Kind::Months] };
    let usual: Kind = match app.view {
        ViewId::Months => Kind::Months,
        ViewId::Staff => Kind::Staff,
        _ => Kind::Availability,
    };
    let first: usize = kinds.iter().position(|&kind| kind == usual).unwrap_or(0);
    app.open(choose_kind("What do you want to import?", kinds, choose_file).starting_at(first));
    Ok(())
}

/// The tables in a folder, the newest first.
fn tables_in(folder: &Path) -> Vec<PathBuf> {
    let is_table = |path: &PathBuf| {
        path.extension().is_some_and(|ending| EXTENSIONS.iter().any(|known| ending.eq_ignore_ascii_case(known)))
    };
    let entries = std::fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut tables: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(is_table).collect();
    tables.sort_by_cached_key(|path| (Reverse(path.metadata().and_then(|data| data.modified()).ok()), path.clone()));
    tables.truncate(MOST_NEARBY);
    tables
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn choose_file(app: &mut App, kind: Kind) -> Outcome {
    choose_file_for(app, Goal::Merge(kind))
}

/// A staff list says nothing of the work, so `ask_work` follows it.
pub fn start_a_plan(app: &mut App, ask_work: AskWork) -> Outcome {
    choose_file_for(app, Goal::NewPlan(ask_work))
}

fn choose_file_for(app: &mut App, goal: Goal) -> Outcome {
    let title: String = text::capitalised(&goal.words());
    let picker: Picker = Picker::new(&title);
    let ask_name =
        move |app: &mut App| {
            let form = prompt(title, "File", "", move |app, typed| read(app, typed_path(typed)?, goal));
            app.open(form.help(
                "Type its name or drop it here. Cells copied from a spreadsheet can also be pasted into any view.",
            ));
            Ok(())
        };
    let tables: Vec<PathBuf> = tables_in(&folder(app));
    if tables.is_empty() {
        return ask_name(app);
    }
    let picker: Picker = tables
        .into_iter()
        .fold(picker, |picker, path| picker.item(file_name(&path), "", move |app| read(app, path, goal)));
    app.open(picker.item("Another file", "by its name", ask_name));
    Ok(())
}

fn read(app: &mut App, path: PathBuf, goal: Goal) -> Outcome {
    let path: PathBuf = if path.exists() { path } else { folder(app).join(path) };
    path.metadata().map_err(|error| files::BadFile::unreadable(&path, &error))?;
    let origin: String = file_name(&path);
    let next_week = app.settings().next_week();
    let load = move |_: &_| {
        let source = Source::from_bytes(&files::read_bytes(&path)?)?;
        let goal = match goal {
            Goal::NewPlan(ask_work) if import::starting_kind(&source, next_week) == Kind::Staff => {
                Goal::People(ask_work)
            }
            _ => goal,
        };
        Ok((source, goal))
    };
    app.run("Reading the table", load, move |app, source: Result<(Source, Goal), Refusal>| {
        match source {
            Ok((source, goal)) => Attempt::new(origin, Arc::new(source), goal).run(app, None),
            Err(refusal) => app.open(failure(&origin, &refusal)),
        }
        Ok(())
    });
    Ok(())
}

/// Offered the text of each paste into a view. Returns whether it was taken as a table to import;
/// if not, its cells are written at the cursor.
pub fn pasted(app: &mut App, text: &str) -> Outcome<bool> {
    let Ok(source) = Source::from_text(text).map(Arc::new) else { return Ok(false) };
    let kinds: Vec<Kind> = if text.len() > LONGEST_TRIED {
        Kind::value_variants().to_vec()
    } else {
        import::likely_kinds(&app.scenario_with_plan(), &source)
    };
    let attempt = move |app: &mut App, kind: Kind| {
        let (origin, goal) = ("the pasted cells".to_owned(), Goal::Merge(kind));
        Attempt::new(origin, source.clone(), goal).run(app, None);
        Ok(())
    };
    match kinds[..] {
        [] => return Ok(false),
        [kind] => attempt(app, kind)?,
        _ => app.open(choose_kind("What do the pasted cells hold?", &kinds, attempt)),
    }
    Ok(true)
}

fn failure(origin: &str, refusal: &Refusal) -> Report {
    let report: Report = Report::new(format!("Cannot import {origin}"));
    report.styled(Role::Bad, text::capitalised(&refusal.to_string())).line("").line("Nothing was changed.")
}
