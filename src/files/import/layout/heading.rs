//! The row of days over a grid, with what the rows and titles beside it add.

use jiff::civil::Weekday;
use rustc_hash::FxHashSet;
use std::ops::{Range, RangeInclusive};

use crate::files::import::{
    place::Place,
    sheet::{Cell, Table},
    text::{
        date::{self, Parts, Written},
        time,
        words::{self, Term},
    },
};
use crate::scenario::Days;

const LONGEST_HEADING: usize = 80;

/// A column, and the day written at its head.
pub type DayAt = (usize, Written);

pub struct Heading {
    pub row: usize,
    /// With the row of weekdays, or of dates, that goes with it.
    pub rows: RangeInclusive<usize>,
    pub days: Vec<DayAt>,
    /// The columns that name the same day as the one before.
    pub repeats: Vec<usize>,
    /// The cells of other rows that the days were completed from.
    pub sources: Vec<Place>,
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

/// The day and the rest of `Mon Start`, `tuesday_finish` or `Availability [Friday]`.
pub fn day_and_more(text: &str) -> Option<(Written, &str)> {
    let cuts = text.char_indices().rev().filter(|it| text.len() <= LONGEST_HEADING && !it.1.is_alphanumeric());
    let sides = cuts.map(|(at, _)| text.split_at(at));
    sides.clone().chain(sides.rev().map(|(more, day)| (day, more))).find_map(|(day, more)| {
        let more = more.trim_matches(|letter: char| !letter.is_alphanumeric());
        Some((date::parse(day).filter(|day| day.only_number().is_none() && !more.is_empty())?, more))
    })
}

/// Headings that have more than their day, where the same comes with another day or is a start or an end.
fn compounds(cells: &[(usize, Cell)]) -> Vec<DayAt> {
    const ENDS: [Term; 4] = [Term::From, Term::To, Term::StartTime, Term::EndTime];
    let all = cells.iter().take(400).filter_map(|&(column, cell)| Some((column, day_and_more(cell.text)?)));
    let all: Vec<(usize, (Written, &str))> = all.collect();
    let recurs = |(day, more): (Written, &str)| {
        ENDS.iter().any(|term| term.is(more))
            || all.iter().any(|(_, it)| it.0 != day && it.1.eq_ignore_ascii_case(more))
    };
    let days: Vec<DayAt> = all.iter().filter(|it| recurs(it.1)).map(|&(column, (day, _))| (column, day)).collect();
    if days.len() > 1 { days } else { Vec::new() }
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
    if dates.is_empty() {
        dates = compounds(cells);
    }
    // Over a column of weekdays, "Weekday" is their heading.
    if dates.iter().any(|(_, it)| it.only_weekday().is_some_and(|day| !Days::Weekend.weekdays().any(|it| it == day))) {
        dates.retain(|day| cells.iter().all(|(column, cell)| *column != day.0 || !Term::Date.is(cell.text)));
    }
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
    pub fn read(table: Table, row: usize) -> Option<Self> {
        let cells: Vec<(usize, Cell)> = table.filled(row).collect();
        let (mut days, mut repeats) = (initials(&cells).unwrap_or_else(|| dates_among(&cells)), Vec::new());
        days.dedup_by(|later, earlier| {
            repeats.extend((later.1 == earlier.1).then_some(later.0));
            later.1 == earlier.1
        });
        (!days.is_empty()).then_some(Self { row, rows: row..=row, days, repeats, sources: Vec::new() })
    }

    pub fn has_column(&self, column: usize) -> bool {
        self.days.binary_search_by_key(&column, |day| day.0).is_ok() || self.repeats.binary_search(&column).is_ok()
    }

    /// Dates say more than day numbers, which say more than weekdays.
    pub fn detail(&self) -> u8 {
        let first: Written = self.days[0].1;
        u8::from(first.has_month()) + u8::from(first.weekly().is_none())
    }

    /// `9-5` reads as a date too.
    pub fn could_be_times(&self, table: Table) -> bool {
        self.plain_days(table) == 0
    }

    /// How many of its days cannot be read as hours.
    pub fn plain_days(&self, table: Table) -> usize {
        self.days.iter().filter(|&&(column, _)| time::ranges(table.cell(self.row, column).text).is_empty()).count()
    }

    /// The cells of a row that could be a title: in the heading's own, those that are not its days.
    fn titles<'a>(&self, table: Table<'a>, row: usize) -> impl Iterator<Item = (usize, Cell<'a>)> {
        table.filled(row).filter(move |&(column, _)| !self.rows.contains(&row) || !self.has_column(column))
    }

