//! Finding the table in a sheet: its headings, its days and its legend.

pub mod days;
pub mod grid;
mod heading;
pub mod items;
pub mod legend;
pub mod list;
pub mod numbered;
pub mod one_person;
pub mod outline;
mod remarks;
pub mod shared_columns;
pub mod spelled_out;
pub mod under_days;
pub mod weeks;

use std::borrow::Cow;

use super::{
    account::Use,
    people::People,
    place::Place,
    pointing::Holds,
    reading::{Frame, Reading},
    sheet::{Cell, Sheet, Table},
    text::{status::Verdict, time, words::Term},
};
use crate::scenario::{Days, Name};
use list::List;
use outline::Outline;

/// One thing that a table says of someone's day.
#[derive(Clone)]
pub struct Part<'a> {
    pub code: &'a str,
    /// A start and an end, as one text.
    pub times: Cow<'a, str>,
    /// The heading of its column, where a day has several.
    pub slot: &'a str,
    pub pause: &'a str,
    pub post: &'a str,
    pub place: Place,
}

/// All that a table says of one person on some days.
pub struct DayOf<'a> {
    pub person: Name,
    pub days: Days,
    pub parts: Vec<Part<'a>>,
    pub verdict: Verdict,
}

/// The same as a single code.
pub struct Entry<'a> {
    pub person: Name,
    pub days: Days,
    pub text: Cow<'a, str>,
    pub place: Place,
}

impl<'a> Part<'a> {
    pub fn at(place: Place) -> Self {
        Self { code: "", times: "".into(), slot: "", pause: "", post: "", place }
    }

    pub fn is_empty(&self) -> bool {
        self.code.is_empty() && self.times.is_empty()
    }

    /// A word in place of a start, such as OFF, is a code. Midnight to midnight beside a code is the whole day.
    pub fn set_times(&mut self, start: &'a str, end: &'a str, is_24_hour: bool) {
        let is_midnight = |text: &str| time::clock(text).is_some_and(|it| [0, 1439].contains(&it.since_midnight().0));
        let lone = if start.is_empty() { end } else { start };
        self.times = match time::clock(start).zip(time::clock(end)) {
            Some(_) if is_midnight(start) && is_midnight(end) && !self.code.is_empty() => "".into(),
            Some(_) if start == end && is_midnight(start) => {
                self.code = "0";
                "".into()
            }
            Some((start, end)) if is_24_hour => format!("{start}-{end}").into(),
            _ if !start.is_empty() && !end.is_empty() && start != end && !Term::Off.is(end) => {
                format!("{start}-{end}").into()
            }
            _ if lone.contains(|letter: char| letter.is_ascii_digit()) => lone.into(),
            _ => {
                self.code = if self.code.is_empty() { lone } else { self.code };
                "".into()
            }
        };
    }
}

impl<'a> DayOf<'a> {
    /// Adds what a further row says. A lone time under a lone time is its end.
    fn add(&mut self, parts: Vec<Part<'a>>) {
        let is_a_time = |part: &Part| part.times.is_empty() && part.slot.is_empty() && time::clock(part.code).is_some();
        for part in parts.into_iter().filter(|part| !part.is_empty()) {
            match self.parts.last_mut() {
                Some(last) if is_a_time(last) && is_a_time(&part) => {
                    let start = std::mem::take(&mut last.code);
                    last.set_times(start, part.code, false);
                }
                Some(last) if (last.code, &last.times) == (part.code, &part.times) => {}
                _ => self.parts.push(part),
            }
        }
    }
}

/// The least that some cells, each with its heading, grant. An answer may say what a word means.
pub fn verdict<'a>(reading: &mut Reading, cells: impl IntoIterator<Item = (&'a str, Cell<'a>)>) -> Verdict {
    let of = |(heading, cell): (&str, Cell)| {
        let text = reading.take(cell, Use::Status).text;
        Verdict::of(heading, reading.answers.meaning(text).filter(|_| !text.is_empty()).unwrap_or(text))
    };
    cells.into_iter().map(of).min().unwrap_or(Verdict::Granted)
}

/// The column that says whom or what each row is about, with that of first names if it is apart.
#[derive(Clone, Copy)]
pub struct Labels {
    pub column: usize,
    pub first_names: Option<usize>,
}

impl Labels {
    pub fn text<'a>(self, table: Table<'a>, row: usize) -> Cow<'a, str> {
        let name: &str = table.cell_or_above(row, self.column).text;
        match self.first_names.map(|column| table.cell_or_above(row, column).text) {
            None | Some("") => name.into(),
            Some(first) => format!("{first} {name}").trim_end().to_owned().into(),
        }
    }

    pub fn take(self, reading: &mut Reading, table: Table, row: usize) -> Place {
        if let Some(column) = self.first_names {
            reading.take(table.cell_or_above(row, column), Use::Name);
        }
        reading.take(table.cell_or_above(row, self.column), Use::Name).place
    }
}

/// The shape of a table of people and days.
pub enum Layout<'a> {
    List(List<'a>),
    Grid(Outline<'a>),
    /// A grid with names down its side, and no dates.
    Undated(Table<'a>),
}

impl<'a> Layout<'a> {
    /// A shape in which the staff's names stand where names should comes before one in which none do.
    /// `codes` tells the column of codes in a list with no known headings.
    pub fn find(sheet: &'a Sheet, terms: &[Term], people: &People, codes: (Term, list::Test)) -> Option<Self> {
        let headed: Option<List> = List::of_people(sheet, terms, people);
        if headed.as_ref().is_some_and(|list| list.names_any(people)) {
            return headed.map(Self::List);
        }
        let outline =
            Outline::find(sheet, &|text| people.knows(text), &[Holds::Names]).filter(|it| !it.heads_a_column());
        // The first and last days in someone's own row are no headings.
        let outline =
            outline.filter(|it| Term::Name.is(it.corner()) || Term::Date.is(it.corner()) || !people.knows(it.corner()));
        if outline.as_ref().is_some_and(Outline::knows_any) {
            return outline.map(Self::Grid);
        }
        let list = headed.or_else(|| List::of_people_by_content(sheet, people, &[codes]));
        let is_pointed_at = |table: &Table| table.column_with(Holds::Names) == Some(0) && outline.is_none();
        let names = |table: &Table| table.rows().filter(|row| people.knows(table.cell(*row, 0).text)).count();
        let undated =
            sheet.both_ways().into_iter().rev().filter(|it| people.knows(it.cell(0, 0).text) || is_pointed_at(it));
        let undated = undated.max_by_key(|it| (is_pointed_at(it), names(it)));
        list.map(Self::List)
            .or(undated.filter(|it| it.columns().len() > 1).map(Self::Undated))
            .or(outline.map(Self::Grid))
    }
}
