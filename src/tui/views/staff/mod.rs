//! The Staff view.

use ratatui::layout::Rect;

use crate::tui::{App, Canvas, Command, View};

pub struct Staff;

#[derive(Default)]
pub struct State {}

const COMMANDS: &[Command] = &[];

impl View for Staff {
    fn commands(&self) -> &'static [Command] {
        COMMANDS
    }

    fn draw(&self, _app: &App, canvas: &mut Canvas, area: Rect) {
        canvas.empty(area, "Staff", "Tab goes to the next view.");
    }
}
