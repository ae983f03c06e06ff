//! The signs on a printed rota: who holds the key or is in charge, and the manager's notes.

use std::collections::{BTreeMap, BTreeSet};

use crate::roster::{Plan, model::Model, score::holders};
use crate::scenario::{Days, Name, Note, Roster};

const SIGNS: [&str; 4] = ["*", "†", "‡", "§"];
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
        let held = holders(model, plan);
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
        let held = place.0.zip(place.1).map_or(&[][..], |(person, day)| self.held(person, day));
        let signs = self.holdings.iter().enumerate().filter(|(_, name)| held.contains(name));
        let signs: String = signs.map(|(index, _)| sign(index)).collect();
        signs + &self.numbers(place).map(raised).collect::<Vec<_>>().join(" ")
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
