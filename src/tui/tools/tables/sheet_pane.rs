//! The sheet that is being imported, with each cell coloured by what it was used as.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use crate::files::import::{Account, Axis, Place, Use, cell_name};
use crate::tui::canvas::{after, leading, line};
use crate::tui::{Canvas, Key, Role, text};

const NARROWEST: u16 = 4;
const WIDEST: u16 = 16;
/// The columns' letters, and what each was used as.
const HEAD: u16 = 2;
const SAMPLED_ROWS: usize = 200;

pub struct SheetPane {
    account: Arc<Account>,
    /// By row and column, among those that hold something.
    cursor: (usize, usize),
    corner: (usize, usize),
    /// Each column's width, and what most of its cells were used as.
    columns: Vec<(u16, Option<Use>)>,
    /// The cell that a question or a fault is about.
    marked: Option<Place>,
    /// If not, a cell that was not used may only not have been reached.
    is_read: bool,
    /// As last drawn.
    cells: Vec<(Rect, (usize, usize))>,
    page: usize,
}

fn role(what: Option<Use>, is_read: bool) -> Role {
    match what {
        None if !is_read => Role::Plain,
        None => Role::Warning,
        Some(Use::Heading) => Role::Heading,
        Some(Use::LeftOut | Use::Legend) => Role::Muted,
        Some(Use::Name) => Role::Shift(0),
        Some(Use::Entry | Use::Figure | Use::Detail) => Role::Shift(1),
        Some(Use::Date | Use::Time | Use::Start | Use::End | Use::Return) => Role::Shift(2),
        Some(Use::Status) => Role::Shift(3),
    }
}

fn noun(what: Option<Use>, is_read: bool) -> &'static str {
    what.map_or(if is_read { "unused" } else { "unread" }, Use::noun)
}

impl SheetPane {
    pub fn new(account: Arc<Account>, is_read: bool, marked: Option<Place>, cursor: Option<Place>) -> Self {
        let table = account.table();
        let column = |column: usize| {
            let cells =
                table.rows().take(SAMPLED_ROWS).map(|row| (row, table.cell(row, column))).filter(|it| !it.1.is_blank());
            let uses: Vec<Option<Use>> = cells.clone().map(|it| account.use_of(it.1.place)).collect();
            let weight = |what: &&Option<Use>| {
                let is_body = what.is_some_and(|it| it != Use::Heading);
                (is_body, **what != Some(Use::LeftOut), uses.iter().filter(|it| it == what).count())
            };
            let usual = uses.iter().max_by_key(weight).copied().flatten();
            // A title runs on over the empty cells beside it, so it sets no width.
            let widths = cells
                .filter(|it| table.filled(it.0).nth(1).is_some() || table.columns().len() == 1)
                .map(|it| text::width(it.1.text));
            (widths.chain([text::width(noun(usual, is_read))]).max().unwrap_or(0).clamp(NARROWEST, WIDEST), usual)
        };
        let (columns, width) = (table.columns().map(column).collect(), table.columns().len().max(1));
        let index = cursor.or(marked).and_then(|place| account.sheet().index_of(place)).unwrap_or(0);
        Self {
            account,
            cursor: (index / width, index % width),
            corner: (0, 0),
            columns,
            marked,
            is_read,
            cells: Vec::new(),
            page: 1,
        }
    }

    pub fn lines(&self) -> u16 {
        (self.account.table().rows().len().min(500) as u16) + HEAD + 1
    }

    pub fn width(&self) -> u16 {
        self.columns.iter().fold(self.gutter(), |sum, column| sum.saturating_add(column.0 + 1))
    }

    fn gutter(&self) -> u16 {
        self.account.sheet().row_numbers.last().map_or(0, |&last| text::width(&Axis::Row.name(last))) + 1
    }

    /// The cursor's row and column as the file numbers them, and its cell's text.
    pub fn at_cursor(&self) -> (u32, u32, &str) {
        let (table, (row, column)) = (self.account.table(), self.cursor);
        (table.row_number(row), table.column_number(column), table.cell(row, column).text)
    }

