//! The one grid. A view describes its table as a [`Sheet`]; the cursor, scrolling, selection,
//! typing, copy and paste, search and the mouse come from here.

mod draw;
mod editing;
mod moving;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use ratatui::layout::{Alignment, Position, Rect};

pub(super) use editing::{fill, finish_typing, paste_from_outside, reading, start_typing, type_key};
pub(super) use moving::point;

use super::command::{Command, Group};
use super::dialog::TextBox;
use super::placement::{Placement, Spot};
use super::strip::Strip;
use super::view_id::ViewId;
use super::{App, Outcome, Role};
use crate::scenario::Scenario;
use crate::scenario::edit::Remark;

/// A table, borrowed from the app for one draw or one key. Only visible cells are asked for.
pub trait Sheet {
    /// Unique in the planner: the cursor is kept under it.
    fn id(&self) -> &'static str;
    fn shape(&self) -> Shape;
    /// The frozen first column.
    fn name(&self, row: usize) -> Cell;
    fn header(&self, column: usize) -> Cell;
    fn width(&self, column: usize) -> u16;
    fn cell(&self, at: Spot) -> Cell;

    /// A label above the header, such as a month. It runs on over the columns that repeat it.
    fn overline(&self, _column: usize) -> String {
        String::new()
    }

    /// The hours of a column, on the line under its header, where the shape has a ruler.
    fn ruler(&self, _column: usize) -> Strip {
        Strip::default()
    }

    /// What lies behind a column.
    fn shade(&self, _column: usize) -> Option<Role> {
        None
    }

    /// In lines.
    fn height(&self, _row: usize) -> u16 {
        1
    }

    /// What search knows a row by.
    fn row_words(&self, row: usize) -> String {
        Some(self.name(row).text)
            .filter(|name| !name.trim().is_empty())
            .unwrap_or_else(|| self.cell(Spot::new(row, 0)).text)
    }

    /// What search knows a column by.
    fn column_words(&self, column: usize) -> String {
        if self.shape().header_lines == 0 { String::new() } else { self.header(column).text }
    }

    fn entry(&self, _at: Spot) -> Entry {
        Entry::Fixed
    }

    /// What is copied, and what editing starts from. [`Self::set`] should read it back.
    fn value(&self, at: Spot) -> String {
        self.cell(at).text
    }

    /// Writes what was typed, stepped or pasted into a draft. Clearing a cell writes `""`.
    fn set(&self, _draft: &mut Scenario, _at: Spot, _text: &str) -> Outcome {
        Err("this cell is worked out for you, and cannot be changed".into())
    }

    /// In place of [`Self::set`], where a change may take something else with it that the user must hear of.
    fn set_with_remark(&self, draft: &mut Scenario, at: Spot, text: &str) -> Outcome<Remark> {
        self.set(draft, at, text).map(|()| None)
    }

    /// In place of [`Self::set_with_remark`], where neighbours on a row that take the same text are one change.
    fn set_run(
        &self,
        draft: &mut Scenario,
        row: usize,
        columns: RangeInclusive<usize>,
        text: &str,
    ) -> Outcome<Vec<String>> {
        columns.filter_map(|column| self.set_with_remark(draft, Spot::new(row, column), text).transpose()).collect()
    }

    /// How [`Self::set`] understands text that it takes, where that is more than a number or a word.
    fn reading(&self, _at: Spot, _text: &str) -> Option<String> {
        None
    }

    /// What Enter does on a cell that is not edited in place.
    fn opens(&self, _at: Spot) -> Option<fn(&mut App) -> Outcome> {
        None
    }

    /// Words that run across a row, in place of its cells.
    fn banner(&self, _row: usize) -> Option<Cell> {
        None
    }

    /// A line about the cell under the cursor.
    fn describe(&self, _at: Spot) -> Option<String> {
        None
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
    /// How many of the last rows, and of the last columns, stay in sight while the rest scroll.
    pub frozen_rows: usize,
    pub frozen_columns: usize,
    /// 0 for no header, 1, or 2 with overlines.
    pub header_lines: u16,
    pub has_ruler: bool,
    /// The first of the only columns in sight, besides the frozen ones, and how many they are.
    pub page: Option<(usize, usize)>,
    /// Whether a space, which holds the cell's mark, follows each column. Without, headers run on.
    pub has_gaps: bool,
    /// Where the cursor starts.
    pub home: Spot,
    /// Rows may come and go just above this one. A cursor on it or under it stays with its row.
    pub foot: Option<usize>,
}

/// How a cell is changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Fixed,
    /// Typed, or stepped by so much with `+` and `-`.
    Number(u32),
    Text,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub text: String,
    pub role: Role,
    pub alignment: Alignment,
    /// A sign after the text, such as `*` for a cell that moved.
    pub mark: Option<(char, Role)>,
    /// Drawn in place of the text, one to a line.
    pub strips: Vec<Strip>,
}

/// The cursor's cell, or the range around it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    pub rows: RangeInclusive<usize>,
    pub columns: RangeInclusive<usize>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Grid {
    cursor: Spot,
    /// The corner of the selection that stays put.
    anchor: Option<Spot>,
    /// The first row and column in sight.
    scroll: Spot,
    /// The shape's, when the cursor was last settled.
    foot: Option<usize>,
}

