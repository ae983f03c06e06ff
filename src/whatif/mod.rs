//! Questions answered by solving again.

pub mod compare;
pub mod months;
pub mod ranges;
mod stored;
pub mod vary;
