//! The kinds of shift that people can work.

mod forms;

use serde::{Deserialize, Serialize};

use crate::values::{Clock, Minutes, Money, ShiftId, TimeRange, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shift {
    pub id: ShiftId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// Words by which rules can pick out several shifts, such as `"Dark"`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tags: Vec<ShiftId>,
    /// With no clock times, the shift needs a `length` whose two ends are equal.
    #[serde(default, skip_serializing_if = "is_default")]
    pub start: Option<Clock>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub end: Option<Clock>,
    /// Makes the shift flexible: any stretch this long, breaks included, from `start` to `end`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub length: Option<(Minutes, Minutes)>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub breaks: Vec<Break>,
    /// Shortest and longest stretch of work around the breaks.
    #[serde(default, skip_serializing_if = "is_default")]
    pub block: Option<(Minutes, Minutes)>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hourly_cost: Money,
    /// Left out, a shift is a night if it has three hours or more between midnight and 06:00.
    #[serde(default, skip_serializing_if = "is_default")]
    pub night: Option<bool>,
    /// Lets a person change skill within the shift, after at least this long on each.
    #[serde(default, skip_serializing_if = "is_default")]
    pub least_on_skill: Option<Minutes>,
}

impl Shift {
    /// The name, or failing that the id.
    pub fn label(&self) -> &str {
        if self.name.is_empty() { self.id.as_str() } else { &self.name }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Break {
    pub length: Minutes,
    /// A paid break counts as hours worked. No break covers demand.
    #[serde(default, skip_serializing_if = "is_default")]
    pub paid: bool,
    /// Earliest and latest start, counted from the start of the shift.
    #[serde(default, skip_serializing_if = "is_default")]
    pub after: Option<(Minutes, Minutes)>,
    /// The whole break falls between these times.
    #[serde(default, skip_serializing_if = "is_default")]
    pub between: Option<TimeRange>,
}
