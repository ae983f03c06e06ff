//! Cover drawn against demand, under the periods that it belongs to.

use ratatui::layout::{Position, Rect};

use super::curves::Curve;
use super::sheet::{DaySheet, Row};
use super::{State, row_under_cursor};
use crate::roster::edit::Figure;
use crate::tui::canvas::{after, line};
use crate::tui::placement::Placement;
use crate::tui::rota::demand::Staffing;
use crate::tui::{App, Canvas, Outcome, Role, Sheet, Spot, grid};

const TALLEST: u16 = 16;
const LEGEND: [(&str, &str, Role); 4] = [
    ("█", "at work", Role::Good),
    ("▓", "too many", Role::Muted),
    ("░", "desired", Role::Warning),
    ("!", "required", Role::Bad),
];

#[derive(Clone, Copy)]
pub struct Scale {
    area: Rect,
    peak: u32,
}

impl Scale {
    /// How many people it takes to reach a line of the chart.
    fn people_at(self, y: u16) -> u32 {
        u32::from(self.area.bottom() - y - 1) * self.peak / u32::from(self.area.height) + 1
    }
}

pub fn draw(sheet: &DaySheet, placement: &Placement, canvas: &mut Canvas, room: Rect) -> Option<Scale> {
    if !sheet.has_curve() || room.height < 4 {
        return None;
    }
    let all: Vec<Staffing> =
        (0..sheet.timeline.columns).map(|column| sheet.period(sheet.chosen, column).staffing()).collect();
    // One more than the most, so that there is somewhere to click to ask for more.
    let peak: u32 = all.iter().map(|it| it.present.max(it.desired).max(it.required)).max()? + 1;
    let lines: u16 = (room.height - 1).min(TALLEST);
    let height: u16 = if peak <= lines.into() { (lines / peak as u16).min(2) * peak as u16 } else { lines };
    let scale: Scale = Scale { area: Rect { height, ..room }, peak };
    let left: u16 = placement.columns.first()?.1.x;
    for y in scale.area.y..scale.area.bottom() {
        let people: u32 = scale.people_at(y);
        if y == scale.area.y || scale.people_at(y - 1) != people {
            canvas.right(Rect::new(room.x, y, (left - room.x).saturating_sub(2), 1), &people.to_string(), Role::Muted);
        }
        for (staffing, strip) in placement.columns.iter().filter_map(|&(column, strip)| Some((all.get(column)?, strip)))
        {
            if let Some((glyph, _, role)) = shade(staffing, people).map(|index| LEGEND[index]) {
                canvas.fill(
                    Rect { y, height: 1, width: strip.width - u16::from(strip.width > 2), ..strip },
                    glyph,
                    role,
                );
            }
        }
    }
    let mut rest: Rect = after(line(room, height.into()), left - room.x);
    for (index, (glyph, words, role)) in LEGEND.into_iter().enumerate() {
        rest = canvas.text(rest, glyph, role);
        rest = canvas.text(rest, &format!(" {}{words}   ", if index > 1 { "short of " } else { "" }), Role::Muted);
    }
    Some(scale)
}

/// The entry of the legend for one cell of the chart.
fn shade(staffing: &Staffing, people: u32) -> Option<usize> {
    let is_wanted: bool = people <= staffing.desired.max(staffing.required);
    [
        people <= staffing.present && is_wanted,
        people <= staffing.present,
        is_wanted && people > staffing.required,
        is_wanted,
    ]
    .iter()
    .position(|&holds| holds)
}

/// Sets the period's demand to the height clicked: the figure that the cursor is on, or else the last
/// row of people wanted. Returns whether the click was on the chart.
pub fn click(app: &mut App, at: Position) -> Outcome<bool> {
    let Some((scale, sheet)) =
        app.states.get::<State>().chart.get().filter(|scale| scale.area.contains(at)).zip(DaySheet::new(app))
    else {
        return Ok(false);
    };
    let Some((column, _)) =
        app.grids.column_under(sheet.id(), at.x).filter(|&(column, _)| column < sheet.timeline.columns)
    else {
        return Ok(true);
    };
    let row_of = |wanted: Row| sheet.rows.iter().position(|&row| row == wanted);
    let chosen: Option<Row> = row_under_cursor(&sheet, app)
        .filter(|row| matches!(*row, Row::Curve(Curve::People(_), need) if need == sheet.chosen));
    let row: Option<usize> = row_of(chosen.unwrap_or(Row::Curve(Curve::People(Figure::Desired), sheet.chosen)));
    let row: usize = row.ok_or("this demand comes from the calls; change them, or move to Required first")?;
    app.grids.set_cursor(sheet.id(), Spot { row, column });
    grid::fill(app, &scale.people_at(at.y).to_string()).map(|()| true)
}
