//! A change to someone's terms, from a date on.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::Person;
use crate::values::{Money, Name, is_default};

/// What it leaves out stays as it was.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Change {
    pub from: Date,
    #[serde(default, skip_serializing_if = "is_default")]
    pub contract: Option<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub wage: Option<Money>,
    /// Skills and tags.
    #[serde(default, skip_serializing_if = "is_default")]
    pub gains: Vec<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub loses: Vec<Name>,
}

impl Person {
    /// Their tags and their team, and whatever they gain later.
    pub fn labels(&self) -> impl Iterator<Item = &Name> {
        self.tags.iter().chain(&self.team).chain(self.changes.iter().flat_map(|change| &change.gains))
    }
}
