//! The notes beside people's names that say when they work, such as "No Wednesdays" or "Nights only".

use std::ops::Range;

use jiff::civil::{Date, Weekday};

use crate::files::import::{
    Answer,
    account::Use,
    quoting::{quoted, quoted_all},
    reading::Reading,
    sheet::Cell,
    text::words::{self, Term, fold},
};
use crate::rules::kinds::{Curfew, Shifts};
use crate::scenario::{Absence, Clock, Days, Minutes, Name, Per, Roster, Rule, Shift, ShiftId, TimeRange};
use crate::values::field::Word;
use crate::values::typed;
use crate::values::words::listed;

/// In words; a longer text is no plain limit.
const LONGEST_NOTE: usize = 20;

const EVENING_STARTS: Range<Minutes> = Minutes::hours(16)..Minutes::hours(21);
const MORNING: Minutes = Minutes::hours(6);
const LATEST_EVENING: Minutes = Minutes::hours(26);
pub const LEFT_TO_YOU: &str = "These notes are left to you, to add in Rules if they limit someone's work";

enum Limit {
    Away(Vec<Days>),
    Never(Vec<ShiftId>),
    OwnDay(Box<Shift>, Vec<Days>),
    NotAfter(Clock),
    SupernumeraryUntil(Date),
}

/// Free text can be misread, so the notes are followed only when that is asked for. Returns what that changed.
pub fn follow(roster: &mut Roster, reading: &mut Reading, notes: &[(Name, Cell)]) -> Vec<String> {
    let notes = notes.iter().filter(|(_, cell)| !cell.is_blank());
    if roster.shifts.is_empty() {
        for (_, cell) in notes {
            reading.take(*cell, Use::Detail);
            reading.note("The notes will be read once the plan has its shifts".to_owned());
        }
        return Vec::new();
    }
    let read = notes.map(|(name, cell)| (name, *cell, limits(roster, cell.text)));
    let (understood, others): (Vec<_>, Vec<_>) = read.partition(|it| !it.2.is_empty());
    if !reading.answers.has(&Answer::FollowNotes) {
        if !understood.is_empty() {
            let texts = quoted_all(understood.iter().map(|it| it.1.text));
            reading.offer(format!("Also follow these notes: {texts}"), Answer::FollowNotes);
        }
        return Vec::new();
    }
    let others =
        others.into_iter().map(|(name, cell, _)| format!("{name}, {}", quoted(reading.take(cell, Use::LeftOut).text)));
    let others = Vec::from_iter(others).join("; ");
    if !others.is_empty() {
        reading.note(format!("{LEFT_TO_YOU}: {others}"));
    }
    let mut changes = Vec::new();
    for (name, cell, limits) in understood {
        reading.take(cell, Use::Detail);
        let done: Vec<String> = limits.into_iter().flat_map(|limit| apply(roster, name, limit)).collect();
        changes.extend((!done.is_empty()).then(|| format!("{name}, for {}: {}", quoted(cell.text), done.join(", "))));
    }
    changes
}

fn apply(roster: &mut Roster, name: &Name, limit: Limit) -> Vec<String> {
    let Some(person) = roster.own_entry(name) else { return Vec::new() };
    match limit {
        Limit::Away(days) => {
            let all = days.into_iter().map(|days| Absence { days, time: None });
            let new: Vec<Absence> = all.filter(|absence| !person.unavailable.contains(absence)).collect();
            let words = |absence: Absence| [Some(format!("away {absence}")), roster.set_away(name, absence)];
            new.into_iter().flat_map(words).flatten().collect()
        }
        Limit::Never(of) => {
            let labels = roster.shifts.iter().filter(|shift| of.contains(&shift.id)).map(Shift::label);
            let words = format!("never on {}", listed(&Vec::from_iter(labels), "or"));
            add_rule(
                roster,
                name,
                Shifts { min: None, max: Some(0), of, per: Per::Week, ..Shifts::default() }.into(),
                words,
            )
        }
        Limit::NotAfter(start) => {
            let between = Some(TimeRange { start, end: Clock::at(MORNING) });
            add_rule(roster, name, Curfew { between, on: Vec::new() }.into(), format!("no work after {start}"))
        }
        Limit::OwnDay(new, days) => {
            // An earlier note may have added that shift by now.
            let shift = roster.shifts.iter().find(|held| held.name == new.name).cloned();
            let shift = shift.unwrap_or_else(|| Shift { id: Shift::code_for(&new.name, &roster.shifts), ..*new });
            let is_held = |on: &Days| {
                roster.pins.iter().any(|it| (&it.person, it.on, it.shift.as_ref()) == (name, *on, Some(&shift.id)))
            };
            let hours = shift.window().map(|time| time.on_the_clock().to_string()).unwrap_or_default();
            let new_days = days.iter().filter(|on| !is_held(on));
            let words = Vec::from_iter(new_days.map(|on| format!("{} {hours} on {}", shift.label(), on.words())));
            if !words.is_empty() {
                roster.give_own_day(shift, name, &days);
            }
            words
        }
        Limit::SupernumeraryUntil(date) => {
            let is_new = person.supernumerary_until.replace(date) != Some(date);
            Vec::from_iter(is_new.then(|| format!("supernumerary until {}", typed::shown(date))))
        }
    }
}

