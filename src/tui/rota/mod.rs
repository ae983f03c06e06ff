//! The parts that Rota, Day and the tools share to show a roster's plan and to change it.

pub mod assign;
pub mod bars;
mod board;
pub mod cells;
pub mod cursor;
pub mod demand;
pub mod detail;
pub mod duties;
pub mod hours;
pub mod labels;
pub mod lineup;
pub mod notes;
pub mod offer;
pub mod offered;
pub mod open;
pub mod pay;
pub mod reshape;
pub mod timeline;
pub mod zoom;

use ratatui::layout::Rect;

pub use board::Board;
pub use cursor::{DAY_GRID, WEEK_GRID, go_to_day, show_cell, week_of};

use super::{App, Canvas};
use crate::jobs::Rota;

/// The plan, if there is one worth drawing. If not, draws what to do next.
pub fn or_empty<'a>(app: &'a App, canvas: &mut Canvas, area: Rect) -> Option<&'a Rota> {
    let (headline, advice): (&str, &str) = match (app.roster(), app.rota()) {
        (None, _) => {
            ("No rota yet", "Press n to start one from a few questions, or Ctrl-O to open a file or an example.")
        }
        (_, None) if app.is_rota_behind() => ("Reading the rota…", ""),
        (_, None) => ("This rota cannot be planned", "Press u to undo the last edit."),
        (_, Some(rota)) if rota.model.people.is_empty() => {
            ("No one to plan yet", "Tab to Staff and press a to add people, or press i to import them.")
        }
        (_, Some(rota)) if rota.model.shifts.is_empty() => {
            ("No shifts yet", "Press : and type \"shift\" to add a kind of shift.")
        }
        (_, Some(rota)) => return Some(rota),
    };
    canvas.empty(area, headline, advice);
    None
}
