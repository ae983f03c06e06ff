//! The form for the notes on a cell, its person and its day.

use std::sync::Arc;

use crate::jobs::Rota;
use crate::scenario::{Days, Name, Note};
use crate::tui::dialog::Form;
use crate::tui::rota::cells::Cells;
use crate::tui::rota::notes::indices;
use crate::tui::{App, Outcome};

/// One line of the form.
struct Place {
    label: &'static str,
    help: String,
    /// The note that is there, or the makings of a new one.
    index: Option<usize>,
    note: Note,
}

pub fn ask(app: &mut App) -> Outcome {
    let cells: Cells = Cells::selected(app)?;
    let (rota, day): (Arc<Rota>, usize) = (cells.rota.clone(), app.cursor_day());
    let person: Option<usize> = app.roster_cursor().and_then(|(name, _)| rota.model.person_index(&name));
    let place = |label: &'static str, person: Option<usize>, day: Option<usize>| {
        let index: Option<usize> = indices(&rota, person, day).next();
        let name: Option<Name> = person.map(|person| rota.model.people[person].name.clone());
        let blank = Note { person: name, on: day.map(|_| cells.on()), text: String::new() };
        let note: Note = index.map_or(blank, |index| rota.basis.roster.notes[index].clone());
        let days = note
            .on
            .map(|on| if let Days::On(date) = on { date.strftime("%a %-d %b").to_string() } else { on.to_string() });
        let about: Vec<String> = note.person.iter().map(Name::to_string).chain(days).collect();
        Place { label, help: format!("{}. Empty it to remove the note.", about.join(", ")), index, note }
    };
    let own = person
        .into_iter()
        .flat_map(|it| [place("This cell", Some(it), Some(day)), place("The person", Some(it), None)]);
    let places: Arc<[Place]> = own.chain([place("The day", None, Some(day))]).collect();
    let asked: Arc<[Place]> = places.clone();
    let form: Form = Form::new("Notes", move |app, answers| {
        app.edit_roster("change a note", |roster| {
            for Place { label, index, note, .. } in asked.iter() {
                let note = Note { text: answers.text(label).to_owned(), ..note.clone() };
                match index.and_then(|index| roster.notes.get_mut(index)) {
                    Some(held) => *held = note,
                    None => roster.notes.push(note),
                }
            }
            roster.notes.retain(|note| !note.text.is_empty());
            Ok(())
        })
    });
    let form: Form = form.intro("Notes are printed with the rota.");
    app.open(places.iter().fold(form, |form, it| form.text(it.label, it.note.text.clone()).help(it.help.clone())));
    Ok(())
}
