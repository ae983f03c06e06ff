//! Who works when: a scenario's roster resolved to indices, its scorer and its solvers.

pub mod breaks;
pub mod edit;
mod entitlement;
pub mod mend;
mod method;
pub mod model;
pub mod payroll;
pub mod score;
mod solution;
mod solve;
mod solver;
pub mod timesheet;
mod words;

pub use crate::rules::Rank;
pub use crate::values::Span;
pub use crate::workplace::{Duty, Plan, Post};
pub use breaks::BreakTimes;
pub use method::Method;
pub use solution::{Request, Solution, Start};
pub use solve::{solve, solve_by};
pub use solver::search::Warm;

#[cfg(test)]
pub use solver::{random::RandomGenerator, tests::random as samples};
