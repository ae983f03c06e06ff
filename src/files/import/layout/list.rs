//! Lists: one row for each thing, under headings that say what the columns hold.

use std::borrow::Cow;

use super::{
    Labels,
    days::{self, Dated, Period},
};
use crate::files::import::{
    Refusal,
    people::People,
    place::Place,
    question::quoted,
    reading::Reading,
    sheet::{Cell, Sheet, TOP_ROWS, Table},
    text::{date, time, words::Term},
};
use crate::scenario::{Days, Name};

const BETWEEN_DATES: [&str; 6] = ["..", " - ", "–", " to ", " au ", " until "];

/// Whether a cell's text is of some sort.
pub type Test<'a> = &'a dyn Fn(&str) -> bool;
/// A row's first day and perhaps its last, and its start and end times as written.
type When<'a> = (Dated<'a>, Option<Dated<'a>>, (&'a str, &'a str));

pub struct List<'a> {
    pub table: Table<'a>,
    /// `None` where the columns were told by what they hold.
    heading: Option<usize>,
    columns: Vec<(Term, usize)>,
}

/// A row about one person on some days.
pub struct Item<'a> {
    pub row: usize,
    pub person: Name,
    pub days: Days,
    /// The times that it starts and ends, as written; empty if it gives none.
    pub times: (&'a str, &'a str),
    pub place: Place,
}

pub fn not_a_date(cell: Cell) -> Refusal {
    let cause: String =
        if cell.is_blank() { "the date is missing".into() } else { format!("{} is not a date", quoted(cell.text)) };
    Refusal::new(cause, "write one such as 2027-01-04 or 4 Jan 2027").at(cell.place)
}

/// The column of each of `terms` in a row, and how sure that is. Whole headings come before
/// those that only hold the word.
fn headed_columns(table: Table, row: usize, terms: &[Term]) -> (Vec<(Term, usize)>, usize) {
    let mut found: Vec<(bool, Term, usize)> = table
        .filled(row)
        .take(TOP_ROWS * 2)
        .filter_map(|(column, cell)| Term::naming(terms, cell.text).map(|(term, is_whole)| (is_whole, term, column)))
        .collect();
    found.sort_by_key(|&(is_whole, ..)| !is_whole);
    let mut columns: Vec<(Term, usize)> = Vec::new();
    let mut sureness: usize = 0;
    for (is_whole, term, column) in found {
        if columns.iter().all(|taken| taken.0 != term) {
            columns.push((term, column));
            sureness += 1 + 2 * usize::from(is_whole);
        }
    }
    (columns, sureness)
}

impl<'a> List<'a> {
    /// The row or column of headings that names the most of `terms`, among those that `suffice`.
    pub fn find(sheet: &'a Sheet, terms: &[Term], suffice: &dyn Fn(&Self) -> bool) -> Option<Self> {
        let rows =
            sheet.both_ways().into_iter().flat_map(|table| table.rows().take(TOP_ROWS).map(move |row| (table, row)));
        let lists = rows.filter_map(|(table, row)| {
            let (columns, sureness): (Vec<(Term, usize)>, usize) = headed_columns(table, row, terms);
            let list: Self = Self { table, heading: Some(row), columns };
            let is_grid = || table.filled(row).filter(|(_, cell)| date::parse(cell.text).is_some()).nth(1).is_some();
            (suffice(&list) && !is_grid()).then_some((sureness, list))
        });
        lists.min_by_key(|(sureness, _)| std::cmp::Reverse(*sureness)).map(|(_, list)| list)
    }

    /// Gives each of `wanted` the first free column in which most cells pass its test.
    pub fn by_content(table: Table<'a>, wanted: &[(Term, Test)]) -> Self {
        let mut list: Self = Self { table, heading: None, columns: Vec::new() };
        for &(term, test) in wanted {
            let passes = |&column: &usize| {
                let cells =
                    table.rows().take(TOP_ROWS).map(|row| table.cell(row, column)).filter(|cell| !cell.is_blank());
                let (passed, failed): (Vec<Cell>, Vec<Cell>) = cells.partition(|cell| test(cell.text));
                !passed.is_empty() && passed.len() >= failed.len() && list.columns.iter().all(|taken| taken.1 != column)
            };
            let found: Option<usize> = table.columns().take(TOP_ROWS).find(passes);
            list.columns.extend(found.map(|column| (term, column)));
        }
        list
    }

    /// With a further column that has no known heading, if one passes the test.
    pub fn with_content(mut self, term: Term, test: Test) -> Option<Self> {
        let first: usize = self.heading.map_or(0, |row| row + 1);
        let is_free =
            |column: &usize| first < self.table.rows().end && self.columns.iter().all(|taken| taken.1 != *column);
        let column: usize =
            self.table.columns().filter(is_free).find(|&column| test(self.table.cell(first, column).text))?;
        self.columns.push((term, column));
        Some(self)
    }

