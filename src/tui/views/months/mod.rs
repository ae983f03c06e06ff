//! The Months view: how many people each month, beside the costs and limits that decide it.

mod chart;
mod commands;
mod cursor;
mod roles;
mod rota;
mod settings;
mod start;
mod table;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use ratatui::layout::Rect;

use crate::headcount::{self, Solution};
use crate::scenario::{Headcount, Heads, Money, Scenario};
use crate::solving::Status;
use crate::tui::canvas::{after, below, leading, split_off};
use crate::tui::costs::{Note, Sum, Unit};
use crate::tui::{App, Canvas, Command, Costs, Outcome, Role, Sheet, View, text};
use crate::values::field::Word;
use crate::whatif::months::{Cost, never_matters};
use crate::year;
use settings::Settings;
pub use start::plan_the_year;
use table::Table;

const SOLVING: &str = "Planning months";
const FOLLOWING: &str = "Following the rota";
const NO_MONTHS: &str = "there is no monthly plan yet; start one with n in Months";
const TALLEST_CHART: u16 = 36;

pub struct Months;

#[derive(Default)]
pub struct State {
    /// By role. They may lag an edit by a moment, and then have more or fewer roles and months than the scenario.
    solutions: Vec<Solution>,
    /// By role, the months whose headcount the last edit moved.
    moved: Vec<Vec<usize>>,
    /// The one on screen. See [`role`].
    role: usize,
    /// Whether the rows of known joiners and leavers show while they are empty.
    wants_known: bool,
    /// Why the months do not follow the rota as they should.
    problems: Vec<String>,
    pub is_stale: bool,
}

impl View for Months {
    fn commands(&self) -> &'static [Command] {
        commands::COMMANDS
    }

    fn draw(&self, app: &App, canvas: &mut Canvas, area: Rect) {
        let Some(section) = section(app) else {
            let advice: &str = match start::has_rota(app) {
                true => "Plan the year from the rota: when to hire for each role, and what it costs. Press n to start.",
                false => "Plan when to hire and when to let people go, month by month. Press n to start.",
            };
            return canvas.empty(area, "No monthly plan yet", advice);
        };
        let settings: Settings = Settings::new(app, section);
        let side: Rect = leading(area, settings.room().min(area.width / 2));
        let notes: Rect = below(side, usize::from(canvas.grid(app, &settings, side).bottom() - side.y) + 1);
        if let Some(why) = never_matters(section, Cost::Surplus) {
            canvas.wrapped(notes, &why, Role::Muted);
        }
        canvas.fill(leading(after(area, side.width), 1), "│", Role::Border);
        let main: Rect = roles::draw_heading(app, canvas, after(area, side.width + 2));
        let table: Table = Table::new(app, section, main.width);
        let main: Rect = Rect { height: main.height.min(TALLEST_CHART + table.height()), ..main };
        let (above, under): (Rect, Rect) = split_off(main, table.height());
        let columns: Vec<(usize, Rect)> = canvas.grid(app, &table, under).columns;
        if let Some(solution) = app.states.get::<State>().solutions.get(role(app)).filter(|_| above.height > 2) {
            chart::draw(canvas, above, section, &solution.score.months, &columns);
        }
    }

    fn sheets<'a>(&self, app: &'a App) -> Vec<Box<dyn Sheet + 'a>> {
        let Some(section) = section(app) else { return Vec::new() };
        vec![Box::new(Table::new(app, section, 0)), Box::new(Settings::new(app, section))]
    }

    fn costs(&self, app: &App) -> Option<Costs> {
        let state: &State = app.states.get();
        let all: &Headcount = app.scenario().headcount.as_ref().filter(|_| !state.solutions.is_empty())?;
        let (solved, scores) = (|| all.roles().zip(&state.solutions), || state.solutions.iter().map(|it| &it.score));
        let broken = solved().flat_map(|(role, it)| it.score.violations.iter().map(|it| (Role::Bad, role.about(it))));
        let problems = broken.chain(state.problems.iter().map(|it| (Role::Warning, it.clone())));
        let mut notes = Vec::from_iter(problems.map(|(role, words)| Note::new("Problems", role, words)));
        let moved: usize = state.moved.iter().map(Vec::len).sum();
        let changes = format!("{} (*)", text::counted(moved, "change"));
        notes.extend((moved > 0).then(|| Note::new("Last edit", Role::Changed, changes)));
        for (index, (of, solution)) in solved().enumerate() {
            let note =
                headcount::hiring_words(of, &solution.score).map(|words| Note::new("Hiring", Role::Plain, words));
            notes.extend(note.map(|note| if index == role(app) { note.detail() } else { note }));
        }
        let status: &str = match state.solutions.iter().all(|it| it.status == Status::Optimal) {
            _ if state.is_stale => "planning…",
            true => "best possible",
            false => "has problems",
        };
        let lines: Vec<(String, Money)> = match all.other_roles.is_empty() {
            true => headcount::breakdown(scores()).map(|(name, amount)| (name.to_owned(), amount)).into(),
            false => solved().map(|(role, it)| (role.role_name().to_owned(), it.score.cost)).collect(),
        };
        Some(Costs {
            status: status.to_owned(),
            missing: scores().find_map(headcount::Score::missing),
            sums: vec![Sum {
                unit: Unit::Cost,
                total: scores().map(|score| score.cost).sum(),
                lines,
                leads: Vec::new(),
            }],
            notes,
            ..Costs::default()
        })
    }

    fn refresh(&self, app: &mut App, before: Option<&Scenario>) {
        if before.is_none_or(|before| before.headcount != app.scenario().headcount) {
            plan_again(app);
        }
        find_problems(app);
    }

    fn about(&self) -> &'static str {
        "How many people to have each month. Change Min and Max, or the costs and limits on the left, and the \
         cheapest plan follows. Type a number under People to pin it; Delete frees it.\n\
         Months that follow the rota take Min from its demand, with absence and the Season allowed for, and People \
         from its staff. [ ] change the role, Ctrl-E puts the hires on the staff, and d opens a month as a rota.\n\
         █ people   ▒ overtime   ░ short   ▓ over the max   ─ min   ┬ max   • pinned   * moved   ! not met"
    }
}

