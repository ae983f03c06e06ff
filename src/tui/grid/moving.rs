//! Moves the cursor and the selection, by key, by search and by mouse.

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::{Grid, Placement, Shape, Spot, editing, focused};
use crate::tui::dialog::Picker;
use crate::tui::{App, Outcome};

const WHEEL_ROWS: isize = 3;

/// The focused sheet, its cursor, and the cell so far from it.
fn target(app: &App, down: isize, across: isize) -> Option<(&'static str, Spot, Spot)> {
    let (sheet, from) = focused(app)?;
    let to: Spot = Spot::new(from.row.saturating_add_signed(down), from.column.saturating_add_signed(across));
    Some((sheet.id(), from, sheet.shape().clamp(to)))
}

pub fn jump(app: &mut App, down: isize, across: isize) -> Outcome {
    if let Some((id, _, to)) = target(app, down, across) {
        app.grids.set_cursor(id, to);
    }
    Ok(())
}

/// One cell on, or over the edge into the grid that lies that way.
pub fn walk(app: &mut App, down: isize, across: isize) -> Outcome {
    if let Some((id, from, to)) = target(app, down, across) {
        app.grids.set_cursor(id, to);
        if let Some(next) = neighbour(app, id, down, across).filter(|_| from == to) {
            app.grids.set_focus(app.view, next);
        }
    }
    Ok(())
}

fn neighbour(app: &App, id: &str, down: isize, across: isize) -> Option<&'static str> {
    let here: Rect = placement(app, id)?.area;
    let distance = |there: Rect| match (down, across) {
        (1, _) => there.y.checked_sub(here.bottom()),
        (-1, _) => here.y.checked_sub(there.bottom()),
        (_, 1) => there.x.checked_sub(here.right()),
        _ => here.x.checked_sub(there.right()),
    };
    let others = app.grids.placements.iter().filter(|other| other.id != id && !other.rows.is_empty());
    others.filter_map(|other| Some((distance(other.area)?, other.id))).min().map(|(_, id)| id)
}

fn placement<'a>(app: &'a App, id: &str) -> Option<&'a Placement> {
    app.grids.placements.iter().find(|placement| placement.id == id)
}

pub fn page(app: &mut App, down: isize, across: isize) -> Outcome {
    let Some((shape, id)) = focused(app).map(|(sheet, _)| (sheet.shape(), sheet.id())) else { return Ok(()) };
    let (rows, columns): (usize, usize) = placement(app, id).map_or((0, 0), |it| (it.rows.len(), it.columns.len()));
    let screenful = |in_sight: usize, frozen: usize| in_sight.saturating_sub(frozen).max(1) as isize;
    jump(app, down * screenful(rows, shape.frozen_rows), across * screenful(columns, shape.frozen_columns))
}

pub fn extend(app: &mut App, down: isize, across: isize) -> Outcome {
    if let Some((id, _, to)) = target(app, down, across) {
        extend_to(app, id, to);
    }
    Ok(())
}

fn extend_to(app: &mut App, id: &'static str, to: Spot) {
    let grid: &mut Grid = app.grids.by_id.entry(id).or_default();
    (grid.anchor, grid.cursor) = (grid.anchor.or(Some(grid.cursor)), to);
}

/// Leaves out the frozen totals.
pub fn select_all(app: &mut App) -> Outcome {
    if let Some((id, shape)) = focused(app).map(|(sheet, _)| (sheet.id(), sheet.shape())) {
        let Shape { rows, columns, frozen_rows, frozen_columns, .. } = shape;
        app.grids.set_cursor(
            id,
            Spot::new(rows.saturating_sub(frozen_rows + 1), columns.saturating_sub(frozen_columns + 1)),
        );
        extend_to(app, id, Spot::default());
    }
    Ok(())
}

/// Rows by their names, then columns by their headers.
pub fn search(app: &mut App) -> Outcome {
    let Some((sheet, cursor)) = focused(app) else { return Ok(()) };
    let (id, shape): (&'static str, Shape) = (sheet.id(), sheet.shape());
    let rows = (0..shape.rows).map(|row| (sheet.row_words(row), Spot { row, ..cursor }));
    let columns = (0..shape.columns).map(|column| (sheet.column_words(column), Spot { column, ..cursor }));
    let offer = |picker: Picker, (words, at): (String, Spot)| {
        picker.item(words.trim(), "", move |app| {
            app.grids.set_cursor(id, at);
            Ok(())
        })
    };
    let picker: Picker =
        rows.chain(columns).filter(|(words, _)| !words.trim().is_empty()).fold(Picker::new("Find"), offer);
    drop(sheet);
    app.open(picker);
    Ok(())
}

pub fn point(app: &mut App, mouse: MouseEvent) -> Outcome {
    let at: Position = Position::new(mouse.column, mouse.row);
    let is_shifted: bool = mouse.modifiers.contains(KeyModifiers::SHIFT);
    if mouse.kind != MouseEventKind::Moved && !matches!(mouse.kind, MouseEventKind::Up(_)) {
        editing::finish_typing(app)?;
    }
    if app.present_view().point(app, mouse)? {
        return Ok(());
    }
    match mouse.kind {
        MouseEventKind::Down(MouseButton::Left) if !is_shifted => click(app, at),
        MouseEventKind::Down(MouseButton::Left) | MouseEventKind::Drag(MouseButton::Left) => {
            if let Some((id, to)) = app.focus().and_then(|id| Some((id, placement(app, id)?.nearest(at)?))) {
                extend_to(app, id, to);
            }
            Ok(())
        }
        MouseEventKind::ScrollUp if !is_shifted => jump(app, -WHEEL_ROWS, 0),
        MouseEventKind::ScrollDown if !is_shifted => jump(app, WHEEL_ROWS, 0),
        MouseEventKind::ScrollUp | MouseEventKind::ScrollLeft => jump(app, 0, -1),
        MouseEventKind::ScrollDown | MouseEventKind::ScrollRight => jump(app, 0, 1),
        _ => Ok(()),
    }
}

fn click(app: &mut App, at: Position) -> Outcome {
    // A grid may be drawn in the room that an earlier one left empty.
    let under: Option<&Placement> = app.grids.placements.iter().rfind(|placement| placement.area.contains(at));
    if let Some((id, spot)) = under.and_then(|placement| Some((placement.id, placement.nearest(at)?))) {
        app.grids.set_focus(app.view, id);
        app.grids.set_cursor(id, spot);
    }
    Ok(())
}
