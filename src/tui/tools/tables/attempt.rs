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
                let name = Path::new(&self.origin).file_stem().unwrap_or_default().to_string_lossy();
                let blank = Scenario { settings: scenario.settings.clone(), ..Scenario::named(&name) };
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
