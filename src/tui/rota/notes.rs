//! Notes on a cell, on a person and on a day.

use crate::jobs::Rota;
use crate::scenario::Note;
use crate::tui::Role;

pub const MARK: (char, Role) = ('¶', Role::Accent);

/// The indices of the notes on exactly this: a cell, a person with no day, or a day with no person.
pub fn indices(rota: &Rota, person: Option<usize>, day: Option<usize>) -> impl Iterator<Item = usize> {
    let roster = &rota.basis.roster;
    let is_here = move |note: &Note| {
        (note.person.is_some(), note.on.is_some()) == (person.is_some(), day.is_some())
            && note.on.zip(day).is_none_or(|(on, day)| roster.falls_on(on, roster.date(day as i32)))
            && note.person.as_ref().zip(person).is_none_or(|(name, it)| rota.model.people_named(name).contains(&it))
    };
    (0..roster.notes.len()).filter(move |&index| is_here(&roster.notes[index]))
}

pub fn mark(rota: &Rota, person: Option<usize>, day: Option<usize>) -> Option<(char, Role)> {
    indices(rota, person, day).next().map(|_| MARK)
}

/// Each after its sign.
pub fn on(rota: &Rota, person: Option<usize>, day: Option<usize>) -> impl Iterator<Item = String> {
    indices(rota, person, day).map(|index| format!("{} {}", MARK.0, rota.basis.roster.notes[index].text))
}

/// A line about a day, with the day's notes.
pub fn after(words: String, rota: &Rota, day: usize) -> String {
    on(rota, None, Some(day)).fold(words, |all, note| format!("{all} · {note}"))
}
