//! From workload to numbers of people.

pub mod binomial;
pub mod bounds;
pub mod erlang;
