//! What the manager writes on the rota.

use serde::{Deserialize, Serialize};

use super::{Days, Name, is_default};

/// On a person, on some days, or with both on that person's cells.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Note {
    #[serde(default, skip_serializing_if = "is_default")]
    pub person: Option<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub on: Option<Days>,
    pub text: String,
}
