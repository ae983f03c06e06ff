//! A table of text, from whatever file it came.

pub mod delimited;
mod hidden;
mod pointed;
pub mod workbook;

pub use pointed::Rewrite;

use rustc_hash::FxHashMap;
use std::ops::Range;

use super::pointing::{Axis, Holds};
use super::{place::Place, text::words::is_invisible};

/// Over all the sheets of a file, counting the empty cells among the filled rows and columns.
pub const MOST_CELLS: usize = 4_000_000;
/// Headings are looked for in so many rows at the top.
pub const TOP_ROWS: usize = 40;
const LONGEST_CELL: usize = 4_000;
const MOST_TEXT: usize = 50_000_000;

/// What stands for a formula whose value the workbook does not hold.
pub const NO_VALUE: &str = "#FORMULA";

/// Cells that are merged into one: the row and column of the top left one, and of the bottom right.
type Region = [(u32, u32); 2];

/// The rows and columns that hold something, so that a far-off cell costs no more than a near one.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    pub name: String,
    /// The number of columns, the empty ones at the end included.
    pub width: u32,
    text: String,
    /// Where the text of each filled cell ends, after a first 0.
    ends: Vec<u32>,
    /// Row by row: an index into `ends`, or 0 for an empty cell.
    cells: Vec<u32>,
    pub row_numbers: Vec<u32>,
    pub column_numbers: Vec<u32>,
    merged: Vec<Region>,
    /// By index in `cells`: the cell whose text a merged one shows.
    anchors: FxHashMap<usize, usize>,
    /// Those that hold something, in order.
    pub hidden_rows: Vec<u32>,
    /// Whether a filter hides rows.
    pub is_filtered: bool,
    pub is_hidden: bool,
    pointed: Vec<(Axis, u32, Holds)>,
}

/// Why a file gives no sheet.
#[derive(Debug)]
pub struct Unreadable {
    pub place: Option<Place>,
    pub cause: String,
    pub remedy: &'static str,
}

impl Unreadable {
    fn new(cause: impl Into<String>, remedy: &'static str) -> Self {
        Self { place: None, cause: cause.into(), remedy }
    }

    fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }
}

fn too_many_cells() -> Unreadable {
    Unreadable::new("the table is past the limit of 4,000,000 cells", "copy the part that you need to a new file")
}

/// Collects the cells of a file's sheets, within the limits.
#[derive(Default)]
struct Builder {
    sheets: Vec<Sheet>,
    sheet: Sheet,
    places: Vec<(u32, u32)>,
    cells_so_far: usize,
    text_so_far: usize,
}

impl Builder {
    fn add(&mut self, row: u32, column: u32, text: &str) -> Result<(), Unreadable> {
        self.sheet.width = self.sheet.width.max(column.saturating_add(1));
        let text: &str = text.trim_matches(|letter: char| letter.is_whitespace() || is_invisible(letter));
        if text.is_empty() {
            return Ok(());
        }
        if text.len() > LONGEST_CELL {
            let fault: Unreadable = Unreadable::new("this cell is past the limit of 4,000 bytes", "shorten it");
            return Err(fault.at(Place::Cell { row, column }));
        }
        self.text_so_far += text.len();
        if self.text_so_far > MOST_TEXT {
            return Err(Unreadable::new(
                "the cells are past the limit of 50 MB of text",
                "copy the part that you need to a new file",
            ));
        }
        if self.cells_so_far + self.places.len() >= MOST_CELLS {
            return Err(too_many_cells());
        }
        self.sheet.text.push_str(text);
        self.sheet.ends.push(self.sheet.text.len() as u32);
        self.places.push((row, column));
        Ok(())
    }

    fn end_sheet(&mut self, name: &str) -> Result<(), Unreadable> {
        let mut sheet: Sheet = std::mem::take(&mut self.sheet);
        let places: Vec<(u32, u32)> = std::mem::take(&mut self.places);
        let distinct = |number: fn(&(u32, u32)) -> u32| -> Vec<u32> {
            let mut numbers: Vec<u32> =
                places.iter().map(number).collect::<rustc_hash::FxHashSet<u32>>().into_iter().collect();
            numbers.sort_unstable();
            numbers
        };
        (sheet.row_numbers, sheet.column_numbers) = (distinct(|place| place.0), distinct(|place| place.1));
        let size: usize = sheet.row_numbers.len().saturating_mul(sheet.column_numbers.len());
        self.cells_so_far = self.cells_so_far.saturating_add(size);
        if self.cells_so_far > MOST_CELLS {
            return Err(too_many_cells());
        }
        sheet.name = name.to_owned();
        sheet.ends.insert(0, 0);
        sheet.cells = vec![0; size];
        for ((row, column), index) in places.into_iter().zip(1..) {
            let row: usize = sheet.row_numbers.partition_point(|&number| number < row);
            let column: usize = sheet.column_numbers.partition_point(|&number| number < column);
            sheet.cells[row * sheet.column_numbers.len() + column] = index;
        }
        sheet.find_anchors()?;
        sheet.hidden_rows.retain(|row| sheet.row_numbers.binary_search(row).is_ok());
        sheet.hidden_rows.sort_unstable();
        if size > 0 {
            self.sheets.push(sheet);
        }
        Ok(())
    }
}

