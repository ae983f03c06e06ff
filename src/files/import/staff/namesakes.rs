//! Rows of a staff list that may be someone who is on the staff under a shorter or a longer name.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::import::{
    Alternative, Answer, Answers, Refusal,
    people::{People, could_be_one},
    quoting::quoted,
    text::words,
};
use crate::scenario::{Name, Roster};

/// For each name in doubt, those whom it could be.
pub struct Namesakes(FxHashMap<String, Vec<Name>>);

impl Namesakes {
    pub fn among(listed: &[String], roster: &Roster, people: &People, answers: &Answers) -> Self {
        // Someone who has a row of their own is no other row's person.
        let own = |written: &String| answers.person(written).and_then(|it| people.only(it)).or(people.only(written));
        let taken: FxHashSet<Name> = listed.iter().filter_map(own).collect();
        let mut by_word: FxHashMap<String, Vec<&Name>> = FxHashMap::default();
        for person in roster.staff.iter().filter(|it| it.count.is_none() && !taken.contains(&it.name)) {
            for word in words::split(person.name.as_str()) {
                by_word.entry(word).or_default().push(&person.name);
            }
        }
        let like = |written: &String| {
            let (words, mut seen) = (words::split(written), FxHashSet::default());
            let sharing = words.iter().filter_map(|word| by_word.get(word)).flatten().copied();
            let found = sharing.filter(|name| seen.insert(*name) && could_be_one(name.as_str(), written));
            (written.clone(), found.cloned().collect::<Vec<Name>>())
        };
        let is_open = |written: &&String| !people.knows(written) && answers.person(written).is_none();
        Self(listed.iter().filter(is_open).map(like).filter(|it| !it.1.is_empty()).collect())
    }

    /// Who on the staff a row is about, or `None` if its name is like no one's.
    pub fn person(&self, written: &str, answers: &Answers) -> Result<Option<Name>, Refusal> {
        let Some(like) = self.0.get(written) else { return Ok(None) };
        let is_clear = like.len() == 1 && self.0.values().filter(|it| it.contains(&like[0])).count() == 1;
        if is_clear && answers.has(&Answer::SamePeople) {
            return Ok(Some(like[0].clone()));
        }
        if answers.has(&Answer::AddPeople) {
            return Ok(None);
        }
        let same =
            |name: &Name| Alternative::new(format!("The same person as {name}"), Answer::name(written, name.as_str()));
        let mut choices: Vec<Alternative> = like.iter().map(same).collect();
        let has_more = self.0.len() > 1;
        if is_clear && has_more {
            choices.push(Alternative::new("The same person, and so are the others like this", Answer::SamePeople));
        }
        choices.push(Alternative::new("Someone new", Answer::name(written, Answer::NEW)));
        choices.extend(has_more.then(|| Alternative::new("Someone new, and so are the others", Answer::AddPeople)));
        let names = Vec::from_iter(like.iter().map(Name::as_str)).join(" or ");
        Err(Refusal::ask(format!("is {} the {names} who is already on the staff?", quoted(written)), choices))
    }
}

/// The name as it is written, if that says more than the one that they have.
pub fn fuller(name: &Name, written: &str, people: &People) -> Option<Name> {
    let letters = |text: &str| words::split(text).concat().chars().count();
    let says_more = letters(written) > letters(name.as_str()) && could_be_one(name.as_str(), written);
    (says_more && !people.knows(written)).then(|| words::tidy(written).as_str().into())
}
