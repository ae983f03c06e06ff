//! The scenario's numbers, each with a slider.

use std::sync::Arc;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::state::{self, Drag, SLIDERS, State};
use crate::scenario::Scenario;
use crate::tui::canvas::{after, leading};
use crate::tui::{App, Canvas, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, text, typed};
use crate::whatif::vary::{Number, Scale};

const SHORTEST_TRACK: u16 = 6;

pub struct Sliders<'a> {
    state: &'a State,
    /// For the names and values; the tracks lie beyond it.
    room: u16,
}

/// The width to give the sliders in a view so wide.
pub fn room(app: &App, view: u16) -> u16 {
    let longest: u16 =
        app.states.get::<State>().numbers.iter().map(|number| text::width(&number.label)).max().unwrap_or(0);
    let share: u16 = if super::section(app).is_some() { view * 3 / 8 - 1.min(view / 8) } else { view / 2 };
    share.min(longest.min(32) + 28)
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let state: &State = app.states.get();
    let placement = canvas.grid(app, &Sliders::new(app, area.width.saturating_sub(SHORTEST_TRACK + 2)), area);
    let Some(&(_, values)) = placement.columns.first() else { return };
    let tracks: Rect = after(area, values.right() - area.x + 1);
    let tracks: Rect = Rect { width: tracks.width.saturating_sub(1), ..tracks };
    state.tracks.set(tracks);
    for &(row, y) in &placement.rows {
        let (track, number): (Rect, &Number) = (Rect { y, height: 1, ..tracks }, &state.numbers[row]);
        let is_chosen: bool = row == app.grids.cursor(SLIDERS).row;
        let role: Role = if is_chosen { Role::Accent } else { Role::Muted };
        let held: Option<&Drag> = state.drag.as_ref().filter(|_| is_chosen);
        canvas.fill(track, "─", Role::Border);
        let Some(value) = held.map_or(number.value, |drag| drag.value) else { continue };
        let thumb: u16 = thumb(held.map_or(state.scale(number), |drag| drag.scale), value, track);
        canvas.fill(leading(track, thumb), "━", role);
        canvas.text(after(track, thumb), "●", role);
    }
}

fn thumb(Scale { from, to, .. }: Scale, value: i64, track: Rect) -> u16 {
    ((value - from) as f64 / (to - from) as f64 * f64::from(track.width.saturating_sub(1))).round() as u16
}

/// A click on a track takes hold of its slider and moves it there. Returns whether the event was used.
pub fn point(app: &mut App, mouse: MouseEvent) -> Outcome<bool> {
    let (at, tracks): (Position, Rect) =
        (Position::new(mouse.column, mouse.row), app.states.get::<State>().tracks.get());
    match mouse.kind {
        MouseEventKind::Down(MouseButton::Left) => {
            app.states.get_mut::<State>().drag = None;
            let Some(spot) = app.grids.spot_at(SLIDERS, at).filter(|_| tracks.contains(at)) else { return Ok(false) };
            app.grids.set_cursor(SLIDERS, spot);
            app.grids.set_focus(app.view, SLIDERS);
            let Some(number) = state::chosen(app).cloned() else { return Ok(false) };
            let (from, scale): (Arc<Scenario>, Scale) =
                (app.scenario().clone(), app.states.get::<State>().scale(&number));
            app.states.get_mut::<State>().drag =
                Some(Drag { from, value: number.value, number, scale, revision: None });
        }
        MouseEventKind::Drag(MouseButton::Left) => {}
        MouseEventKind::Up(MouseButton::Left) => return Ok(app.states.get_mut::<State>().drag.take().is_some()),
        _ => return Ok(false),
    }
    let Some(mut drag) = app.states.get_mut::<State>().drag.take() else { return Ok(false) };
    let moved: Outcome = drag.move_to(app, at.x.saturating_sub(tracks.x), tracks);
    app.states.get_mut::<State>().drag = Some(drag);
    moved.map(|()| true)
}

