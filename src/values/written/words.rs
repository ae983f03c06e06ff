//! Comparing words loosely, and the vocabulary in `assets/import`.

use jiff::civil::Weekday;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use std::sync::LazyLock;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::number::Decimal;
use crate::values::{Days, TimeRange};

const LONGEST_PHRASE: usize = 4;
/// Of a longer text, only so many are looked at.
pub const MOST_WORDS: usize = 40;

/// A notion for which the vocabulary lists words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
pub enum Term {
    Yes,
    No,
    Off,
    Leave,
    Sick,
    Study,
    Unpaid,
    Morning,
    Afternoon,
    Half,
    WholeDay,
    Cross,
    Skip,
    Before,
    After,
    Weekend,
    Week,
    EveryDay,
    Absences,
    Total,
    Legend,
    Refused,
    Pending,
    Name,
    FirstName,
    Date,
    From,
    To,
    StartTime,
    EndTime,
    Time,
    Reason,
    Status,
    Shift,
    Break,
    Contract,
    Hours,
    DaysAWeek,
    Wage,
    Skill,
    Tags,
    Joins,
    Leaves,
    Supernumerary,
    Team,
    Site,
    Bank,
    Employment,
    PartOfDay,
    Request,
    Priority,
    Approved,
    Not,
    Entitlement,
    LeaveTaken,
    Unavailable,
    Required,
    Desired,
    Most,
    Calls,
    Month,
    Evening,
    Weekdays,
    Ending,
    Hedge,
    Gone,
    Section,
    Footer,
    Guide,
    AlsoAWord,
    Verb,
    With,
    Allowance,
    Share,
    Active,
    Return,
    Paid,
    Length,
    Approver,
    HandleTime,
    Reference,
    Tally,
    Unrelated,
    AtWork,
    Occasion,
    Returning,
    Holidays,
    Vacant,
    Monthly,
    DailyOrYearly,
    Weekly,
    Per,
    Colleague,
    Covering,
    Duty,
    Availability,
    Only,
    Owed,
    Spent,
    LastWorked,
    DayNumber,
    DayOfWeek,
    Notes,
    Born,
    Age,
    PayrollNumber,
    /// A column of weekdays beside one of dates. It is told by what it holds, and has no words.
    DayName,
}

#[derive(Deserialize)]
struct Listed {
    weekdays: Vec<Vec<String>>,
    weekday_initials: Vec<String>,
    months: Vec<Vec<String>>,
    pairs: Vec<(String, String)>,
    usual_shifts: Vec<(Vec<String>, TimeRange)>,
    terms: FxHashMap<Term, Vec<String>>,
}

struct Vocabulary {
    weekdays: FxHashMap<String, i8>,
    months: FxHashMap<String, i8>,
    terms: FxHashMap<Term, FxHashSet<String>>,
    weekday_initials: Vec<String>,
    pairs: Vec<(String, String)>,
    usual_shifts: Vec<(Vec<String>, TimeRange)>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let listed: Listed =
        ron::from_str(include_str!("../../../assets/import/vocabulary.ron")).expect("the built-in vocabulary is valid");
    let numbered = |lists: &[Vec<String>]| -> FxHashMap<String, i8> {
        lists.iter().zip(1..).flat_map(|(words, number)| words.iter().map(move |word| (key(word), number))).collect()
    };
    Vocabulary {
        weekdays: numbered(&listed.weekdays),
        months: numbered(&listed.months),
        terms: listed.terms.iter().map(|(&term, words)| (term, words.iter().map(|word| key(word)).collect())).collect(),
        weekday_initials: listed.weekday_initials,
        pairs: listed.pairs,
        usual_shifts: listed.usual_shifts,
    }
});

/// Marks that take no room, which web pages and word processors leave in text.
pub fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{fe0f}' | '\u{feff}')
}

/// The same for texts that differ only in case, spacing or Unicode form.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase().replace(char::is_whitespace, "");
    }
    let letters = text.nfkc().filter(|&letter| !is_invisible(letter) && !letter.is_whitespace());
    letters.flat_map(char::to_uppercase).flat_map(char::to_lowercase).nfc().collect::<String>().replace('’', "'")
}

/// A new name as it is stored: composed letters and single spaces.
pub fn tidy(text: &str) -> String {
    text.nfc().collect::<String>().split_whitespace().collect::<Vec<&str>>().join(" ")
}

/// Lower case, with no accents.
pub fn plain(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let letters = text.nfkd().filter(|&letter| !is_combining_mark(letter) && !is_invisible(letter));
    letters.flat_map(char::to_lowercase).collect()
}

