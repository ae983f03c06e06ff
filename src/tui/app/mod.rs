//! The planner's state, and the one way in which a scenario changes. It knows no particular view or tool.

pub mod catalogue;
pub mod command;
pub mod dialog;
pub mod file;
pub mod live;
mod marking;
pub mod sheet;
pub mod view;

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use jiff::civil::Date;
use ratatui::layout::{Rect, Size};

use super::canvas::Button;
use super::costs::Costs;
use super::cursors::Grids;
use super::history::History;
use super::states::States;
use super::theme::{Page, Role, Theme};
use super::view_id::ViewId;
use super::{Outcome, Refusal};
use crate::files::session::StateFolder;
use crate::jobs::{Jobs, Kept, Update};
use crate::scenario::{Assignment, Roster, Scenario, Settings};
use crate::{jobs, year};
use catalogue::Catalogue;
use dialog::Dialog;
use file::Filing;
use live::{Live, Step};

pub type Job = jobs::Job<App>;

pub(super) const NO_ROTA: &str = "there is no rota yet; press n in Rota to start one";

pub struct App {
    pub view: ViewId,
    pub catalogue: &'static Catalogue,
    /// Each view's and each tool's own. Reset when another file is opened.
    pub states: States,
    pub grids: Grids,
    pub jobs: Jobs<App>,
    pub(super) history: History<Snapshot>,
    pub(super) live: Live,
    pub(super) filing: Filing,
    pub(super) dialogs: Vec<Box<dyn Dialog>>,
    /// Shown until the next key.
    pub(super) message: Option<(Role, String)>,
    /// Each view's costs as they stood before the last edit.
    pub(super) costs_before: HashMap<ViewId, Costs>,
    pub(super) buttons: Vec<(Rect, Button)>,
    pub(super) theme: Arc<Theme>,
    /// The terminal's colours, if it told them.
    pub(super) page: Option<Page>,
    pub(super) prefers_table: bool,
    /// Of the last frame.
    pub(super) size: Size,
    pub(super) request: Option<Request>,
    /// Asked each time, since a planner may stay open overnight.
    pub today: Box<dyn Fn() -> Date>,
    pub now: fn() -> Option<jiff::civil::DateTime>,
}

/// What the app wants of the terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Request {
    Quit,
    Suspend,
    /// The process was stopped from outside, and the screen may hold anything.
    Repaint,
    /// Text for the system's clipboard.
    Copy(String),
}

/// What undo brings back.
#[derive(Clone)]
pub(super) struct Snapshot {
    pub scenario: Arc<Scenario>,
    pub plan: Step,
}

impl Snapshot {
    fn of(mut scenario: Scenario) -> Self {
        Self { plan: Step::keeping(take_plan(&mut scenario)), scenario: Arc::new(scenario) }
    }

    pub fn scenario_with_plan(&self) -> Scenario {
        let mut scenario: Scenario = Scenario::clone(&self.scenario);
        if let (Some(roster), Some(kept)) = (&mut scenario.roster, &self.plan.kept) {
            roster.plan = kept.listed_for(roster).ok();
        }
        scenario
    }
}

fn take_plan(scenario: &mut Scenario) -> Option<Kept> {
    let plan: Vec<Assignment> = scenario.roster.as_mut()?.plan.take()?;
    Some(Kept::Listed(Arc::new(plan)))
}

impl App {
    pub(super) fn new(
        catalogue: &'static Catalogue,
        updates: Sender<Update<Self>>,
        state: StateFolder,
        work_per_second: Option<u64>,
    ) -> Self {
        let on_failure = |app: &mut Self, job: &str, why: &str| {
            app.refuse(
                format!("{job} stopped on a fault in rotaplan ({why}). Your work is safe; please report it").into(),
            );
        };
        Self {
            view: ViewId::Rota,
            catalogue,
            states: States::default(),
            grids: Grids::default(),
            jobs: Jobs::new(updates, on_failure, work_per_second),
            history: History::new(Snapshot::of(Scenario::named(""))),
            live: Live::default(),
            filing: Filing::new(state),
            dialogs: Vec::new(),
            message: None,
            costs_before: HashMap::new(),
            buttons: Vec::new(),
            theme: Arc::new(Theme::named("", false)),
            page: None,
            prefers_table: false,
            size: Size::ZERO,
            request: None,
            today: Box::new(crate::values::today),
            now: crate::values::now,
        }
    }