impl State {
    pub fn staff(&self, role: usize) -> &[Heads] {
        self.solutions.get(role).map_or(&[], |solution| &solution.staff)
    }

    pub fn has_moved(&self, role: usize, month: usize) -> bool {
        self.moved.get(role).is_some_and(|moved| moved.contains(&month))
    }
}

/// The role on screen, among [`Headcount::roles`].
pub fn role(app: &App) -> usize {
    app.states.get::<State>().role.min(app.scenario().headcount.as_ref().map_or(0, |all| all.other_roles.len()))
}

fn section(app: &App) -> Option<&Headcount> {
    Some(app.scenario().headcount.as_ref()?.role_at(role(app)))
}

fn plan_again(app: &mut App) {
    let Some(all) = app.scenario().headcount.clone() else {
        app.jobs.cancel(SOLVING);
        *app.states.get_mut() = State::default();
        return;
    };
    app.states.get_mut::<State>().is_stale = true;
    app.solve(SOLVING, move |job| {
        let solve = |role| headcount::solve_while(role, || if job.is_cancelled() { Err(()) } else { Ok(()) });
        if let Ok(solutions) = all.roles().map(solve).collect::<Result<Vec<Solution>, ()>>() {
            job.post(move |app| show(app, solutions, &all));
        }
    });
}

fn find_problems(app: &mut App) {
    let scenario: Arc<Scenario> = app.scenario().clone();
    if !scenario.headcount.iter().flat_map(Headcount::roles).any(|role| role.follows_roster) {
        app.jobs.cancel(FOLLOWING);
        return app.states.get_mut::<State>().problems.clear();
    }
    app.solve(FOLLOWING, move |job| {
        let problems: Vec<String> = year::follow(&mut Scenario::clone(&scenario));
        job.post(|app| app.states.get_mut::<State>().problems = problems);
    });
}

/// Where months or roles were added or removed, the plans saved in `all` are the earlier ones lined up with them.
fn show(app: &mut App, solutions: Vec<Solution>, all: &Headcount) {
    let state: &State = app.states.get();
    let moved = |(role, Solution { staff, .. }): (usize, &Solution)| {
        let earlier: &[Heads] = match state.staff(role) {
            _ if state.solutions.is_empty() => &[],
            shown if shown.len() == staff.len() && state.solutions.len() == solutions.len() => shown,
            _ => all.role_at(role).plan.as_deref().unwrap_or_default(),
        };
        (0..staff.len()).filter(|&month| earlier.get(month).is_some_and(|&it| it != staff[month])).collect()
    };
    let moved: Vec<Vec<usize>> = solutions.iter().enumerate().map(moved).collect();
    app.amend(|scenario| {
        let mut plans = solutions.iter().map(|solution| solution.staff.clone());
        scenario.headcount.iter_mut().for_each(|all| all.each_role(|role| role.plan = plans.next()));
    });
    let state: &mut State = app.states.get_mut();
    (state.solutions, state.moved, state.is_stale) = (solutions, moved, false);
}

fn all_of(draft: &mut Scenario) -> Outcome<&mut Headcount> {
    Ok(draft.headcount.as_mut().ok_or(NO_MONTHS)?)
}

pub fn section_of(draft: &mut Scenario, role: usize) -> Outcome<&mut Headcount> {
    Ok(all_of(draft)?.role_mut(role))
}

/// A number of people as typed; nothing for an empty cell.
fn people(text: &str) -> Outcome<Option<Heads>> {
    match text.trim() {
        "" | "none" | "-" => Ok(None),
        text => Ok(Some(Heads::read(text)?)),
    }
}
