//! Constraints that couple people's rows to each other.

use std::sync::Arc;

use multiversion::multiversion;

use super::{Cost, Coupling, Form, MeasureTable, Problem, Rows};
use crate::rules::primitives::Share;

#[derive(Clone)]
pub struct CouplingConstraint {
    /// The first `bound` are those whom it binds, and the rest only keep them company.
    pub people: Vec<usize>,
    pub bound: usize,
    pub kind: Coupling,
    /// For each time that it is charged.
    pub cost: Cost,
    pub is_squared: bool,
    /// For a coupling of tallies: what each of `people` counts.
    pub measures: Vec<Arc<MeasureTable>>,
}

impl CouplingConstraint {
    pub fn is_daily(&self) -> bool {
        self.measures.is_empty()
    }

    pub fn day_cost(&self, problem: &Problem, rows: &Rows, day: usize) -> Cost {
        self.day_cost_of(problem, day, |person| rows[person][day])
    }

    pub fn day_cost_of(&self, problem: &Problem, day: usize, form_of: impl Fn(usize) -> Form) -> Cost {
        let cell = |person: usize| problem.frames.duties[form_of(person).frame as usize].as_deref();
        self.cost * self.kind.times_on(&self.people[..self.bound], day, self.is_squared, cell) as i32
    }

    /// How many times a share is charged.
    #[inline]
    pub fn times_missed(&self, share: Share, tally: i32) -> i64 {
        let gap = share.missed_by(tally.into());
        if self.is_squared { gap * gap } else { gap }
    }

    /// How many times these tallies are charged.
    pub fn times(&self, tallies: &[i32]) -> i64 {
        match &self.kind {
            Coupling::Shares { shares, .. } => {
                let shares = shares.of(tallies.iter().map(|&tally| i64::from(tally)).sum());
                shares.zip(tallies).map(|(share, &tally)| self.times_missed(share, tally)).sum()
            }
            Coupling::Spread { .. } => {
                (0..tallies.len()).map(|at| i64::from(self.unevenness(&tallies[..at], at, tallies[at]))).sum()
            }
            Coupling::Company { .. } | Coupling::Separation { .. } | Coupling::Ratio { .. } | Coupling::Pay { .. } => 0,
        }
    }

    /// The breaches between the others' `tallies` and this one.
    pub fn unevenness(&self, tallies: &[i32], at: usize, tally: i32) -> i32 {
        let Coupling::Spread { within, available, .. } = &self.kind else { return 0 };
        let own = tallies.get(at).map_or(0, |&own| beyond(own, tally, *within, self.is_squared));
        breaches_among_peers(tallies, available, (tally, available[at]), *within, self.is_squared) - own
    }
}

/// Every annealing move pays for this, so it has no branch, and runs on vectors.
#[multiversion(targets("x86_64+avx2"))]
fn breaches_among_peers(tallies: &[i32], available: &[i32], own: (i32, i32), within: i32, is_squared: bool) -> i32 {
    let (tally, free) = own;
    let breach = |(&theirs, &their_days): (&i32, &i32)| {
        beyond(theirs, tally, within, is_squared) & -i32::from((their_days - free).abs() <= within)
    };
    tallies.iter().zip(available).map(breach).sum()
}

#[inline(always)]
fn beyond(one: i32, other: i32, within: i32, is_squared: bool) -> i32 {
    let gap = ((one - other).abs() - within).max(0);
    if is_squared { gap * gap } else { gap }
}
