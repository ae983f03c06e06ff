//! From workload to numbers of people.

pub mod erlang;
