//! The one grid. A view describes its table as a [`Sheet`]; the cursor, scrolling, selection,
//! typing, copy and paste, search and the mouse come from here.

mod draw;
mod editing;
mod moving;

pub(super) use editing::{fill, finish_typing, paste_from_outside, reading, start_typing, type_key};
pub(super) use moving::point;

use super::app::command::{Command, Group};
use super::app::sheet::{Cell, Entry, Shape, Sheet};
use super::cursors::{Grid, Selection};
use super::placement::{Placement, Spot};
use super::{App, Outcome};

/// Keeps the focus on a sheet that exists, and each cursor inside its sheet.
pub(super) fn settle(app: &mut App) {
    if let Some(from) = app.grids.last_view.replace(app.view).filter(|&from| from != app.view) {
        app.present_view().arrive(app, from);
    }
    let shapes: Vec<(&'static str, Shape)> = app
        .present_view()
        .sheets(app)
        .iter()
        .map(|sheet| (sheet.id(), sheet.shape()))
        .filter(|it| !it.1.is_empty())
        .collect();
    for &(id, shape) in &shapes {
        let column = app.grids.first_column.filter(|first| first.0 == id).map_or(shape.home.column, |first| first.1);
        let cursor = Spot { column, ..shape.home };
        let grid: &mut Grid = app.grids.by_id.entry(id).or_insert(Grid { cursor, ..Grid::default() });
        let feet: Option<(usize, usize)> = std::mem::replace(&mut grid.foot, shape.foot).zip(shape.foot);
        let settled = |at: Spot| {
            let row: usize = match feet {
                Some((was, now)) if at.row >= was => at.row - was + now,
                Some((_, now)) => at.row.min(now.saturating_sub(1)),
                None => at.row,
            };
            shape.clamp(Spot { row, ..at })
        };
        (grid.cursor, grid.anchor) = (settled(grid.cursor), grid.anchor.map(settled));
    }
    match shapes.iter().find(|&&(id, _)| app.focus() == Some(id)).or(shapes.first()) {
        Some(&(id, _)) => app.grids.focus.insert(app.view, id),
        None => app.grids.focus.remove(&app.view),
    };
}

/// The sheet that has the keys, and its cursor.
fn focused(app: &App) -> Option<(Box<dyn Sheet + '_>, Spot)> {
    let id: &str = app.focus()?;
    let sheet: Box<dyn Sheet> = app.present_view().sheets(app).into_iter().find(|sheet| sheet.id() == id)?;
    let shape: Shape = sheet.shape();
    (!shape.is_empty()).then(|| (sheet, shape.clamp(app.grids.cursor(id))))
}

pub(super) fn describe(app: &App) -> Option<String> {
    focused(app).and_then(|(sheet, cursor)| sheet.describe(cursor))
}

/// The names of the cursor's row and column.
pub(super) fn headings(app: &App) -> Vec<String> {
    let both = |(sheet, at): (Box<dyn Sheet + '_>, Spot)| vec![sheet.name(at.row).text, sheet.column_words(at.column)];
    focused(app).map(both).unwrap_or_default()
}

pub fn entry(app: &App) -> Entry {
    focused(app).map_or(Entry::Fixed, |(sheet, cursor)| sheet.entry(cursor))
}

fn opener(app: &App) -> Option<fn(&mut App) -> Outcome> {
    focused(app).and_then(|(sheet, cursor)| sheet.opens(cursor))
}

const fn in_grid(name: &'static str, keys: &'static [&'static str], run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).keys(keys).when(|app| app.focus().is_some())
}

const FAR: isize = isize::MAX / 2;

pub(super) const COMMANDS: Group = Group::anywhere(
    "In every grid",
    &[
        in_grid("Edit the cell", &["Enter"], editing::edit)
            .hint("edit")
            .when(|app| entry(app) != Entry::Fixed || opener(app).is_some()),
        in_grid("Raise the number", &["+", "="], |app| editing::step(app, 1))
            .hint("more")
            .when(|app| matches!(entry(app), Entry::Number(_))),
        in_grid("Lower the number", &["-"], |app| editing::step(app, -1))
            .hint("less")
            .when(|app| matches!(entry(app), Entry::Number(_))),
        in_grid("Clear the cells", &["Delete", "Backspace"], |app| editing::fill(app, "")),
        in_grid("Copy", &["Ctrl-C"], editing::copy),
        in_grid("Paste", &["Ctrl-V"], editing::paste),
        in_grid("Find a row or a column by name", &["/", "Ctrl-F"], moving::search),
        in_grid("Move up", &["Up"], |app| moving::walk(app, -1, 0)),
        in_grid("Move down", &["Down"], |app| moving::walk(app, 1, 0)),
        in_grid("Move left", &["Left"], |app| moving::walk(app, 0, -1)),
        in_grid("Move right", &["Right"], |app| moving::walk(app, 0, 1)),
        in_grid("A screen up", &["PageUp"], |app| moving::page(app, -1, 0)),
        in_grid("A screen down", &["PageDown"], |app| moving::page(app, 1, 0)),
        in_grid("A screen left", &["Ctrl-Left"], |app| moving::page(app, 0, -1)),
        in_grid("A screen right", &["Ctrl-Right"], |app| moving::page(app, 0, 1)),
        in_grid("First column", &["Home"], |app| moving::jump(app, 0, -FAR)),
        in_grid("Last column", &["End"], |app| moving::jump(app, 0, FAR)),
        in_grid("First row", &["Ctrl-Up", "Ctrl-Home"], |app| moving::jump(app, -FAR, 0)),
        in_grid("Last row", &["Ctrl-Down", "Ctrl-End"], |app| moving::jump(app, FAR, 0)),
        in_grid("Select upward", &["Shift-Up"], |app| moving::extend(app, -1, 0)),
        in_grid("Select downward", &["Shift-Down"], |app| moving::extend(app, 1, 0)),
        in_grid("Select to the left", &["Shift-Left"], |app| moving::extend(app, 0, -1)),
        in_grid("Select to the right", &["Shift-Right"], |app| moving::extend(app, 0, 1)),
        in_grid("Select to the first column", &["Shift-Home"], |app| moving::extend(app, 0, -FAR)),
        in_grid("Select to the last column", &["Shift-End"], |app| moving::extend(app, 0, FAR)),
        in_grid("Select everything", &["Ctrl-A"], moving::select_all),
    ],
);
