//! Coupling constraints: rules over the rows of several people.

use std::sync::Arc;

use multiversion::multiversion;

use super::{Cost, Form, MeasureTable, Problem, Rows};
use crate::roster::Duty;
use crate::roster::model::Shares;

#[derive(Clone)]
pub struct CouplingConstraint {
    pub people: Vec<usize>,
    pub kind: Coupling,
    /// For each unit of breach.
    pub cost: Cost,
    /// For a coupling of tallies: what each of `people` counts.
    pub measures: Vec<Arc<MeasureTable>>,
}

/// Lists are in the order of [`CouplingConstraint::people`].
#[derive(Clone)]
pub enum Coupling {
    SimilarLoad {
        within: i32,
        available: Vec<i32>,
    },
    Balance(Shares),
    /// The first `needy` people each need one of those marked in `serves`.
    Together {
        needy: usize,
        serves: Vec<bool>,
    },
    Apart,
    PartTimeShare {
        basis_points: i32,
        is_part_time: Vec<bool>,
    },
}

impl CouplingConstraint {
    pub fn is_daily(&self) -> bool {
        self.measures.is_empty()
    }

    pub fn day_cost(&self, problem: &Problem, rows: &Rows, day: usize) -> Cost {
        self.day_cost_of(problem, |person| rows[person][day])
    }

    pub fn day_cost_of(&self, problem: &Problem, form_of: impl Fn(usize) -> Form) -> Cost {
        let duty = |at: usize| problem.duties[form_of(self.people[at]) as usize].as_deref();
        let at_work = |members: std::ops::Range<usize>| members.filter_map(|at| Some((at, duty(at)?)));
        let everyone = || at_work(0..self.people.len());
        let units: usize = match &self.kind {
            Coupling::SimilarLoad { .. } | Coupling::Balance(_) => 0,
            Coupling::Together { needy, serves } => {
                let is_alone = |&(at, own): &(usize, &Duty)| {
                    !everyone().any(|(other, theirs)| other != at && serves[other] && stays_with(theirs, own))
                };
                at_work(0..*needy).filter(is_alone).count()
            }
            Coupling::Apart => {
                everyone().map(|(at, own)| at_work(0..at).filter(|(_, theirs)| meet(theirs, own)).count()).sum()
            }
            Coupling::PartTimeShare { basis_points, is_part_time } => {
                let allowed: usize = everyone().count() * *basis_points as usize / 10_000;
                everyone().filter(|&(at, _)| is_part_time[at]).count().saturating_sub(allowed)
            }
        };
        self.cost * units as i32
    }

    /// The least and the most that each person's own tally may be, where the tallies sum to `total`.
    pub fn shares(&self, total: i64) -> impl Iterator<Item = (i32, i32)> {
        let shares: Option<&Shares> = if let Coupling::Balance(shares) = &self.kind { Some(shares) } else { None };
        shares.into_iter().flat_map(move |shares| shares.of(total)).map(|share| (share.least as i32, share.most as i32))
    }

    pub fn tally_cost(&self, tallies: &[i32]) -> Cost {
        let units: i32 = match &self.kind {
            Coupling::Balance(shares) => {
                let shares = shares.of(tallies.iter().map(|&tally| i64::from(tally)).sum());
                shares.zip(tallies).map(|(share, &tally)| share.missed_by(tally.into()) as i32).sum()
            }
            _ => (0..tallies.len()).map(|at| self.unevenness(&tallies[..at], at, tallies[at])).sum(),
        };
        self.cost * units
    }

    /// The cost once `tallies[at]`, which is up to date, has changed from `before`.
    pub fn tally_cost_after(&self, cost_before: Cost, tallies: &[i32], at: usize, before: i32) -> Cost {
        match self.kind {
            Coupling::SimilarLoad { .. } => {
                cost_before
                    + self.cost * (self.unevenness(tallies, at, tallies[at]) - self.unevenness(tallies, at, before))
            }
            _ => self.tally_cost(tallies),
        }
    }

    /// The breaches between the others' `tallies` and this one.
    fn unevenness(&self, tallies: &[i32], at: usize, tally: i32) -> i32 {
        let Coupling::SimilarLoad { within, available } = &self.kind else { return 0 };
        let own: i32 = tallies.get(at).map_or(0, |&own| beyond(own, tally, *within));
        breaches_among_peers(tallies, available, (tally, available[at]), *within) - own
    }
}

/// Every annealing move pays for this, so it has no branch, and runs on vectors.
#[multiversion(targets("x86_64+avx2"))]
fn breaches_among_peers(tallies: &[i32], available: &[i32], own: (i32, i32), within: i32) -> i32 {
    let (tally, free): (i32, i32) = own;
    let breach = |(&theirs, &their_days): (&i32, &i32)| {
        beyond(theirs, tally, within) & -i32::from((their_days - free).abs() <= within)
    };
    tallies.iter().zip(available).map(breach).sum()
}

#[inline(always)]
fn beyond(one: i32, other: i32, within: i32) -> i32 {
    ((one - other).abs() - within).max(0)
}

/// Whether `companion` is on the same shift from the start of `own` to its end.
fn stays_with(companion: &Duty, own: &Duty) -> bool {
    companion.shift == own.shift && companion.span.zip(own.span).is_none_or(|(theirs, own)| theirs.contains(own))
}

fn meet(one: &Duty, other: &Duty) -> bool {
    one.span.zip(other.span).map_or(one.shift == other.shift, |(one, other)| one.overlaps(other))
}
