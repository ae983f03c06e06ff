//! Matching the names in a table to the staff.

use rustc_hash::FxHashMap;
use std::ops::Range;

use super::{
    Alternative, Answer, Refusal,
    place::Place,
    quoting::quoted,
    reading::Reading,
    sheet::{Sheet, TOP_ROWS, Table},
    text::words::{self, fold},
};
use crate::files::display::printable;
use crate::scenario::{Name, Person, Roster, nearest};

/// From the strictest to the loosest. The loosest drops accents and punctuation, and word order.
const FORMS: [fn(&str) -> String; 3] = [|name| printable(name).trim().to_owned(), fold, unordered];
const LOOSEST: usize = FORMS.len() - 1;

fn unordered(name: &str) -> String {
    let mut words: Vec<String> = words::split(name);
    words.sort_unstable();
    words.join(" ")
}

/// Whether two names could be one person's: `Marco Rossi` and `Marco`, `Rossi`, `Marco R` or `M. Rossi`.
pub fn could_be_one(one: &str, other: &str) -> bool {
    let (mut fewer, mut more) = (words::split(one), words::split(other));
    if fewer.len() > more.len() {
        std::mem::swap(&mut fewer, &mut more);
    }
    let is_initial = |letter: &str, word: &str| {
        letter.chars().count() == 1 && letter.chars().all(char::is_alphabetic) && word.starts_with(letter)
    };
    let mut take =
        |fits: &dyn Fn(&str) -> bool| more.iter().position(|it| fits(it)).map(|at| more.remove(at)).is_some();
    let count = fewer.len();
    fewer.retain(|word| !take(&|it| it == word.as_str()));
    fewer.len() < count && fewer.iter().all(|word| take(&|it| is_initial(word, it) || is_initial(it, word)))
}

/// A tag or a team, as the plan already spells it if it does.
pub fn tag(roster: &Roster, written: &str) -> Name {
    let folded = fold(written);
    let known = roster.people_tags().into_iter().find(|tag| fold(tag.as_str()) == folded);
    known.cloned().unwrap_or_else(|| words::tidy(written).as_str().into())
}

#[derive(Default)]
pub struct People {
    pub names: Vec<Name>,
    /// Those of `names` who are not on the staff yet.
    pub added: Vec<Name>,
    /// The heading that each of those stands under, in a rota that is in sections.
    pub sections: FxHashMap<Name, String>,
    by_form: [FxHashMap<String, Vec<Name>>; 3],
}

impl People {
    pub fn of(roster: &Roster) -> Self {
        let mut people: Self = Self::default();
        roster.people().into_iter().for_each(|name| people.insert(name));
        people
    }

    fn insert(&mut self, name: Name) {
        for (form, index) in FORMS.iter().zip(&mut self.by_form) {
            index.entry(form(name.as_str())).or_default().push(name.clone());
        }
        self.names.push(name);
    }

    pub fn add(&mut self, written: &str) -> Name {
        let name: Name = words::tidy(written).as_str().into();
        self.insert(name.clone());
        self.added.push(name.clone());
        name
    }

    /// Stops a table of a million names early.
    pub fn check_number(&self, place: Place) -> Result<(), Refusal> {
        let refusal = || {
            Refusal::new(
                format!("the staff would be past the limit of {} people", Roster::MOST_PEOPLE),
                "split it into teams",
            )
        };
        if self.names.len() > Roster::MOST_PEOPLE { Err(refusal().at(place)) } else { Ok(()) }
    }

    /// Puts those who were added on the staff.
    pub fn join(&self, roster: &mut Roster) -> Vec<String> {
        let is_in_sections = self.sections.values().min() != self.sections.values().max();
        let mut changes = Vec::new();
        for name in &self.added {
            // Rules name people, teams, contracts and skills alike, so a heading that is another of those is no team.
            let taken = roster.contracts.iter().map(|it| &it.name).chain(roster.skills.iter().map(|it| &it.name));
            let is_free =
                |title: &&String| !self.knows(title) && taken.into_iter().all(|it| fold(it.as_str()) != fold(title));
            let title = self.sections.get(name).filter(|_| is_in_sections).filter(is_free);
            let team = title.map(|title| tag(roster, title));
            changes.push(format!("{name} joins{}", team.iter().map(|it| format!(": team {it}")).collect::<String>()));
            roster.staff.push(Person { name: name.clone(), team, ..Person::default() });
        }
        changes
    }

    /// Those who match under the strictest form that any does, and that form.
    fn matches(&self, written: &str) -> Option<(usize, &[Name])> {
        (0..FORMS.len()).find_map(|form| {
            let key: String = FORMS[form](written);
            self.by_form[form].get(&key).filter(|_| !key.is_empty()).map(|names| (form, names.as_slice()))
        })
    }

