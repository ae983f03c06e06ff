//! One person's day as text: what is typed or pasted into it, what is copied from it, and its description.

use crate::jobs::Rota;
use crate::roster::model::{CellWish, Model, Worker};
use crate::roster::{Duty, Post, Span};
use crate::scenario::edit::Remark;
use crate::scenario::{Absence, Days, Minutes, Name, Pin, Scenario, Settings, Shift, TimeRange};
use crate::tui::{Outcome, Role, text, typed};
use crate::workplace::{AbsenceKind, Bar};

pub const WHOLE_DAY: Span = Span { start: Minutes::ZERO, end: Minutes::DAY };
const AWAY: &str = "away";
const LEAVE: &str = "leave";
const OFF: &str = "off";

/// A cell as the user sets it.
pub enum Wanted {
    Off,
    Shift(usize),
    /// The stretches of work, and the shift that they are a form of.
    Hours(usize, Vec<TimeRange>),
}

impl Wanted {
    /// Nothing, a shift's id or name, hours, or an id and then hours.
    pub fn read(model: &Model, typed: &str) -> Outcome<Self> {
        let named = |words: &str| {
            let by = |is_it: &dyn Fn(&Shift) -> bool| model.shifts.iter().position(is_it);
            let alike = |name: &str| !name.is_empty() && text::folded(name) == text::folded(words);
            by(&|shift| shift.id.as_str() == words)
                .or_else(|| by(&|shift| alike(shift.id.as_str()) || alike(&shift.name)))
        };
        if let Some(shift) = named(typed) {
            return Ok(Self::Shift(shift));
        }
        if ["", "-", OFF].contains(&typed.to_lowercase().as_str()) {
            return Ok(Self::Off);
        }
        let given: Option<(usize, &str)> = typed.rsplit_once(' ').and_then(|(id, hours)| Some((named(id)?, hours)));
        let stretches: Vec<TimeRange> = typed::stretches(given.map_or(typed, |(_, hours)| hours)).map_err(|_| {
            let ids: Vec<&str> = model.shifts.iter().map(|shift| shift.id.as_str()).collect();
            format!("{typed:?} is no shift; type one of {}, or hours such as 9-17", ids.join(" "))
        })?;
        let shift: Option<usize> = given.map(|(shift, _)| shift).or_else(|| likeliest_shift(model, &stretches));
        Ok(Self::Hours(shift.ok_or("no shift has clock times; choose a shift by its id")?, stretches))
    }
}

fn outline(shift: &Shift, stretches: &[TimeRange]) -> Span {
    shift.place(TimeRange { start: stretches[0].start, end: stretches[stretches.len() - 1].end })
}

/// One that allows these hours, or else the one whose own hours are nearest.
fn likeliest_shift(model: &Model, stretches: &[TimeRange]) -> Option<usize> {
    let distance = |index: usize| {
        let (window, span): (Span, Span) = (model.shifts[index].window()?, outline(&model.shifts[index], stretches));
        let apart: i32 = (window.start - span.start).0.abs() + (window.end - span.end).0.abs();
        Some((!model.outlines(index).contains(&span), apart, index))
    };
    (0..model.shifts.len()).filter_map(distance).min().map(|(.., index)| index)
}

/// The pin that sets a cell, unless an absence would override it.
pub fn pin_for(rota: &Rota, person: usize, day: usize, wanted: &Wanted) -> Outcome<Pin> {
    let model: &Model = &rota.model;
    let off: Pin = Pin::off(&model.people[person].name, Days::On(model.calendar.date(day as i32)));
    match *wanted {
        Wanted::Off => Ok(off),
        Wanted::Shift(shift) => match model.bar(person, day, shift) {
            None => Ok(Pin { shift: Some(model.shifts[shift].id.clone()), ..off }),
            Some(bar) => Err(refusal(model, person, bar).into()),
        },
        Wanted::Hours(shift, ref stretches) => {
            let span: Span = outline(&model.shifts[shift], stretches);
            let gap = |pair: &[TimeRange]| TimeRange { start: pair[0].end, end: pair[1].start }.next_from(span.start);
            let present: Option<&Duty> = rota.plan.duty(person, day);
            let mut duty: Duty = reshaped(model, shift, span, present);
            if stretches.len() > 1 {
                duty.breaks = stretches.windows(2).map(gap).collect();
            }
            pin_exactly(model, person, day, &duty)
        }
    }
}

pub fn pin_exactly(model: &Model, person: usize, day: usize, duty: &Duty) -> Outcome<Pin> {
    let worker = &model.people[person];
    if !worker.can_attend(day, duty.span) {
        return Err(refusal(model, person, if worker.is_employed(day) { Bar::Away } else { Bar::NotEmployed }).into());
    }
    Ok(model.assignment(person, day as i32, duty).into())
}

fn refusal(model: &Model, person: usize, bar: Bar) -> String {
    let remedy = match bar {
        Bar::Away => "Space makes them available",
        Bar::NotEmployed | Bar::NoPost | Bar::OtherSite => "change that in Staff",
        Bar::OtherDays | Bar::Closed => "type its hours to give it all the same",
    };
    format!("{} is {}; {remedy}", model.people[person].name, bar.words())
}

