//! The roster's plan on screen: it follows each edit, and undo brings it back.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::jobs::{self, Aim, Basis, Kept, News, Replan, Rescored, Rota};
use crate::roster::{Method, Plan, Warm};
use crate::scenario::{Invalid, Money, Scenario};
use crate::tui::{App, Outcome};

pub const SCORING: &str = "Checking the rota";
pub const JOB: &str = "Planning the rota";

/// The plan as undo keeps it.
#[derive(Clone)]
pub struct Step {
    pub kept: Option<Kept>,
    /// What is still to be done to it. `Keep` once it has settled.
    pub aim: Aim,
}

/// The plan as it is on screen, and what the search knows of it.
#[derive(Default)]
pub struct Live {
    pub shown: Option<Arc<Rota>>,
    pub offer: Option<Arc<Rota>>,
    /// `None` until the user shows or hides the offer.
    pub is_offer_drawn: Option<bool>,
    pub bound: Option<Money>,
    pub is_proven: bool,
    /// From the edit to the plan on screen, or to its proof.
    pub took: Duration,
    /// Whether `shown` is still that of an earlier scenario.
    pub is_behind: bool,
    pub warm: Arc<Mutex<Warm>>,
    /// `None` unless the user has chosen another than the usual.
    pub method: Option<Method>,
}

impl Step {
    pub fn keeping(kept: Option<Kept>) -> Self {
        Self { aim: if kept.is_some() { Aim::Keep } else { Aim::Afresh }, kept }
    }

    /// The step that follows an edit of the roster.
    pub fn edited(&self) -> Self {
        let settled: Option<(Basis, Arc<Plan>)> = match (&self.aim, &self.kept) {
            (Aim::Keep, Some(Kept::Solved { basis, plan, .. })) => Some((basis.clone(), plan.clone())),
            (Aim::Repair { settled }, _) => settled.clone(),
            _ => None,
        };
        Self { kept: self.kept.clone(), aim: Aim::Repair { settled } }
    }
}

impl App {
    /// The plan on screen. In a command it is that of the present roster. In a draw or a refresh it may,
    /// for a moment, be that of the roster before the edit.
    pub fn rota(&self) -> Option<&Arc<Rota>> {
        self.live.shown.as_ref()
    }

    /// The plan on screen, or a refusal that says why there is none.
    pub fn rota_or_refusal(&self) -> Outcome<Arc<Rota>> {
        let why: &str =
            if self.roster().is_some() { "the rota is still being read; try again" } else { super::NO_ROTA };
        self.rota().cloned().ok_or(why.into())
    }

    pub fn is_rota_behind(&self) -> bool {
        self.live.is_behind && self.jobs.is_running(SCORING)
    }

    /// Starts again from the present step, unless the plan on screen is already its plan.
    pub fn follow_step(&mut self) {
        let is_on_screen: bool = match (self.rota(), &self.history.now().plan.kept) {
            (Some(shown), Some(Kept::Solved { plan, .. })) => {
                Arc::ptr_eq(plan, &shown.plan) && self.roster() == Some(&shown.basis.roster) && !self.live.is_behind
            }
            _ => false,
        };
        if !is_on_screen || matches!(self.history.now().plan.aim, Aim::Afresh) {
            self.replan(jobs::SEARCH_TIME);
        }
    }

    /// A command that comes before the last edit has been scored must not act on the plan before it.
    pub fn catch_up(&mut self) {
        if let Some(rescored) = self.is_rota_behind().then(|| self.rescoring()()).flatten() {
            self.jobs.cancel(SCORING);
            self.improve(rescored, jobs::SEARCH_TIME, Instant::now());
        }
    }

    /// Takes only handles, so that all the work falls to whichever thread calls the result.
    fn rescoring(&self) -> impl FnOnce() -> Option<Result<Rescored, Invalid>> + Send + use<> {
        let Step { kept, aim } = self.history.now().plan.clone();
        let (scenario, method): (Arc<Scenario>, Method) =
            (self.scenario().clone(), self.live.method.unwrap_or(Method::AUTO));
        move || Some(Replan { roster: scenario.roster.clone()?, from: kept, aim, method }.rescore())
    }

    /// Applies the smallest repair of everything that gives way, as for a plan that was copied from another period.
    pub fn mend_whole_plan(&mut self) {
        self.history.now_mut().plan.aim = Aim::Mend;
        self.replan(jobs::SEARCH_TIME);
    }

    pub fn stop_planning(&self) {
        self.jobs.cancel(SCORING);
        self.jobs.cancel(JOB);
    }

    pub fn replan(&mut self, search_time: Duration) {
        self.stop_planning();
        let shown: Option<Arc<Rota>> = self.live.shown.take().filter(|_| self.roster().is_some());
        self.live =
            Live { shown, is_behind: true, warm: self.live.warm.clone(), method: self.live.method, ..Live::default() };
        if self.roster().is_none() {
            return;
        }
        let (rescore, started) = (self.rescoring(), Instant::now());
        self.solve(SCORING, move |job| {
            if let Some(rescored) = rescore() {
                job.post(move |app| app.improve(rescored, search_time, started));
            }
        });
    }

    /// Shows the re-scored plan, and sets the solver on it.
    fn improve(&mut self, rescored: Result<Rescored, Invalid>, search_time: Duration, started: Instant) {
        let rescored: Rescored = match rescored {
            Ok(rescored) => rescored,
            Err(invalid) => {
                self.live.shown = None;
                return self.refuse(invalid.into());
            }
        };
        let was_planned = self.history.now().plan.kept.is_some();
        self.hear(News::Show(rescored.rota.clone()), started.elapsed());
        // Pins alone are no plan to save, or to repair.
        self.history.now_mut().plan.kept.take_if(|_| !was_planned);
        let warm: Arc<Mutex<Warm>> = self.live.warm.clone();
        self.solve(JOB, move |job| {
            let tell = |news: News| {
                let took: Duration = started.elapsed();
                job.post(move |app| app.hear(news, took));
            };
            if let Err(invalid) = rescored.improve(search_time, &warm, &|limit| job.budget(limit), &tell) {
                job.post(|app| app.refuse(invalid.into()));
            }
        });
    }

    pub fn hear(&mut self, news: News, took: Duration) {
        match news {
            News::Show(rota) => {
                let was_behind: bool = std::mem::take(&mut self.live.is_behind);
                let is_new_plan: bool = !was_behind && self.rota().is_some_and(|shown| shown.plan != rota.plan);
                self.history.now_mut().plan.kept = Some(rota.kept());
                (self.live.shown, self.live.offer, self.live.bound, self.live.took) = (Some(rota), None, None, took);
                if is_new_plan {
                    self.plan_changed();
                }
            }
            News::Settled => self.history.now_mut().plan.aim = Aim::Keep,
            News::Offer(rota) => self.live.offer = Some(rota),
            News::Bound(bound) => self.live.bound = self.live.bound.max(Some(bound)),
            News::Proven => (self.live.is_proven, self.live.took) = (true, took),
            News::Refused(why) => {
                self.live.method = None;
                self.refuse(format!("{why}. The method is back to {}", Method::AUTO).into());
            }
        }
    }
}
