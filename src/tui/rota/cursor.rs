//! The person and the day under the cursor. Rota and Day are two zooms of one roster, and share them.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use jiff::civil::Date;

use super::Board;
use crate::jobs::Rota;
use crate::roster::score::Item;
use crate::scenario::{Name, Roster};
use crate::tui::app::NO_ROTA;
use crate::tui::dialog::{Reader, prompt};
use crate::tui::{App, Outcome, Spot, ViewId, typed};

/// Its first rows are those of the lineup, and its first columns the days.
pub const WEEK_GRID: &str = "week";
/// Its first rows are those of the lineup.
pub const DAY_GRID: &str = "day";

impl App {
    /// The day of the plan that Rota's cursor is on, and that Day shows.
    pub fn cursor_day(&self) -> usize {
        self.grids.cursor(WEEK_GRID).column.min(self.rota().map_or(0, |rota| rota.model.days().saturating_sub(1)))
    }

    /// `None` where the cursor is not on a person's row.
    pub fn roster_cursor(&self) -> Option<(Name, Date)> {
        let rota: &Rota = self.rota()?;
        let grid: &str = if self.view == ViewId::Day { self.focus().filter(|&id| id == DAY_GRID)? } else { WEEK_GRID };
        let person: Name = rota.model.people[self.board()?.lineup.person_at(self.grids.cursor(grid).row)?].name.clone();
        Some((person, rota.model.calendar.date(self.cursor_day() as i32)))
    }

    /// Shows a cell: in Day if that is the view, else in Rota. An unknown name or date keeps the cursor's.
    pub fn jump_to(&mut self, person: &Name, date: Date) {
        let Some(board) = self.board() else { return };
        let (rota, from): (&Rota, Spot) = (&board.rota, self.grids.cursor(WEEK_GRID));
        let row: usize = rota.model.person_index(person).map_or(from.row, |person| board.lineup.row_of(person));
        let column: usize = rota.model.calendar.day_of(date).unwrap_or(from.column);
        self.grids.set_cursor(WEEK_GRID, Spot { row, column });
        self.grids.set_cursor(DAY_GRID, Spot { row, ..self.grids.cursor(DAY_GRID) });
        if self.view != ViewId::Day {
            self.view = ViewId::Rota;
        }
    }
}

/// The seven days of the week on screen that holds `day`. Some may lie outside the plan.
pub fn week_of(app: &App, rota: &Rota, day: usize) -> Range<i32> {
    let weekday = rota.model.calendar.date(day as i32).weekday();
    let first = day as i32 - i32::from(weekday.since(app.settings().week_starts.weekday()));
    first..first + 7
}

/// With no person, the first row under the people.
pub fn show_cell(app: &mut App, person: Option<usize>, day: usize) {
    let Some(board) = app.board().filter(|board| person.is_none_or(|it| it < board.rota.model.people.len())) else {
        return;
    };
    go_to(app, person.map_or(board.lineup.lines.len(), |person| board.lineup.row_of(person)), day);
    if app.view != ViewId::Day {
        app.view = ViewId::Rota;
    }
}

pub fn go_to_day(app: &mut App, day: usize) {
    let last: usize = app.rota().map_or(0, |rota| rota.model.days() - 1);
    app.grids.set_cursor(WEEK_GRID, Spot { column: day.min(last), ..app.grids.cursor(WEEK_GRID) });
}

pub fn ask_date(app: &mut App) -> Outcome {
    let rota: Arc<Rota> = app.rota_or_refusal()?;
    let present: Date = rota.model.calendar.date(app.cursor_day() as i32);
    app.open(
        prompt("Go to a date", "Date", typed::shown(present), move |app, date| {
            let roster: &Roster = &rota.basis.roster;
            let outside =
                || format!("the plan runs from {} to {}", typed::shown(roster.starts), typed::shown(roster.ends()));
            go_to_day(app, rota.model.calendar.day_of(typed::date(date, present)?).ok_or_else(outside)?);
            Ok(())
        })
        .read_by(Reader::by(move |text, _| Ok(typed::date(text, present)?))),
    );
    Ok(())
}

pub fn next_moved(app: &mut App) -> Outcome {
    let board: Rc<Board> = app.board().ok_or(NO_ROTA)?;
    let places = board.rota.moved.iter().map(|&(person, day)| (board.lineup.row_of(person), day));
    let (row, day): (usize, usize) = next(app, places).ok_or("the last edit moved nothing")?;
    go_to(app, row, day);
    Ok(())
}

fn go_to(app: &mut App, row: usize, day: usize) {
    app.grids.set_cursor(WEEK_GRID, Spot::new(row, day));
    app.grids.set_cursor(DAY_GRID, Spot { row, ..app.grids.cursor(DAY_GRID) });
}

/// A breach that is no one person's is shown on the first row under the people.
pub fn next_breach(app: &mut App) -> Outcome {
    let board: Rc<Board> = app.board().ok_or(NO_ROTA)?;
    let Board { rota, lineup, .. } = &*board;
    let place = |item: &Item| (item.person.map_or(lineup.lines.len(), |person| lineup.row_of(person)), item.days.start);
    let (row, day): (usize, usize) =
        next(app, rota.score.breaches.iter().map(place)).ok_or("nothing is short or broken")?;
    go_to(app, row, day);
    let here = rota.score.breaches.iter().filter(|item| place(item) == (row, day));
    app.refuse(here.take(3).map(|item| item.words(&rota.model)).collect::<Vec<String>>().join(". ").into());
    Ok(())
}

/// The first (row, day) after the cursor, by day, going round at the end.
fn next(app: &App, places: impl Iterator<Item = (usize, usize)>) -> Option<(usize, usize)> {
    let row: usize = app.grids.cursor(if app.view == ViewId::Day { DAY_GRID } else { WEEK_GRID }).row;
    places.min_by_key(|&(other, day)| ((day, other) <= (app.cursor_day(), row), day, other))
}
