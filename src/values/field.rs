//! The fields of a form: values that can be shown as words and read back from them.

/// Something that the planner edits in a form.
pub trait Record {
    fn fields(&mut self) -> Vec<Field<'_>>;
}

pub struct Field<'a> {
    pub label: &'static str,
    pub help: &'static str,
    /// `None` where the value is typed.
    pub among: Option<Among>,
    /// What it means while empty, such as "everyone".
    pub blank: &'static str,
    /// A form keeps it out of the way until it is wanted or set.
    pub is_rare: bool,
    /// What each item of a typed list of names is, such as "tag".
    pub each: &'static str,
    /// Whether it holds figures for Monday to Sunday, which can then be typed with their days.
    pub is_by_weekday: bool,
    pub value: &'a mut dyn Value,
}

/// What a value is chosen from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Among {
    Words(&'static [&'static str]),
    People,
    /// Contracts, pools and people.
    Groups,
    /// Those, and skills and people's tags.
    Anyone,
    Shifts,
    /// Shifts and their tags.
    AnyShifts,
    /// Those, a day off and any shift, for each day of a run.
    DaysOfARun,
    Skills,
    Contracts,
    Sites,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    Many,
}

/// A single thing that is written in a word or a few.
pub trait Word: Sized {
    const HELP: &'static str = "";
    const AMONG: Option<Among> = None;
    /// What parts the items of a typed list.
    const SEPARATORS: &'static [char] = &[',', ';'];
    fn word(&self) -> String;
    fn read(word: &str) -> Result<Self, String>;

    /// For a type whose reading depends on the plan.
    fn read_in(word: &str, _context: &Context) -> Result<Self, String> {
        Self::read(word)
    }

    fn read_list(text: &str, context: &Context) -> Result<Vec<Self>, String> {
        pieces(text, Self::SEPARATORS).into_iter().map(|word| Self::read_in(word, context)).collect()
    }

    /// Said back to whoever typed it, in words that cannot be mistaken.
    fn in_words(&self) -> String {
        self.word()
    }

    fn list_in_words(list: &[Self]) -> String {
        dotted(list.iter().map(Self::in_words))
    }

    /// What to type instead, where `typed` could have meant something else.
    fn other_reading(&self, _typed: &str) -> Option<String> {
        None
    }
}

/// One word, at most one, or a list of them.
pub trait Value {
    fn count(&self) -> Count;
    fn words(&self) -> Vec<String>;
    /// Changes nothing if it fails.
    fn set_words(&mut self, words: &[&str]) -> Result<(), String>;
    /// The help and the choices that go with the type.
    fn manner(&self) -> (&'static str, Option<Among>);

    fn text(&self) -> String {
        self.words().join(", ")
    }

    fn set_text(&mut self, text: &str) -> Result<(), String> {
        self.set_words(&Vec::from_iter(Some(text.trim()).filter(|text| !text.is_empty())))
    }

    /// [`Self::set_text`], for a value whose reading may depend on the plan.
    fn set_text_in(&mut self, text: &str, _context: &Context) -> Result<(), String> {
        self.set_text(text)
    }

    /// How `typed` was understood, once the value has been set from it.
    fn reading(&self, _typed: &str) -> String {
        dotted(self.words())
    }
}

impl<'a> Field<'a> {
    pub fn new(label: &'static str, value: &'a mut dyn Value) -> Self {
        let (help, among): (&'static str, Option<Among>) = value.manner();
        Self { label, help, among, blank: "", is_rare: false, each: "", is_by_weekday: false, value }
    }

    pub fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub fn blank(self, blank: &'static str) -> Self {
        Self { blank, ..self }
    }

    pub fn rare(self) -> Self {
        Self { is_rare: true, ..self }
    }

    pub fn among(self, among: Among) -> Self {
        Self { among: Some(among), ..self }
    }

    pub fn each(self, each: &'static str) -> Self {
        Self { each, ..self }
    }

    pub fn by_weekday(self, is_by_weekday: bool) -> Self {
        Self { is_by_weekday, ..self }
    }

    /// For a name that is being given, not chosen.
    pub fn typed(self) -> Self {
        Self { among: None, help: "", ..self }
    }
}

pub fn pieces<'a>(text: &'a str, separators: &[char]) -> Vec<&'a str> {
    text.split(separators).map(str::trim).filter(|piece| !piece.is_empty()).collect()
}

/// `words`, and then how to get the other reading of the first item that has one.
pub(super) fn said_back<T: Word>(words: String, list: &[T], typed: &str) -> String {
    match list.iter().find_map(|item| item.other_reading(typed)) {
        Some(other) => format!("{words}. {other}"),
        None => words,
    }
}

