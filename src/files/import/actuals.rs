//! A clock's export: a row for each stretch of work, with the times in and out.

use std::collections::BTreeMap;

use super::layout::days::{Period, long};
use super::layout::{
    items::{self, Item},
    list::List,
};
use super::text::{number::Decimal, status::Verdict, time, words::Term};
use super::{Refusal, people::People, quoting::quoted, reading::Reading, rota::usual_posts};
use crate::roster::{Duty, Post, Span, model::Model};
use crate::scenario::{Actual, Minutes, Roster, TimeRange};

const LAYOUT: &str = "columns headed Name, Date, In and Out";
const COLUMNS: [Term; 8] =
    [Term::FirstName, Term::Name, Term::Break, Term::StartTime, Term::EndTime, Term::From, Term::To, Term::Date];

/// From clocking in to clocking out, with the length of the breaks in it if the clock gives that.
#[derive(Clone, Copy)]
struct Stretch {
    time: Span,
    pause: Option<Minutes>,
}

/// `30`, `0:30` or `30m`.
fn length(text: &str) -> Option<Minutes> {
    let whole = Decimal::BOTH.into_iter().find_map(|mark| mark.read(text)?.parse::<u16>().ok());
    let minutes = whole.map(|minutes| Minutes(minutes.into()));
    let as_a_clock = || time::clock(text).filter(|_| text.contains(':')).map(|clock| clock.since_midnight());
    minutes.or_else(as_a_clock).or_else(|| text.parse().ok().filter(|_| text.contains(char::is_alphabetic)))
}

/// The planned shift that it overlaps most, or else the shift whose hours are nearest.
fn shift_of(model: &Model, planned: &[Duty], time: Span) -> Option<usize> {
    let work = planned.iter().filter(|duty| model.is_work(duty));
    let overlapped = work.filter_map(|duty| Some((duty.span?.meet(time)?.length(), duty.shift))).max();
    let distance = |(index, shift): (usize, &crate::scenario::Shift)| {
        let window = shift.window().filter(|_| !shift.alongside)?;
        Some(((window.start - time.start).0.abs() + (window.end - time.end).0.abs(), index))
    };
    let nearest = || model.own_shifts().iter().enumerate().filter_map(distance).min().map(|it| it.1);
    overlapped.map(|it| it.1).or_else(nearest)
}

/// The gaps between stretches are the breaks. With no gap and no word of a break, those that were planned stand.
fn duty(model: &Model, person: usize, shift: usize, stretches: &[Stretch], planned: Option<&Duty>) -> Duty {
    let span = Span { start: stretches[0].time.start, end: stretches[stretches.len() - 1].time.end };
    let gaps = stretches.windows(2).map(|pair| Span { start: pair[0].time.end, end: pair[1].time.start });
    let middle = |stretch: &Stretch| {
        let pause = stretch.pause?;
        let start = stretch.time.start + Minutes((stretch.time.length() - pause).0 / 2);
        Some(Span { start, end: start + pause })
    };
    let mut breaks: Vec<Span> =
        gaps.chain(stretches.iter().filter_map(middle)).filter(|it| it.start < it.end).collect();
    if matches!(stretches, [Stretch { pause: None, .. }]) {
        let inside = |pause: &&Span| span.start < pause.start && pause.end < span.end;
        breaks = planned.iter().flat_map(|duty| &duty.breaks).filter(inside).copied().collect();
    }
    breaks.sort_by_key(|pause| pause.start);
    let mut duty = Duty { breaks, ..Duty::bare(shift, Some(span)) };
    let held = planned.into_iter().flat_map(Duty::post_spans).filter(|(_, time)| time.overlaps(span));
    duty.posts = held.map(|(skill, time)| Post { from: time.start, skill }).collect();
    match duty.posts.first_mut() {
        Some(first) => first.from = span.start,
        None => duty.posts = usual_posts(model, person, &duty),
    }
    duty
}

