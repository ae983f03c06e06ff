//! The table of the Week view.

use std::rc::Rc;

use jiff::civil::Date;

use super::cover::CoverRow;
use super::labels;
use super::outline::Outline;
use crate::jobs::Rota;
use crate::roster::edit::Figure;
use crate::roster::model::Model;
use crate::roster::score::Totals;
use crate::scenario::edit::Remark;
use crate::scenario::{Minutes, Name, Person, Pin, Roster, Scenario};
use crate::tui::rota::duties::{WHOLE_DAY, is_away};
use crate::tui::rota::{WEEK_GRID, duties};
use crate::tui::{App, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, text};

const WIDEST_DAY: u16 = 15;
/// With more rows of demand than this, they scroll with the people.
const MOST_FROZEN: usize = 7;

pub struct WeekSheet<'a> {
    app: &'a App,
    pub rota: &'a Rota,
    pub figure: Figure,
    outline: Rc<Outline>,
    totals: Vec<Total>,
    day_width: u16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Total {
    Shifts,
    Hours,
    Departures,
}

impl<'a> WeekSheet<'a> {
    pub fn new(app: &'a App) -> Option<Self> {
        let rota: &Rota = app.rota().filter(|rota| !rota.model.people.is_empty() && !rota.model.shifts.is_empty())?;
        let outline: Rc<Outline> = app.views.week.outline.of(rota);
        let figure: Figure = app.views.week.figure.unwrap_or(outline.figure);
        let totals: Vec<Total> =
            [Total::Hours].into_iter().chain(outline.has_patterns.then_some(Total::Departures)).collect();
        Some(Self { app, rota, figure, outline, totals, day_width: WIDEST_DAY })
    }

    /// Widens the days to fill the screen, and counts shifts too if there is room left.
    pub fn fitted_to(mut self, width: u16) -> Self {
        let model: &Model = &self.rota.model;
        let names: u16 = (0..self.shape().rows).map(|row| text::width(&self.name(row).text)).max().unwrap_or(0);
        let totals: u16 = (model.days()..self.shape().columns).map(|column| self.width(column) + 1).sum();
        let room: u16 = width.saturating_sub(names.min((width / 5).max(12)) + 2 + totals);
        let least: u16 = labels::least_width(model, self.app.settings(), !self.app.theme.is_ascii)
            .max(model.people.len().to_string().len() as u16);
        let days: u16 = model.days() as u16;
        let fitting = |room: u16| (room / days).saturating_sub(1);
        let has_room_to_count: bool = fitting(room.saturating_sub(7)) >= least.max(6).max(fitting(room).min(11));
        if has_room_to_count {
            self.totals.insert(0, Total::Shifts);
        }
        self.day_width = fitting(room - 7 * u16::from(has_room_to_count)).min(WIDEST_DAY).max(least);
        self
    }

    fn people(&self) -> usize {
        self.rota.model.people.len()
    }

    fn cover_row(&self, row: usize) -> Option<CoverRow> {
        self.outline.cover.get(row.checked_sub(self.people())?).copied()
    }

    fn total(&self, column: usize) -> Option<Total> {
        Some(self.totals[column.checked_sub(self.rota.model.days())?.min(self.totals.len() - 1)])
    }

    fn date(&self, day: usize) -> Date {
        self.rota.model.calendar.date(day as i32)
    }

    fn away(&self) -> Cell {
        Cell::new("░".repeat(self.day_width.into()), Role::Away)
    }

    fn leave(&self) -> Cell {
        Cell::new(if self.day_width >= 5 { "leave" } else { "lv" }, Role::Muted).centred()
    }

    fn day_cell(&self, person: usize, day: usize) -> Cell {
        let model: &Model = &self.rota.model;
        let cell: Cell = match self.rota.plan.duty(person, day) {
            Some(duty) => {
                Cell::new(labels::label(model, self.app.settings(), duty, self.day_width), Role::Shift(duty.shift))
            }
            None if model.people[person].is_on_leave(day) => self.leave(),
            None if is_away(model, person, day, WHOLE_DAY) => self.away(),
            None => Cell::new("·", Role::Muted),
        };
        Cell { mark: duties::mark(self.rota, person, day), ..cell.centred() }
    }

