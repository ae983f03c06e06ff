//! One shift of a saved plan, with or without its person.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Clock, Name, ShiftId, TimeRange, is_default};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Assignment {
    pub person: Name,
    pub on: Date,
    pub shift: ShiftId,
    /// Left out where the shift has only one form.
    #[serde(default, skip_serializing_if = "is_default")]
    pub time: Option<TimeRange>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub breaks: Vec<TimeRange>,
    /// The skill worked from each time on.
    #[serde(default, skip_serializing_if = "is_default")]
    pub posts: Vec<(Clock, Name)>,
}

/// A shift that demand requires, and that no one has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OpenShift {
    pub on: Date,
    /// With none, it is whatever work covers `time`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub shift: Option<ShiftId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub time: Option<TimeRange>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub skill: Option<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub who: Vec<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub site: Option<Name>,
}
