//! The form of one absence, and a person's list of them.

use super::listing::Row;
use super::selection::{details, named, row_under_cursor, targets};
use crate::scenario::edit::Remark;
use crate::scenario::{Absence, AbsenceKind, Approval, Days, Hours, Name, Roster, Settings, TimeOff, TimeRange};
use crate::tui::dialog::{Answers, Form, Picker, Reader};
use crate::tui::views::rules::asking::change;
use crate::tui::views::rules::roster;
use crate::tui::wording::when;
use crate::tui::{App, Outcome, typed, wording};
use crate::values::field::Value;
use crate::values::typed::Context;

const KIND: &str = "Reason";
const FIRST: &str = "First day";
const LAST: &str = "Last day";
const PART: &str = "Part of the day";
const COUNTS: &str = "Counts for";
const STATUS: &str = "Approval";

/// Two choices after the roster's kinds. The first bars work and counts for nothing, and the second ends any absence.
pub const UNAVAILABLE: &str = "Cannot work (no hours, no pay)";
pub const AVAILABLE: &str = "Available again";

const STATUSES: [(&str, Approval); 3] =
    [("approved", Approval::Approved), ("asked for", Approval::Pending), ("refused", Approval::Refused)];

/// Opens the form for some people or pools, filled in with `off`.
pub fn ask(app: &mut App, people: Vec<Name>, off: TimeOff) -> Outcome {
    open(app, people, off, None)
}

fn open(app: &mut App, people: Vec<Name>, off: TimeOff, replacing: Option<(Row, TimeOff)>) -> Outcome {
    let (roster, settings) = (roster(app)?, app.settings().clone());
    let kinds = roster.kinds_of_absence().into_iter().map(|kind| kind.name.to_string());
    let kinds: Vec<String> = kinds.chain([UNAVAILABLE, AVAILABLE].map(String::from)).collect();
    let who = if let [name] = &people[..] { name.to_string() } else { format!("{} people", people.len()) };
    let context = Context { near: off.on.days.dates().map_or(roster.starts, |(first, _)| first), ..roster.context() };
    let (first, last) = match off.on.days {
        Days::On(date) => (typed::shown(date), String::new()),
        Days::Between(first, last) => (typed::shown(first), typed::shown(last)),
        days => (days.to_string(), String::new()),
    };
    let part = off.on.time.map(|time| settings.range(time)).unwrap_or_default();
    let form = Form::new(format!("An absence: {who}"), move |app, answers| {
        let all = read(answers)?;
        let said: Vec<String> = all.iter().map(|off| line(off, &settings)).collect();
        change(app, &format!("set an absence of {who}"), |roster| {
            if let Some((row, old)) = &replacing {
                remove(roster, row, old)?;
            }
            let each = people.iter().flat_map(|name| all.iter().map(move |off| (name, off)));
            let remarks: Vec<String> = each.filter_map(|(name, off)| set(roster, name, off)).collect();
            Ok(remarks.into_iter().next().or(Some(format!("{who}: {}", said.join("; ")))))
        })
    });
    let has_hours = |answers: &Answers| ![UNAVAILABLE, AVAILABLE].contains(&answers.text(KIND));
    app.open(
        form.within(context).choice(KIND, &kinds, kinds.iter().position(|kind| kind == off.kind.as_str()).unwrap_or(0))
            .help(format!("{}. \"{AVAILABLE}\" takes days out of an absence.", kinds[..kinds.len() - 2].join(", ")))
            .text(FIRST, first).read_by(Reader::list::<Days>())
            .help("A date such as 6 Jan, or days of every week, such as Fri or Mon-Wed.")
            .text(LAST, last).read_by(Reader::by(until))
            .blank("the same day")
            .text(PART, part).read_by(Reader::list::<TimeRange>())
            .blank("all day")
            .help("For a half day, give its times, such as 9-13.")
            .text(COUNTS, off.hours.text()).read_by(Reader::of::<Hours>())
            .blank("the usual hours")
            .help("Hours for each day, such as 7.5. Usually it is a day of the contract, or for Sick the published shift.")
            .only_if(has_hours)
            .choice(STATUS, STATUSES.map(|it| it.0), STATUSES.iter().position(|it| it.1 == off.status).unwrap_or(0))
            .help("Only an approved absence keeps someone off work, and counts.")
            .only_if(has_hours)
            .rare(off.status == Approval::Approved),
    );
    Ok(())
}

/// The days from the first to `last`.
fn until(last: &str, answers: &Answers) -> Outcome<Days> {
    let [Days::On(first)] = answers.list(FIRST)?[..] else {
        return Err("it goes with a single first date; empty it, or start on a date such as 6 Jan".into());
    };
    match typed::date(last, first)? {
        last if last < first => Err(format!("it is before {}; correct one of the two", typed::shown(first)).into()),
        last => Ok(Days::spanning(first, last)),
    }
}

