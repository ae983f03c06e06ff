//! The kind of an absence, and its part of the day: `sick`, `AL pm`, `½ CP` or `Study 9-13`.

use crate::files::import::{
    quoting::quoted,
    reading::Reading,
    text::{
        time,
        words::{self, MOST_WORDS, Term, fold, phrases},
    },
};
use crate::scenario::{AbsenceKind, Clock, Minutes, Name, Roster, TimeRange};

/// The first that a text mentions holds, so that "unpaid sick leave" is unpaid.
const KINDS: [(Term, &str); 4] = [
    (Term::Unpaid, "Unpaid"),
    (Term::Sick, AbsenceKind::SICK),
    (Term::Study, "Study"),
    (Term::Leave, AbsenceKind::LEAVE),
];
pub const MIDDAY: Minutes = Minutes(13 * 60);

/// The roster's own kinds, which come before the vocabulary.
#[derive(Clone, Copy)]
pub struct Kinds<'a>(&'a [AbsenceKind]);

fn half(is_morning: bool) -> TimeRange {
    let (midnight, midday) = (Clock::default(), Clock::at(MIDDAY));
    if is_morning { TimeRange { start: midnight, end: midday } } else { TimeRange { start: midday, end: midnight } }
}

/// The half of the day that the text mentions. A half with no side is taken as the morning, with a note.
pub fn half_in(reading: &mut Reading, text: &str) -> Option<TimeRange> {
    let words = words::split(text);
    let mentions = |term: Term| term.is(text) || term.is_said_in(&words);
    // In "10 am", it is a time.
    let has_clock = words.windows(2).any(|pair| time::clock(&pair.join("")).is_some());
    let is_half = mentions(Term::Half)
        || ["½", "1/2", "0.5", "0,5"].iter().any(|sign| text.split([' ', '(', ')']).any(|it| it == *sign));
    match (mentions(Term::Morning), mentions(Term::Afternoon)) {
        (true, true) => None,
        (false, false) if is_half => {
            reading.note(format!("{} does not say which half of the day, so it was read as the morning", quoted(text)));
            Some(half(true))
        }
        (false, false) => None,
        (is_morning, _) => (is_half || !has_clock).then(|| half(is_morning)),
    }
}

impl<'a> Kinds<'a> {
    pub fn of(roster: &'a Roster) -> Self {
        Self(&roster.absence_kinds)
    }

    /// The kind that the whole text is.
    pub fn named(self, text: &str) -> Option<Name> {
        let own = self.0.iter().find(|kind| fold(&words::plain(kind.name.as_str())) == fold(&words::plain(text)));
        own.map(|kind| kind.name.clone()).or_else(|| KINDS.iter().find(|it| it.0.is(text)).map(|it| it.1.into()))
    }

    /// The kind that some of these words are.
    pub fn among(self, words: &[String]) -> Option<Name> {
        let own = self.0.iter().find(|kind| phrases(words).any(|it| it == words::split(kind.name.as_str()).join(" ")));
        let usual = || KINDS.iter().find(|(term, _)| term.is_said_in(words)).map(|it| it.1.into());
        own.map(|kind| kind.name.clone()).or_else(usual)
    }

    /// A cell that holds a kind and, before or after it, a part of the day and nothing else.
    pub fn with_part(self, reading: &mut Reading, text: &str) -> Option<(Name, TimeRange)> {
        let (kind, part) = self.split(text)?;
        let readings = time::ranges(part);
        let times = readings.iter().find(|it| time::is_usual(it)).or(readings.first()).filter(|it| it.len() == 1);
        Some((kind, times.map(|it| it[0]).filter(|_| !Term::Half.is(part)).or_else(|| half_in(reading, part))?))
    }

    pub fn split(self, text: &str) -> Option<(Name, &str)> {
        let is_part = |part: &str| {
            let is_word = |text: &str| [Term::Morning, Term::Afternoon, Term::Half].iter().any(|term| term.is(text));
            is_word(part)
                || part.rsplit_once(' ').is_some_and(|(half, side)| is_word(half) && is_word(side))
                || !time::ranges(part).is_empty()
        };
        let cuts =
            text.char_indices().filter(|&(_, letter)| !letter.is_alphanumeric() || letter == '½').take(MOST_WORDS);
        let sides = cuts.flat_map(|(at, letter)| [at, at + letter.len_utf8()]).map(|at| text.split_at(at));
        sides.flat_map(|(one, other)| [(one, other), (other, one)]).find_map(|(kind, part)| {
            let part = part.trim_matches([' ', '(', ')', ',', '-']);
            self.named(kind).filter(|_| is_part(part)).map(|kind| (kind, part))
        })
    }
}
