//! Questions answered by solving again.

pub mod compare;
pub mod explain;
pub mod months;
pub mod size;
pub mod vary;
