//! Grids: people, shifts or times down the side, and days across, in one block or several.

use jiff::civil::Weekday;
use rustc_hash::FxHashSet;
use std::{borrow::Cow, ops::Range};

use super::{
    Entry, Labels,
    days::{self, Dated, Period},
    legend::Legend,
};
use crate::files::import::{
    Refusal,
    people::People,
    place::Place,
    question::quoted,
    reading::Reading,
    sheet::{Cell, Sheet, TOP_ROWS, Table},
    text::{
        date::{self, Parts, Written},
        number, time,
        words::{self, Term},
    },
};
use crate::scenario::{Days, Name};

/// A column, and the day written at its head.
type DayAt = (usize, Written);

/// A row of days.
struct Heading {
    row: usize,
    days: Vec<DayAt>,
}

/// Where the headings and labels are, before the dates are settled.
pub struct Outline<'a> {
    table: Table<'a>,
    labels: Labels,
    headings: Vec<Heading>,
    /// How many rows have a label that the scenario knows.
    pub known: usize,
}

pub struct DayColumn {
    pub column: usize,
    /// The column of end times, where the first holds start times.
    end: Option<usize>,
    pub days: Days,
}

pub struct Block {
    pub columns: Vec<DayColumn>,
    pub rows: Range<usize>,
}

pub struct Grid<'a> {
    pub table: Table<'a>,
    pub labels: Labels,
    pub blocks: Vec<Block>,
}

fn weekday_only(weekday: Weekday) -> Written {
    Written::of(Parts { weekday: Some(weekday), ..Parts::default() })
}

/// `M T W T F S S`.
fn initials(cells: &[(usize, Cell)]) -> Option<Vec<DayAt>> {
    let letters: Vec<&(usize, Cell)> = cells.iter().filter(|(_, cell)| cell.text.len() == 1).collect();
    let first: Weekday = words::first_of_initials(&letters.iter().map(|(_, cell)| cell.text).collect::<String>())?;
    Some(letters.iter().zip(first.cycle_forward()).map(|((column, _), day)| (*column, weekday_only(day))).collect())
}

fn dates_among(cells: &[(usize, Cell)]) -> Vec<DayAt> {
    let names_weekday = |(_, cell): &(usize, Cell)| {
        date::parse_after_weekday(cell.text).is_some() && date::month_in(cell.text).is_none()
    };
    let after_weekday: bool = cells.iter().any(names_weekday);
    let read = |text: &str| -> Option<Written> {
        let french: Option<Written> = after_weekday.then(|| date::parse_after_weekday(text)).flatten();
        french.or_else(|| date::parse_with_time(text).map(|(written, _)| written))
    };
    let (numbers, mut dates): (Vec<DayAt>, Vec<DayAt>) = cells
        .iter()
        .filter_map(|(column, cell)| Some((*column, read(cell.text)?)))
        .partition(|(_, written)| written.only_number().is_some());
    // Beside dates, or beside each of its own days, a column such as "Weekend" is a total.
    let are_weekly = dates.iter().all(|(_, written)| written.weekly().is_some());
    let singles: FxHashSet<Weekday> = dates.iter().filter_map(|(_, written)| written.only_weekday()).collect();
    dates.retain(|(_, written)| match written.weekly() {
        None | Some(Days::Every(_)) => true,
        Some(range) => are_weekly && !range.weekdays().all(|day| singles.contains(&day)),
    });
    let counts_up = |pair: &[DayAt]| match (pair[0].1.only_number(), pair[1].1.only_number()) {
        (Some(one), Some(next)) => (1..=3).contains(&(next - one)) || (one >= 26 && next <= 3),
        _ => false,
    };
    if numbers.len() > dates.len().max(2) && numbers.windows(2).all(counts_up) { numbers } else { dates }
}

impl Heading {
    fn read(table: Table, row: usize) -> Option<Self> {
        let cells: Vec<(usize, Cell)> = table.filled(row).collect();
        let days: Vec<DayAt> = initials(&cells).unwrap_or_else(|| dates_among(&cells));
        (!days.is_empty()).then_some(Self { row, days })
    }

    /// Dates say more than day numbers, which say more than weekdays.
    fn detail(&self) -> u8 {
        let first: Written = self.days[0].1;
        u8::from(first.has_month()) + u8::from(first.weekly().is_none())
    }

    /// `9-5` reads as a date too.
    fn could_be_times(&self, table: Table) -> bool {
        self.days.iter().all(|&(column, _)| !time::ranges(table.cell(self.row, column).text).is_empty())
    }

