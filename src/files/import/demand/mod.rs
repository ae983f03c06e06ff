//! People needed on each shift or at each time of day, and calls at each time of day.

mod curve;
mod figures;
mod labels;
mod merge;
mod posts;
mod table;
mod whole_day;

pub use merge::entry;

use jiff::civil::Weekday;
use rustc_hash::FxHashMap;

use super::{Alternative, Answer, Refusal, place::Place, reading::Reading};
use crate::scenario::{Clock, Days, Minutes, Name, Roster, Seconds, Skill, Span};
use labels::Labels;

const LAYOUT: &str = "skills, shifts or times down the side and days across the top, or the reverse; \
                      or columns headed Shift or Time, and Required or Calls";
const HALF_DAY: Minutes = Minutes::hours(12);
/// A time that falls back and is this near on a 12-hour clock has passed noon or midnight.
const LONGEST_STEP: Minutes = Minutes::hours(6);

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    People,
    Calls,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum When {
    Shift(usize),
    /// Until the next time of the table, or until its own end.
    From(Clock, Option<Clock>),
    /// The table does not say.
    Day,
}

/// One row of a list, or one cell of a grid.
#[derive(Clone)]
struct Record {
    on: Option<Days>,
    when: When,
    /// Its time as written, if that may be in the morning or in the afternoon.
    open: Option<String>,
    skill: Option<Name>,
    /// Required (or calls), desired and most.
    figures: [Option<u32>; 3],
    place: Place,
}

#[derive(Default)]
struct Found {
    records: Vec<Record>,
    /// Whether records for one time are parts of a sum, as where each row is one shift to fill.
    adds_up: bool,
    handle_time: Option<Seconds>,
}

/// The records that make one entry of the roster's demand.
struct Group {
    on: Option<Days>,
    shift: Option<usize>,
    skill: Option<Name>,
    records: Vec<Record>,
}

/// A group's days, shift and skill.
type GroupKey = (Option<Days>, Option<usize>, Option<Name>);

pub fn read(roster: &mut Roster, reading: &mut Reading, unit: Unit) -> Result<Vec<String>, Refusal> {
    let mut changes = labels::add_new_shifts(roster, reading.answers)?;
    let Found { records, adds_up, handle_time } =
        table::read(&Labels { roster, unit, answers: reading.answers }, reading)?;
    if records.is_empty() {
        return Err(Refusal::no_table(if unit == Unit::Calls { "calls" } else { "demand" }, LAYOUT));
    }
    let mut empty = records.iter().filter(|record| record.figures == [None; 3]);
    if let Some(first) = empty.next() {
        reading.note(format!("Rows with no figure count as 0: {}, the first at {}", 1 + empty.count(), first.place));
    }
    let mut groups: Vec<Group> = Vec::new();
    let mut index: FxHashMap<GroupKey, usize> = FxHashMap::default();
    for record in whole_day::placed(records, roster, reading, unit)? {
        let shift: Option<usize> = if let When::Shift(shift) = record.when { Some(shift) } else { None };
        let group: usize = *index.entry((record.on, shift, record.skill.clone())).or_insert(groups.len());
        if group == groups.len() {
            groups.push(Group { on: record.on, shift, skill: record.skill.clone(), records: Vec::new() });
        }
        groups[group].records.push(record);
    }
    for group in &mut groups {
        on_24_hours(&mut group.records, reading)?;
        if adds_up {
            group.records = added_up(&group.records, reading);
        }
        if let Some(name) = group
            .skill
            .as_ref()
            .filter(|name| roster.skills.iter().all(|it| it.name != **name) && !is_a_tag(roster, name))
        {
            roster.skills.push(Skill { name: name.clone(), ..Skill::default() });
            changes.push(format!("{name} is a new skill, which no one has yet"));
        }
    }
    posts::count_on_top(roster, reading, &mut groups);
    changes.extend(match unit {
        Unit::People => merge::people(roster, reading, groups)?,
        Unit::Calls => merge::calls(roster, reading, groups, handle_time)?,
    });
    changes.extend(posts::stand_in(roster, reading)?);
    posts::note_those_with_none(roster, reading);
    Ok(changes)
}

