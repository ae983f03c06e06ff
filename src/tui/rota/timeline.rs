//! The periods of one day, as columns.

use crate::jobs::Rota;
use crate::roster::Span;
use crate::roster::model::{Model, SlotKind};
use crate::scenario::{Clock, Minutes, Settings, Shift};

const OFFICE_HOURS: Span = Span { start: Minutes::hours(8), end: Minutes::hours(18) };

#[derive(Clone, Copy)]
pub struct Timeline {
    start: Minutes,
    pub period: Minutes,
    pub columns: usize,
}

impl Timeline {
    /// Takes in the day's demand, the shifts' hours and what is planned, in step with the first of them.
    pub fn of(rota: &Rota, day: usize) -> Self {
        let model: &Model = &rota.model;
        let periods = model.slots_on(day).iter().filter_map(|&slot| match model.slots[slot].kind {
            SlotKind::Period(span) => Some(span),
            SlotKind::Shift(_) => None,
        });
        let planned = rota.plan.rows.iter().filter_map(|row| row[day].as_ref().filter(|it| model.is_work(it))?.span);
        // On-call may last all night, and would squeeze the day's work.
        let shifts = model.own_shifts().iter().filter(|shift| !shift.alongside).filter_map(Shift::window);
        let mut spans = periods.chain(shifts).chain(planned);
        let first: Span = spans.next().unwrap_or(OFFICE_HOURS);
        let whole: Span =
            spans.fold(first, |all, span| Span { start: all.start.min(span.start), end: all.end.max(span.end) });
        let periods_in = |time: Minutes| (time.0 + model.period.0 - 1) / model.period.0;
        let start: Minutes = first.start - model.period * periods_in(first.start - whole.start);
        Self { start, period: model.period, columns: periods_in(whole.end - start).max(1) as usize }
    }

    /// The whole hours that take in every day.
    pub fn of_every_day(rota: &Rota) -> Span {
        let days = (0..rota.model.days()).map(|day| Self::of(rota, day).whole());
        let all = days.reduce(|all, day| Span { start: all.start.min(day.start), end: all.end.max(day.end) });
        let Span { start, end } = all.unwrap_or(OFFICE_HOURS);
        Span { start: Minutes::hours(start.0.div_euclid(60)), end: Minutes::hours((end.0 + 59) / 60) }
    }

    pub fn whole(self) -> Span {
        Span { start: self.start, end: self.span(self.columns - 1).end }
    }

    pub fn span(self, column: usize) -> Span {
        let start: Minutes = self.start + self.period * column as i32;
        Span { start, end: start + self.period }
    }

    pub fn column_at(self, time: Minutes) -> usize {
        (((time - self.start).0 / self.period.0).max(0) as usize).min(self.columns - 1)
    }

    /// The time, on columns far enough apart for it to fit: whole hours, where the periods meet them.
    pub fn label(self, column: usize, width: u16, settings: &Settings) -> Option<String> {
        let hour: Option<usize> = (0..self.columns.min(60)).find(|&column| self.span(column).start.0 % 60 == 0);
        let is_hourly: bool = hour.is_some() && (60 % self.period.0 == 0 || self.period.0 % 60 == 0);
        let (step, room): (usize, usize) = if is_hourly { ((60 / self.period.0).max(1) as usize, 4) } else { (1, 7) };
        let every: usize = room.div_ceil(step * usize::from(width)) * step;
        (column % every == hour.unwrap_or(0) % every).then(|| settings.brief_clock(Clock::at(self.span(column).start)))
    }
}
