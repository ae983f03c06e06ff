//! A grid of availability or leave, whose days may each have a start and an end, or slots.

use std::borrow::Cow;

use super::marks::{self, Codes};
use super::{Mark, Marked};
use crate::files::import::{
    Alternative, Answer, Refusal,
    layout::{DayOf, Entry, Part},
    quoting::quoted,
    reading::Reading,
    text::{time, words::Term},
};
use crate::scenario::{Clock, Minutes, Roster, ShiftId, Span, TimeRange};

/// What a column under a day stands for.
enum Slot {
    Shift(ShiftId),
    Time(Span),
}

/// `not` beside a start and an end, or the times of several rows, as one code.
fn joined<'a>(parts: &[Part<'a>]) -> Cow<'a, str> {
    match parts {
        [only] if only.times.is_empty() => only.code.into(),
        _ => {
            let codes: Vec<&str> = parts.iter().map(|it| it.code).filter(|it| !it.is_empty()).collect();
            let times: Vec<&str> = parts.iter().map(|it| &*it.times).filter(|it| !it.is_empty()).collect();
            format!("{} {}", codes.join("/"), times.join("/")).trim().to_owned().into()
        }
    }
}

/// A slot that is named by one time lasts until the next, and the last as long as the one before.
fn slots(roster: &Roster, reading: &Reading, parts: &[Part]) -> Result<Vec<Slot>, Refusal> {
    let names: Vec<&str> = parts.iter().map(|it| reading.answers.meaning(it.slot).unwrap_or(it.slot)).collect();
    let hours = |start: i32, end: i32| Slot::Time(Span { start: Minutes::hours(start), end: Minutes::hours(end) });
    let evening = if names.iter().any(|name| Term::Evening.is(name)) { 18 } else { 24 };
    let mut latest = Minutes::ZERO;
    let mut starts: Vec<Option<Minutes>> = Vec::new();
    for name in &names {
        let start = time::clock(name).map(Clock::since_midnight);
        starts.push(start.map(|it| if time::is_open(name) && it < latest { it + Minutes::hours(12) } else { it }));
        latest = starts[starts.len() - 1].unwrap_or(latest);
    }
    let slot = |(index, name): (usize, &&str)| {
        let step = |to: usize| Some((*starts.get(to)?)? - starts[to.checked_sub(1)?]?).filter(|it| *it > Minutes::ZERO);
        match (marks::shift_named(roster, name), time::likeliest(name).as_deref(), starts[index]) {
            (Some(shift), ..) => Ok(Slot::Shift(shift)),
            (_, Some([range]), _) => Ok(Slot::Time(range.next_from(Minutes::ZERO))),
            (.., Some(start)) => {
                Ok(Slot::Time(Span { start, end: start + step(index + 1).or(step(index)).unwrap_or(Minutes(60)) }))
            }
            _ if Term::Morning.is(name) => Ok(hours(0, 13)),
            _ if Term::Afternoon.is(name) => Ok(hours(13, evening)),
            _ if Term::Evening.is(name) => {
                Ok(hours(if names.iter().any(|it| Term::Afternoon.is(it)) { 18 } else { 13 }, 24))
            }
            _ => {
                let meant =
                    |label: String, meaning: &str| Alternative::new(label, Answer::code(parts[index].slot, meaning));
                let shifts = roster.shifts.iter().map(|shift| meant(shift.label().to_string(), shift.id.as_str()));
                let times = ["morning", "afternoon", "evening"].map(|it| meant(format!("The {it}"), it));
                let cause = format!("the heading {} is no shift and no time of day", quoted(name));
                Err(Refusal::ask(cause, shifts.chain(times).collect()).at(parts[index].place))
            }
        }
    };
    names.iter().enumerate().map(slot).collect()
}

/// The same mark in every slot is that of the whole day. Otherwise only the slots that say so are barred.
fn of_slots(roster: &Roster, slots: &[Slot], marks: &[&Mark]) -> Vec<Mark> {
    if marks.iter().all(|mark| *mark == marks[0]) {
        return vec![marks[0].clone()];
    }
    let (mut barred, mut banned, mut absent) = (Vec::new(), Vec::new(), Vec::new());
    for (slot, &mark) in slots.iter().zip(marks) {
        let hours = |id: &ShiftId| roster.shifts.iter().find(|shift| shift.id == *id)?.window();
        match (slot, mark) {
            (Slot::Time(span), Mark::Absent(..)) => absent.push(mark.during(span.on_the_clock())),
            (Slot::Shift(id), Mark::Absent(..)) => {
                absent.push(hours(id).map_or(mark.clone(), |it| mark.during(it.on_the_clock())))
            }
            (Slot::Time(span), Mark::Away) => barred.push(*span),
            (Slot::Shift(id), Mark::Away) => banned.push(id),
            (_, Mark::Silent | Mark::Free) => {}
            (_, other) => absent.push(other.clone()),
        }
    }
    let barred: Vec<TimeRange> = Span::merged(barred).into_iter().map(Span::on_the_clock).collect();
    let allowed = roster.shifts.iter().map(|shift| &shift.id).filter(|id| !banned.contains(id)).cloned();
    let day = match (banned.is_empty(), marks.contains(&&Mark::Free)) {
        (false, _) => [Mark::Only(allowed.collect())]
            .into_iter()
            .chain((!barred.is_empty()).then_some(Mark::AwayDuring(barred)))
            .collect(),
        (true, _) if barred.is_empty() => Vec::new(),
        (true, true) => vec![Mark::FreeExcept(barred)],
        (true, false) => vec![Mark::AwayDuring(barred)],
    };
    [day, absent].concat()
}

pub fn read(reading: &mut Reading, days: &[DayOf], codes: &Codes) -> Result<Vec<Marked>, Refusal> {
    let has_slots = |day: &DayOf| day.parts.iter().all(|part| !part.slot.is_empty());
    let mut entries = Vec::new();
    for day in days.iter().filter(|day| !day.parts.is_empty()) {
        let entry = |text, place| Entry { person: day.person.clone(), days: day.days, text, place };
        if has_slots(day) {
            entries.extend(day.parts.iter().map(|part| entry(part.code.into(), part.place)));
        } else {
            entries.push(entry(joined(&day.parts), day.parts[0].place));
        }
    }
    let meanings = codes.of_grid(reading, &entries)?;
    codes.legend.account_for(reading, meanings.keys().copied());
    let is_by_shift =
        days.iter().flat_map(|day| &day.parts).any(|it| marks::shift_named(codes.roster, it.slot).is_some())
            || meanings.values().any(|mark| matches!(mark, Mark::Only(_)));
    let (mut marked, mut marks) = (Vec::new(), entries.iter().map(|entry| &meanings[&*entry.text]));
    for day in days.iter().filter(|day| !day.parts.is_empty()) {
        let own: Vec<&Mark> = marks.by_ref().take(if has_slots(day) { day.parts.len() } else { 1 }).collect();
        let slots = if has_slots(day) { slots(codes.roster, reading, &day.parts)? } else { Vec::new() };
        for mark in of_slots(codes.roster, &slots, &own) {
            // Among days for some shifts only, a yes is for all of them.
            let every = || Mark::Only(codes.roster.shifts.iter().map(|shift| shift.id.clone()).collect());
            let mark = if is_by_shift && mark == Mark::Free { every() } else { mark };
            marked.push((day.person.clone(), day.days, mark.under(day.verdict)));
        }
    }
    Ok(marked)
}
