//! The two rotating workforce benchmark formats.

use super::BadFile;
use crate::scenario::Scenario;

pub fn recognises(_text: &str) -> bool {
    false
}

/// A scenario with no name takes the file's.
pub fn read(_text: &str) -> Result<Scenario, BadFile> {
    Err(BadFile::new("this format cannot be read", "use a scenario file"))
}
