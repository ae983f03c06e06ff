//! Why an import stopped, and the answers that let it go on.

use jiff::civil::Date;
use std::fmt;

use super::{
    place::Place,
    text::{date::Order, number::Decimal, words::fold},
};
use crate::files::code_page::CodePage;
use crate::scenario::Seconds;

/// The longest piece of a cell that a message quotes.
const QUOTED_LETTERS: usize = 60;

/// Something that a table does not say, settled by a flag or at a prompt.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Sheet(String),
    Encoding(CodePage),
    Dates(Order),
    FirstDay(Date),
    Decimal(Decimal),
    /// Cells that hold `code` are read as if they held `meaning`.
    Code {
        code: String,
        meaning: String,
    },
    /// `person` is one of the staff, [`Answer::NEW`] or [`Answer::SKIP`].
    Name {
        written: String,
        person: String,
    },
    /// Every name that is not on the staff joins it.
    AddPeople,
    /// Whose calendar it is.
    Person(String),
    HandleTime(Seconds),
}

impl Answer {
    pub const NEW: &str = "new";
    pub const SKIP: &str = "skip";
    /// The code that stands for an empty cell.
    pub const BLANK: &str = "blank";
    /// The code that stands for any times with no word beside them.
    pub const TIMES: &str = "times";

    pub fn code(code: &str, meaning: impl fmt::Display) -> Self {
        Self::Code { code: code.to_owned(), meaning: meaning.to_string() }
    }

    pub fn name(written: &str, person: &str) -> Self {
        Self::Name { written: written.to_owned(), person: person.to_owned() }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answers(pub Vec<Answer>);

impl Answers {
    /// The latest answer that `pick` accepts.
    pub(super) fn find<'a, T>(&'a self, pick: impl Fn(&'a Answer) -> Option<T>) -> Option<T> {
        self.0.iter().rev().find_map(pick)
    }

    pub(super) fn meaning(&self, written: &str) -> Option<&str> {
        self.find(|answer| match answer {
            Answer::Code { code, meaning } if fold(code) == fold(written) => Some(meaning.as_str()),
            _ => None,
        })
    }

    pub(super) fn person(&self, name: &str) -> Option<&str> {
        self.find(|answer| match answer {
            Answer::Name { written, person } if fold(written) == fold(name) => Some(person.as_str()),
            _ => None,
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    pub label: String,
    pub answer: Answer,
}

impl Alternative {
    pub(super) fn new(label: impl Into<String>, answer: Answer) -> Self {
        Self { label: label.into(), answer }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Remedy {
    /// What to change in the file.
    Fix(String),
    /// The sheet holds no table of this kind; the text says what one looks like.
    Layout(&'static str),
    Choose(Vec<Alternative>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    pub place: Option<Place>,
    pub cause: String,
    pub remedy: Remedy,
}

impl Refusal {
    pub(super) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { place: None, cause: cause.into(), remedy: Remedy::Fix(remedy.into()) }
    }

    pub(super) fn ask(cause: impl Into<String>, choices: Vec<Alternative>) -> Self {
        Self { place: None, cause: cause.into(), remedy: Remedy::Choose(choices) }
    }

    pub(super) fn no_table(of: &str, layout: &'static str) -> Self {
        Self { place: None, cause: format!("no table of {of} was found"), remedy: Remedy::Layout(layout) }
    }

    pub(super) fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }

    pub fn choices(&self) -> &[Alternative] {
        match &self.remedy {
            Remedy::Choose(choices) => choices,
            _ => &[],
        }
    }
}

/// Where and why, and what to do unless there are choices to show.
impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place {
            write!(f, "{place}: ")?;
        }
        match &self.remedy {
            Remedy::Fix(remedy) => write!(f, "{}; {remedy}", self.cause),
            Remedy::Layout(layout) => write!(f, "{}; it needs {layout}", self.cause),
            Remedy::Choose(_) => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Refusal {}

/// A user's text in quotes, cut to a length that suits a message.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(QUOTED_LETTERS) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}
