//! The table of the Rota view.

use std::rc::Rc;

use jiff::civil::Date;
use ratatui::layout::Size;

use super::foot::{Foot, FootRow};
use super::labels;
use super::outline::Outline;
use super::people::hours_text;
use crate::jobs::Rota;
use crate::roster::edit::Figure;
use crate::roster::model::Model;
use crate::roster::score::Totals;
use crate::scenario::edit::Remark;
use crate::scenario::{Scenario, Settings};
use crate::tui::rota::lineup::Line;
use crate::tui::rota::{Board, WEEK_GRID, detail, duties, notes, offer, pay};
use crate::tui::tools::risk;
use crate::tui::{App, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, text};

const WIDEST_DAY: u16 = 15;

pub struct WeekSheet<'a> {
    pub app: &'a App,
    pub rota: &'a Rota,
    pub board: Rc<Board>,
    pub figure: Figure,
    pub outline: Rc<Outline>,
    pub day_width: u16,
    today: Date,
    foot: Foot,
    totals: Vec<Total>,
    /// How many rows can stay in sight, and leave half the screen to the people.
    most_frozen: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Total {
    Shifts,
    Hours,
    Departures,
    Pay,
}

#[derive(Clone, Copy)]
enum Row {
    Team(usize),
    Person(usize),
    Foot(FootRow),
}

impl<'a> WeekSheet<'a> {
    pub fn new(app: &'a App) -> Option<Self> {
        let rota: &Rota = app.rota().filter(|rota| !rota.model.people.is_empty() && !rota.model.shifts.is_empty())?;
        let (outline, board): (Rc<Outline>, Rc<Board>) = (app.views.week.outline.of(rota), app.board()?);
        let figure: Figure = app.views.week.figure.unwrap_or(outline.figure);
        let totals: Vec<Total> =
            [Total::Hours].into_iter().chain(outline.has_patterns.then_some(Total::Departures)).collect();
        let foot: Foot = Foot::of(&board, outline.needs.len(), app.views.week.wants_sales, risk::is_shown(app));
        Some(Self {
            today: (app.today)(),
            app,
            rota,
            board,
            figure,
            outline,
            foot,
            totals,
            day_width: WIDEST_DAY,
            most_frozen: usize::MAX,
        })
    }

    /// Widens the days to fill the screen. Pay, and then a count of shifts, get a column if there is room left.
    pub fn fitted_to(mut self, Size { width, height }: Size) -> Self {
        let model: &Model = &self.rota.model;
        let names: u16 = (0..self.shape().rows).map(|row| text::width(&self.name(row).text)).max().unwrap_or(0);
        let totals: u16 = (model.days()..self.shape().columns).map(|column| self.width(column) + 1).sum();
        let mut room: u16 = width.saturating_sub(names.min((width / 5).max(12)) + 2 + totals);
        let least: u16 = labels::least_width(model, self.app.settings(), !self.app.theme.is_ascii)
            .max(model.people.len().to_string().len() as u16);
        let fitting = |room: u16| (room / model.days() as u16).saturating_sub(1);
        // A day of two shifts falls back on their ids anyway, so there the whole week comes before the hours.
        let least: u16 =
            if model.has_combinations() && model.days() <= 7 { least.min(fitting(room).max(5)) } else { least };
        let wanted: u16 = least.max(6).max(fitting(room).min(11));
        let pay = self.board.has_pay().then(|| (Total::Pay, self.pay_width() + 1));
        for (total, needs) in pay.into_iter().chain([(Total::Shifts, 7)]) {
            if fitting(room.saturating_sub(needs)) >= wanted {
                self.totals.insert(if total == Total::Shifts { 0 } else { self.totals.len() }, total);
                room -= needs;
            }
        }
        self.day_width = fitting(room).min(WIDEST_DAY).max(least);
        self.most_frozen = usize::from(height.saturating_sub(self.shape().header_lines) / 2);
        self
    }

    pub fn settings(&self) -> &'a Settings {
        self.app.settings()
    }

    pub fn pay_width(&self) -> u16 {
        text::width(&self.settings().pay(self.rota.score.pay))
    }

    fn lines(&self) -> &[Line] {
        &self.board.lineup.lines
    }

    pub fn foot_row(&self, row: usize) -> Option<FootRow> {
        self.foot.rows.get(row.checked_sub(self.lines().len())?).copied()
    }

    pub fn row_of(&self, wanted: FootRow) -> Option<usize> {
        self.foot.rows.iter().position(|&row| row == wanted).map(|index| self.lines().len() + index)
    }

    fn row(&self, row: usize) -> Row {
        match self.lines().get(row) {
            Some(&Line::Team(team)) => Row::Team(team),
            Some(&Line::Person(person)) => Row::Person(person),
            None => Row::Foot(self.foot.rows[row - self.lines().len()]),
        }
    }

    fn total(&self, column: usize) -> Option<Total> {
        Some(self.totals[column.checked_sub(self.rota.model.days())?.min(self.totals.len() - 1)])
    }

    pub fn date(&self, day: usize) -> Date {
        self.rota.model.calendar.date(day as i32)
    }
}

