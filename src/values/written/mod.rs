//! Every way in which a piece of text can be read. An import chooses among them by the cells around it, and
//! [`typed`](super::typed) by what the plan holds.

pub mod date;
pub mod day_list;
pub mod number;
pub mod time;
pub mod words;
