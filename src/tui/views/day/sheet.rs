//! The table of the Day view: a bar for each person and each shift, then the curves.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::State;
use super::curves::{self, Curve, Period};
use super::posts::{self, Lane, Post};
use crate::jobs::Rota;
use crate::roster::Span;
use crate::roster::edit::{Figure, Need, Vacancy};
use crate::roster::model::Model;
use crate::scenario::edit::Remark;
use crate::scenario::{Minutes, Scenario, Shift};
use crate::tui::rota::demand::Staffing;
use crate::tui::rota::lineup::Line;
use crate::tui::rota::reshape::set_hours;
use crate::tui::rota::timeline::Timeline;
use crate::tui::rota::{Board, DAY_GRID, detail, duties, offer, open, pay};
use crate::tui::{App, Cell, Entry, Outcome, Role, Shape, Sheet, Spot, text, typed};
use crate::values::field::Value;

const POSTS_GRID: &str = "posts";
const WIDEST_PERIOD: u16 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Row {
    Team(usize),
    Person(usize),
    /// The hours of the shift itself.
    Shift(usize),
    Lane(usize),
    /// One of the day's open shifts.
    Open(usize),
    /// Of one of the needs.
    Curve(Curve, usize),
}

pub struct DaySheet<'a> {
    pub app: &'a App,
    pub rota: &'a Rota,
    pub board: Rc<Board>,
    pub day: usize,
    pub timeline: Timeline,
    pub rows: Vec<Row>,
    /// Each, with its slot in each column.
    needs: Vec<(Need, Vec<Option<usize>>)>,
    /// The need that has all its curves, at the bottom. Each of the others has one row.
    pub chosen: usize,
    lanes: Vec<Lane>,
    /// The rows of the chosen need.
    frozen_rows: usize,
    pub period_width: u16,
    /// Whether the last column has room for each person's hours, or only for their sign.
    pub shows_hours: bool,
}

impl<'a> DaySheet<'a> {
    pub fn new(app: &'a App) -> Option<Self> {
        let rota: &Rota = app.rota().filter(|rota| !rota.model.people.is_empty() && !rota.model.shifts.is_empty())?;
        let (day, board): (usize, Rc<Board>) = (app.cursor_day(), app.board()?);
        let timeline: Timeline = Timeline::of(rota, day);
        let with_slots = |need: Need| (need.clone(), curves::slots(rota, &need, day, timeline));
        let needs: Vec<(Need, Vec<Option<usize>>)> = curves::needs(rota).into_iter().map(with_slots).collect();
        let chosen: usize = app.states.get::<State>().curve % needs.len();
        let mut lanes: Vec<Lane> = Vec::new();
        let mut rows: Vec<Row> = Vec::new();
        if app.states.get::<State>().is_by_post {
            lanes = posts::lanes(rota, day, timeline.whole());
            rows.extend((0..lanes.len()).map(Row::Lane));
        } else {
            rows.extend(board.lineup.lines.iter().map(|&line| match line {
                Line::Team(team) => Row::Team(team),
                Line::Person(person) => Row::Person(person),
            }));
            let shifts: &[Shift] = rota.model.own_shifts();
            rows.extend((0..shifts.len()).filter(|&shift| shifts[shift].start.is_some()).map(Row::Shift));
        }
        rows.extend((0..board.open_on(day).len()).map(Row::Open));
        let others = (0..needs.len()).filter(|&need| need != chosen);
        rows.extend(others.map(|need| Row::Curve(Curve::People(Figure::Required), need)));
        let curves: Vec<Curve> = curves::rows(rota, &needs[chosen].0);
        rows.extend(curves.iter().map(|&curve| Row::Curve(curve, chosen)));
        let (frozen_rows, period_width, shows_hours) = (curves.len(), 4, true);
        Some(Self {
            app,
            rota,
            board,
            day,
            timeline,
            rows,
            needs,
            chosen,
            lanes,
            frozen_rows,
            period_width,
            shows_hours,
        })
    }

