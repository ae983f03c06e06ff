//! What is known around a value as it is typed.

use jiff::civil::Date;

use super::{Minutes, Span};

/// What settles the parts that people leave out.
#[derive(Clone, Debug)]
pub struct Context {
    /// A date with no year is the one nearest to this.
    pub near: Date,
    /// The shifts and the opening hours, which tell the morning's `7-10` from the evening's.
    pub work: Vec<Span>,
    /// A length with no unit is in hours or in minutes, whichever comes nearer to this.
    pub length: Minutes,
}

impl Context {
    pub fn near(near: Date) -> Self {
        // Up to 13 is then hours, and 15 is minutes.
        Self { near, work: Vec::new(), length: Minutes(105) }
    }
}

impl Default for Context {
    fn default() -> Self {
        Self::near(super::today())
    }
}