/// The state of every grid.
#[derive(Default)]
pub struct Grids {
    by_id: HashMap<&'static str, Grid>,
    /// The sheet that has the keys, in each view with several.
    focus: HashMap<ViewId, &'static str>,
    last_view: Option<ViewId>,
    placements: Vec<Placement>,
    typing: Option<TextBox>,
    copied: Vec<Vec<String>>,
    /// A grid that starts on this column, and not on that of its home.
    first_column: Option<(&'static str, usize)>,
}

impl Shape {
    pub fn new(rows: usize, columns: usize) -> Self {
        let home: Spot = Spot::default();
        Self {
            rows,
            columns,
            frozen_rows: 0,
            frozen_columns: 0,
            header_lines: 1,
            has_ruler: false,
            page: None,
            has_gaps: true,
            home,
            foot: None,
        }
    }

    fn clamp(self, at: Spot) -> Spot {
        Spot::new(at.row.min(self.rows.saturating_sub(1)), at.column.min(self.columns.saturating_sub(1)))
    }

    fn is_empty(self) -> bool {
        self.rows == 0 || self.columns == 0
    }
}

impl Cell {
    pub fn new(text: impl Into<String>, role: Role) -> Self {
        Self { text: text.into(), role, ..Self::default() }
    }

    /// Aligned to the right.
    pub fn number(figure: impl ToString, role: Role) -> Self {
        Self { alignment: Alignment::Right, ..Self::new(figure.to_string(), role) }
    }

    pub fn centred(self) -> Self {
        Self { alignment: Alignment::Center, ..self }
    }

    pub fn marked(self, sign: char, role: Role) -> Self {
        Self { mark: Some((sign, role)), ..self }
    }
}

impl Selection {
    pub fn spots(&self) -> impl Iterator<Item = Spot> + use<> {
        let columns: RangeInclusive<usize> = self.columns.clone();
        self.rows.clone().flat_map(move |row| columns.clone().map(move |column| Spot::new(row, column)))
    }

    pub fn contains(&self, at: Spot) -> bool {
        self.rows.contains(&at.row) && self.columns.contains(&at.column)
    }
}

impl Grids {
    /// Inside the sheet whenever a command runs in its view, unless the sheet is empty.
    pub fn cursor(&self, id: &str) -> Spot {
        self.get(id).cursor
    }

    pub fn selection(&self, id: &str) -> Selection {
        let Grid { cursor, anchor, .. } = self.get(id);
        let corner: Spot = anchor.unwrap_or(cursor);
        let between = |one: usize, other: usize| one.min(other)..=one.max(other);
        Selection { rows: between(cursor.row, corner.row), columns: between(cursor.column, corner.column) }
    }

    pub fn set_cursor(&mut self, id: &'static str, at: Spot) {
        let grid: &mut Grid = self.by_id.entry(id).or_default();
        (grid.cursor, grid.anchor, grid.foot) = (at, None, None);
    }

    /// Gives the keys to one of a view's sheets.
    pub fn set_focus(&mut self, view: ViewId, id: &'static str) {
        self.focus.insert(view, id);
    }

    /// The cell at a point of the screen, as last drawn.
    pub fn spot_at(&self, id: &str, at: Position) -> Option<Spot> {
        self.placements.iter().find(|it| it.id == id && it.area.contains(at) && at.y < it.bottom())?.nearest(at)
    }

    /// The column at `x`, and where it lies, as last drawn.
    pub fn column_under(&self, id: &str, x: u16) -> Option<(usize, Rect)> {
        let mut columns = self.placements.iter().filter(|placement| placement.id == id).flat_map(|it| &it.columns);
        columns.find(|(_, strip)| (strip.x..strip.right()).contains(&x)).copied()
    }

    pub fn first_in_sight(&self, id: &str) -> Spot {
        self.get(id).scroll
    }

    fn get(&self, id: &str) -> Grid {
        self.by_id.get(id).copied().unwrap_or_default()
    }

    /// For another file. What was copied stays, to be pasted there.
    pub(super) fn start_again(&mut self, first_column: Option<(&'static str, usize)>) {
        *self = Self { copied: std::mem::take(&mut self.copied), first_column, ..Self::default() };
    }

    pub(super) fn drop_selections(&mut self) {
        self.by_id.values_mut().for_each(|grid| grid.anchor = None);
    }

    pub(super) fn is_typing(&self) -> bool {
        self.typing.is_some()
    }

    /// Opens the cursor's cell for typing, with these words in it already.
    pub(super) fn begin_typing(&mut self, text: &str) {
        self.typing = Some(TextBox::new(""));
        self.type_text(text);
    }

    pub(super) fn type_text(&mut self, text: &str) {
        self.typing.iter_mut().for_each(|typing| typing.paste(text));
    }

    pub(super) fn place(&mut self, placements: Vec<Placement>) {
        for placement in &placements {
            self.by_id.entry(placement.id).and_modify(|grid| grid.scroll = placement.scroll);
        }
        self.placements = placements;
    }
}

impl App {
    /// The id of the sheet that has the keys in this view, if it has any cells.
    pub fn focus(&self) -> Option<&'static str> {
        self.grids.focus.get(&self.view).copied()
    }
}

/// Keeps the focus on a sheet that exists, and each cursor inside its sheet.
pub(super) fn settle(app: &mut App) {
    if let Some(from) = app.grids.last_view.replace(app.view).filter(|&from| from != app.view) {
        app.view.view().arrive(app, from);
    }
    let shapes: Vec<(&'static str, Shape)> = app
        .view
        .view()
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
    let sheet: Box<dyn Sheet> = app.view.view().sheets(app).into_iter().find(|sheet| sheet.id() == id)?;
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

fn entry(app: &App) -> Entry {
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