    /// Periods as wide as the screen allows, and never too narrow for the figures that can be typed.
    pub fn fitted_to(mut self, width: u16) -> Self {
        let names: u16 = (0..self.rows.len()).map(|row| text::width(&self.name(row).text)).max().unwrap_or(0);
        let room: u16 = width.saturating_sub(names.min((width / 5).max(12)) + 2);
        let columns: u16 = self.timeline.columns as u16;
        let figures = self
            .rows
            .iter()
            .filter_map(|&row| if let Row::Curve(curve, need) = row { Some((curve, need)) } else { None });
        let largest = figures.flat_map(|curve| (0..self.timeline.columns).map(move |column| (curve, column)));
        let largest: u32 =
            largest.filter_map(|((curve, need), column)| self.period(need, column).figure(curve)).max().unwrap_or(0);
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

    pub fn period(&self, need: usize, column: usize) -> Period<'_> {
        let (need, slots) = &self.needs[need];
        Period { rota: self.rota, day: self.day, time: self.timeline.span(column), need, index: slots[column] }
    }

    pub fn vacancy(&self, index: usize) -> &Vacancy {
        &self.board.open_on(self.day)[index]
    }

    fn is_period(&self, at: Spot) -> bool {
        at.column < self.timeline.columns
    }

    pub fn range(&self, span: Span) -> String {
        self.app.settings().range(span.on_the_clock())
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
        if self.app.states.get::<State>().is_by_post { POSTS_GRID } else { DAY_GRID }
    }

    fn shape(&self) -> Shape {
        Shape {
            frozen_rows: self.frozen_rows,
            frozen_columns: 1,
            has_gaps: false,
            home: Spot::new(
                if self.app.states.get::<State>().is_by_post { 0 } else { self.board.lineup.first_person_row() },
                0,
            ),
            foot: self.rows.iter().position(|row| matches!(row, Row::Curve(..))),
            ..Shape::new(self.rows.len(), self.timeline.columns + 1)
        }
    }

    fn name(&self, row: usize) -> Cell {
        let model: &Model = &self.rota.model;
        match self.rows[row] {
            Row::Team(team) => self.board.heading(team),
            Row::Person(person) => self.board.name(person),
            Row::Open(index) => {
                let vacancy: &Vacancy = self.vacancy(index);
                let shift: String = vacancy.open.shift.iter().map(|id| id.to_string()).collect();
                let what: String = format!("Open {}{shift}{}", open::times(vacancy), open::whom(vacancy));
                Cell::new(what.replace("  ", " ").trim(), Role::Heading)
            }
            Row::Shift(shift) => Cell::new(format!("Shift {}", model.shifts[shift].id), Role::Muted),
            Row::Lane(lane) => {
                let post: Post = self.lanes[lane].post;
                Cell::new(
                    post.name(self.rota),
                    if lane > 0 && self.lanes[lane - 1].post == post { Role::Muted } else { Role::Heading },
                )
            }
            Row::Curve(curve, index) => {
                let (need, whom): (&Need, String) = (&self.needs[index].0, self.needs[index].0.whom());
                let name: String = match curve {
                    _ if index != self.chosen => format!("{} needs", if whom.is_empty() { "The day" } else { &whom }),
                    Curve::AtWork if need.skill.is_some() => format!("On {whom}"),
                    Curve::AtWork if !whom.is_empty() => format!("{whom} at work"),
                    _ => curve.name(),
                };
                Cell::new(name, Role::Muted)
            }
        }
    }

    fn banner(&self, row: usize) -> Option<Cell> {
        let Row::Team(team) = self.rows[row] else { return None };
        Some(Cell::new(
            pay::team_on(&self.board, self.app.settings(), &self.board.lineup.teams[team], self.day),
            Role::Muted,
        ))
    }

