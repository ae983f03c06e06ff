//! The Rota view: people by days, for the whole plan or a week of it, with each person's total and each day's cover.

mod cover;
mod foot;
mod grip;
mod layout;
mod outline;
pub mod pay_report;
mod people;
mod sheet;

use crossterm::event::MouseEvent;
use ratatui::layout::Rect;

use crate::roster::edit::{Figure, Need, Vacancy};
use crate::roster::model::Calendar;
use crate::scenario::Scenario;
use crate::tui::canvas::{after, below, leading, line};
use crate::tui::placement::Placement;
use crate::tui::rota::offered::with_rota;
use crate::tui::rota::{DAY_GRID, WEEK_GRID, zoom};
use crate::tui::{
    App, Canvas, Command, Costs, Outcome, Role, Sheet, Spot, View, ViewId, new_plan, rota, rota_costs, settings,
};
use layout::{FootRow, WeekSheet};
pub use sheet::width_for_all_days;

/// From this height, room left under the grid shows the cursor's day, or else its person.
const TALL: u16 = 28;

pub struct Week;

#[derive(Default)]
pub struct State {
    /// Which figure the demand rows show, once the user has chosen.
    figure: Option<Figure>,
    /// Whether the row of sales was asked for, in a plan that has none yet.
    wants_sales: bool,
    grip: Option<grip::Grip>,
    outline: outline::LastOutline,
}

const COMMANDS: &[Command] = &[
    Command::new("Start a rota", new_plan::add_rota)
        .keys(&["n"])
        .hint("start a rota")
        .when(|app| app.roster().is_none()),
    with_rota("Zoom in: from the month to the week's Gantt chart, and on to the day", zoom::zoom_in)
        .keys(&["d"])
        .hint("zoom"),
    with_rota("Show a week as a table, or as bars", |app| {
        app.states.get_mut::<zoom::IsByWeek>().0 = Some(true);
        settings::turn_table(app)
    })
    .keys(&["~"]),
    with_rota("Show the required, the desired or the most people", next_figure).keys(&["v"]),
    Command::new("Previous week", |app| turn_week(app, false)).keys(&["["]).when(is_long),
    Command::new("Next week", |app| turn_week(app, true)).keys(&["]"]).when(is_long),
];

impl View for Week {
    fn commands(&self) -> &'static [Command] {
        COMMANDS
    }

    fn draw(&self, app: &App, canvas: &mut Canvas, area: Rect) {
        let Some(sheet) = rota::or_empty(app, canvas, area).and_then(|_| WeekSheet::new(app)) else { return };
        let sheet: WeekSheet = sheet.fitted_to(below(area, 1).as_size());
        let calendar: &Calendar = &sheet.rota.model.calendar;
        let placement: Placement = canvas.grid(app, &sheet, below(area, 1));
        match zoom::week_in_sight(app) {
            Some(days) => zoom::draw_heading(app, calendar, days, canvas, line(area, 0)),
            None => draw_weeks(app, calendar, &placement, canvas, line(area, 0)),
        }
        let spare = below(area, usize::from(placement.bottom() - area.y) + 2);
        if area.height >= TALL && !super::day::draw_preview(app, canvas, spare) {
            super::staff::draw_preview(app, canvas, spare);
        }
    }

    fn sheets<'a>(&self, app: &'a App) -> Vec<Box<dyn Sheet + 'a>> {
        WeekSheet::new(app).into_iter().map(|sheet| Box::new(sheet) as Box<dyn Sheet>).collect()
    }

    fn arrive(&self, app: &mut App, from: ViewId) {
        let row: usize = app.grids.cursor(DAY_GRID).row;
        if from == ViewId::Day && app.board().is_some_and(|board| row < board.lineup.lines.len()) {
            app.grids.set_cursor(WEEK_GRID, Spot { row, ..app.grids.cursor(WEEK_GRID) });
        }
    }

    fn point(&self, app: &mut App, mouse: MouseEvent) -> Outcome<bool> {
        grip::point(app, mouse)
    }

    fn typed(&self, app: &mut App, letter: char) -> Outcome<bool> {
        rota::assign::assign_by_letter(app, letter)
    }

    fn costs(&self, app: &App) -> Option<Costs> {
        rota_costs::costs(app)
    }

    fn open_under_cursor(&self, app: &App) -> Option<Vec<Vacancy>> {
        let (sheet, row) = foot_row(app)?;
        (row == FootRow::Open).then(|| sheet.board.open_on(app.cursor_day()).to_vec())
    }

    /// A file opens on today.
    fn refresh(&self, app: &mut App, before: Option<&Scenario>) {
        if before.is_none() {
            let today = app.roster().and_then(|it| it.dates().position(|date| date == (app.today)()));
            app.grids.first_column = today.map(|day| (WEEK_GRID, day));
        }
    }

    fn about(&self) -> &'static str {
        "Who works when. Change any cell and the rest is planned again at once. Type a shift's capital letter, \
         or hours such as 9-17. Under the people, type how many each shift needs, or hours and people: 12-14:30 3. \
         d zooms from the month to the week and the day. In a week, drag a bar to move it, or an end to stretch it.\n\n\
         █  at work       ▒  break            ┄  on call      10//23  a split shift\n\
         ·  day off       ░  away             *  moved by the last edit\n\
         •  pinned        !  a problem        ≠  departs from the pattern\n\
         ✓  wish granted  ×  wish not granted ?  absence asked for\n\
         ¶  note          ^  holds the key    °  supernumerary\n\
         »  another site  ○  left open        ╱  closed\n\
         ›  now›on offer  ±  not as planned   ▾  today; ✓ by a date: it is over\n\
         After a demand:  -  fewer than desired   +  more than desired"
    }
}

