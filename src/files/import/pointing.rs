//! What the user says that a row or a column holds.

use std::fmt;

use super::Kind;
use super::place::{column_letters, column_of};
use super::quoting::quoted;
use super::text::{sort::Sort, words::Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Holds {
    /// Nothing that is wanted: leave it out
    Ignore,
    /// The headings
    Headings,
    /// People's names
    Names,
    /// First names, beside the last names
    FirstNames,
    /// The dates, or days of the week
    Dates,
    /// The start: the first day, or a time
    Start,
    /// The end: the last day, or a time
    End,
    /// The day back at work
    Return,
    /// The time of day at which it starts
    StartTime,
    /// The time of day at which it ends
    EndTime,
    /// Times of day
    Times,
    /// A number of days
    Days,
    /// The week, by its number or its first day
    Week,
    /// Whether it is approved
    Status,
    /// The kind of absence, or what is asked for
    Kind,
    /// The shifts
    Shift,
    /// The length or the times of the break
    Break,
    /// Skills or roles
    Skill,
    /// The number of people or calls
    Count,
    /// The most people
    Most,
    /// The months
    Month,
    /// Hours
    Hours,
    /// The hourly wage
    Wage,
    /// The contract
    Contract,
    /// The team
    Team,
    /// The first day employed
    Joins,
    /// The last day employed
    Leaves,
    /// Whether they are still on the staff
    Active,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Row,
    Column,
}

/// A row or a column, counted from 0 as in the file, or the one that has this heading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    At(u32),
    Headed(String),
}

impl Holds {
    pub(super) fn term(self) -> Option<Term> {
        Some(match self {
            Self::Ignore | Self::Headings => return None,
            Self::Names => Term::Name,
            Self::FirstNames => Term::FirstName,
            Self::Dates => Term::Date,
            Self::Start => Term::From,
            Self::End => Term::To,
            Self::Return => Term::Return,
            Self::StartTime => Term::StartTime,
            Self::EndTime => Term::EndTime,
            Self::Times => Term::Time,
            Self::Days => Term::Length,
            Self::Week => Term::Week,
            Self::Status => Term::Status,
            Self::Kind => Term::Reason,
            Self::Shift => Term::Shift,
            Self::Break => Term::Break,
            Self::Skill => Term::Skill,
            Self::Count => Term::Required,
            Self::Most => Term::Most,
            Self::Month => Term::Month,
            Self::Hours => Term::Hours,
            Self::Wage => Term::Wage,
            Self::Contract => Term::Contract,
            Self::Team => Term::Team,
            Self::Joins => Term::Joins,
            Self::Leaves => Term::Leaves,
            Self::Active => Term::Active,
        })
    }

    /// Whether cells of that sort could be this.
    pub(super) fn suits(self, sort: Sort) -> bool {
        use Holds::*;
        match sort {
            Sort::Dates => matches!(self, Dates | Start | End | Return | Week | Joins | Leaves | Month),
            Sort::Weekdays => matches!(self, Dates),
            Sort::Times => matches!(self, StartTime | EndTime | Times | Break | Hours),
            Sort::Count => matches!(self, Days | Week | Count | Most | Hours | Wage | StartTime | EndTime | Break),
            Sort::Weeks => matches!(self, Week),
            Sort::Status => matches!(self, Status | Kind | Active),
            Sort::Other => false,
        }
    }

    /// For a list of choices: "The day back at work".
    pub fn words(self) -> String {
        let value = clap::ValueEnum::to_possible_value(&self);
        value.and_then(|value| value.get_help().map(ToString::to_string)).unwrap_or_default()
    }
}

impl Kind {
    /// What the rows and columns of such a table can hold.
    pub fn parts(self) -> Vec<Holds> {
        use Holds::*;
        let own: &[Holds] = match self {
            Self::Staff => &[Names, FirstNames, Hours, Days, Wage, Contract, Skill, Team, Joins, Leaves, Active],
            Self::Leave => &[
                Names, Dates, Start, End, Return, Days, Kind, Status, StartTime, EndTime, Times, Week, Month,
                FirstNames,
            ],
            Self::Availability => &[
                Names, Dates, Start, End, Return, Days, Kind, Status, StartTime, EndTime, Times, Shift, Week, Month,
                FirstNames,
            ],
            Self::Requests => &[Names, Dates, Start, End, Return, Days, Kind, Status, Week, FirstNames],
            Self::Rota => {
                &[Names, Dates, Shift, StartTime, EndTime, Times, Hours, Break, Skill, Week, Status, FirstNames]
            }
            Self::Actuals => &[Names, Dates, StartTime, EndTime, Break, Week, Status, FirstNames],
            Self::Demand => &[Dates, Shift, Times, StartTime, EndTime, Skill, Count, Most, Week],
            Self::Calls => &[Dates, Times, StartTime, EndTime, Skill, Count, Week],
            Self::Months => &[Month, Count, Most, Skill],
        };
        [own, &[Headings, Ignore]].concat()
    }
}

impl Axis {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Row => "row",
            Self::Column => "column",
        }
    }

    /// `3` or `C`.
    pub fn name(self, number: u32) -> String {
        match self {
            Self::Row => (u64::from(number) + 1).to_string(),
            Self::Column => column_letters(number),
        }
    }

    /// `C`, `C,D` or `Back on`. A heading that could be a column's letters is written in square brackets.
    pub(super) fn lines(self, text: &str) -> Vec<Line> {
        let number = |name: &str| match self {
            Self::Row => name.trim().parse::<u32>().ok()?.checked_sub(1),
            Self::Column => column_of(name.trim()),
        };
        let heading = text.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(text);
        let numbered: Option<Vec<Line>> = text.split(',').map(|name| number(name).map(Line::At)).collect();
        numbered.unwrap_or_else(|| vec![Line::Headed(heading.to_owned())])
    }

    /// What [`Self::lines`] reads back.
    pub(super) fn written(self, lines: &[Line]) -> String {
        let written = |line: &Line| match line {
            Line::At(number) => self.name(*number),
            Line::Headed(heading) if self.lines(heading) == [line.clone()] => heading.clone(),
            Line::Headed(heading) => format!("[{heading}]"),
        };
        lines.iter().map(written).collect::<Vec<_>>().join(",")
    }

    /// `column C` or `the column "Back on"`.
    pub(super) fn described(self, line: &Line) -> impl fmt::Display {
        match line {
            Line::At(number) => format!("{} {}", self.noun(), self.name(*number)),
            Line::Headed(heading) => format!("the {} {}", self.noun(), quoted(heading)),
        }
    }
}
