//! The places that share one staff.

use serde::{Deserialize, Serialize};

use super::Opening;
use crate::values::{Name, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Site {
    pub name: Name,
    /// With none, the roster's.
    #[serde(default, skip_serializing_if = "is_default")]
    pub opening: Vec<Opening>,
}

impl Site {
    /// What names no site is at the first.
    pub fn index(sites: &[Self], name: Option<&Name>) -> usize {
        sites.iter().position(|site| Some(&site.name) == name).unwrap_or(0)
    }
}
