//! One try at an import: its source, its goal, and the answers so far.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use jiff::civil::Date;

use super::words_for;
use crate::files::import::{self, Answers, Imported, Kind, Refusal, Source};
use crate::scenario::{Preset, Roster, Scenario};
use crate::tui::dialog::{Confirm, Picker};
use crate::tui::{App, Outcome};

pub const JOB: &str = "Importing";
const WELCOME: &str = "Here is your rota as a plan. i adds your staff list, and then n starts the period after it";

/// Makes a plan for the people of a scenario, and then does what follows.
pub type AskWork = fn(&mut App, Scenario, Rc<dyn Fn(&mut App)>);

#[derive(Clone, Copy)]
pub enum Goal {
    Merge(Kind),
    /// From a rota, unless the file turns out to be a staff list.
    NewPlan(AskWork),
    /// The people for a new plan, whose work is asked for afterwards.
    People(AskWork),
    /// The notes beside those people, which can be read once the plan has its shifts.
    Notes,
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
        match self {
            Self::Merge(kind) => kind,
            Self::NewPlan(_) => Kind::Rota,
            Self::People(_) | Self::Notes => Kind::Staff,
        }
    }

    pub fn words(self) -> String {
        match self {
            Self::Merge(kind) => format!("import {}", words_for(&kind).0.to_lowercase()),
            Self::NewPlan(_) | Self::People(_) => "start a plan".to_owned(),
            Self::Notes => "follow the notes".to_owned(),
        }
    }
}

impl Attempt {
    pub fn new(origin: String, source: Arc<Source>, goal: Goal) -> Self {
        Self { origin, source, goal, answers: Answers::default() }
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
            Goal::Notes => (import::follow_notes(scenario, &self.source, &self.answers)?, None),
            Goal::NewPlan(_) | Goal::People(_) => {
                let name = Path::new(&self.origin).file_stem().unwrap_or_default().to_string_lossy();
                let (settings, next_week) = (scenario.settings.clone(), scenario.settings.next_week());
                let roster = matches!(self.goal, Goal::People(_)).then(|| Roster::empty(next_week, 7));
                let mut blank = Scenario { settings, roster, ..Scenario::named(&name) };
                blank.settle();
                (import::propose(&blank, &self.source, self.goal.kind(), next_week, &self.answers)?, None)
            }
        };
        if self.goal.kind() == Kind::Rota && !self.answers.0.contains(&import::Answer::AsPattern) {
            imported.close_days_before(today, earlier);
        }
        Ok(imported)
    }

    /// `follow_notes` comes after the questions that a staff list leads to.
    pub fn commit(&self, app: &mut App, mut scenario: Scenario, follow_notes: fn(Self, &mut App)) -> Outcome {
        let kind = self.goal.kind();
        match self.goal {
            Goal::NewPlan(_) => {
                app.begin_unsaved(scenario.clone());
                app.say(WELCOME);
                app.open(ask_for_the_law(&scenario));
                return Ok(());
            }
            Goal::People(ask_work) => {
                let notes = Self { goal: Goal::Notes, ..self.clone() };
                ask_work(app, scenario, Rc::new(move |app| follow_notes(notes.clone(), app)));
                return Ok(());
            }
            Goal::Merge(_) | Goal::Notes => {}
        }
        // A rota goes on screen as it is, and a staff list moves no shift. After anything else the plan is repaired,
        // or made afresh while it is still the planner's own first draft.
        app.filing.is_first_draft &= kind != Kind::Rota;
        let is_in_use = scenario.roster.iter().any(|it| it.published.is_some() || it.closed_until.is_some());
        let is_afresh = app.filing.is_first_draft && !is_in_use && !matches!(kind, Kind::Requests | Kind::Actuals);
        let has_shifts = scenario.roster.iter().flat_map(|roster| &roster.plan).any(|plan| !plan.is_empty());
        let had_leaders = app.roster().is_some_and(|roster| roster.leading_tag().is_some());
        let stays = kind == Kind::Staff && has_shifts && !is_afresh;
        scenario.roster.iter_mut().filter(|_| kind != Kind::Rota && !stays).for_each(|roster| roster.plan = None);
        if is_afresh {
            app.commit_afresh(&self.label(), scenario)?
        } else {
            app.commit(&self.label(), scenario)?
        }
        app.say(format!("Imported {}{}; u undoes it all", self.origin, if stays { " and moved no shift" } else { "" }));
        if kind == Kind::Staff && !had_leaders {
            offer_to_require_a_leader(app);
        }
        Ok(())
    }
}

/// A rota does not say which rules it was made to keep. Its shifts stay as they are.
fn ask_for_the_law(scenario: &Scenario) -> Picker {
    let keeping = |preset: Option<&'static Preset>| {
        let mut draft = scenario.clone();
        move |app: &mut App| {
            if let Some((preset, roster)) = preset.zip(draft.roster.as_mut()) {
                preset.apply(roster);
                app.commit(&format!("add the rules of {}", preset.name), draft)?;
            }
            app.say(WELCOME);
            Ok(())
        }
    };
    let basic = "11 hours between shifts, and six days in a row";
    let picker = Picker::new("Which working-time rules apply?").item("Basic rest only", basic, keeping(None));
    Preset::all().iter().filter(|preset| preset.is_for_everyone()).fold(picker, |picker, preset| {
        picker.item(&preset.name, "with weekly limits and breaks", keeping(Some(preset)))
    })
}

/// A list that marks who holds a key, or can take charge, means one of them to be there.
fn offer_to_require_a_leader(app: &mut App) {
    let Some((roster, tag)) = app.roster().and_then(|roster| Some((roster, roster.leading_tag()?))) else { return };
    if roster.demand.iter().all(|entry| !entry.cover().who.contains(tag)) {
        let question =
            format!("The list marks some people as \"{tag}\". Must one of them be at work at certain times?");
        let confirm = Confirm::new("Keyholders, and people in charge", question);
        app.open(confirm.answer("y", "Yes, choose when", app.catalogue.keyholder).answer("n", "No", |_| Ok(())));
    }
}