    /// Until an edit has been scored, the selected cells are read from the scenario itself.
    fn just_edited(&self, at: Spot) -> Option<Cell> {
        let is_selected = || self.app.grids.selection(WEEK_GRID).contains(at);
        let roster: &Roster = self.app.roster().filter(|_| self.app.is_rota_behind() && is_selected())?;
        let (name, date): (&Name, Date) = (&self.rota.model.people[at.row].name, self.date(at.column));
        let person: &Person = &roster.staff[roster.entry_of(name)?];
        let holds = |days| roster.falls_on(days, date) && (days.dates().is_some() || !person.except.contains(&date));
        let is_for_cell = |pin: &&Pin| roster.falls_on(pin.on, date) && roster.stands_for(&pin.person, name);
        if person.leave.iter().any(|&days| holds(days)) {
            Some(self.leave())
        } else if person.unavailable.iter().any(|absence| absence.time.is_none() && holds(absence.days)) {
            Some(self.away())
        } else if let Some(pin) = roster.pins.iter().rfind(is_for_cell) {
            Some(
                Cell::new(pin.shift.as_ref().map_or("·", |id| id.as_str()), Role::Plain)
                    .centred()
                    .marked('•', Role::Accent),
            )
        } else {
            self.rota.plan.duty(at.row, at.column).is_none().then(|| Cell::new("·", Role::Muted).centred())
        }
    }

    fn departures(&self, person: usize) -> usize {
        (0..self.rota.model.days()).filter(|&day| self.rota.departs_from_pattern(person, day)).count()
    }

    fn total_cell(&self, person: usize, total: Total) -> Cell {
        let totals: &Totals = &self.rota.score.totals[person];
        match total {
            Total::Shifts => Cell::number(totals.shifts, Role::Muted),
            Total::Departures => Cell::number(self.departures(person), Role::Muted),
            Total::Hours => {
                let mark: Option<(char, Role)> = self.rota.breaches_of(person).next().map(|_| ('!', Role::Bad));
                Cell { mark, ..Cell::number(hours_text(totals), Role::Plain) }
            }
        }
    }

    fn describe_total(&self, person: usize) -> String {
        let (model, totals): (&Model, &Totals) = (&self.rota.model, &self.rota.score.totals[person]);
        if let Some(breach) = self.rota.breaches_of(person).next() {
            return breach.words(model);
        }
        let mut parts: Vec<String> =
            vec![text::counted(totals.shifts as usize, "shift"), format!("{} worked", totals.worked)];
        parts.extend((totals.leave > Minutes::ZERO).then(|| format!("{} of leave", totals.leave)));
        parts.extend(totals.contracted.map(|hours| format!("contract {hours}")));
        parts.extend(
            model.people[person]
                .pattern_on(0)
                .map(|_| text::counted(self.departures(person), "departure") + " from the pattern"),
        );
        format!("{}: {}", model.people[person].name, parts.join(", "))
    }
}

/// "36" or, against a contract, "34.5/35". Paid leave counts.
fn hours_text(totals: &Totals) -> String {
    let hours = |time: Minutes| ((f64::from(time.0) / 6.0).round() / 10.0).to_string();
    hours(totals.worked + totals.leave) + &totals.contracted.map(|due| format!("/{}", hours(due))).unwrap_or_default()
}

