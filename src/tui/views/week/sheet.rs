//! The table of the Rota view.

use std::rc::Rc;

use jiff::civil::Date;
use ratatui::layout::Size;

use super::State;
use super::layout::{Foot, FootRow, Total, WeekSheet};
use super::outline::Outline;
use crate::jobs::Rota;
use crate::roster::edit::Figure;
use crate::roster::model::Model;
use crate::scenario::edit::Remark;
use crate::scenario::{Scenario, Settings};
use crate::tui::costs::{WIDE, beside_the_panel};
use crate::tui::rota::bars::{Scale, shade};
use crate::tui::rota::lineup::Line;
use crate::tui::rota::{Board, WEEK_GRID, detail, duties, labels, notes, offer, pay, zoom};
use crate::tui::strip::Strip;
use crate::tui::tools::risk;
use crate::tui::{App, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, ViewId, text};

const WIDEST_DAY: u16 = 20;
/// Room for any shift's hours. Days grow no further until every total has its column.
const AMPLE_DAY: u16 = 11;
const WIDEST_BARS: u16 = 48;
const CLOSED_DAY: u16 = 6;
const WIDEST_NAME: u16 = 24;

#[derive(Clone, Copy)]
enum Row {
    Team(usize),
    Person(usize),
    Foot(FootRow),
}

impl<'a> WeekSheet<'a> {
    pub fn new(app: &'a App) -> Option<Self> {
        let rota: &Rota = app.rota().filter(|rota| !rota.model.people.is_empty() && !rota.model.shifts.is_empty())?;
        let (outline, board): (Rc<Outline>, Rc<Board>) = (app.states.get::<State>().outline.of(rota), app.board()?);
        let figure: Figure = app.states.get::<State>().figure.unwrap_or(outline.figure);
        let days = zoom::week_in_sight(app).unwrap_or(0..rota.model.days());
        let hours = if days.len() < rota.model.days() { Total::Week } else { Total::Hours };
        let totals = Vec::from_iter([hours].into_iter().chain(outline.has_patterns.then_some(Total::Departures)));
        let foot: Foot =
            Foot::of(&board, outline.needs.len(), app.states.get::<State>().wants_sales, risk::is_shown(app));
        Some(Self {
            today: (app.today)(),
            app,
            rota,
            board,
            figure,
            outline,
            foot,
            totals,
            days,
            day_width: WIDEST_DAY,
            label_width: WIDEST_DAY,
            shows_bars: zoom::shows_bars(app),
            is_tall: false,
            most_frozen: usize::MAX,
        })
    }

    /// Widens the days to fill the screen. Further totals get a column if there is room left. A wider terminal never
    /// has fewer words, so they are chosen for the width that the view is left with once the side panel comes.
    pub fn fitted_to(mut self, Size { width, height }: Size) -> Self {
        let model: &Model = &self.rota.model;
        let lasting = lasting_width(self.app, width);
        let names = self.names_width();
        let totals: u16 = (model.days()..self.shape().columns).map(|column| self.width(column) + 1).sum();
        let closed = self.days.clone().filter(|&day| self.is_folded(day)).count() as u16;
        // A week that the plan cuts short is drawn to the same scale as the others.
        let count = if self.days.len() < model.days() { 7 } else { self.days.len() as u16 };
        let fitting = |width: u16, taken: u16| {
            let room = width.saturating_sub(names.min((width / 5).max(12)) + 2 + taken + closed * (CLOSED_DAY + 1));
            (room / (count - closed).max(1)).saturating_sub(1)
        };
        let least = self.least_day_width();
        // Bars, and a day of two shifts, fall back on codes anyway, so there the whole week comes before the hours.
        let gives_way = count <= 7 && (model.has_combinations() || self.shows_bars);
        let least = if gives_way { least.min(fitting(width, totals).max(5)) } else { least };
        let ample = if self.shows_bars { AMPLE_DAY + 4 } else { AMPLE_DAY };
        let wanted = least.max(6).max(fitting(lasting, totals).min(ample));
        let hours = self.totals.contains(&Total::Week).then_some(Total::Hours);
        let pay = self.board.has_pay().then_some(Total::Pay);
        let shifts = (!self.shows_bars).then_some(Total::Shifts);
        let (mut taken, mut has_all) = (totals, true);
        for total in [hours, pay, shifts].into_iter().flatten() {
            has_all &= fitting(lasting, taken + self.total_width(total) + 1) >= wanted.max(ample);
            if has_all {
                self.totals.insert(if total == Total::Shifts { 0 } else { self.totals.len() }, total);
                taken += self.total_width(total) + 1;
            }
        }
        let widest = if self.shows_bars { WIDEST_BARS } else { WIDEST_DAY };
        self.day_width = fitting(width, taken).min(widest).max(least);
        self.label_width = fitting(lasting, taken).min(if has_all { widest } else { ample }).max(least);
        let room = usize::from(height.saturating_sub(self.shape().header_lines + u16::from(self.shows_bars)));
        self.is_tall = self.shows_bars && self.shape().rows + model.people.len() <= room;
        self.most_frozen = room / 2;
        self
    }

