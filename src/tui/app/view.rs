//! What the planner asks of a view.

use crossterm::event::MouseEvent;
use ratatui::layout::Rect;

use crate::roster::edit::Vacancy;
use crate::scenario::Scenario;
use crate::tui::{App, Canvas, Command, Costs, Outcome, Sheet, ViewId};

pub trait View {
    /// A key means the same in every view: see `tests::manual`.
    fn commands(&self) -> &'static [Command];

    fn draw(&self, app: &App, canvas: &mut Canvas, area: Rect);

    /// The grids that `draw` shows. The first has the keys until an arrow or a click leaves it.
    fn sheets<'a>(&self, _app: &'a App) -> Vec<Box<dyn Sheet + 'a>> {
        Vec::new()
    }

    /// What the cost panel shows.
    fn costs(&self, app: &App) -> Option<Costs>;

    /// The view whose costs these are, if they are another's. A change is counted from that view's last figures.
    fn costs_of(&self, _app: &App) -> Option<ViewId> {
        None
    }

    /// Called on every view after an edit, an undo or a redo, and with `None` when a file opens.
    fn refresh(&self, _app: &mut App, _before: Option<&Scenario>) {}

    /// Called when the user comes to this view from another.
    fn arrive(&self, _app: &mut App, _from: ViewId) {}

    /// Offered each character that is no command. Returns whether it was used.
    fn typed(&self, _app: &mut App, _letter: char) -> Outcome<bool> {
        Ok(false)
    }

    /// Offered each mouse event before the grids are. Returns whether it was used.
    fn point(&self, _app: &mut App, _mouse: MouseEvent) -> Outcome<bool> {
        Ok(false)
    }

    /// Called on the view that is on screen, before each frame.
    fn prepare(&self, _app: &mut App) {}

    /// The open shifts of the cursor's cell; `None` unless it is on a row of them.
    fn open_under_cursor(&self, _app: &App) -> Option<Vec<Vacancy>> {
        None
    }

    /// The opening of the view's help: what it shows, and what its signs mean.
    fn about(&self) -> &'static str {
        ""
    }
}