impl Sheet for WeekSheet<'_> {
    fn id(&self) -> &'static str {
        WEEK_GRID
    }

    fn shape(&self) -> Shape {
        Shape {
            frozen_rows: if self.outline.cover.len() <= MOST_FROZEN { self.outline.cover.len() } else { 2 },
            frozen_columns: self.totals.len(),
            header_lines: if self.day_width < 6 { 2 } else { 1 },
            ..Shape::new(self.people() + self.outline.cover.len(), self.rota.model.days() + self.totals.len())
        }
    }

    fn name(&self, row: usize) -> Cell {
        match self.cover_row(row) {
            Some(row) => row.name(&self.rota.model, self.figure),
            None => Cell::new(self.rota.model.people[row].name.as_str(), Role::Plain),
        }
    }

    fn header(&self, column: usize) -> Cell {
        match self.total(column) {
            Some(Total::Shifts) => Cell::number("Shifts", Role::Heading),
            Some(Total::Hours) => Cell::number("Hours", Role::Heading),
            Some(Total::Departures) => Cell::number("≠", Role::Heading),
            None => {
                let calendar = &self.rota.model.calendar;
                let label: String =
                    self.date(column).strftime(if self.day_width < 6 { "%-d" } else { "%a %-d" }).to_string();
                let cell: Cell =
                    Cell::new(label, if calendar.is_weekend(column as i32) { Role::Muted } else { Role::Heading });
                Cell { mark: calendar.is_holiday(column as i32).then_some(('◆', Role::Warning)), ..cell.centred() }
            }
        }
    }

    fn column_words(&self, column: usize) -> String {
        match self.total(column) {
            Some(_) => self.header(column).text,
            None => self.date(column).strftime("%A %-d %B").to_string(),
        }
    }

    fn overline(&self, column: usize) -> String {
        let letters: usize = usize::from(self.day_width).min(3);
        let weekday =
            || format!("{:^1$}", &self.date(column).strftime("%a").to_string()[..letters], self.day_width.into());
        if self.total(column).is_some() { String::new() } else { weekday() }
    }

    fn width(&self, column: usize) -> u16 {
        let has_contracts = || self.rota.score.totals.iter().any(|totals| totals.contracted.is_some());
        // From the plan's length, not its figures, so that the days do not shift as hours change.
        let digits: u16 = if self.rota.model.days() > 14 { 6 } else { 4 };
        match self.total(column) {
            Some(Total::Shifts) => 6,
            Some(Total::Hours) if has_contracts() => {
                let due = self
                    .rota
                    .score
                    .totals
                    .iter()
                    .map(|totals| hours_text(&Totals { contracted: totals.contracted, ..Totals::default() }));
                due.map(|text| text::width(&text)).max().unwrap_or(1) - 1 + digits
            }
            Some(Total::Hours) => digits.max(5),
            Some(Total::Departures) => 3,
            None => self.day_width,
        }
    }

    fn cell(&self, at: Spot) -> Cell {
        match (self.cover_row(at.row), self.total(at.column)) {
            (None, None) => self.just_edited(at).unwrap_or_else(|| self.day_cell(at.row, at.column)),
            (None, Some(total)) => self.total_cell(at.row, total),
            (Some(row), None) => row.cell(self.rota, at.column, self.figure, self.day_width),
            (Some(CoverRow::AtWork), Some(Total::Departures)) => {
                Cell::number((0..self.people()).map(|person| self.departures(person)).sum::<usize>(), Role::Plain)
            }
            (Some(_), Some(_)) => Cell::default(),
        }
    }

    fn entry(&self, at: Spot) -> Entry {
        match (self.cover_row(at.row), self.total(at.column)) {
            (None, None) => Entry::Text,
            (Some(CoverRow::Demand { .. }), None) => Entry::Number(1),
            _ => Entry::Fixed,
        }
    }

    fn value(&self, at: Spot) -> String {
        match (self.entry(at), self.cover_row(at.row)) {
            (Entry::Fixed, _) => self.cell(at).text,
            (_, None) => duties::written(self.rota, at.row, at.column),
            (_, Some(row)) => {
                let count: Option<u32> =
                    row.staffing(self.rota, at.column).and_then(|staffing| staffing.figure(self.figure));
                count.map(|count| count.to_string()).unwrap_or_default()
            }
        }
    }

    fn set_with_remark(&self, draft: &mut Scenario, at: Spot, typed: &str) -> Outcome<Remark> {
        match (self.cover_row(at.row), &mut draft.roster) {
            _ if self.entry(at) == Entry::Fixed => Err("this cell is worked out for you, and cannot be changed".into()),
            (Some(row), Some(roster)) => {
                row.set(&self.rota.model, roster, at.column, self.figure, typed).map(|()| None)
            }
            _ => duties::write(self.rota, draft, (at.row, at.column), typed),
        }
    }

    fn describe(&self, at: Spot) -> Option<String> {
        match (self.cover_row(at.row), self.total(at.column)) {
            (None, None) => Some(duties::describe(self.rota, self.app.settings(), at.row, at.column)),
            (None, Some(_)) => Some(self.describe_total(at.row)),
            (Some(row), None) => Some(row.describe(self.rota, at.column)),
            (Some(_), Some(_)) => None,
        }
    }
}
