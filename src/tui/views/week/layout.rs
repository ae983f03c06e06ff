//! Which rows and columns the table of the Rota view has.

use std::ops::Range;
use std::rc::Rc;

use jiff::civil::Date;

use super::outline::Outline;
use crate::jobs::Rota;
use crate::roster::edit::Figure;
use crate::scenario::Roster;
use crate::tui::App;
use crate::tui::rota::Board;

/// With more rows than this, those of demand scroll with the people.
const MOST_FROZEN: usize = 7;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FootRow {
    /// One of the outline's needs.
    Demand(usize),
    AtWork,
    Short,
    Open,
    Risk,
    Pay,
    Sales,
    Share,
}

pub struct Foot {
    pub rows: Vec<FootRow>,
    /// The first that stays in sight. It is the row of open shifts, when there are any.
    pub first_frozen: usize,
}

impl Foot {
    pub fn of(board: &Board, needs: usize, wants_sales: bool, shows_risk: bool) -> Self {
        let roster: &Roster = &board.rota.basis.roster;
        let has_sales: bool = !roster.sales.is_empty();
        let types_sales: bool = has_sales || wants_sales || roster.demand.iter().any(|it| it.per_sales().is_some());
        let mut rows: Vec<FootRow> = (0..needs).map(FootRow::Demand).chain([FootRow::AtWork, FootRow::Short]).collect();
        rows.extend(board.has_pay().then_some(FootRow::Pay));
        // The rows of risk and sales do not count, so that typing the first figure moves nothing.
        let first_frozen: usize = if rows.len() <= MOST_FROZEN { 0 } else { needs };
        rows.extend(shows_risk.then_some(FootRow::Risk));
        rows.extend(types_sales.then_some(FootRow::Sales));
        rows.extend((has_sales && board.has_pay()).then_some(FootRow::Share));
        if !board.open.is_empty() {
            rows.insert(first_frozen, FootRow::Open);
        }
        Self { rows, first_frozen }
    }
}

pub struct WeekSheet<'a> {
    pub app: &'a App,
    pub rota: &'a Rota,
    pub board: Rc<Board>,
    pub figure: Figure,
    pub outline: Rc<Outline>,
    /// Those that can be in sight: all, or a week.
    pub days: Range<usize>,
    pub day_width: u16,
    /// What a cell's words may take of it.
    pub label_width: u16,
    pub shows_bars: bool,
    /// Whether each person has two lines.
    pub is_tall: bool,
    pub today: Date,
    pub foot: Foot,
    pub totals: Vec<Total>,
    /// How many rows can stay in sight, and leave half the screen to the people.
    pub most_frozen: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Total {
    Shifts,
    /// The hours of the week in sight, in a longer plan.
    Week,
    Hours,
    Departures,
    Pay,
}
