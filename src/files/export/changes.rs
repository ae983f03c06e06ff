//! What changed for whom since the plan was last published.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::rota::{Day, Rota};
use crate::files::{BadFile, display::printable};
use crate::roster::{Plan, Span, model::Model};
use crate::scenario::{Assignment, Name, Published, Revision, Shift};

/// With every time written out, so that moving a shift's hours later shows as a change.
pub fn in_full(model: &Model, plan: &Plan) -> Vec<Assignment> {
    let mut all = Vec::new();
    for (person, row) in plan.rows.iter().enumerate() {
        for (cell, day) in row.iter().zip(0..) {
            all.extend(cell.iter().flat_map(|duty| duty.shifts()).map(|shift| Assignment {
                time: shift.span.map(Span::on_the_clock),
                ..model.assignment(person, day, shift)
            }));
        }
    }
    all
}

pub fn shift_label<'a>(model: &'a Model, assignment: &'a Assignment) -> &'a str {
    model
        .shift_index(&assignment.shift)
        .map(|shift| &model.shifts[shift])
        .map_or(assignment.shift.as_str(), Shift::label)
}

/// Without the breaks whose times no one asked for, which can move with no need to tell anyone.
fn as_told(rota: &Rota, work: &Assignment) -> Assignment {
    let shown = rota.model.duty_of(work).map(|duty| rota.breaks(&duty).into_iter().map(Span::on_the_clock).collect());
    Assignment { breaks: shown.unwrap_or_else(|| work.breaks.clone()), ..work.clone() }
}

/// Its breaks and posts.
pub fn details(rota: &Rota, work: &Assignment) -> Vec<String> {
    let breaks = as_told(rota, work).breaks.into_iter().map(|pause| format!("break {}", rota.settings.range(pause)));
    let posts = work.posts.iter().map(|(from, skill)| match work.time {
        Some(time) if time.start != *from => format!("{skill} from {}", rota.settings.clock(*from)),
        _ => skill.to_string(),
    });
    breaks.chain(posts).collect()
}

/// The person and the day, if the plan has both.
fn cell_of(rota: &Rota, name: &Name, date: Date) -> Option<(usize, usize)> {
    rota.model.person_index(name).zip(rota.model.calendar.day_of(date))
}

/// What the person holds that day, their absences for part of it, and the notes on it.
pub fn remarks(rota: &Rota, name: &Name, date: Date) -> Vec<String> {
    let Some((person, day)) = cell_of(rota, name, date) else { return Vec::new() };
    let held = rota.marks.held(person, day).iter().map(|name| format!("Your duty: {name}"));
    let notes = [Some(person), None].into_iter().flat_map(|who| rota.marks.notes_on((who, Some(day))));
    held.chain(rota.part_days(person, day)).chain(notes.map(|note| format!("Note: {note}"))).collect()
}

pub fn site<'a>(rota: &'a Rota, work: &Assignment) -> Option<&'a Name> {
    rota.site(rota.model.shift_index(&work.shift)?)
}

/// `None` for a day with no shift.
fn shifts(rota: &Rota, cell: &[Assignment]) -> Option<String> {
    let words = |work: &Assignment| {
        let time = work.time.map(|time| format!(" {}", rota.settings.range(time))).unwrap_or_default();
        let site = site(rota, work).map(|site| format!(" at {site}")).unwrap_or_default();
        format!("{}{time}{site}", shift_label(&rota.model, work))
    };
    cell.iter().map(words).reduce(|first, then| format!("{first} and {then}"))
}

fn change(rota: &Rota, (name, date): (&Name, Date), [was, now]: &[Vec<Assignment>; 2]) -> String {
    let within = |cell: &[Assignment]| {
        let all = cell.iter().flat_map(|work| details(rota, work)).reduce(|all, more| format!("{all}, {more}"));
        all.unwrap_or("no break or post".to_owned())
    };
    let free = match cell_of(rota, name, date).map(|(person, day)| rota.day(person, day)) {
        None | Some(Day::Off | Day::Away) => "off".to_owned(),
        Some(away) => format!("off, {}", away.word()),
    };
    let (old, new) = (shifts(rota, was).unwrap_or("off".to_owned()), shifts(rota, now).unwrap_or(free));
    let words = match was.iter().map(|it| (&it.shift, it.time)).eq(now.iter().map(|it| (&it.shift, it.time))) {
        true => format!("still {new}, with {} (was {})", within(now), within(was)),
        false => format!("{new} (was {old})"),
    };
    [vec![words], remarks(rota, name, date)].concat().join(". ")
}

/// Only those that are left open on purpose are for the staff to hear of.
fn open_shifts(rota: &Rota) -> String {
    let lines = rota.open.iter().filter(|vacancy| vacancy.is_left_open).map(|vacancy| {
        let words = rota.open_words(vacancy, |time| rota.settings.range(time));
        format!("  {}: {}\n", rota.date(vacancy.day).strftime("%a %-d %b"), printable(&words))
    });
    let lines: String = lines.collect();
    if lines.is_empty() { lines } else { format!("\nOpen shifts\n{lines}") }
}

/// The published days that are no longer as the staff were told, in the order of the staff and then of those who have
/// left it. What was really worked is no news to anyone, so it is left out.
pub fn revisions(rota: &Rota, published: &Published) -> Vec<Revision> {
    let planned = rota.roster.as_planned(&rota.model.assignments(&rota.plan));
    let current = in_full(&rota.model, &rota.model.plan_as_listed(&planned));
    let is_told = |on: Date| rota.model.calendar.day_of(on).is_some() && rota.roster.is_published(on);
    let mut cells: FxHashMap<(&Name, Date), [Vec<Assignment>; 2]> = FxHashMap::default();
    for (side, plan) in [&published.plan, &current].into_iter().enumerate() {
        for assignment in plan.iter().filter(|assignment| is_told(assignment.on)) {
            cells.entry((&assignment.person, assignment.on)).or_default()[side].push(as_told(rota, assignment));
        }
    }
    let revision = |((name, on), both): ((&Name, Date), [Vec<Assignment>; 2])| Revision {
        person: name.clone(),
        on,
        told: change(rota, (name, on), &both),
    };
    let mut all: Vec<Revision> = cells.into_iter().filter(|(_, [was, now])| was != now).map(revision).collect();
    all.sort_by_cached_key(|it| (rota.model.person_index(&it.person).unwrap_or(usize::MAX), it.person.clone(), it.on));
    all
}

pub fn describe(rota: &Rota) -> Result<String, BadFile> {
    let remedy = "publish it in the planner, or export it with --publish";
    let never = || BadFile::new("this plan has not been published yet", remedy);
    let published = rota.roster.published.as_ref().ok_or_else(never)?;
    let all = revisions(rota, published);
    let since = format!("since the plan was published on {}", published.on.strftime("%-d %B %Y"));
    let mut text =
        if all.is_empty() { format!("Nothing has changed {since}.\n") } else { format!("Changes {since}\n") };
    for own in all.chunk_by(|one, next| one.person == next.person) {
        let gone = if rota.model.person_index(&own[0].person).is_none() { " (no longer on the staff)" } else { "" };
        text += &format!("\n{}{gone}\n", printable(own[0].person.as_str()));
        text.extend(own.iter().map(|it| format!("  {}: {}\n", it.on.strftime("%a %-d %b"), printable(&it.told))));
    }
    Ok(text + &open_shifts(rota))
}
