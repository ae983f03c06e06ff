//! Team size.

use ratatui::layout::Rect;

use crate::tui::{App, Canvas, Command};

pub const COMMANDS: &[Command] = &[];

#[derive(Default)]
pub struct State {}

/// Draws the panel in part of the Staff view's `area`, and returns the part that is left.
pub fn draw_panel(_app: &App, _canvas: &mut Canvas, area: Rect) -> Rect {
    area
}