    /// Adds the month from the nearest title: the last one at or left of each day.
    fn take_months(&mut self, table: Table, rows: Range<usize>) {
        let months = |row: usize| -> Vec<(usize, Parts, Place)> {
            self.titles(table, row)
                .filter_map(|(at, cell)| Some((at, date::month_in(cell.text)?, cell.place)))
                .collect()
        };
        let Some(months) = rows.rev().map(months).find(|months| !months.is_empty()) else { return };
        let mut last_applied: Option<usize> = None;
        let first_day: Option<i8> = self.days[0].1.under(date::Order::DayFirst).and_then(|parts| parts.day);
        let wraps: bool =
            self.days.iter().any(|(_, day)| day.under(date::Order::DayFirst).and_then(|parts| parts.day) < first_day);
        // One month over days that run into another does not say which of the two it is.
        if months.len() == 1 && wraps {
            return;
        }
        for (column, written) in self.days.iter_mut().filter(|(_, written)| written.only_weekday().is_none()) {
            let index: usize = months.iter().rposition(|(at, ..)| at <= column).unwrap_or(0);
            if last_applied.replace(index) != Some(index) && !written.has_month() {
                *written = written.with(months[index].1);
                self.sources.push(months[index].2);
            }
        }
    }

    /// Dates the first weekday by the week that a title names, unless that date is another weekday.
    fn take_week(&mut self, table: Table, rows: Range<usize>) {
        let Some(weekday) = self.days[0].1.only_weekday() else { return };
        let title = |row: usize| self.titles(table, row).map(|(_, cell)| cell.text).collect::<Vec<&str>>().join(" ");
        let Some((row, first)) = rows.rev().find_map(|row| Some((row, date::week_in(&title(row))?))) else { return };
        let first = first.with(Parts { weekday: Some(weekday), ..Parts::default() });
        let can_be = |parts: Parts| parts.year.is_none_or(|year| parts.in_year(year).is_some());
        if date::Order::ALL.iter().any(|&order| first.under(order).is_some_and(can_be)) {
            let places: Vec<Place> = self.titles(table, row).map(|(_, cell)| cell.place).collect();
            self.sources.extend(places);
            self.days[0].1 = first;
        }
    }

    /// Adds the weekdays of a row beside it.
    fn take_weekdays(mut self, table: Table, other: &Self) -> Self {
        for (column, written) in &mut self.days {
            if let Ok(index) = other.days.binary_search_by_key(column, |day| day.0) {
                *written = written.with(Parts { weekday: other.days[index].1.only_weekday(), ..Parts::default() });
                self.sources.push(table.cell(other.row, *column).place);
            }
        }
        Self { rows: self.row.min(other.row)..=self.row.max(other.row), ..self }
    }

    /// Of this row and the one under it, the one that says most, completed by the other and the titles from `top` on.
    pub fn completed(self, table: Table, top: usize) -> Self {
        let lower = (self.row + 1 < table.rows().end).then(|| Self::read(table, self.row + 1)).flatten();
        let is_partner = |lower: &Self| {
            lower.days.len() == self.days.len() && lower.detail() != self.detail() && !lower.could_be_times(table)
        };
        let has_label = |lower: &Self| {
            let label = |(column, cell): (usize, Cell)| {
                let is_a_heading = Term::Name.is_in(cell.text) || Term::Date.is(cell.text) || Term::Shift.is(cell.text);
                column < lower.days[0].0 && !is_a_heading
            };
            table.filled(lower.row).next().is_some_and(label)
        };
        let mut best = match lower.filter(|lower| is_partner(lower) && !has_label(lower)) {
            Some(lower) if lower.detail() > self.detail() => lower.take_weekdays(table, &self),
            Some(lower) => self.take_weekdays(table, &lower),
            None => self,
        };
        best.take_months(table, top..best.row + 1);
        best.take_week(table, top..best.row + 1);
        best
    }
}
