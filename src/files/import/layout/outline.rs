//! Finding a grid: people, shifts or times down the side, and days across, in one block or several.

use rustc_hash::FxHashSet;

use super::days::{self, Dated, Period};
use super::grid::{Block, Day, Grid};
use super::heading::{Heading, day_and_more};
use super::{Labels, list::Test, under_days, weeks};
use crate::files::import::{
    Refusal,
    account::Use,
    pointing::Holds,
    quoting::quoted,
    reading::Reading,
    sheet::{Cell, Sheet, TOP_ROWS, Table},
    text::{
        date, day_list, number, sort,
        words::{self, Term},
    },
};
use crate::scenario::Days;

/// What the column at the side of a grid can be headed.
const CORNERS: [Term; 7] = [Term::Name, Term::FirstName, Term::Date, Term::Shift, Term::Time, Term::Skill, Term::Team];

/// Where the headings and labels are, before the dates are settled.
pub struct Outline<'a> {
    table: Table<'a>,
    labels: Labels,
    headings: Vec<Heading>,
    /// The rows that have a label that the scenario knows.
    known: FxHashSet<usize>,
}

impl<'a> Outline<'a> {
    /// The better of the sheet's two orientations. The user may have pointed at the labels as one of `sides`.
    pub fn find(sheet: &'a Sheet, is_known: Test, sides: &[Holds]) -> Option<Self> {
        let outlines = sheet.both_ways().into_iter().rev().filter_map(|table| Self::in_table(table, is_known, sides));
        outlines.max_by_key(|outline| {
            let heading = &outline.headings[0];
            // A day's column of hours, such as 6-11, reads as dates too.
            let is_plain = heading.plain_days(outline.table) > 1;
            (!outline.heads_a_column(), outline.known.len(), is_plain, heading.days.len())
        })
    }