    /// Adds the month from the nearest title above: the last one at or left of each day.
    fn take_months(&mut self, table: Table, above: Range<usize>) {
        let months = |row: usize| -> Vec<(usize, Parts)> {
            table.filled(row).filter_map(|(column, cell)| Some((column, date::month_in(cell.text)?))).collect()
        };
        let Some(months) = above.rev().map(months).find(|months| !months.is_empty()) else { return };
        let mut last_applied: Option<usize> = None;
        let first_day: Option<i8> = self.days[0].1.under(date::Order::DayFirst).and_then(|parts| parts.day);
        let wraps: bool =
            self.days.iter().any(|(_, day)| day.under(date::Order::DayFirst).and_then(|parts| parts.day) < first_day);
        // One month over days that run into another does not say which of the two it is.
        if months.len() == 1 && wraps {
            return;
        }
        for (column, written) in self.days.iter_mut().filter(|(_, written)| written.only_weekday().is_none()) {
            let index: usize = months.iter().rposition(|(at, _)| at <= column).unwrap_or(0);
            if last_applied.replace(index) != Some(index) && !written.has_month() {
                *written = written.with(months[index].1);
            }
        }
    }

    /// Dates the first weekday by the week that a title names, unless that date is another weekday.
    fn take_week(&mut self, table: Table, above: Range<usize>) {
        let Some(weekday) = self.days[0].1.only_weekday() else { return };
        let title = |row: usize| table.filled(row).map(|(_, cell)| cell.text).collect::<Vec<&str>>().join(" ");
        let first: Option<Written> = above.rev().find_map(|row| date::week_in(&title(row)));
        let first: Option<Written> = first.map(|date| date.with(Parts { weekday: Some(weekday), ..Parts::default() }));
        let can_be = |parts: Parts| parts.year.is_none_or(|year| parts.in_year(year).is_some());
        if let Some(first) =
            first.filter(|date| date::Order::ALL.iter().any(|&order| date.under(order).is_some_and(can_be)))
        {
            self.days[0].1 = first;
        }
    }

    /// Adds the weekdays of a row beside it.
    fn take_weekdays(&mut self, other: &Self) {
        for (column, written) in &mut self.days {
            if let Ok(index) = other.days.binary_search_by_key(column, |day| day.0) {
                *written = written.with(Parts { weekday: other.days[index].1.only_weekday(), ..Parts::default() });
            }
        }
    }
}

impl<'a> Outline<'a> {
    /// The better of the sheet's two orientations.
    pub fn find(sheet: &'a Sheet, is_known: &dyn Fn(&str) -> bool) -> Option<Self> {
        let outlines = sheet.both_ways().into_iter().rev().filter_map(|table| Self::in_table(table, is_known));
        outlines.max_by_key(|outline| (outline.known, outline.headings[0].days.len()))
    }

    /// Whether the headings are more than bare numbers, and are not just the first in a column of days.
    pub fn names_days(&self) -> bool {
        let Heading { row, days, .. } = &self.headings[0];
        let below = (row + 1..self.table.rows().end).take(TOP_ROWS).map(|row| self.table.cell(row, days[0].0).text);
        let mut words = below.filter(|text| !text.is_empty()).peekable();
        let is_day = |text: &str| !number::is_number(text) && date::parse(text).is_some();
        let heads_days: bool = days.len() == 1 && words.peek().is_some() && words.all(is_day);
        days[0].1.only_number().is_none() && !heads_days
    }

    fn in_table(table: Table<'a>, is_known: &dyn Fn(&str) -> bool) -> Option<Self> {
        let is_body = |row: usize| {
            table.filled(row).next().is_some_and(|(_, first)| {
                is_known(first.text) && !Term::Name.is(first.text) && date::parse(first.text).is_none()
            })
        };
        let top = table.rows().take(TOP_ROWS).filter(|&row| !is_body(row));
        let mut candidates: Vec<Heading> = top.filter_map(|row| Heading::read(table, row)).collect();
        let widest: usize = candidates.iter().map(|heading| heading.days.len()).max()?;
        candidates.retain(|heading| heading.days.len() == widest);
        let first: Heading = Self::most_detailed(table, candidates.swap_remove(0), 0);
        let labels: Labels = Self::labels(table, &first, is_known)?;
        let mut outline: Self = Self { table, labels, headings: vec![first], known: 0 };
        let mut row: usize = outline.headings[0].row + 1;
        while row < table.rows().end {
            if is_known(&labels.text(table, row)) {
                outline.known += 1;
            } else if let Some(heading) = outline.later_heading(row) {
                row = heading.row;
                outline.headings.push(heading);
            }
            row += 1;
        }
        Some(outline)
    }

