//! One reader for each kind of value as people type it, in a cell, a form or an option, and the words that say it back.
//!
//! A file is read by each type's `FromStr`, which takes only one spelling and never guesses.

mod days;
mod kinds;
mod numbers;
mod times;

use std::str::FromStr;

pub use super::context::Context;
pub use super::words::{dotted, named};
pub use days::{date, days, days_from, each_of_days, figures_by_weekday, list_of_days, shown};
pub use numbers::{amount, is_currency_sign, number};
pub use times::{hours, length_in_words, pause, stretches, with_other_reading};

use super::field::{Word, pieces};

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
