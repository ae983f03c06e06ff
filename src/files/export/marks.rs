//! The signs on a printed rota: who holds the key, is in charge or is supernumerary, and the manager's notes.

use std::collections::{BTreeMap, BTreeSet};

use crate::roster::{Plan, model::Model, score::holders};
use crate::scenario::{Days, Name, Note, Roster};

const SIGNS: [&str; 4] = ["*", "†", "‡", "§"];
const SUPERNUMERARY: &str = "Supernumerary";
const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A person, a day, or with both a cell.
pub type Place = (Option<usize>, Option<usize>);

pub struct Marks {
    held: BTreeMap<(usize, usize), Vec<Name>>,
    /// All that someone holds, in the order of their signs.
    holdings: Vec<Name>,
    /// Those that touch the plan: whom and when each is about, and its text.
    notes: Vec<(String, String)>,
    noted: BTreeMap<Place, Vec<usize>>,
}

fn sign(index: usize) -> String {
    SIGNS[index % SIGNS.len()].repeat(index / SIGNS.len() + 1)
}

fn raised(index: usize) -> String {
    (index + 1).to_string().bytes().map(|digit| RAISED[usize::from(digit - b'0')]).collect()
}

fn places(model: &Model, note: &Note) -> Vec<Place> {
    let people: Vec<Option<usize>> =
        note.person.as_ref().map_or(vec![None], |name| model.people_named(name).iter().copied().map(Some).collect());
    let days: Vec<Option<usize>> =
        note.on.map_or(vec![None], |on| model.calendar.plan_days_named(on).map(Some).collect());
    people.iter().flat_map(|&person| days.iter().map(move |&day| (person, day))).collect()
}

fn subject(note: &Note) -> String {
    let when = |on: Days| if let Days::On(date) = on { date.strftime("%a %-d %b").to_string() } else { on.words() };
    let parts: Vec<String> = note.person.iter().map(Name::to_string).chain(note.on.map(when)).collect();
    if parts.is_empty() { String::new() } else { format!("{}: ", parts.join(", ")) }
}

impl Marks {
    pub fn of(roster: &Roster, model: &Model, plan: &Plan) -> Self {
        let mut held = holders(model, plan);
        for (person, worker) in model.people.iter().enumerate() {
            let days =
                (0..model.days().min(worker.counts_from as usize)).filter(|&day| plan.duty(person, day).is_some());
            days.for_each(|day| held.entry((person, day)).or_default().push(SUPERNUMERARY.into()));
        }
        let holdings = held.values().flatten().cloned().collect::<BTreeSet<Name>>().into_iter().collect();
        let mut marks = Self { held, holdings, notes: Vec::new(), noted: BTreeMap::new() };
        for note in &roster.notes {
            let places = places(model, note);
            places.iter().for_each(|&place| marks.noted.entry(place).or_default().push(marks.notes.len()));
            marks.notes.extend((!places.is_empty()).then(|| (subject(note), note.text.clone())));
        }
        marks
    }

    pub fn held(&self, person: usize, day: usize) -> &[Name] {
        self.held.get(&(person, day)).map_or(&[], Vec::as_slice)
    }

    fn numbers(&self, place: Place) -> impl Iterator<Item = usize> {
        self.noted.get(&place).into_iter().flatten().copied()
    }

    pub fn notes_on(&self, place: Place) -> impl Iterator<Item = &str> {
        self.numbers(place).map(|index| self.notes[index].1.as_str())
    }

    /// `*²`: what is held there, and the numbers of its notes.
    pub fn at(&self, place: Place) -> String {
        let signs = place.0.zip(place.1).map(|(person, day)| self.signs(person, day)).unwrap_or_default();
        signs + &self.numbers(place).map(raised).collect::<Vec<_>>().join(" ")
    }

    pub fn signs(&self, person: usize, day: usize) -> String {
        let held = self.holdings.iter().enumerate().filter(|(_, name)| self.held(person, day).contains(name));
        held.map(|(index, _)| sign(index)).collect()
    }

    /// Each sign, and what it stands for.
    pub fn legend(&self) -> impl Iterator<Item = (String, &Name)> {
        self.holdings.iter().enumerate().map(|(index, name)| (sign(index), name))
    }

    /// `Ana, Tue 5 Jan: dentist at four`.
    pub fn notes(&self) -> impl ExactSizeIterator<Item = String> {
        self.notes.iter().map(|(subject, text)| format!("{subject}{text}"))
    }

    /// The same, each after its number.
    pub fn footnotes_within(&self, days: &std::ops::Range<usize>) -> impl Iterator<Item = String> {
        let is_shown = |&index: &usize| {
            let mut places = self.noted.iter().filter(|(_, notes)| notes.contains(&index));
            places.any(|((_, day), _)| day.is_none_or(|day| days.contains(&day)))
        };
        self.footnotes().enumerate().filter(move |(index, _)| is_shown(index)).map(|(_, note)| note)
    }

    pub fn footnotes(&self) -> impl ExactSizeIterator<Item = String> {
        self.notes().enumerate().map(|(index, note)| format!("{} {note}", raised(index)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::model::fixture::{plan, roster};

    #[test]
    fn a_supernumerary_is_marked_and_a_team_is_not() {
        let roster = roster(
            r#"staff: [(name: "Ana", team: "Floor"), (name: "Bo", supernumerary_until: "2027-01-04")],
            demand: [Shift(shift: "E", who: ["Floor"], required: [1])]"#,
        );
        let model = Model::new(&roster).unwrap();
        let marks = Marks::of(&roster, &model, &plan(&model, &["EE-----", "EE-----"]));
        assert_eq!([marks.signs(0, 0), marks.signs(1, 0), marks.signs(1, 1)], ["", "*", ""]);
        assert_eq!(Vec::from_iter(marks.legend().map(|it| it.1.as_str())), [SUPERNUMERARY]);
    }
}
