//! The ready-made kinds of shift.

use super::asking::{change, form};
use super::part::Part;
use super::parts;
use super::roster;
use crate::scenario::{Clock, Demand, Minutes, Percent, Roster, Shift, ShiftId};
use crate::tui::dialog::Picker;
use crate::tui::{App, Outcome};

/// `shift` is the one that a break could be added to.
pub fn choose(app: &mut App, shift: Option<usize>) -> Outcome {
    let mut picker = Picker::new("Add").item("An ordinary shift", "Work that meets demand", ordinary);
    if let Some(shift) = shift {
        let owner = format!("In {}, after any that it has", roster(app)?.shifts[shift].label());
        picker = picker.item("A break", owner, move |app| parts::add_break(app, shift));
    }
    let picker = picker
        .item("A study or management day", "Counts as hours, but not in the numbers", study_day)
        .also_known_as("training admin office supernumerary")
        .item("An on-call duty", "On top of the day, for an allowance", on_call)
        .also_known_as("standby");
    app.open(picker);
    Ok(())
}

/// Office hours. With no name, its code waits for one.
fn blank(roster: &Roster, name: &str) -> Shift {
    let id = if name.is_empty() { ShiftId::default() } else { Shift::code_for(name, &roster.shifts) };
    Shift { name: name.to_owned(), ..Shift::office_hours(id.as_str()) }
}

fn ordinary(app: &mut App) -> Outcome {
    let roster = roster(app)?;
    ask(app, "add a shift", Shift { needs_post: !roster.skills.is_empty(), ..blank(roster, "") })
}

pub fn study_day(app: &mut App) -> Outcome {
    let shift = Shift { covers: false, by_hand: true, ..blank(roster(app)?, "Study day") };
    ask(app, "add a study or management day", shift)
}

pub fn on_call(app: &mut App) -> Outcome {
    let [start, end] = [20, 8].map(|hour| Some(Clock::at(Minutes::hours(hour))));
    let (usual, counts_percent) =
        (Shift { name: "On call".to_owned(), ..blank(roster(app)?, "Call") }, Some(Percent::default()));
    ask(
        app,
        "add an on-call duty",
        Shift { start, end, alongside: true, covers: false, night: Some(false), counts_percent, ..usual },
    )
}

fn ask(app: &mut App, label: &'static str, shift: Shift) -> Outcome {
    let form = form(app, label, shift, move |app, mut shift: Shift| {
        change(app, label, |roster| {
            if shift.id.as_str().is_empty() {
                shift.id = Shift::code_for(&shift.name, &roster.shifts);
            }
            let remark = if shift.by_hand {
                Some(format!("To give someone this day, type {} in their cell in Rota", shift.id))
            } else if shift.alongside {
                roster.demand.push(Demand::one_on(&shift.id));
                Some("One person is now required on call each day; Demand has the line".to_owned())
            } else {
                None
            };
            roster.shifts.push(shift);
            Ok(remark)
        })?;
        super::go_to(app, Part::Shift(roster(app)?.shifts.len() - 1));
        Ok(())
    })?;
    app.open(form);
    Ok(())
}
