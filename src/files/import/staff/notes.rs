//! The notes beside people's names that say when they work, such as "No Wednesdays" or "Nights only".

use jiff::civil::{Date, Weekday};

use crate::files::import::{
    Answer,
    account::Use,
    quoting::{quoted, quoted_all},
    reading::Reading,
    sheet::Cell,
    text::words::{self, Term, fold},
};
use crate::rules::kinds::Shifts;
use crate::scenario::{Absence, Days, Name, Per, Roster, Rule, Shift, ShiftId};
use crate::values::typed;

/// In words; a longer text is no plain limit.
const LONGEST_NOTE: usize = 20;

enum Limit {
    Away(Vec<Days>),
    Never(Vec<ShiftId>),
    SupernumeraryUntil(Date),
}

/// Free text can be misread, so the notes are followed only when that is asked for. Returns what that changed.
pub fn follow(roster: &mut Roster, reading: &mut Reading, notes: &[(Name, Cell)]) -> Vec<String> {
    let understood = notes.iter().map(|(name, cell)| (name, *cell, limits(roster, cell.text)));
    let understood: Vec<(&Name, Cell, Vec<Limit>)> = understood.filter(|it| !it.2.is_empty()).collect();
    if !reading.answers.has(&Answer::FollowNotes) {
        if !understood.is_empty() {
            let texts = quoted_all(understood.iter().map(|it| it.1.text));
            reading.offer(format!("Also follow these notes: {texts}"), Answer::FollowNotes);
        }
        return Vec::new();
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
            let never = Shifts { min: None, max: Some(0), of, per: Per::Week, ..Shifts::default() };
            let rule = Rule { who: vec![name.clone()], ..never.into() };
            let words = (!roster.rules.contains(&rule)).then(|| format!("a new rule: {}", rule.sentence()));
            roster.rules.extend(words.is_some().then_some(rule));
            Vec::from_iter(words)
        }
        Limit::SupernumeraryUntil(date) => {
            let is_new = person.supernumerary_until.replace(date) != Some(date);
            Vec::from_iter(is_new.then(|| format!("supernumerary until {}", typed::shown(date))))
        }
    }
}

/// None where another part of the note has a date or a figure, which may narrow the limit.
fn limits(roster: &Roster, note: &str) -> Vec<Limit> {
    let mut found = Vec::new();
    let parts = note.split([';', '.', '(', ')', '–']).flat_map(|part| part.split(" - "));
    for part in parts.filter(|_| words::split(note).len() <= LONGEST_NOTE) {
        let whole = limit(roster, part).map(|limit| vec![limit]);
        let is_dated = |word: &String| word.contains(|it: char| it.is_ascii_digit()) || words::month(word).is_some();
        match whole.or_else(|| part.split(',').map(|piece| limit(roster, piece)).collect()) {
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
    let (named, is_only) = match fold(first).as_str() {
        "no" | "not" | "never" => (rest, false),
        _ if Term::Only.is(first) => (rest, true),
        _ => (Some(most).filter(|_| Term::Only.is(last))?, true),
    };
    let items = named.split([',', '/', '&']).flat_map(|it| it.split(" and ")).flat_map(|it| it.split(" or "));
    let items = items.map(|item| item.trim().trim_start_matches("on "));
    if let Some(days) = items.clone().map(words::weekdays).collect::<Option<Vec<Days>>>() {
        let is_named = |day: &Weekday| days.iter().flat_map(|it| it.weekdays()).any(|named| named == *day);
        let others = Weekday::Monday.cycle_forward().take(7).filter(|day| !is_named(day)).map(Days::Every).collect();
        return Some(Limit::Away(if is_only { others } else { days }));
    }
    let shift = |text: &str| roster.shifts.iter().find(|shift| is_called(shift, text)).map(|shift| shift.id.clone());
    let named: Vec<ShiftId> = items.map(shift).collect::<Option<_>>()?;
    let others = roster.shifts.iter().filter(|shift| shift.covers && !named.contains(&shift.id));
    let barred = if is_only { others.map(|shift| shift.id.clone()).collect() } else { named };
    (!barred.is_empty()).then_some(Limit::Never(barred))
}

/// By its name, as in "night", "nights", "night shifts" or "earlies".
fn is_called(shift: &Shift, text: &str) -> bool {
    let (name, text) = (fold(shift.label()), fold(text));
    let plural = name.strip_suffix('y').map(|stem| format!("{stem}ies"));
    plural == Some(text.clone())
        || text.strip_prefix(&name).is_some_and(|end| ["", "s", "shift", "shifts"].contains(&end))
}
