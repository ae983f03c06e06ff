//! Which part of a row is open to pricing.

use std::ops::Range;

use super::SMALL_TABLE;
use crate::roster::solver::problem::{Cost, Form, Problem, Weights};

/// Which rows a pricer holds.
#[derive(Clone)]
pub struct Scope<'a> {
    /// The days that may change. Unless they end the plan, the last keeps its cell.
    pub days: Range<usize>,
    /// Gives the cells on the other days.
    pub row: &'a [Form],
    /// Leaves out rows that break a personal rule, where otherwise they are priced.
    pub is_strict: bool,
    /// Keeps each count within so many steps of those of `guides`, or with none of an even pace.
    pub leeway: Option<i32>,
    /// Cells for the scope's days.
    pub guides: &'a [&'a [Form]],
    /// Keeps each count within so many steps of its limits, or of where a guide ends if that is further.
    pub overshoot: Option<i32>,
    /// The most that a row's sequences may cost before it is back on a way that costs no more than any other.
    pub detour: f32,
    pub most_axes: usize,
    /// The most values that the table keeps for one node, where it has several axes.
    pub largest_table: usize,
    pub weights: Weights,
    /// A further cost for a (day, form), from outside the person's own rules.
    pub surcharge: Option<&'a dyn Fn(usize, Form) -> Cost>,
}

impl<'a> Scope<'a> {
    pub fn whole(problem: &Problem, row: &'a [Form]) -> Self {
        Self {
            days: 0..problem.days,
            row,
            is_strict: true,
            leeway: None,
            guides: &[],
            overshoot: None,
            detour: f32::INFINITY,
            most_axes: 3,
            largest_table: SMALL_TABLE,
            weights: problem.weights,
            surcharge: None,
        }
    }
}
