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

fn options() -> Options {
    Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

pub(super) fn recognises(text: &str) -> bool {
    ["(", "//", "/*", "#![", "Scenario"].iter().any(|start| text.trim_start().starts_with(start))
}

/// Reads any value written as scenario files are.
pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, BadFile> {
    shape::check(text)?;
    options().from_str(text).map_err(|error| errors::explain(text, &error))
}

pub(super) fn read(text: &str) -> Result<Scenario, BadFile> {
    check_version(text)?;
    parse(text)
}

/// Comes before all else, because a newer file may hold anything.
fn check_version(text: &str) -> Result<(), BadFile> {
    let Some(Item { value, .. }) = outline::field(outline::root(text).value, "version") else { return Ok(()) };
    match value.parse::<f64>() {
        Ok(version) if version > VERSION.into() => Err(BadFile::at(
            text,
            value,
            format!("this file is from a newer rotaplan: it is version {value}, and this one reads up to {VERSION}"),
            "update rotaplan to open it",
        )),
        Ok(..1.0) => Err(BadFile::at(text, value, format!("there is no version {value}"), format!("write {VERSION}"))),
        _ => Ok(()),
    }
}

/// Points at the value that `invalid` names or, if the file leaves it out, at what would hold it.
pub(super) fn locate(text: &str, invalid: &Invalid) -> BadFile {
    let (value, _): (&str, usize) = outline::follow(outline::root(text).value, &outline::steps(&invalid.path));
    BadFile::from(invalid).at_offset(text, tokens::offset(text, value))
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
