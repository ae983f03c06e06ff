//! The file that the plan is in, and whether it has all that is on screen.

use std::path::{Path, PathBuf};

use super::Snapshot;
use crate::files::session::{Session, StateFolder};
use crate::tui::App;

pub struct Filing {
    pub state: StateFolder,
    /// The files from which the user stepped back to this one, the latest period first.
    pub later_periods: Vec<PathBuf>,
    pub session: Session,
    /// The step of undo that is as the file is, or as it was opened.
    pub saved_revision: Option<u64>,
    /// Whether the plan of that step was written, so that a later plan is an unsaved change.
    pub is_plan_written: bool,
    /// Whether the user knows that the file has changed on disk.
    pub has_told_of_change: bool,
    /// Whether the plan came from the questions for a new one, and not from a file or a spreadsheet's rota.
    pub is_first_draft: bool,
}

impl Filing {
    pub fn new(state: StateFolder) -> Self {
        Self::of(Session::untitled(&state, ""), state)
    }

    pub fn of(session: Session, state: StateFolder) -> Self {
        Self {
            state,
            later_periods: Vec::new(),
            session,
            saved_revision: Some(0),
            is_plan_written: false,
            has_told_of_change: false,
            is_first_draft: false,
        }
    }
}

impl App {
    /// The file that Save writes to, once there is one.
    pub fn path(&self) -> Option<&Path> {
        self.filing.session.path()
    }

    pub fn is_unsaved(&self) -> bool {
        self.filing.saved_revision != Some(self.history.revision())
    }

    /// Keeps a copy for the next start, in case this one ends badly.
    pub fn keep_unsaved(&mut self) {
        if self.is_unsaved() {
            let snapshot: Snapshot = self.history.now().clone();
            self.filing.session.keep_unsaved(move || snapshot.scenario_with_plan());
        } else {
            self.filing.session.discard_unsaved();
        }
    }

    /// The search has put another plan on screen.
    pub(super) fn plan_changed(&mut self) {
        if self.filing.is_plan_written && !self.is_unsaved() {
            self.filing.saved_revision = None;
        }
        if self.is_unsaved() {
            self.keep_unsaved();
        }
    }
}
