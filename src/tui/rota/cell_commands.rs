//! What can be done to people's days, in Rota and in Day: absences, shifts set by hand, pins and wishes.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::cells::Cells;
use super::duties::{self, WHOLE_DAY, Wanted, is_away};
use super::{cell_forms, demand, hours, notes, open, pay};
use crate::jobs::Rota;
use crate::roster::model::{Model, Pinned};
use crate::roster::{Duty, Span};
use crate::scenario::{Absence, Assignment, Days, Minutes, Name, Pin, Roster, TimeRange};
use crate::tui::command::Group;
use crate::tui::dialog::{Picker, prompt};
use crate::tui::views::{day, week};
use crate::tui::{App, Command, Outcome, ViewId};

const ZOOMS: &[ViewId] = &[ViewId::Rota, ViewId::Day];

const fn on_people(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).only_in(ZOOMS).when(|app| app.roster_cursor().is_some())
}

const fn on_days(name: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command::new(name, run).only_in(ZOOMS).when(|app| app.rota().is_some())
}

pub const COMMANDS: Group = Group::anywhere(
    "People's days, in Rota and Day",
    &[
        on_people("Choose the shift", choose).keys(&["Enter"]).hint("shift"),
        on_people("Away, or available again", toggle_away).keys(&["Space"]).hint("away"),
        on_people("Pin as planned, or unpin", toggle_pin).keys(&["p"]).hint("pin"),
        on_people("Paid leave, or back from it", toggle_leave).keys(&["l"]),
        on_people("Edit availability: sick, study, part of a day, every week", cell_forms::ask_availability)
            .keys(&["e"]),
        on_people("Make a wish, for or against", cell_forms::ask_wish).keys(&["m"]),
        on_people("Day off, pinned", |app| assign(app, &Wanted::Off)).keys(&["Delete", "Backspace"]),
        on_people("On call, or off call", toggle_on_call)
            .keys(&["("])
            .hint("on call")
            .when(|app| app.roster_cursor().is_some() && app.rota().is_some_and(|rota| !calls(&rota.model).is_empty())),
        on_days("Give an open shift to someone", open::give).when(open::is_any),
        on_days("Leave a shift open on purpose, or take that back", open::toggle_left_open)
            .keys(&["_"])
            .hint("leave open")
            .when(open::is_any),
        on_days("Write a note on the cell, the person or the day", notes::ask).keys(&["\""]).hint("note"),
        on_days("Set demand by the hour: 12-14:30 3", hours::ask),
        on_days("Pay: by day, team and person, with budgets", pay::open).when(pay::is_any),
        on_days("Type each day's expected sales", week::type_sales),
        on_people("Pin the person's whole row", pin_row),
        on_days("Pin everything up to this day", pin_up_to),
        on_days("Unpin everything", unpin_everything),
        on_days("Repeat this day's demand on other days", demand::ask_copy).keys(&["o"]),
        on_days("Scale demand by a percentage", demand::ask_scale).keys(&["%"]),
        on_days("Go to a date", super::cursor::ask_date).keys(&["g"]),
        on_days("Go to the next cell that moved", super::cursor::next_moved).keys(&["*"]),
        on_days("Go to the next gap or broken rule", super::cursor::next_breach),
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
    let names = cells.names();
    cells.edit_all(app, "left to the planner", |roster| roster.unpin_each(names.iter().map(|name| (name, cells.on()))))
}

fn pin(app: &mut App, cells: &Cells) -> Outcome {
    let Rota { model, plan, .. } = &*cells.rota;
    let row = |person: usize| -> Vec<Assignment> {
        cells
            .days
            .clone()
            .filter_map(|day| Some(model.assignments_of(person, day as i32, plan.duty(person, day)?)))
            .flatten()
            .collect()
    };
    let some = (cells.people.len() < model.people.len()).then(|| cells.names());
    let shifts = cells.people.iter().copied().flat_map(row).collect();
    cells.edit_all(app, "pinned", |roster| pin_all(roster, shifts, some.as_deref(), cells.on()))
}

/// A day's first shift is pinned with its like on other days, and any other after it.
fn pin_all(roster: &mut Roster, plan: Vec<Assignment>, people: Option<&[Name]>, days: Days) {
    let cells = || plan.chunk_by(|one, next| (&one.person, one.on) == (&next.person, next.on));
    roster.pin_as_planned(&cells().map(|cell| cell[0].clone()).collect::<Vec<Assignment>>(), people, days);
    roster.pins.extend(cells().flat_map(|cell| &cell[1..]).cloned().map(Pin::from));
}

fn pin_row(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    pin(app, &Cells { days: 0..=cells.rota.model.days() - 1, ..cells })
}

fn pin_up_to(app: &mut App) -> Outcome {
    let rota: Arc<Rota> = app.rota_or_refusal()?;
    let last_person: usize = rota.model.people.len().checked_sub(1).ok_or("there is no one to pin")?;
    pin(app, &Cells { people: (0..=last_person).collect(), days: 0..=app.cursor_day(), rota })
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
    // Alike days in a row share their pins.
    let mut runs: Vec<(usize, RangeInclusive<usize>, Vec<Pin>)> = Vec::new();
    let mut refused: Outcome = Ok(());
    let are_alike = |one: &[Pin], other: &[Pin]| {
        one.len() == other.len() && one.iter().zip(other).all(|(one, it)| *one == Pin { on: one.on, ..it.clone() })
    };
    for (person, day) in cells.people.iter().flat_map(|&person| cells.days.clone().map(move |day| (person, day))) {
        match (duties::pins_for(&cells.rota, person, day, wanted), runs.last_mut()) {
            (Ok(pins), Some((who, days, held)))
                if *who == person && days.end() + 1 == day && are_alike(held, &pins) =>
            {
                *days = *days.start()..=day
            }
            (Ok(pins), _) => runs.push((person, day..=day, pins)),
            (Err(refusal), _) => refused = Err(refusal),
        }
    }
    if runs.is_empty() {
        return refused;
    }
    let model: &Model = &cells.rota.model;
    let date = |day: &usize| model.calendar.date(*day as i32);
    let named = |(person, days, pins): (usize, RangeInclusive<usize>, Vec<Pin>)| {
        (model.people[person].name.clone(), Days::spanning(date(days.start()), date(days.end())), pins)
    };
    cells.edit_all(app, "set by hand, and pinned", |roster| {
        roster.pin_cells(&Vec::from_iter(runs.into_iter().map(named)))
    })
}

/// The shifts that are held on top of the day.
fn calls(model: &Model) -> Vec<usize> {
    (0..model.own_shifts().len()).filter(|&shift| model.shifts[shift].alongside).collect()
}

fn toggle_on_call(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    let Rota { model, plan, .. } = &*cells.rota;
    let shifts = |person: usize, day: usize| plan.duty(person, day).map_or(&[][..], Duty::shifts);
    let is_call = |duty: &&Duty| model.shifts[duty.shift].alongside;
    if !cells.all(|_, person, day| shifts(person, day).iter().any(|it| is_call(&it))) {
        let offer = |picker: Picker, &shift: &usize| {
            picker.item(model.shifts[shift].label(), "", move |app| assign(app, &Wanted::Shift(shift)))
        };
        match calls(model)[..] {
            [only] => return assign(app, &Wanted::Shift(only)),
            ref several => app.open(several.iter().fold(Picker::new(cells.words()), offer)),
        }
        return Ok(());
    }
    cells.edit(app, &format!("{}: off call, and pinned", cells.words()), |roster, name| {
        let person: usize = model.person_index(name)?;
        for day in cells.days.clone() {
            let on: Days = Days::On(model.calendar.date(day as i32));
            // Only a pin with its hours fixes the whole day, so that on-call does not come back.
            let exact =
                |it: &Duty| Pin { time: it.span.map(Span::on_the_clock), ..duties::as_planned(model, person, day, it) };
            let work: Vec<Pin> = shifts(person, day).iter().filter(|it| !is_call(it)).map(exact).collect();
            roster.pin_cell(name, on, if work.is_empty() { vec![Pin::off(name, on)] } else { work });
        }
        None
    })
}

/// Opens the cell with what it has and a `+`, for another shift to be typed after it.
fn add_another(app: &mut App) -> Outcome<bool> {
    let cells: Cells = Cells::selected(app)?;
    let (person, day): (usize, usize) = cells.first();
    let Some(duty) = cells.rota.plan.duty(person, day) else { return Ok(false) };
    let model: &Model = &cells.rota.model;
    // A shift that was just set by its letter keeps its freedom of hours.
    let is_loose: bool = duty.parts.is_empty() && model.pin(person, day) == Some(&Pinned::Shift(duty.shift));
    let held: String =
        if is_loose { model.shifts[duty.shift].id.to_string() } else { duties::written(&cells.rota, person, day) };
    app.grids.begin_typing(&format!("{held}+"));
    Ok(true)
}

/// A capital that is a shift's id assigns it, unless a longer id starts with it too.
pub fn assign_by_letter(app: &mut App, letter: char) -> Outcome<bool> {
    let Some(rota) = app.rota().filter(|_| app.roster_cursor().is_some()) else { return Ok(false) };
    if letter == '+' {
        return add_another(app);
    }
    // On a bar, + stretches the shift, so there "M+S" is typed out in full.
    if !letter.is_uppercase() || (app.view == ViewId::Day || week::shows_bars(app)) && rota.model.has_combinations() {
        return Ok(false);
    }
    let ids = rota.model.own_shifts().iter().map(|shift| shift.id.as_str().to_uppercase()).enumerate();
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
    for (index, shift) in model.own_shifts().iter().enumerate() {
        let hours: String =
            shift.window().map_or(shift.lengths().0.to_string(), |it| app.settings().range(it.on_the_clock()));
        let detail: String =
            format!("{}{hours}", if shift.length.is_some() && shift.start.is_some() { "within " } else { "" });
        picker =
            picker.item(format!("{}  {}", shift.id, shift.name), detail, move |app| assign(app, &Wanted::Shift(index)));
    }
    let (person, day): (usize, usize) = cells.first();
    let present: Option<usize> = cells.rota.plan.duty(person, day).map(|duty| duty.shifts()[0].shift);
    picker = picker
        .item("Day off", "Delete", |app| assign(app, &Wanted::Off))
        .item("Exact hours", "or just type them: 9-17", ask_hours)
        .item("Let the planner choose", "p", unpin)
        .item("Away all day, or available again", "", |app| set_away(app, None))
        .item("Paid leave, or back from it", "l", toggle_leave)
        .item("Availability: sick, study, part of a day, every week", "e", cell_forms::ask_availability)
        .item("Make a wish", "m", cell_forms::ask_wish)
        .item("Write a note", "\"", notes::ask);
    if model.has_combinations() {
        picker = picker.item("Several shifts", "or just type them: M+S", ask_hours);
    }
    if !calls(model).is_empty() {
        picker = picker.item("On call, or off call", "(", toggle_on_call);
    }
    app.open(picker.starting_at(present.unwrap_or(model.own_shifts().len())));
    Ok(())
}

fn ask_hours(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    let present: String = duties::written(&cells.rota, cells.first().0, cells.first().1);
    let reader = duties::reader(cells.rota.clone());
    let form = prompt(cells.words(), "Hours", present, move |app, typed| {
        assign(app, &Wanted::read(&cells.rota.model, typed)?)
    });
    app.open(form.read_by(reader).help(
        "Such as 9-17. To place the break too, give the stretches of work: 9-12:30/13-17. Put + between two shifts.",
    ));
    Ok(())
}
