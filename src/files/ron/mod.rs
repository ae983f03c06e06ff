//! The scenario file.

use ron::{Options, extensions::Extensions, ser::PrettyConfig};
use serde::de::DeserializeOwned;

use super::BadFile;
use crate::scenario::{Invalid, Scenario};

fn options() -> Options {
    Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

pub(super) fn recognises(text: &str) -> bool {
    ["(", "//", "/*", "#!["].iter().any(|start| text.trim_start().starts_with(start))
}

/// Reads any value written as scenario files are.
pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, BadFile> {
    options().from_str(text).map_err(|error| BadFile::new(error.to_string(), "correct it"))
}

pub(super) fn read(text: &str) -> Result<Scenario, BadFile> {
    parse(text)
}

pub(super) fn locate(_text: &str, invalid: &Invalid) -> BadFile {
    invalid.into()
}

pub(super) fn write(scenario: &Scenario, _earlier: &str) -> Result<String, BadFile> {
    options()
        .to_string_pretty(scenario, PrettyConfig::new().depth_limit(3))
        .map_err(|error| BadFile::new(error.to_string(), "correct it"))
}
