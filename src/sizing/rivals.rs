//! The teams that could still be smaller or cheaper than one that is known. With none left, it is proven.

use super::hiring::{Hiring, Mix};
use super::lower_bounds::LowerBounds;
use super::trial::{Trial, Trials};
use crate::scenario::{Money, Roster};

/// Beyond so many mixes, they are not listed.
const MOST_MIXES: usize = 20_000;

#[derive(Clone, Copy)]
pub struct Rivals<'a> {
    pub hiring: &'a Hiring,
    pub lower_bounds: &'a LowerBounds,
}

impl Rivals<'_> {
    /// The teams of fewer than `people` that are not ruled out. `None` if they are too many to list.
    pub fn smaller(self, trials: &Trials, people: u32) -> Option<Vec<Mix>> {
        if people <= self.lower_bounds.people() {
            return Some(Vec::new());
        }
        let mut mixes: Vec<Mix> = self.mixes(vec![0; self.hiring.kinds.len()], |_| 1, people.into())?;
        mixes.retain(|mix| self.lower_bound(trials, mix).is_some());
        Some(mixes)
    }

    /// The teams that might cost less than `cost`, with their lower bounds, the lowest first. `None` if they are
    /// too many to list. Where people cost nothing while idle, one team with all that `cost` could pay for
    /// stands for those with fewer.
    pub fn cheaper(self, trials: &Trials, cost: Money) -> Option<Vec<(Money, Mix)>> {
        let plenty = |kind: usize| {
            if self.hiring.retainer(kind) > Money::ZERO {
                return Some(0);
            }
            let people: i128 = cost.ticks().checked_div(self.hiring.cheapest_shift(kind).ticks())?;
            (self.hiring.idles_freely(kind) && people <= Roster::MOST_PEOPLE as i128).then_some(people as u32)
        };
        let base: Mix = (0..self.hiring.kinds.len()).map(plenty).collect::<Option<Mix>>()?;
        let mixes: Vec<Mix> = self.mixes(base, |kind| self.hiring.retainer(kind).ticks(), cost.ticks())?;
        let bounded = mixes.into_iter().filter_map(|mix| Some((self.lower_bound(trials, &mix)?, mix)));
        let mut rivals: Vec<(Money, Mix)> = bounded.filter(|(lower_bound, _)| *lower_bound < cost).collect();
        rivals.sort();
        Some(rivals)
    }

    /// What no team can cost less than, where one is known that costs `cost`.
    pub fn least_cost(self, trials: &Trials, cost: Money) -> Money {
        let kinds = || 0..self.hiring.kinds.len();
        let retainers: Vec<Money> = kinds().map(|kind| self.hiring.retainer(kind)).collect();
        let wage: Money = kinds().map(|kind| self.hiring.samples.people[kind].wage).min().unwrap_or_default();
        let counted: Money =
            self.lower_bounds.least_total(&retainers).max(self.for_minutes(wage, 0)) + self.for_shifts();
        let listed: Option<Money> = self.cheaper(trials, cost).map(|rivals| rivals.first().map_or(cost, |it| it.0));
        counted.max(listed.unwrap_or_default()).min(cost)
    }

    /// What no plan of this team can cost less than, by the counts and the trials. `None` if it has no plan.
    pub fn lower_bound(self, trials: &Trials, mix: &Mix) -> Option<Money> {
        let hired = || mix.iter().enumerate().filter(|(_, people)| **people > 0);
        let retainers: Money = hired().map(|(kind, &people)| self.hiring.retainer(kind) * people.into()).sum();
        let promised: i64 =
            hired().map(|(kind, &people)| i64::from(self.hiring.promised(kind).0) * i64::from(people)).sum();
        let wage: Money = hired().map(|(kind, _)| self.hiring.samples.people[kind].wage).min().unwrap_or_default();
        let counted: Money = retainers + self.for_minutes(wage, promised) + self.for_shifts();
        let speaks_for_it = |trial: &&Trial| {
            let is_no_better = |kind: usize| {
                trial.mix[kind] == mix[kind] || trial.mix[kind] > mix[kind] && self.hiring.idles_freely(kind)
            };
            (0..mix.len()).all(is_no_better)
        };
        trials
            .all()
            .filter(speaks_for_it)
            .try_fold(counted, |lower_bound, trial| Some(lower_bound.max(trial.lower_bound?)))
    }

    /// The required minutes beyond those that are `paid` for already, at an hourly `rate`.
    fn for_minutes(self, rate: Money, paid: i64) -> Money {
        Money::from_ticks(rate.ticks() * i128::from((self.lower_bounds.minutes - paid).max(0)) / 60)
    }

    fn for_shifts(self) -> Money {
        self.for_minutes(self.hiring.samples.shifts.iter().map(|it| it.hourly_cost).min().unwrap_or_default(), 0)
    }

    /// Every mix that meets the counts and weighs less than `limit`. A kind that weighs nothing stays as in `base`.
    fn mixes(self, base: Mix, weight: impl Fn(usize) -> i128, limit: i128) -> Option<Vec<Mix>> {
        let mut mixes: Vec<(i128, Mix)> = vec![(0, base)];
        for kind in (0..self.hiring.kinds.len()).filter(|&kind| weight(kind) > 0) {
            let mut at: usize = 0;
            while let Some((total, mut mix)) = mixes.get(at).cloned() {
                mix[kind] += 1;
                mixes.extend(Some((total + weight(kind), mix)).filter(|(total, _)| *total < limit));
                at += 1;
                if mixes.len() > MOST_MIXES {
                    return None;
                }
            }
        }
        Some(mixes.into_iter().map(|(_, mix)| mix).filter(|mix| self.lower_bounds.admits(mix)).collect())
    }
}
