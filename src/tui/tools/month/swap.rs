//! Swapping two cells, by key or by dragging.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use jiff::civil::Date;
use ratatui::layout::Position;

use crate::explain::swap;
use crate::scenario::Name;
use crate::tui::rota::WEEK_GRID;
use crate::tui::tools::why;
use crate::tui::{App, Outcome};

pub fn is_lifted(app: &App) -> bool {
    app.states.get::<State>().lifted.is_some()
}

pub fn lift_or_drop(app: &mut App) -> Outcome {
    let here = app.roster_cursor().ok_or("put the cursor on someone's day")?;
    let Some(from) = app.states.get_mut::<State>().lifted.take().filter(|from| *from != here) else {
        app.say(format!("{}, {}: go to the other cell, and press Enter", here.0, here.1.strftime("%a %-d %b")));
        app.states.get_mut::<State>().lifted = Some(here);
        return Ok(());
    };
    let case = why::case(app)?;
    let place = |(name, date): (Name, Date)| case.model.person_index(&name).zip(case.model.calendar.day_of(date));
    let (from, to) = place(from).zip(place(here)).ok_or("the first cell is no longer in the plan; start again")?;
    why::show(app, swap::propose(&case, from, to)?)
}

/// A drag that starts on the shift under the cursor carries it. Any other selects. Returns whether the event was used.
pub fn drag(app: &mut App, mouse: MouseEvent) -> Outcome<bool> {
    let spot = app.grids.spot_at(WEEK_GRID, Position::new(mouse.column, mouse.row));
    match (mouse.kind, app.states.get::<State>().is_dragging) {
        (MouseEventKind::Down(MouseButton::Left), _) => {
            let (rota, cell) = (app.rota(), app.roster_cursor());
            let has_a_shift = rota.zip(cell.as_ref()).is_some_and(|(rota, (name, date))| {
                let place = rota.model.person_index(name).zip(rota.model.calendar.day_of(*date));
                place.is_some_and(|(person, day)| rota.plan.duty(person, day).is_some())
            });
            app.states.get_mut::<State>().is_dragging =
                has_a_shift && spot == Some(app.grids.cursor(WEEK_GRID)) && mouse.modifiers.is_empty();
            if app.states.get::<State>().is_dragging {
                app.states.get_mut::<State>().lifted = cell;
            }
            Ok(false)
        }
        (MouseEventKind::Drag(MouseButton::Left), true) => {
            spot.into_iter().for_each(|spot| app.grids.set_cursor(WEEK_GRID, spot));
            Ok(true)
        }
        (MouseEventKind::Up(MouseButton::Left), true) => {
            app.states.get_mut::<State>().is_dragging = false;
            if app.roster_cursor().is_none_or(|here| Some(here) == app.states.get::<State>().lifted) {
                app.states.get_mut::<State>().lifted = None;
                return Ok(true);
            }
            app.catch_up();
            lift_or_drop(app).map(|()| true)
        }
        _ => Ok(false),
    }
}

#[derive(Default)]
pub struct State {
    /// The cell that waits for another to be swapped with.
    pub lifted: Option<(Name, Date)>,
    /// Whether the mouse is carrying it.
    pub is_dragging: bool,
}
