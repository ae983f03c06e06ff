//! What the keys do in the Cycle view.

use super::grid::{self, Grid, Place, place_at_cursor};
use super::rules::{self, SETTINGS, SETTINGS_ID, Setting};
use super::state::{Shown, State};
use super::{edit, forms, roll_out, shown, shown_or_refusal};
use crate::cycle::{Design, Model, Solution};
use crate::explain::cycle;
use crate::scenario::cycle::OFF;
use crate::scenario::{Scenario, ShiftId};
use crate::tui::dialog::Report;
use crate::tui::tools::why::explain_cycle;
use crate::tui::{App, Command, Outcome, Sheet, Spot};

const fn with_cycle(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).when(|app| shown(app).is_some())
}

pub const COMMANDS: &[Command] = &[
    Command::new("Switch the cycle's rule on or off", switch)
        .keys(&["Enter", "Space"])
        .hint("switch")
        .when(|app| switch_at_cursor(app).is_some()),
    Command::new("Take the best cycle", |app| take(app, 0))
        .keys(&["b"])
        .hint("better")
        .when(|app| app.states.get::<State>().has_better()),
    with_cycle("Next alternative cycle", |app| step(app, true)).keys(&["]"]).hint("other"),
    with_cycle("Previous alternative cycle", |app| step(app, false)).keys(&["["]),
    with_cycle("Roll the cycle out: repeat it in the rota", roll_out::ask).keys(&["o"]).hint("roll out"),
    Command::new("Show the cycle's next season", |app| turn(app, 0, 1))
        .keys(&["s"])
        .hint("season")
        .when(|app| shown(app).is_some_and(|it| it.model.seasons() > 1)),
    Command::new("Show the next cycle side by side", |app| turn(app, 1, 0))
        .keys(&["v"])
        .hint("group")
        .when(|app| shown(app).is_some_and(|it| it.model.groups.len() > 1)),
    Command::new("Start a new cycle", forms::start).keys(&["n"]).hint("new"),
    with_cycle("Find the smallest team: the fewest rows that work", fewest_rows).keys(&["z"]).hint("fewest"),
    with_cycle("Add a shift, a rule, a season or a group to the cycle", forms::add).keys(&["a"]).hint("add"),
    with_cycle("Edit a shift, a rule, a season or a group of the cycle", forms::change).keys(&["e"]).hint("edit"),
    with_cycle("Remove a shift, a rule, a season, a group or the cycle", forms::remove).keys(&["x"]),
    with_cycle("Type a cycle by hand, and check it", forms::type_by_hand),
    Command::new("Pin or free the cycle's cells", toggle_pins).keys(&["p"]).hint("pin").when(is_on_a_day),
    Command::new("Why this day of the cycle, and why not another shift", why).keys(&["w"]).when(is_on_a_day),
    Command::new("Day off, pinned", |app| pin(app, |_, _| OFF.to_owned())).keys(&["Delete"]).when(is_on_a_day),
    with_cycle("Free every pin of the cycle", free_all),
    with_cycle("Explain what is wrong with the cycle", list_remarks).keys(&["!"]),
];

fn is_on_a_day(app: &App) -> bool {
    matches!(place_at_cursor(app), Some(Place::Day { .. }))
}

fn switch_at_cursor(app: &App) -> Option<Setting> {
    let (setting, ..) = SETTINGS.get(app.grids.cursor(SETTINGS_ID).row)?;
    (app.focus() == Some(SETTINGS_ID) && setting.is_switch()).then_some(*setting)
}

fn switch(app: &mut App) -> Outcome {
    let (setting, group): (Option<Setting>, usize) = (switch_at_cursor(app), shown_or_refusal(app)?.group);
    edit(app, "switch a rule of the cycle", |cycle| {
        setting.and_then(|setting| setting.switch(cycle, group)).into_iter().for_each(|switch| *switch = !*switch);
        Ok(())
    })
}

fn solution(app: &App) -> Outcome<&Solution> {
    Ok(app.states.get::<State>().solution.as_ref().ok_or("the cycle is still being planned")?)
}

