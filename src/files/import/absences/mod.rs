//! Availability and leave: a grid of people and days, one row for each absence, or a calendar.

pub mod calendar;
pub mod kinds;
mod marks;
mod merge;

pub use merge::merge;

use jiff::civil::DateTime;
use rustc_hash::FxHashMap;

use super::{
    Refusal,
    layout::{
        Entry, Layout,
        days::Period,
        legend::Legend,
        list::{Item, List},
    },
    people::People,
    question::quoted,
    reading::Reading,
    sheet::{Sheet, Table},
    text::{time, words::Term},
};
use crate::scenario::{AbsenceKind, Clock, Days, Minutes, Name, Roster, TimeRange};
use marks::Codes;

const LAYOUT: &str = "names down the side and days across the top, or the reverse; or columns headed Name, From and To";
const COLUMNS: [Term; 10] = [
    Term::FirstName,
    Term::Status,
    Term::Reason,
    Term::Name,
    Term::StartTime,
    Term::EndTime,
    Term::From,
    Term::To,
    Term::Date,
    Term::Time,
];
/// What a column of times may hold in their place.
const NO_TIMES: [Term; 5] = [Term::Yes, Term::WholeDay, Term::Morning, Term::Afternoon, Term::Half];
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
    fn during(&self, time: TimeRange) -> Self {
        match self {
            Self::Absent(kind, _) => Self::Absent(kind.clone(), Some(time)),
            _ => Self::AwayDuring(vec![time]),
        }
    }
}

impl Paid {
    fn mark(self) -> Mark {
        if self == Self::Yes { Mark::leave() } else { Mark::Away }
    }
}

pub fn read(roster: &mut Roster, reading: &mut Reading, sheets: &[Sheet], paid: Paid) -> Result<Vec<String>, Refusal> {
    let mut people: People = People::of(roster);
    let sheet: &Sheet = reading.sheet;
    let legend: Legend =
        Legend::read(sheet, sheets, &|text| people.knows(text), &|text| marks::is_understood(roster, text));
    let is_reason = |text: &str| text.contains(char::is_alphabetic) && marks::is_understood(roster, text);
    let codes: Codes = Codes { roster, legend: &legend, paid, lists_absences: is_titled_absences(sheet) };
    let marked: Vec<Marked> = match Layout::find(sheet, &COLUMNS, &people, (Term::Reason, &is_reason)) {
        Some(Layout::List(list)) => listed(&list.with_headed(&[Term::PartOfDay]), reading, &mut people, &codes)?,
        Some(Layout::Grid(outline)) => {
            let entries: Vec<Entry> =
                outline.settle(reading, Period::of(roster))?.entries(reading, &mut people, &legend)?;
            if entries.is_empty() {
                return Err(Refusal::no_table("availability or leave", LAYOUT));
            }
            let marks: FxHashMap<&str, Mark> = codes.of_grid(reading, &entries)?;
            entries.iter().map(|entry| (entry.person.clone(), entry.days, marks[&*entry.text].clone())).collect()
        }
        None => return Err(Refusal::no_table("availability or leave", LAYOUT)),
    };
    Ok([people.join(roster), merge(roster, reading, marked)].concat())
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

fn listed(list: &List, reading: &mut Reading, people: &mut People, codes: &Codes) -> Result<Vec<Marked>, Refusal> {
    let mut marked: Vec<Marked> = Vec::new();
    for Item { row, person, days, times, place } in list.items(reading, people, Period::of(codes.roster))? {
        let mut whole: Mark = codes.of_reason(reading, list, row)?;
        if let Some(half) = half_of(list, reading, row, days).filter(|_| whole != Mark::Free) {
            whole = whole.during(half);
        }
        let times: (&str, &str) = match (times, list.take(reading, row, Term::Time)) {
            (("", ""), Some(cell)) if !NO_TIMES.iter().any(|term| term.is(cell.text)) => (cell.text, ""),
            _ => times,
        };
        let clock = |text: &str| if text.is_empty() { Some(Clock::default()) } else { time::clock(text) };
        let parts: Vec<(Days, Mark)> = match (days, clock(times.0), clock(times.1)) {
            (_, Some(start), Some(end)) if start == Clock::default() && is_midnight(end) => vec![(days, whole)],
            (Days::Between(first, last), Some(start), Some(end)) if whole != Mark::Free => {
                let end: Minutes = if times.1.is_empty() { Minutes::DAY } else { end.since_midnight() };
                between(at(first, start.since_midnight()), at(last, end), &whole)
            }
            (_, start, end) => {
                let text: String = match (start, end, times) {
                    (_, _, ("", end)) => format!("00:00-{end}"),
                    (Some(_), _, (start, "")) => format!("{start}-24:00"),
                    (None, _, (both, "")) => both.to_owned(),
                    (_, _, (start, end)) => format!("{start}-{end}"),
                };
                let is_stated: bool = days.dates().is_some() || list.get(row, Term::Reason).is_some();
                let unreadable =
                    || Refusal::new(format!("{} are not times", quoted(&text)), "write them like 09:00-12:30");
                let mark: Option<Mark> = codes
                    .of_times(reading, &text, is_stated.then_some(whole == Mark::Free))
                    .map_err(|refusal| refusal.at(place))?;
                match (mark.ok_or_else(|| unreadable().at(place))?, &whole) {
                    (Mark::AwayDuring(times), Mark::Absent(..)) => {
                        times.into_iter().map(|time| (days, whole.during(time))).collect()
                    }
                    (mark, _) => vec![(days, mark)],
                }
            }
        };
        let is_pending = list.get(row, Term::Status).is_some_and(|cell| Term::Pending.is_in(cell.text));
        marked.extend(parts.into_iter().map(|(days, mark)| match mark {
            Mark::Absent(kind, time) if is_pending => (person.clone(), days, Mark::Requested(kind, time)),
            mark => (person.clone(), days, mark),
        }));
    }
    Ok(marked)
}

/// From a column that says which half, or one that counts half a day for a single date.
fn half_of(list: &List, reading: &mut Reading, row: usize, days: Days) -> Option<TimeRange> {
    let is_one_day = matches!(days, Days::On(_));
    let said = [Term::PartOfDay, Term::Time].into_iter().filter_map(|term| list.take(reading, row, term));
    let said: Vec<&str> = said
        .map(|cell| cell.text)
        .filter(|text| time::ranges(text).is_empty() && time::clock(text).is_none())
        .collect();
    let is_ticked =
        list.get(row, Term::PartOfDay).is_some_and(|cell| Term::Yes.is(cell.text) && !Term::WholeDay.is(cell.text));
    let is_counted = list.has(&[Term::From]) && list.get(row, Term::Date).is_some_and(|cell| Term::Half.is(cell.text));
    let stated = said.into_iter().find_map(|text| kinds::half_in(reading, text));
    stated.or_else(|| (is_one_day && (is_ticked || is_counted)).then(|| kinds::half_in(reading, "half day")).flatten())
}

/// 23:59 is how many programs write the end of a day.
fn is_midnight(time: Clock) -> bool {
    [Minutes::ZERO, Minutes::DAY - Minutes(1)].contains(&time.since_midnight())
}

fn at(date: jiff::civil::Date, time: Minutes) -> DateTime {
    date.at(0, 0, 0, 0).saturating_add(jiff::SignedDuration::from_mins(time.0.into()))
}

/// One unbroken absence as its whole days, marked `whole`, and the parts of a day at either end.
fn between(start: DateTime, end: DateTime, whole: &Mark) -> Vec<(Days, Mark)> {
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
