//! From workload to numbers of people.
