//! From a file or a pasted block to its review, and from there to one edit.

use clap::ValueEnum;
use jiff::civil::Date;
use std::{
    cmp::Reverse,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::review::Review;
use super::{folder, words_for};
use crate::files::{
    self,
    import::{self, Answers, Imported, Kind, Refusal, Source},
};
use crate::scenario::Scenario;
use crate::tui::dialog::{Picker, Report, prompt};
use crate::tui::{App, Outcome, Role, ViewId, filing::typed_path, new_plan, text};

const EXTENSIONS: [&str; 8] = ["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "ics"];
const MOST_NEARBY: usize = 30;
/// A longer paste is not tried as each kind while the screen waits.
const LONGEST_TRIED: usize = 100_000;
pub const JOB: &str = "Importing";

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Merge(Kind),
    /// From a table of this kind, which is told once the file is read.
    NewPlan(Kind),
}

#[derive(Clone)]
pub struct Attempt {
    /// The file's name, or "the pasted cells".
    origin: String,
    source: Arc<Source>,
    pub goal: Goal,
    pub answers: Answers,
}

impl Goal {
    pub fn kind(self) -> Kind {
        let (Self::Merge(kind) | Self::NewPlan(kind)) = self;
        kind
    }

    fn words(self) -> String {
        match self {
            Self::Merge(kind) => format!("import {}", words_for(&kind).0.to_lowercase()),
            Self::NewPlan(_) => "start a plan".to_owned(),
        }
    }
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
    choose_file_for(app, Goal::Merge(kind))
}

pub fn start_a_plan(app: &mut App) -> Outcome {
    choose_file_for(app, Goal::NewPlan(Kind::Rota))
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
    let next_week = new_plan::next_week(app.settings());
    let load = move |_: &_| {
        let source = Source::from_bytes(&files::read_bytes(&path)?)?;
        let goal =
            if let Goal::NewPlan(_) = goal { Goal::NewPlan(import::starting_kind(&source, next_week)) } else { goal };
        Ok((source, goal))
    };
    app.run("Reading the table", load, move |app, source: Result<(Source, Goal), Refusal>| {
        match source {
            Ok((source, goal)) => {
                Attempt { origin, source: Arc::new(source), goal, answers: Answers::default() }.run(app, None)
            }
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
        Attempt { origin, source: source.clone(), goal, answers: Answers::default() }.run(app, None);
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

impl Attempt {
    /// "import leave from june.xlsx".
    pub fn label(&self) -> String {
        format!("{} from {}", self.goal.words(), self.origin)
    }

    fn result(&self, scenario: &Scenario, today: Date) -> Result<Imported, Refusal> {
        let (mut imported, earlier) = match self.goal {
            Goal::Merge(kind) => {
                (import::import(scenario, &self.source, kind, &self.answers)?, scenario.roster.as_ref())
            }
            Goal::NewPlan(kind) => {
                let name = Path::new(&self.origin).file_stem().unwrap_or_default().to_string_lossy();
                let blank = Scenario { settings: scenario.settings.clone(), ..Scenario::named(&name) };
                (
                    import::propose(&blank, &self.source, kind, new_plan::next_week(&blank.settings), &self.answers)?,
                    None,
                )
            }
        };
        if self.goal.kind() == Kind::Rota && !self.answers.0.contains(&import::Answer::AsPattern) {
            imported.close_days_before(today, earlier);
        }
        Ok(imported)
    }

    /// Its review takes the place of the last one, with the cursor on the sheet if it was there.
    pub fn run(self, app: &mut App, cursor: Option<import::Place>) {
        let (scenario, attempt) = (app.scenario_with_plan(), self.clone());
        let today = (app.today)();
        let work = move |_: &_| attempt.result(&scenario, today);
        app.run(JOB, work, move |app, result: Result<Imported, Refusal>| {
            let title = text::capitalised(&self.label());
            app.dialogs.retain(|dialog| dialog.title() != title);
            app.open(Review::new(self, result, cursor));
            Ok(())
        });
    }

    pub fn commit(&self, app: &mut App, mut scenario: Scenario) -> Outcome {
        let Goal::Merge(kind) = self.goal else {
            app.begin_unsaved(scenario);
            app.say(match self.goal.kind() {
                Kind::Staff => {
                    "Here are your staff, on one shift for now. Give them your shifts and demand; Ctrl-S saves"
                }
                _ => "Here is your rota as a plan. n starts the period after it, and Ctrl-S saves it",
            });
            return Ok(());
        };
        // A rota goes on screen as it is, and a staff list moves no shift. After anything else the plan is repaired.
        let has_shifts = scenario.roster.iter().flat_map(|roster| &roster.plan).any(|plan| !plan.is_empty());
        let stays = kind == Kind::Staff && has_shifts;
        scenario.roster.iter_mut().filter(|_| kind != Kind::Rota && !stays).for_each(|roster| roster.plan = None);
        app.commit(&self.label(), scenario)?;
        app.say(format!("Imported {}{}; u undoes it all", self.origin, if stays { " and moved no shift" } else { "" }));
        Ok(())
    }
}
