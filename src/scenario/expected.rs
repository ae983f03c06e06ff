//! What the user says of the absence to expect, and of what to do about its risk.

use serde::{Deserialize, Serialize};

use super::{Money, Percent, is_default};

const USUAL_CONFIDENCE: Percent = Percent::whole(95);

/// Shares of contracted time. One that is left out is taken from the staff's records, or is a usual figure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct ExpectedAbsence {
    #[serde(skip_serializing_if = "is_default")]
    pub leave_percent: Option<Percent>,
    #[serde(skip_serializing_if = "is_default")]
    pub training_percent: Option<Percent>,
    /// Also the chance that someone who is due at work is away.
    #[serde(skip_serializing_if = "is_default")]
    pub sickness_percent: Option<Percent>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Risk {
    /// The share of days that floaters or stand-bys should cover.
    #[serde(skip_serializing_if = "is_default")]
    pub confidence_percent: Option<Percent>,
    /// In points, for each person who is expected to be missing from a shift.
    #[serde(skip_serializing_if = "is_default")]
    pub cost: Option<Money>,
    /// For each hour.
    #[serde(skip_serializing_if = "is_default")]
    pub agency_wage: Option<Money>,
    /// For standing by through one shift, whether or not the call comes.
    #[serde(skip_serializing_if = "is_default")]
    pub standby_pay: Option<Money>,
}

impl Risk {
    pub fn confidence(&self) -> Percent {
        self.confidence_percent.unwrap_or(USUAL_CONFIDENCE)
    }
}
