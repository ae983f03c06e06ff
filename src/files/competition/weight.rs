//! What a weight of the competition makes of a rule.

use crate::rules::Kind;
use crate::scenario::{Money, Rule};

/// `None` if it weighs nothing.
pub fn priced(kind: impl Into<Kind>, weight: Money) -> Option<Rule> {
    (weight != Money::ZERO).then(|| Rule::from(kind).costing(Some(weight)))
}
