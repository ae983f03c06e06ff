//! From workload to numbers of people.

pub mod bounds;
pub mod erlang;
