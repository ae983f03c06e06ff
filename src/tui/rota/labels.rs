//! How a shift reads in a cell: as fully as the column's width allows.

use super::detail;
use super::duties::{WHOLE_DAY, is_away};
use crate::jobs::Rota;
use crate::pay::AgainstContract;
use crate::roster::edit::Vacancy;
use crate::roster::model::Model;
use crate::roster::{Duty, Span};
use crate::scenario::{Clock, Minutes, Settings, Shift, TimeRange};
use crate::tui::{App, Cell, Role, text};
use crate::workplace::AbsenceKind;

/// A break this long makes a split shift.
const SPLIT: Minutes = Minutes::hours(2);
/// "08-16". A name that is no wider shows first; a longer one waits until it fits beside the hours.
pub const BRIEF_HOURS: u16 = 5;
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

/// One shift's hours, in two or more parts if it is split.
pub fn stretches(shift: &Duty) -> Vec<Span> {
    let blocks: Vec<Span> = shift.blocks().collect();
    let runs = blocks.chunk_by(|one, next| next.start - one.end < SPLIT);
    runs.map(|run| Span { start: run[0].start, end: run[run.len() - 1].end }).collect()
}

/// "10-15/18-23", with each time as `clock` writes it.
fn hours(stretches: &[Span], clock: impl Fn(Clock) -> String) -> String {
    let one = |span: &Span| format!("{}-{}", clock(Clock::at(span.start)), clock(Clock::at(span.end)));
    Vec::from_iter(stretches.iter().map(one)).join("/")
}

/// The ways to write some hours in few columns, the fullest first.
pub fn brief_hours(app: &App, stretches: &[Span]) -> Vec<String> {
    if stretches.is_empty() {
        return Vec::new();
    }
    vec![hours(stretches, |time| app.settings().brief_clock(time)), hours(stretches, |time| in_quarters(app, time))]
}

fn label_of_one(model: &Model, app: &App, duty: &Duty, width: u16) -> String {
    let (shift, stretches) = (&model.shifts[duty.shift], stretches(duty));
    let brief = brief_hours(app, &stretches);
    // Every shift reads the same way, so the longest name decides.
    let longest = model.own_shifts().iter().map(|shift| text::width(shift.label())).max().unwrap_or(0);
    let name = (longest <= width && !shift.name.is_empty()).then(|| shift.name.clone());
    let after = |word: &str, room: u16| {
        let fitting = brief.iter().filter(|_| room.saturating_add(BRIEF_HOURS + 2) <= width);
        Vec::from_iter(fitting.map(|hours| format!("{word} {hours}")))
    };
    let choices: Vec<String> = if !super::duties::has_usual_hours(model, duty) {
        [hours(&stretches, |time| app.settings().clock(time))].into_iter().chain(brief).collect()
    } else if !shift.covers || shift.alongside {
        // Hours alone would pass on-call or a study day off as ordinary work.
        after(shift.label(), longest).into_iter().chain([shift.label().to_owned()]).collect()
    } else {
        let is_name_first = longest <= BRIEF_HOURS && !shift.name.is_empty();
        let coded = after(shift.id.as_str(), text::width(shift.id.as_str())).into_iter().chain(brief.clone());
        after(shift.label(), longest).into_iter().chain(coded.filter(|_| !is_name_first)).chain(name).collect()
    };
    first_that_fits(choices, width).unwrap_or_else(|| shift.id.to_string())
}

/// A day on which someone has no shift.
pub fn idle(rota: &Rota, person: usize, day: usize, width: u16) -> Cell {
    let (model, worker) = (&rota.model, &rota.model.people[person]);
    if let Some((word, _)) = detail::unemployed(rota, person, day) {
        Cell::new(first_that_fits([word.to_owned()], width).unwrap_or("─".repeat(width.into())), Role::Border).centred()
    } else if let Some(credit) = worker.day_of_absence(day) {
        absence(credit.kind.as_str(), width)
    } else if worker.sites.iter().all(|&site| model.is_closed_at(site, day as i32)) {
        closed(width)
    } else if is_away(model, person, day, WHOLE_DAY) {
        away(width)
    } else {
        Cell::new("·", Role::Muted).centred()
    }
}

pub fn away(width: u16) -> Cell {
    Cell::new("░".repeat(width.into()), Role::Away)
}

/// By its kind, or else by the first letters of it.
pub fn absence(kind: &str, width: u16) -> Cell {
    let word = kind.to_lowercase();
    let short = if kind == AbsenceKind::LEAVE { "lv".to_owned() } else { text::columns(&word, 0, width) };
    Cell::new(first_that_fits([word], width).unwrap_or(short), Role::Muted).centred()
}

pub fn closed(width: u16) -> Cell {
    Cell::new(if width >= 6 { "closed".to_owned() } else { "╱".repeat(width.into()) }, Role::Border).centred()
}

/// "36" or "36h15".
pub fn in_hours(time: Minutes) -> String {
    let (sign, hours, minutes) = (if time < Minutes::ZERO { "-" } else { "" }, time.0.abs() / 60, time.0.abs() % 60);
    if minutes == 0 { format!("{sign}{hours}") } else { format!("{sign}{hours}h{minutes:02}") }
}

/// "36" or, against a contract, "34h30/35".
pub fn against_contract(AgainstContract { done, due }: AgainstContract) -> String {
    in_hours(done) + &due.map(|due| format!("/{}", in_hours(due))).unwrap_or_default()
}

/// "8½" for 08:30, where the terminal has such signs.
fn in_quarters(app: &App, time: Clock) -> String {
    let mut brief: String = app.settings().brief_clock(time);
    // "0¾" would not be read as a time.
    if !app.theme.is_ascii && !brief.starts_with("00") {
        brief = brief.replace(":15", "¼").replace(":30", "½").replace(":45", "¾");
    }
    brief.strip_prefix('0').unwrap_or(&brief).to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn part_of_an_hour_is_written_in_minutes() {
        assert_eq!([2175, 2100, -5, 0].map(|minutes| in_hours(Minutes(minutes))), ["36h15", "35", "-0h05", "0"]);
    }
}