    /// Always valid. The roster's `plan` is left out of it: see [`Self::scenario_with_plan`].
    pub fn scenario(&self) -> &Arc<Scenario> {
        &self.history.now().scenario
    }

    /// The scenario as it would be saved, with the plan on screen.
    pub fn scenario_with_plan(&self) -> Scenario {
        self.history.now().scenario_with_plan()
    }

    /// The scenario and its plan as far back as undo goes.
    pub fn earliest_scenario(&self) -> Scenario {
        self.history.earliest().scenario_with_plan()
    }

    pub fn roster(&self) -> Option<&Roster> {
        self.scenario().roster.as_ref()
    }

    pub fn settings(&self) -> &Settings {
        &self.scenario().settings
    }

    /// Starts on another scenario, with nothing to undo.
    pub(super) fn load(&mut self, mut scenario: Scenario) {
        scenario.settle();
        year::follow(&mut scenario);
        self.jobs.cancel_all();
        self.view = ViewId::first_of(&scenario);
        (self.states, self.live) = Default::default();
        self.grids.start_again();
        self.costs_before.clear();
        self.history = History::new(Snapshot::of(scenario));
        self.refresh(None);
    }

    /// One step of undo, called `label` ("add a month"). If `change` fails or leaves the scenario
    /// invalid, nothing changes. A change that sets the roster's `plan` puts that plan on screen.
    pub fn edit(&mut self, label: &str, change: impl FnOnce(&mut Scenario) -> Outcome) -> Outcome {
        let mut draft: Scenario = Scenario::clone(self.scenario());
        change(&mut draft)?;
        self.commit(label, draft)
    }

    pub fn edit_roster(&mut self, label: &str, change: impl FnOnce(&mut Roster) -> Outcome) -> Outcome {
        self.edit(label, |scenario| change(scenario.roster.as_mut().ok_or(NO_ROTA)?))
    }

    /// [`Self::edit`] for a scenario that is already changed.
    pub fn commit(&mut self, label: &str, mut draft: Scenario) -> Outcome {
        draft.settle();
        year::follow(&mut draft);
        if draft == **self.scenario() {
            return Ok(());
        }
        draft.validate()?;
        // Calendars that have gone out must stay this plan's under its new name.
        if draft.name != self.scenario().name && self.roster().is_some() {
            draft.identity.get_or_insert_with(|| self.scenario().name.clone());
        }
        let plan: Step = match take_plan(&mut draft) {
            Some(given) => Step::keeping(Some(given)),
            None if draft.roster.is_none() => Step::keeping(None),
            None if draft.roster.as_ref() == self.roster() => self.history.now().plan.clone(),
            None => self.history.now().plan.edited(),
        };
        self.push(label, Snapshot { scenario: Arc::new(draft), plan });
        Ok(())
    }

    /// [`Self::commit`] for a roster on other dates, which owes nothing to the plan on screen.
    pub fn commit_afresh(&mut self, label: &str, mut draft: Scenario) -> Outcome {
        draft.settle();
        draft.validate()?;
        self.push(label, Snapshot { scenario: Arc::new(draft), plan: Step::keeping(None) });
        self.costs_before.clear();
        Ok(())
    }

    /// A step of undo in which only the plan changes.
    pub(super) fn push_plan(&mut self, label: &str, plan: Step) {
        self.push(label, Snapshot { scenario: self.scenario().clone(), plan });
    }

