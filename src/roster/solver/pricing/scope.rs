//! Which part of a row is open to pricing.

use std::ops::Range;

use crate::roster::solver::problem::{Cost, Form, Weights};

/// Which rows a pricer holds.
#[derive(Clone)]
pub struct Scope<'a> {
    /// The days that may change. Unless they end the plan, the last keeps its cell.
    pub days: Range<usize>,
    /// Gives the cells on the other days.
    pub row: &'a [Form],
    /// Leaves out rows that break a personal rule, where otherwise they are priced.
    pub is_strict: bool,
    /// Keeps each count within so many steps of an even pace, or of `row` with `follows_row`.
    pub leeway: Option<i32>,
    pub follows_row: bool,
    pub most_axes: usize,
    /// The most values that the table keeps for one node, where it has several axes.
    pub largest_table: usize,
    pub weights: Weights,
    /// A further cost for a (day, form), from outside the person's own rules.
    pub surcharge: Option<&'a dyn Fn(usize, Form) -> Cost>,
}
