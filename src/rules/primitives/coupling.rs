//! A price on what several people work between them. Lists are in the order of the constraint's people.

use std::ops::Range;

use super::{Measure, Shares};
use crate::rules::rank::Rank;
use crate::rules::selector::{Cells, ShiftSet};
use crate::values::{Money, Percent};
use crate::workplace::Duty;

#[derive(Clone, Debug)]
pub enum Coupling {
    /// Each person's total keeps to their share of the sum.
    Shares { measure: Measure, shares: Shares },
    /// Two totals differ by at most `within`, where the two people's `available` days do.
    Spread { measure: Measure, within: i32, available: Vec<i32> },
    /// Whoever works one of `cells` has one of `with` (sorted people) on that shift from its start to its end.
    Company { cells: Cells, with: Vec<usize> },
    /// No two work `cells` at the same time.
    Separation { cells: Cells },
    /// Of those who work `cells` on a day, at most `max` are `counted`.
    Ratio { cells: Cells, counted: Vec<bool>, max: Percent },
    /// The pay for each of `windows` is at most `max`. Pay for several days falls on the last of them.
    Pay { windows: Vec<Range<usize>>, max: Money },
}

impl Coupling {
    /// What it totals over the plan; `None` if it judges each day alone, or pay.
    pub fn measure(&self) -> Option<&Measure> {
        match self {
            Self::Shares { measure, .. } | Self::Spread { measure, .. } => Some(measure),
            Self::Company { .. } | Self::Separation { .. } | Self::Ratio { .. } | Self::Pay { .. } => None,
        }
    }

    /// The sixtieths of a unit in one step of breach.
    pub fn grain(&self) -> u64 {
        if matches!(self, Self::Pay { .. }) { 1 } else { self.measure().map_or(Rank::UNIT, Measure::grain) }
    }

    /// Whether it is about particular people meeting.
    pub fn pairs_people(&self) -> bool {
        match self {
            Self::Company { .. } | Self::Separation { .. } => true,
            Self::Shares { .. } | Self::Spread { .. } | Self::Ratio { .. } | Self::Pay { .. } => false,
        }
    }

    /// How many times one day is charged, with `cell` giving each person's.
    pub fn times_on<'a>(
        &self,
        people: &[usize],
        day: usize,
        is_squared: bool,
        cell: impl Fn(usize) -> Option<&'a Duty>,
    ) -> usize {
        let duty = |cells: &Cells, at: usize| cells.pick(day as i32, cell(people[at]));
        let places = || 0..people.len();
        match self {
            Self::Shares { .. } | Self::Spread { .. } | Self::Pay { .. } => 0,
            Self::Company { cells, with } => {
                let serves = |other: usize, own: &Duty| {
                    cell(other).is_some_and(|theirs| Self::stays_with(cells.shifts, theirs, own))
                };
                let is_alone = |at: usize, own: &Duty| !with.iter().any(|&it| it != people[at] && serves(it, own));
                places().filter(|&at| duty(cells, at).is_some_and(|own| is_alone(at, own))).count()
            }
            Self::Separation { cells } => {
                let met = |at: usize, own: &Duty| {
                    (0..at).filter_map(|it| duty(cells, it)).filter(|it| Self::meet(cells.shifts, it, own)).count()
                };
                places().filter_map(|at| Some(met(at, duty(cells, at)?))).sum()
            }
            Self::Ratio { cells, counted, max } => {
                let at_work = || places().filter(|&at| duty(cells, at).is_some());
                let beyond = Self::beyond_ratio(*max, at_work().count(), at_work().filter(|&at| counted[at]).count());
                if is_squared { beyond * beyond } else { beyond }
            }
        }
    }

    pub fn beyond_ratio(max: Percent, at_work: usize, counted: usize) -> usize {
        counted.saturating_sub(at_work * max.basis_points() as usize / Percent::WHOLE.basis_points() as usize)
    }

    /// Whether `company` is on each shift of `own` that is among `shifts`, from its start to its end.
    pub fn stays_with(shifts: ShiftSet, company: &Duty, own: &Duty) -> bool {
        let stays = |theirs: &Duty, own: &Duty| {
            theirs.shift == own.shift && theirs.span.zip(own.span).is_none_or(|(theirs, own)| theirs.contains(own))
        };
        shifts.parts(own).all(|own| company.shifts().iter().any(|theirs| stays(theirs, own)))
    }

    pub fn meet(shifts: ShiftSet, one: &Duty, other: &Duty) -> bool {
        let (one, other) = (shifts.outline(one), shifts.outline(other));
        one.1.zip(other.1).map_or(one.0 == other.0, |(one, other)| one.overlaps(other))
    }
}