    /// Those whose whole name is among some words, each with the words that it takes up. "Ann Lee" hides "Ann".
    pub fn mentioned(&self, words: &[String]) -> Vec<(Name, Range<usize>)> {
        const LONGEST_NAME: usize = 5;
        let mut found = Vec::new();
        let mut start: usize = 0;
        while start < words.len() {
            let ends = (start + 1..=words.len().min(start + LONGEST_NAME)).rev();
            let named = |end: usize| Some((end, self.by_form[LOOSEST].get(&unordered(&words[start..end].join(" ")))?));
            let longest: Option<(usize, &Vec<Name>)> = ends.into_iter().find_map(named);
            found.extend(
                longest.into_iter().flat_map(|(end, names)| names.iter().map(move |it| (it.clone(), start..end))),
            );
            start = longest.map_or(start + 1, |(end, _)| end);
        }
        found
    }

    /// The names in a cell that may hold several: `Ana, Bo` or `Ana & Bo`.
    pub fn listed_in<'a>(&self, text: &'a str) -> Vec<&'a str> {
        if self.knows(text) {
            return vec![text];
        }
        let names = text
            .split([',', ';', '/', '&', '+', '\n'])
            .flat_map(|it| it.split(" and "))
            .flat_map(|it| it.split(" et "));
        names.map(str::trim).filter(|name| name.contains(char::is_alphanumeric)).collect()
    }

    /// Whether a name stands near the top left of the sheet.
    pub fn appear_in(&self, sheet: &Sheet) -> bool {
        let table: Table = sheet.both_ways()[0];
        table
            .rows()
            .take(TOP_ROWS)
            .flat_map(|row| table.filled(row).take(TOP_ROWS))
            .any(|(_, cell)| self.knows(cell.text))
    }

    pub fn knows(&self, written: &str) -> bool {
        self.matches(written).is_some()
    }

    /// The one person whom a name can be.
    pub fn only(&self, written: &str) -> Option<Name> {
        self.matches(written).filter(|(_, names)| names.len() == 1).map(|(_, names)| names[0].clone())
    }

    /// Whether the staff now has `new` in place of `old`, another form of it.
    pub fn was_renamed(&self, old: &str, new: &str) -> bool {
        !self.knows(old) && self.knows(new) && could_be_one(old, new)
    }

    /// The one person of whose name this is a longer or a shorter form.
    fn only_like(&self, written: &str) -> Option<&Name> {
        let mut like = self.names.iter().filter(|name| could_be_one(name.as_str(), written));
        like.next().filter(|_| like.next().is_none())
    }

    /// Who is meant, or `None` if the user chose to skip the name.
    pub fn resolve(&mut self, reading: &mut Reading, written: &str, place: Place) -> Result<Option<Name>, Refusal> {
        let answer: Option<&str> = reading.answers.person(written).filter(|person| !self.was_renamed(person, written));
        let chosen: Option<&str> =
            answer.filter(|&person| self.knows(person) || ![Answer::NEW, Answer::SKIP].contains(&person));
        if chosen.is_none() && answer == Some(Answer::SKIP) {
            reading.note(format!("{} was skipped, as you asked", quoted(written)));
            return Ok(None);
        }
        let meant: &str = chosen.unwrap_or(written);
        let may_add: bool = answer == Some(Answer::NEW) || reading.answers.has(&Answer::AddPeople);
        if answer.is_none()
            && reading.answers.has(&Answer::SamePeople)
            && !self.knows(meant)
            && let Some(name) = self.only_like(meant).filter(|name| !self.added.contains(name))
        {
            reading.note(format!("{} was read as {name}", quoted(meant)));
            return Ok(Some(name.clone()));
        }
        match self.matches(meant) {
            Some((LOOSEST, _)) if answer == Some(Answer::NEW) => Ok(Some(self.add(meant))),
            Some((form, [name])) => {
                if form == LOOSEST {
                    reading.note(format!("{} was read as {name}", quoted(meant)));
                }
                Ok(Some(name.clone()))
            }
            Some((_, names)) => {
                let choices =
                    names.iter().map(|name| Alternative::new(name.as_str(), Answer::name(written, name.as_str())));
                Err(Refusal::ask(format!("{} may be more than one person", quoted(meant)), choices.collect()).at(place))
            }
            None if may_add => self.check_number(place).map(|()| Some(self.add(meant))),
            None => Err(self.unknown(written, meant).at(place)),
        }
    }

    fn unknown(&self, written: &str, meant: &str) -> Refusal {
        let mut cause: String = format!("{} is not on the staff", quoted(meant));
        let mut choices: Vec<Alternative> = Vec::new();
        let like = self.only_like(meant).filter(|name| !self.added.contains(name)).map(Name::as_str);
        if let Some(name) = like.or_else(|| nearest(meant, self.names.iter().map(Name::as_str))) {
            cause += &format!("; did you mean {}?", quoted(name));
            choices.push(Alternative::new(format!("It is {name}"), Answer::name(written, name)));
        }
        choices.push(Alternative::new("Add this person to the staff", Answer::name(written, Answer::NEW)));
        choices.push(Alternative::new("Add everyone who is not on the staff", Answer::AddPeople));
        choices.push(Alternative::new("Skip this name", Answer::name(written, Answer::SKIP)));
        choices.extend(like.map(|_| Alternative::new("Match every such name to the staff", Answer::SamePeople)));
        Refusal::ask(cause, choices)
    }
}
