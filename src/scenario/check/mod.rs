//! Validation of the `roster` section.

use super::{Invalid, Roster};

impl Roster {
    pub fn validate(&self) -> Result<(), Invalid> {
        Ok(())
    }
}
