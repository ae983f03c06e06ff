//! The rota as a bar for each shift along the hours.

use std::ops::Range;

use super::escape;
use super::roster::{Page, WEEK};
use crate::files::export::rota::{Line, shift_colour};
use crate::roster::{Duty, Span};
use crate::scenario::{Clock, Minutes};

const HOUR: i32 = 60;

/// Where a moment falls across a day's column, in percent.
fn across(scale: Span, moment: Minutes) -> f64 {
    f64::from((moment - scale.start).0) * 100.0 / f64::from(scale.length().0)
}

impl Page<'_> {
    fn axis(&self, scale: Span, days: usize) -> String {
        let room: i32 = (28 / days as i32).max(3);
        let step: i32 =
            [1, 2, 3, 4, 6, 8, 12].into_iter().find(|hours| scale.length().0 <= hours * HOUR * room).unwrap_or(24)
                * HOUR;
        let marks = (scale.start.0..scale.end.0 - step / 2).step_by(step as usize).map(Minutes);
        let mark = |at: Minutes| {
            format!(
                "<span style='left:{:.1}%'>{}</span>",
                across(scale, at),
                self.rota.settings.brief_clock(Clock::at(at))
            )
        };
        format!("<div class=axis>{}</div>", marks.map(mark).collect::<String>())
    }

    /// What is held alongside the work has no bar, since it would hide the work's.
    fn bars(&self, duty: &Duty, scale: Span) -> String {
        let place = |span: Span| {
            let (left, right) = (across(scale, span.start), across(scale, span.end));
            format!("left:{left:.1}%;width:{:.1}%", right - left)
        };
        let work = || duty.shifts().iter().filter(|shift| self.rota.model.is_work(shift));
        let bar = |shift: &Duty| {
            let (span, colour) = (shift.span.unwrap_or(scale), shift_colour(shift.shift));
            let breaks = self.rota.breaks(shift).into_iter();
            let breaks: String = breaks.map(|pause| format!("<i class=pause style='{}'></i>", place(pause))).collect();
            format!("<i style='{};background:#{colour:06x}'></i>{breaks}", place(span))
        };
        let clock = |moment: Minutes| self.rota.settings.brief_clock(Clock::at(moment));
        let label = |shift: &Duty| match shift.span.filter(|_| self.rota.model.is_work(shift)) {
            Some(span) => format!("{}-{}", clock(span.start), clock(span.end)),
            None => escape(self.rota.model.shifts[shift.shift].id.as_str()),
        };
        let label = duty.shifts().iter().map(label).collect::<Vec<_>>().join(" + ");
        let span = duty.span.filter(|_| self.rota.model.is_work(duty)).unwrap_or(scale);
        let middle: f64 = (across(scale, span.start) + across(scale, span.end)) / 2.0;
        format!("<td>{}<span style='--at:{middle:.1}%'>{label}</span></td>", work().map(bar).collect::<String>())
    }

    /// `None` where no shift has clock times.
    pub fn timeline(&self) -> Option<String> {
        let spans =
            || self.shifts().map(|(_, it)| it).filter(|it| self.rota.model.is_work(it)).filter_map(|duty| duty.span);
        let (first, last): (i32, i32) =
            (spans().map(|span| span.start.0).min()?, spans().map(|span| span.end.0).max()?);
        let scale: Span = Span { start: Minutes(first / HOUR * HOUR), end: Minutes((last + HOUR - 1) / HOUR * HOUR) };
        let table = |days: Range<usize>| {
            let axis: String = self.axis(scale, days.len());
            let head: String = days.clone().map(|day| self.heading(day, "%a %-d %b", &axis)).collect();
            let cell = |person: usize, day: usize| match self.rota.plan.duty(person, day) {
                Some(duty) => self.bars(duty, scale),
                None => self.free_cell(person, day, ""),
            };
            let row = |line: Line| match line {
                Line::Team(_) => format!("<td colspan={}></td>", days.len()),
                Line::Person(person) => days.clone().map(|day| cell(person, day)).collect(),
            };
            self.table("timeline", &format!("<th class=name></th>{head}"), row, "")
        };
        Some(format!(
            "<h2>Each person's hours</h2>\n{}",
            self.stretches(1, WEEK).into_iter().map(table).collect::<String>()
        ))
    }
}
