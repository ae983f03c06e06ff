//! An edit that brings its own plan: a stand-in, a fix, or a what-if that is taken.

use std::sync::Arc;

use crate::jobs::{Kept, Rota};
use crate::roster::Plan;
use crate::scenario::Scenario;
use crate::tui::{App, Outcome};

impl App {
    /// [`Self::commit`], with the cells marked in which the draft's plan differs from the one on screen.
    pub fn commit_marking(&mut self, label: &str, draft: Scenario) -> Outcome {
        let has_plan: bool = draft.roster.as_ref().is_some_and(|roster| roster.plan.is_some());
        let before: Option<Arc<Rota>> = self.rota().filter(|_| has_plan).cloned();
        self.commit(label, draft)?;
        let Some(before) = before else { return Ok(()) };
        self.catch_up();
        let Some(now) = self.rota().cloned() else { return Ok(()) };
        let earlier: Plan = now.model.plan_from(&before.model.assignments(&before.plan));
        self.history.now_mut().plan.kept = Some(Kept::Solved {
            basis: now.basis.clone(),
            // A plan of its own, so that the step is not taken to be on screen already.
            plan: Arc::new(Plan::clone(&now.plan)),
            earlier: Some(Arc::new(earlier)),
        });
        self.follow_step();
        Ok(())
    }
}
