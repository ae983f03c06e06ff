//! One person's day as text: what is typed or pasted into it, and what is copied from it.

use std::sync::Arc;

use crate::jobs::Rota;
use crate::roster::model::Model;
use crate::roster::{Duty, Post, Span};
use crate::scenario::edit::Remark;
use crate::scenario::{Absence, Days, Minutes, Name, Pin, Roster, Scenario, Settings, Shift, TimeRange};
use crate::tui::dialog::Reader;
use crate::tui::{Outcome, text, typed};
use crate::values::field::Word;
use crate::workplace::{Bar, TimeOff};

pub const WHOLE_DAY: Span = Span { start: Minutes::ZERO, end: Minutes::DAY };
pub const AWAY: &str = "away";
const LEAVE: &str = "leave";
pub const OFF: &str = "off";

/// A cell as the user sets it.
pub enum Wanted {
    Off,
    Shift(usize),
    /// The stretches of work, and the shift that they are a form of.
    Hours(usize, Vec<TimeRange>),
    /// Lunch and dinner, or work and on-call.
    Several(Vec<Wanted>),
}

impl Wanted {
    /// One shift, or several with `+` between them.
    pub fn read(model: &Model, typed: &str) -> Outcome<Self> {
        let is_a_name = model.own_shifts().iter().any(|shift| shift.id.as_str() == typed || shift.name == typed);
        let parts = typed.split('+').map(str::trim).filter(|part| !part.is_empty());
        match parts.collect::<Vec<&str>>()[..] {
            _ if is_a_name => Self::read_one(model, typed),
            [] => Self::read_one(model, typed),
            [one] => Self::read_one(model, one),
            ref several => {
                let parts = several.iter().map(|part| Self::read_one(model, part)).collect::<Outcome<Vec<Self>>>()?;
                let each = |part: Self| if let Self::Several(inner) = part { inner } else { vec![part] };
                Ok(Self::Several(parts.into_iter().flat_map(each).collect()))
            }
        }
    }