    /// What stands over the labels.
    pub fn corner(&self) -> &'a str {
        self.table.cell(self.headings[0].row, self.labels.column).text
    }

    pub fn knows_any(&self) -> bool {
        !self.known.is_empty()
    }

    pub fn is_pointed_at(&self, holds: Holds) -> bool {
        self.table.column_with(holds).is_some()
    }

    /// Whether the headings are more than bare numbers, and are not just the first in a column of days.
    pub fn names_days(&self) -> bool {
        self.headings[0].days[0].1.only_number().is_none() && !self.heads_a_column()
    }

    /// Whether its one day is only the first in a column of them.
    pub fn heads_a_column(&self) -> bool {
        // Under a day that is written otherwise, `2-3` is a range.
        let is_a_range = |text: &str| !text.contains(char::is_alphabetic) && day_list::bare(text).is_some();
        let has_ranges = !is_a_range(self.table.cell(self.headings[0].row, self.headings[0].days[0].0).text);
        let is_day =
            |text: &str| !number::is_number(text) && date::parse(text).is_some() && !(has_ranges && is_a_range(text));
        self.headings[0].days.len() == 1 && self.cells().next().is_some() && self.cells().all(is_day)
    }

    /// The first rows' labels.
    pub fn labels(&self) -> impl Iterator<Item = &'a str> {
        self.body().map(|row| self.table.cell(row, self.labels.column).text).filter(|text| !text.is_empty())
    }

    /// What the first rows hold under the days.
    pub fn cells(&self) -> impl Iterator<Item = &'a str> {
        let cells = move |row: usize| self.headings[0].days.iter().map(move |day| self.table.cell(row, day.0).text);
        self.body().flat_map(cells).filter(|text| !text.is_empty())
    }

    fn body(&self) -> impl Iterator<Item = usize> {
        let end = self.headings.get(1).map_or(self.table.rows().end, |next| *next.rows.start());
        (self.headings[0].rows.end() + 1..end).take(TOP_ROWS)
    }

    fn first_heading(table: Table, is_known: Test) -> Option<Heading> {
        let pointed = table.pointed_rows();
        let said = |holds: Holds| pointed.iter().find(|it| it.1 == holds).map(|it| it.0);
        if table.column_with(Holds::Dates).is_some() || said(Holds::Names).is_some() {
            return None;
        }
        if let Some(row) = said(Holds::Dates).or(said(Holds::Headings)) {
            return Heading::read(table, row);
        }
        let is_body = |row: usize| {
            table.filled(row).next().is_some_and(|(_, first)| {
                is_known(first.text)
                    && !Term::Name.is(first.text)
                    && !Term::Date.is(first.text)
                    && date::parse(first.text).is_none()
            })
        };
        let top = table.rows().take(TOP_ROWS).filter(|&row| !is_body(row));
        let mut candidates: Vec<Heading> = top.filter_map(|row| Heading::read(table, row)).collect();
        // Slots such as 10-12 under the days read as dates too.
        if let Some(plain) =
            candidates.iter().find(|it| it.days.len() > 1 && !it.could_be_times(table)).map(|it| it.row)
        {
            candidates.retain(|it| it.row <= plain || !it.could_be_times(table));
        }
        // Under weekdays, a row of figures may happen to count up as the days of a month do.
        if let Some(named) = candidates.iter().find(|it| it.days.len() > 1 && it.detail() == 0).map(|it| it.row) {
            candidates.retain(|it| it.row <= named + 1 || it.days[0].1.only_number().is_none());
        }
        // A later block may be a longer month.
        let widest = candidates.iter().map(|heading| heading.days.len()).max()?;
        candidates.into_iter().find(|it| it.days.len() == widest || it.days.len() >= 28)
    }

    fn in_table(table: Table<'a>, is_known: Test, sides: &[Holds]) -> Option<Self> {
        let first = Self::first_heading(table, is_known)?.completed(table, 0);
        let labels = Self::find_labels(table, &first, is_known, sides)?;
        let mut row = first.rows.end() + 1;
        let mut outline = Self { table, labels, headings: vec![first], known: FxHashSet::default() };
        while row < table.rows().end {
            if is_known(&labels.text(table, row)) {
                outline.known.insert(row);
            } else if let Some(heading) = outline.later_heading(row) {
                row = *heading.rows.end();
                outline.headings.push(heading);
            }
            row += 1;
        }
        Some(outline)
    }

    /// The heading of a further block, as where weeks or months stand one under another.
    fn later_heading(&self, row: usize) -> Option<Heading> {
        let (first, latest): (&Heading, &Heading) = (self.headings.first()?, self.headings.last()?);
        let label: &str = self.table.cell(row, self.labels.column).text;
        let is_title: bool = label.is_empty()
            || label == self.table.cell(first.row, self.labels.column).text
            || Term::Name.is_in(label)
            || Term::Week.is_in(label)
            || date::month_in(label).is_some()
            || label.contains(|letter: char| letter.is_ascii_digit());
        let heading = Heading::read(self.table, row).filter(|_| is_title && row > latest.rows.end() + 1)?;
        let heading = heading.completed(self.table, row.saturating_sub(1));
        let alike: bool = heading.detail().min(1) == first.detail().min(1)
            && heading.could_be_times(self.table) == first.could_be_times(self.table);
        (alike && heading.days.len() > 1).then_some(heading)
    }

    fn find_labels(table: Table, heading: &Heading, is_known: Test, sides: &[Holds]) -> Option<Labels> {
        if let Some(column) = sides.iter().find_map(|&holds| table.column_with(holds)) {
            return Some(Labels { column, first_names: table.column_with(Holds::FirstNames) });
        }
        let others: Vec<usize> = table.columns().filter(|&column| !heading.has_column(column)).take(TOP_ROWS).collect();
        let headed = |term: Term| others.iter().copied().find(|&column| term.is(table.cell(heading.row, column).text));
        let joined: Option<Labels> = headed(Term::Name)
            .zip(headed(Term::FirstName))
            .map(|(column, first)| Labels { column, first_names: Some(first) });
        let single = others.iter().map(|&column| Labels { column, first_names: None });
        // With no one known, names are what is headed so, or else the words that do not repeat.
        let merit = |labels: &Labels| {
            let texts: Vec<_> =
                (heading.row + 1..table.rows().end).take(TOP_ROWS).map(|row| labels.text(table, row)).collect();
            let words: FxHashSet<_> = texts.iter().filter(|it| it.contains(char::is_alphabetic)).collect();
            let is_before = labels.column < heading.days[0].0;
            (
                texts.iter().filter(|it| is_known(it)).count(),
                Some(labels.column) == headed(Term::Name),
                is_before,
                words.len(),
            )
        };
        joined.into_iter().chain(single).rev().max_by_key(merit)
    }

    /// A heading that looks like a date and is not one would otherwise lose its column.
    fn check_heading(&self, heading: &Heading, file: &Sheet) -> Result<(), Refusal> {
        let like_a_date = |text: &str| {
            let words: Vec<String> = words::split(text);
            words.len() == 3 && words.iter().filter(|word| word.bytes().all(|byte| byte.is_ascii_digit())).count() >= 2
        };
        // A day that shared its column has a copy of it after all the others.
        let is_in_file = |column: &usize| file.index_of(self.table.cell(heading.row, *column).place).is_some();
        let first = heading.days[0].0;
        let last = heading.days.iter().map(|day| day.0).rfind(is_in_file).unwrap_or(first);
        let is_among_days = |column: usize, text: &str| {
            (first..last).contains(&column)
                && ![Term::Tally, Term::Week, Term::Name, Term::Footer].iter().any(|it| it.is_among(text))
        };
        let stray = |&(column, cell): &(usize, Cell)| {
            let is_read = column == self.labels.column || heading.has_column(column);
            let is_lost =
                like_a_date(cell.text) || is_among_days(column, cell.text) && date::parse(cell.text).is_none();
            !is_read && is_lost && self.table.pointed_columns().iter().all(|it| it.0 != column)
        };
        self.table.filled(heading.row).find(stray).map_or(Ok(()), |(_, cell)| Err(super::list::not_a_date(cell)))
    }

    /// `Week 2`, at the side of a block's heading or alone above it.
    fn week_title(&self, heading: &Heading) -> Option<Cell<'a>> {
        let above = heading.rows.start().checked_sub(1).filter(|&row| self.table.filled(row).count() == 1);
        let mut cells = heading.rows.clone().chain(above).flat_map(|row| self.table.filled(row)).map(|(_, cell)| cell);
        cells.find(|cell| Term::Week.is_in(cell.text) && sort::week_number(cell.text).is_some())
    }

    /// Dates that are a week apart stand for their weeks, if the word is beside them.
    fn as_weeks(&self, reading: &mut Reading, heading: &Heading, days: Vec<Days>) -> Vec<Days> {
        let is_a_week = |pair: &[Days]| match pair {
            [Days::On(one), Days::On(next)] => next.duration_since(*one).as_hours() == 7 * 24,
            _ => false,
        };
        if days.len() < 2 || !days.windows(2).all(is_a_week) {
            return days;
        }
        let cells = (heading.row.saturating_sub(1)..=heading.row).flat_map(|row| self.table.filled(row));
        let mut words = cells.map(|(_, cell)| day_and_more(cell.text).map_or(cell.text, |it| it.1));
        let Some(word) = words.find(|word| Term::Week.is(word)) else {
            reading.note("The dates are a week apart, and each was read as one day. For weeks, head them w/c".into());
            return days;
        };
        reading.note(format!("Beside {}, each date stands for its whole week", quoted(word)));
        days.into_iter().map(|day| weeks::whole(day, word)).collect()
    }

    fn block(&self, reading: &mut Reading, index: usize, period: Period) -> Result<Block<'a>, Refusal> {
        let (table, heading) = (self.table, &self.headings[index]);
        self.check_heading(heading, reading.account.sheet())?;
        heading.sources.iter().for_each(|&place| reading.account.record(place, Use::Date));
        let dated = |&(column, day)| (reading.take(table.cell(heading.row, column), Use::Date), day);
        let dated: Vec<Dated> = heading.days.iter().map(dated).collect();
        let end = self.headings.get(index + 1).map_or(table.rows().end, |next| *next.rows.start());
        let below = Some(heading.rows.end() + 1).filter(|row| *row < end && !self.known.contains(row));
        let label = below.map(|row| table.cell(row, self.labels.column).text);
        let (subs, first) = under_days::read(reading, table, heading, (self.labels.column, label))?;
        for column in [Some(self.labels.column), self.labels.first_names].into_iter().flatten() {
            let corner = (*heading.rows.start()..first).map(|row| table.cell(row, column));
            corner
                .filter(|it| CORNERS.iter().any(|term| term.is(it.text)))
                .for_each(|it| _ = reading.take(it, Use::Heading));
        }
        let days: Vec<Days> = days::of_headings(reading, &dated, period)?;
        let days = self.as_weeks(reading, heading, days);
        let mut seen: FxHashSet<Days> = FxHashSet::default();
        if let Some(((cell, _), _)) = dated.iter().zip(&days).find(|(_, days)| !seen.insert(**days)) {
            let cause: String = format!("{} is there twice", quoted(cell.text));
            return Err(Refusal::new(cause, "keep one of the two").at(cell.place));
        }
        let days = days.into_iter().zip(subs).map(|(days, subs)| Day { days, subs }).collect();
        // One such title alone is a pattern for every week.
        let week = self.week_title(heading).filter(|_| self.headings.len() > 1);
        Ok(Block { days, week, headings: *heading.rows.start()..first, rows: first..end })
    }

    pub fn settle(self, reading: &mut Reading, period: Period) -> Result<Grid<'a>, Refusal> {
        let room_for = [Holds::Week, Holds::Status, Holds::StartTime, Holds::EndTime]
            .into_iter()
            .filter(|it| reading.kind.parts().contains(it))
            .collect();
        reading.frame = super::Frame { transposed: self.table.transposed, body: 0, room_for };
        let blocks = (0..self.headings.len())
            .map(|index| self.block(reading, index, period))
            .collect::<Result<Vec<Block>, _>>()?;
        reading.frame.body = blocks[0].rows.start;
        Grid::new(reading, self.table, self.labels, blocks, period)
    }
}
