//! Moves and stretches a bar: a person's shift and its breaks, or the hours of a shift itself.

use std::sync::Arc;

use super::duties;
use crate::jobs::Rota;
use crate::roster::model::Model;
use crate::roster::{Duty, Span};
use crate::scenario::{Clock, Minutes, Pin, Shift};
use crate::tui::dialog::Confirm;
use crate::tui::{App, Outcome};

/// A view in which bars can be taken hold of.
pub trait ShowsBars {
    fn bar_under_cursor(&self, app: &App) -> Option<Bar>;
    fn point_at(&self, app: &mut App, time: Minutes);
    /// To the row of the shift's own hours.
    fn go_to_shift(&self, app: &mut App, shift: usize);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Move,
    /// Outward, at the end nearer the cursor.
    Stretch,
    Break,
}

#[derive(Clone)]
pub struct Bar {
    rota: Arc<Rota>,
    day: usize,
    /// `None` for the shift's own hours.
    person: Option<usize>,
    /// One shift.
    duty: Duty,
    /// The person's other shifts that day.
    others: Vec<Duty>,
    span: Span,
    /// The period under the cursor.
    pointer: Span,
}

impl Bar {
    /// The person's shift that is nearest to the pointer.
    pub fn of_person(app: &App, person: usize, day: usize, pointer: Span) -> Option<Self> {
        Self::nearest(app, Some(person), app.rota()?.plan.duty(person, day)?.shifts().to_vec(), day, pointer)
    }

    pub fn of_shift(app: &App, shift: usize, day: usize, pointer: Span) -> Option<Self> {
        Self::nearest(app, None, vec![own_hours(&app.rota()?.model, shift)], day, pointer)
    }

    fn nearest(app: &App, person: Option<usize>, mut others: Vec<Duty>, day: usize, pointer: Span) -> Option<Self> {
        let model: &Model = &app.rota()?.model;
        let distance = |index: usize| {
            let span: Span = others[index].span?;
            let apart: Minutes = (span.start - pointer.start).max(pointer.end - span.end).max(Minutes::ZERO);
            Some((apart, !model.is_work(&others[index]), index, span))
        };
        let (.., nearest, span) = (0..others.len()).filter_map(distance).min()?;
        let duty: Duty = others.remove(nearest);
        Some(Self { rota: app.rota()?.clone(), day, person, span, duty, others, pointer })
    }

    pub fn is_under_pointer(&self) -> bool {
        self.span.overlaps(self.pointer)
    }

    fn is_nearer_start(&self) -> bool {
        self.pointer.start + self.pointer.end < self.span.start + self.span.end
    }

    fn changed_span(&self, change: Change, by: Minutes) -> Outcome<Span> {
        let span: Span = match change {
            Change::Move => self.span.later(by),
            Change::Stretch if self.is_nearer_start() => Span { start: self.span.start - by, ..self.span },
            Change::Stretch => Span { end: self.span.end + by, ..self.span },
            Change::Break => self.span,
        };
        let shift: &Shift = &self.rota.model.shifts[self.duty.shift];
        let stays_on_its_day: bool =
            if self.person.is_some() { shift.place(span.on_the_clock()) == span } else { span.start < Minutes::DAY };
        match span {
            _ if span.end <= span.start => Err("the shift cannot be shorter; Delete gives the day off".into()),
            _ if span.length() > Minutes::DAY => Err("a shift cannot be longer than a day".into()),
            _ if span.start < Minutes::ZERO || !stays_on_its_day => Err("a shift cannot move to another day".into()),
            _ => Ok(span),
        }
    }

    fn changed_duty(&self, change: Change, by: Minutes) -> Outcome<Duty> {
        let span: Span = self.changed_span(change, by)?;
        let mut like: Duty = Duty { span: Some(span), ..self.duty.clone() };
        match change {
            Change::Stretch => like.span = self.duty.span,
            Change::Move => {
                like.breaks.iter_mut().for_each(|pause| *pause = pause.later(by));
                like.posts.iter_mut().for_each(|post| post.from = post.from + by);
            }
            Change::Break => return self.with_break_moved(by),
        }
        Ok(duties::reshaped(&self.rota.model, like.shift, span, Some(&like)))
    }

    fn with_break_moved(&self, by: Minutes) -> Outcome<Duty> {
        let mut duty: Duty = self.duty.clone();
        let nearest: Option<&mut Span> =
            duty.breaks.iter_mut().min_by_key(|pause| (pause.start - self.pointer.start).0.abs());
        let nearest: &mut Span = nearest.ok_or("there is no break here; breaks belong to a person's shift")?;
        *nearest = nearest.later(by);
        let is_inside: bool = self.span.start < nearest.start && nearest.end < self.span.end;
        let is_in_order: bool = duty.breaks.windows(2).all(|pair| pair[0].end < pair[1].start);
        if is_inside && is_in_order { Ok(duty) } else { Err("the break cannot go further".into()) }
    }

