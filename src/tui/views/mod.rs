//! The views. Each has its own state, commands and drawing.

pub mod cycle;
pub mod day;
pub mod months;
pub mod rules;
pub mod staff;
pub mod week;
pub mod whatif;
