//! The `headcount` section: how many people each month.

use serde::{Deserialize, Serialize};

use super::Invalid;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Headcount {}

impl Headcount {
    pub fn validate(&self) -> Result<(), Invalid> {
        Ok(())
    }
}
