//! Moves and stretches a bar: a person's shift and its breaks, or the hours of a shift itself.

use std::sync::Arc;

use super::sheet::{DaySheet, Row, set_hours};
use super::timeline::Timeline;
use crate::jobs::Rota;
use crate::roster::model::Model;
use crate::roster::{Duty, Span};
use crate::scenario::{Minutes, Pin, Shift};
use crate::tui::dialog::Confirm;
use crate::tui::rota::{DAY_GRID, duties};
use crate::tui::{App, Outcome, Spot};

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
    pub fn at(app: &App, spot: Spot) -> Option<Self> {
        let sheet: DaySheet = DaySheet::new(app).filter(|_| !app.views.day.is_by_post)?;
        let (model, pointer): (&Model, Span) = (&sheet.rota.model, sheet.timeline.span(spot.column));
        let (person, mut others): (Option<usize>, Vec<Duty>) = match *sheet.rows.get(spot.row)? {
            Row::Person(person) => (Some(person), sheet.rota.plan.duty(person, sheet.day)?.shifts().to_vec()),
            Row::Shift(shift) => (None, vec![own_hours(model, shift)]),
            Row::Team(_) | Row::Open(_) | Row::Lane(_) | Row::Curve(..) => return None,
        };
        let distance = |index: usize| {
            let span: Span = others[index].span?;
            let apart: Minutes = (span.start - pointer.start).max(pointer.end - span.end).max(Minutes::ZERO);
            Some((apart, !model.is_work(&others[index]), index, span))
        };
        let (.., nearest, span) = (0..others.len()).filter_map(distance).min()?;
        let duty: Duty = others.remove(nearest);
        Some(Self { rota: app.rota()?.clone(), day: sheet.day, person, span, duty, others, pointer })
    }

    pub fn under_cursor(app: &App) -> Option<Self> {
        Self::at(app, app.grids.cursor(DAY_GRID))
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

    fn apply(&self, app: &mut App, change: Change, by: Minutes) -> Outcome {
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
        self.follow(app, change, by, span);
        Ok(())
    }

    /// Keeps the cursor on what it moved, so that the same key goes on doing the same thing.
    fn follow(&self, app: &mut App, change: Change, by: Minutes, span: Span) {
        let time: Minutes = match change {
            Change::Stretch if self.is_nearer_start() => span.start,
            Change::Stretch => span.end - Minutes(1),
            Change::Move | Change::Break => self.pointer.start + by,
        };
        app.catch_up();
        if let Some(rota) = app.rota() {
            let column: usize = Timeline::of(rota, self.day).column_at(time);
            app.grids.set_cursor(DAY_GRID, Spot { column, ..app.grids.cursor(DAY_GRID) });
        }
    }

    /// A shift with fixed hours is more often changed for everyone than for one person.
    fn change(self, app: &mut App, change: Change, by: Minutes) -> Outcome {
        let shift: &Shift = &self.rota.model.shifts[self.duty.shift];
        let is_fixed: bool = shift.length.is_none() && self.duty.span == shift.window() && change != Change::Break;
        let Some(person) = self.person.filter(|_| is_fixed) else { return self.apply(app, change, by) };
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
                let own_row: Row = Row::Shift(whole.duty.shift);
                let row: Option<usize> =
                    DaySheet::new(app).and_then(|sheet| sheet.rows.iter().position(|&row| row == own_row));
                app.grids.set_cursor(DAY_GRID, Spot::new(row.unwrap_or(person), 0));
                whole.apply(app, change, by)
            })
            .answer("o", "Only this person, on this day", move |app| self.apply(app, change, by));
        app.open(confirm);
        Ok(())
    }
}

fn own_hours(model: &Model, shift: usize) -> Duty {
    Duty::bare(shift, model.shifts[shift].window())
}

pub fn step(app: &mut App, change: Change, periods: i32) -> Outcome {
    let Some(bar) = Bar::under_cursor(app) else { return Ok(()) };
    let by: Minutes = bar.rota.model.period * periods;
    bar.change(app, change, by)
}

/// By a break it moves the break, by an end it stretches, and by the middle it moves the whole.
pub fn drag(app: &mut App, from: Spot, to_column: usize) -> Outcome {
    app.catch_up();
    app.grids.set_cursor(DAY_GRID, from);
    let Some(bar) = Bar::at(app, from) else { return Ok(()) };
    let by: Minutes = bar.rota.model.period * (to_column as i32 - from.column as i32);
    match bar.pointer {
        pointer if bar.duty.breaks.iter().any(|pause| pause.overlaps(pointer)) => bar.change(app, Change::Break, by),
        pointer if pointer.end >= bar.span.end => bar.change(app, Change::Stretch, by),
        pointer if pointer.start <= bar.span.start => bar.change(app, Change::Stretch, Minutes::ZERO - by),
        _ => bar.change(app, Change::Move, by),
    }
}
