//! One reader for each kind of value as people type it, in a cell, a form or an option, and the words that say it back.
//!
//! A file is read by each type's `FromStr`, which takes only one spelling and never guesses.

mod days;
mod kinds;
mod numbers;
mod times;

use jiff::civil::Date;
use std::{fmt::Display, str::FromStr};

pub use days::{date, days, days_from, each_of_days, list_of_days, shown};
pub use numbers::{amount, is_currency_sign, number};
pub use times::{hours, length_in_words, pause, stretches, with_other_reading};

use super::field::{Word, pieces};
use super::words::counted;
use super::{Minutes, Span};

/// What settles the parts that people leave out.
#[derive(Clone, Debug)]
pub struct Context {
    /// A date with no year is the one nearest to this.
    pub near: Date,
    /// The shifts and the opening hours, which tell the morning's `7-10` from the evening's.
    pub work: Vec<Span>,
    /// A length with no unit is in hours or in minutes, whichever comes nearer to this.
    pub length: Minutes,
}

impl Context {
    pub fn near(near: Date) -> Self {
        // Up to 13 is then hours, and 15 is minutes.
        Self { near, work: Vec::new(), length: Minutes(105) }
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::near(super::today())
    }
}

/// An option of the command line. Whatever a file's spelling makes of it stands, since scripts rely on that.
pub fn option<T: Word + FromStr>(text: &str) -> Result<T, String> {
    text.parse().or_else(|_| match text.trim() {
        "" => Err("it is empty; give a value".to_owned()),
        text => T::read(text),
    })
}

/// The items of `Marc, Paulo; Inès`.
pub fn items(typed: &str) -> Vec<&str> {
    pieces(typed, &[',', ';'])
}

/// The same for people, since no one has "and" in their name: `Dan, Eve and Finn`.
pub fn people(typed: &str) -> Vec<&str> {
    let parted = items(typed).into_iter().flat_map(|item| item.split(" and ")).flat_map(|item| item.split(" & "));
    parted.map(|name| name.trim().trim_start_matches("and ")).filter(|name| !name.is_empty()).collect()
}

/// Each way to part the words in two, with the shortest first part first. Either part may be empty.
pub fn partings(item: &str) -> impl Iterator<Item = (&str, &str)> {
    let places = [0].into_iter().chain(item.match_indices(' ').map(|(at, _)| at)).chain([item.len()]);
    places.map(|at| (item[..at].trim(), item[at..].trim()))
}

/// `a · b`: a dot shows where a list was parted, which a comma would not.
pub fn dotted(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(" · ")
}

/// `3 skills: Cuisine · Salle · Bar`.
pub fn named(noun: &str, items: &[impl Display]) -> String {
    format!("{}: {}", counted(items.len() as i64, noun), dotted(items))
}
