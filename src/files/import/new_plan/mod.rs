//! A new plan from a spreadsheet alone. A rota gives its people, its shifts, and as demand what it usually staffs.

mod from_staff;
mod other_kind;
mod shifts;

use jiff::{ToSpan, civil::Date};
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
    Alternative, Answer, Answers, Imported, Kind, People, Reading, Refusal, Source, demand, roster_of, rota, sheets,
};
use crate::roster::model::Model;
use crate::scenario::{Clock, Days, Demand, Minutes, Roster, Scenario, Span};

/// Dates that leave out their year or their month are looked for from so many weeks back, over twice as many.
const WEEKS_BACK: i32 = 5;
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
    roster.demand = usual_demand(roster, &Model::new(roster)?);
    reading.note(
        "Demand is what the rota most often has on each day of the week. Wages and contracts are not in a rota"
            .to_owned(),
    );
    let names = Vec::from_iter(people.names.iter().map(|name| name.as_str())).join(", ");
    let mut changes = vec![
        format!("{} days from {}", roster.days, roster.starts.strftime("%A %-d %B %Y")),
        format!("{} people: {names}", people.names.len()),
    ];
    let teams = Vec::from_iter(roster.people_tags().into_iter().map(|team| team.as_str()));
    changes.extend((!teams.is_empty()).then(|| format!("Teams: {}", teams.join(", "))));
    for shift in &roster.shifts {
        let hours = shift.window().map(|it| it.on_the_clock().to_string()).unwrap_or_default();
        let needed = roster.demand.iter().find_map(|entry| match entry {
            Demand::Shift { shift: id, required, .. } if *id == shift.id => {
                Some(Vec::from_iter(required.iter().map(u32::to_string)))
            }
            _ => None,
        });
        let needed = needed
            .map_or("at any hours within those".to_owned(), |it| format!("Monday to Sunday needs {}", it.join(" ")));
        changes.push(format!("Shift {} {hours}: {needed}", quoted(shift.label())));
    }
    Ok(changes)
}

/// For each weekday, the middle of the numbers that its dates have: on each fixed shift, and through a flexible one's day.
fn usual_demand(roster: &Roster, model: &Model) -> Vec<Demand> {
    let plan = model.plan_from(roster.plan.as_deref().unwrap_or_default());
    let usual = |weekday: usize, counts: &dyn Fn(usize, Option<Span>) -> bool| {
        let on = |day: usize| {
            (0..model.people.len())
                .filter_map(|it| plan.duty(it, day))
                .flat_map(|it| it.shifts())
                .filter(|it| counts(it.shift, it.span))
                .count()
        };
        let mut seen: Vec<usize> = (0..model.days())
            .filter(|&day| roster.date(day as i32).weekday().to_monday_zero_offset() as usize == weekday)
            .map(on)
            .collect();
        seen.sort_unstable();
        seen.get(seen.len() / 2).map_or(0, |&count| count as u32)
    };
    let entry =
        |on, place, required| demand::entry(on, None, place, [required, Vec::new(), Vec::new()], Default::default());
    let mut entries = Vec::new();
    for (index, shift) in roster.shifts.iter().enumerate() {
        let Some(window) = shift.window().filter(|_| shift.length.is_some()) else {
            entries.push(entry(
                None,
                Ok(shift.id.clone()),
                (0..7).map(|weekday| usual(weekday, &|it, _| it == index)).collect(),
            ));
            continue;
        };
        for (weekday, day) in jiff::civil::Weekday::Monday.cycle_forward().take(7).enumerate() {
            let slots = (window.start.0..window.end.0).step_by(roster.period.0 as usize).map(Minutes);
            let at = |start: Minutes| {
                usual(weekday, &|_, span| {
                    span.is_some_and(|it| it.contains(Span { start, end: start + roster.period }))
                })
            };
            entries.push(entry(Some(Days::Every(day)), Err(Clock::at(window.start)), slots.map(at).collect()));
        }
    }
    entries
}
