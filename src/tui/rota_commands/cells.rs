//! What can be done to people's days, in Rota and in Day: absences, shifts set by hand, pins and wishes.

use std::sync::Arc;

use super::{cell_forms, note_form};
use crate::jobs::Rota;
use crate::roster::model::Model;
use crate::roster::{Duty, Span};
use crate::scenario::{Absence, Assignment, Days, Minutes, Name, Pin, Roster, TimeRange};
use crate::tui::app::command::Group;
use crate::tui::dialog::{Picker, prompt};
use crate::tui::rota::assign::assign;
use crate::tui::rota::cells::Cells;
use crate::tui::rota::duties::{WHOLE_DAY, Wanted, is_away};
use crate::tui::rota::offered::{on_days, on_people};
use crate::tui::rota::{cursor, demand, duties, hours, open, pay};
use crate::tui::tools::month::swap;
use crate::tui::views::week::pay_report;
use crate::tui::views::{day, week};
use crate::tui::{App, Outcome, ViewId};

pub const COMMANDS: Group = Group::anywhere(
    "People's days, in Rota and Day",
    &[
        on_people("Choose the shift", |app| if swap::is_lifted(app) { swap::lift_or_drop(app) } else { choose(app) })
            .keys(&["Enter"])
            .hint("shift"),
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
        on_days("Write a note on the cell, the person or the day", note_form::ask).keys(&["\""]).hint("note"),
        on_days("Set demand by the hour: 12-14:30 3", hours::ask),
        on_days("Pay: by day, team and person, with budgets", pay_report::open).when(pay::is_any),
        on_days("Type each day's expected sales", week::type_sales),
        on_people("Pin the person's whole row", pin_row),
        on_days("Pin everything up to this day", pin_up_to),
        on_days("Unpin everything", unpin_everything),
        on_days("Repeat this day's demand on other days", demand::ask_copy).keys(&["o"]),
        on_days("Scale demand by a percentage", demand::ask_scale).keys(&["%"]),
        on_days("Go to a date", cursor::ask_date).keys(&["g"]),
        on_days("Go to the next cell that moved", cursor::next_moved).keys(&["*"]),
        on_days("Go to the next gap or broken rule", cursor::next_breach),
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
        .item("Write a note", "\"", note_form::ask);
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
