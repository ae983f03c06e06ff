//! A change to someone's terms, from a date on.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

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