    /// With the columns whose whole heading is one of `terms`, whatever one of its words made of them before.
    pub fn with_headed(mut self, terms: &[Term]) -> Self {
        for (column, cell) in self.heading.into_iter().flat_map(|row| self.table.filled(row)) {
            let is_taken = self.columns.iter().any(|&(term, at)| at == column && term.is(cell.text));
            if let Some(&term) = terms.iter().find(|&&term| !is_taken && term.is(cell.text) && !self.has(&[term])) {
                self.columns.retain(|&(_, at)| at != column);
                self.columns.push((term, column));
            }
        }
        self
    }

    /// The headings that name no term, each with its column.
    pub fn other_headings(&self) -> Vec<(usize, Cell<'a>)> {
        let headings = self.heading.into_iter().flat_map(|row| self.table.filled(row));
        headings.filter(|&(column, _)| self.columns.iter().all(|taken| taken.1 != column)).collect()
    }

    /// Takes whatever stands above the first cell that passes the test for headings.
    pub fn under_any_heading(mut self, term: Term, test: Test) -> Self {
        let first: Option<usize> =
            self.table.rows().find(|&row| self.get(row, term).is_some_and(|cell| test(cell.text)));
        self.heading = first.and_then(|row| row.checked_sub(1));
        self
    }

    pub fn column(&self, term: Term) -> Option<usize> {
        self.columns.iter().find(|column| column.0 == term).map(|column| column.1)
    }

    pub fn has(&self, terms: &[Term]) -> bool {
        terms.iter().any(|&term| self.column(term).is_some())
    }

