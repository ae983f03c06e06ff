//! What the text of one cell can mean, before anything around it is known.

pub mod sort;
pub mod status;

pub use crate::values::written::{date, day_list, number, time, words};
