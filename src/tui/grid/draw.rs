//! Lays a sheet out around its cursor, and draws the part that is in sight.

use ratatui::layout::{Alignment, Rect};

use super::{Cell, Grid, Selection, Shape, Sheet};
use crate::tui::canvas::{after, leading, line};
use crate::tui::placement::{Placement, Spot};
use crate::tui::{App, Canvas, Role, text};

const LEAST_NAME: u16 = 12;

/// One direction of a grid.
struct Axis<'a> {
    count: usize,
    frozen: usize,
    size: &'a dyn Fn(usize) -> u16,
    room: u16,
}

impl Axis<'_> {
    /// The first index in sight, and each index in sight with its offset. The scroll moves as little
    /// as keeps the cursor in sight. The last indices are frozen only if they leave half the room.
    fn lay_out(&self, scroll: usize, cursor: usize) -> (usize, Vec<(usize, u16)>) {
        let size = |index: usize| u32::from((self.size)(index));
        let tail_starts: usize = self.count.saturating_sub(self.frozen);
        let tail: u32 = (tail_starts..self.count).map(size).sum();
        let (scrolling, room): (usize, u32) = match tail * 2 <= u32::from(self.room) {
            true => (tail_starts, u32::from(self.room) - tail),
            false => (self.count, u32::from(self.room)),
        };
        let earliest_showing = |last: usize| {
            let mut used: u32 = size(last);
            let fits = |&index: &usize| {
                used += size(index);
                used <= room
            };
            (0..last).rev().take_while(fits).last().unwrap_or(last)
        };
        let mut first: usize = scrolling.checked_sub(1).map_or(0, |last| scroll.min(earliest_showing(last)));
        if cursor < scrolling {
            first = first.clamp(earliest_showing(cursor), cursor);
        }
        let mut placed: Vec<(usize, u16)> = Vec::new();
        let mut used: u32 = 0;
        for index in first..scrolling {
            // A column too wide ever to fit is cut, where any other waits to be scrolled to.
            if used >= room || (used + size(index) > room && index > first && size(index) * 2 <= room) {
                break;
            }
            placed.push((index, used as u16));
            used = (used + size(index)).min(room);
        }
        for index in scrolling..self.count {
            placed.push((index, used as u16));
            used += size(index);
        }
        (first, placed)
    }
}

fn lay_out(sheet: &dyn Sheet, grid: Grid, area: Rect) -> Placement {
    let shape: Shape = sheet.shape();
    let longest: u16 = (0..shape.rows).map(|row| text::width(&sheet.name(row).text)).max().unwrap_or(0);
    let needed: u16 =
        (0..shape.columns.min(64)).fold(2, |sum, column| sum.saturating_add(sheet.width(column).saturating_add(1)));
    // Names give up some of their share where that brings every column into sight.
    let spare = Some(area.width.saturating_sub(needed)).filter(|&spare| spare >= LEAST_NAME);
    let most: u16 = spare.unwrap_or((area.width / 5).max(LEAST_NAME)).min(area.width * 2 / 3);
    let names_width: u16 = if longest == 0 { 0 } else { longest.min(most) + 2 };
    let cells: Rect = after(area, names_width);
    let gap: u16 = u16::from(shape.has_gaps);
    let width = |column: usize| sheet.width(column).saturating_add(gap);
    let (skipped, scrolling) = shape.page.unwrap_or((0, shape.columns - shape.frozen_columns.min(shape.columns)));
    let count = (scrolling + shape.frozen_columns).min(shape.columns);
    // Along the axis, the frozen columns follow straight on from the page.
    let column_at = |index: usize| if index < scrolling { skipped + index } else { shape.columns - (count - index) };
    let across =
        Axis { count, frozen: shape.frozen_columns, size: &|index| width(column_at(index)), room: cells.width };
    let top = shape.header_lines + u16::from(shape.has_ruler);
    let room = area.height.saturating_sub(top);
    let down = Axis { count: shape.rows, frozen: shape.frozen_rows, size: &|row| sheet.height(row), room };
    let (first_row, rows) = down.lay_out(grid.scroll.row, grid.cursor.row);
    let [scroll, cursor] = [grid.scroll, grid.cursor].map(|at| at.column.saturating_sub(skipped));
    let cursor = count.saturating_sub(shape.columns.saturating_sub(grid.cursor.column)).max(cursor.min(scrolling));
    let (first_column, mut offsets) = across.lay_out(scroll, cursor);
    offsets.iter_mut().for_each(|(index, _)| *index = column_at(*index));
    let ends = offsets.iter().skip(1).map(|&(_, offset)| offset).chain([cells.width]);
    let strip = |(&(column, offset), end): (&(usize, u16), u16)| {
        (column, leading(after(cells, offset), width(column).min(end.saturating_sub(offset)).saturating_sub(gap)))
    };
    Placement {
        id: sheet.id(),
        area,
        scroll: Spot::new(first_row, skipped + first_column),
        bottom: rows.last().map_or(area.y, |&(row, offset)| area.y + top + offset + sheet.height(row)),
        names_width,
        rows: rows.into_iter().map(|(row, offset)| (row, area.y + top + offset)).collect(),
        columns: offsets.iter().zip(ends).map(strip).collect(),
    }
}

