//! The Day view's cells of text: the figures of demand, and the hours at the end of each row.

use super::curves::{Curve, Period};
use super::sheet::{DaySheet, Row};
use crate::roster::edit::Vacancy;
use crate::roster::{Duty, Span};
use crate::scenario::Clock;
use crate::tui::rota::{detail, open};
use crate::tui::{Cell, Role, Sheet, text};

impl DaySheet<'_> {
    /// With no curve of demand the columns can be narrow, so cover shows only where it changes.
    pub(super) fn curve_cell(&self, column: usize, curve: Curve, need: usize) -> Cell {
        let period: Period = self.period(need, column);
        if period.is_closed() && period.figure(curve).is_none_or(|figure| figure == 0) {
            return self.closed();
        }
        let Some(figure) = period.figure(curve) else { return Cell::new("·", Role::Border) };
        let digits: String = figure.to_string();
        if !self.has_curve() && column > 0 && self.period(need, column - 1).figure(curve) == Some(figure) {
            return Cell::default();
        }
        // Figures that touch would read as one, so a brief dip or peak is a sign.
        let next: Option<u32> =
            (column + 1 < self.timeline.columns).then(|| self.period(need, column + 1).figure(curve)).flatten();
        if let Some(next) =
            next.filter(|&next| !self.has_curve() && next != figure && digits.len() >= self.period_width.into())
        {
            return Cell::new(if figure < next { "▾" } else { "▴" }, period.role(curve));
        }
        // A need with one row tells of its cover there.
        let role: Role = period.role(if need == self.chosen { curve } else { Curve::AtWork });
        let is_flagged: bool = curve != Curve::Answered && role == Role::Bad && digits.len() < self.period_width.into();
        Cell::new(if is_flagged { digits + "!" } else { digits }, role)
    }

    /// Each shift's hours if they fit, and else its id.
    fn day_words(&self, duty: &Duty, room: u16) -> String {
        let (model, settings) = (&self.rota.model, self.app.settings());
        let each = |hours: &dyn Fn(Span) -> Option<String>| {
            let one = |it: &Duty| {
                it.span.filter(|_| model.is_work(it)).and_then(hours).unwrap_or(model.shifts[it.shift].id.to_string())
            };
            duty.shifts().iter().map(one).collect::<Vec<String>>().join("+")
        };
        let brief =
            |span: Span| Some([span.start, span.end].map(|time| settings.brief_clock(Clock::at(time))).join("-"));
        let choices = [each(&|span| Some(self.range(span))), each(&brief)];
        choices.into_iter().find(|words| text::width(words) <= room).unwrap_or_else(|| each(&|_| None))
    }

    pub(super) fn last_cell(&self, row: Row) -> Cell {
        let hours =
            |span: Option<Span>| span.filter(|_| self.shows_hours).map(|span| self.range(span)).unwrap_or_default();
        match row {
            Row::Person(person) => {
                let mark = detail::mark(self.rota, person, self.day).filter(|it| it.1 != Role::Away);
                let (sign, role): (char, Role) = mark.unwrap_or((' ', Role::Muted));
                let room: u16 = self.width(self.timeline.columns) - 1;
                let signs: String = text::columns(&detail::signs(&self.board, person, self.day), 0, room);
                let absence = self.rota.model.people[person].day_of_absence(self.day);
                let words: Option<String> = match self.rota.plan.duty(person, self.day) {
                    _ if !self.shows_hours => None,
                    Some(duty) => Some(self.day_words(duty, room.saturating_sub(text::width(&signs)))),
                    None if let Some((word, _)) = detail::unemployed(self.rota, person, self.day) => {
                        Some(word.to_owned())
                    }
                    None => absence.map(|credit| text::cut(&credit.kind.as_str().to_lowercase(), room)),
                };
                Cell::number(format!("{}{signs}{sign}", words.unwrap_or_default()), role)
            }
            Row::Shift(shift) => Cell::number(hours(self.rota.model.shifts[shift].window()) + " ", Role::Muted),
            Row::Open(index) => {
                let vacancy: &Vacancy = self.vacancy(index);
                let (sign, role) = if vacancy.is_left_open { (open::LEFT_OPEN, Role::Muted) } else { ('!', Role::Bad) };
                Cell::number(format!("{}{sign}", hours(vacancy.span(&self.rota.model))), role)
            }
            Row::Team(_) | Row::Lane(_) | Row::Curve(..) => Cell::default(),
        }
    }
}
