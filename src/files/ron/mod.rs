//! The scenario file. The `ron` crate reads and writes values; the modules here know where each value
//! sits in the text, which is what errors, comments and overrides need.

mod comments;
mod errors;
mod layout;
pub(super) mod outline;
mod shape;
#[cfg(test)]
mod tests;
mod tokens;

use ron::{Options, extensions::Extensions};
use serde::{Serialize, de::DeserializeOwned};

use super::BadFile;
use crate::scenario::{Invalid, Scenario, VERSION};
pub(super) use comments::has_comments;
pub(super) use layout::one_line;
use outline::Item;

const LARGE_BYTES: usize = 100_000;

fn options() -> Options {
    Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

pub(super) fn recognises(text: &str) -> bool {
    ["(", "//", "/*", "#![", "Scenario"].iter().any(|start| text.trim_start().starts_with(start))
}

/// Reads any value written as scenario files are.
pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, BadFile> {
    shape::check(text)?;
    deserialize(text)
}

fn deserialize<T: DeserializeOwned>(text: &str) -> Result<T, BadFile> {
    options().from_str(text).map_err(|error| errors::explain(text, &error))
}

pub(super) fn read(text: &str) -> Result<Scenario, BadFile> {
    // Before all else, because a newer file may hold anything.
    check_version(text, &text[..text.floor_char_boundary(LARGE_BYTES)])?;
    let plan: &str = shape::check(text)?;
    if plan.len() > LARGE_BYTES && outline::items(plan).next().is_some_and(|entry| entry.value.starts_with('(')) {
        check_without(text, plan)?;
    }
    let scenario: Scenario = deserialize(text)?;
    if scenario.version != VERSION {
        check_version(text, text)?;
        return Err(BadFile::new(format!("there is no version {}", scenario.version), format!("write {VERSION}")));
    }
    Ok(scenario)
}

/// Looks no further than `start`, a slice of `text`.
fn check_version(text: &str, start: &str) -> Result<(), BadFile> {
    match outline::field(outline::opening(start), "version") {
        Some(Item { value, .. }) if value.parse().is_ok_and(|version: f64| version > VERSION.into()) => {
            Err(BadFile::at(
                text,
                value,
                format!(
                    "this file is from a newer rotaplan: it is version {value}, and this one reads up to {VERSION}"
                ),
                "update rotaplan to open it",
            ))
        }
        _ => Ok(()),
    }
}

/// A scenario that is past a limit is refused without waiting for its large saved roster to be read.
fn check_without(text: &str, plan: &str) -> Result<(), BadFile> {
    let lean: String = [&text[..tokens::offset(text, plan)], "[]", &text[tokens::end_offset(text, plan)..]].concat();
    let rest: Option<Scenario> = options().from_str(&lean).ok();
    rest.iter().try_for_each(Scenario::validate).map_err(|invalid| locate(text, &invalid))
}

/// Points at the value that `invalid` names or, if the file leaves it out, at what would hold it.
pub(super) fn locate(text: &str, invalid: &Invalid) -> BadFile {
    let (value, _): (&str, usize) = outline::follow(outline::opening(text), &outline::steps(&invalid.path));
    BadFile::from(invalid).at_offset(text, tokens::offset(text, value))
}

/// Whether text that was written is within the limits of reading.
pub(super) fn check_limits(text: &str) -> Result<(), BadFile> {
    shape::check(text).map(drop).map_err(|bad| BadFile { place: None, ..bad })
}

/// With no spaces, line ends or comments.
pub(super) fn compact(value: &impl Serialize) -> Result<String, BadFile> {
    options().to_string(value).map_err(|error| BadFile::new(error.to_string(), "undo the last change"))
}

/// Lays the scenario out for people to read, with the comments of the `earlier` text.
pub(super) fn write(scenario: &Scenario, earlier: &str) -> Result<String, BadFile> {
    let earlier: &str = if recognises(earlier) { earlier } else { "" };
    Ok(layout::file(&compact(scenario)?, earlier))
}