    /// `column E ("Logged")`, for a question that covers the sheet.
    pub fn name_of(&self, axis: Axis, number: u32) -> String {
        let heading = self.account.sheet().heading_of(axis, number).filter(|it| text::width(it) <= 2 * WIDEST);
        let heading = heading.map(|it| format!(" (\"{it}\")")).unwrap_or_default();
        format!("{} {}{heading}", axis.noun(), axis.name(number))
    }

    pub fn go(&mut self, key: &Key) {
        let (table, (row, column)) = (self.account.table(), self.cursor);
        let (row, column) = match key.name() {
            "Up" => (row.saturating_sub(1), column),
            "Down" => (row + 1, column),
            "Left" => (row, column.saturating_sub(1)),
            "Right" => (row, column + 1),
            "PageUp" => (row.saturating_sub(self.page), column),
            "PageDown" => (row + self.page, column),
            "Home" => (row, 0),
            "End" => (row, usize::MAX),
            _ => return,
        };
        self.cursor = (row.min(table.rows().end - 1), column.min(table.columns().end - 1));
    }

    pub fn click(&mut self, at: Position) -> bool {
        self.cells.iter().find(|(area, _)| area.contains(at)).inspect(|it| self.cursor = it.1).is_some()
    }

    fn scroll(&mut self, area: Rect) {
        self.page = usize::from(area.height.saturating_sub(HEAD + 1).max(1));
        self.corner.0 = self.corner.0.clamp((self.cursor.0 + 1).saturating_sub(self.page), self.cursor.0);
        let room = usize::from(area.width.saturating_sub(self.gutter()));
        let fitting = self.columns[..=self.cursor.1].iter().rev().scan(0, |sum, column| {
            *sum += usize::from(column.0) + 1;
            (*sum <= room).then_some(())
        });
        self.corner.1 = self.corner.1.clamp(self.cursor.1 + 1 - fitting.count().max(1), self.cursor.1);
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, has_focus: bool) {
        self.scroll(area);
        let (account, gutter) = (self.account.clone(), self.gutter());
        let table = account.table();
        let rows = (self.corner.0..table.rows().end).take(self.page).zip(usize::from(HEAD)..);
        rows.clone().for_each(|(row, at)| {
            canvas.right(leading(line(area, at), gutter - 1), &Axis::Row.name(table.row_number(row)), Role::Muted)
        });
        let mut rest = after(area, gutter);
        self.cells.clear();
        for (column, &(width, usual)) in self.columns.iter().enumerate().skip(self.corner.1) {
            if rest.is_empty() {
                canvas.right(line(area, 0), " ›", Role::Accent);
                break;
            }
            canvas.text(leading(line(rest, 0), width), &Axis::Column.name(table.column_number(column)), Role::Muted);
            canvas.text(leading(line(rest, 1), width), noun(usual, self.is_read), role(usual, self.is_read));
            for (row, at) in rows.clone() {
                let (cell, own) = (table.cell(row, column), leading(line(rest, at), width));
                let is_alone = table.filled(row).nth(1).is_none();
                let is_marked = self.marked == Some(cell.place);
                canvas.text(
                    if is_alone { line(rest, at) } else { own },
                    cell.text,
                    if is_marked { Role::Bad } else { role(account.use_of(cell.place), self.is_read) },
                );
                if has_focus && self.cursor == (row, column) || is_marked {
                    canvas.highlight(
                        own,
                        if has_focus && self.cursor == (row, column) { Role::Cursor } else { Role::Selection },
                    );
                }
                self.cells.push((own, (row, column)));
            }
            rest = after(rest, width + 1);
        }
        let (cell, (row, column, words)) = (table.cell(self.cursor.0, self.cursor.1), self.at_cursor());
        let status = match account.use_of(cell.place) {
            _ if !has_focus => "Tab goes to the sheet, to say what a row or a column holds".to_owned(),
            _ if cell.is_blank() => format!("{} is empty", cell_name(row, column)),
            what => format!("{}, {}: {words}", cell_name(row, column), noun(what, self.is_read)),
        };
        canvas.text(line(area, usize::from(area.height.saturating_sub(1))), &status, Role::Muted);
    }
}
