//! Whose absence an event is, and what its title says of it.

use super::file::{Component, Property};
use crate::files::import::{
    Alternative, Answer, Refusal,
    absences::kinds::Kinds,
    people::People,
    place::Place,
    quoting::quoted,
    reading::Reading,
    text::words::{self, Term},
};
use crate::scenario::Name;

/// An event's title, with the people whom it is about set apart.
pub struct Title {
    pub subjects: Vec<Name>,
    /// Whether they stand side by side, as in "Ana and Bo holiday".
    are_together: bool,
    /// Its other words, and those of its categories.
    pub words: Vec<String>,
}

impl Title {
    /// "Lunch with Bo" is not about Bo, and "will be abroad" is not about Will.
    pub fn of(event: &Component, people: &People) -> Self {
        let text = words::tidy(event.text("SUMMARY"));
        let written: Vec<&str> =
            text.split(|letter: char| !letter.is_alphanumeric()).filter(|it| !it.is_empty()).collect();
        let plain: Vec<String> = written.iter().map(|word| words::split(word).concat()).collect();
        let is_a_name = |at: &std::ops::Range<usize>| {
            let is_capital =
                written[at.start].starts_with(char::is_uppercase) || at.start == 0 && text == text.to_lowercase();
            let is_a_number = |word: &String| word.starts_with(|letter: char| letter.is_ascii_digit());
            let is_a_date = words::month(&plain[at.start]).is_some()
                && plain[at.start.saturating_sub(1)..].iter().take(3).any(is_a_number);
            let is_a_verb =
                plain.get(at.end).is_some_and(|next| Term::Verb.is(next) && !["day", "half"].contains(&next.as_str()));
            at.len() > 1 || !Term::AlsoAWord.is(&plain[at.start]) || is_capital && !is_a_date && !is_a_verb
        };
        let mut named = people.mentioned(&plain);
        named.retain(|(_, at)| is_a_name(at));
        // Beside someone else, AL is leave even where Al is on the staff.
        if named.iter().any(|(_, at)| !Term::Leave.is(&plain[at.start]) && !Term::Sick.is(&plain[at.start])) {
            named.retain(|(_, at)| at.len() > 1 || at.start == 0 || !["AL", "MAL"].contains(&written[at.start]));
        }
        let others = plain.iter().enumerate().filter(|(index, _)| !named.iter().any(|(_, at)| at.contains(index)));
        let words = others.map(|it| it.1.clone()).chain(words::split(event.text("CATEGORIES"))).collect();
        let company = plain.iter().position(|word| Term::With.is(word)).unwrap_or(plain.len());
        named.retain(|(_, at)| at.start < company && !plain.get(at.end).is_some_and(|next| Term::Covering.is(next)));
        named.dedup_by(|later, earlier| later.0 == earlier.0);
        let are_together = named.windows(2).all(|pair| {
            let between = plain.get(pair[0].1.end..pair[1].1.start);
            between.is_some_and(|words| words.iter().all(|word| ["and", "et"].contains(&word.as_str())))
        });
        Self { subjects: named.into_iter().map(|it| it.0).collect(), are_together, words }
    }

    /// "WFH" and "back from leave" are no absence. Nor, among leave, is a birthday.
    pub fn says_at_work(&self, kinds: Kinds, is_of_leave: bool) -> bool {
        let says = |term: Term| term.is_said_in(&self.words);
        (2..=3).any(|length| self.words.get(..length).is_some_and(|first| Term::Returning.is(&first.join(" "))))
            || !self.says_away(kinds) && (says(Term::AtWork) || is_of_leave && says(Term::Occasion))
    }

    pub fn says_away(&self, kinds: Kinds) -> bool {
        let is_away =
            |word: &String| ["off", "away", "ooo", "absent", "absente", "absence", "repos"].contains(&word.as_str());
        let text = self.words.join(" ");
        kinds.among(&self.words).is_some()
            || self.words.iter().any(is_away)
            || Term::Unavailable.is_in(&text)
            || text.contains("out of office")
    }
}

/// By name, or by the first part of the address.
fn named_by(property: &Property, people: &People) -> Vec<Name> {
    let address = property.value.rsplit(':').next().and_then(|it| it.split('@').next()).and_then(|it| people.only(it));
    let named = people.mentioned(&words::split(property.parameter("CN").unwrap_or("")));
    if named.is_empty() { Vec::from_iter(address) } else { named.into_iter().map(|it| it.0).collect() }
}

pub fn has_declined(event: &Component, person: &Name, people: &People) -> bool {
    let has_said_no = |it: &&Property| it.parameter("PARTSTAT").is_some_and(|it| it.eq_ignore_ascii_case("DECLINED"));
    event.all("ATTENDEE").filter(has_said_no).any(|it| named_by(it, people).contains(person))
}

/// The person whom its title says is away, or else the calendar's owner, those in its title, its attendees or its organiser.
/// It is asked about only if `may_ask`.
pub fn people(
    (event, title): (&Component, &Title),
    (calendar, kinds): (&str, Kinds),
    reading: &mut Reading,
    people: &mut People,
    may_ask: bool,
) -> Result<Vec<Name>, Refusal> {
    let (text, place) = (event.text("SUMMARY"), Place::Line(event.line));
    let given =
        reading.answers.find(|answer| if let Answer::Person(name) = answer { Some(name.as_str()) } else { None });
    if let Some(written) = reading.answers.person(text).map(|_| text).or(given) {
        return Ok(Vec::from_iter(people.resolve(reading, written, place)?));
    }
    let named_as = |key: &str| event.all(key).flat_map(|it| named_by(it, people)).collect::<Vec<Name>>();
    let owners = people.mentioned(&words::split(calendar));
    let is_about_others = !title.subjects.is_empty() && (title.words.is_empty() || title.says_away(kinds));
    let found = match &owners[..] {
        [(owner, _)] if !is_about_others => vec![owner.clone()],
        _ if title.subjects.len() == 1 || title.are_together && is_about_others => title.subjects.clone(),
        _ if !title.subjects.is_empty() => Vec::new(),
        _ => Some(named_as("ATTENDEE")).filter(|it| !it.is_empty()).unwrap_or_else(|| named_as("ORGANIZER")),
    };
    if !found.is_empty() || !may_ask {
        return Ok(found);
    }
    let (fault, among) = if title.subjects.is_empty() {
        ("no one on the staff", &people.names)
    } else {
        ("more than one person", &title.subjects)
    };
    let skip = Alternative::new("Skip events with this title", Answer::name(text, Answer::SKIP));
    let each = among.iter().flat_map(|name| {
        [
            Alternative::new(format!("Events with this title are {name}'s"), Answer::name(text, name.as_str())),
            Alternative::new(format!("The whole calendar is {name}'s"), Answer::Person(name.to_string())),
        ]
    });
    Err(Refusal::ask(format!("the event {} names {fault}", quoted(text)), [skip].into_iter().chain(each).collect())
        .at(place))
}
