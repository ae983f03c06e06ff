//! The solvers of a roster. Each returns a plan and what it has proven; the scorer then judges the plan.
//!
//! `day` plans a single day. `search` plans any length: it compiles a `problem`, and improves the `incumbent` with the
//! `master`, `neighbourhoods` and `local_search`, which all get their rows from `pricing`. `comparison` holds the
//! methods that it is measured against.

pub mod comparison;
mod crew;
pub mod day;
mod incumbent;
mod local_search;
mod master;
mod neighbourhoods;
mod phase;
mod pricing;
mod problem;
pub mod quick;
pub mod random;
mod relaxation;
pub mod search;
pub mod stagger;
#[cfg(test)]
pub mod tests;
mod thread;