    fn apply(&self, app: &mut App, view: &'static dyn ShowsBars, change: Change, by: Minutes) -> Outcome {
        let model: &Model = &self.rota.model;
        let duty: Duty = self.changed_duty(change, by)?;
        let span: Span = duty.span.unwrap_or(self.span);
        let hours: String = app.settings().range(span.on_the_clock());
        let what: String = match self.person {
            Some(person) => {
                let pin: Pin = duties::pin_exactly(model, person, self.day, &duty)?;
                if model.combined([&self.others[..], std::slice::from_ref(&duty)].concat()).is_none() {
                    return Err("that would run into their other shift; move or shorten that one first".into());
                }
                let others = self.others.iter().map(|other| duties::as_planned(model, person, self.day, other));
                let what: String = format!("{}: {hours}, pinned", model.people[person].name);
                app.edit_roster(&what, |roster| {
                    roster.pin_cell(&model.people[person].name, pin.on, [pin].into_iter().chain(others));
                    Ok(())
                })?;
                if model.is_legal(&duty) { what } else { format!("{what}. This is outside what the shift allows") }
            }
            None => {
                let what: String = format!("{} is now {hours}, for everyone", model.shifts[duty.shift].label());
                app.edit_roster(&what, |roster| {
                    set_hours(&mut roster.shifts[duty.shift], span);
                    Ok(())
                })?;
                what
            }
        };
        app.say(what);
        self.follow(app, view, change, by, span);
        Ok(())
    }

    /// Keeps the cursor on what it moved, so that the same key goes on doing the same thing.
    fn follow(&self, app: &mut App, view: &'static dyn ShowsBars, change: Change, by: Minutes, span: Span) {
        let time: Minutes = match change {
            Change::Stretch if self.is_nearer_start() => span.start,
            Change::Stretch => span.end - Minutes(1),
            Change::Move | Change::Break => self.pointer.start + by,
        };
        app.catch_up();
        view.point_at(app, time);
    }

    /// A shift with fixed hours is more often changed for everyone than for one person.
    fn change(self, app: &mut App, view: &'static dyn ShowsBars, change: Change, by: Minutes) -> Outcome {
        let shift: &Shift = &self.rota.model.shifts[self.duty.shift];
        let is_fixed: bool = shift.length.is_none() && self.duty.span == shift.window() && change != Change::Break;
        let Some(person) = self.person.filter(|_| is_fixed) else { return self.apply(app, view, change, by) };
        let question: String = format!("{} has the same hours for everyone. Change them for whom?", shift.label());
        let title: String = self.rota.model.people[person].name.to_string();
        let whole: Self = Self {
            person: None,
            others: Vec::new(),
            duty: own_hours(&self.rota.model, self.duty.shift),
            ..self.clone()
        };
        let confirm: Confirm = Confirm::new(title, question)
            .answer("e", "Everyone on this shift, every day", move |app| {
                view.go_to_shift(app, whole.duty.shift);
                whole.apply(app, view, change, by)
            })
            .answer("o", "Only this person, on this day", move |app| self.apply(app, view, change, by));
        app.open(confirm);
        Ok(())
    }
}

fn own_hours(model: &Model, shift: usize) -> Duty {
    Duty::bare(shift, model.shifts[shift].window())
}

/// A flexible shift's lengths are cut to what its new hours can hold.
pub fn set_hours(shift: &mut Shift, span: Span) {
    (shift.start, shift.end) = (Some(Clock::at(span.start)), Some(Clock::at(span.end)));
    shift.length = shift.length.map(|(least, most)| (least.min(span.length()), most.min(span.length())));
}

/// Goes round the ends of the day's shifts.
pub fn hold_other_end(app: &mut App, view: &'static dyn ShowsBars) -> Outcome {
    let Some(bar) = view.bar_under_cursor(app) else { return Ok(()) };
    let later = bar.others.iter().filter_map(|other| other.span);
    let next = later.chain([bar.span]).min_by_key(|span| (span.start <= bar.span.start, span.start));
    let (end, time, within) = match bar.is_nearer_start() {
        true => ("end", bar.span.end, bar.span.end - Minutes(1)),
        false => next.map(|span| ("start", span.start, span.start)).ok_or("this shift has no clock times")?,
    };
    view.point_at(app, within);
    app.say(format!("+ and - now change the {end} at {}", app.settings().clock(Clock::at(time))));
    Ok(())
}

pub fn step(app: &mut App, view: &'static dyn ShowsBars, change: Change, periods: i32) -> Outcome {
    let Some(bar) = view.bar_under_cursor(app) else { return Ok(()) };
    let by: Minutes = bar.rota.model.period * periods;
    bar.change(app, view, change, by)
}

/// By a break it moves the break, by an end it stretches, and by the middle it moves the whole.
pub fn drag(app: &mut App, view: &'static dyn ShowsBars, by: Minutes) -> Outcome {
    let Some(bar) = view.bar_under_cursor(app) else { return Ok(()) };
    // Where a column stands for hours, a short break is not drawn, and cannot be what was taken hold of.
    let widest = |pause: &Span| (pause.length() * 2).max(bar.rota.model.period);
    let is_held = |pause: &Span| pause.overlaps(bar.pointer) && bar.pointer.length() <= widest(pause);
    match bar.pointer {
        _ if bar.duty.breaks.iter().any(is_held) => bar.change(app, view, Change::Break, by),
        pointer if pointer.end >= bar.span.end => bar.change(app, view, Change::Stretch, by),
        pointer if pointer.start <= bar.span.start => bar.change(app, view, Change::Stretch, Minutes::ZERO - by),
        _ => bar.change(app, view, Change::Move, by),
    }
}