fn is_a_tag(roster: &Roster, name: &Name) -> bool {
    roster.staff.iter().any(|person| person.tags.contains(name))
}

fn weekday_of(on: Option<Days>) -> Option<Weekday> {
    if let Some(Days::Every(weekday)) = on { Some(weekday) } else { None }
}

/// On a clock with no am or pm, the 1:00 that follows 12:00 is in the afternoon.
fn on_24_hours(records: &mut [Record], reading: &mut Reading) -> Result<(), Refusal> {
    if let Some(Record { when: When::From(start, end), open: Some(text), place, .. }) = records.first()
        && start.since_midnight() < Minutes::hours(5)
        && records.iter().all(|record| record.open.is_some())
    {
        let choices = [Minutes::ZERO, HALF_DAY].map(|later| {
            let [start, end] =
                [Some(*start), *end].map(|it| it.map(|it| Clock::at(it.since_midnight() + later).to_string()));
            let times = start.into_iter().chain(end).collect::<Vec<_>>().join("-");
            Alternative::new(&times, Answer::code(text, &times))
        });
        return Err(Refusal::ask(format!("{text} may be at night or in the afternoon"), choices.into()).at(*place));
    }
    let mut latest: Option<Minutes> = None;
    for record in records {
        let When::From(start, end) = record.when else { continue };
        let since = |later: Minutes| {
            latest.map(|latest| (start.since_midnight() + later - latest).0.rem_euclid(Minutes::DAY.0))
        };
        let follows = |later: Minutes| since(later).is_some_and(|gap| gap <= LONGEST_STEP.0);
        let has_fallen = latest.is_some_and(|latest| start.since_midnight() < latest);
        let later = if record.open.is_some() && has_fallen && !follows(Minutes::ZERO) && follows(HALF_DAY) {
            HALF_DAY
        } else {
            Minutes::ZERO
        };
        let moved = |clock: Clock| Clock::at(clock.since_midnight() + later);
        if later > Minutes::ZERO {
            reading.note("Times that start again after 12:00 were read as those of a 12-hour clock".to_owned());
        }
        (record.when, latest) = (When::From(moved(start), end.map(moved)), Some(moved(start).since_midnight()));
    }
    Ok(())
}

/// One record for each shift or time. Stretches that overlap are cut where any of them starts or ends.
fn added_up(records: &[Record], reading: &mut Reading) -> Vec<Record> {
    let span = |record: &Record| match record.when {
        When::From(start, Some(end)) => {
            Some(Span { start: start.since_midnight(), end: end.next_from(start.since_midnight() + Minutes(1)) })
        }
        _ => None,
    };
    let spans: Vec<Span> = records.iter().map(span).collect::<Option<_>>().unwrap_or_default();
    let mut edges: Vec<Minutes> = spans.iter().flat_map(|span| [span.start, span.end]).collect();
    edges.sort_unstable();
    edges.dedup();
    let piece = |pair: &[Minutes], record: &Record| Record {
        when: When::From(Clock::at(pair[0]), Some(Clock::at(pair[1]))),
        ..record.clone()
    };
    let within = |pair: &[Minutes]| {
        let inside =
            records.iter().zip(&spans).filter(|(_, span)| span.contains(Span { start: pair[0], end: pair[1] }));
        inside.map(|(record, _)| piece(pair, record)).collect::<Vec<_>>()
    };
    let is_cut = reading.kind != super::Kind::Calls && !spans.is_empty();
    let pieces: Vec<Record> = if is_cut { edges.windows(2).flat_map(within).collect() } else { records.to_vec() };
    let mut sums: Vec<Record> = Vec::new();
    for record in pieces {
        let Some(sum) = sums.iter_mut().find(|sum| sum.when == record.when) else {
            sums.push(record);
            continue;
        };
        reading.note("Rows for the same shift or time were added up".to_owned());
        // A part with no most leaves the sum with none.
        let is_capped = sum.figures[2].is_some() && record.figures[2].is_some();
        for (all, more) in sum.figures.iter_mut().zip(record.figures) {
            *all = all.iter().copied().chain(more).reduce(u32::saturating_add);
        }
        sum.figures[2] = sum.figures[2].filter(|_| is_capped);
    }
    sums
}
