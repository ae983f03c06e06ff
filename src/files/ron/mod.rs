//! The scenario file. The `ron` crate reads and writes values; the modules here know where each value
//! sits in the text, which is what errors, comments and overrides need.

mod comments;
mod errors;
pub(super) mod inline;
mod layout;
pub(super) mod outline;
mod shape;
#[cfg(test)]
mod tests;
mod tokens;

use ron::{Options, extensions::Extensions};
use serde::{Serialize, de::DeserializeOwned};

use super::BadFile;
use crate::scenario::{Invalid, Scenario, VERSION, plan_rows};
pub(super) use comments::has_comments;
use outline::Item;

const LARGE_BYTES: usize = 100_000;

fn options() -> Options {
    Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// The nurse rostering competition's files begin with `//` too.
pub(super) fn recognises(text: &str) -> bool {
    ["(", "//", "/*", "#![", "Scenario"].iter().any(|start| text.trim_start().starts_with(start))
        && !super::competition::recognises(text)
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
    let plans: Vec<&str> = shape::check(text)?;
    if plans.iter().map(|plan| plan.len()).sum::<usize>() > LARGE_BYTES {
        check_without(text, &plans)?;
    }
    let mut scenario: Scenario = deserialize(text)?;
    if scenario.version == 1 {
        scenario.migrate_from_version_1();
    }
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

/// A scenario that is past a limit is refused without waiting for its large saved plans to be read.
fn check_without(text: &str, plans: &[&str]) -> Result<(), BadFile> {
    let starts = [0].into_iter().chain(plans.iter().map(|plan| tokens::end_offset(text, plan)));
    let ends = plans.iter().map(|plan| tokens::offset(text, plan)).chain([text.len()]);
    let lean: String = starts.zip(ends).map(|(start, end)| &text[start..end]).collect::<Vec<&str>>().join("[]");
    let rest: Option<Scenario> = options().from_str(&lean).ok();
    rest.iter().try_for_each(Scenario::validate).map_err(|invalid| locate(text, &invalid))
}

/// Points at the value that `invalid` names or, if the file leaves it out, at what would hold it.
pub(super) fn locate(text: &str, invalid: &Invalid) -> BadFile {
    let (root, steps): (&str, Vec<&str>) = (outline::opening(text), outline::steps(&invalid.path));
    let in_plan = |at: usize| -> Option<BadFile> {
        let (list, index): (&str, &str) = (outline::follow(root, &steps[..=at]).0, steps.get(at + 1)?);
        let (entry, value): (usize, &str) = assignment_in(list, index.parse().ok()?, &steps[at + 2..])?;
        let path: String = format!("{}[{entry}]", &invalid.path[..tokens::end_offset(&invalid.path, steps[at])]);
        Some(BadFile::from(&Invalid { path, ..invalid.clone() }).at_offset(text, tokens::offset(text, value)))
    };
    steps.iter().position(|step| shape::PLANS.contains(step)).and_then(in_plan).unwrap_or_else(|| {
        BadFile::from(invalid).at_offset(text, tokens::offset(text, outline::follow(root, &steps).0))
    })
}

/// The entry of a plan that holds its `index`th assignment, and the text in it that `steps` lead to.
fn assignment_in<'a>(list: &'a str, mut index: usize, steps: &[&str]) -> Option<(usize, &'a str)> {
    for (place, Item { value: entry, .. }) in outline::items(list).enumerate() {
        let worked: Vec<&str> = match outline::field(entry, "days") {
            Some(days) => plan_rows::shifts_in(days.value.trim_matches('"')).collect(),
            None => outline::field(entry, "on").map(|_| entry).into_iter().collect(),
        };
        match worked.get(index) {
            Some(&own) => {
                return Some((place, outline::follow(if steps == ["person"] { entry } else { own }, steps).0));
            }
            None => index -= worked.len(),
        }
    }
    None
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
