//! A table as a view describes it to the grid.

use std::ops::RangeInclusive;

use ratatui::layout::Alignment;

use crate::scenario::Scenario;
use crate::scenario::edit::Remark;
use crate::tui::placement::Spot;
use crate::tui::strip::Strip;
use crate::tui::{App, Outcome, Role};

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

    pub fn clamp(self, at: Spot) -> Spot {
        Spot::new(at.row.min(self.rows.saturating_sub(1)), at.column.min(self.columns.saturating_sub(1)))
    }

    pub fn is_empty(self) -> bool {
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
