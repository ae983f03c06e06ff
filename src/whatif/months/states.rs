//! What it would add to have so many people in a month.

use crate::headcount::{Passing, Prices, Problem};
use crate::scenario::{Headcount, Heads};

#[derive(Clone, Debug, PartialEq)]
pub struct States {
    /// The headcounts priced in each month.
    pub people: Vec<Vec<Heads>>,
    /// For each of those; `None` where the limits on hires and leavers cannot reach it.
    pub passing: Vec<Vec<Option<Passing>>>,
}

/// Prices `people`, a list of headcounts for each month, with every pin of the section in force.
pub fn states(section: &Headcount, people: Vec<Vec<Heads>>) -> States {
    States { passing: Problem::covering(section, Prices::of(section), &people).passing(&people), people }
}
