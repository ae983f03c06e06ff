//! What the text of one cell can mean, before anything around it is known.

pub mod date;
pub mod number;
pub mod sort;
pub mod status;
pub mod time;
pub mod words;
