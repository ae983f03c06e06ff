//! What it would add to have so many people in a month.

use std::ops::RangeInclusive;

use crate::headcount::{Passing, Prices, Problem};
use crate::scenario::Headcount;

#[derive(Clone, Debug, PartialEq)]
pub struct States {
    /// The headcounts priced in each month.
    pub people: Vec<Vec<u32>>,
    /// For each of those; `None` where the limits on hires and leavers cannot reach it.
    pub passing: Vec<Vec<Option<Passing>>>,
}

/// Prices `people`, a list of headcounts for each month, with every pin of the section in force.
pub fn states(section: &Headcount, people: Vec<Vec<u32>>) -> States {
    let all = || people.iter().flatten().copied();
    let span: RangeInclusive<u32> = all().min().unwrap_or(section.start)..=all().max().unwrap_or(section.start);
    States { passing: Problem::covering(section, Prices::of(section), span).passing(&people), people }
}
