//! The cycle on screen, and how a solve changes it.

use std::time::Duration;

use crate::cycle::{self, Design, Model, Plan, Solution};
use crate::scenario::cycle::Group;
use crate::scenario::{Cycle, Name};
use crate::solving::Status;
use crate::tui::{App, Role};

const SOLVING: &str = "Designing the cycle";
const SEARCH_TIME: Duration = Duration::from_secs(10);

#[derive(Default)]
pub struct State {
    pub(super) shown: Option<Shown>,
    /// Of the present section; `None` while it is being solved.
    pub(super) solution: Option<Solution>,
}

/// Always of the present scenario, so it never lags an edit.
pub struct Shown {
    pub model: Model,
    /// The plan that the section holds.
    pub design: Option<Design>,
    /// The plan before the solver last moved it.
    pub earlier: Option<Plan>,
    pub group: usize,
    pub season: usize,
}

impl Shown {
    pub fn ring(&self) -> usize {
        self.model.ring(self.group, self.season)
    }

    pub fn own(&self) -> &Group {
        &self.model.cycle.groups[self.group]
    }

    pub fn season_name(&self) -> Option<&Name> {
        self.model.cycle.season_name(self.season)
    }

    pub fn rows(&self) -> usize {
        self.own().rows.map_or(self.own().plan.len().max(self.model.pinned_rows(self.group)), usize::from)
    }
}

impl State {
    fn design(&self) -> Option<&Design> {
        self.shown.as_ref()?.design.as_ref()
    }

    /// Where the plan on screen stands among the solution's.
    pub(super) fn place(&self) -> Option<usize> {
        let plan: &Plan = &self.design()?.plan;
        self.solution.as_ref()?.designs.iter().position(|design| design.plan.is_rotation_of(plan))
    }

    pub(super) fn has_better(&self) -> bool {
        let best: Option<&Design> = self.solution.as_ref().map(|solution| &solution.designs[0]);
        best.zip(self.design()).is_some_and(|(best, shown)| best.score.rank < shown.score.rank)
    }

    pub(super) fn verdict(&self) -> (Role, String) {
        let (Some(solution), Some(design)) = (&self.solution, self.design()) else {
            return (Role::Muted, "planning…".to_owned());
        };
        let (role, words): (Role, &str) = match (design.score.rank.holds(), self.has_better(), solution.status) {
            (true, true, _) => (Role::Plain, "keeps every rule; b shows a better one"),
            (true, false, Status::Optimal) => (Role::Good, "best possible"),
            (true, false, _) => (Role::Good, "keeps every rule"),
            (false, true, _) => return (Role::Bad, "breaks its rules; b shows a better one".to_owned()),
            (false, false, Status::Infeasible) => {
                return (Role::Bad, "impossible; this is the best try".to_owned());
            }
            (false, false, _) => return (Role::Bad, "none found in time; this is the best try".to_owned()),
        };
        let place: Option<usize> = self.place().filter(|_| solution.designs.len() > 1);
        (role, place.map_or(words.to_owned(), |place| format!("{words} · {} of {}", place + 1, solution.designs.len())))
    }

    /// Why there is no cycle, and each breach. Where every cell was typed, the breaches say it all.
    pub(super) fn remarks(&self) -> Vec<(Role, String)> {
        let Some((Shown { model, .. }, design)) = self.shown.as_ref().zip(self.design()) else { return Vec::new() };
        let Some(solution) = &self.solution else { return Vec::new() };
        let is_typed: bool = model.pins.iter().zip(&design.plan.rings).all(|(pins, ring)| pins.len() == ring.len());
        let notes = solution.notes.iter().filter(|_| !is_typed).map(|note| (Role::Warning, format!("{note}.")));
        notes.chain(model.breaches(design).into_iter().map(|breach| (Role::Bad, breach))).collect()
    }

    fn rescore(&mut self, cycle: &Cycle, earlier: Option<Plan>) {
        let model: Model = Model::new(cycle);
        let (group, season): (usize, usize) = self.shown.as_ref().map_or((0, 0), |shown| (shown.group, shown.season));
        let design: Option<Design> = model.saved_plan().map(|plan| Design::new(&model, plan));
        let (group, season): (usize, usize) = (group.min(model.groups.len() - 1), season.min(model.seasons() - 1));
        self.shown = Some(Shown { model, design, earlier, group, season });
    }
}

/// The section without what no solve depends on.
fn question(cycle: &Cycle) -> Cycle {
    let mut cycle: Cycle = Cycle { season_dates: Vec::new(), ..cycle.clone() };
    for group in &mut cycle.groups {
        group.forget_plans();
        group.people.clear();
        group.relief = 0;
    }
    cycle
}

pub fn refresh(app: &mut App, is_opening: bool) {
    let Some(mut cycle) = app.scenario().cycle.clone() else {
        app.jobs.cancel(SOLVING);
        *app.states.get_mut() = State::default();
        return;
    };
    let state: &mut State = app.states.get_mut();
    state.rescore(&cycle, None);
    state.solution.take_if(|solution| question(&solution.model.cycle) != question(&cycle));
    if state.solution.is_some() && state.design().is_some() {
        return;
    }
    app.solve(SOLVING, move |job| {
        let quick: Solution = cycle::solve(&cycle, &job.budget(SEARCH_TIME));
        let (status, found): (Status, usize) = (quick.status, quick.designs.len());
        quick.model.save_plan(&quick.designs[0].plan, &mut cycle);
        job.post(move |app| show(app, quick, is_opening));
        if status == Status::Feasible || status == Status::Optimal && found < cycle::MOST_DESIGNS {
            let thorough: Solution = cycle::solve_thoroughly(&cycle, &job.budget(SEARCH_TIME));
            if thorough.status == Status::Optimal || thorough.status == status {
                job.post(move |app| app.states.get_mut::<State>().solution = Some(thorough));
            }
        }
    });
}

/// A valid plan holds still, and so does one that a file opens with: a better one is only offered.
fn show(app: &mut App, solution: Solution, is_opening: bool) {
    let (model, best): (&Model, &Plan) = (&solution.model, &solution.designs[0].plan);
    let shown: Option<&Design> =
        app.states.get::<State>().design().filter(|it| model.rows_in(&it.plan) == model.rows_in(best));
    if !shown.is_some_and(|design| is_opening || design.score.rank.holds()) {
        let earlier: Option<Plan> = shown.map(|design| design.plan.clone());
        app.amend(|scenario| scenario.cycle.iter_mut().for_each(|cycle| model.save_plan(best, cycle)));
        if let Some(cycle) = app.scenario().cycle.clone() {
            app.states.get_mut::<State>().rescore(&cycle, earlier);
        }
    }
    app.states.get_mut::<State>().solution = Some(solution);
}
