//! What can be done to people's days, in Week and in Day: absences, shifts set by hand, pins and wishes.

use std::sync::Arc;

use super::cells::Cells;
use super::duties::{self, WHOLE_DAY, Wanted, is_away};
use super::{cell_forms, demand};
use crate::jobs::Rota;
use crate::roster::Span;
use crate::roster::model::Model;
use crate::scenario::{Absence, Assignment, Days, Minutes, Pin, TimeRange};
use crate::tui::command::Group;
use crate::tui::dialog::{Picker, prompt};
use crate::tui::views::day;
use crate::tui::{App, Command, Outcome, ViewId};

const ZOOMS: &[ViewId] = &[ViewId::Week, ViewId::Day];

const fn on_people(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).only_in(ZOOMS).when(|app| app.roster_cursor().is_some())
}

const fn on_days(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).only_in(ZOOMS).when(|app| app.rota().is_some())
}

pub const COMMANDS: Group = Group::anywhere(
    "People's days, in Week and Day",
    &[
        on_people("Choose the shift", choose).keys(&["Enter"]).hint("shift"),
        on_people("Away, or available again", toggle_away).keys(&["Space"]).hint("away"),
        on_people("Pin as planned, or unpin", toggle_pin).keys(&["p"]).hint("pin"),
        on_people("Paid leave, or back from it", toggle_leave).keys(&["l"]),
        on_people("Edit availability: dates, part of a day, every week", cell_forms::ask_availability).keys(&["e"]),
        on_people("Make a wish, for or against", cell_forms::ask_wish).keys(&["m"]),
        on_people("Day off, pinned", |app| assign(app, &Wanted::Off)).keys(&["Delete", "Backspace"]),
        on_people("Pin the person's whole row", pin_row),
        on_days("Pin everything up to this day", pin_up_to),
        on_days("Unpin everything", unpin_everything),
        on_days("Repeat this day's demand on other days", demand::ask_copy).keys(&["o"]),
        on_days("Scale demand by a percentage", demand::ask_scale).keys(&["%"]),
        on_days("Go to a date", super::cursor::ask_date).keys(&["g"]),
        on_days("Go to the next cell that moved", super::cursor::next_moved).keys(&["*"]),
        on_days("Go to the next thing that gave way", super::cursor::next_breach),
    ],
);

/// In Day, it is the selected hours that change.
fn toggle_away(app: &mut App) -> Outcome {
    let time: Option<Span> = (app.view == ViewId::Day).then(|| day::selected_time(app)).flatten();
    set_away(app, time)
}

fn set_away(app: &mut App, time: Option<Span>) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    let is_back: bool = cells.all(|model, person, day| is_away(model, person, day, time.unwrap_or(WHOLE_DAY)));
    let clock: Option<TimeRange> = time.filter(|&time| time != WHOLE_DAY).map(Span::on_the_clock);
    let days: Days = match time.filter(|time| time.start >= Minutes::DAY) {
        Some(_) => Days::On(cells.rota.model.calendar.date(*cells.days.start() as i32 + 1)),
        None => cells.on(),
    };
    let absence: Absence = Absence { days, time: clock };
    let hours: String = clock.map(|clock| format!(" {}", app.settings().range(clock))).unwrap_or_default();
    let what: String = format!("{}{hours}: {}", cells.words(), if is_back { "available" } else { "away" });
    cells.edit(app, &what, |roster, name| {
        if is_back {
            roster.clear_away(name, absence);
            return None;
        }
        roster.set_away(name, absence)
    })
}

fn toggle_leave(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    let is_back: bool = cells.all(|model, person, day| model.people[person].is_on_leave(day));
    let what: String = format!("{}: {}", cells.words(), if is_back { "no longer on leave" } else { "on paid leave" });
    cells.edit(app, &what, |roster, name| {
        if is_back {
            roster.clear_leave(name, cells.on());
            return None;
        }
        roster.set_leave(name, cells.on())
    })
}

fn toggle_pin(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    if cells.all(|model, person, day| model.pin(person, day).is_some()) { unpin(app) } else { pin(app, &cells) }
}

fn unpin(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    cells.edit(app, &format!("{}: left to the planner", cells.words()), |roster, name| {
        roster.unpin(name, cells.on());
        None
    })
}

fn pin(app: &mut App, cells: &Cells) -> Outcome {
    let Rota { model, plan, .. } = &*cells.rota;
    let row = |person: usize| -> Vec<Assignment> {
        cells
            .days
            .clone()
            .filter_map(|day| Some(model.assignment(person, day as i32, plan.duty(person, day)?)))
            .collect()
    };
    let what: String = format!("{}: pinned", cells.words());
    if cells.people.clone().count() < model.people.len() {
        return cells.edit(app, &what, |roster, name| {
            roster.pin_as_planned(&row(model.person_index(name)?), Some(name), cells.on());
            None
        });
    }
    app.edit_roster(&what, |roster| {
        roster.pin_as_planned(&cells.people.clone().flat_map(row).collect::<Vec<Assignment>>(), None, cells.on());
        Ok(())
    })?;
    app.say(what);
    Ok(())
}

