//! When the business is open, and so when each shift can be worked.

use serde::{Deserialize, Serialize};

use crate::values::{Days, TimeRange};

/// Of two that name a day, the narrower holds, and then the later. A day that none names is closed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Opening {
    pub on: Days,
    /// None for a closed day.
    #[serde(default)]
    pub hours: Vec<TimeRange>,
}
