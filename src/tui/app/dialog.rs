//! What the planner asks of a box that lies over the view.

use ratatui::layout::{Position, Rect, Size};

use crate::tui::{App, Canvas, Key, Outcome};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Stay,
    Close,
}

pub trait Dialog {
    fn title(&self) -> String;
    /// The size wanted inside the border, given the most that there is.
    fn size(&self, room: Size) -> Size;
    /// Keys and what they do, for the footer. Esc is added.
    fn hints(&self) -> Vec<(&'static str, &'static str)>;
    fn draw(&mut self, app: &App, canvas: &mut Canvas, area: Rect);
    /// A refusal is shown, and the dialog stays.
    fn key(&mut self, app: &mut App, key: &Key) -> Outcome<Flow>;

    /// Before each frame, however many keys came since the last.
    fn prepare(&mut self) {}

    /// A box that needs fewer lines than its size for now is cut short, and its top stays put.
    fn lines_in_use(&self) -> usize {
        usize::MAX
    }

    /// Esc was pressed.
    fn back(&mut self, _app: &mut App) -> Flow {
        Flow::Close
    }

    fn click(&mut self, _app: &mut App, _at: Position) -> Outcome<Flow> {
        Ok(Flow::Stay)
    }

    fn paste(&mut self, _text: &str) {}
}