/// `#N/A`, `#REF!` and the like, in any language.
pub fn is_an_error(text: &str) -> bool {
    let is_shouted = || text.len() > 3 && text == text.to_uppercase() && text.ends_with(['!', '?']);
    text.starts_with('#') && (["#N/A", NO_VALUE].contains(&text) || is_shouted())
}

impl Sheet {
    fn find_anchors(&mut self) -> Result<(), Unreadable> {
        let among = |numbers: &[u32], first: u32, last: u32| {
            numbers.partition_point(|&it| it < first)..numbers.partition_point(|&it| it <= last)
        };
        let mut room = MOST_CELLS;
        for &[(top, left), (bottom, right)] in &self.merged {
            let Some(anchor) = self.index_of(Place::Cell { row: top, column: left }) else { continue };
            let (rows, columns) = (among(&self.row_numbers, top, bottom), among(&self.column_numbers, left, right));
            room = room.checked_sub(rows.len() * columns.len()).ok_or_else(too_many_cells)?;
            let width = self.column_numbers.len();
            let covered = rows.flat_map(|row| columns.clone().map(move |column| row * width + column));
            self.anchors.extend(covered.filter(|&index| self.cells[index] == 0).map(|index| (index, anchor)));
        }
        Ok(())
    }

    /// Its place among the cells, row by row.
    pub fn index_of(&self, place: Place) -> Option<usize> {
        let Place::Cell { row, column } = place else { return None };
        let (row, column) =
            (self.row_numbers.binary_search(&row).ok()?, self.column_numbers.binary_search(&column).ok()?);
        Some(row * self.column_numbers.len() + column)
    }

    pub fn size(&self) -> usize {
        self.cells.len()
    }

    /// As it stands, then with rows and columns exchanged.
    pub fn both_ways(&self) -> [Table<'_>; 2] {
        [false, true].map(|transposed| Table { sheet: self, transposed })
    }

    fn text(&self, row: usize, column: usize) -> &str {
        match self.cells[row * self.column_numbers.len() + column] as usize {
            0 => "",
            index => &self.text[self.ends[index - 1] as usize..self.ends[index] as usize],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub place: Place,
}

impl Cell<'_> {
    pub fn is_blank(self) -> bool {
        self.text.is_empty()
    }
}

/// A sheet seen one way round. Indices count only the rows and columns that hold something.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub sheet: &'a Sheet,
    pub transposed: bool,
}

impl<'a> Table<'a> {
    fn turned<T>(self, row: T, column: T) -> (T, T) {
        if self.transposed { (column, row) } else { (row, column) }
    }

    pub fn rows(self) -> Range<usize> {
        0..self.turned(&self.sheet.row_numbers, &self.sheet.column_numbers).0.len()
    }

    pub fn columns(self) -> Range<usize> {
        0..self.turned(&self.sheet.row_numbers, &self.sheet.column_numbers).1.len()
    }

    /// Its position in the file, where empty columns count.
    pub fn column_number(self, column: usize) -> u32 {
        self.turned(&self.sheet.row_numbers, &self.sheet.column_numbers).1[column]
    }

    pub fn row_number(self, row: usize) -> u32 {
        self.turned(&self.sheet.row_numbers, &self.sheet.column_numbers).0[row]
    }

    pub fn other_way(self) -> Self {
        Self { transposed: !self.transposed, ..self }
    }

    /// What the file calls its rows, and its columns.
    pub fn axes(self) -> (Axis, Axis) {
        self.turned(Axis::Row, Axis::Column)
    }

    /// The row and column of the cell that this one is merged into, or else its own.
    pub fn anchor(self, row: usize, column: usize) -> (usize, usize) {
        let (width, own) = (self.sheet.column_numbers.len(), self.turned(row, column));
        let anchor = self.sheet.anchors.get(&(own.0 * width + own.1));
        anchor.map_or((row, column), |index| self.turned(index / width, index % width))
    }

    /// The cell, or the one above that it is merged into.
    pub fn cell_or_above(self, row: usize, column: usize) -> Cell<'a> {
        let anchor = self.anchor(row, column);
        self.cell(if anchor.1 == column { anchor.0 } else { row }, column)
    }

    pub fn cell(self, row: usize, column: usize) -> Cell<'a> {
        let (row, column): (usize, usize) = self.turned(row, column);
        let place: Place = Place::Cell { row: self.sheet.row_numbers[row], column: self.sheet.column_numbers[column] };
        Cell { text: self.sheet.text(row, column), place }
    }

    /// The cells of a row that hold something, each with its column.
    pub fn filled(self, row: usize) -> impl Iterator<Item = (usize, Cell<'a>)> {
        self.columns().map(move |column| (column, self.cell(row, column))).filter(|(_, cell)| !cell.is_blank())
    }
}
