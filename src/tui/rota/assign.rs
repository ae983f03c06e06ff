//! Setting the selected cells by hand.

use std::ops::RangeInclusive;

use super::cells::Cells;
use super::duties::Wanted;
use super::{duties, zoom};
use crate::roster::model::{Model, Pinned};
use crate::scenario::{Days, Pin};
use crate::tui::{App, Outcome, ViewId};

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
    if !letter.is_uppercase() || (app.view == ViewId::Day || zoom::shows_bars(app)) && rota.model.has_combinations() {
        return Ok(false);
    }
    let ids = rota.model.own_shifts().iter().map(|shift| shift.id.as_str().to_uppercase()).enumerate();
    let starting: Vec<(usize, String)> = ids.filter(|(_, id)| id.starts_with(letter)).collect();
    match starting.as_slice() {
        [(shift, id)] if id.chars().count() == 1 => assign(app, &Wanted::Shift(*shift)).map(|()| true),
        _ => Ok(false),
    }
}
