//! The What-if view.

use ratatui::layout::Rect;

use crate::tui::{App, Canvas, Command, View};

pub struct WhatIf;

#[derive(Default)]
pub struct State {}

const COMMANDS: &[Command] = &[];

impl View for WhatIf {
    fn commands(&self) -> &'static [Command] {
        COMMANDS
    }

    fn draw(&self, _app: &App, canvas: &mut Canvas, area: Rect) {
        canvas.empty(area, "What-if", "Tab goes to the next view.");
    }
}
