//! Availability and leave: a grid of people and days, or one row for each absence.

mod by_month;
mod by_shift;
mod gridded;
pub mod kinds;
pub mod length;
mod listed;
mod marks;
mod merge;
mod reasons;

use merge::withdraw;
pub use merge::{describe, merge};

use jiff::civil::DateTime;
use std::sync::Arc;

use super::{
    Refusal,
    layout::{Layout, days::Period, grid::Grid, legend::Legend},
    people::People,
    reading::Reading,
    sheet::{Sheet, Table},
    text::{status::Verdict, words::Term},
};
use crate::scenario::{AbsenceKind, Clock, Days, Minutes, Name, Roster, ShiftId, TimeRange};
use marks::Codes;

const LAYOUT: &str = "names down the side and days across the top, or the reverse; or columns headed Name, From and To";
/// A table of leave has no use for the last.
const COLUMNS: [Term; 12] = [
    Term::FirstName,
    Term::Status,
    Term::Return,
    Term::Reason,
    Term::Name,
    Term::StartTime,
    Term::EndTime,
    Term::From,
    Term::To,
    Term::Date,
    Term::Time,
    Term::Shift,
];
const TITLE_ROWS: usize = 3;

/// Whether an absence that gives no reason counts toward hours.
#[derive(Clone, Copy, PartialEq)]
pub enum Paid {
    Yes,
    No,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    /// Says nothing, so that what the scenario knows stays.
    Silent,
    Free,
    Away,
    /// Of some kind, for the whole day or for these times.
    Absent(Name, Option<TimeRange>),
    /// The same, but not yet approved.
    Requested(Name, Option<TimeRange>),
    /// A day off that is not yet granted.
    AsksOff,
    /// Free, but only for these shifts.
    Only(Vec<ShiftId>),
    /// Not for these shifts.
    Never(Vec<ShiftId>),
    AwayDuring(Vec<TimeRange>),
    /// Free but for these times.
    FreeExcept(Vec<TimeRange>),
}

pub type Marked = (Name, Days, Mark);

impl Mark {
    pub fn leave() -> Self {
        Self::Absent(AbsenceKind::LEAVE.into(), None)
    }

    /// The same absence for only these times.
    pub fn during(&self, time: TimeRange) -> Self {
        match self {
            Self::Absent(kind, _) => Self::Absent(kind.clone(), Some(time)),
            _ => Self::AwayDuring(vec![time]),
        }
    }

    /// Only what is plainly granted is booked.
    pub fn under(self, verdict: Verdict) -> Self {
        match (self, verdict) {
            (Self::Absent(kind, time), Verdict::Open) => Self::Requested(kind, time),
            (Self::Away, Verdict::Open) => Self::AsksOff,
            (mark, _) => mark,
        }
    }

    fn frees(&self) -> bool {
        matches!(self, Self::Free | Self::FreeExcept(_) | Self::Only(_))
    }
}

impl Paid {
    pub fn mark(self) -> Mark {
        if self == Self::Yes { Mark::leave() } else { Mark::Away }
    }
}

pub fn read(
    roster: &mut Roster,
    reading: &mut Reading,
    sheets: &[Arc<Sheet>],
    paid: Paid,
) -> Result<Vec<String>, Refusal> {
    let (mut people, sheet) = (People::of(roster), reading.sheet);
    let is_meaning = |text: &str| marks::is_understood(roster, text);
    let legend = Legend::read(sheet, sheets, &|text| people.knows(text), &is_meaning);
    let is_reason = |text: &str| text.contains(char::is_alphabetic) && is_meaning(text);
    let codes = Codes { roster, legend: &legend, paid, lists_absences: is_titled_absences(sheet) };
    let columns = &COLUMNS[..COLUMNS.len() - usize::from(paid == Paid::Yes)];
    let no_table = || Refusal::no_table("availability or leave", LAYOUT);
    if let Some(months) = by_month::Months::find(sheet, &people, Period::of(roster)) {
        let marked = months.read(reading, &mut people, &codes)?;
        return Ok([people.join(roster), merge(roster, reading, marked)].concat());
    }
    let (layout, period) = (Layout::find(sheet, columns, &people, (Term::Reason, &is_reason)), Period::of(roster));
    let mut of_grid =
        |grid: Grid, reading: &mut Reading| match grid.people(reading, &mut people, &legend, &is_meaning)? {
            days if days.is_empty() => Err(no_table()),
            days => Ok((gridded::read(reading, &days, &codes)?, Vec::new())),
        };
    let (marked, refused) = match layout {
        Some(Layout::Grid(outline)) => of_grid(outline.settle(reading, period)?, reading)?,
        Some(Layout::Undated(table)) => of_grid(Grid::undated(reading, table, period)?, reading)?,
        Some(Layout::List(list)) => listed::read(list, reading, &mut people, &codes)?,
        None if paid == Paid::Yes => return Err(no_table()),
        None => (by_shift::read(reading, &mut people, &codes)?.ok_or_else(no_table)?, Vec::new()),
    };
    Ok([people.join(roster), withdraw(roster, reading, &refused, &marked), merge(roster, reading, marked)].concat())
}

/// A title that stands alone in its row, as no cell of a grid does.
fn is_titled_absences(sheet: &Sheet) -> bool {
    let table: Table = sheet.both_ways()[0];
    let titles =
        table.rows().take(TITLE_ROWS).filter(|&row| table.filled(row).count() == 1).flat_map(|row| table.filled(row));
    titles
        .map(|(_, cell)| cell.text)
        .chain([sheet.name.as_str()])
        .any(|title| Term::Absences.is_in(title) && !title.contains(['=', ':']))
}

/// 23:59 is how many programs write the end of a day.
fn is_midnight(time: Clock) -> bool {
    [Minutes::ZERO, Minutes::DAY - Minutes(1)].contains(&time.since_midnight())
}

fn at(date: jiff::civil::Date, time: Minutes) -> DateTime {
    date.at(0, 0, 0, 0).saturating_add(jiff::SignedDuration::from_mins(time.0.into()))
}

/// One unbroken absence as its whole days, marked `whole`, and the parts of a day at either end.
pub fn between(start: DateTime, end: DateTime, whole: &Mark) -> Vec<(Days, Mark)> {
    let clock = |moment: DateTime| Clock::at(Minutes(i32::from(moment.hour()) * 60 + i32::from(moment.minute())));
    let end: DateTime = if is_midnight(clock(end)) {
        at(end.date(), clock(end).since_midnight() + Minutes(1)).start_of_day()
    } else {
        end
    };
    let part = |from: DateTime, to: DateTime| {
        (Days::On(from.date()), whole.during(TimeRange { start: clock(from), end: clock(to) }))
    };
    let first_midnight: DateTime =
        if clock(start) == Clock::default() { start } else { at(start.date(), Minutes::DAY) };
    // A night that is missed counts as one stretch, on the day that it begins.
    let is_a_night = matches!(whole, Mark::Absent(..)) && end.duration_since(start).as_hours() < 16;
    if end < first_midnight || is_a_night {
        return vec![part(start, end)];
    }
    let last_midnight: DateTime = end.start_of_day();
    let days = || (Days::spanning(first_midnight.date(), at(end.date(), Minutes(-1)).date()), whole.clone());
    let parts: [Option<(Days, Mark)>; 3] = [
        (start < first_midnight).then(|| part(start, first_midnight)),
        (first_midnight < last_midnight).then(days),
        (last_midnight < end).then(|| part(last_midnight, end)),
    ];
    parts.into_iter().flatten().collect()
}
