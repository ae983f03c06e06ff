//! The roster's plan on screen: it follows each edit, and undo brings it back.

pub mod bars;
mod board;
pub mod cell_commands;
mod cell_forms;
pub mod cells;
mod cursor;
pub mod demand;
pub mod detail;
pub mod duties;
pub mod hours;
pub mod labels;
pub mod lineup;
mod marking;
pub mod notes;
pub mod offer;
pub mod open;
pub mod pay;
pub mod reshape;
mod summary;
pub mod timeline;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use ratatui::layout::Rect;

pub use board::Board;
pub use cursor::{DAY_GRID, WEEK_GRID, go_to_day, show_cell, week_of};
pub use summary::costs;

use super::command::{Command, Group};
use super::dialog::{Picker, Reader, prompt};
use super::{App, Canvas, Outcome, ViewId, filing, new_plan, typed};
use crate::jobs::{self, Aim, Basis, Kept, News, Replan, Rescored, Rota};
use crate::roster::{Method, Plan, Warm};
use crate::scenario::{Invalid, Money, Scenario};

const SCORING: &str = "Checking the rota";
const JOB: &str = "Planning the rota";
const LONG_SEARCH: Duration = Duration::from_secs(60);

/// The plan as undo keeps it.
#[derive(Clone)]
pub(super) struct Step {
    pub kept: Option<Kept>,
    /// What is still to be done to it. `Keep` once it has settled.
    pub aim: Aim,
}

/// The plan as it is on screen, and what the search knows of it.
#[derive(Default)]
pub(super) struct Live {
    shown: Option<Arc<Rota>>,
    offer: Option<Arc<Rota>>,
    /// `None` until the user shows or hides the offer.
    is_offer_drawn: Option<bool>,
    bound: Option<Money>,
    is_proven: bool,
    /// From the edit to the plan on screen, or to its proof.
    took: Duration,
    /// Whether `shown` is still that of an earlier scenario.
    is_behind: bool,
    warm: Arc<Mutex<Warm>>,
    /// `None` unless the user has chosen another than the usual.
    method: Option<Method>,
    board: Cell<Option<Rc<Board>>>,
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
            if self.roster().is_some() { "the rota is still being read; try again" } else { super::app::NO_ROTA };
        self.rota().cloned().ok_or(why.into())
    }

    pub fn is_rota_behind(&self) -> bool {
        self.live.is_behind && self.jobs.is_running(SCORING)
    }

    /// Starts again from the present step, unless the plan on screen is already its plan.
    pub(super) fn follow_step(&mut self) {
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

    fn stop_planning(&self) {
        self.jobs.cancel(SCORING);
        self.jobs.cancel(JOB);
    }

    fn replan(&mut self, search_time: Duration) {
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

    fn hear(&mut self, news: News, took: Duration) {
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

/// The plan, if there is one worth drawing. If not, draws what to do next.
pub fn or_empty<'a>(app: &'a App, canvas: &mut Canvas, area: Rect) -> Option<&'a Rota> {
    let (headline, advice): (&str, &str) = match (app.roster(), app.rota()) {
        (None, _) => {
            ("No rota yet", "Press n to start one from a few questions, or Ctrl-O to open a file or an example.")
        }
        (_, None) if app.is_rota_behind() => ("Reading the rota…", ""),
        (_, None) => ("This rota cannot be planned", "Press u to undo the last edit."),
        (_, Some(rota)) if rota.model.people.is_empty() => {
            ("No one to plan yet", "Tab to Staff and press a to add people, or press i to import them.")
        }
        (_, Some(rota)) if rota.model.shifts.is_empty() => {
            ("No shifts yet", "Press : and type \"shift\" to add a kind of shift.")
        }
        (_, Some(rota)) => return Some(rota),
    };
    canvas.empty(area, headline, advice);
    None
}

const ROTA_VIEWS: &[ViewId] = &[ViewId::Rota, ViewId::Day, ViewId::Staff, ViewId::Rules];

const fn on_rota(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).only_in(ROTA_VIEWS).when(|app| app.rota().is_some())
}

pub(super) const COMMANDS: Group = Group::anywhere(
    "The plan",
    &[
        on_rota("Take the better plan on offer", offer::take).keys(&["b"]),
        on_rota("See the offer part by part, and take one", offer::list_parts).keys(&["Ctrl-T"]),
        on_rota("Plan afresh, ignoring the present plan", solve_afresh).keys(&["f"]),
        on_rota("Start the next period, carrying over days and balances", |app| {
            filing::once_safe(app, new_plan::next_period::ask)
        })
        .keys(&["n"]),
        on_rota("Search for a better plan for a minute", search_longer),
        on_rota("Choose the method of planning", choose_method),
        on_rota("Set the price of moving a shift", ask_change_cost),
    ],
);

fn solve_afresh(app: &mut App) -> Outcome {
    app.push_plan("plan afresh", Step { kept: app.history.now().plan.kept.clone(), aim: Aim::Afresh });
    Ok(())
}

/// The choice lasts until another file is opened.
fn choose_method(app: &mut App) -> Outcome {
    let offer = |picker: Picker, &method: &Method| {
        picker.item(method.name, method.summary, move |app| {
            app.live.method = Some(method).filter(|&method| method != Method::AUTO);
            app.say(format!("Planned afresh by {method}; u brings the last plan back"));
            solve_afresh(app)
        })
    };
    let present: usize = Method::ALL.iter().position(|&method| Some(method) == app.live.method).unwrap_or(0);
    app.open(Method::ALL.iter().fold(Picker::new("Plan afresh by"), offer).starting_at(present));
    Ok(())
}

fn search_longer(app: &mut App) -> Outcome {
    app.replan(LONG_SEARCH);
    Ok(())
}

fn ask_change_cost(app: &mut App) -> Outcome {
    let usual: Money = jobs::default_change_cost(&app.rota_or_refusal()?.model);
    let present: Option<Money> = app.roster().and_then(|roster| roster.change_cost);
    let initial: String = present.map(|cost| cost.to_string()).unwrap_or_default();
    let form = prompt("The price of moving a shift", "Price", initial, |app, typed| {
        let cost: Option<Money> = (!typed.is_empty()).then(|| typed::amount(typed)).transpose()?;
        app.edit_roster("change the price of moving a shift", |roster| {
            roster.change_cost = cost;
            Ok(())
        })
    });
    app.open(form.read_by(Reader::of::<Money>()).intro(format!(
        "After an edit, a cell moves only if that saves more than this price, or mends a gap or a broken rule. \
         Left empty, it follows your costs: now {}.",
        app.settings().in_points(usual)
    )));
    Ok(())
}
