//! How much of the plan is in sight: all of it, or one week.

use std::ops::Range;

use ratatui::layout::Rect;

use super::{WEEK_GRID, labels};
use crate::roster::model::Calendar;
use crate::tui::canvas::after;
use crate::tui::{App, Canvas, Outcome, Role, ViewId, rota, text};

/// A plan of up to so many days opens on its first week.
const LONGEST_BY_WEEK: usize = 14;

/// Whether a long plan shows one week at a time, once the user has chosen.
#[derive(Default)]
pub struct IsByWeek(pub Option<bool>);

/// `None` while the whole of a longer plan shows. A plan of up to seven days is one week, whatever day it starts on.
pub fn week_in_sight(app: &App) -> Option<Range<usize>> {
    let rota = app.rota()?;
    let days = rota.model.days();
    if days <= 7 {
        return Some(0..days);
    }
    // On a total, the cursor names no day.
    let column = Some(app.grids.cursor(WEEK_GRID).column).filter(|&column| column < days);
    let week = rota::week_of(app, rota, column.unwrap_or(app.grids.first_in_sight(WEEK_GRID).column).min(days - 1));
    let is_by_week = app.states.get::<IsByWeek>().0.unwrap_or(days <= LONGEST_BY_WEEK && can_show_bars(app));
    is_by_week.then(|| week.start.max(0) as usize..days.min(week.end as usize))
}

fn can_show_bars(app: &App) -> bool {
    !app.prefers_table && app.rota().is_some_and(|rota| rota.model.own_shifts().iter().any(|it| it.start.is_some()))
}

pub fn shows_bars(app: &App) -> bool {
    can_show_bars(app) && week_in_sight(app).is_some()
}

/// "week", "month" or "13 weeks".
pub fn span_name(app: &App) -> Option<String> {
    Some(match app.rota()?.model.days() {
        _ if week_in_sight(app).is_some() => "week".to_owned(),
        28..=31 => "month".to_owned(),
        days if days % 7 == 0 => text::counted(days / 7, "week"),
        days => text::counted(days, "day"),
    })
}

pub fn zoom_in(app: &mut App) -> Outcome {
    if week_in_sight(app).is_some() {
        app.view = ViewId::Day;
    }
    app.states.get_mut::<IsByWeek>().0 = Some(true);
    Ok(())
}

pub fn zoom_out(app: &mut App) -> Outcome {
    (app.view, app.states.get_mut::<IsByWeek>().0) = (ViewId::Rota, Some(false));
    Ok(())
}

pub fn draw_heading(app: &App, calendar: &Calendar, days: Range<usize>, canvas: &mut Canvas, area: Rect) {
    let [first, last] = [days.start, days.end - 1].map(|day| calendar.date(day as i32));
    let from = first.strftime(if first.month() == last.month() { "%-d" } else { "%-d %b" });
    let from = if first == last { String::new() } else { format!("{from} to ") };
    let mut rest = canvas.text(area, &format!("{from}{}", last.strftime("%-d %b %Y")), Role::Heading);
    let shifts = app.rota().filter(|_| shows_bars(app)).map_or(&[][..], |rota| rota.model.own_shifts());
    let fixed = || {
        shifts
            .iter()
            .enumerate()
            .filter_map(|(index, it)| Some((index, it, it.window().filter(|_| it.length.is_none())?)))
    };
    let legend = |in_full: bool| {
        Vec::from_iter(fixed().map(|(index, shift, hours)| match in_full {
            true => (index, format!("{} {}", shift.label(), app.settings().range(hours.on_the_clock()))),
            false => (index, format!("{} {}", shift.id, labels::brief_hours(app, &[hours])[1])),
        }))
    };
    let fits =
        |legend: &Vec<(usize, String)>| legend.iter().map(|it| it.1.len() + 3).sum::<usize>() < rest.width.into();
    for (index, words) in Some(legend(true)).filter(fits).unwrap_or_else(|| legend(false)) {
        rest = canvas.text(after(rest, 3), &words, Role::Shift(index));
    }
    let others = if days.len() < calendar.days { "[ ] other weeks   " } else { "" };
    let look = if app.prefers_table { "~ as bars" } else { "~ as a table" };
    let hints = labels::first_that_fits([format!("{others}{look}"), look.to_owned()], rest.width.saturating_sub(3));
    canvas.right(rest, &hints.unwrap_or_default(), Role::Muted);
}