fn pin_row(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    pin(app, &Cells { days: 0..=cells.rota.model.days() - 1, ..cells })
}

fn pin_up_to(app: &mut App) -> Outcome {
    let rota: Arc<Rota> = app.rota_or_refusal()?;
    let last_person: usize = rota.model.people.len().checked_sub(1).ok_or("there is no one to pin")?;
    pin(app, &Cells { people: 0..=last_person, days: 0..=app.cursor_day(), rota })
}

fn unpin_everything(app: &mut App) -> Outcome {
    app.edit_roster("unpin everything", |roster| {
        roster.pins.clear();
        Ok(())
    })
}

/// Sets and pins the selected cells. In a range, days on which the person is away are passed over.
pub fn assign(app: &mut App, wanted: &Wanted) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    let mut pins: Vec<Pin> = Vec::new();
    let mut refused: Outcome = Ok(());
    for person in cells.people.clone() {
        let mut runs: Vec<(Pin, usize, usize)> = Vec::new();
        for day in cells.days.clone() {
            match (duties::pin_for(&cells.rota, person, day, wanted), runs.last_mut()) {
                (Ok(pin), Some((run, _, last))) if *last + 1 == day && *run == (Pin { on: run.on, ..pin.clone() }) => {
                    *last = day
                }
                (Ok(pin), _) => runs.push((pin, day, day)),
                (Err(refusal), _) => refused = Err(refusal),
            }
        }
        let date = |day: usize| cells.rota.model.calendar.date(day as i32);
        pins.extend(
            runs.into_iter().map(|(pin, first, last)| Pin { on: Days::spanning(date(first), date(last)), ..pin }),
        );
    }
    if pins.is_empty() {
        return refused;
    }
    cells.edit(app, &format!("{}: set by hand, and pinned", cells.words()), |roster, name| {
        pins.iter().filter(|pin| pin.person == *name).for_each(|pin| roster.pin(pin.clone()));
        None
    })
}

/// A capital that is a shift's id assigns it, unless a longer id starts with it too.
pub fn assign_by_letter(app: &mut App, letter: char) -> Outcome<bool> {
    let Some(rota) = app.rota().filter(|_| letter.is_uppercase() && app.roster_cursor().is_some()) else {
        return Ok(false);
    };
    let ids = rota.model.shifts.iter().map(|shift| shift.id.as_str().to_uppercase()).enumerate();
    let starting: Vec<(usize, String)> = ids.filter(|(_, id)| id.starts_with(letter)).collect();
    match starting.as_slice() {
        [(shift, id)] if id.chars().count() == 1 => assign(app, &Wanted::Shift(*shift)).map(|()| true),
        _ => Ok(false),
    }
}

fn choose(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    let model: &Model = &cells.rota.model;
    let mut picker: Picker = Picker::new(cells.words());
    for (index, shift) in model.shifts.iter().enumerate() {
        let hours: String =
            shift.window().map_or(shift.lengths().0.to_string(), |it| app.settings().range(it.on_the_clock()));
        let detail: String =
            format!("{}{hours}", if shift.length.is_some() && shift.start.is_some() { "within " } else { "" });
        picker =
            picker.item(format!("{}  {}", shift.id, shift.name), detail, move |app| assign(app, &Wanted::Shift(index)));
    }
    let present: Option<usize> =
        cells.rota.plan.duty(*cells.people.start(), *cells.days.start()).map(|duty| duty.shift);
    picker = picker
        .item("Day off", "Delete", |app| assign(app, &Wanted::Off))
        .item("Exact hours", "or just type them: 9-17", ask_hours)
        .item("Let the planner choose", "p", unpin)
        .item("Away all day, or available again", "", |app| set_away(app, None))
        .item("Paid leave, or back from it", "l", toggle_leave)
        .item("Availability: dates, part of a day, every week", "e", cell_forms::ask_availability)
        .item("Make a wish", "m", cell_forms::ask_wish);
    app.open(picker.starting_at(present.unwrap_or(model.shifts.len())));
    Ok(())
}

fn ask_hours(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    let present: String = duties::written(&cells.rota, *cells.people.start(), *cells.days.start());
    let form = prompt(cells.words(), "Hours", present, move |app, typed| {
        assign(app, &Wanted::read(&cells.rota.model, typed)?)
    });
    app.open(form.help("Such as 9-17. To place the break too, give the stretches of work: 9-12:30/13-17."));
    Ok(())
}