fn take(app: &mut App, place: usize) -> Outcome {
    let Solution { model, designs, .. } = solution(app)?.clone();
    edit(app, "take another cycle", |cycle| {
        model.save_plan(&designs[place].plan, cycle);
        Ok(())
    })
}

fn step(app: &mut App, is_forward: bool) -> Outcome {
    let count: usize = solution(app)?.designs.len();
    match app.states.get::<State>().place() {
        Some(_) if count == 1 => Err("no other cycle was found; loosen a rule or free some pins".into()),
        Some(place) => take(app, (place + if is_forward { 1 } else { count - 1 }) % count),
        None => take(app, 0),
    }
}

fn turn(app: &mut App, groups: usize, seasons: usize) -> Outcome {
    if let State { shown: Some(Shown { model, group, season, .. }), .. } = app.states.get_mut::<State>() {
        (*group, *season) = ((*group + groups) % model.groups.len(), (*season + seasons) % model.seasons());
    }
    Ok(())
}

fn fewest_rows(app: &mut App) -> Outcome {
    let group: usize = shown_or_refusal(app)?.group;
    edit(app, "find the fewest rows", |cycle| {
        rules::seek_fewest_rows(cycle, group);
        Ok(())
    })
}

fn selected_days(app: &App, grid: &Grid) -> Vec<Spot> {
    app.grids.selection(grid::ID).spots().filter(|&at| matches!(grid.place(at), Place::Day { .. })).collect()
}

/// Writes `text` into each selected day.
fn pin(app: &mut App, text: impl Fn(&Grid, Spot) -> String) -> Outcome {
    let grid: Grid = Grid::new(shown_or_refusal(app)?, 0);
    let mut draft: Scenario = Scenario::clone(app.scenario());
    selected_days(app, &grid).into_iter().try_for_each(|at| grid.set(&mut draft, at, &text(&grid, at)))?;
    app.commit("change the cycle's pins", draft)
}

fn toggle_pins(app: &mut App) -> Outcome {
    let grid: Grid = Grid::new(shown_or_refusal(app)?, 0);
    let are_pinned: bool = selected_days(app, &grid).iter().all(|at| grid.pin(at.row, at.column).is_some());
    pin(app, |grid, at| if are_pinned { String::new() } else { grid.value(at) })
}

/// A capital pins its shift at once, unless it could be the start of a longer id.
pub fn typed(app: &mut App, letter: char) -> Outcome<bool> {
    let shifts = shown(app).filter(|_| is_on_a_day(app)).into_iter().flat_map(|shown| &shown.model.cycle.shifts);
    let ids: Vec<ShiftId> = shifts.map(|shift| shift.id.clone()).filter(|id| id.as_str().starts_with(letter)).collect();
    match &ids[..] {
        [id] if id.as_str().chars().count() == 1 => pin(app, |_, _| id.to_string()).map(|()| true),
        _ => Ok(false),
    }
}

fn why(app: &mut App) -> Outcome {
    let Some(Place::Day { row, day }) = place_at_cursor(app) else { return Ok(()) };
    let shown: &Shown = shown_or_refusal(app)?;
    let (ring, model): (usize, Model) = (shown.ring(), shown.model.clone());
    let has_the_row = |design: &Design| row < model.rows_in(&design.plan)[shown.group];
    let design: Design = shown.design.clone().filter(has_the_row).ok_or("the cycle is still being planned")?;
    explain_cycle(app, model, design, cycle::Place { ring, row, day });
    Ok(())
}

fn free_all(app: &mut App) -> Outcome {
    edit(app, "free the cycle's pins", |cycle| {
        cycle.groups.iter_mut().for_each(|group| group.pins.clear());
        Ok(())
    })
}

fn list_remarks(app: &mut App) -> Outcome {
    solution(app)?;
    match app.states.get::<State>().remarks() {
        remarks if remarks.is_empty() => app.say("The cycle keeps every rule and meets the demand"),
        remarks => {
            app.open(remarks.into_iter().fold(Report::new("The cycle"), |all, (role, words)| all.styled(role, words)))
        }
    }
    Ok(())
}