impl Drag {
    fn move_to(&mut self, app: &mut App, x: u16, track: Rect) -> Outcome {
        // Where it was taken hold of, it keeps its value, round or not.
        let start: Option<i64> = self.number.value.filter(|&value| thumb(self.scale, value, track) == x);
        let share: f64 = (f64::from(x) / f64::from(track.width.max(2) - 1)).min(1.0);
        let aim: i64 = self.scale.from + (share * (self.scale.to - self.scale.from) as f64).round() as i64;
        let value: Option<i64> = start.or(self.scale.values().min_by_key(|value| value.abs_diff(aim)));
        let Some(value) = value.filter(|_| value != self.value) else { return Ok(()) };
        let draft: Scenario = self.number.set(&self.from, value)?;
        if self.revision == Some(app.history.revision()) {
            app.undo()?;
        }
        app.message = None;
        let before: u64 = app.history.revision();
        adopt(app, &self.number, value, draft)?;
        (self.value, self.revision) = (Some(value), Some(app.history.revision()).filter(|&now| now != before));
        Ok(())
    }
}

pub fn slide(app: &mut App, is_up: bool) -> Outcome {
    let Some(number) = state::chosen(app).cloned() else { return Ok(()) };
    let last_planned: i64 = super::staff(app).last().map_or(0, |people| people.hundredths().into());
    let value: i64 = app.states.get::<State>().scale(&number).next(number.value.unwrap_or(last_planned), is_up);
    adopt(app, &number, value, number.set(app.scenario(), value)?)
}

/// Commits a draft in which the number has the value, as one step of undo.
pub fn adopt(app: &mut App, number: &Number, value: i64, draft: Scenario) -> Outcome {
    app.commit_marking(&format!("change {}", number.label), draft)?;
    if !number.is_field() && number.value != Some(value) {
        app.say(format!("{} {} → {}. {} (u undoes)", number.label, number.text, number.write(value), number.effect()));
    }
    Ok(())
}

impl<'a> Sliders<'a> {
    pub fn new(app: &'a App, room: u16) -> Self {
        Self { state: app.states.get::<State>(), room }
    }
}

impl Sheet for Sliders<'_> {
    fn id(&self) -> &'static str {
        SLIDERS
    }

    fn shape(&self) -> Shape {
        Shape { header_lines: 0, ..Shape::new(self.state.numbers.len(), 1) }
    }

    /// A long label loses its middle: both ends are needed to tell it from its neighbours.
    fn name(&self, row: usize) -> Cell {
        let label: &str = &self.state.numbers[row].label;
        let room: u16 = self.room.saturating_sub(9).max(12);
        match label.rsplit_once(' ').filter(|_| self.room > 0 && text::width(label) > room) {
            Some((start, end)) => {
                Cell::new(format!("{} {end}", text::cut(start, room.saturating_sub(text::width(end) + 1))), Role::Plain)
            }
            None => Cell::new(label, Role::Plain),
        }
    }

    fn header(&self, _column: usize) -> Cell {
        Cell::default()
    }

    fn width(&self, _column: usize) -> u16 {
        self.state.numbers.iter().map(|number| text::width(&number.text)).fold(6, u16::max)
    }

    fn cell(&self, at: Spot) -> Cell {
        Cell::number(&self.state.numbers[at.row].text, Role::Plain)
    }

    fn entry(&self, _at: Spot) -> Entry {
        Entry::Number(1)
    }

    fn set(&self, draft: &mut Scenario, at: Spot, text: &str) -> Outcome {
        *draft = self.state.numbers[at.row].set_typed(draft, typed::number(text).as_deref().unwrap_or(text))?;
        Ok(())
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let number: &Number = &self.state.numbers[at.row];
        let hint: &str =
            if number.is_field() { "+ and - slide it; or drag it, or type a value" } else { number.effect() };
        Some(format!("{}: {}. {hint}", number.label, number.text))
    }
}