    fn opens(&self, at: Spot) -> Option<fn(&mut App) -> Outcome> {
        if let Row::Open(_) = self.rows[at.row] { Some(open::give) } else { None }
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
            Row::Shift(_) | Row::Team(_) => Cell::default(),
            Row::Open(index) => self.open_cell(at, self.vacancy(index)),
            Row::Lane(lane) => self.lane_cell(at, &self.lanes[lane]),
            Row::Curve(curve, need) => self.curve_cell(at.column, curve, need),
        }
    }

    fn entry(&self, at: Spot) -> Entry {
        match self.rows[at.row] {
            Row::Person(_) | Row::Shift(_) => Entry::Text,
            Row::Curve(Curve::Calls | Curve::Workload, _) if self.is_period(at) => Entry::Number(5),
            Row::Curve(Curve::People(_), _) if self.is_period(at) => Entry::Number(1),
            Row::Curve(..) | Row::Lane(_) | Row::Team(_) | Row::Open(_) => Entry::Fixed,
        }
    }

    fn value(&self, at: Spot) -> String {
        match self.rows[at.row] {
            Row::Person(person) => duties::written(self.rota, person, self.day),
            Row::Shift(shift) => {
                self.rota.model.shifts[shift].window().map(|window| self.range(window)).unwrap_or_default()
            }
            Row::Curve(curve, need) if self.is_period(at) => {
                self.period(need, at.column).figure(curve).map(|it| it.to_string()).unwrap_or_default()
            }
            Row::Curve(..) | Row::Lane(_) | Row::Team(_) | Row::Open(_) => self.cell(at).text,
        }
    }

    fn set_run(
        &self,
        draft: &mut Scenario,
        row: usize,
        columns: RangeInclusive<usize>,
        typed: &str,
    ) -> Outcome<Vec<String>> {
        let is_fixed: bool = self.entry(Spot::new(row, *columns.end())) == Entry::Fixed;
        let remarks: Vec<Remark> = match (self.rows[row], &mut draft.roster) {
            (Row::Person(person), _) => vec![duties::write(self.rota, draft, (person, self.day), typed)?],
            (Row::Shift(shift), Some(roster)) => {
                set_hours(&mut roster.shifts[shift], typed::hours(typed, &[])?.next_from(Minutes::ZERO));
                Vec::new()
            }
            (Row::Curve(curve, need), Some(roster)) if let Some(figure) = curve.edits().filter(|_| !is_fixed) => {
                let is_painted: bool = !typed.contains(['-', ' ']);
                let periods =
                    columns.map(|column| self.period(need, column)).take(if is_painted { usize::MAX } else { 1 });
                let open: Vec<Period> = periods.filter(|period| !(is_painted && period.is_closed())).collect();
                if open.is_empty() {
                    return Err("it is closed then; change the opening hours in Rules".into());
                }
                let runs =
                    open.chunk_by(|one, next| one.time.end == next.time.start && one.place().0 == next.place().0);
                runs.map(|run| run[0].set(run[run.len() - 1], roster, figure, typed)).collect::<Outcome<_>>()?
            }
            _ => return Err("this cell is worked out for you, and cannot be changed".into()),
        };
        Ok(remarks.into_iter().flatten().collect())
    }

    fn reading(&self, at: Spot, text: &str) -> Option<String> {
        match self.rows[at.row] {
            Row::Person(_) => duties::reading(&self.rota.model, text).ok(),
            Row::Shift(_) => Some(typed::hours(text, &[]).ok()?.reading(text)),
            _ => crate::tui::rota::hours::reading(text, &self.rota.basis.roster.context().work).ok(),
        }
    }

    fn describe(&self, at: Spot) -> Option<String> {
        let (time, settings) = (self.timeline.span(at.column), self.app.settings());
        let person: usize = match self.rows[at.row] {
            Row::Person(person) => person,
            Row::Lane(lane) => self.lanes[lane].turns.iter().find(|(_, span)| span.overlaps(time))?.0,
            Row::Shift(shift) => return Some(self.describe_shift(shift)),
            Row::Team(team) => {
                let team = &self.board.lineup.teams[team];
                return Some(format!(
                    "{}, the whole plan: {}",
                    team.label,
                    pay::team_totals(&self.board, settings, team)
                ));
            }
            Row::Open(index) => {
                return Some(open::describe(
                    &self.rota.model,
                    settings,
                    self.day,
                    std::slice::from_ref(self.vacancy(index)),
                ));
            }
            Row::Curve(_, need) => {
                let period: Period = self.period(need, Some(at.column).filter(|_| self.is_period(at))?);
                return Some(
                    format!("{} {}: {}", period.need.whom(), self.range(time), period.words()).trim().to_owned(),
                );
            }
        };
        let words = detail::describe(&self.board, settings, (person, self.day), true);
        Some(offer::before(words, self.app, (person, self.day)))
    }
}
