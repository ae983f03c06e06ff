//! How a file holds a list of assignments: one line for each, or one line a person.
//!
//! A row reads `(person: "Ana", from: "2027-01-04", days: "D D - N1")`. Each word is `-` for a day off, a shift's
//! id, or a code that an earlier entry of the list gives to one form of a shift.

use std::fmt;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Assignment, Clock, Name, Pattern, ShiftId, TimeRange, is_default};

/// In bytes. With these, the longest row is within the limit on a text.
const LONGEST_BARE_ID: usize = 10;

/// An assignment, a row or a code. One type for all three, as `ron` reads untagged enums in quadratic time.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Entry {
    #[serde(skip_serializing_if = "is_default")]
    code: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    person: Option<Name>,
    #[serde(skip_serializing_if = "is_default")]
    on: Option<Date>,
    #[serde(skip_serializing_if = "is_default")]
    from: Option<Date>,
    #[serde(skip_serializing_if = "is_default")]
    days: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    shift: Option<ShiftId>,
    #[serde(skip_serializing_if = "is_default")]
    time: Option<TimeRange>,
    #[serde(skip_serializing_if = "is_default")]
    breaks: Vec<TimeRange>,
    #[serde(skip_serializing_if = "is_default")]
    posts: Vec<(Clock, Name)>,
}

/// An assignment without its person and its date.
#[derive(Clone, Default)]
struct Form {
    shift: ShiftId,
    time: Option<TimeRange>,
    breaks: Vec<TimeRange>,
    posts: Vec<(Clock, Name)>,
}

type FormOf<'a> = (&'a ShiftId, Option<TimeRange>, &'a [TimeRange], &'a [(Clock, Name)]);

fn form_of(worked: &Assignment) -> FormOf<'_> {
    (&worked.shift, worked.time, &worked.breaks, &worked.posts)
}

impl Form {
    fn worked_by(self, person: Name, on: Date) -> Assignment {
        Assignment { person, on, shift: self.shift, time: self.time, breaks: self.breaks, posts: self.posts }
    }
}

/// The words of a row that stand for a shift worked.
pub fn shifts_in(days: &str) -> impl Iterator<Item = &str> {
    days.split_whitespace().filter(|&word| word != Pattern::OFF)
}

/// Whether a form can be written as its shift's id alone.
fn is_bare(&(id, time, breaks, posts): &FormOf) -> bool {
    let id: &str = id.as_str();
    let is_word: bool = id.chars().all(|letter| letter.is_alphanumeric() || "-_+/".contains(letter));
    let is_plain: bool = time.is_none() && breaks.is_empty() && posts.is_empty();
    is_plain && is_word && id != Pattern::OFF && (1..=LONGEST_BARE_ID).contains(&id.len())
}

/// The word for each form, and the entries that explain those that need it.
fn words_for(forms: FxHashSet<FormOf<'_>>) -> (FxHashMap<FormOf<'_>, String>, Vec<Entry>) {
    let (bare, mut coded): (Vec<FormOf>, Vec<FormOf>) = forms.into_iter().partition(is_bare);
    coded.sort_unstable();
    let taken: FxHashSet<&str> = bare.iter().map(|form| form.0.as_str()).collect();
    let mut words: FxHashMap<FormOf, String> = bare.iter().map(|&form| (form, form.0.to_string())).collect();
    let mut numbers: FxHashMap<char, usize> = FxHashMap::default();
    let explain = |(shift, time, breaks, posts): FormOf<'_>| {
        let letter: char = shift.as_str().chars().find(|letter| letter.is_alphabetic()).unwrap_or('S');
        let number: &mut usize = numbers.entry(letter).or_default();
        let next = || {
            *number += 1;
            format!("{letter}{number}")
        };
        let code: Option<String> = std::iter::repeat_with(next).find(|code| !taken.contains(code.as_str()));
        Entry { code, shift: Some(shift.clone()), time, breaks: breaks.into(), posts: posts.into(), ..Entry::default() }
    };
    let legend: Vec<Entry> = coded.iter().copied().map(explain).collect();
    words.extend(coded.into_iter().zip(legend.iter().filter_map(|entry| entry.code.clone())));
    (words, legend)
}

fn days_between(first: Date, last: Date) -> usize {
    (last.duration_since(first).as_hours() / 24) as usize
}

