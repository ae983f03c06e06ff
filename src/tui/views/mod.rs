//! The views. Each has its own state, commands and drawing, and knows nothing of the others.

pub mod cycle;
pub mod day;
pub mod months;
pub mod rules;
pub mod staff;
pub mod week;
pub mod whatif;

use crossterm::event::MouseEvent;
use ratatui::layout::Rect;

use super::{App, Canvas, Command, Costs, Outcome, Sheet, ViewId};
use crate::scenario::Scenario;

pub trait View {
    /// A key means the same in every view: see `tests::manual`.
    fn commands(&self) -> &'static [Command];

    fn draw(&self, app: &App, canvas: &mut Canvas, area: Rect);

    /// The grids that `draw` shows. The first has the keys until an arrow or a click leaves it.
    fn sheets<'a>(&self, _app: &'a App) -> Vec<Box<dyn Sheet + 'a>> {
        Vec::new()
    }

    /// What the cost panel shows. By default, the roster's costs.
    fn costs(&self, app: &App) -> Option<Costs> {
        super::rota::costs(app)
    }

    /// The view whose costs these are, if they are another's. A change is counted from that view's last figures.
    fn costs_of(&self, _app: &App) -> Option<super::ViewId> {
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

    /// The opening of the view's help: what it shows, and what its signs mean.
    fn about(&self) -> &'static str {
        ""
    }
}

#[derive(Default)]
pub struct States {
    pub months: months::State,
    pub week: week::State,
    pub day: day::State,
    pub staff: staff::State,
    pub rules: rules::State,
    pub cycle: cycle::State,
    pub whatif: whatif::State,
}

impl ViewId {
    pub fn view(self) -> &'static dyn View {
        match self {
            Self::Months => &months::Months,
            Self::Rota => &week::Week,
            Self::Day => &day::Day,
            Self::Staff => &staff::Staff,
            Self::Rules => &rules::Rules,
            Self::Cycle => &cycle::CycleView,
            Self::WhatIf => &whatif::WhatIf,
        }
    }
}
