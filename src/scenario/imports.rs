//! What earlier imports leave behind for the next one.

use serde::{Deserialize, Serialize};

use super::{Absence, Name, TimeOff, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Imports {
    #[serde(skip_serializing_if = "is_default")]
    pub tables: Vec<Remembered>,
    #[serde(skip_serializing_if = "is_default")]
    pub events: Vec<ImportedEvent>,
}

/// The answers that were given about one kind of table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Remembered {
    pub kind: String,
    /// Each as its option on the command line: `--code=X=off`.
    pub answers: Vec<String>,
    /// What the sheet's columns held. An answer that names a row or a column by position holds only for such a sheet.
    #[serde(default, skip_serializing_if = "is_default")]
    pub shape: String,
}

/// The absences that an event of a calendar gave someone, so that a later form of it can move or cancel them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ImportedEvent {
    pub uid: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub sequence: u32,
    /// The name of its calendar.
    #[serde(default, skip_serializing_if = "is_default")]
    pub calendar: String,
    pub person: Name,
    #[serde(default, skip_serializing_if = "is_default")]
    pub absences: Vec<TimeOff>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub unavailable: Vec<Absence>,
}
