//! The scenario's numbers, each with a slider.

use ratatui::layout::Rect;

use super::study::{self, State};
use crate::scenario::Scenario;
use crate::tui::canvas::{Button, after, leading};
use crate::tui::{App, Canvas, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, text};
use crate::whatif::vary::{Number, Scale};

pub const ID: &str = "whatif.sliders";
const SHORTEST_TRACK: u16 = 6;

pub struct Sliders<'a> {
    state: &'a State,
    /// For the names and values; the tracks lie beyond it.
    room: u16,
}

/// The width to give the sliders in a view so wide.
pub fn room(app: &App, view: u16) -> u16 {
    let longest: u16 = app.views.whatif.numbers.iter().map(|number| text::width(&number.label)).max().unwrap_or(0);
    let share: u16 = if super::section(app).is_some() { view * 3 / 8 - 1.min(view / 8) } else { view / 2 };
    share.min(longest.min(32) + 28)
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let state: &State = &app.views.whatif;
    let placement = canvas.grid(app, &Sliders::new(app, area.width.saturating_sub(SHORTEST_TRACK + 2)), area);
    let Some(&(_, values)) = placement.columns.first() else { return };
    let tracks: Rect = after(area, values.right() - area.x + 1);
    for &(row, y) in &placement.rows {
        let track: Rect = Rect { y, height: 1, width: tracks.width.saturating_sub(1), ..tracks };
        let is_chosen: bool = row == app.grids.cursor(ID).row;
        let role: Role = if is_chosen { Role::Accent } else { Role::Muted };
        canvas.fill(track, "─", Role::Border);
        let Some(value) = state.numbers[row].value else { continue };
        let Scale { from, to, .. } = state.scale(&state.numbers[row]);
        let thumb: u16 =
            ((value - from) as f64 / (to - from) as f64 * f64::from(track.width.saturating_sub(1))).round() as u16;
        canvas.fill(leading(track, thumb), "━", role);
        let beyond: Rect = canvas.text(after(track, thumb), "●", role);
        if is_chosen && app.focus() == Some(ID) {
            canvas.buttons.extend([(leading(track, thumb), Button::Key("-")), (beyond, Button::Key("+"))]);
        }
    }
}

pub fn slide(app: &mut App, is_up: bool) -> Outcome {
    let Some(number) = study::chosen(app).cloned() else { return Ok(()) };
    let last_planned: i64 = app.views.months.staff().last().copied().unwrap_or(0).into();
    let value: i64 = app.views.whatif.scale(&number).next(number.value.unwrap_or(last_planned), is_up);
    adopt(app, &number, value, |_| {})
}

/// Gives the number a value, as one step of undo.
pub fn adopt(app: &mut App, number: &Number, value: i64, then: impl FnOnce(&mut Scenario)) -> Outcome {
    let mut draft: Scenario = number.set(app.scenario(), value)?;
    then(&mut draft);
    app.commit(&format!("change {}", number.label), draft)?;
    if !number.is_field() {
        app.say(format!("{} {} → {}. {} (u undoes)", number.label, number.text, number.write(value), number.effect()));
    }
    Ok(())
}

impl<'a> Sliders<'a> {
    pub fn new(app: &'a App, room: u16) -> Self {
        Self { state: &app.views.whatif, room }
    }
}

impl Sheet for Sliders<'_> {
    fn id(&self) -> &'static str {
        ID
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
        *draft = self.state.numbers[at.row].set_typed(draft, text)?;
        Ok(())
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let number: &Number = &self.state.numbers[at.row];
        let hint: &str = if number.is_field() { "+ and - slide it, or type a value" } else { number.effect() };
        Some(format!("{}: {}. {hint}", number.label, number.text))
    }
}
