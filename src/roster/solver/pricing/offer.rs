//! One thing that a person may work on a day, and its cost.

use crate::roster::solver::problem::FrameId;

/// A grade that the person may work on a day. An option is the offers of one choice on one day.
pub struct Offer {
    /// The first frame of its grade, unless it is exact.
    pub frame: FrameId,
    pub reach: Reach,
    pub option: u32,
    /// With the surcharge.
    pub cost: f32,
    pub surcharge: f32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Listed,
    /// Every frame of an open grade, with any posts.
    Open,
    /// One form of an open frame: the cell that a repair keeps, or that of the scope's row.
    Kept,
    OfTheRow,
}
