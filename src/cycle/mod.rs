//! Rotating patterns: designing one, scoring one, and rolling one out into a roster.
//!
//! A group's rules are the roster's. Their product is an `automaton`, laid over the days of a row as a `network`. The
//! `programme` finds a connected integer circulation in it, or proves that there is none; its Euler
//! tour is the cycle. `search` orders the steps, with `mend`, `rearrange`, `improve` and
//! `enumerate` as its aids. They return findings, which `words` turns into sentences.

mod automaton;
mod cause;
mod cell;
mod dive;
mod effort;
mod enumerate;
mod existence;
mod faults;
mod improve;
mod mend;
pub mod model;
mod network;
mod programme;
mod rearrange;
mod rest;
pub mod rollout;
pub mod score;
mod search;
mod shortlist;
mod solve;
mod steps;
#[cfg(test)]
mod tests;
pub mod words;

pub use cell::Cell;
pub use model::{Model, Plan};
pub use shortlist::{Design, MOST_DESIGNS};

use crate::scenario::Cycle;
use crate::solving::{Budget, Status};
use search::Depth;

#[derive(Clone, Debug)]
pub struct Solution {
    pub model: Model,
    pub status: Status,
    /// Valid plans, best first, no two of them rotations of each other; or else the closest alone.
    /// Never empty.
    pub designs: Vec<Design>,
    /// Why no cycle exists and what would give one, or what was left unproven.
    pub notes: Vec<String>,
}

/// `cycle` must have passed [`Cycle::validate`]. A plan saved in it is a first guess.
pub fn solve(cycle: &Cycle, budget: &Budget) -> Solution {
    solve_to(Depth::Quick, cycle, budget)
}

/// [`solve`], with many times the work for the preferences.
pub fn solve_thoroughly(cycle: &Cycle, budget: &Budget) -> Solution {
    solve_to(Depth::Thorough, cycle, budget)
}

fn solve_to(depth: Depth, cycle: &Cycle, budget: &Budget) -> Solution {
    let model = Model::new(cycle);
    let (status, designs, finding) = solve::run(depth, &model, budget);
    let notes = finding.map(|finding| model.notes(&finding)).unwrap_or_default();
    Solution { model, status, designs, notes }
}
