//! The `cycle` section: a rotating pattern.

use serde::{Deserialize, Serialize};

use super::Invalid;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cycle {}

impl Cycle {
    pub fn validate(&self) -> Result<(), Invalid> {
        Ok(())
    }
}
