//! A sheet as the user says that it should be read: with cells retyped, lines left out, and others pointed at.

use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

use super::{Builder, Cell, Place, Sheet, TOP_ROWS, Table, Unreadable};
use crate::files::import::pointing::{Axis, Holds, Line};
use crate::files::import::text::{sort::Sort, words::fold};

/// Cells that are put in a form that the readers know, and the note that says so.
pub struct Rewrite {
    pub cells: Vec<(Place, String)>,
    pub note: String,
}

impl Sheet {
    pub fn rewritten(&self, rewrite: &Rewrite) -> Result<Self, Unreadable> {
        let mut cells = FxHashMap::default();
        for (place, text) in &rewrite.cells {
            if let Place::Cell { row, column } = *place {
                cells.insert((row, column), text.as_str());
            }
        }
        let sheet = self.retyped(&cells)?;
        Ok(Self { pointed: self.pointed.clone(), ..sheet })
    }

    fn along(&self, axis: Axis) -> Table<'_> {
        self.both_ways()[usize::from(axis == Axis::Column)]
    }

    /// The first cell of a row, or the first of a column that is no title.
    fn head(&self, axis: Axis, line: usize) -> Option<Cell<'_>> {
        let is_a_title = |row: usize| axis == Axis::Column && self.along(Axis::Row).filled(row).nth(1).is_none();
        self.along(axis).filled(line).take(TOP_ROWS).find(|&(across, _)| !is_a_title(across)).map(|it| it.1)
    }

    /// What a line starts with, unless another line does too.
    pub fn heading_of(&self, axis: Axis, number: u32) -> Option<&str> {
        let table = self.along(axis);
        let heading = self.head(axis, table.rows().find(|&line| table.row_number(line) == number)?)?.text;
        (self.numbers_of(axis, &Line::Headed(heading.to_owned())) == [number]).then_some(heading)
    }

    /// The rows that start with a heading, or the columns that have it near their top.
    pub fn numbers_of(&self, axis: Axis, line: &Line) -> Vec<u32> {
        let table = self.along(axis);
        let has = |index: usize| match line {
            Line::At(number) => table.row_number(index) == *number,
            Line::Headed(heading) => {
                let mut cells = table.filled(index).take(if axis == Axis::Row { 1 } else { TOP_ROWS });
                cells.any(|(_, cell)| fold(cell.text) == fold(heading))
            }
        };
        table.rows().filter(|&index| has(index)).map(|index| table.row_number(index)).collect()
    }

    /// What its columns hold, in a form that is the same for a longer month or a larger team.
    pub fn shape(&self) -> String {
        let table = self.along(Axis::Column);
        let sort = |column: usize| Sort::of_all(table.filled(column).map(|(_, cell)| cell.text)).words();
        let mut sorts: Vec<&str> = table.rows().take(TOP_ROWS).map(sort).collect();
        sorts.dedup();
        let widths = self.along(Axis::Row).rows().take(TOP_ROWS).map(|row| self.along(Axis::Row).filled(row).count());
        format!("{}, from row {}", sorts.join(", "), 1 + widths.take_while(|&width| width < 2).count())
    }

    fn rebuilt(
        &self,
        keeps: impl Fn(u32, u32) -> bool,
        added: &FxHashMap<(u32, u32), &str>,
    ) -> Result<Self, Unreadable> {
        let Self { width, is_filtered, is_hidden, .. } = *self;
        let (merged, hidden_rows) = (self.merged.clone(), self.hidden_rows.clone());
        let sheet = Self { width, is_filtered, is_hidden, merged, hidden_rows, ..Self::default() };
        let (mut builder, table) = (Builder { sheet, ..Builder::default() }, self.along(Axis::Row));
        for (_, cell) in table.rows().flat_map(|row| table.filled(row)) {
            if let Place::Cell { row, column } = cell.place
                && keeps(row, column)
            {
                builder.add(row, column, cell.text)?;
            }
        }
        added.iter().try_for_each(|(&(row, column), text)| builder.add(row, column, text))?;
        builder.end_sheet(&self.name)?;
        builder.sheets.pop().ok_or_else(|| Unreadable::new("nothing is left of the sheet", "leave less of it out"))
    }

    /// With these texts, by row and column, in place of its own.
    pub fn retyped(&self, cells: &FxHashMap<(u32, u32), &str>) -> Result<Self, Unreadable> {
        self.rebuilt(|row, column| !cells.contains_key(&(row, column)), cells)
    }

    /// Without the lines that are ignored, and knowing what the others are said to hold.
    pub fn pointed_at(&self, mut pointed: Vec<(Axis, u32, Holds)>) -> Result<Cow<'_, Self>, Unreadable> {
        if pointed.is_empty() {
            return Ok(Cow::Borrowed(self));
        }
        let ignored = |axis: Axis| -> FxHashSet<u32> {
            pointed.iter().filter(|it| (it.0, it.2) == (axis, Holds::Ignore)).map(|it| it.1).collect()
        };
        let (rows, columns) = (ignored(Axis::Row), ignored(Axis::Column));
        let sheet =
            self.rebuilt(|row, column| !rows.contains(&row) && !columns.contains(&column), &Default::default())?;
        pointed.retain(|it| it.2 != Holds::Ignore);
        Ok(Cow::Owned(Self { pointed, ..sheet }))
    }
}

impl Table<'_> {
    fn pointed(self, axis: Axis) -> Vec<(usize, Holds)> {
        let numbers = if axis == Axis::Row { &self.sheet.row_numbers } else { &self.sheet.column_numbers };
        let own = self.sheet.pointed.iter().filter(|it| it.0 == axis);
        own.filter_map(|&(_, number, holds)| Some((numbers.binary_search(&number).ok()?, holds))).collect()
    }

    pub fn pointed_rows(self) -> Vec<(usize, Holds)> {
        self.pointed(self.axes().0)
    }

    pub fn pointed_columns(self) -> Vec<(usize, Holds)> {
        self.pointed(self.axes().1)
    }

    pub fn column_with(self, holds: Holds) -> Option<usize> {
        self.pointed_columns().into_iter().find(|it| it.1 == holds).map(|it| it.0)
    }
}
