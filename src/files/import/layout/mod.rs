//! Finding the table in a sheet: its headings, its days and its legend.

pub mod days;
pub mod grid;
pub mod legend;
pub mod list;

use std::borrow::Cow;

use super::{
    reading::Reading,
    sheet::{Place, Table},
};
use crate::scenario::{Days, Name};

/// Headings are looked for in so many rows at the top.
pub const TOP_ROWS: usize = 40;

/// What a table says of one person on some days.
pub struct Entry<'a> {
    pub person: Name,
    pub days: Days,
    pub text: Cow<'a, str>,
    pub place: Place,
}

/// The column that says whom or what each row is about, with that of first names if it is apart.
#[derive(Clone, Copy)]
pub struct Labels {
    pub column: usize,
    pub first_names: Option<usize>,
}

impl Labels {
    pub fn text<'a>(self, table: Table<'a>, row: usize) -> Cow<'a, str> {
        let name: &str = table.cell(row, self.column).text;
        match self.first_names.map(|column| table.cell(row, column).text) {
            None | Some("") => name.into(),
            Some(first) => format!("{first} {name}").trim_end().to_owned().into(),
        }
    }

    pub fn take(self, reading: &mut Reading, table: Table, row: usize) -> Place {
        if let Some(column) = self.first_names {
            reading.take(table.cell(row, column));
        }
        reading.take(table.cell(row, self.column)).place
    }
}
