//! What a plan breaks, the limit behind it, and what would mend it.

use super::effort::Effort;
use crate::scenario::Headcount;
use crate::scenario::headcount::Share;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Broken {
    Length,
    Start,
    Hires,
    Leavers(Share),
    Pin,
    Cover,
    Target,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub month: usize,
    pub month_name: String,
    pub broken: Broken,
    /// The plan's figure, and the one that the broken limit asks for.
    pub planned: u32,
    pub wanted: u32,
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
    Work(u32),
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
    pub people: u32,
}

/// The least value of one limit under which nothing gives way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Remedy(pub Limit);

impl Violation {
    pub(super) fn new(section: &Headcount, month: usize, broken: Broken, planned: u32, wanted: u32) -> Self {
        let month_name = section.months[month].name.clone();
        Self { month, month_name, broken, planned, wanted, short: Effort(0), cause: Cause::NotSought, remedy: None }
    }
}