impl Sheet for WeekSheet<'_> {
    fn id(&self) -> &'static str {
        WEEK_GRID
    }

    fn shape(&self) -> Shape {
        let Foot { rows, first_frozen } = &self.foot;
        Shape {
            frozen_rows: self.most_frozen.min(rows.len() - first_frozen),
            frozen_columns: self.totals.len(),
            header_lines: if self.day_width < 6 { 2 } else { 1 },
            home: Spot::new(self.board.lineup.first_person_row(), 0),
            foot: Some(self.lines().len() + first_frozen + usize::from(!self.board.open.is_empty())),
            ..Shape::new(self.lines().len() + rows.len(), self.rota.model.days() + self.totals.len())
        }
    }

    fn name(&self, row: usize) -> Cell {
        match self.row(row) {
            Row::Team(team) => self.board.heading(team),
            Row::Person(person) => self.board.name(person),
            Row::Foot(row) => row.name(self),
        }
    }

    fn banner(&self, row: usize) -> Option<Cell> {
        match self.row(row) {
            Row::Team(team) => Some(Cell::new(
                pay::team_totals(&self.board, self.settings(), &self.board.lineup.teams[team]),
                Role::Muted,
            )),
            Row::Person(_) => None,
            Row::Foot(row) => row.banner(self),
        }
    }

    fn header(&self, column: usize) -> Cell {
        match self.total(column) {
            Some(Total::Shifts) => Cell::number("Shifts", Role::Heading),
            Some(Total::Hours) => Cell::number("Hours", Role::Heading),
            Some(Total::Departures) => Cell::number("≠", Role::Heading),
            Some(Total::Pay) => Cell::number("Pay", Role::Heading),
            None => {
                let calendar = &self.rota.model.calendar;
                let label: String =
                    self.date(column).strftime(if self.day_width < 6 { "%-d" } else { "%a %-d" }).to_string();
                let cell: Cell =
                    Cell::new(label, if calendar.is_weekend(column as i32) { Role::Muted } else { Role::Heading });
                let holiday = calendar.is_holiday(column as i32).then_some(('◆', Role::Warning));
                let today = (self.date(column) == self.today).then_some(('▾', Role::Accent));
                let over = (column < self.rota.model.days_over).then_some(('✓', Role::Muted));
                let cell = if today.is_some() { Cell { role: Role::Accent, ..cell } } else { cell };
                Cell {
                    mark: today.or(notes::mark(self.rota, None, Some(column))).or(holiday).or(over),
                    ..cell.centred()
                }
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
            Some(Total::Pay) => self.pay_width(),
            None => self.day_width,
        }
    }

    fn cell(&self, at: Spot) -> Cell {
        match (self.row(at.row), self.total(at.column)) {
            (Row::Person(person), None) => {
                self.just_edited(person, at).unwrap_or_else(|| self.day_cell(person, at.column))
            }
            (Row::Person(person), Some(total)) => self.total_cell(person, total),
            (Row::Foot(row), None) => row.cell(self, at.column),
            (Row::Foot(row), Some(Total::Pay)) => Cell::number(row.total(self).unwrap_or_default(), Role::Plain),
            (Row::Foot(FootRow::AtWork), Some(Total::Departures)) => {
                let people = 0..self.rota.model.people.len();
                Cell::number(people.map(|person| self.departures(person)).sum::<usize>(), Role::Plain)
            }
            (Row::Foot(_) | Row::Team(_), _) => Cell::default(),
        }
    }

    fn entry(&self, at: Spot) -> Entry {
        match (self.row(at.row), self.total(at.column)) {
            (Row::Person(_), None) => Entry::Text,
            (Row::Foot(row), None) => row.entry(self, at.column),
            _ => Entry::Fixed,
        }
    }

    fn opens(&self, at: Spot) -> Option<fn(&mut App) -> Outcome> {
        self.foot_row(at.row).filter(|_| self.total(at.column).is_none())?.opens(self, at.column)
    }

    fn value(&self, at: Spot) -> String {
        match (self.row(at.row), self.total(at.column)) {
            (Row::Person(person), None) => duties::written(self.rota, person, at.column),
            (Row::Foot(row), None) => row.value(self, at.column),
            _ => self.cell(at).text,
        }
    }

    fn set_with_remark(&self, draft: &mut Scenario, at: Spot, typed: &str) -> Outcome<Remark> {
        match (self.row(at.row), &mut draft.roster) {
            (Row::Foot(row), Some(roster)) if self.entry(at) != Entry::Fixed => row.set(self, roster, at.column, typed),
            (Row::Person(person), _) if self.entry(at) != Entry::Fixed => {
                duties::write(self.rota, draft, (person, at.column), typed)
            }
            _ => Err("this cell is worked out for you, and cannot be changed".into()),
        }
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let day: usize = at.column;
        match (self.row(at.row), self.total(day)) {
            (Row::Person(person), None) => {
                let words = detail::describe(&self.board, self.settings(), (person, day), false);
                Some(offer::before(words, self.app, (person, day)))
            }
            (Row::Person(person), Some(_)) => Some(self.describe_total(person)),
            (Row::Foot(row), None) => Some(notes::after(row.describe(self, day), self.rota, day)),
            (Row::Team(team), None) => {
                let (team, date) = (&self.board.lineup.teams[team], self.date(day).strftime("%a %-d %b"));
                let words: String = pay::team_on(&self.board, self.settings(), team, day);
                Some(notes::after(format!("{}, {date}: {words}", team.label), self.rota, day))
            }
            (Row::Foot(_) | Row::Team(_), Some(_)) => None,
        }
    }
}
