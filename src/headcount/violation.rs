//! What a plan breaks, the limit behind it, and what would mend it.

use super::effort::Effort;
use crate::scenario::headcount::Share;
use crate::scenario::{Headcount, Heads};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Broken {
    Length,
    Start,
    Hires,
    Leavers(Share),
    /// People are added or removed in another size than that of a hire.
    Size,
    Pin,
    Cover,
    Target,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub month: usize,
    /// With its role.
    pub month_name: String,
    pub broken: Broken,
    /// The plan's figure, and the one that the broken limit asks for.
    pub planned: Heads,
    pub wanted: Heads,
    /// The month's work that even overtime leaves undone.
    pub short: Effort,
    pub cause: Cause,
    /// It mends the whole plan, so only the last violation has one.
    pub remedy: Option<Remedy>,
}

/// Why the closest plan could do no better.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The plan was scored, not solved.
    NotSought,
    OnlyMonth,
    Pinned,
    /// Fewer people cannot do the work of so many.
    Work(Heads),
    /// What is wanted lies between two numbers of hires of this size.
    Between(Heads),
    /// The team changes as fast as it may since an earlier month that cannot move.
    Since(Limit, Anchor),
    /// It must change as fast as it may to reach a later pin.
    Until(Limit, Anchor),
    BetweenPins([Limit; 2]),
}

/// A limit on how fast the team changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Hires(u32),
    Leavers(Share),
}

/// A month whose headcount cannot move.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Anchor {
    pub month_name: String,
    pub people: Heads,
}

/// The least value of one limit under which nothing gives way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remedy(pub Limit);

impl Violation {
    pub(super) fn new(section: &Headcount, month: usize, broken: Broken, planned: Heads, wanted: Heads) -> Self {
        let month_name = section.about(&section.months[month].name);
        Self { month, month_name, broken, planned, wanted, short: Effort(0), cause: Cause::NotSought, remedy: None }
    }
}
