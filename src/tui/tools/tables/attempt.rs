//! One try at an import: its source, its goal, and the answers so far.

use std::path::Path;
use std::sync::Arc;

use jiff::civil::Date;

use super::words_for;
use crate::files::import::{self, Answers, Imported, Kind, Refusal, Source};
use crate::scenario::Scenario;
use crate::tui::{App, Outcome};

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
    pub origin: String,
    pub source: Arc<Source>,
    pub goal: Goal,
    pub answers: Answers,
    /// For a plan that starts from a staff list: its name, dates, shifts and demand.
    pub work: Option<Arc<Scenario>>,
}

impl Goal {
    pub fn kind(self) -> Kind {
        let (Self::Merge(kind) | Self::NewPlan(kind)) = self;
        kind
    }

    pub fn words(self) -> String {
        match self {
            Self::Merge(kind) => format!("import {}", words_for(&kind).0.to_lowercase()),
            Self::NewPlan(_) => "start a plan".to_owned(),
        }
    }
}

impl Attempt {
    pub fn new(origin: String, source: Arc<Source>, goal: Goal) -> Self {
        Self { origin, source, goal, answers: Answers::default(), work: None }
    }

    /// For a plan that starts from it.
    pub fn name(&self) -> String {
        Path::new(&self.origin).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// "import leave from june.xlsx".
    pub fn label(&self) -> String {
        format!("{} from {}", self.goal.words(), self.origin)
    }

    pub fn result(&self, scenario: &Scenario, today: Date) -> Result<Imported, Refusal> {
        let (mut imported, earlier) = match self.goal {
            Goal::Merge(kind) => {
                (import::import(scenario, &self.source, kind, &self.answers)?, scenario.roster.as_ref())
            }
            Goal::NewPlan(kind) => {
                let unnamed = || Scenario { settings: scenario.settings.clone(), ..Scenario::named(&self.name()) };
                let blank = self.work.as_deref().cloned().unwrap_or_else(unnamed);
                (import::propose(&blank, &self.source, kind, blank.settings.next_week(), &self.answers)?, None)
            }
        };
        if self.goal.kind() == Kind::Rota && !self.answers.0.contains(&import::Answer::AsPattern) {
            imported.close_days_before(today, earlier);
        }
        Ok(imported)
    }

    pub fn commit(&self, app: &mut App, mut scenario: Scenario) -> Outcome {
        let Goal::Merge(kind) = self.goal else {
            app.begin_unsaved(scenario);
            app.say(match self.goal.kind() {
                Kind::Staff => "Here is a first rota for your staff. i imports your demand and leave, and Ctrl-S saves",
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
