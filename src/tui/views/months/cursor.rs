//! The table's cursor.

use crate::tui::App;

pub const ID: &str = "months.table";

pub fn month(app: &App) -> usize {
    app.grids.cursor(ID).column
}
