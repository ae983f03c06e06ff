//! Tries teams on the solver: the smallest for which it finds a plan, then the cheapest.

use super::hiring::{Hiring, Mix};
use super::lower_bounds::LowerBounds;
use super::rivals::Rivals;
use super::trial::{Trial, Trials, Until};
use crate::roster::Rank;
use crate::scenario::{Money, Roster};
use crate::solving::Budget;

/// Growing a team is given up after so many trials in a row that came no closer.
const PATIENCE: usize = 3;
/// If no more smaller teams than this are left, all are tried.
const FEW_RIVALS: usize = 4;

pub struct Search<'a> {
    hiring: &'a Hiring,
    lower_bounds: &'a LowerBounds,
    rivals: Rivals<'a>,
    /// By kind, the minutes that one can work in the plan.
    capacity: Vec<i64>,
    trials: Trials<'a>,
}

impl<'a> Search<'a> {
    pub fn new(
        hiring: &'a Hiring,
        lower_bounds: &'a LowerBounds,
        budget: &'a Budget,
        on_trial: &'a dyn Fn(u32),
    ) -> Self {
        let capacity: Vec<i64> = hiring.capacities();
        let trials: Trials = Trials::new(hiring, lower_bounds, budget, on_trial);
        Self { hiring, lower_bounds, rivals: Rivals { hiring, lower_bounds }, capacity, trials }
    }

    /// The smallest team that holds, or else the one that came closest.
    pub fn smallest(&mut self) -> Option<Trial> {
        // Among teams of one size, the one that can work most is the likeliest to hold.
        let ablest: f64 = self.capacity.iter().copied().max()? as f64;
        let prices: Vec<f64> = self.capacity.iter().map(|&own| 1.0 + 1e-4 * (1.0 - own as f64 / ablest)).collect();
        let mut best: Trial = self.grow(self.lower_bounds.lightest_mix(&prices)?)?;
        let mut step: u32 = best.people().saturating_sub(self.lower_bounds.people()).div_ceil(2);
        while best.rank.holds() && step > 0 {
            let mut smaller: Vec<Mix> =
                (0..best.mix.len()).filter_map(|kind| self.exchange(&best.mix, (kind, step), (kind, 0))).collect();
            smaller.sort_by_key(|mix| -self.minutes(mix));
            let mut candidates = self.without_idle(&best).into_iter().chain(smaller);
            match candidates.find_map(|mix| self.trials.attempt(mix, Until::Holds).filter(|trial| trial.rank.holds())) {
                Some(trial) => best = trial,
                None => step /= 2,
            }
        }
        Some(best)
    }

    /// Tries the teams that could be smaller than `smallest`, if they are few.
    pub fn try_smaller(&mut self, smallest: &Trial) {
        let rivals: Vec<Mix> = self.rivals.smaller(&self.trials, smallest.people()).unwrap_or_default();
        if rivals.len() <= FEW_RIVALS {
            rivals.into_iter().for_each(|mix| drop(self.trials.attempt(mix, Until::Holds)));
        }
    }

    /// Descends from the best of a few starts by dropping, swapping and adding people. Where that gains
    /// nothing, it goes through every team that could still cost less, until none is left.
    pub fn lower_cost(&mut self, smallest: &Trial) {
        self.trials.attempt(smallest.mix.clone(), Until::Cheapest);
        for start in self.starts(smallest) {
            if let Some(trial) = self.grow(start).filter(|trial| trial.rank.holds()) {
                self.trials.attempt(trial.mix, Until::Cheapest);
            }
        }
        while let Some(best) = self.trials.cheapest().cloned().filter(|best| self.least_cost(best) < best.rank.cost) {
            let rivals: Vec<(Money, Mix)> = self.rivals.cheaper(&self.trials, best.rank.cost).unwrap_or_default();
            let rivals = rivals.into_iter().map(|(_, mix)| mix);
            // One rival with plenty of everyone settles a day.
            let first: Option<Mix> = rivals.clone().next().filter(|_| self.hiring.samples.days() == 1);
            let mut mixes = first.into_iter().chain(self.neighbours(&best)).chain(rivals);
            if !mixes.any(|mix| self.beats(mix, &best)) {
                break;
            }
        }
    }

    fn beats(&mut self, mix: Mix, best: &Trial) -> bool {
        let to_beat: (Money, u32) = (best.rank.cost, best.people());
        self.rivals.lower_bound(&self.trials, &mix).is_some_and(|lower_bound| (lower_bound, mix.iter().sum()) < to_beat)
            && self.trials.attempt(mix, Until::Cheapest).is_some()
            && self.trials.cheapest().is_some_and(|now| (now.rank.cost, now.people()) < to_beat)
    }