/// A form of `shift` over `span`, with the legal breaks nearest to those of `like`, and its posts.
pub fn reshaped(model: &Model, shift: usize, span: Span, like: Option<&Duty>) -> Duty {
    let present: &[Span] = like.map_or(&[], |duty| &duty.breaks);
    let middle: Minutes = Minutes((span.start + span.end).0 / 2);
    let distance = |breaks: &[Span]| -> i32 {
        let aim = |index: usize| present.get(index).map_or(middle, |pause| pause.start);
        breaks.iter().enumerate().map(|(index, pause)| (pause.start - aim(index)).0.abs()).sum()
    };
    let mut nearest: Option<Vec<Span>> = None;
    model.shifts[shift].each_placing(span, model.period, &mut |breaks| {
        if nearest.as_ref().is_none_or(|nearest| distance(breaks) < distance(nearest)) {
            nearest = Some(breaks.to_vec());
        }
        true
    });
    let inside = |pause: &&Span| span.start < pause.start && pause.end < span.end;
    let breaks: Vec<Span> = nearest.unwrap_or_else(|| present.iter().filter(inside).copied().collect());
    let held = like.into_iter().flat_map(Duty::post_spans).filter(|(_, time)| time.overlaps(span));
    let mut posts: Vec<Post> = held.map(|(skill, time)| Post { from: time.start, skill }).collect();
    posts.iter_mut().take(1).for_each(|first| first.from = span.start);
    Duty { shift, span: Some(span), breaks, posts, parts: Vec::new() }
}

/// What [`write`] reads back.
pub fn written(rota: &Rota, person: usize, day: usize) -> String {
    let model: &Model = &rota.model;
    match rota.plan.duty(person, day) {
        None if model.people[person].is_on_leave(day) => LEAVE.to_owned(),
        None if is_away(model, person, day, WHOLE_DAY) => AWAY.to_owned(),
        None => OFF.to_owned(),
        Some(duty)
            if model.shifts[duty.shift].length.is_none() && duty.span == model.shifts[duty.shift].window()
                || duty.span.is_none() =>
        {
            model.shifts[duty.shift].id.to_string()
        }
        Some(duty) => {
            let blocks: Vec<String> = duty.blocks().map(|block| block.on_the_clock().to_string()).collect();
            format!("{} {}", model.shifts[duty.shift].id, blocks.join("/"))
        }
    }
}

pub fn write(rota: &Rota, draft: &mut Scenario, (person, day): (usize, usize), typed: &str) -> Outcome<Remark> {
    let Some(roster) = &mut draft.roster else { return Ok(None) };
    let (name, days): (&Name, Days) = (&rota.model.people[person].name, Days::On(rota.model.calendar.date(day as i32)));
    match (Wanted::read(&rota.model, typed), typed.to_lowercase().as_str()) {
        (Err(_), AWAY) => Ok(roster.set_away(name, Absence { days, time: None })),
        (Err(_), LEAVE) => Ok(roster.set_leave(name, days)),
        (wanted, _) => {
            roster.pin(pin_for(rota, person, day, &wanted?)?);
            Ok(None)
        }
    }
}

/// The most pressing thing to know of a cell, as a sign.
pub fn mark(rota: &Rota, person: usize, day: usize) -> Option<(char, Role)> {
    let (model, duty): (&Model, Option<&Duty>) = (&rota.model, rota.plan.duty(person, day));
    let (worker, wishes): (&Worker, &[CellWish]) = (&model.people[person], model.people[person].wishes_on(day));
    let is_partly_away = || worker.absences(day, WHOLE_DAY).next().is_some_and(|time| time != WHOLE_DAY);
    if rota.breaches_of(person).any(|item| item.days.contains(&day) && item.days.len() <= MOST_DAYS_MARKED) {
        Some(('!', Role::Bad))
    } else if rota.moved.contains(&(person, day)) {
        Some(('*', Role::Changed))
    } else if model.pin(person, day).is_some() {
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

/// Everything about a cell, on one line. A breach comes first, because the line may be cut.
pub fn describe(rota: &Rota, settings: &Settings, person: usize, day: usize) -> String {
    let (model, duty): (&Model, Option<&Duty>) = (&rota.model, rota.plan.duty(person, day));
    let worker: &Worker = &model.people[person];
    let range = |span: Span| settings.range(span.on_the_clock());
    let mut parts: Vec<String> = vec![match duty {
        None if !worker.is_employed(day) => Bar::NotEmployed.words().to_owned(),
        None if let Some(credit) = worker.day_of_absence(day) => match credit.kind.as_str() {
            AbsenceKind::LEAVE => "on paid leave".to_owned(),
            _ => credit.words(),
        },
        None if model.is_closed(day as i32) => "closed".to_owned(),
        None if is_away(model, person, day, WHOLE_DAY) => AWAY.to_owned(),
        None => OFF.to_owned(),
        Some(duty) => format!("{} {}", model.shifts[duty.shift].label(), duty.span.map(range).unwrap_or_default())
            .trim()
            .to_owned(),
    }];
    parts.extend(rota.breaches_of(person).filter(|item| item.days.contains(&day)).map(|item| {
        let words: String = item.words(model);
        words.split_once(": ").map_or(words.as_str(), |(_, what)| what).to_owned()
    }));
    parts.extend(duty.iter().flat_map(|duty| &duty.breaks).map(|&pause| format!("break {}", range(pause))));
    parts.extend(duty.iter().flat_map(|duty| &duty.posts).map(|post| model.skills[post.skill].name.to_string()));
    parts.extend(
        worker.absences(day, WHOLE_DAY).filter(|&time| time != WHOLE_DAY).map(|time| format!("away {}", range(time))),
    );
    parts.extend(model.pin(person, day).map(|_| "pinned".to_owned()));
    parts.extend(rota.moved.contains(&(person, day)).then(|| "moved".to_owned()));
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

pub fn is_away(model: &Model, person: usize, day: usize, time: Span) -> bool {
    !model.people[person].is_employed(day) || model.people[person].absences(day, time).next() == Some(time)
}
