//! The Day view.

use ratatui::layout::Rect;

use crate::tui::{App, Canvas, Command, View};

pub struct Day;

#[derive(Default)]
pub struct State {}

const COMMANDS: &[Command] = &[];

impl View for Day {
    fn commands(&self) -> &'static [Command] {
        COMMANDS
    }

    fn draw(&self, _app: &App, canvas: &mut Canvas, area: Rect) {
        canvas.empty(area, "Day", "Tab goes to the next view.");
    }
}
