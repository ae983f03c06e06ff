//! Sets of commands that are not tied to one view.

pub mod leave;
pub mod month;
mod publishing;
pub mod risk;
pub mod size;
pub mod tables;
pub mod variants;
pub mod why;
