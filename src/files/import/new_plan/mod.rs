//! A new plan from a spreadsheet alone. A rota gives its people, its shifts, and as demand what it usually staffs.

mod from_staff;
mod other_kind;
mod shifts;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};
use std::sync::Arc;

use super::absences::kinds::Kinds;
use super::layout::{
    DayOf,
    days::{Period, long},
    legend::Legend,
};
use super::memory::Memory;
use super::question::Remedy;
use super::quoting::quoted;
use super::sheet::Sheet;
use super::text::{time, words};
use super::{
    Alternative, Answer, Answers, Imported, Kind, People, Reading, Refusal, Source, roster_of, rota, sheets,
    usual_demand,
};
use crate::roster::model::Model;
use crate::scenario::{Clock, Days, Demand, Minutes, Opening, Roster, Scenario, Shift, TimeRange};

/// Dates that leave out their year or their month are looked for from so many weeks back, over twice as many.
const WEEKS_BACK: i32 = 5;
/// With more weekdays than these on which no one works, the rota is more likely unfinished.
const MOST_CLOSED_DAYS: usize = 2;
const LAYOUT: &str = "a name for each row, and under each day a shift's code or its hours";

fn not_enough() -> Refusal {
    Refusal::new("a calendar is not enough to start a plan from", "choose a spreadsheet of a rota or of the staff")
}

/// What a plan would be started from: a rota, unless the file has none and has a staff list.
pub fn starting_kind(source: &Source, next_week: Date) -> Kind {
    let is_a_rota = |sheet: Arc<Sheet>| {
        let tried = from_rota(&Scenario::named(""), &Source::Sheets(vec![sheet]), next_week, &Answers::default());
        tried.err().is_none_or(|refusal| !refusal.choices().is_empty())
    };
    if from_staff::is_in(source) && !source.sheets().into_iter().any(is_a_rota) { Kind::Staff } else { Kind::Rota }
}

/// `blank` gives the name and the settings. The plan has the table's own dates, or if it has none those from `next_week`.
pub fn propose(
    blank: &Scenario,
    source: &Source,
    kind: Kind,
    next_week: Date,
    answers: &Answers,
) -> Result<Imported, Refusal> {
    match kind {
        Kind::Rota => from_rota(blank, source, next_week, answers),
        Kind::Staff => from_staff::propose(blank, source, next_week, answers),
        _ => Err(Refusal::new(
            "a plan starts from a rota or a staff list",
            "import one of those first, and this table after it",
        )),
    }
}

/// A rota with no dates is for the week to come, and not for the first in which dates were looked for.
fn starting_on(next_week: Date, mut refusal: Refusal) -> Refusal {
    if let Remedy::Choose(choices) = &mut refusal.remedy
        && matches!(choices[..], [Alternative { answer: Answer::FirstDay(_), .. }])
    {
        choices[0] = Alternative::new(format!("It starts on {}", long(next_week)), Answer::FirstDay(next_week));
    }
    refusal
}

fn from_rota(blank: &Scenario, source: &Source, next_week: Date, answers: &Answers) -> Result<Imported, Refusal> {
    let around = Roster::empty(next_week.saturating_sub(WEEKS_BACK.weeks()), 14 * WEEKS_BACK as u16);
    let blank = Scenario { identity: Some(Scenario::new_identity()), roster: Some(around), ..blank.clone() };
    let all = Answers([&[Answer::AddPeople][..], &answers.0].concat());
    let mut imported = source
        .decoded(&all, 0, |source| match source {
            Source::Sheets(sheets) => sheets::read(&blank, sheets, Kind::Rota, &all, &|scenario, reading| {
                read(roster_of(scenario)?, reading, sheets, next_week)
            }),
            _ => Err(not_enough()),
        })
        .map_err(|refusal| starting_on(next_week, refusal))?;
    // The hours that were given for a code are now its shift's, and may be changed there.
    let is_hours =
        |answer: &&Answer| matches!(answer, Answer::Code { meaning, .. } if !time::ranges(meaning).is_empty());
    Memory::default().keep(
        Kind::Rota,
        &Answers(answers.0.iter().filter(|it| !is_hours(it)).cloned().collect()),
        &mut imported,
    );
    imported.scenario.settle();
    Ok(imported)
}