impl Canvas<'_> {
    /// Draws a sheet that the view also lists in `sheets`. Returns where its rows and columns fell,
    /// so that a chart can line up with them.
    pub fn grid(&mut self, app: &App, sheet: &dyn Sheet, area: Rect) -> Placement {
        let grid: Grid = app.grids.get(sheet.id());
        let placement: Placement = lay_out(sheet, grid, area);
        let cursor: Option<Spot> = (app.focus() == Some(sheet.id())).then_some(grid.cursor);
        let selection: Selection = app.grids.selection(sheet.id());
        self.headers(sheet, &placement, cursor);
        let shape = sheet.shape();
        for &(row, y) in &placement.rows {
            let whole: Rect = Rect { y, height: sheet.height(row), ..area }.intersection(area);
            let mut name: Cell = sheet.name(row);
            if cursor.is_some_and(|cursor| cursor.row == row) {
                name.role = Role::Accent;
            }
            self.cell(&name, leading(whole, placement.names_width.saturating_sub(2)), whole);
            let banner: Option<Cell> = sheet.banner(row);
            if let Some(banner) = &banner {
                self.text(after(whole, placement.names_width), &banner.text, banner.role);
            }
            for &(column, strip) in &placement.columns {
                let (at, place): (Spot, Rect) = (Spot::new(row, column), strip.intersection(whole));
                if banner.is_none() {
                    if shape.has_ruler {
                        let gap = Rect { x: strip.right(), width: 1, ..whole }.intersection(whole);
                        self.fill(
                            gap,
                            if column + shape.frozen_columns < shape.columns { "┊" } else { " " },
                            Role::Border,
                        );
                    }
                    self.cell(&sheet.cell(at), place, whole);
                }
                if cursor == Some(at) {
                    self.highlight(place, Role::Cursor);
                } else if cursor.is_some() && selection.contains(at) {
                    self.highlight(place, Role::Selection);
                }
            }
        }
        for &(column, strip) in &placement.columns {
            if let Some(role) = sheet.shade(column) {
                let behind = Rect { height: placement.bottom - area.y, width: strip.width + 1, ..strip };
                self.shade(behind.intersection(area), role);
            }
        }
        self.scroll_signs(shape, &placement);
        if let Some(cursor) = cursor {
            self.typing(app, &placement, cursor);
        }
        self.placements.push(placement.clone());
        placement
    }

    pub fn cell(&mut self, cell: &Cell, place: Rect, row: Rect) {
        if cell.strips.is_empty() {
            self.aligned(place, &cell.text, cell.role, cell.alignment);
        }
        for (index, strip) in cell.strips.iter().enumerate() {
            strip.draw(self, line(place, index));
        }
        if let Some((sign, role)) = cell.mark {
            let spare: u16 = if cell.alignment == Alignment::Center && cell.strips.is_empty() {
                place.width.saturating_sub(text::width(&cell.text))
            } else {
                0
            };
            self.text(
                Rect { x: place.right() - spare.div_ceil(2), width: 1, ..place }.intersection(row),
                &sign.to_string(),
                role,
            );
        }
    }

    fn headers(&mut self, sheet: &dyn Sheet, placement: &Placement, cursor: Option<Spot>) {
        let shape: Shape = sheet.shape();
        let Some(last_line) = usize::from(shape.header_lines).checked_sub(1) else { return };
        let whole: Rect = line(placement.area, last_line);
        let onward = |strip: Rect, index: usize| after(line(placement.area, index), strip.x - placement.area.x);
        let mut overline: String = String::new();
        for &(column, strip) in &placement.columns {
            if last_line > 0 && sheet.overline(column) != overline {
                overline = sheet.overline(column);
                self.fill(onward(Rect { x: strip.x.saturating_sub(1).max(whole.x), ..strip }, 0), " ", Role::Plain);
                self.text(onward(strip, 0), &overline, Role::Muted);
            }
            let mut header: Cell = sheet.header(column);
            if cursor.is_some_and(|cursor| cursor.column == column) {
                header.role = Role::Accent;
            }
            let runs_on: bool = !shape.has_gaps && text::width(&header.text) > strip.width;
            self.cell(&header, if runs_on { onward(strip, last_line) } else { line(strip, last_line) }, whole);
            if shape.has_ruler {
                sheet.ruler(column).draw(self, line(strip, last_line + 1));
            }
        }
    }

    /// Arrows between the names and the cells say that there is more in their direction.
    fn scroll_signs(&mut self, shape: Shape, placement: &Placement) {
        let Some(offset) = placement.names_width.checked_sub(1) else { return };
        let margin: Rect = leading(after(placement.area, offset), 1);
        let sign_at = |y: u16| Rect { y, height: 1, ..margin }.intersection(margin);
        if let Some(&(_, y)) = placement.rows.first().filter(|first| first.0 > 0) {
            self.text(sign_at(y), "▴", Role::Muted);
        }
        let in_sight = |row: usize| placement.rows.iter().any(|&(shown, _)| shown == row);
        if let Some(&(_, y)) = placement.rows.iter().find(|&&(row, _)| row + 1 < shape.rows && !in_sight(row + 1)) {
            self.text(sign_at(y), "▾", Role::Muted);
        }
        if shape.header_lines > 0 && placement.columns.len() < shape.columns {
            let has_earlier: bool = placement.scroll.column > 0;
            let has_later: bool = placement.scroll.column + placement.columns.len() < shape.columns;
            let signs: String =
                format!("{}{} ", if has_earlier { "◂" } else { " " }, if has_later { "▸" } else { " " });
            let corner: Rect =
                leading(line(placement.area, usize::from(shape.header_lines) - 1), placement.names_width);
            self.right(corner, &signs, Role::Muted);
        }
    }

    /// What is being typed lies over its cell, and over the neighbours if it needs the room.
    fn typing(&mut self, app: &App, placement: &Placement, cursor: Spot) {
        let row: Option<&(usize, u16)> = placement.rows.iter().find(|(row, _)| *row == cursor.row);
        let column: Option<&(usize, Rect)> = placement.columns.iter().find(|(column, _)| *column == cursor.column);
        if let (Some(typing), Some(&(_, y)), Some(&(_, strip))) = (&app.grids.typing, row, column) {
            let width: u16 = (text::width(typing.text()).saturating_add(1)).max(strip.width).min(placement.area.width);
            let place: Rect = Rect { x: strip.x.min(placement.area.right() - width), y, width, height: 1 };
            self.fill(place, " ", Role::Selection);
            typing.draw(self, place, Role::Selection);
        }
    }
}