    /// Of a heading and the row under it, the one that says most, completed by the other and the titles.
    fn most_detailed(table: Table, upper: Heading, top: usize) -> Heading {
        let lower: Option<Heading> =
            (upper.row + 1 < table.rows().end).then(|| Heading::read(table, upper.row + 1)).flatten();
        let is_partner = |lower: &Heading| {
            lower.days.len() == upper.days.len() && lower.detail() != upper.detail() && !lower.could_be_times(table)
        };
        let has_label = |lower: &Heading| {
            let label = |(column, cell): (usize, Cell)| {
                column < lower.days[0].0 && !Term::Name.is_in(cell.text) && !Term::Date.is(cell.text)
            };
            table.filled(lower.row).next().is_some_and(label)
        };
        let mut best: Heading = match lower.filter(|lower| is_partner(lower) && !has_label(lower)) {
            Some(mut lower) if lower.detail() > upper.detail() => {
                lower.take_weekdays(&upper);
                lower
            }
            Some(lower) => {
                let mut upper: Heading = upper;
                upper.take_weekdays(&lower);
                upper
            }
            None => upper,
        };
        best.take_months(table, top..best.row);
        best.take_week(table, top..best.row);
        best
    }

    /// The heading of a further block, as where weeks stand one under another.
    fn later_heading(&self, row: usize) -> Option<Heading> {
        let (first, latest): (&Heading, &Heading) = (self.headings.first()?, self.headings.last()?);
        let label: &str = self.table.cell(row, self.labels.column).text;
        let is_title: bool = label.is_empty()
            || label == self.table.cell(first.row, self.labels.column).text
            || Term::Name.is_in(label)
            || label.contains(|letter: char| letter.is_ascii_digit());
        let heading: Heading = Heading::read(self.table, row).filter(|_| is_title && row > latest.row + 1)?;
        let heading: Heading = Self::most_detailed(self.table, heading, row.saturating_sub(1));
        let alike: bool = heading.detail().min(1) == first.detail().min(1)
            && heading.could_be_times(self.table) == first.could_be_times(self.table);
        (alike && heading.days.len() > 1).then_some(heading)
    }

    fn labels(table: Table, heading: &Heading, is_known: &dyn Fn(&str) -> bool) -> Option<Labels> {
        let others: Vec<usize> = table
            .columns()
            .filter(|column| heading.days.binary_search_by_key(column, |day| day.0).is_err())
            .take(TOP_ROWS)
            .collect();
        let headed = |term: Term| others.iter().copied().find(|&column| term.is(table.cell(heading.row, column).text));
        let joined: Option<Labels> = headed(Term::Name)
            .zip(headed(Term::FirstName))
            .map(|(column, first)| Labels { column, first_names: Some(first) });
        let single = headed(Term::Name)
            .into_iter()
            .chain(others.iter().copied())
            .map(|column| Labels { column, first_names: None });
        let known = |labels: &Labels| {
            (heading.row + 1..table.rows().end).take(TOP_ROWS).filter(|&row| is_known(&labels.text(table, row))).count()
        };
        joined.into_iter().chain(single).rev().max_by_key(known)
    }

    /// A heading that looks like a date and is not one would otherwise lose its column.
    fn check_heading(&self, heading: &Heading) -> Result<(), Refusal> {
        let is_day = |column: &usize| heading.days.binary_search_by_key(column, |day| day.0).is_ok();
        let like_a_date = |text: &str| {
            let words: Vec<String> = words::split(text);
            words.len() == 3 && words.iter().filter(|word| word.bytes().all(|byte| byte.is_ascii_digit())).count() >= 2
        };
        let stray =
            |(column, cell): &(usize, Cell)| *column != self.labels.column && !is_day(column) && like_a_date(cell.text);
        match self.table.filled(heading.row).find(stray) {
            Some((_, cell)) => Err(super::list::not_a_date(cell)),
            None => Ok(()),
        }
    }

    fn end_column(&self, heading: &Heading, column: usize) -> Option<usize> {
        let (row, next): (usize, usize) = (heading.row + 1, column + 1);
        let says =
            |column: usize, terms: [Term; 2]| terms.iter().any(|term| term.is(self.table.cell(row, column).text));
        let inside: bool = row < self.table.rows().end && next < self.table.columns().end;
        let is_pair = || says(column, [Term::From, Term::StartTime]) && says(next, [Term::To, Term::EndTime]);
        (inside && self.table.cell(heading.row, next).is_blank() && is_pair()).then_some(next)
    }

