//! Someone's contract, wage and skills, with their changes applied.

use super::Contract;
use crate::values::{Money, Name};

/// What holds for someone from one day until their next change.
#[derive(Clone, Debug, PartialEq)]
pub struct Terms {
    pub from: i32,
    pub contract: Option<Contract>,
    pub wage: Money,
    /// By skill: the hourly price of working it (zero for the person's own), or `None` if they cannot.
    pub skill_costs: Vec<Option<Money>>,
    /// Their skills, their tags and their team.
    pub labels: Vec<Name>,
}
