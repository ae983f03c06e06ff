//! What the business expects to take.

use serde::{Deserialize, Serialize};

use super::{Days, Money};

/// For each of some days. Of two that name a day, the narrower holds, and then the later.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sales {
    pub on: Days,
    pub amount: Money,
}
