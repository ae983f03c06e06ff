//! How a shift reads in a cell: as fully as the column's width allows.

use crate::roster::edit::Vacancy;
use crate::roster::model::Model;
use crate::roster::{Duty, Span};
use crate::scenario::{Clock, Minutes, Settings, Shift, TimeRange};
use crate::tui::{App, text};

/// "08:30-16:30".
const FULL_HOURS: u16 = 11;

/// The narrowest column in which every shift can be told from the others.
pub fn least_width(model: &Model, settings: &Settings, has_fractions: bool) -> u16 {
    let width = |shift: &Shift| match shift.window().filter(|_| shift.length.is_some()) {
        None => text::width(shift.id.as_str()).min(8),
        Some(window) if has_fractions && is_on_quarters(window.start, model.period) => {
            7 + 2 * u16::from(settings.twelve_hour_clock)
        }
        Some(_) => FULL_HOURS + 2 * u16::from(settings.twelve_hour_clock),
    };
    let combinations = model.shifts[model.own_shifts().len()..].iter().filter(|shift| shift.parts.len() == 2);
    // With room for the sign of whoever is in charge, or "E+C^" would touch its neighbour.
    let sign: u16 = model.audiences.iter().any(|audience| !audience.names.is_empty()).into();
    let ids = combinations.map(|shift| text::width(shift.id.as_str()).min(8) + sign);
    model.own_shifts().iter().map(width).chain(ids).max().unwrap_or(0).max(2)
}

fn is_on_quarters(start: Minutes, period: Minutes) -> bool {
    start.0 % 15 == 0 && period.0 % 15 == 0
}

pub fn first_that_fits(choices: impl IntoIterator<Item = String>, width: u16) -> Option<String> {
    choices.into_iter().find(|choice| text::width(choice) <= width)
}

/// The ways to write an open shift, the fullest first.
pub fn of_vacancy(model: &Model, app: &App, Vacancy { open, .. }: &Vacancy) -> Vec<String> {
    let shift = open.shift.as_ref().and_then(|id| model.shift_index(id)).map(|shift| &model.shifts[shift]);
    let names = shift.into_iter().flat_map(|shift| [shift.label().to_owned(), shift.id.to_string()]);
    let hours = |TimeRange { start, end }: TimeRange| {
        let both = |clock: &dyn Fn(Clock) -> String| format!("{}-{}", clock(start), clock(end));
        [both(&|time| app.settings().brief_clock(time)), both(&|time| in_quarters(app, time))]
    };
    names.chain(open.time.into_iter().flat_map(hours)).collect()
}

/// Several shifts have `+` between them, and what is held on top of the work goes by its id.
pub fn label(model: &Model, app: &App, duty: &Duty, width: u16) -> String {
    if duty.parts.is_empty() {
        return label_of_one(model, app, duty, width);
    }
    let id = |part: &Duty| model.shifts[part.shift].id.to_string();
    let within = |room: u16| {
        let each = |part: &Duty| if model.is_work(part) { label_of_one(model, app, part, room) } else { id(part) };
        duty.parts.iter().map(each).collect::<Vec<String>>().join("+")
    };
    first_that_fits((1..width).rev().map(within), width).unwrap_or_else(|| within(0))
}

fn label_of_one(model: &Model, app: &App, duty: &Duty, width: u16) -> String {
    let (shift, settings): (&Shift, &Settings) = (&model.shifts[duty.shift], app.settings());
    let hours = |clock: &dyn Fn(Clock) -> String| {
        duty.span.map(Span::on_the_clock).map(|range| format!("{}-{}", clock(range.start), clock(range.end)))
    };
    let brief: Option<String> = hours(&|time| settings.brief_clock(time));
    let is_usual: bool = duty.span.is_none() || (shift.length.is_none() && duty.span == shift.window());
    let choices: Vec<Option<String>> = if is_usual {
        // Every shift reads the same way, so the longest name decides.
        let longest: u16 = model.own_shifts().iter().map(|shift| text::width(shift.label())).max().unwrap_or(0);
        let name: Option<String> = (longest <= width && !shift.name.is_empty()).then(|| shift.name.clone());
        let both: Option<String> = brief.as_ref().map(|hours| format!("{} {hours}", shift.label()));
        // Hours alone would pass on-call or a study day off as ordinary work.
        let is_ordinary: bool = shift.covers && !shift.alongside;
        vec![
            both.filter(|_| longest.saturating_add(7) <= width),
            name,
            if is_ordinary { brief } else { Some(shift.label().to_owned()) },
        ]
    } else if width >= FULL_HOURS {
        vec![hours(&|time| settings.clock(time)), brief]
    } else {
        vec![hours(&|time| in_quarters(app, time))]
    };
    first_that_fits(choices.into_iter().flatten(), width).unwrap_or_else(|| shift.id.to_string())
}

/// "8½" for 08:30, where the terminal has such signs.
fn in_quarters(app: &App, time: Clock) -> String {
    let mut brief: String = app.settings().brief_clock(time);
    if !app.theme.is_ascii {
        brief = brief.replace(":15", "¼").replace(":30", "½").replace(":45", "¾");
    }
    brief.strip_prefix('0').unwrap_or(&brief).to_owned()
}
