//! A cell that the user has fixed.

use serde::{Deserialize, Serialize};

use super::{Clock, Days, Name, ShiftId, TimeRange, is_default};

/// Cells set by hand: days off, a shift in any of its forms, or (with `time`) one exact form,
/// legal or not. A later pin replaces an earlier one, and an absence overrides both.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pin {
    pub person: Name,
    pub on: Days,
    #[serde(default, skip_serializing_if = "is_default")]
    pub shift: Option<ShiftId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub time: Option<TimeRange>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub breaks: Vec<TimeRange>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub posts: Vec<(Clock, Name)>,
}