    pub fn heading(&self, term: Term) -> &'a str {
        self.heading.zip(self.column(term)).map_or("", |(row, column)| self.table.cell(row, column).text)
    }

    /// The rows under the headings, without any repeat of them.
    pub fn rows(&self, reading: &mut Reading) -> Vec<usize> {
        let Some(heading) = self.heading else {
            let is_data = |row: &usize| {
                self.columns.iter().filter(|(_, column)| !self.table.cell(*row, *column).is_blank()).count()
                    >= self.columns.len().min(2)
            };
            return self.table.rows().skip_while(|row| !is_data(row)).collect();
        };
        self.columns.iter().for_each(|&(_, column)| _ = reading.take(self.table.cell(heading, column)));
        let differs = |&row: &usize| {
            self.columns
                .iter()
                .any(|&(_, column)| self.table.cell(row, column).text != self.table.cell(heading, column).text)
        };
        (heading + 1..self.table.rows().end).filter(differs).collect()
    }

    /// The row's cell under that heading, unless it is empty.
    pub fn get(&self, row: usize, term: Term) -> Option<Cell<'a>> {
        self.column(term).map(|column| self.table.cell(row, column)).filter(|cell| !cell.is_blank())
    }

    pub fn take(&self, reading: &mut Reading, row: usize, term: Term) -> Option<Cell<'a>> {
        self.get(row, term).map(|cell| reading.take(cell))
    }

    pub fn names(&self) -> Option<Labels> {
        let first_names: Option<usize> = self.column(Term::FirstName);
        let both: Option<Labels> = self.column(Term::Name).map(|column| Labels { column, first_names });
        both.or(first_names.map(|column| Labels { column, first_names: None }))
    }

    /// Whether one of the staff is among the first names in it.
    pub fn names_any(&self, people: &People) -> bool {
        let mut rows = (self.heading.map_or(0, |row| row + 1)..self.table.rows().end).take(TOP_ROWS);
        self.names().is_some_and(|names| rows.any(|row| people.knows(&names.text(self.table, row))))
    }

    /// Whether the row is a total, or holds nothing under the headings but for `term`.
    pub fn is_aside(&self, row: usize, term: Term) -> bool {
        self.table.filled(row).next().is_some_and(|(_, first)| Term::Total.is_in(first.text))
            || self.columns.iter().all(|&(other, _)| other == term || self.get(row, other).is_none())
    }

    /// A list headed with names and dates. The names down the side of a grid are not such headings,
    /// even where one is Doris Day.
    pub fn of_people(sheet: &'a Sheet, terms: &[Term], people: &People) -> Option<Self> {
        let heads_dates = |list: &Self, term: Term| {
            let below = (list.heading.unwrap_or(0) + 1..list.table.rows().end).take(TOP_ROWS);
            let mut cells = below.filter_map(|row| list.get(row, term));
            let heading: &str = list.heading(term);
            !people.knows(heading) && (term.is(heading) || cells.any(|cell| date::parse_with_time(cell.text).is_some()))
        };
        Self::find(sheet, terms, &|list| {
            list.names().is_some() && [Term::Date, Term::From].iter().any(|&term| heads_dates(list, term))
        })
    }

    /// A list of people and dates whose headings, if any, are not in the vocabulary.
    pub fn of_people_by_content(sheet: &'a Sheet, people: &People, more: &[(Term, Test)]) -> Option<Self> {
        let is_person = |text: &str| people.knows(text);
        let is_date =
            |text: &str| date::parse_with_time(text).is_some_and(|(written, _)| written.only_number().is_none());
        let mut wanted: Vec<(Term, Test)> = vec![(Term::Name, &is_person), (Term::From, &is_date)];
        wanted.extend(more.iter().copied());
        wanted.push((Term::To, &is_date));
        let mut lists = sheet.both_ways().into_iter().map(|table| Self::by_content(table, &wanted));
        let list: Self = lists.find(|list| list.has(&[Term::Name]) && list.has(&[Term::From]))?;
        Some(list.under_any_heading(Term::From, &is_date))
    }

    /// The row's first day and perhaps its last, and the times written with them or apart.
    fn when(&self, reading: &mut Reading, row: usize) -> Result<When<'a>, Refusal> {
        let mut dates: Vec<Dated> = Vec::new();
        let mut times: [&str; 2] =
            [Term::StartTime, Term::EndTime].map(|term| self.take(reading, row, term).map_or("", |cell| cell.text));
        for (term, side) in [(Term::Date, 0), (Term::From, 0), (Term::To, 1)] {
            let Some(cell) = self.take(reading, row, term) else { continue };
            if term != Term::Date && !dates.is_empty() && is_time_of_day(cell.text, self.has(&[Term::Date])) {
                times[side] = cell.text;
                continue;
            }
            let (first, last): (&str, Option<&str>) =
                match BETWEEN_DATES.iter().find_map(|mark| cell.text.split_once(mark)) {
                    Some((first, last)) if date::parse_with_time(cell.text).is_none() => (first, Some(last)),
                    _ => (cell.text, None),
                };
            let ends =
                date::ends_in_one_month(cell.text).map(|(first, last)| (date::parse(&first), date::parse(&last)));
            if let Some((Some(first), Some(last))) = ends {
                dates = vec![(cell, first), (cell, last)];
                continue;
            }
            let Some((written, time)) = date::parse_with_time(first) else {
                // "Days" beside a first and a last day is how many there are.
                if term == Term::Date
                    && self.has(&[Term::From])
                    && date::parse(self.get(row, Term::From).map_or("", |cell| cell.text)).is_some()
                {
                    continue;
                }
                return Err(not_a_date(cell));
            };
            if term == Term::From || (term == Term::Date && written.only_number().is_some() && self.has(&[Term::To])) {
                dates.clear();
            }
            dates.push((cell, written));
            times[side] = if time.is_empty() { times[side] } else { time };
            if let Some(last) = last {
                dates.push((cell, date::parse(last).ok_or_else(|| not_a_date(cell))?));
            }
        }
        let missing =
            || not_a_date(self.table.cell(row, self.column(Term::Date).or(self.column(Term::From)).unwrap_or(0)));
        let has_first: bool = self.get(row, Term::Date).or(self.get(row, Term::From)).is_some();
        Ok((*dates.first().filter(|_| has_first).ok_or_else(missing)?, dates.get(1).copied(), times.into()))
    }

    /// The person and the days of each row.
    pub fn items(&self, reading: &mut Reading, people: &mut People, period: Period) -> Result<Vec<Item<'a>>, Refusal> {
        let Some(names) = self.names() else { return Ok(Vec::new()) };
        let mut items: Vec<Item> = Vec::new();
        let mut dates: Vec<(Dated, Option<Dated>)> = Vec::new();
        for row in self.rows(reading) {
            let (name, place): (Cow<str>, Place) =
                (names.text(self.table, row), self.table.cell(row, names.column).place);
            let is_total: bool = !people.knows(&name) && self.is_aside(row, Term::Name);
            if is_total
                || [Term::Date, Term::From, Term::To, Term::Reason, Term::Shift]
                    .iter()
                    .all(|&term| self.get(row, term).is_none())
            {
                continue;
            }
            if let Some(status) = self.take(reading, row, Term::Status).filter(|cell| Term::Refused.is_in(cell.text)) {
                reading.note(format!("{name} was left out at {}: {}", status.place, quoted(status.text)));
                continue;
            }
            if name.is_empty() {
                return Err(Refusal::new("the name is missing", "write it in every row").at(place));
            }
            let Some(person) = people.resolve(reading, &name, place)? else { continue };
            names.take(reading, self.table, row);
            let (first, last, times): (Dated, Option<Dated>, (&str, &str)) = self.when(reading, row)?;
            items.push(Item { row, person, days: Days::Holiday, times, place: first.0.place });
            dates.push((first, last));
        }
        for (item, days) in items.iter_mut().zip(days::of_rows(reading, &dates, period)?) {
            item.days = days;
        }
        Ok(items)
    }
}

/// Beside a column of dates, `9` and `17.30` are times; otherwise they may be days.
fn is_time_of_day(text: &str, has_date_column: bool) -> bool {
    time::clock(text).is_some() && (has_date_column || date::parse(text).is_none())
}