/// Every row of a list runs over the same days, with a wider gap after each seven.
fn row(worked: &[Assignment], from: Date, length: usize, words: &FxHashMap<FormOf, String>) -> Entry {
    let mut days: Vec<&str> = vec![Pattern::OFF; length];
    worked.iter().for_each(|it| days[days_between(from, it.on)] = &words[&form_of(it)]);
    let weeks: Vec<String> = days.chunks(7).map(|week| week.join(" ")).collect();
    Entry { person: Some(worked[0].person.clone()), from: Some(from), days: Some(weeks.join("  ")), ..Entry::default() }
}

/// Entries that read back as `list`, in its order; `None` unless they are fewer than it has.
fn in_rows(list: &[Assignment]) -> Option<Vec<Entry>> {
    let dates = || list.iter().map(|worked| worked.on);
    let from: Date = dates().min()?;
    let length: usize = days_between(from, dates().max()?) + 1;
    let runs = || list.chunk_by(|one, next| one.person == next.person && one.on < next.on);
    let (words, legend): (FxHashMap<FormOf, String>, Vec<Entry>) = words_for(list.iter().map(form_of).collect());
    // A list that goes day by day would have a row, mostly empty, for nearly every shift.
    let is_shorter: bool = legend.len() + runs().count() < list.len() && runs().count() * length < 20 * list.len();
    (is_shorter && length <= crate::values::MOST_DAYS.into())
        .then(|| legend.into_iter().chain(runs().map(|worked| row(worked, from, length, &words))).collect())
}

pub fn serialize<S: Serializer>(list: &[Assignment], to: S) -> Result<S::Ok, S::Error> {
    match in_rows(list) {
        Some(entries) => entries.serialize(to),
        None => list.serialize(to),
    }
}

#[derive(Default)]
struct Reader {
    list: Vec<Assignment>,
    forms: FxHashMap<String, Form>,
}

impl Reader {
    fn add(&mut self, Entry { code, person, on, from, days, shift, time, breaks, posts }: Entry) -> Result<(), String> {
        let has_details: bool = time.is_some() || !breaks.is_empty() || !posts.is_empty();
        match (code, person, on, from, days, shift.map(|shift| Form { shift, time, breaks, posts })) {
            (None, Some(person), Some(on), None, None, Some(form)) => self.list.push(form.worked_by(person, on)),
            (None, Some(person), None, Some(from), Some(days), None) if !has_details => {
                self.add_row(&person, from, &days)?;
            }
            (Some(code), None, None, None, None, Some(form)) => self.add_code(code, form)?,
            _ => {
                return Err("this entry lacks a field, or has one too many; \
                            write (person, on, shift), (person, from, days) or (code, shift)"
                    .to_owned());
            }
        }
        Ok(())
    }

    fn add_code(&mut self, code: String, form: Form) -> Result<(), String> {
        if !shifts_in(&code).eq([code.as_str()]) {
            return Err(format!("{code:?} cannot be a code; write one word, such as \"D1\""));
        }
        if self.forms.contains_key(&code) {
            return Err(format!("the code {code} has been used already; give each code once, above the rows"));
        }
        self.forms.insert(code, form);
        Ok(())
    }

    fn add_row(&mut self, person: &Name, from: Date, days: &str) -> Result<(), String> {
        let mut dates = std::iter::successors(Some(from), |date| date.tomorrow().ok());
        for word in days.split_whitespace() {
            let on: Date = dates.next().ok_or("this row runs past the year 9999; correct its first date")?;
            if word == Pattern::OFF {
                continue;
            }
            if !self.forms.contains_key(word) {
                self.forms.insert(word.to_owned(), Form { shift: word.into(), ..Form::default() });
            }
            self.list.push(self.forms[word].clone().worked_by(person.clone(), on));
        }
        Ok(())
    }
}

impl<'de> Visitor<'de> for Reader {
    type Value = Vec<Assignment>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of shifts worked")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut entries: A) -> Result<Self::Value, A::Error> {
        while let Some(entry) = entries.next_element()? {
            self.add(entry).map_err(A::Error::custom)?;
        }
        Ok(self.list)
    }
}

pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Assignment>, D::Error> {
    from.deserialize_seq(Reader::default())
}

/// The same for a list that may be absent.
pub mod optional {
    use super::*;

    #[derive(Serialize)]
    #[serde(transparent)]
    struct Written<'a>(#[serde(with = "super")] &'a [Assignment]);

    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Read(#[serde(with = "super")] Vec<Assignment>);

    pub fn serialize<S: Serializer>(list: &Option<Vec<Assignment>>, to: S) -> Result<S::Ok, S::Error> {
        list.as_deref().map(Written).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Vec<Assignment>>, D::Error> {
        Ok(Option::deserialize(from)?.map(|Read(list)| list))
    }
}
