//! The ready-made kinds of shift.

use super::asking::{change, form};
use super::part::Part;
use super::parts;
use super::phrase::Phrase;
use super::roster;
use crate::scenario::{Clock, Days, Demand, Minutes, Name, Percent, Roster, Shift, ShiftId};
use crate::tui::dialog::Picker;
use crate::tui::{App, Outcome};
use crate::values::field::Value;

/// `shift` is the one that a break could be added to.
pub fn choose(app: &mut App, shift: Option<usize>) -> Outcome {
    let mut picker = Picker::new("Add").item("An ordinary shift", "Work that meets demand", ordinary);
    if let Some(shift) = shift {
        let owner = format!("In {}, after any that it has", roster(app)?.shifts[shift].label());
        picker = picker.item("A break", owner, move |app| parts::add_break(app, shift));
    }
    let picker = picker
        .item("A study or management day", "Counts as hours, but not in the numbers", study_day)
        .also_known_as("training school college apprentice admin office supernumerary")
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

/// Days that some people spend on something other than cover: "Grace has a management day on Tuesdays".
pub struct OwnDay {
    pub shift: Shift,
    people: Vec<Name>,
    days: Vec<Days>,
}

impl OwnDay {
    pub fn meant(phrase: &Phrase, roster: &Roster) -> Option<Self> {
        // The ward's own shift Study is found by its name, and not as a word.
        let named = roster.shifts.iter().find(|shift| shift.by_hand && phrase.shifts().contains(&shift.id));
        let shift = named.cloned().or_else(|| roster.own_day(|words| phrase.has(words)))?;
        let (people, days) = (phrase.people(), phrase.days());
        let are_named = !people.is_empty() && people.iter().all(|name| roster.people().contains(name));
        (are_named && !days.is_empty() && !phrase.has(&["no", "not", "never"])).then_some(Self { shift, people, days })
    }

    pub fn sentence(&self) -> String {
        let days = Vec::from_iter(self.days.iter().map(|&days| Days::words(days))).join(", ");
        format!("{}: {} on {days}, which counts as hours but not as cover", self.people.text(), self.shift.label())
    }

    /// The form is for the hours of that day.
    pub fn ask(self, app: &mut App) -> Outcome {
        let label = format!("add {}", self.shift.label().to_lowercase());
        let form = form(app, &label.clone(), self.shift.clone(), move |app, shift: Shift| {
            change(app, &label, |roster| {
                self.people.iter().for_each(|person| roster.give_own_day(shift.clone(), person, &self.days));
                Ok(Some(self.sentence()))
            })
        })?;
        app.open(form);
        Ok(())
    }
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
            // Any other shift has its breaks added line by line, and may be meant for those whom the rule spares.
            let shift = if shift.by_hand { roster.with_lawful_break(shift) } else { shift };
            roster.shifts.push(shift);
            Ok(remark)
        })?;
        super::go_to(app, Part::Shift(roster(app)?.shifts.len() - 1));
        Ok(())
    })?;
    app.open(form);
    Ok(())
}