    /// Nothing, a shift's id or name, hours, or an id and then hours.
    fn read_one(model: &Model, typed: &str) -> Outcome<Self> {
        let named = |words: &str| {
            let by = |is_it: &dyn Fn(&Shift) -> bool| model.own_shifts().iter().position(is_it);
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
        let given: Option<(usize, &str)> =
            typed::partings(typed).filter_map(|(id, hours)| Some((named(id)?, hours))).last();
        let ordinary = |&shift: &usize| given.map_or(!model.shifts[shift].alongside, |(own, _)| own == shift);
        let work: Vec<Span> =
            (0..model.own_shifts().len()).filter(ordinary).filter_map(|shift| model.shifts[shift].window()).collect();
        let stretches = typed::stretches(given.map_or(typed, |(_, hours)| hours), &work).map_err(|_| {
            let ids: Vec<&str> = model.own_shifts().iter().map(|shift| shift.id.as_str()).collect();
            format!("{typed:?} is no shift; type one of {}, or hours such as 9-17", ids.join(" "))
        })?;
        if let Some(shifts) = shift_for_each(model, &stretches).filter(|_| given.is_none()) {
            let each = shifts.into_iter().zip(stretches).map(|(shift, time)| Self::Hours(shift, vec![time]));
            return Ok(Self::Several(each.collect()));
        }
        let shift: Option<usize> = given.map(|(shift, _)| shift).or_else(|| likeliest_shift(model, &stretches));
        Ok(Self::Hours(shift.ok_or("no shift has clock times; choose a shift by its id")?, stretches))
    }

    fn in_words(&self, model: &Model) -> String {
        match self {
            Self::Off => "a day off".to_owned(),
            Self::Shift(index) => {
                let shift = &model.shifts[*index];
                let hours = shift.window().filter(|_| shift.length.is_none()).map(|it| it.on_the_clock().in_words());
                hours.map_or(shift.label().to_owned(), |hours| format!("{}, {hours}", shift.label()))
            }
            Self::Hours(shift, stretches) => {
                format!("{}, as {}", TimeRange::list_in_words(stretches), model.shifts[*shift].label())
            }
            Self::Several(parts) => parts.iter().map(|it| it.in_words(model)).collect::<Vec<String>>().join(" + "),
        }
    }

    fn typed_hours(&self) -> Vec<TimeRange> {
        match self {
            Self::Off | Self::Shift(_) => Vec::new(),
            Self::Hours(_, stretches) => stretches.clone(),
            Self::Several(parts) => parts.iter().flat_map(Self::typed_hours).collect(),
        }
    }
}

/// How what is typed for a day is understood.
pub fn reading(model: &Model, text: &str) -> Outcome<String> {
    let wanted = Wanted::read(model, text)?;
    Ok(typed::with_other_reading(wanted.in_words(model), wanted.typed_hours(), text))
}

pub fn reader(rota: Arc<Rota>) -> Reader {
    Reader::in_words(move |text, _| reading(&rota.model, text))
}

fn outline(shift: &Shift, stretches: &[TimeRange]) -> Span {
    shift.place(TimeRange { start: stretches[0].start, end: stretches[stretches.len() - 1].end })
}

/// The minutes by which the start and the end of some hours miss those of a shift.
fn distance(shift: &Shift, stretches: &[TimeRange]) -> Option<i32> {
    let (window, span): (Span, Span) = (shift.window()?, outline(shift, stretches));
    Some((window.start - span.start).0.abs() + (window.end - span.end).0.abs())
}

/// One that allows these hours, or else the one whose own hours are nearest.
fn likeliest_shift(model: &Model, stretches: &[TimeRange]) -> Option<usize> {
    let standing = |(index, shift): (usize, &Shift)| {
        let apart = distance(shift, stretches)?;
        Some((shift.alongside, !model.outlines(index).contains(&outline(shift, stretches)), apart, index))
    };
    model.own_shifts().iter().enumerate().filter_map(standing).min().map(|(.., index)| index)
}

/// Lunch and dinner, where the stretches are more like two shifts of one day than like one shift with a gap.
fn shift_for_each(model: &Model, stretches: &[TimeRange]) -> Option<Vec<usize>> {
    let [first, second] = stretches else { return None };
    let (whole, parts) = (likeliest_shift(model, stretches)?, [[*first], [*second]]);
    let shifts = vec![likeliest_shift(model, &parts[0])?, likeliest_shift(model, &parts[1])?];
    let apart = distance(&model.shifts[shifts[0]], &parts[0])? + distance(&model.shifts[shifts[1]], &parts[1])?;
    let is_one = model.outlines(whole).contains(&outline(&model.shifts[whole], stretches))
        || distance(&model.shifts[whole], stretches)? <= apart;
    (!is_one && shifts[0] != shifts[1] && model.combination_of(&shifts).is_some()).then_some(shifts)
}

/// The pins that set a cell, unless an absence would override them. On-call goes on top of the day's work, and work
/// leaves on-call that was set by hand.
pub fn pins_for(rota: &Rota, person: usize, day: usize, wanted: &Wanted) -> Outcome<Vec<Pin>> {
    let model: &Model = &rota.model;
    let parts: &[Wanted] = if let Wanted::Several(parts) = wanted { parts } else { std::slice::from_ref(wanted) };
    let mut shifts: Vec<(Pin, Duty)> = Vec::new();
    for part in parts {
        shifts.extend(pin_for(rota, person, day, part)?);
    }
    let is_call = |duty: &Duty| model.shifts[duty.shift].alongside;
    if let [(_, only)] = &shifts[..] {
        let is_kept = |held: &&Duty| {
            is_call(held) != is_call(only) && (is_call(only) || is_pinned(rota, person, day, held.shift))
        };
        let held: Vec<&Duty> =
            rota.plan.duty(person, day).map_or(&[][..], Duty::shifts).iter().filter(is_kept).collect();
        shifts.extend(held.into_iter().map(|duty| (as_planned(model, person, day, duty), duty.clone())));
    }
    if shifts.len() > 1 && !can_combine(model, &shifts) {
        return Err(not_together(&rota.basis.roster, shifts.iter().filter(|(_, duty)| !is_call(duty)).count()).into());
    }
    let off = || Pin::off(&model.people[person].name, Days::On(model.calendar.date(day as i32)));
    Ok(if shifts.is_empty() { vec![off()] } else { shifts.into_iter().map(|(pin, _)| pin).collect() })
}

/// A flexible shift's hours may still be chosen to leave room for the other.
fn can_combine(model: &Model, shifts: &[(Pin, Duty)]) -> bool {
    let are_loose: bool = shifts.iter().all(|(pin, _)| pin.time.is_none());
    let parts: Vec<usize> = shifts.iter().map(|(_, duty)| duty.shift).collect();
    model.combined(shifts.iter().map(|(_, duty)| duty.clone()).collect()).is_some()
        || are_loose && model.combination_of(&parts).is_some()
}

pub fn not_together(roster: &Roster, work: usize) -> &'static str {
    match work > usize::from(roster.shifts_a_day.unwrap_or(1)) {
        true => "that is more shifts in a day than this plan allows; press : and type \"two shifts\" to allow two",
        false => "those cannot be worked on one day; choose different shifts, whose hours do not overlap",
    }
}

/// Whether a pin names this shift for the cell.
fn is_pinned(rota: &Rota, person: usize, day: usize, shift: usize) -> bool {
    let (roster, model) = (&rota.basis.roster, &rota.model);
    roster.pins.iter().any(|pin| {
        pin.shift.as_ref() == Some(&model.shifts[shift].id)
            && roster.falls_on(pin.on, model.calendar.date(day as i32))
            && model.people_named(&pin.person).contains(&person)
    })
}