/// Names the first day in sight, and the first of each week.
fn draw_weeks(app: &App, calendar: &Calendar, placement: &Placement, canvas: &mut Canvas, area: Rect) {
    let starts_week = |day: usize| calendar.date(day as i32).weekday() == app.settings().week_starts.weekday();
    let days = placement.columns.iter().enumerate().filter(|(_, (day, _))| *day < calendar.days);
    let marks: Vec<(usize, u16)> =
        days.filter(|(index, (day, _))| *index == 0 || starts_week(*day)).map(|(_, it)| (it.0, it.1.x)).collect();
    for (index, &(day, x)) in marks.iter().enumerate() {
        let room: Rect =
            after(leading(area, marks.get(index + 1).map_or(area.width, |next| next.1 - area.x)), x - area.x);
        let label: String = calendar.date(day as i32).strftime(if index == 0 { "%B %Y" } else { "%-d %b" }).to_string();
        if usize::from(room.width) > label.len() {
            canvas.text(room, &label, Role::Muted);
        }
    }
}

fn foot_row(app: &App) -> Option<(WeekSheet<'_>, FootRow)> {
    let sheet: WeekSheet = WeekSheet::new(app).filter(|_| app.view == ViewId::Rota)?;
    sheet.foot_row(app.grids.cursor(WEEK_GRID).row).map(|row| (sheet, row))
}

fn edit_hours(app: &mut App) -> Outcome {
    let Some((sheet, FootRow::Demand(need))) = foot_row(app) else { return Ok(()) };
    let (need, figure): (Need, Figure) = (sheet.outline.needs[need].clone(), sheet.figure);
    rota::hours::ask_for(app, need, figure)
}

/// Shows the row of sales, and puts the cursor on it.
pub fn type_sales(app: &mut App) -> Outcome {
    (app.view, app.states.get_mut::<State>().wants_sales) = (ViewId::Rota, true);
    crate::tui::grid::settle(app);
    let row: Option<usize> = WeekSheet::new(app).and_then(|sheet| sheet.row_of(FootRow::Sales));
    app.grids.set_cursor(WEEK_GRID, Spot::new(row.ok_or("add people and shifts first")?, app.cursor_day()));
    app.say("Type the sales that you expect under each day: 2400, or 2400 weekly for every such weekday");
    Ok(())
}

fn is_long(app: &App) -> bool {
    app.rota().is_some_and(|rota| rota.model.days() > 7)
}

fn turn_week(app: &mut App, is_forward: bool) -> Outcome {
    let day: usize = app.cursor_day();
    rota::go_to_day(app, if is_forward { day + 7 } else { day.saturating_sub(7) });
    Ok(())
}

fn next_figure(app: &mut App) -> Outcome {
    let next: Figure = match WeekSheet::new(app).map(|sheet| sheet.figure) {
        Some(Figure::Required) => Figure::Desired,
        Some(Figure::Desired) => Figure::Most,
        _ => Figure::Required,
    };
    app.states.get_mut::<State>().figure = Some(next);
    Ok(())
}