    fn push(&mut self, label: &str, snapshot: Snapshot) {
        let before: Arc<Scenario> = self.remember();
        self.history.push(label, snapshot);
        self.refresh(Some(&before));
    }

    /// Keeps a solver's result in the present step, to be saved and to come back on undo. It is no
    /// edit: nothing is solved again.
    pub fn amend(&mut self, change: impl FnOnce(&mut Scenario)) {
        change(Arc::make_mut(&mut self.history.now_mut().scenario));
    }

    pub(super) fn undo(&mut self) -> Outcome {
        self.travel("Undone", |history| history.undo().ok_or("there is nothing to undo".into()))
    }

    pub(super) fn redo(&mut self) -> Outcome {
        self.travel("Redone", |history| history.redo().ok_or("there is nothing to redo".into()))
    }

    fn travel(&mut self, verb: &str, step: fn(&mut History<Snapshot>) -> Outcome<String>) -> Outcome {
        let before: Arc<Scenario> = self.remember();
        let label: String = step(&mut self.history)?;
        self.say(format!("{verb}: {label}"));
        self.refresh(Some(&before));
        Ok(())
    }

    fn remember(&mut self) -> Arc<Scenario> {
        self.costs_before =
            ViewId::ALL.into_iter().filter_map(|id| Some((id, (self.catalogue.view)(id).costs(self)?))).collect();
        self.scenario().clone()
    }

    fn refresh(&mut self, before: Option<&Scenario>) {
        self.stop_asked_jobs();
        self.follow_step();
        if before.is_some() {
            self.keep_unsaved();
        }
        for id in ViewId::ALL {
            (self.catalogue.view)(id).refresh(self, before);
        }
    }

    /// The id of the sheet that has the keys in this view, if it has any cells.
    pub fn focus(&self) -> Option<&'static str> {
        self.grids.focus.get(&self.view).copied()
    }

    pub fn say(&mut self, words: impl Into<String>) {
        self.message = Some((Role::Accent, words.into()));
    }

    /// Asks the terminal to put text on the system's clipboard.
    pub fn copy_out(&mut self, text: String) {
        self.request.get_or_insert(Request::Copy(text));
    }

    pub fn refuse(&mut self, refusal: Refusal) {
        self.message = Some((Role::Bad, refusal.to_string()));
    }

    /// Shows the refusal, if there is one.
    pub fn report(&mut self, outcome: Outcome) {
        outcome.unwrap_or_else(|refusal| self.refuse(refusal));
    }

    pub fn open(&mut self, dialog: impl Dialog + 'static) {
        self.dialogs.push(Box::new(dialog));
    }

    /// Runs something that the user asked for in the background, then hands its result to `then`.
    /// `name` ("Comparing") shows with its progress; Esc stops it, and so does any edit.
    pub fn run<T: Send + 'static>(
        &mut self,
        name: &'static str,
        work: impl FnOnce(&Job) -> T + Send + 'static,
        then: impl FnOnce(&mut Self, T) -> Outcome + Send + 'static,
    ) {
        self.jobs.start(name, true, |job| {
            let result: T = work(job);
            job.post(|app| {
                let outcome: Outcome = then(app, result);
                app.report(outcome);
            });
        });
    }

    /// Starts a view's own solve, which cancels the one before it. It reports with [`Job::post`].
    pub fn solve(&mut self, name: &'static str, work: impl FnOnce(&Job) + Send + 'static) {
        self.jobs.start(name, false, work);
    }

    /// Returns whether there was a job to stop.
    pub(super) fn stop_asked_jobs(&mut self) -> bool {
        let asked: Vec<&str> = self.jobs.running().filter(|(_, job)| job.is_asked_for).map(|(name, _)| name).collect();
        for name in &asked {
            self.jobs.cancel(name);
            self.say(format!("{name}: stopped"));
        }
        !asked.is_empty()
    }
}
