//! The Day view: everyone's hours on one day, over the cover that they give.

mod bars;
mod chart;
mod curves;
mod figures;
mod posts;
mod sheet;

use std::cell::Cell;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use crate::roster::Span;
use crate::roster::edit::Vacancy;
use crate::scenario::Minutes;
use crate::tui::canvas::{after, below, line};
use crate::tui::cursors::Selection;
use crate::tui::placement::Placement;
use crate::tui::rota::offered::with_rota;
use crate::tui::rota::reshape;
use crate::tui::rota::reshape::{Bar, ShowsBars};
use crate::tui::rota::timeline::Timeline;
use crate::tui::rota::{self, DAY_GRID, WEEK_GRID};
use crate::tui::{App, Canvas, Command, Costs, Outcome, Role, Sheet, Spot, View, ViewId, new_plan, rota_costs};
use sheet::{DaySheet, Row};

pub struct Day;

#[derive(Default)]
pub struct State {
    is_by_post: bool,
    /// Which of the roster's curves is shown: that of everyone, a skill, some people or a site.
    curve: usize,
    /// Where a drag took hold of a bar.
    held: Option<Spot>,
    /// As last drawn, for the mouse.
    chart: Cell<Option<chart::Scale>>,
}

const COMMANDS: &[Command] = &[
    Command::new("Start a rota here", new_plan::add_rota)
        .keys(&["n"])
        .hint("start a rota")
        .when(|app| app.roster().is_none()),
    Command::new("Previous day", |app| turn(app, -1)).keys(&["["]).when(has_other_days),
    Command::new("Next day", |app| turn(app, 1)).keys(&["]"]).when(has_other_days),
    with_rota("Zoom out to the whole rota", rota::zoom::zoom_out).keys(&["d"]),
    with_rota("View by post, or by person", toggle_posts).keys(&["k"]),
    Command::new("Show the demand of another skill, keyholder or site", next_curve)
        .keys(&["v"])
        .when(|app| app.rota().is_some_and(|rota| curves::needs(rota).len() > 1)),
];

impl View for Day {
    fn commands(&self) -> &'static [Command] {
        COMMANDS
    }

    fn draw(&self, app: &App, canvas: &mut Canvas, area: Rect) {
        app.states.get::<State>().chart.set(None);
        let Some(sheet) = rota::or_empty(app, canvas, area).and_then(|_| DaySheet::new(app)) else { return };
        let sheet: DaySheet = sheet.fitted_to(area.width);
        draw_heading(app, &sheet, canvas, line(area, 0));
        let chart_lines: u16 = if sheet.has_curve() && area.height >= 30 { area.height / 4 } else { 0 };
        let placement: Placement =
            canvas.grid(app, &sheet, Rect { height: area.height.saturating_sub(1 + chart_lines), ..below(area, 1) });
        let under: Rect = below(area, usize::from(placement.bottom() - area.y) + 1);
        app.states.get::<State>().chart.set(chart::draw(&sheet, &placement, canvas, under));
    }

    fn sheets<'a>(&self, app: &'a App) -> Vec<Box<dyn Sheet + 'a>> {
        DaySheet::new(app).into_iter().map(|sheet| Box::new(sheet) as Box<dyn Sheet>).collect()
    }

    /// From a person, to the start of their shift; from the rows of cover, to the demand.
    fn arrive(&self, app: &mut App, from: ViewId) {
        let Some(sheet) = DaySheet::new(app).filter(|_| from == ViewId::Rota && !app.states.get::<State>().is_by_post)
        else {
            return;
        };
        let row: usize = app.grids.cursor(WEEK_GRID).row;
        let start: Option<Span> =
            sheet.board.lineup.person_at(row).and_then(|it| sheet.rota.plan.duty(it, sheet.day)?.span);
        let column: usize =
            start.map_or(app.grids.cursor(DAY_GRID).column, |span| sheet.timeline.column_at(span.start));
        let is_person: bool = row < sheet.board.lineup.lines.len();
        let row: usize = if is_person { row } else { sheet.first_demand_row() };
        app.grids.set_cursor(DAY_GRID, Spot { row, column });
    }

    fn typed(&self, app: &mut App, letter: char) -> Outcome<bool> {
        rota::assign::assign_by_letter(app, letter)
    }

    fn point(&self, app: &mut App, mouse: MouseEvent) -> Outcome<bool> {
        let at: Position = Position::new(mouse.column, mouse.row);
        let spot: Option<Spot> = app.grids.spot_at(DAY_GRID, at);
        match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => {
                app.states.get_mut::<State>().held =
                    spot.filter(|&spot| bar_at(app, spot).is_some_and(|bar| bar.is_under_pointer()));
                chart::click(app, at)
            }
            MouseEventKind::Up(MouseButton::Left) => match app.states.get_mut::<State>().held.take().zip(spot) {
                Some((from, to)) if from.column != to.column => {
                    app.catch_up();
                    app.grids.set_cursor(DAY_GRID, from);
                    let by = app.rota_or_refusal()?.model.period * (to.column as i32 - from.column as i32);
                    reshape::drag(app, &Day, by).map(|()| true)
                }
                _ => Ok(false),
            },
            _ => Ok(false),
        }
    }

    fn costs(&self, app: &App) -> Option<Costs> {
        rota_costs::costs(app)
    }

    fn open_under_cursor(&self, app: &App) -> Option<Vec<Vacancy>> {
        let sheet: DaySheet = DaySheet::new(app)?;
        let Row::Open(index) = row_under_cursor(&sheet, app)? else { return None };
        Some(vec![sheet.board.open_on(sheet.day)[index].clone()])
    }

    fn about(&self) -> &'static str {
        "One day, period by period. Move and stretch a person's shift with the keys below, or drag it by its \
         middle, an end or a break. The rows marked \"Shift\" are the shifts' own hours, and move the same way. \
         Select some hours and press Space to mark someone away for them. Under the people, type the demand as \
         12-14:30 3, or select some hours and type one figure, or click on the chart.\n\n\
         ▇  at work   ▒  break   ░  away   *  moved   •  pinned   !  a problem\n\
         ▓  on offer   ─  would go if the offer is taken\n\
         ┄  on call   □  open    ╱  closed   ^  holds the key   ¶  note\n\
         ▴ ▾  more, or fewer, at work for too short a time to show the figure"
    }
}