    /// The smallest and the cheapest of the teams that held.
    pub fn best(&self) -> Option<(&Trial, &Trial)> {
        self.trials.holding().min_by_key(|trial| (trial.people(), trial.rank.cost)).zip(self.trials.cheapest())
    }

    pub fn is_proven_smallest(&self, people: u32) -> bool {
        people >= self.lower_bounds.people()
            && self.rivals.smaller(&self.trials, people).is_some_and(|rivals| rivals.is_empty())
    }

    pub fn least_cost(&self, cheapest: &Trial) -> Money {
        self.rivals.least_cost(&self.trials, cheapest.rank.cost)
    }

    /// The mix that the counts call cheapest; and for one day, plenty of everyone, for the solver to choose from.
    fn starts(&self, smallest: &Trial) -> Vec<Mix> {
        let pay =
            |kind: usize| self.hiring.samples.people[kind].wage.to_f64() * self.capacity[kind] as f64 / 60.0 + 1e-2;
        let counted: Option<Mix> =
            self.lower_bounds.lightest_mix(&(0..self.capacity.len()).map(pay).collect::<Vec<f64>>());
        let each: u32 = (3 * smallest.people()).min((Roster::MOST_PEOPLE / self.capacity.len()) as u32);
        let plenty: Option<Mix> = (self.hiring.samples.days() == 1).then(|| vec![each; self.capacity.len()]);
        plenty.into_iter().chain(counted.filter(|_| self.capacity.len() > 1)).collect()
    }

    fn neighbours(&self, best: &Trial) -> Vec<Mix> {
        let kinds: usize = best.mix.len();
        let pairs = (0..kinds).flat_map(|out| (0..kinds).map(move |hired| (out, hired)));
        let moves = pairs.flat_map(|(out, hired)| {
            let sizes: &[(u32, u32)] = if out == hired { &[(1, 0), (0, 1)] } else { &[(1, 1), (1, 2), (2, 1)] };
            sizes.iter().filter_map(move |&(fewer, more)| self.exchange(&best.mix, (out, fewer), (hired, more)))
        });
        let mut mixes: Vec<Mix> = moves.collect();
        mixes.sort_by_cached_key(|mix| (self.rivals.lower_bound(&self.trials, mix), self.minutes(mix)));
        self.without_idle(best).into_iter().chain(mixes).collect()
    }

    fn exchange(&self, mix: &Mix, (out, fewer): (usize, u32), (hired, more): (usize, u32)) -> Option<Mix> {
        let mut mix: Mix = mix.clone();
        mix[out] = mix[out].checked_sub(fewer)?;
        mix[hired] += more;
        self.lower_bounds.admits(&mix).then_some(mix)
    }

    fn without_idle(&self, trial: &Trial) -> Option<Mix> {
        let mix: Mix = trial.mix.iter().zip(&trial.idle).map(|(hired, idle)| hired - idle).collect();
        (mix != trial.mix && self.lower_bounds.admits(&mix)).then_some(mix)
    }

    fn minutes(&self, mix: &Mix) -> i64 {
        mix.iter().zip(&self.capacity).map(|(&people, each)| i64::from(people) * each).sum()
    }

    /// Adds those who can fill most of the shortfall until the plan holds. Returns the closest trial.
    fn grow(&mut self, mut mix: Mix) -> Option<Trial> {
        let mut best: Option<Trial> = None;
        let mut stalled: usize = 0;
        while let Some(trial) = self.trials.attempt(mix.clone(), Until::Holds) {
            let merit = |&kind: &usize| {
                (
                    trial.useful[kind],
                    trial.rank.shared == 0 || !self.hiring.samples.people[kind].is_part_time(0),
                    self.capacity[kind],
                )
            };
            let lacking: i64 = (trial.short / self.capacity.iter().max()? + 1).min((trial.people() / 2).into());
            mix[(0..trial.mix.len()).max_by_key(merit)?] += (lacking.max(1) as u32) << stalled;
            let gave_way = |trial: &Trial| Rank { cost: Money::ZERO, ..trial.rank };
            if best.as_ref().is_none_or(|best| gave_way(&trial) < gave_way(best)) {
                (best, stalled) = (Some(trial), 0);
            } else {
                stalled += 1;
            }
            if stalled >= PATIENCE || best.as_ref().is_some_and(|best| best.rank.holds()) {
                break;
            }
        }
        best
    }
}
