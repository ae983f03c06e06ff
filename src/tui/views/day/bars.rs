//! The bars of the Day view, a period at a time.

use super::curves::day_before;
use super::posts::{Lane, Post};
use super::sheet::DaySheet;
use crate::roster::edit::Vacancy;
use crate::roster::{Duty, Span};
use crate::scenario::Minutes;
use crate::tui::rota::bars::colour;
use crate::tui::rota::labels;
use crate::tui::strip::Strip;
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
        let role: Role = colour(&self.rota.model, duty, post.map(|(skill, _)| skill));
        if duty.breaks.iter().any(|pause| pause.overlaps(time)) {
            return Some(self.bar(at, "▒", "╌", role));
        }
        let mut cell: Cell = self.bar(at, "▇", "━", role);
        if let Some((skill, span)) = post {
            // The post's name runs along its first stretch of work.
            let named = duty.blocks().find_map(|block| block.meet(span)).unwrap_or(span);
            let [first, last] = [named.start, named.end - Minutes(1)].map(|it| self.timeline.column_at(it));
            let names = [self.rota.model.skills[skill].name.to_string(), self.board.post_codes[skill].clone()];
            let name =
                labels::first_that_fits(names, (last + 1 - first) as u16 * self.period_width).unwrap_or_default();
            let piece = at.column.checked_sub(first).filter(|_| time == self.timeline.span(at.column));
            let piece =
                piece.map(|skipped| text::columns(&name, skipped as u16 * self.period_width, self.period_width));
            let mut strip = Strip::blank(self.period_width);
            strip.fill(0..self.period_width.into(), cell.text.chars().next().unwrap_or(' '), role);
            strip.write(0, &piece.unwrap_or_default(), role);
            cell.strips.push(strip);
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
        if let Some(offered) = self.app.offered(person, self.day) {
            let works = |duty: Option<&Duty>| duty.is_some_and(|it| it.blocks().any(|block| block.overlaps(time)));
            match (works(self.rota.plan.duty(person, self.day)), works(offered)) {
                (false, true) => return self.bar(at, "▓", "━", Role::Changed),
                (true, false) => return self.bar(at, "─", "─", Role::Changed),
                _ => {}
            }
        }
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