/// The runs of letters and digits, in lower case and with no accents.
pub fn split(text: &str) -> Vec<String> {
    let plain: String = plain(text);
    plain.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Each run of up to a few words.
pub fn phrases(words: &[String]) -> impl Iterator<Item = String> {
    (1..=LONGEST_PHRASE)
        .flat_map(|length| words[..words.len().min(MOST_WORDS)].windows(length).map(|run| run.join(" ")))
}

/// [`split`], for a heading that a program may have written as `startDate`.
fn split_heading(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (letter, next) in text.chars().zip(text.chars().skip(1).chain([' '])) {
        spaced.push(letter);
        spaced.extend((letter.is_lowercase() && next.is_uppercase()).then_some(' '));
    }
    split(&spaced)
}

/// The hours that a shift of this name most often has.
pub fn usual_hours(name: &str) -> Option<TimeRange> {
    let name = key(name);
    VOCABULARY.usual_shifts.iter().find(|(names, _)| names.iter().any(|it| key(it) == name)).map(|it| it.1)
}

/// The form in which the vocabulary holds a word. Punctuation counts only where there is no letter.
fn key(text: &str) -> String {
    let mut key: String = plain(text);
    if key.chars().any(char::is_alphabetic) {
        key.retain(char::is_alphanumeric);
    } else if let Some(number) = Decimal::BOTH.iter().find_map(|decimal| decimal.read(&key)) {
        return number;
    }
    key.retain(|letter| !letter.is_whitespace());
    key
}

impl Term {
    fn has(self, key: &str) -> bool {
        VOCABULARY.terms.get(&self).is_some_and(|words| words.contains(key))
    }

    /// Whether the whole text is one of its words.
    pub fn is(self, text: &str) -> bool {
        self.has(&key(text))
    }

    /// The first of `terms` that the whole text is, or else that one of its words is; and whether it is the whole.
    pub fn naming(terms: &[Self], text: &str) -> Option<(Self, bool)> {
        let key: String = key(text);
        if let Some(&term) = terms.iter().find(|term| term.has(&key)) {
            return Some((term, true));
        }
        let words: Vec<String> = split_heading(text);
        terms.iter().find(|term| words.iter().any(|word| word.len() > 2 && term.has(word))).map(|&term| (term, false))
    }

    /// Whether one of its words is among those of the text. Short words are too common to tell.
    pub fn is_in(self, text: &str) -> bool {
        Self::naming(&[self], text).is_some()
    }

    /// Whether one of these words, or a run of them, is one of its own.
    pub fn is_said_in(self, words: &[String]) -> bool {
        phrases(words).any(|phrase| self.is(&phrase))
    }

    /// [`Self::is_in`], with short words too.
    pub fn is_among(self, text: &str) -> bool {
        self.is(text) || split_heading(text).iter().any(|word| self.has(word))
    }
}

pub fn weekday(word: &str) -> Option<Weekday> {
    let key: String = key(word);
    let singular =
        || key.strip_suffix('s').filter(|word| word.len() > 4).and_then(|word| VOCABULARY.weekdays.get(word));
    Weekday::from_monday_one_offset(*VOCABULARY.weekdays.get(&key).or_else(singular)?).ok()
}

/// `Sat`, `weekends`, `Mon-Fri` or `du lundi au vendredi`.
pub fn weekdays(text: &str) -> Option<Days> {
    if let Some(days) = weekday(text).map(Days::Every).or_else(|| Term::Weekend.is(text).then_some(Days::Weekend)) {
        return Some(days);
    }
    if Term::Weekdays.is(text) {
        return Some(Days::Weekdays(Weekday::Monday, Weekday::Friday));
    }
    match &split(text)[..] {
        [first, last] if text.contains(['-', '–', '—']) => Some(span(weekday(first)?, weekday(last)?)),
        [from @ .., first, to, last] if Term::To.is(to) && from.iter().all(|word| Term::From.is(word)) => {
            Some(span(weekday(first)?, weekday(last)?))
        }
        _ => None,
    }
}

/// The weekdays from `first` to `last`, by their plainest name.
pub fn span(first: Weekday, last: Weekday) -> Days {
    match (first, last) {
        (Weekday::Saturday, Weekday::Sunday) => Days::Weekend,
        _ if first == last => Days::Every(first),
        _ => Days::Weekdays(first, last),
    }
}

/// 1 for January.
pub fn month(word: &str) -> Option<i8> {
    VOCABULARY.months.get(&key(word)).copied()
}

/// The day on which a run of initials such as `MTWTFSS` starts.
pub fn first_of_initials(initials: &str) -> Option<Weekday> {
    let initials: String = initials.to_lowercase();
    let starts = |week: &String, first: usize| {
        initials.chars().zip(week.chars().cycle().skip(first)).all(|(written, initial)| written == initial)
    };
    let first: usize = (0..7).find(|&first| VOCABULARY.weekday_initials.iter().any(|week| starts(week, first)))?;
    (initials.len() >= 5).then(|| Weekday::Monday.wrapping_add(first as i64))
}

/// Whether `mark` is the yes or the no of a pair whose other half is among `marks`.
pub fn side_of_pair(mark: &str, marks: &[&str]) -> Option<bool> {
    let mark: String = key(mark);
    let present = |half: &String| marks.iter().any(|other| key(other) == *half);
    let is_yes: bool = VOCABULARY.pairs.iter().any(|(yes, no)| *yes == mark && present(no));
    let is_no: bool = VOCABULARY.pairs.iter().any(|(yes, no)| *no == mark && present(yes));
    (is_yes != is_no).then_some(is_yes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_spacing_and_unicode_form_fold_away() {
        assert_eq!(fold(" CHLOE\u{301}\u{a0} d’Arc\u{200b}"), fold("Chloé d'Arc"));
        assert_eq!(fold("STRASSE"), fold("Straße"));
        assert_ne!(fold("Chloe"), fold("Chloé"));
    }

    #[test]
    fn words_are_known_however_they_are_punctuated() {
        assert!(Term::Leave.is("A/L") && Term::Leave.is("Congés payés") && Term::Off.is(" – "));
        assert!(!Term::Yes.is("-1") && !Term::Off.is(""));
        assert_eq!(weekday("Mer."), Some(Weekday::Wednesday));
        assert_eq!(weekday("Saturdays"), Some(Weekday::Saturday));
        assert_eq!(month("AOUT"), Some(8));
        assert_eq!(first_of_initials("SMTWTFS"), Some(Weekday::Sunday));
    }
}
