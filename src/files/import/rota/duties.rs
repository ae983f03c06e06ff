//! The parts of someone's day as the text that one cell would hold: `D 09:00-17:00; break 12:00-12:30; Till`.

use std::borrow::Cow;

use super::cell::without_shift;
use super::cutting::leading_shift;
use super::table::Shape;
use crate::files::import::{
    absences::kinds::Kinds,
    layout::{DayOf, Entry, Part},
    place::Place,
    reading::Reading,
    text::{
        number, time,
        words::{Term, fold},
    },
};
use crate::roster::model::Model;
use crate::scenario::{Clock, Minutes, Span, TimeRange};

/// A mark under a slot means the slot itself, and times under one are its hours. `None` where nothing is worked.
pub fn plain(mut part: Part<'_>) -> Option<Part<'_>> {
    let (code, slot) = (part.code, part.slot);
    if !slot.is_empty() {
        if code.is_empty() || Term::No.is(code) || Term::Off.is(code) {
            return None;
        }
        let is_a_mark = Term::Yes.is(code) || Term::Cross.is(code) || number::is_number(code);
        match (is_a_mark, time::ranges(slot).is_empty(), time::ranges(code).is_empty()) {
            (true, true, _) => part.code = slot,
            (true, false, _) => (part.code, part.times) = ("", slot.into()),
            (false, _, false) => (part.code, part.times) = ("", code.into()),
            (false, false, true) => part.times = slot.into(),
            (false, true, true) => {}
        }
    }
    (!part.is_empty()).then_some(part)
}

/// The stretches of some parts, in order and with those that touch as one.
pub fn spans<'a>(times: impl Iterator<Item = &'a str>) -> Option<Vec<Span>> {
    let ranges: Vec<Vec<TimeRange>> = times.map(time::likeliest).collect::<Option<_>>()?;
    Some(Span::merged(ranges.concat().iter().map(|range| range.next_from(Minutes::ZERO)).collect()))
}

/// Parts that are worked as one shift. Where a part's own word is no shift, it is a post.
fn as_one(shift: &str, parts: &[&Part], model: &Model, reading: &mut Reading) -> String {
    let times = || parts.iter().map(|part| &*part.times).filter(|times| !times.is_empty());
    let merged = spans(times())
        .filter(|_| parts.len() > 1)
        .map(|spans| spans.into_iter().map(Span::on_the_clock).collect::<Vec<_>>());
    let times = merged.map_or_else(|| times().collect::<Vec<_>>().join("/"), |ranges| time::describe(&ranges));
    let mut texts = vec![format!("{shift} {times}").trim().to_owned()];
    for pause in parts.iter().map(|part| part.pause).filter(|it| !it.is_empty()) {
        if time::ranges(pause).is_empty() {
            reading.note(format!("A break of {pause} has no times, so the shift's own breaks stand"));
        } else {
            texts.push(format!("break {pause}"));
        }
    }
    let start = |part: &Part| time::likeliest(&part.times).map(|ranges| ranges[0].start);
    let mut posts: Vec<(Option<Clock>, &str)> = parts
        .iter()
        .map(|part| (start(part), if part.post.is_empty() && shift.is_empty() { part.code } else { part.post }))
        .collect();
    posts.sort();
    posts.dedup_by_key(|post| post.1);
    let mut has_a_post = false;
    for (from, post) in posts.into_iter().filter(|post| !post.1.is_empty()) {
        let is_a_skill = model.skills.iter().any(|skill| fold(skill.name.as_str()) == fold(post));
        texts.push(from.filter(|_| is_a_skill && has_a_post).map_or(post.to_owned(), |from| format!("{from} {post}")));
        has_a_post |= is_a_skill;
    }
    texts.join("; ")
}

fn texts(
    parts: Vec<Part>,
    shape: Shape,
    (model, kinds): (&Model, Kinds),
    reading: &mut Reading,
) -> Vec<(String, Place)> {
    let mut parts: Vec<Part> = parts.into_iter().filter_map(plain).collect();
    if parts.iter().any(|part| part.code.contains(char::is_alphanumeric) || !part.times.is_empty()) {
        parts.retain(|part| part.code.contains(char::is_alphanumeric) || !part.times.is_empty());
    }
    let answers = reading.answers;
    let mut groups: Vec<(String, Vec<&Part>)> = Vec::new();
    for part in &parts {
        let code =
            answers.meaning(part.code).filter(|_| !part.times.is_empty() && !part.code.is_empty()).unwrap_or(part.code);
        let is_absent = kinds.named(code).is_some();
        let is_half = is_absent && (Term::Morning.is(part.slot) || Term::Afternoon.is(part.slot));
        let key = match code {
            _ if is_half && parts.iter().filter(|other| other.code == part.code).count() == 1 => {
                format!("{code} {}", part.slot)
            }
            _ if part.times.is_empty() || leading_shift(model, code).is_some() => code.to_owned(),
            _ if !code.is_empty() && without_shift(kinds, code).is_some() => code.to_owned(),
            _ => String::new(),
        };
        match groups.iter_mut().find(|group| group.0 == key) {
            Some(group) => group.1.push(part),
            None => groups.push((key, vec![part])),
        }
    }
    let mut texts: Vec<(String, Place)> = Vec::new();
    for (key, parts) in groups {
        let is_work = key.is_empty() || leading_shift(model, &key).is_some();
        let is_absent = !is_work && kinds.named(&key).is_some();
        let text = match &parts[..] {
            _ if is_work => as_one(&key, &parts, model, reading),
            [only] if is_absent && !only.times.is_empty() => format!("{key} {}", only.times),
            _ => key,
        };
        // Two rows of a list for one day may be a slip, where two shifts under one day are not.
        let is_a_shift = |text: &str| leading_shift(model, text).is_some();
        match texts.iter_mut().find(|it| shape != Shape::List && is_a_shift(&it.0) && is_a_shift(&text)) {
            Some(first) => first.0 = format!("{} + {text}", first.0),
            None => texts.push((text, parts[0].place)),
        }
    }
    texts
}

pub fn entries<'a>(days: Vec<DayOf<'a>>, shape: Shape, plan: (&Model, Kinds), reading: &mut Reading) -> Vec<Entry<'a>> {
    let mut entries = Vec::new();
    for DayOf { person, days, parts, .. } in days {
        let Some(place) = parts.first().map(|part| part.place) else { continue };
        let entry = |text: Cow<'a, str>, place: Place| Entry { person: person.clone(), days, text, place };
        match &parts[..] {
            [only] if [&*only.times, only.slot, only.pause, only.post] == [""; 4] => {
                entries.push(entry(only.code.into(), place))
            }
            _ => {
                let texts = texts(parts, shape, plan, reading);
                entries.extend(texts.is_empty().then(|| entry("".into(), place)));
                entries.extend(texts.into_iter().map(|(text, place)| entry(text.into(), place)));
            }
        }
    }
    entries
}