/// The pin of one of a day's shifts.
pub fn as_planned(model: &Model, person: usize, day: usize, shift: &Duty) -> Pin {
    model.assignment(person, day as i32, shift).into()
}

/// One shift's pin, with a form of it; `None` for a day off.
fn pin_for(rota: &Rota, person: usize, day: usize, wanted: &Wanted) -> Outcome<Option<(Pin, Duty)>> {
    let model: &Model = &rota.model;
    let off: Pin = Pin::off(&model.people[person].name, Days::On(model.calendar.date(day as i32)));
    match *wanted {
        Wanted::Off | Wanted::Several(_) => Ok(None),
        Wanted::Shift(shift) => match model.bar(person, day, shift) {
            None => Ok(Some((
                Pin { shift: Some(model.shifts[shift].id.clone()), ..off },
                model.first_form(shift).unwrap_or(Duty::bare(shift, None)),
            ))),
            Some(bar) => Err(refusal(model, person, bar).into()),
        },
        Wanted::Hours(shift, ref stretches) => {
            let span: Span = outline(&model.shifts[shift], stretches);
            let gap = |pair: &[TimeRange]| TimeRange { start: pair[0].end, end: pair[1].start }.next_from(span.start);
            let held: &[Duty] = rota.plan.duty(person, day).map_or(&[], Duty::shifts);
            let mut duty: Duty =
                reshaped(model, shift, span, held.iter().find(|it| it.shift == shift).or(held.first()));
            if stretches.len() > 1 {
                duty.breaks = stretches.windows(2).map(gap).collect();
            }
            Ok(Some((pin_exactly(model, person, day, &duty)?, duty)))
        }
    }
}

pub fn pin_exactly(model: &Model, person: usize, day: usize, duty: &Duty) -> Outcome<Pin> {
    let worker = &model.people[person];
    if !worker.can_attend(day, duty.span) {
        return Err(refusal(model, person, if worker.is_employed(day) { Bar::Away } else { Bar::NotEmployed }).into());
    }
    Ok(as_planned(model, person, day, duty))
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
        None if let Some(credit) = model.people[person].day_of_absence(day) => credit.kind.as_str().to_lowercase(),
        None if is_away(model, person, day, WHOLE_DAY) => AWAY.to_owned(),
        None => OFF.to_owned(),
        Some(duty) => {
            let one = |duty: &Duty| {
                let blocks: Vec<String> = duty.blocks().map(|block| block.on_the_clock().to_string()).collect();
                let id = &model.shifts[duty.shift].id;
                if has_usual_hours(model, duty) { id.to_string() } else { format!("{id} {}", blocks.join("/")) }
            };
            duty.shifts().iter().map(one).collect::<Vec<String>>().join("+")
        }
    }
}

/// Whether one shift's hours go without saying.
pub fn has_usual_hours(model: &Model, duty: &Duty) -> bool {
    let shift: &Shift = &model.shifts[duty.shift];
    duty.span.is_none() || shift.length.is_none() && duty.span == shift.window()
}

/// "Early", or "Lunch 11:00-15:00 + Dinner".
pub fn in_words(model: &Model, settings: &Settings, duty: &Duty) -> String {
    let one = |duty: &Duty| {
        let hours = duty.span.filter(|_| !has_usual_hours(model, duty)).map(|it| settings.range(it.on_the_clock()));
        format!("{} {}", model.shifts[duty.shift].label(), hours.unwrap_or_default()).trim().to_owned()
    };
    duty.shifts().iter().map(one).collect::<Vec<String>>().join(" + ")
}

pub fn write(rota: &Rota, draft: &mut Scenario, (person, day): (usize, usize), typed: &str) -> Outcome<Remark> {
    let Some(roster) = &mut draft.roster else { return Ok(None) };
    let (name, days): (&Name, Days) = (&rota.model.people[person].name, Days::On(rota.model.calendar.date(day as i32)));
    match (Wanted::read(&rota.model, typed), typed.to_lowercase().as_str()) {
        (Err(_), AWAY) => Ok(roster.set_away(name, Absence { days, time: None })),
        (Err(_), LEAVE) => Ok(roster.set_leave(name, days)),
        (Err(_), word)
            if let Some(kind) =
                roster.kinds_of_absence().into_iter().find(|it| it.name.as_str().to_lowercase() == word) =>
        {
            Ok(roster.set_time_off(name, TimeOff::new(kind.name.as_str(), Absence { days, time: None })))
        }
        (wanted, _) => {
            roster.pin_cell(name, days, pins_for(rota, person, day, &wanted?)?);
            Ok(None)
        }
    }
}

pub fn is_away(model: &Model, person: usize, day: usize, time: Span) -> bool {
    !model.people[person].is_employed(day) || model.people[person].absences(day, time).next() == Some(time)
}
