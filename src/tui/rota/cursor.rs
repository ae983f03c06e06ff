//! The person and the day under the cursor. Week and Day are two zooms of one roster, and share them.

use jiff::civil::Date;

use crate::engine::Rota;
use crate::scenario::Name;
use crate::tui::{App, Spot, ViewId};

/// Its first rows are the people and its first columns the days, both in the model's order.
pub const WEEK_GRID: &str = "week";
/// Its first rows are the people.
pub const DAY_GRID: &str = "day";

impl App {
    /// The day of the plan that Week's cursor is on, and that Day shows.
    pub fn cursor_day(&self) -> usize {
        self.grids.cursor(WEEK_GRID).column.min(self.rota().map_or(0, |rota| rota.model.days().saturating_sub(1)))
    }

    /// `None` where the cursor is not on a person's row.
    pub fn roster_cursor(&self) -> Option<(Name, Date)> {
        let rota: &Rota = self.rota()?;
        let grid: &str = if self.view == ViewId::Day { self.focus().filter(|&id| id == DAY_GRID)? } else { WEEK_GRID };
        let person: Name = rota.model.people.get(self.grids.cursor(grid).row)?.name.clone();
        Some((person, rota.model.calendar.date(self.cursor_day() as i32)))
    }

    /// Shows a cell: in Day if that is the view, else in Week. An unknown name or date keeps the cursor's.
    pub fn jump_to(&mut self, person: &Name, date: Date) {
        let Some(rota) = self.rota() else { return };
        let from: Spot = self.grids.cursor(WEEK_GRID);
        let row: usize = rota.model.person_index(person).unwrap_or(from.row);
        let column: usize = rota.model.calendar.day_of(date).unwrap_or(from.column);
        self.grids.set_cursor(WEEK_GRID, Spot { row, column });
        self.grids.set_cursor(DAY_GRID, Spot { row, ..self.grids.cursor(DAY_GRID) });
        if self.view != ViewId::Day {
            self.view = ViewId::Week;
        }
    }
}