    pub fn settle(self, reading: &mut Reading, period: Period) -> Result<Grid<'a>, Refusal> {
        let mut blocks: Vec<Block> = Vec::new();
        for (index, heading) in self.headings.iter().enumerate() {
            self.check_heading(heading)?;
            let dated: Vec<Dated> = heading
                .days
                .iter()
                .map(|&(column, day)| (reading.take(self.table.cell(heading.row, column)), day))
                .collect();
            let days: Vec<Days> = days::of_headings(reading, &dated, period)?;
            let mut seen: FxHashSet<Days> = FxHashSet::default();
            if let Some(((cell, _), _)) = dated.iter().zip(&days).find(|(_, days)| !seen.insert(**days)) {
                let cause: String = format!("{} is there twice", quoted(cell.text));
                return Err(Refusal::new(cause, "keep one of the two").at(cell.place));
            }
            let columns = heading.days.iter().zip(days);
            let columns: Vec<DayColumn> = columns
                .map(|(&(column, _), days)| DayColumn { column, end: self.end_column(heading, column), days })
                .collect();
            let first: usize = heading.row + 1 + usize::from(columns[0].end.is_some());
            let end: usize = self.headings.get(index + 1).map_or(self.table.rows().end, |next| next.row);
            blocks.push(Block { columns, rows: first..end });
        }
        Ok(Grid { table: self.table, labels: self.labels, blocks })
    }
}

impl<'a> Grid<'a> {
    /// Names in the first column and no headings: the columns after it are the days from `first` on.
    pub fn unheaded(table: Table<'a>, first: jiff::civil::Date) -> Self {
        let after_names = |column: usize| table.column_number(column) - table.column_number(0) - 1;
        let day = |column: usize| {
            let days: jiff::Span = jiff::Span::new().try_days(after_names(column)).ok()?;
            Some(DayColumn { column, end: None, days: Days::On(first.checked_add(days).ok()?) })
        };
        let block: Block = Block { columns: table.columns().skip(1).filter_map(day).collect(), rows: table.rows() };
        Self { table, labels: Labels { column: 0, first_names: None }, blocks: vec![block] }
    }

    fn text(&self, reading: &mut Reading, row: usize, day: &DayColumn) -> Cow<'a, str> {
        let start: &str = reading.take(self.table.cell(row, day.column)).text;
        match day.end.map(|column| reading.take(self.table.cell(row, column)).text) {
            Some(end) if !end.is_empty() && end != start => format!("{start}-{end}").into(),
            _ => start.into(),
        }
    }

    /// Whether a row that names no one on the staff is a total, a legend, a heading or a remark.
    fn is_aside(&self, block: &Block, row: usize, legend: &Legend, above: &[Entry]) -> bool {
        let label: Cow<str> = self.labels.text(self.table, row);
        let mut cells =
            block.columns.iter().map(|day| self.table.cell(row, day.column)).filter(|cell| !cell.is_blank());
        // Whatever it is called, a row of numbers unlike any of the staff's is a count.
        let recent = || above.iter().rev().take(TOP_ROWS * block.columns.len());
        let is_new = |cell: Cell| {
            !Term::Yes.is(cell.text) && !Term::No.is(cell.text) && recent().all(|entry| entry.text != cell.text)
        };
        let is_count: bool =
            !above.is_empty() && cells.clone().all(|cell| number::is_number(cell.text)) && cells.clone().any(is_new);
        label.is_empty()
            || is_count
            || [Term::Total, Term::Legend, Term::Required, Term::Week].iter().any(|term| term.is_in(&label))
            || Term::Name.is(&label)
            || cells.all(|cell| legend.holds(cell.place) || cell.text.len() > 2 && words::weekday(cell.text).is_some())
    }

    /// Each person's cells, empty ones included.
    pub fn entries(
        &self,
        reading: &mut Reading,
        people: &mut People,
        legend: &Legend,
    ) -> Result<Vec<Entry<'a>>, Refusal> {
        let mut entries: Vec<Entry> = Vec::new();
        let mut seen: FxHashSet<(Name, Days)> = FxHashSet::default();
        for (block, row) in self.blocks.iter().flat_map(|block| block.rows.clone().map(move |row| (block, row))) {
            let label: Cow<str> = self.labels.text(self.table, row);
            if !people.knows(&label)
                && reading.answers.person(&label).is_none()
                && self.is_aside(block, row, legend, &entries)
            {
                continue;
            }
            let place: Place = self.table.cell(row, self.labels.column).place;
            let Some(person) = people.resolve(reading, &label, place)? else { continue };
            if block.columns.first().is_some_and(|day| !seen.insert((person.clone(), day.days))) {
                if Term::Total.is_in(&label) {
                    continue;
                }
                return Err(
                    Refusal::new(format!("{person} is there twice for the same days"), "keep one of the two").at(place)
                );
            }
            self.labels.take(reading, self.table, row);
            for day in &block.columns {
                let (text, place): (Cow<str>, Place) =
                    (self.text(reading, row, day), self.table.cell(row, day.column).place);
                entries.push(Entry { person: person.clone(), days: day.days, text, place });
            }
        }
        Ok(entries)
    }
}