    fn names_width(&self) -> u16 {
        (0..self.shape().rows).map(|row| text::width(&self.name(row).text)).max().unwrap_or(0)
    }

    fn least_day_width(&self) -> u16 {
        labels::least_width(&self.rota.model, self.app.settings(), !self.app.theme.is_ascii)
            .max(self.rota.model.people.len().to_string().len() as u16)
    }

    pub fn least_width(&self) -> u16 {
        let totals: u16 = self.totals.iter().map(|&total| self.total_width(total) + 1).sum();
        self.names_width().min(WIDEST_NAME) + 2 + self.days.len() as u16 * (self.least_day_width() + 1) + totals
    }

    /// Among bars, a day on which everything is closed gives its room to the others.
    fn is_folded(&self, day: usize) -> bool {
        let Rota { model, plan, .. } = self.rota;
        let is_idle = |person: usize| plan.duty(person, day).is_none() && self.app.offered(person, day).is_none();
        self.shows_bars && model.is_closed(day as i32) && (0..model.people.len()).all(is_idle)
    }

    /// `None` where the day is shown in words.
    pub fn scale(&self, day: usize) -> Option<Scale> {
        let has_bars = self.shows_bars && day < self.rota.model.days() && !self.is_folded(day);
        has_bars.then(|| Scale { hours: self.board.hours(), width: self.day_width })
    }

    /// From the plan's length and contracts, not from its figures, so that the days do not shift as hours change.
    fn total_width(&self, total: Total) -> u16 {
        let dues = self.rota.score.totals.iter().filter_map(|totals| totals.contracted);
        let digits = if self.rota.model.days() > 14 { 6 } else { 4 };
        match (total, dues.map(|due| text::width(&labels::in_hours(due)) + 1).max()) {
            (Total::Shifts, _) => 6,
            (Total::Week, due) => 4 + due.map_or(0, |_| 5),
            (Total::Hours, due) => (digits + due.unwrap_or(0)).max(5),
            (Total::Departures, _) => 3,
            (Total::Pay, _) => self.pay_width(),
        }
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
        let first_open =
            (0..self.rota.model.days().min(7)).find(|&day| !self.rota.model.is_closed(day as i32)).unwrap_or(0);
        Shape {
            frozen_rows: self.most_frozen.min(rows.len() - first_frozen),
            frozen_columns: self.totals.len(),
            header_lines: if self.day_width < 6 { 2 } else { 1 },
            has_ruler: self.shows_bars,
            page: Some((self.days.start, self.days.len())),
            home: Spot::new(self.board.lineup.first_person_row(), first_open),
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
            Some(Total::Week) => Cell::number("Week", Role::Heading),
            Some(Total::Hours) => Cell::number("Hours", Role::Heading),
            Some(Total::Departures) => Cell::number("≠", Role::Heading),
            Some(Total::Pay) => Cell::number("Pay", Role::Heading),
            None => {
                let calendar = &self.rota.model.calendar;
                let format = match self.width(column) {
                    ..6 => "%-d",
                    13.. if self.date(column) == self.today => "%a %-d today",
                    _ => "%a %-d",
                };
                let label = self.date(column).strftime(format).to_string();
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

    fn ruler(&self, column: usize) -> Strip {
        self.scale(column).map(|scale| scale.ruler(self.settings())).unwrap_or_default()
    }

    fn shade(&self, column: usize) -> Option<Role> {
        self.total(column).map_or_else(|| shade(self.date(column), self.today), |_| None)
    }

    fn height(&self, row: usize) -> u16 {
        1 + u16::from(self.is_tall && matches!(self.row(row), Row::Person(_)))
    }

    fn width(&self, column: usize) -> u16 {
        match self.total(column) {
            Some(total) => self.total_width(total),
            None if self.is_folded(column) => CLOSED_DAY,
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

    fn reading(&self, at: Spot, text: &str) -> Option<String> {
        match self.row(at.row) {
            Row::Person(_) => duties::reading(&self.rota.model, text).ok(),
            _ => crate::tui::rota::hours::reading(text, &self.rota.basis.roster.context().work).ok(),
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

/// What a view that is now `width` wide keeps on every wider terminal.
fn lasting_width(app: &App, width: u16) -> u16 {
    let is_alone = width + 2 >= app.size.width;
    if is_alone { width.min(beside_the_panel(WIDE).max(width_for_all_days(app))) } else { width }
}

/// In which every day of a month is in sight. Nothing for a week, for a longer plan, or in another view.
pub fn width_for_all_days(app: &App) -> u16 {
    let sheet = WeekSheet::new(app).filter(|sheet| app.view == ViewId::Rota && (8..=35).contains(&sheet.days.len()));
    sheet.map_or(0, |sheet| sheet.least_width())
}