fn add_rule(roster: &mut Roster, name: &Name, rule: Rule, words: String) -> Vec<String> {
    let rule = Rule { who: vec![name.clone()], ..rule };
    let is_new = !roster.rules.contains(&rule);
    is_new.then(|| roster.add_rule(rule));
    Vec::from_iter(is_new.then_some(words))
}

/// None where another part of the note has a date or a figure, which may narrow the limit.
fn limits(roster: &Roster, note: &str) -> Vec<Limit> {
    let mut found = Vec::new();
    let parts = note.split([';', '.', '(', ')', '–']).flat_map(|part| part.split(" - "));
    for part in parts.filter(|_| words::split(note).len() <= LONGEST_NOTE) {
        let whole = limit(roster, part).map(|limit| vec![limit]);
        let is_dated = |word: &String| word.contains(|it: char| it.is_ascii_digit()) || words::month(word).is_some();
        let is_an_age = |piece: &str| piece.trim().parse().is_ok_and(|age: u8| (14..18).contains(&age));
        let pieces = part.split(',').filter(|piece| !is_an_age(piece));
        match whole.or_else(|| pieces.map(|piece| limit(roster, piece)).collect()) {
            Some(limits) => found.extend(limits),
            None if words::split(part).iter().any(is_dated) => return Vec::new(),
            None => {}
        }
    }
    found
}

fn limit(roster: &Roster, text: &str) -> Option<Limit> {
    let ((first, rest), (most, last)) = (text.trim().split_once(' ')?, text.trim().rsplit_once(' ')?);
    if Term::Supernumerary.is_in(first) {
        let date = rest.trim().split_once(' ').filter(|(to, _)| Term::To.is(to))?.1;
        let names_its_month = words::split(date).iter().any(|word| words::month(word).is_some());
        return typed::date(date, roster.starts).ok().filter(|_| names_its_month).map(Limit::SupernumeraryUntil);
    }
    if let Some(shift) = roster.own_day(|words| words.contains(&fold(first).as_str())) {
        return Some(Limit::OwnDay(Box::new(shift), weekdays(rest.trim().trim_start_matches("day "))?));
    }
    if let Some(time) = text.trim().to_lowercase().strip_prefix("not after ") {
        return Clock::read(time).ok().filter(|it| it.since_midnight() >= EVENING_STARTS.start).map(Limit::NotAfter);
    }
    let (named, is_only) = match fold(first).as_str() {
        "no" | "not" | "never" => (rest, false),
        _ if Term::Only.is(first) => (rest, true),
        _ => (Some(most).filter(|_| Term::Only.is(last))?, true),
    };
    if let Some(days) = weekdays(named) {
        let is_named = |day: &Weekday| days.iter().flat_map(|it| it.weekdays()).any(|named| named == *day);
        let others = Weekday::Monday.cycle_forward().take(7).filter(|day| !is_named(day)).map(Days::Every).collect();
        return Some(Limit::Away(if is_only { others } else { days }));
    }
    let shifts = |text: &str| {
        let ids = Vec::from_iter(roster.shifts.iter().filter(|it| is_called(it, text)).map(|it| it.id.clone()));
        Some(ids).filter(|ids| !ids.is_empty())
    };
    let named: Vec<ShiftId> = items(named).map(shifts).collect::<Option<Vec<_>>>()?.concat();
    let others = roster.shifts.iter().filter(|shift| shift.covers && !named.contains(&shift.id));
    let barred = if is_only { others.map(|shift| shift.id.clone()).collect() } else { named };
    (!barred.is_empty()).then_some(Limit::Never(barred))
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    let items = text.split([',', '/', '&']).flat_map(|it| it.split(" and ")).flat_map(|it| it.split(" or "));
    items.map(|item| item.trim().trim_start_matches("on "))
}

fn weekdays(text: &str) -> Option<Vec<Days>> {
    items(text).map(words::weekdays).collect()
}

/// By its name, as in "night", "nights", "night shifts" or "earlies". An evening is any shift that starts then.
fn is_called(shift: &Shift, text: &str) -> bool {
    let text = fold(text);
    let is_it = |name: &str| {
        let name = fold(name);
        name.strip_suffix('y').is_some_and(|stem| text == format!("{stem}ies"))
            || text.strip_prefix(&name).is_some_and(|end| ["", "s", "es", "shift", "shifts"].contains(&end))
    };
    let is_an_evening =
        shift.window().is_some_and(|time| EVENING_STARTS.contains(&time.start) && time.end <= LATEST_EVENING);
    is_it(shift.label()) || is_it(shift.family()) || is_an_evening && is_it("evening")
}
