//! The table of the Day view: a bar for each person and each shift, then the curves.

use super::curves::{self, Curve, Period, day_before};
use super::posts::{self, Lane, Post};
use super::timeline::Timeline;
use crate::jobs::Rota;
use crate::roster::edit::Figure;
use crate::roster::model::Model;
use crate::roster::{Duty, Span};
use crate::scenario::edit::Remark;
use crate::scenario::{Clock, Minutes, Scenario, Shift};
use crate::tui::rota::demand::Staffing;
use crate::tui::rota::{DAY_GRID, duties};
use crate::tui::{App, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, ViewId, text, typed};

const POSTS_GRID: &str = "posts";
const WIDEST_PERIOD: u16 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Row {
    Person(usize),
    /// The hours of the shift itself.
    Shift(usize),
    Lane(usize),
    Curve(Curve, Option<usize>),
}

pub struct DaySheet<'a> {
    app: &'a App,
    pub rota: &'a Rota,
    pub day: usize,
    pub timeline: Timeline,
    pub rows: Vec<Row>,
    /// The skill whose curves are at the bottom.
    pub skill: Option<usize>,
    lanes: Vec<Lane>,
    frozen_rows: usize,
    period_width: u16,
    /// Whether the last column has room for each person's hours, or only for their sign.
    shows_hours: bool,
}

impl<'a> DaySheet<'a> {
    pub fn new(app: &'a App) -> Option<Self> {
        let rota: &Rota = app.rota().filter(|rota| !rota.model.people.is_empty() && !rota.model.shifts.is_empty())?;
        let (day, skills): (usize, Vec<Option<usize>>) = (app.cursor_day(), curves::skills(rota));
        let timeline: Timeline = Timeline::of(rota, day);
        let skill: Option<usize> = skills.get(app.views.day.curve % skills.len().max(1)).copied().flatten();
        let mut lanes: Vec<Lane> = Vec::new();
        let mut rows: Vec<Row> = Vec::new();
        if app.views.day.is_by_post {
            lanes = posts::lanes(
                rota,
                day,
                Span { start: timeline.span(0).start, end: timeline.span(timeline.columns - 1).end },
            );
            rows.extend((0..lanes.len()).map(Row::Lane));
        } else {
            rows.extend((0..rota.model.people.len()).map(Row::Person));
            rows.extend(
                (0..rota.model.shifts.len()).filter(|&shift| rota.model.shifts[shift].start.is_some()).map(Row::Shift),
            );
        }
        let curves: Vec<Curve> = curves::rows(rota, skill);
        rows.extend(curves.iter().map(|&curve| Row::Curve(curve, skill)));
        let frozen_rows: usize = curves.len();
        Some(Self { app, rota, day, timeline, rows, skill, lanes, frozen_rows, period_width: 4, shows_hours: true })
    }

    /// Periods as wide as the screen allows, and never too narrow for the figures that can be typed.
    pub fn fitted_to(mut self, width: u16) -> Self {
        let names: u16 = (0..self.rows.len()).map(|row| text::width(&self.name(row).text)).max().unwrap_or(0);
        let room: u16 = width.saturating_sub(names.min((width / 5).max(12)) + 2);
        let columns: u16 = self.timeline.columns as u16;
        let figures =
            self.rows.iter().filter_map(|&row| if let Row::Curve(curve, _) = row { Some(curve) } else { None });
        let largest = figures.flat_map(|curve| (0..self.timeline.columns).map(move |column| (curve, column)));
        let largest: u32 = largest.filter_map(|(curve, column)| self.period(column).figure(curve)).max().unwrap_or(0);
        let least: u16 = largest.to_string().len() as u16 + u16::from(self.has_curve());
        self.shows_hours = room.saturating_sub(self.width(self.timeline.columns)) / columns >= least;
        self.period_width =
            (room.saturating_sub(self.width(self.timeline.columns)) / columns).min(WIDEST_PERIOD).max(least);
        self
    }

    pub fn has_curve(&self) -> bool {
        self.frozen_rows > 1
    }

    pub fn first_demand_row(&self) -> usize {
        self.rows.len() - self.frozen_rows + usize::from(self.has_curve())
    }