fn dates_of(days: &[DayOf], next_week: Date) -> Result<(Date, u16), Refusal> {
    let dates = || days.iter().filter_map(|day| day.days.dates());
    let Some((first, last)) = dates().map(|it| it.0).min().zip(dates().map(|it| it.1).max()) else {
        return Ok((next_week, 7));
    };
    let length =
        u16::try_from(last.duration_since(first).as_hours() / 24 + 1).ok().filter(|&days| days <= Roster::MOST_DAYS);
    let too_long = || {
        Refusal::new(format!("the rota runs from {first} to {last}, which is too long for a plan"), "check its dates")
    };
    Ok((first, length.ok_or_else(too_long)?))
}

fn read(
    roster: &mut Roster,
    reading: &mut Reading,
    sheets: &[Arc<Sheet>],
    next_week: Date,
) -> Result<Vec<String>, Refusal> {
    other_kind::check(reading, sheets.len() == 1)?;
    let (mut people, kinds) = (People::default(), Kinds::of(roster));
    let is_meaning = |text: &str| {
        let times = text.trim_start_matches(|letter: char| !letter.is_ascii_digit()).trim_end_matches(')');
        rota::without_shift(kinds, text).is_some()
            || words::usual_hours(text).is_some()
            || !time::ranges(times).is_empty()
    };
    let legend = Legend::read(reading.sheet, sheets, &|_| false, &is_meaning);
    let (days, _) = rota::table::read(reading, &mut people, &legend, Period::of(roster), &is_meaning)?;
    let (shifts, invented, period) = shifts::propose(&days, (&legend, kinds), reading)?;
    ((roster.starts, roster.days), roster.shifts, roster.period) = (dates_of(&days, next_week)?, shifts, period);
    people.join(roster);
    roster.rules = Roster::starter(roster.starts).rules;
    rota::read(roster, reading, sheets)?;
    shifts::settle(roster, &invented)?;
    roster.opening = opening(roster, &Model::new(roster)?);
    roster.demand = usual_demand::of(roster).unwrap_or_default();
    reading.note(
        "Demand is what the rota most often has on each day of the week. Wages and contracts are not in a rota"
            .to_owned(),
    );
    let names = Vec::from_iter(people.names.iter().map(|name| name.as_str())).join(", ");
    let mut changes = vec![
        format!("{} days from {}", roster.days, roster.starts.strftime("%A %-d %B %Y")),
        format!("{} people: {names}", people.names.len()),
    ];
    let closed = roster.opening.iter().filter(|entry| entry.hours.is_empty());
    changes.extend(closed.map(|entry| format!("Closed on {}, as no one works then", entry.on.words())));
    let teams = Vec::from_iter(roster.people_tags().into_iter().map(|team| team.as_str()));
    changes.extend((!teams.is_empty()).then(|| format!("Teams: {}", teams.join(", "))));
    for shift in &roster.shifts {
        let hours = shift.window().map(|it| it.on_the_clock().to_string()).unwrap_or_default();
        let lists = roster.demand.iter().filter_map(|entry| match entry {
            Demand::Shift { shift: id, required, .. } if *id == shift.id => Some(required.clone()),
            _ => None,
        });
        let needed = lists.reduce(|sum, more| sum.iter().zip(more).map(|(sum, more)| sum + more).collect());
        let needed = needed.map(|figures| Vec::from_iter(figures.iter().map(u32::to_string)));
        let needed = needed
            .map_or("at any hours within those".to_owned(), |it| format!("Monday to Sunday needs {}", it.join(" ")));
        changes.push(format!("Shift {} {hours}: {needed}", quoted(shift.label())));
    }
    Ok(changes)
}

/// The weekdays on which no one works are closed. The others are open round the clock, from the hour by which the last
/// shift of the night before has ended.
fn opening(roster: &Roster, model: &Model) -> Vec<Opening> {
    let worked = roster.plan.as_deref().unwrap_or_default();
    let is_idle = |day: &Weekday| {
        roster.dates().any(|date| date.weekday() == *day) && worked.iter().all(|it| it.on.weekday() != *day)
    };
    let windows = || model.own_shifts().iter().filter_map(Shift::window);
    let turn = windows().map(|time| time.end - Minutes::DAY).fold(Minutes::ZERO, Minutes::max);
    let closed = Weekday::Monday.cycle_forward().take(7).filter(is_idle);
    let closed = Vec::from_iter(closed.map(|day| Opening { on: Days::Every(day), hours: Vec::new() }));
    if !(1..=MOST_CLOSED_DAYS).contains(&closed.len()) || windows().any(|time| time.start < turn) {
        return Vec::new();
    }
    let hours = vec![TimeRange { start: Clock::at(turn), end: Clock::at(turn) }];
    [vec![Opening { on: Days::Weekdays(Weekday::Monday, Weekday::Sunday), hours }], closed].concat()
}
