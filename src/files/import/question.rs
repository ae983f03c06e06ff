//! Why an import stopped, and the answers that let it go on.

use jiff::civil::Date;
use std::{fmt, sync::Arc};

use super::{
    account::Account,
    place::Place,
    pointing::{Axis, Holds, Line},
    sheet::Unreadable,
    text::{date::Order, number::Decimal, words::fold},
};
use crate::files::code_page::CodePage;
use crate::scenario::Seconds;

/// Something that a table does not say, settled by an option, at a prompt or by pointing.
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
    /// Every name that is a longer or a shorter form of just one on the staff is that person's.
    SamePeople,
    /// Whose calendar it is, or whose list of days.
    Person(String),
    HandleTime(Seconds),
    Point(Axis, Vec<Line>, Holds),
    /// The cell is read as if it held `text`.
    Cell {
        row: u32,
        column: u32,
        text: String,
    },
    HiddenRows(HiddenRows),
    Weeks(Weeks),
    Counting(Counting),
    DayNumbers(DayNumbers),
    /// A rota of other dates is copied, weekday for weekday.
    AsPattern,
    /// What a figure for a whole day is for: a shift, times, [`Answer::EACH_SHIFT`] or [`Answer::AS_PLANNED`].
    During(String),
    /// For a plan that has none.
    TimeZone(String),
    /// Events that an earlier import brought, and that their calendar no longer has, are taken out.
    DropMissing,
    /// The notes of a staff list, such as "No Wednesdays", become absences and rules.
    FollowNotes,
    /// Those whom demand asks for by a tag come on top of the people of their own skill.
    OnTop,
    /// The demand that the table does not name is taken out.
    ReplaceDemand,
    /// Those who have the first skill can also work as the second.
    StandsIn(String, String),
    /// The answers that the scenario remembers for this kind of table are dropped.
    Forget,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum HiddenRows {
    Read,
    Skip,
}

/// What week 1 is the first week of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Weeks {
    Plan,
    Year,
}

/// Which days a number of days counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Counting {
    Weekdays,
    All,
}

/// The first of some days that are only numbered, and its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum DayNumbers {
    #[value(name = "mon-0")]
    Monday0,
    #[value(name = "sun-0")]
    Sunday0,
    #[value(name = "mon-1")]
    Monday1,
    #[value(name = "sun-1")]
    Sunday1,
    #[value(name = "plan-0")]
    Plan0,
    #[value(name = "plan-1")]
    Plan1,
}

impl Answer {
    pub const NEW: &str = "new";
    pub const SKIP: &str = "skip";
    /// The code that stands for an empty cell.
    pub const BLANK: &str = "blank";
    /// The code that stands for any times with no word beside them.
    pub const TIMES: &str = "times";

    /// Starts the meaning of a code that is a shift which the plan lacks. Its hours follow.
    pub const NEW_SHIFT: &str = "shift ";

    pub const EACH_SHIFT: &str = "each";
    /// Spread over the day as the plan's calls are.
    pub const AS_PLANNED: &str = "plan";

    pub fn point(axis: Axis, number: u32, holds: Holds) -> Self {
        Self::Point(axis, vec![Line::At(number)], holds)
    }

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

    pub(super) fn has(&self, answer: &Answer) -> bool {
        self.0.contains(answer)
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

#[derive(Clone, Debug)]
pub struct Refusal {
    pub place: Option<Place>,
    pub cause: String,
    pub remedy: Remedy,
    /// What was understood of the sheet by then.
    pub account: Option<Arc<Account>>,
}

impl Refusal {
    pub(super) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { place: None, cause: cause.into(), remedy: Remedy::Fix(remedy.into()), account: None }
    }

    pub(super) fn ask(cause: impl Into<String>, choices: Vec<Alternative>) -> Self {
        Self { place: None, cause: cause.into(), remedy: Remedy::Choose(choices), account: None }
    }

    pub(super) fn no_table(of: &str, layout: &'static str) -> Self {
        Self {
            place: None,
            cause: format!("no table of {of} was found"),
            remedy: Remedy::Layout(layout),
            account: None,
        }
    }

    pub(super) fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }

    pub fn finds_no_table(&self) -> bool {
        matches!(self.remedy, Remedy::Layout(_))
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

impl From<Unreadable> for Refusal {
    fn from(Unreadable { place, cause, remedy }: Unreadable) -> Self {
        Self { place, ..Self::new(cause, remedy) }
    }
}