    pub fn period(&self, column: usize) -> Period<'a> {
        Period { rota: self.rota, day: self.day, time: self.timeline.span(column), skill: self.skill }
    }

    fn is_period(&self, at: Spot) -> bool {
        at.column < self.timeline.columns
    }

    fn range(&self, span: Span) -> String {
        self.app.settings().range(span.on_the_clock())
    }

    /// A block would hide the cursor, so under it a bar is drawn as a line.
    fn bar(&self, at: Spot, glyph: &str, thin: &str, role: Role) -> Cell {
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
        let post: Option<(usize, Span)> = duty.post_spans().find(|(_, span)| span.overlaps(time));
        let role: Role = Role::Shift(post.map_or(duty.shift, |(skill, _)| self.rota.model.shifts.len() + skill));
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

    fn person_cell(&self, at: Spot, person: usize) -> Cell {
        let time: Span = self.timeline.span(at.column);
        let today = || self.duty_cell(at, self.rota.plan.duty(person, self.day)?, time);
        let night_before = || {
            let duty: &Duty = day_before(self.rota, person, self.day).filter(|duty| duty.span.is_some())?;
            self.duty_cell(at, duty, time.later(Minutes::DAY))
        };
        let is_away: bool = !self.rota.model.people[person].is_free(self.day, Some(time));
        today()
            .or_else(night_before)
            .unwrap_or_else(|| if is_away { self.bar(at, "░", "░", Role::Away) } else { self.blank(at) })
    }

    /// The person's name, written along their turn.
    fn lane_cell(&self, at: Spot, lane: &Lane) -> Cell {
        let time: Span = self.timeline.span(at.column);
        let Some(&(person, span)) = lane.turns.iter().find(|(_, span)| span.overlaps(time)) else {
            return self.blank(at);
        };
        if self
            .rota
            .plan
            .duty(person, self.day)
            .is_some_and(|duty| duty.breaks.iter().any(|pause| pause.overlaps(time)))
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

    /// With no curve of demand the columns can be narrow, so cover shows only where it changes.
    fn curve_cell(&self, column: usize, curve: Curve) -> Cell {
        let period: Period = self.period(column);
        let Some(figure) = period.figure(curve) else { return Cell::new("·", Role::Border) };
        let digits: String = figure.to_string();
        if !self.has_curve() && column > 0 && self.period(column - 1).figure(curve) == Some(figure) {
            return Cell::default();
        }
        // Figures that touch would read as one, so a brief dip or peak is a sign.
        let next: Option<u32> =
            (column + 1 < self.timeline.columns).then(|| self.period(column + 1).figure(curve)).flatten();
        if let Some(next) =
            next.filter(|&next| !self.has_curve() && next != figure && digits.len() >= self.period_width.into())
        {
            return Cell::new(if figure < next { "▾" } else { "▴" }, period.role(curve));
        }
        let is_flagged: bool =
            curve == Curve::AtWork && period.role(curve) == Role::Bad && digits.len() < self.period_width.into();
        Cell::new(if is_flagged { digits + "!" } else { digits }, period.role(curve))
    }

    fn last_cell(&self, row: Row) -> Cell {
        let hours =
            |span: Option<Span>| span.filter(|_| self.shows_hours).map(|span| self.range(span)).unwrap_or_default();
        match row {
            Row::Person(person) => {
                let duty: Option<&Duty> = self.rota.plan.duty(person, self.day);
                let shift: Option<String> = duty
                    .filter(|it| it.span.is_none() && self.shows_hours)
                    .map(|it| self.rota.model.shifts[it.shift].id.to_string());
                let (sign, role): (char, Role) = duties::mark(self.rota, person, self.day)
                    .filter(|it| it.1 != Role::Away)
                    .unwrap_or((' ', Role::Muted));
                Cell::number(format!("{}{sign}", shift.unwrap_or_else(|| hours(duty.and_then(|duty| duty.span)))), role)
            }
            Row::Shift(shift) => Cell::number(hours(self.rota.model.shifts[shift].window()) + " ", Role::Muted),
            Row::Lane(_) | Row::Curve(..) => Cell::default(),
        }
    }

    fn describe_shift(&self, shift: usize) -> String {
        let model: &Model = &self.rota.model;
        let hours: String = model.shifts[shift].window().map(|window| self.range(window)).unwrap_or_default();
        let lengths: String =
            model.shifts[shift].length.map(|(least, most)| format!("{least} to {most} within ")).unwrap_or_default();
        let staffing = model
            .slots_of_shift(self.day, shift)
            .take(1)
            .map(|slot| format!(" · {}", Staffing::of(self.rota, slot).words()));
        format!("{}, every day: {lengths}{hours}{}", model.shifts[shift].label(), staffing.collect::<String>())
    }
}

impl Sheet for DaySheet<'_> {
    fn id(&self) -> &'static str {
        if self.app.views.day.is_by_post { POSTS_GRID } else { DAY_GRID }
    }

    fn shape(&self) -> Shape {
        Shape {
            frozen_rows: self.frozen_rows,
            frozen_columns: 1,
            has_gaps: false,
            ..Shape::new(self.rows.len(), self.timeline.columns + 1)
        }
    }

    fn name(&self, row: usize) -> Cell {
        let model: &Model = &self.rota.model;
        match self.rows[row] {
            Row::Person(person) => Cell::new(model.people[person].name.as_str(), Role::Plain),
            Row::Shift(shift) => Cell::new(format!("Shift {}", model.shifts[shift].id), Role::Muted),
            Row::Lane(lane) => {
                let post: Post = self.lanes[lane].post;
                Cell::new(
                    post.name(self.rota),
                    if lane > 0 && self.lanes[lane - 1].post == post { Role::Muted } else { Role::Heading },
                )
            }
            Row::Curve(Curve::AtWork, Some(skill)) => {
                Cell::new(format!("On {}", model.skills[skill].name), Role::Muted)
            }
            Row::Curve(curve, _) => Cell::new(curve.name(), Role::Muted),
        }
    }

    fn header(&self, column: usize) -> Cell {
        let label: Option<String> = self.timeline.label(column, self.period_width, self.app.settings());
        Cell::new(label.filter(|_| column < self.timeline.columns).unwrap_or_default(), Role::Heading)
    }

    fn column_words(&self, column: usize) -> String {
        if column < self.timeline.columns { self.range(self.timeline.span(column)) } else { String::new() }
    }

    fn width(&self, column: usize) -> u16 {
        match (column < self.timeline.columns, self.shows_hours) {
            (true, _) => self.period_width,
            (false, true) => 13 + 4 * u16::from(self.app.settings().twelve_hour_clock),
            (false, false) => 2,
        }
    }

    fn cell(&self, at: Spot) -> Cell {
        let time: Span = self.timeline.span(at.column);
        match self.rows[at.row] {
            row if !self.is_period(at) => self.last_cell(row),
            Row::Person(person) => self.person_cell(at, person),
            Row::Shift(shift) if self.rota.model.shifts[shift].window().is_some_and(|window| window.overlaps(time)) => {
                self.bar(at, "─", "─", Role::Shift(shift))
            }
            Row::Shift(_) => Cell::default(),
            Row::Lane(lane) => self.lane_cell(at, &self.lanes[lane]),
            Row::Curve(curve, _) => self.curve_cell(at.column, curve),
        }
    }

    fn entry(&self, at: Spot) -> Entry {
        match self.rows[at.row] {
            Row::Person(_) | Row::Shift(_) => Entry::Text,
            Row::Curve(Curve::Calls | Curve::Workload, _) if self.is_period(at) => Entry::Number(5),
            Row::Curve(Curve::People(_), _) if self.is_period(at) => Entry::Number(1),
            Row::Curve(..) | Row::Lane(_) => Entry::Fixed,
        }
    }

    fn value(&self, at: Spot) -> String {
        match self.rows[at.row] {
            Row::Person(person) => duties::written(self.rota, person, self.day),
            Row::Shift(shift) => {
                self.rota.model.shifts[shift].window().map(|window| self.range(window)).unwrap_or_default()
            }
            Row::Curve(curve, _) if self.is_period(at) => {
                self.period(at.column).figure(curve).map(|it| it.to_string()).unwrap_or_default()
            }
            Row::Curve(..) | Row::Lane(_) => self.cell(at).text,
        }
    }

    fn set_with_remark(&self, draft: &mut Scenario, at: Spot, typed: &str) -> Outcome<Remark> {
        let figure: Option<Figure> = if let Row::Curve(curve, _) = self.rows[at.row] { curve.edits() } else { None };
        match (self.rows[at.row], figure.filter(|_| self.is_period(at)), &mut draft.roster) {
            (Row::Person(person), ..) => duties::write(self.rota, draft, (person, self.day), typed),
            (Row::Shift(shift), _, Some(roster)) => {
                set_hours(&mut roster.shifts[shift], typed::hours(typed)?.next_from(Minutes::ZERO));
                Ok(None)
            }
            (_, Some(figure), Some(roster)) => self.period(at.column).set(roster, figure, typed).map(|()| None),
            _ => Err("this cell is worked out for you, and cannot be changed".into()),
        }
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let time: Span = self.timeline.span(at.column);
        let person: usize = match self.rows[at.row] {
            Row::Person(person) => person,
            Row::Lane(lane) => self.lanes[lane].turns.iter().find(|(_, span)| span.overlaps(time))?.0,
            Row::Shift(shift) => return Some(self.describe_shift(shift)),
            Row::Curve(..) => {
                return self.is_period(at).then(|| format!("{}: {}", self.range(time), self.period(at.column).words()));
            }
        };
        Some(duties::describe(self.rota, self.app.settings(), person, self.day))
    }
}

/// A flexible shift's lengths are cut to what its new hours can hold.
pub fn set_hours(shift: &mut Shift, span: Span) {
    (shift.start, shift.end) = (Some(Clock::at(span.start)), Some(Clock::at(span.end)));
    shift.length = shift.length.map(|(least, most)| (least.min(span.length()), most.min(span.length())));
}
