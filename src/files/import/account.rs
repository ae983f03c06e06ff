//! What each cell of a sheet was used as.

use std::sync::Arc;

use super::place::Place;
use super::sheet::{Sheet, Table};
use super::text::words::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Heading,
    Name,
    Date,
    Time,
    /// The first day or time, the last, and the day back at work.
    Start,
    End,
    Return,
    /// A shift, an absence, or a yes or a no.
    Entry,
    Status,
    Figure,
    /// Of a person or a shift, such as a contract or a skill.
    Detail,
    Legend,
    /// For a reason that a note gives.
    LeftOut,
}

#[derive(Debug)]
pub struct Account {
    sheet: Arc<Sheet>,
    /// By [`Sheet::index_of`].
    uses: Vec<Option<Use>>,
}

impl Use {
    /// Of a cell under this heading.
    pub(super) fn under(term: Term) -> Self {
        match term {
            Term::Name | Term::FirstName => Self::Name,
            Term::From | Term::StartTime => Self::Start,
            Term::To | Term::EndTime => Self::End,
            Term::Return => Self::Return,
            Term::Date | Term::DayName | Term::Week | Term::Month => Self::Date,
            Term::Joins | Term::Leaves | Term::Supernumerary => Self::Date,
            Term::Time | Term::Break | Term::PartOfDay => Self::Time,
            Term::Reason | Term::Request | Term::Shift => Self::Entry,
            Term::Status | Term::Active | Term::Employment => Self::Status,
            Term::Length | Term::Hours => Self::Figure,
            _ => Self::Detail,
        }
    }

    /// A word for the top of a column.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Heading => "heading",
            Self::Name => "name",
            Self::Date => "date",
            Self::Time => "time",
            Self::Start => "start",
            Self::End => "end",
            Self::Return => "day back",
            Self::Entry => "entry",
            Self::Status => "status",
            Self::Figure => "figure",
            Self::Detail => "detail",
            Self::Legend => "legend",
            Self::LeftOut => "left out",
        }
    }
}

impl Account {
    pub(super) fn new(sheet: Arc<Sheet>) -> Self {
        Self { uses: vec![None; sheet.size()], sheet }
    }

    pub fn sheet(&self) -> &Sheet {
        &self.sheet
    }

    /// The sheet as it stands.
    pub fn table(&self) -> Table<'_> {
        self.sheet.both_ways()[0]
    }

    pub fn use_of(&self, place: Place) -> Option<Use> {
        self.uses[self.sheet.index_of(place)?]
    }

    pub(super) fn record(&mut self, place: Place, what: Use) {
        if let Some(index) = self.sheet.index_of(place) {
            self.uses[index] = Some(what);
        }
    }

    /// Counts a whole line of the sheet as left out, and returns what it holds.
    pub(super) fn leave_out(&mut self, transposed: bool, number: u32) -> Vec<String> {
        let sheet = self.sheet.clone();
        let table = sheet.both_ways()[usize::from(transposed)];
        let numbers = if transposed { &sheet.column_numbers } else { &sheet.row_numbers };
        let cells = numbers.binary_search(&number).into_iter().flat_map(|line| table.filled(line));
        cells.inspect(|(_, cell)| self.record(cell.place, Use::LeftOut)).map(|(_, cell)| cell.text.to_owned()).collect()
    }
}
