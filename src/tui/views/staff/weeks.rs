//! One person's weeks as bars, with the rests between their shifts and their hours as they add up.

use std::ops::Range;

use ratatui::layout::Rect;

use crate::pay::AgainstContract;
use crate::scenario::Minutes;
use crate::tui::canvas::{after, below, leading, line};
use crate::tui::rota::bars::{Bars, Scale, shade};
use crate::tui::rota::{self, Board, labels};
use crate::tui::{App, Canvas, Role};
use crate::workplace::Row;

const DATE_WIDTH: u16 = 7;
const WEEK_WIDTH: u16 = 12;
const SO_FAR_WIDTH: u16 = 7;
const WIDEST_DAY: u16 = 25;

pub struct Weeks<'a> {
    pub app: &'a App,
    pub board: &'a Board,
    pub person: usize,
}

/// The week in which each day of the plan falls, without repeats.
pub fn all(app: &App, board: &Board) -> Vec<Range<i32>> {
    let starts = rota::week_of(app, &board.rota, 0).start..board.rota.model.days() as i32;
    starts.step_by(7).map(|first| first..first + 7).collect()
}

impl Weeks<'_> {
    pub fn row(&self) -> Row<'_> {
        Row::new(&self.board.rota.model, self.person, &self.board.rota.plan.rows[self.person])
    }

    /// As many weeks as fit, from the `first` on, and with their rests if `least` weeks then still fit. Returns the
    /// room that is left.
    pub fn draw(&self, (first, least): (usize, usize), canvas: &mut Canvas, area: Rect) -> Rect {
        let weeks = all(self.app, self.board);
        let rests = self.row().rests();
        let has_details = !rests.is_empty() && usize::from(area.height) >= 2 + 2 * weeks.len().min(least);
        let each = 1 + usize::from(has_details);
        let count = (usize::from(area.height).saturating_sub(each) / each).min(weeks.len());
        let first = first.min(weeks.len() - count);
        let step = (area.width.saturating_sub(DATE_WIDTH + WEEK_WIDTH + SO_FAR_WIDTH) / 7).clamp(2, WIDEST_DAY);
        let scale = Scale { hours: self.board.hours(), width: step - 1 };
        let place = |weekday: u16, area: Rect| leading(after(area, DATE_WIDTH + weekday * step), scale.width);
        let totals = |canvas: &mut Canvas, area: Rect, [week, so_far]: [&str; 2], role: Role| {
            let area = after(area, DATE_WIDTH + 7 * step);
            canvas.right(leading(area, WEEK_WIDTH - 1), week, role);
            canvas.right(leading(after(area, WEEK_WIDTH), SO_FAR_WIDTH), so_far, role);
        };
        let calendar = &self.board.rota.model.calendar;
        for (weekday, day) in (0..7).zip(weeks[0].clone()) {
            let name = calendar.date(day).strftime("%a").to_string();
            canvas.text(place(weekday, line(area, 0)), &name, Role::Heading);
            scale.ruler(self.app.settings()).draw(canvas, place(weekday, line(leading_lines(area, each), 1)));
        }
        totals(canvas, line(area, 0), ["Week", "So far"], Role::Heading);
        let more = [(first > 0, "▴"), (first + count < weeks.len(), "▾")].map(|(is, sign)| if is { sign } else { "" });
        canvas.text(line(area, 0), &more.concat(), Role::Muted);
        let bars = Bars { app: self.app, board: self.board, scale, is_tall: false };
        for (index, week) in weeks[first..first + count].iter().enumerate() {
            let lines = leading_lines(below(area, each * (index + 1)), each);
            let days = week.start.max(0)..week.end.min(calendar.days as i32);
            canvas.text(lines, &calendar.date(week.start).strftime("%-d %b").to_string(), Role::Plain);
            canvas.text(line(lines, 1), " rest", Role::Muted);
            for day in days.clone() {
                let column = place((day - week.start) as u16, lines);
                canvas.cell(&bars.cell(self.person, day as usize), column, lines);
                if let Some(&(.., rest)) = rests.iter().find(|&&(_, own, _)| own == day) {
                    canvas.text(line(column, 1), &rest.to_string(), Role::Muted);
                }
                shade(calendar.date(day), (self.app.today)()).into_iter().for_each(|role| canvas.shade(column, role));
            }
            let [own, so_far] = [days.clone(), 0..days.end].map(|days| AgainstContract::of(self.row(), days));
            totals(canvas, line(lines, 0), [&labels::against_contract(own), &lead(so_far)], Role::Plain);
        }
        below(area, each * (count + 1))
    }
}

fn leading_lines(area: Rect, lines: usize) -> Rect {
    Rect { height: area.height.min(lines as u16), ..area }
}

/// How far ahead of the contract, such as "+2h30". With no contract, the hours themselves.
fn lead(AgainstContract { done, due }: AgainstContract) -> String {
    let sign = if due.is_some_and(|due| done > due) { "+" } else { "" };
    format!("{sign}{}", labels::in_hours(done - due.unwrap_or(Minutes::ZERO)))
}
