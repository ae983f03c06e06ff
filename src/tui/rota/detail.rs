//! What there is to know of one person's day: as signs in its cell, and as a line under the grid.

use super::duties::{self, WHOLE_DAY, is_away};
use super::{Board, notes};
use crate::jobs::Rota;
use crate::roster::model::{CellWish, Model, Worker};
use crate::roster::{Duty, Plan, Span};
use crate::scenario::{Minutes, Person, Settings};
use crate::tui::Role;
use crate::workplace::{AbsenceKind, Approval, TimeOff};

/// The most pressing thing to know of a cell, as a sign.
pub fn mark(rota: &Rota, person: usize, day: usize) -> Option<(char, Role)> {
    let (model, duty): (&Model, Option<&Duty>) = (&rota.model, rota.plan.duty(person, day));
    let (worker, wishes): (&Worker, &[CellWish]) = (&model.people[person], model.people[person].wishes_on(day));
    let is_partly_away = || worker.absences(day, WHOLE_DAY).next().is_some_and(|time| time != WHOLE_DAY);
    if rota.breaches_of(person).any(|item| item.days.contains(&day) && item.days.len() <= MOST_DAYS_MARKED) {
        Some(('!', Role::Bad))
    } else if worker.corrected.contains(&day) {
        Some(('±', Role::Warning))
    } else if rota.moved.contains(&(person, day)) {
        Some(('*', Role::Changed))
    } else if let Some(note) = notes::mark(rota, Some(person), Some(day)) {
        Some(note)
    } else if asked_for(rota, person, day).next().is_some() {
        Some(('?', Role::Warning))
    } else if model.pin(person, day).is_some() && !model.is_fact(person, day) {
        Some(('•', Role::Accent))
    } else if rota.departs_from_pattern(person, day) {
        Some(('≠', Role::Warning))
    } else if wishes.iter().any(|wish| !wish.is_granted(duty)) {
        Some(('×', Role::Warning))
    } else if !wishes.is_empty() {
        Some(('✓', Role::Good))
    } else {
        is_partly_away().then_some(('░', Role::Away))
    }
}

/// A breach over more days than this marks the person's total, not each cell.
const MOST_DAYS_MARKED: usize = 3;

fn entry(rota: &Rota, person: usize) -> &Person {
    &rota.basis.roster.staff[rota.model.people[person].entry]
}

/// The absences that are not yet decided.
fn asked_for(rota: &Rota, person: usize, day: usize) -> impl Iterator<Item = &TimeOff> {
    let roster = &rota.basis.roster;
    let is_pending =
        move |off: &&TimeOff| off.status == Approval::Pending && roster.falls_on(off.on.days, roster.date(day as i32));
    entry(rota, person).absences.iter().filter(is_pending)
}

fn is_supernumerary(rota: &Rota, person: usize, day: usize) -> bool {
    (day as i32) < rota.model.people[person].counts_from
}

/// Signs for a day's work: it holds the key or is in charge, is supernumerary, or is at another site than the first.
pub fn signs(board: &Board, person: usize, day: usize) -> String {
    let rota: &Rota = &board.rota;
    let Some(duty) = rota.plan.duty(person, day) else { return String::new() };
    let is_elsewhere = |duty: &Duty| rota.model.site_of(duty.shift) > 0;
    let signs: [(bool, char); 3] = [
        (!board.held_by(person, day).is_empty(), '^'),
        (is_supernumerary(rota, person, day), '°'),
        (duty.shifts().iter().any(is_elsewhere), '»'),
    ];
    signs.into_iter().filter(|&(holds, _)| holds).map(|(_, sign)| sign).collect()
}

/// "joins on Wed 6 Jan", or "left on…", for a day on which they are not employed.
pub fn unemployed(rota: &Rota, person: usize, day: usize) -> Option<(&'static str, String)> {
    let (Person { joins, leaves, .. }, date) = (entry(rota, person), rota.model.calendar.date(day as i32));
    let before =
        joins.filter(|&first| date < first).map(|it| ("not yet", it.strftime("joins on %a %-d %b").to_string()));
    before.or_else(|| {
        leaves.filter(|&last| last < date).map(|it| ("left", it.strftime("last day was %a %-d %b").to_string()))
    })
}

/// The shift with its hours, and its site unless that goes without saying.
fn shift_words(rota: &Rota, settings: &Settings, worker: &Worker, duty: &Duty) -> String {
    let (shift, site): (_, usize) = (&rota.model.shifts[duty.shift], rota.model.site_of(duty.shift));
    let site = rota.model.sites.get(site).filter(|_| site > 0 || worker.sites.len() > 1);
    let hours = duty.span.map(|span| format!(" {}", settings.range(span.on_the_clock()))).unwrap_or_default();
    format!("{}{hours}{}", shift.label(), site.map(|site| format!(" at {}", site.name)).unwrap_or_default())
}

fn in_full(rota: &Rota, settings: &Settings, person: usize, duty: Option<&Duty>) -> String {
    let words = |duty: &Duty| shift_words(rota, settings, &rota.model.people[person], duty);
    duty.map_or(duties::OFF.to_owned(), |duty| Vec::from_iter(duty.shifts().iter().map(words)).join(" + "))
}

/// A cell in words that tell it from `other`: its shift and hours or, where those are the same, its breaks and posts.
pub fn beside(rota: &Rota, settings: &Settings, person: usize, duty: Option<&Duty>, other: Option<&Duty>) -> String {
    let Some(duty) = duty.filter(|&duty| Duty::same_cell(Some(duty), other)) else {
        return in_full(rota, settings, person, duty);
    };
    let breaks =
        duty.shifts().iter().flat_map(|it| &it.breaks).map(|it| format!("break {}", settings.range(it.on_the_clock())));
    let posts =
        duty.shifts().iter().flat_map(|it| &it.posts).map(|post| rota.model.skills[post.skill].name.to_string());
    breaks.chain(posts).reduce(|all, more| format!("{all}, {more}")).unwrap_or("no break or post".to_owned())
}

