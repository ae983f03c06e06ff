//! The ready-made kinds of shift.

use super::asking::{change, form};
use super::parts::{self, Part};
use super::roster;
use crate::scenario::{Clock, Demand, Minutes, Percent, Roster, Shift};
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
        .item("A study or management day", "Hours but no cover, only where you type it", study_day)
        .also_known_as("training admin office supernumerary")
        .item("An on-call duty", "On top of the day, for an allowance", on_call)
        .also_known_as("standby");
    app.open(picker);
    Ok(())
}

/// Office hours, under the first of `codes` that is free.
fn blank(roster: &Roster, codes: &str, name: &str) -> Shift {
    let is_free = |id: &String| roster.shifts.iter().all(|shift| shift.id.as_str() != id);
    let id = codes.chars().chain('A'..='Z').map(String::from).find(is_free).unwrap_or_default();
    Shift { name: name.to_owned(), ..Shift::office_hours(&id) }
}

fn ordinary(app: &mut App) -> Outcome {
    let roster = roster(app)?;
    ask(app, "add a shift", Shift { needs_post: !roster.skills.is_empty(), ..blank(roster, "DELN", "") })
}

pub fn study_day(app: &mut App) -> Outcome {
    let shift = Shift { covers: false, by_hand: true, ..blank(roster(app)?, "STM", "Study day") };
    ask(app, "add a study or management day", shift)
}

pub fn on_call(app: &mut App) -> Outcome {
    let [start, end] = [20, 8].map(|hour| Some(Clock::at(Minutes::hours(hour))));
    let (usual, counts_percent) = (blank(roster(app)?, "CO", "On call"), Some(Percent::default()));
    ask(
        app,
        "add an on-call duty",
        Shift { start, end, alongside: true, covers: false, night: Some(false), counts_percent, ..usual },
    )
}

fn ask(app: &mut App, label: &'static str, shift: Shift) -> Outcome {
    let form = form(app, label, shift, move |app, shift: Shift| {
        change(app, label, |roster| {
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