impl<T: Word> Value for T {
    fn count(&self) -> Count {
        Count::One
    }

    fn words(&self) -> Vec<String> {
        vec![self.word()]
    }

    fn set_words(&mut self, words: &[&str]) -> Result<(), String> {
        *self = match words.first() {
            Some(word) => T::read(word)?,
            None => T::read("").map_err(|_| "it is empty; fill it in".to_owned())?,
        };
        Ok(())
    }

    fn set_text_in(&mut self, text: &str, context: &Context) -> Result<(), String> {
        match text.trim() {
            "" => self.set_words(&[]),
            word => T::read_in(word, context).map(|read| *self = read),
        }
    }

    fn reading(&self, typed: &str) -> String {
        said_back(self.in_words(), std::slice::from_ref(self), typed)
    }

    fn manner(&self) -> (&'static str, Option<Among>) {
        (T::HELP, T::AMONG)
    }
}

impl<T: Word> Value for Option<T> {
    fn count(&self) -> Count {
        Count::Optional
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(Word::word).collect()
    }

    fn set_words(&mut self, words: &[&str]) -> Result<(), String> {
        *self = words.first().map(|word| T::read(word)).transpose()?;
        Ok(())
    }

    fn set_text_in(&mut self, text: &str, context: &Context) -> Result<(), String> {
        *self = Some(text.trim()).filter(|word| !word.is_empty()).map(|word| T::read_in(word, context)).transpose()?;
        Ok(())
    }

    fn reading(&self, typed: &str) -> String {
        self.as_ref().map_or("none".to_owned(), |value| value.reading(typed))
    }

    fn manner(&self) -> (&'static str, Option<Among>) {
        (T::HELP, T::AMONG)
    }
}

impl<T: Word> Value for Vec<T> {
    fn count(&self) -> Count {
        Count::Many
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(Word::word).collect()
    }

    fn set_words(&mut self, words: &[&str]) -> Result<(), String> {
        *self = words.iter().map(|word| T::read(word)).collect::<Result<Self, String>>()?;
        Ok(())
    }

    fn manner(&self) -> (&'static str, Option<Among>) {
        (T::HELP, T::AMONG)
    }

    fn text(&self) -> String {
        self.words().join(if T::SEPARATORS.contains(&' ') { " " } else { ", " })
    }

    fn set_text(&mut self, text: &str) -> Result<(), String> {
        self.set_text_in(text, &Context::default())
    }

    fn set_text_in(&mut self, text: &str, context: &Context) -> Result<(), String> {
        *self = if text.trim().is_empty() { Self::new() } else { T::read_list(text, context)? };
        Ok(())
    }

    fn reading(&self, typed: &str) -> String {
        said_back(T::list_in_words(self), self, typed)
    }
}

/// Several days of figures.
impl Value for Vec<Vec<u32>> {
    fn count(&self) -> Count {
        Count::Many
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(Value::text).collect()
    }

    fn set_words(&mut self, words: &[&str]) -> Result<(), String> {
        let day = |text: &&str| pieces(text, u32::SEPARATORS).into_iter().map(u32::read).collect();
        *self = words.iter().map(day).collect::<Result<Self, String>>()?;
        Ok(())
    }

    fn manner(&self) -> (&'static str, Option<Among>) {
        ("", None)
    }

    fn text(&self) -> String {
        self.words().join("; ")
    }

    fn reading(&self, _typed: &str) -> String {
        named("day", &self.words())
    }

    /// The rows of a pasted table arrive between commas, with spaces between their cells.
    fn set_text(&mut self, text: &str) -> Result<(), String> {
        let is_pasted: bool = !text.contains(';') && pieces(text, &[',']).iter().any(|row| row.contains(' '));
        self.set_words(&pieces(text, if is_pasted { &[','] } else { &[';'] }))
    }
}

/// Types that are one of a few words.
macro_rules! choices {
    ($($type:ty { $($word:literal => $value:path),* })*) => {$(
        impl $crate::values::field::Word for $type {
            const AMONG: Option<$crate::values::field::Among> = Some($crate::values::field::Among::Words(&[$($word),*]));
            fn word(&self) -> String {
                match *self { $($value => $word,)* }.to_owned()
            }
            fn read(word: &str) -> Result<Self, String> {
                match word {
                    $($word => Ok($value),)*
                    _ => Err(format!("{word:?} is not a choice; take one of {}", [$($word),*].join(", "))),
                }
            }
        }
    )*};
}

pub(crate) use choices;

use super::context::Context;
use super::words::{dotted, named};

const NO: bool = false;
const YES: bool = true;

choices! {
    bool { "no" => NO, "yes" => YES }
}
