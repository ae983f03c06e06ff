//! From a file or a pasted block, through any questions, to a preview and one edit.

use clap::ValueEnum;
use std::{
    cmp::Reverse,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{folder, words_for};
use crate::files::{
    self,
    import::{self, Answers, Imported, Kind, Refusal, Source},
};
use crate::scenario::Scenario;
use crate::tui::dialog::{Picker, Report, prompt};
use crate::tui::{App, Outcome, Role, ViewId, filing::typed_path, text};

const EXTENSIONS: [&str; 8] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "ics"];
const MOST_NEARBY: usize = 30;
/// A longer paste is not tried as each kind while the screen waits.
const LONGEST_TRIED: usize = 100_000;
/// Of the changes, and of the notes.
const MOST_SHOWN: usize = 300;

#[derive(Clone)]
struct Attempt {
    /// The file's name, or "the pasted cells".
    origin: String,
    source: Arc<Source>,
    kind: Kind,
    answers: Answers,
}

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
    let title: String = format!("Import {}", words_for(&kind).0.to_lowercase());
    let picker: Picker = Picker::new(&title);
    let ask_name =
        move |app: &mut App| {
            let form = prompt(title, "File", "", move |app, typed| read(app, typed_path(typed)?, kind));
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
        .fold(picker, |picker, path| picker.item(file_name(&path), "", move |app| read(app, path, kind)));
    app.open(picker.item("Another file", "by its name", ask_name));
    Ok(())
}

fn read(app: &mut App, path: PathBuf, kind: Kind) -> Outcome {
    let path: PathBuf = if path.exists() { path } else { folder(app).join(path) };
    path.metadata().map_err(|error| files::BadFile::unreadable(&path, &error))?;
    let origin: String = file_name(&path);
    let load = move |_: &_| Source::from_bytes(&files::read_bytes(&path)?);
    app.run("Reading the table", load, move |app, source: Result<Source, Refusal>| {
        match source {
            Ok(source) => Attempt { origin, source: Arc::new(source), kind, answers: Answers::default() }.run(app),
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
        Attempt { origin: "the pasted cells".to_owned(), source: source.clone(), kind, answers: Answers::default() }
            .run(app);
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

fn listed(report: Report, heading: &str, role: Role, lines: &[String]) -> Report {
    let more: Option<String> = (lines.len() > MOST_SHOWN).then(|| format!("and {} more", lines.len() - MOST_SHOWN));
    let lines = lines.iter().take(MOST_SHOWN).cloned().chain(more);
    lines.fold(report.heading(heading), |report, line| report.pieces(vec![(role, "  ".to_owned()), (role, line)]))
}

impl Attempt {
    fn run(self, app: &mut App) {
        let (scenario, attempt): (Scenario, Self) = (app.scenario_with_plan(), self.clone());
        let work = move |_: &_| import::import(&scenario, &attempt.source, attempt.kind, &attempt.answers);
        app.run("Importing", work, move |app, result: Result<Imported, Refusal>| {
            app.open(match result {
                Ok(imported) => self.preview(imported),
                Err(refusal) if refusal.choices().is_empty() => failure(&self.origin, &refusal),
                Err(refusal) => self.question(&refusal),
            });
            Ok(())
        });
    }

    fn question(self, refusal: &Refusal) -> Report {
        let report: Report = Report::new(format!("A question about {}", self.origin))
            .line(text::capitalised(&refusal.to_string()))
            .line("");
        refusal.choices().iter().fold(report, |report, choice| {
            let mut attempt: Self = self.clone();
            attempt.answers.0.push(choice.answer.clone());
            report.line(format!("  {}", choice.label)).leading_to(|app| {
                attempt.run(app);
                Ok(())
            })
        })
    }

    fn preview(self, Imported { mut scenario, changes, notes }: Imported) -> Report {
        let label: String = format!("import {} from {}", words_for(&self.kind).0.to_lowercase(), self.origin);
        let mut report: Report = Report::new(text::capitalised(&label));
        if !notes.is_empty() {
            report = listed(report, "Please check", Role::Warning, &notes).line("");
        }
        if changes.is_empty() {
            return report.line("Nothing to change: the plan already says all this.");
        }
        // Only an imported rota goes on screen as it is. After anything else the plan is repaired.
        scenario.roster.iter_mut().filter(|_| self.kind != Kind::Rota).for_each(|roster| roster.plan = None);
        listed(report, "What will change", Role::Plain, &changes).on_key("Enter", "import", move |app| {
            app.commit(&label, scenario)?;
            app.say(format!("Imported {}; u undoes it all", self.origin));
            Ok(())
        })
    }
}