/// "Ana, Wed 6 Jan: off › Early 06:00-14:00".
pub fn change(rota: &Rota, settings: &Settings, earlier: &Plan, (person, day): (usize, usize)) -> String {
    let [old, new] = [earlier, &rota.plan].map(|plan| plan.duty(person, day));
    let [was, is] = [(old, new), (new, old)].map(|(own, other)| beside(rota, settings, person, own, other));
    let date = rota.model.calendar.date(day as i32).strftime("%a %-d %b");
    format!("{}, {date}: {was} › {is}", rota.model.people[person].name)
}

/// Everything about a cell, on one line. A breach and a note come first, because the line may be cut. Only with
/// `all_times` does a break show times that no one asked for.
pub fn describe(board: &Board, settings: &Settings, (person, day): (usize, usize), all_times: bool) -> String {
    let rota: &Rota = &board.rota;
    let (model, duty): (&Model, Option<&Duty>) = (&rota.model, rota.plan.duty(person, day));
    let (worker, shifts): (&Worker, &[Duty]) = (&model.people[person], duty.map_or(&[], Duty::shifts));
    let range = |span: Span| settings.range(span.on_the_clock());
    let mut parts: Vec<String> = vec![match duty {
        None if let Some((_, words)) = unemployed(rota, person, day) => words,
        None if let Some(credit) = worker.day_of_absence(day) => match credit.kind.as_str() {
            AbsenceKind::LEAVE => "on paid leave".to_owned(),
            _ => credit.words(),
        },
        None if model.is_closed(day as i32) => "closed".to_owned(),
        None if is_away(model, person, day, WHOLE_DAY) => duties::AWAY.to_owned(),
        None => duties::OFF.to_owned(),
        Some(_) => shifts.iter().map(|it| shift_words(rota, settings, worker, it)).collect::<Vec<String>>().join(" + "),
    }];
    let past = rota.score.past.iter().filter(|item| item.person == Some(person));
    parts.extend(rota.breaches_of(person).chain(past).filter(|item| item.days.contains(&day)).map(|item| {
        let words: String = item.words(model);
        words.split_once(": ").map_or(words.as_str(), |(_, what)| what).to_owned()
    }));
    if worker.corrected.contains(&day) {
        let planned = board.planned().duty(person, day);
        let [was, is] = [planned, duty].map(|it| it.map(|it| model.worked(day as i32, it)).unwrap_or_default());
        let more = if is > was { format!(", {} more", is - was) } else { format!(", {} less", was - is) };
        let more = if is == was { "" } else { &more };
        parts.push(format!("planned {}{more}", in_full(rota, settings, person, planned)));
    }
    let earlier = rota.earlier.as_ref().filter(|_| rota.moved.contains(&(person, day)) && !model.is_fact(person, day));
    parts.extend(
        earlier
            .map(|earlier| format!("moved; was {}", beside(rota, settings, person, earlier.duty(person, day), duty))),
    );
    let places = [(Some(person), Some(day)), (Some(person), None), (None, Some(day))];
    parts.extend(places.into_iter().flat_map(|(person, day)| notes::on(rota, person, day)));
    parts.extend(board.held_by(person, day).iter().map(|name| format!("^ {name}")));
    parts.extend((duty.is_some() && is_supernumerary(rota, person, day)).then(|| "supernumerary".to_owned()));
    for shift in shifts {
        let timed: Vec<Span> = board.break_times.shown(model, shift);
        let words =
            |pause: &Span| if all_times || timed.contains(pause) { range(*pause) } else { pause.length().to_string() };
        parts.extend(shift.breaks.iter().map(|pause| format!("break {}", words(pause))));
    }
    let mut posts = Vec::from_iter(shifts.iter().flat_map(|duty| &duty.posts).map(|post| post.skill));
    posts.dedup();
    parts.extend(posts.into_iter().map(|skill| model.skills[skill].name.to_string()));
    parts.extend(worker.absences(day, WHOLE_DAY).filter(|&time| time != WHOLE_DAY).map(|time| {
        let mut credits = worker.credits(day as i32..day as i32 + 1).iter();
        let credit = credits.find(|it| it.time.is_some_and(|own| own.next_from(Minutes::ZERO).overlaps(time)));
        format!("{} {}", credit.map_or(duties::AWAY.to_owned(), |credit| credit.words()), range(time))
    }));
    parts.extend(asked_for(rota, person, day).map(|off| format!("{} asked for", off.kind)));
    parts.extend(model.pin(person, day).filter(|_| !model.is_fact(person, day)).map(|_| "pinned".to_owned()));
    parts.extend((day < model.days_over).then(|| "this day is over".to_owned()));
    let shift_or = |shift: Option<usize>, other: &'static str| shift.map_or(other, |shift| model.shifts[shift].label());
    if let Some(planned) = worker.pattern_on(day).filter(|_| rota.departs_from_pattern(person, day)) {
        parts.push(format!("the pattern has {}", shift_or(planned, "a day off")));
    }
    parts.extend(worker.wishes_on(day).iter().map(|wish| {
        let (way, outcome): (&str, &str) =
            (if wish.is_for { "for" } else { "against" }, if wish.is_granted(duty) { "" } else { "not " });
        format!("wish {way} {}: {outcome}granted", shift_or(wish.shift, "working"))
    }));
    format!("{}, {}: {}", worker.name, model.calendar.date(day as i32).strftime("%a %-d %b"), parts.join(" · "))
}