impl ShowsBars for Day {
    fn bar_under_cursor(&self, app: &App) -> Option<Bar> {
        bar_at(app, app.grids.cursor(DAY_GRID))
    }

    fn point_at(&self, app: &mut App, time: Minutes) {
        if let Some(column) = app.rota().map(|rota| Timeline::of(rota, app.cursor_day()).column_at(time)) {
            app.grids.set_cursor(DAY_GRID, Spot { column, ..app.grids.cursor(DAY_GRID) });
        }
    }

    fn go_to_shift(&self, app: &mut App, shift: usize) {
        if let Some(row) =
            DaySheet::new(app).and_then(|sheet| sheet.rows.iter().position(|&it| it == Row::Shift(shift)))
        {
            app.grids.set_cursor(DAY_GRID, Spot::new(row, 0));
        }
    }
}

/// The cursor's day, only to look at, if all of it fits in `area`. Returns whether it did.
pub fn draw_preview(app: &App, canvas: &mut Canvas, area: Rect) -> bool {
    let Some(sheet) = DaySheet::new(app).filter(|sheet| sheet.rows.len() + 2 <= area.height.into()) else {
        return false;
    };
    let sheet: DaySheet = sheet.fitted_to(area.width);
    draw_heading(app, &sheet, canvas, line(area, 0));
    let placement: Placement = canvas.grid(app, &sheet, below(area, 1));
    // Neither the arrows nor the mouse can reach it.
    canvas.placements.pop();
    chart::draw(&sheet, &placement, canvas, below(area, usize::from(placement.bottom() - area.y) + 1));
    true
}

fn bar_at(app: &App, spot: Spot) -> Option<Bar> {
    let sheet = DaySheet::new(app).filter(|_| !app.states.get::<State>().is_by_post)?;
    let pointer = sheet.timeline.span(spot.column);
    match *sheet.rows.get(spot.row)? {
        Row::Person(person) => Bar::of_person(app, person, sheet.day, pointer),
        Row::Shift(shift) => Bar::of_shift(app, shift, sheet.day, pointer),
        Row::Team(_) | Row::Open(_) | Row::Lane(_) | Row::Curve(..) => None,
    }
}

fn draw_heading(app: &App, sheet: &DaySheet, canvas: &mut Canvas, area: Rect) {
    let calendar = &sheet.rota.model.calendar;
    let date: String = calendar.date(sheet.day as i32).strftime("%A %-d %B %Y").to_string();
    let rest: Rect = canvas.text(area, &date, Role::Heading);
    let written: String = rota::notes::on(sheet.rota, None, Some(sheet.day)).collect::<Vec<String>>().join(" ");
    let notes: [Option<&str>; 6] = [
        sheet.rota.model.is_closed(sheet.day as i32).then_some("closed"),
        Some(written.as_str()).filter(|it| !it.is_empty()),
        calendar.is_holiday(sheet.day as i32).then_some("public holiday"),
        (app.view == ViewId::Day && has_other_days(app)).then_some("[ ] other days"),
        Some(if app.view == ViewId::Day { "d whole rota" } else { "d zooms in" }),
        (app.view == ViewId::Day).then_some(if app.states.get::<State>().is_by_post {
            "k by person"
        } else {
            "k by post"
        }),
    ];
    canvas.text(after(rest, 3), &notes.into_iter().flatten().collect::<Vec<&str>>().join("   "), Role::Muted);
}

/// The hours that are selected. `None` on the column of totals, which stands for the whole day.
pub fn selected_time(app: &App) -> Option<Span> {
    let timeline: Timeline = DaySheet::new(app)?.timeline;
    let Selection { columns, .. } = app.grids.selection(DAY_GRID);
    let (first, last): (usize, usize) = (*columns.start(), (*columns.end()).min(timeline.columns - 1));
    (first < timeline.columns).then(|| Span { start: timeline.span(first).start, end: timeline.span(last).end })
}

fn has_other_days(app: &App) -> bool {
    app.rota().is_some_and(|rota| rota.model.days() > 1)
}

fn turn(app: &mut App, by: isize) -> Outcome {
    rota::go_to_day(app, app.cursor_day().saturating_add_signed(by));
    Ok(())
}

fn toggle_posts(app: &mut App) -> Outcome {
    app.states.get_mut::<State>().is_by_post ^= true;
    Ok(())
}

fn next_curve(app: &mut App) -> Outcome {
    app.states.get_mut::<State>().curve += 1;
    Ok(())
}

fn row_under_cursor(sheet: &DaySheet, app: &App) -> Option<Row> {
    sheet.rows.get(app.grids.cursor(sheet.id()).row).copied()
}
