//! The Months view: how many people each month, beside the costs and limits that decide it.

mod chart;
mod commands;
mod settings;
mod start;
mod table;
#[cfg(test)]
mod tests;

use ratatui::layout::Rect;

use crate::headcount::{self, Solution};
use crate::scenario::{Headcount, Scenario};
use crate::solving::Status;
use crate::tui::canvas::{after, below, leading, split_off};
use crate::tui::costs::{Sum, Unit};
use crate::tui::{App, Canvas, Command, Costs, Outcome, Role, Sheet, View, text};
use crate::whatif::months::{Cost, never_matters};
use settings::Settings;
use table::Table;

const SOLVING: &str = "Planning months";
const NO_MONTHS: &str = "there is no monthly plan yet; start one with n in Months";
const TALLEST_CHART: u16 = 36;

pub struct Months;

#[derive(Default)]
pub struct State {
    /// It may lag an edit by a moment, and then have more or fewer months than the scenario.
    pub solution: Option<Solution>,
    /// The months whose headcount the last edit moved.
    pub moved: Vec<usize>,
    pub is_stale: bool,
}

impl View for Months {
    fn commands(&self) -> &'static [Command] {
        commands::COMMANDS
    }

    fn draw(&self, app: &App, canvas: &mut Canvas, area: Rect) {
        let Some(section) = &app.scenario().headcount else {
            let advice: &str = "Plan when to hire and when to let people go, month by month. Press n to start.";
            return canvas.empty(area, "No monthly plan yet", advice);
        };
        let settings: Settings = Settings::new(section);
        let side: Rect = leading(area, settings.room().min(area.width / 2));
        let notes: Rect = below(side, usize::from(canvas.grid(app, &settings, side).bottom() - side.y) + 1);
        if let Some(why) = never_matters(section, Cost::Surplus) {
            canvas.wrapped(notes, &why, Role::Muted);
        }
        canvas.fill(leading(after(area, side.width), 1), "│", Role::Border);
        let main: Rect = after(area, side.width + 2);
        let table: Table = Table::new(app, section, main.width);
        let main: Rect = Rect { height: main.height.min(TALLEST_CHART + table::HEIGHT), ..main };
        let (above, under): (Rect, Rect) = split_off(main, table::HEIGHT);
        let columns: Vec<(usize, Rect)> = canvas.grid(app, &table, under).columns;
        if let Some(solution) = &app.views.months.solution {
            chart::draw(canvas, above, section, &solution.score.months, &columns);
        }
    }

    fn sheets<'a>(&self, app: &'a App) -> Vec<Box<dyn Sheet + 'a>> {
        let Some(section) = &app.scenario().headcount else { return Vec::new() };
        vec![Box::new(Table::new(app, section, 0)), Box::new(Settings::new(section))]
    }

    fn costs(&self, app: &App) -> Option<Costs> {
        let state: &State = &app.views.months;
        let Solution { status, score, .. } = state.solution.as_ref()?;
        let mut notes: Vec<(Role, String)> = score.violations.iter().map(|it| (Role::Bad, it.to_string())).collect();
        if !state.moved.is_empty() {
            notes.push((Role::Changed, format!("{} (*)", text::counted(state.moved.len(), "change"))));
        }
        let status: &str = match status {
            _ if state.is_stale => "solving",
            Status::Optimal => "optimal",
            _ => "closest plan",
        };
        Some(Costs {
            status: status.to_owned(),
            missing: score.missing(),
            sums: vec![Sum {
                unit: Unit::Cost,
                total: score.cost,
                lines: score.breakdown().map(|(name, amount)| (name.to_owned(), amount)).into(),
            }],
            notes,
            ..Costs::default()
        })
    }

    fn refresh(&self, app: &mut App, before: Option<&Scenario>) {
        if before.is_some_and(|before| before.headcount == app.scenario().headcount) {
            return;
        }
        let Some(section) = app.scenario().headcount.clone() else {
            app.jobs.cancel(SOLVING);
            app.views.months = State::default();
            return;
        };
        app.views.months.is_stale = true;
        app.solve(SOLVING, move |job| {
            if let Ok(solution) = headcount::solve_while(&section, || if job.is_cancelled() { Err(()) } else { Ok(()) })
            {
                job.post(move |app| show(app, solution, section.plan));
            }
        });
    }

    fn about(&self) -> &'static str {
        "How many people to have each month. Change Min and Max, or the costs and limits on the left, and the \
         cheapest plan follows. Type a number under People to pin it; Delete frees it.\n\
         █ people   ▒ overtime   ░ short   ▓ over the max   ─ min   ┬ max   • pinned   * moved   ! not met"
    }
}

impl State {
    pub fn staff(&self) -> &[u32] {
        self.solution.as_ref().map_or(&[], |solution| &solution.staff)
    }
}

/// Where months were added or removed, `saved` is the earlier plan lined up with them.
fn show(app: &mut App, solution: Solution, saved: Option<Vec<u32>>) {
    let staff: Vec<u32> = solution.staff.clone();
    let earlier: &[u32] = match app.views.months.staff() {
        shown if shown.is_empty() || shown.len() == staff.len() => shown,
        _ => saved.as_deref().unwrap_or_default(),
    };
    let moved: Vec<usize> =
        (0..staff.len()).filter(|&month| earlier.get(month).is_some_and(|&it| it != staff[month])).collect();
    app.views.months = State { solution: Some(solution), moved, is_stale: false };
    app.amend(|scenario| scenario.headcount.iter_mut().for_each(|section| section.plan = Some(staff.clone())));
}

pub fn section_of(draft: &mut Scenario) -> Outcome<&mut Headcount> {
    Ok(draft.headcount.as_mut().ok_or(NO_MONTHS)?)
}

/// A number of people as typed; nothing for an empty cell.
fn people(text: &str) -> Outcome<Option<u32>> {
    match text.trim() {
        "" | "none" | "-" => Ok(None),
        text => Ok(Some(text.parse().map_err(|_| format!("{text:?} is not a number of people; write one such as 6"))?)),
    }
}