/// One for each item of `Mon, Wed`, and each stretch of `10-15, 18-23`.
fn read(answers: &Answers) -> Outcome<Vec<TimeOff>> {
    let days = match (answers.list(FIRST)?, answers.text(LAST)) {
        (named, _) if named.is_empty() => return Err(format!("{FIRST}: it is empty; type a date").into()),
        (named, "") => named,
        _ => vec![answers.read(LAST, |text| until(text, answers))?],
    };
    let mut times: Vec<Option<TimeRange>> = answers.list(PART)?.into_iter().map(Some).collect();
    times.resize(times.len().max(1), None);
    let (kind, mut hours, mut status) = (answers.text(KIND), None::<Hours>, Approval::Approved);
    if ![UNAVAILABLE, AVAILABLE].contains(&kind) {
        (hours, status) = (answers.optional(COUNTS)?, STATUSES[answers.chosen(STATUS)].1);
    }
    let each = days.into_iter().flat_map(|days| times.iter().map(move |&time| Absence { days, time }));
    Ok(each.map(|on| TimeOff { hours, status, ..TimeOff::new(kind, on) }).collect())
}

fn set(roster: &mut Roster, name: &Name, off: &TimeOff) -> Remark {
    match off.kind.as_str() {
        UNAVAILABLE => roster.set_away(name, off.on),
        AVAILABLE => {
            roster.clear_away(name, off.on);
            let entry = roster.staff.iter().find(|entry| entry.name == *name)?;
            let dates = roster.dates_named(off.on.days);
            let is_whole = |held: &TimeOff| held.on.time.is_none() && held.status == Approval::Approved;
            let is_then = |held: &TimeOff| dates.iter().any(|&date| roster.falls_on(held.on.days, date));
            let held = entry.time_off().into_iter().find(|it| off.on.time.is_some() && is_whole(it) && is_then(it))?;
            Some(format!("{name} still has a whole day of {}; give the absence its part of the day instead", held.kind))
        }
        _ => {
            let remark = roster.set_time_off(name, off.clone());
            let has_no_contract = roster.staff.iter().any(|it| it.name == *name && it.contract.is_none());
            let counts_nothing = has_no_contract && off.hours.is_none() && off.kind.as_str() != AbsenceKind::SICK;
            remark.or(counts_nothing.then(|| format!("{name} has no contract, so the absence counts for no hours")))
        }
    }
}

fn remove(roster: &mut Roster, row: &Row, off: &TimeOff) -> Outcome<Remark> {
    let person = row.person_in(roster)?;
    match off.kind.as_str() {
        UNAVAILABLE => person.unavailable.retain(|&held| held != off.on),
        _ => person.remove_time_off(off),
    }
    Ok(None)
}

/// "Sick, Wed 6 Jan 09:00-13:00, counts 4h".
pub fn line(off: &TimeOff, settings: &Settings) -> String {
    let kind = if off.kind.as_str() == UNAVAILABLE { "Cannot work" } else { off.kind.as_str() };
    wording::joined([
        Some(kind.to_owned()),
        Some(when(off.on, settings)),
        off.hours.map(|hours| format!("counts {hours}")),
        STATUSES[1..].iter().find(|it| it.1 == off.status).map(|it| it.0.to_owned()),
    ])
}

pub fn add(app: &mut App, kind: &str) -> Outcome {
    let people = targets(app)?.into_iter().map(|row| row.name).collect();
    let days = Days::On(super::first_date_in_sight(app)?);
    ask(app, people, TimeOff::new(kind, Absence { days, time: None }))
}

pub fn list(app: &mut App) -> Outcome {
    let row = row_under_cursor(app)?;
    let person = details(app, &row)?;
    let unavailable = person.unavailable.iter().map(|&on| TimeOff::new(UNAVAILABLE, on));
    let all: Vec<TimeOff> = person.time_off().into_iter().chain(unavailable).collect();
    if all.is_empty() {
        return add(app, AbsenceKind::LEAVE);
    }
    let title = format!("The absences of {}", named(std::slice::from_ref(&row)));
    let mut picker = Picker::new(title).item("Add an absence…", "", |app| add(app, AbsenceKind::LEAVE));
    for off in all {
        let row = row.clone();
        picker = picker.item(line(&off, app.settings()), "", move |app| choose_for(app, row, off));
    }
    app.open(picker);
    Ok(())
}

fn choose_for(app: &mut App, row: Row, off: TimeOff) -> Outcome {
    let (people, held) = (vec![row.name.clone()], (row.clone(), off.clone()));
    let (freed, shortened) = (people.clone(), TimeOff::new(AVAILABLE, off.on));
    let mut picker = Picker::new(line(&off, app.settings()))
        .item("Change it", "", move |app| open(app, people, held.1.clone(), Some(held)));
    if off.status == Approval::Approved && !matches!(off.on.days, Days::On(_)) {
        picker = picker.item("Take some days out of it", "", move |app| ask(app, freed, shortened));
    }
    app.open(picker.item("Remove it", "", move |app| change(app, "remove an absence", |it| remove(it, &row, &off))));
    Ok(())
}
