//! Finding the table in a sheet: its headings, its days and its legend.

pub mod days;
pub mod grid;
pub mod legend;
pub mod list;

use std::borrow::Cow;

use super::{
    people::People,
    place::Place,
    reading::Reading,
    sheet::{Sheet, Table},
    text::words::Term,
};
use crate::scenario::{Days, Name};
use grid::Outline;
use list::List;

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

/// The shape of a table of people and days.
pub enum Layout<'a> {
    List(List<'a>),
    Grid(Outline<'a>),
}

impl<'a> Layout<'a> {
    /// A shape in which the staff's names stand where names should comes before one in which none do.
    /// `codes` tells the column of codes in a list with no known headings.
    pub fn find(sheet: &'a Sheet, terms: &[Term], people: &People, codes: (Term, list::Test)) -> Option<Self> {
        let headed: Option<List> = List::of_people(sheet, terms, people);
        if headed.as_ref().is_some_and(|list| list.names_any(people)) {
            return headed.map(Self::List);
        }
        match Outline::find(sheet, &|text| people.knows(text)) {
            Some(outline) if outline.known > 0 => Some(Self::Grid(outline)),
            outline => {
                let list: Option<List> = headed.or_else(|| List::of_people_by_content(sheet, people, &[codes]));
                list.map(Self::List).or(outline.map(Self::Grid))
            }
        }
    }
}
