//! The bars of the Day view, a period at a time.

use super::curves::day_before;
use super::posts::{Lane, Post};
use super::sheet::DaySheet;
use crate::roster::edit::Vacancy;
use crate::roster::{Duty, Span};
use crate::scenario::Minutes;
use crate::tui::{Cell, Role, Sheet, Spot, ViewId, text};

impl DaySheet<'_> {
    /// A block would hide the cursor, so under it a bar is drawn as a line.
    pub(super) fn bar(&self, at: Spot, glyph: &str, thin: &str, role: Role) -> Cell {
        let is_selected: bool = self.app.view == ViewId::Day && self.app.grids.selection(self.id()).contains(at);
        Cell::new(if is_selected { thin } else { glyph }.repeat(self.period_width.into()), role)
    }

    fn blank(&self, at: Spot) -> Cell {
        let is_labelled: bool = self.timeline.label(at.column, self.period_width, self.app.settings()).is_some();
        Cell::new(if is_labelled { "·" } else { "" }, Role::Border)
    }

    fn duty_cell(&self, at: Spot, duty: &Duty, time: Span) -> Option<Cell> {
        if duty.span.is_some_and(|span| !span.overlaps(time)) {
            return None;
        }
        if !self.rota.model.is_work(duty) {
            return Some(self.bar(at, "┄", "┄", Role::Shift(duty.shift)));
        }
        let post: Option<(usize, Span)> = duty.post_spans().find(|(_, span)| span.overlaps(time));
        let role: Role = Role::Shift(post.map_or(duty.shift, |(skill, _)| self.rota.model.own_shifts().len() + skill));
        if duty.breaks.iter().any(|pause| pause.overlaps(time)) {
            return Some(self.bar(at, "▒", "╌", role));
        }
        let mut cell: Cell = self.bar(at, "▇", "━", role);
        if let Some((skill, _)) = post.filter(|(_, span)| span.start >= time.start) {
            let initial = self.rota.model.skills[skill].name.as_str().chars().take(1);
            cell.text = initial.chain(cell.text.chars().skip(1)).collect();
        }
        Some(cell)
    }

    pub(super) fn person_cell(&self, at: Spot, person: usize) -> Cell {
        let time: Span = self.timeline.span(at.column);
        let model = &self.rota.model;
        let today =
            || self.rota.plan.duty(person, self.day)?.shifts().iter().find_map(|it| self.duty_cell(at, it, time));
        let night_before = || {
            let mut timed = day_before(self.rota, person, self.day)?.shifts().iter().filter(|duty| duty.span.is_some());
            timed.find_map(|duty| self.duty_cell(at, duty, time.later(Minutes::DAY)))
        };
        today().or_else(night_before).unwrap_or_else(|| match &model.people[person] {
            worker if !worker.can_attend(self.day, Some(time)) => self.bar(at, "░", "░", Role::Away),
            worker if worker.sites.iter().all(|&site| !model.is_open_at(site, self.day, time)) => self.closed(),
            _ => self.blank(at),
        })
    }

    /// The person's name, written along their turn.
    pub(super) fn lane_cell(&self, at: Spot, lane: &Lane) -> Cell {
        let time: Span = self.timeline.span(at.column);
        let Some(&(person, span)) = lane.turns.iter().find(|(_, span)| span.overlaps(time)) else {
            return self.blank(at);
        };
        let is_held: bool = matches!(lane.post, Post::Shift(shift) if self.rota.model.shifts[shift].alongside);
        if self
            .rota
            .plan
            .duty(person, self.day)
            .is_some_and(|duty| duty.breaks.iter().any(|pause| pause.overlaps(time)) && !is_held)
        {
            return self.bar(at, "▒", "╌", Role::Shift(person));
        }
        let width: u16 = self.period_width;
        let skipped: u16 = (at.column - self.timeline.column_at(span.start)) as u16 * width;
        let name: String = format!("{} ", self.rota.model.people[person].name);
        let piece: String = text::columns(&name, skipped, width);
        let line: String = "━".repeat(usize::from(width.saturating_sub(text::width(&piece))));
        Cell::new(piece + &line, Role::Shift(person))
    }

    pub(super) fn open_cell(&self, at: Spot, vacancy: &Vacancy) -> Cell {
        match vacancy.span(&self.rota.model).is_none_or(|span| span.overlaps(self.timeline.span(at.column))) {
            true => self.bar(at, "□", "□", if vacancy.is_left_open { Role::Muted } else { Role::Bad }),
            false => Cell::default(),
        }
    }

    pub(super) fn closed(&self) -> Cell {
        Cell::new("╱".repeat(self.period_width.into()), Role::Border)
    }
}
