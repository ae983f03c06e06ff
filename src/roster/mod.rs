//! Who works when: a scenario's roster resolved to indices, its scorer and its solvers.

pub mod edit;
mod method;
pub mod model;
mod plan;
mod rank;
pub mod score;
mod solution;
mod solve;
mod solver;
mod words;

pub use method::Method;
pub use plan::{Duty, Plan, Post, Span};
pub use rank::Rank;
pub use solution::{Request, Solution, Start};
pub use solve::{solve, solve_by};
pub use solver::search::Warm;