pub fn read(roster: &mut Roster, reading: &mut Reading) -> Result<Vec<String>, Refusal> {
    let mut people = People::of(roster);
    let list = List::of_people(reading.sheet, &COLUMNS, &people).ok_or_else(|| Refusal::no_table("hours", LAYOUT))?;
    let blocks = list.blocks();
    let mut items = items::read(&blocks, reading, &mut people, Period::of(roster))?;
    items.retain(|item| item.verdict != Verdict::Refused);
    let mut changes = people.join(roster);
    let model = Model::new(roster)?;
    let mut cells: BTreeMap<(usize, usize), Vec<Stretch>> = BTreeMap::new();
    let mut unfinished = Vec::new();
    for Item { list, row, person, days, times, place, .. } in items {
        let refusal = |cause: String, remedy: &str| Refusal::new(cause, remedy).at(place);

        let Some((date, _)) = days.dates() else {
            return Err(refusal("the date is a weekday".into(), "write the date"));
        };
        let Some(cell) = model.person_index(&person).zip(model.calendar.day_of(date)) else {
            reading.leave_out(list.table, list.table.row_number(row), "as it is not on a day of the plan");
            continue;
        };
        if times.0.is_empty() || times.1.is_empty() {
            reading.note(format!("{person} has no time in, or no time out, on {}, so is left as planned", long(date)));
            unfinished.push(cell);
            continue;
        }
        let unread = || {
            let wrong = if time::clock(times.0).is_none() { times.0 } else { times.1 };
            let cell = list.table.filled(row).find(|(_, cell)| cell.text == wrong);
            let cause = format!("{} are not times", quoted(&format!("{} and {}", times.0, times.1)));
            Refusal::new(cause, "write them like 09:02").at(cell.map_or(place, |(_, cell)| cell.place))
        };
        let (start, end) = time::clock(times.0).zip(time::clock(times.1)).ok_or_else(unread)?;
        let time = TimeRange { start, end }.next_from(Minutes::ZERO);
        let pause = list.take(reading, row, Term::Break).map(|cell| {
            let cause = || format!("{} is not the length of a break", quoted(cell.text));
            let unread = || Refusal::new(cause(), "write it like 30 or 0:30").at(cell.place);
            length(cell.text).filter(|&pause| pause + Minutes(1) < time.length()).ok_or_else(unread)
        });
        let held = cells.entry(cell).or_default();
        if start == end || held.iter().any(|other| other.time != time && other.time.overlaps(time)) {
            return Err(refusal(
                format!("{person}'s times on {} overlap, or are the same", long(date)),
                "correct them",
            ));
        }
        held.retain(|other| other.time != time);
        held.push(Stretch { time, pause: pause.transpose()? });
    }
    cells.retain(|cell, _| !unfinished.contains(cell));
    let worked = model.assignments(&model.plan_from(roster.plan.as_deref().unwrap_or_default()));
    let (plan, before) = (model.plan_as_listed(&roster.as_planned(&worked)), model.plan_from(&worked));
    for (&(person, day), stretches) in &mut cells {
        let (name, date) = (&model.people[person].name, roster.date(day as i32));
        let planned = plan.duty(person, day).map_or(&[][..], Duty::shifts);
        stretches.sort_by_key(|stretch| stretch.time.start);
        let first = stretches[0].time;
        let of = |it: &Stretch| shift_of(&model, planned, if roster.shifts_a_day == Some(2) { it.time } else { first });
        let shifts = stretches.chunk_by(|one, next| of(one) == of(next)).map(|own| {
            let shift = of(&own[0])?;
            Some(duty(&model, person, shift, own, planned.iter().find(|it| it.shift == shift)))
        });
        let on_call = planned.iter().filter(|duty| !model.is_work(duty)).cloned().map(Some);
        let cell = shifts.chain(on_call).collect::<Option<Vec<Duty>>>().and_then(|all| model.combined(all));
        let cause = || format!("{name}'s times on {} fit none of the shifts", long(date));
        let cell =
            cell.ok_or_else(|| Refusal::new(cause(), "type that day in the planner, and take it out of the table"))?;
        if before.duty(person, day) != Some(&cell) {
            let [was, is] = [plan.duty(person, day), Some(&cell)].map(|it| it.map(|it| model.worked(day as i32, it)));
            let (was, is) = (was.unwrap_or_default(), is.unwrap_or_default());
            changes.push(format!("{name}, {}: worked {is}, for {was} planned", date.strftime("%a %-d %b")));
            let actuals = model.assignments_of(person, day as i32, &cell).map(|it| Actual::of(it.into(), date));
            roster.set_actuals((name, date), actuals.collect(), &worked);
        }
    }
    let days = cells.keys().map(|&(_, day)| day);
    for day in days.clone().min().zip(days.max()).into_iter().flat_map(|(first, last)| first..=last) {
        let is_missing = |&person: &usize| {
            before.duty(person, day).is_some_and(|duty| model.is_work(duty))
                && !cells.contains_key(&(person, day))
                && !unfinished.contains(&(person, day))
        };
        let missing =
            Vec::from_iter((0..model.people.len()).filter(is_missing).map(|it| quoted(model.people[it].name.as_str())));
        if !missing.is_empty() {
            let date = long(roster.date(day as i32));
            reading.note(format!("No row on {date}, so left as planned: {}", missing.join(", ")));
        }
    }
    Ok(changes)
}
