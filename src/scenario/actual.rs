//! The hours that were really worked.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Assignment, Clock, Days, Name, Pin, ShiftId, TimeRange, is_default};

/// A shift as it was worked. With no `shift`, nothing was worked that day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Actual {
    pub person: Name,
    pub on: Date,
    #[serde(default, skip_serializing_if = "is_default")]
    pub shift: Option<ShiftId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub time: Option<TimeRange>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub breaks: Vec<TimeRange>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub posts: Vec<(Clock, Name)>,
}

impl Actual {
    pub fn of(Pin { person, shift, time, breaks, posts, .. }: Pin, on: Date) -> Self {
        Self { person, on, shift, time, breaks, posts }
    }

    pub fn as_pin(&self) -> Pin {
        let Self { person, on, shift, time, breaks, posts } = self.clone();
        Pin { person, on: Days::On(on), shift, time, breaks, posts }
    }

    pub fn assignment(&self) -> Option<Assignment> {
        let Self { person, on, shift, time, breaks, posts } = self.clone();
        Some(Assignment { person, on, shift: shift?, time, breaks, posts })
    }
}
