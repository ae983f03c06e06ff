//! Where a bar of the week is held, by the keys or by the mouse.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{State, Week};
use crate::roster::Span;
use crate::scenario::Minutes;
use crate::tui::rota::WEEK_GRID;
use crate::tui::rota::bars::Scale;
use crate::tui::rota::reshape;
use crate::tui::rota::reshape::{Bar, ShowsBars};
use crate::tui::rota::zoom::shows_bars;
use crate::tui::tools::month::swap;
use crate::tui::views::day::Day;
use crate::tui::{App, Outcome, Spot};

#[derive(Clone, Copy)]
pub struct Grip {
    cell: Spot,
    time: Span,
}

impl ShowsBars for Week {
    /// Until it is taken hold of elsewhere, a day's work is held by its end.
    fn bar_under_cursor(&self, app: &App) -> Option<Bar> {
        let (board, cell) = (app.board().filter(|_| shows_bars(app))?, app.grids.cursor(WEEK_GRID));
        let person = board.lineup.person_at(cell.row)?;
        let end = board.rota.plan.duty(person, cell.column)?.span?.end;
        let held = app.states.get::<State>().grip.filter(|grip| grip.cell == cell).map(|grip| grip.time);
        Bar::of_person(app, person, cell.column, held.unwrap_or(Span { start: end - Minutes(1), end }))
    }

    fn point_at(&self, app: &mut App, time: Minutes) {
        let time = Span { start: time, end: time + Minutes(1) };
        app.states.get_mut::<State>().grip = Some(Grip { cell: app.grids.cursor(WEEK_GRID), time });
    }

    fn go_to_shift(&self, app: &mut App, shift: usize) {
        Day.go_to_shift(app, shift);
    }
}

fn under(app: &App, mouse: MouseEvent) -> Option<Grip> {
    let cell = app.grids.spot_at(WEEK_GRID, Position::new(mouse.column, mouse.row)).filter(|_| shows_bars(app))?;
    let (_, strip) = app.grids.column_under(WEEK_GRID, mouse.column)?;
    Some(Grip { cell, time: Scale { hours: app.board()?.hours(), width: strip.width }.span(mouse.column - strip.x) })
}

/// A bar that is dragged within its day changes its hours, and one that leaves it goes to another person or day.
pub fn point(app: &mut App, mouse: MouseEvent) -> Outcome<bool> {
    match (mouse.kind, under(app, mouse), app.states.get::<State>().grip) {
        (MouseEventKind::Down(MouseButton::Left), Some(here), _) if mouse.modifiers.is_empty() => {
            let person = app.board().and_then(|board| board.lineup.person_at(here.cell.row));
            let bar = person.and_then(|person| Bar::of_person(app, person, here.cell.column, here.time));
            app.states.get_mut::<State>().grip = bar.filter(Bar::is_under_pointer).map(|_| here);
            if app.states.get::<State>().grip.is_some() {
                app.grids.set_cursor(WEEK_GRID, here.cell);
            }
        }
        (MouseEventKind::Up(MouseButton::Left), Some(here), Some(from))
            if app.states.get::<swap::State>().is_dragging && here.cell == from.cell && here.time != from.time =>
        {
            swap::drag(app, mouse)?;
            app.catch_up();
            let (period, moved) = (app.rota_or_refusal()?.model.period, (here.time.start - from.time.start).0);
            let periods = ((moved.abs() + period.0 / 2) / period.0).max(1) * moved.signum();
            return reshape::drag(app, &Week, period * periods).map(|()| true);
        }
        _ => {}
    }
    swap::drag(app, mouse)
}
