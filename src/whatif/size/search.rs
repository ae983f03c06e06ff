//! Tries teams on the solver: the smallest for which it finds a plan, then the cheapest.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::capacity::Capacities;
use super::floors::Floors;
use super::hiring::{Hiring, Mix};
use super::needs::{Basis, Need};
use crate::roster::model::{Model, Slot, SlotKind};
use crate::roster::score::{Score, Totals};
use crate::roster::{self, Rank, Request, Solution, Start, Warm};
use crate::scenario::{Budget, Minutes, Money, Roster};

/// A trial may use one part in so many of what is left, and the search ends when so little is left.
const TRIAL_SHARE: u32 = 6;
const LAST_SHARE: u32 = 25;
const MOST_TRIALS: usize = 300;
/// Growing a team is given up after so many trials in a row that came no closer.
const PATIENCE: usize = 3;

/// A team, and how its best plan turned out.
#[derive(Clone, Debug)]
pub struct Trial {
    pub mix: Mix,
    pub rank: Rank,
    /// The plan's cost, and the wages of contract hours that it leaves unworked.
    pub cost: Money,
    /// What gave way first.
    pub breach: Option<String>,
    /// By kind: those given no shift, and the shortfall that one of them could work on.
    idle: Mix,
    useful: Vec<u64>,
    /// About how many more people would fill the shortfall.
    lacking: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Until {
    Holds,
    Cheapest,
}

pub struct Search<'a> {
    hiring: &'a Hiring,
    floors: &'a Floors,
    /// By kind, the minutes that one can work in the plan.
    capacity: Vec<i64>,
    budget: &'a Budget,
    started: Instant,
    work_left: Option<u64>,
    trials: BTreeMap<(Mix, Until), Trial>,
    on_trial: &'a dyn Fn(u32),
}

impl Trial {
    pub fn people(&self) -> u32 {
        self.mix.iter().sum()
    }
}

impl<'a> Search<'a> {
    pub fn new(hiring: &'a Hiring, floors: &'a Floors, budget: &'a Budget, on_trial: &'a dyn Fn(u32)) -> Self {
        let capacities: Capacities = Capacities::new(&hiring.samples);
        let whole: Need = Need { basis: Basis::Minutes, days: 0..hiring.samples.days(), skill: None, amount: 0 };
        let capacity: Vec<i64> = (0..hiring.kinds.len()).map(|kind| capacities.toward(kind, &whole).max(1)).collect();
        let (started, trials) = (Instant::now(), BTreeMap::new());
        Self { hiring, floors, capacity, budget, started, work_left: budget.work, trials, on_trial }
    }

    /// The smallest team that holds, or else the one that came closest.
    pub fn smallest(&mut self) -> Option<Trial> {
        // Among teams of one size, the one that can work most is the likeliest to hold.
        let ablest: f64 = self.capacity.iter().copied().max()? as f64;
        let prices: Vec<f64> = self.capacity.iter().map(|&own| 1.0 + 1e-4 * (1.0 - own as f64 / ablest)).collect();
        let mut best: Trial = self.grow(self.floors.lightest_mix(&prices)?)?;
        let mut step: u32 = best.people().saturating_sub(self.floors.people()).div_ceil(2);
        while best.rank.holds() && step > 0 {
            let mut smaller: Vec<Mix> =
                (0..best.mix.len()).filter_map(|kind| self.exchange(&best.mix, (kind, step), (kind, 0))).collect();
            smaller.sort_by_key(|mix| -self.minutes(mix));
            let mut candidates = self.without_idle(&best).into_iter().chain(smaller);
            match candidates.find_map(|mix| self.attempt(mix, Until::Holds).filter(|trial| trial.rank.holds())) {
                Some(trial) => best = trial,
                None => step /= 2,
            }
        }
        Some(best)
    }

    /// Descends from the best of a few starts by dropping, swapping and adding people. Also returns the
    /// smallest team with its cost lowered, or a smaller one met on the way.
    pub fn cheapest(&mut self, smallest: Trial) -> (Trial, Trial) {
        self.attempt(smallest.mix.clone(), Until::Cheapest);
        for start in self.starts(&smallest) {
            if let Some(trial) = self.grow(start).filter(|trial| trial.rank.holds()) {
                self.attempt(trial.mix, Until::Cheapest);
            }
        }
        let by_cost = |trial: &&Trial| (trial.cost, trial.people());
        loop {
            let best: Trial = self.holding().min_by_key(by_cost).unwrap_or(&smallest).clone();
            let improves = |trial: Trial| trial.rank.holds() && by_cost(&&trial) < by_cost(&&best);
            if !self.neighbours(&best).into_iter().any(|mix| self.attempt(mix, Until::Cheapest).is_some_and(improves)) {
                let least: Option<&Trial> = self.holding().min_by_key(|trial| (trial.people(), trial.cost));
                return (least.unwrap_or(&smallest).clone(), best);
            }
        }
    }

    fn holding(&self) -> impl Iterator<Item = &Trial> {
        self.trials.values().filter(|trial| trial.rank.holds())
    }

    /// The mix that the counts call cheapest; and for one day, plenty of everyone, for the solver to choose from.
    fn starts(&self, smallest: &Trial) -> Vec<Mix> {
        let pay =
            |kind: usize| self.hiring.samples.people[kind].wage.to_f64() * self.capacity[kind] as f64 / 60.0 + 1e-2;
        let counted: Option<Mix> = self.floors.lightest_mix(&(0..self.capacity.len()).map(pay).collect::<Vec<f64>>());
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
        let could_win = |mix: &Mix| (self.retainers(mix), mix.iter().sum()) < (best.cost, best.people());
        let mut mixes: Vec<Mix> = moves.filter(could_win).collect();
        mixes.sort_by_key(|mix| (self.retainers(mix), self.minutes(mix)));
        self.without_idle(best).into_iter().chain(mixes).collect()
    }

    fn exchange(&self, mix: &Mix, (out, fewer): (usize, u32), (hired, more): (usize, u32)) -> Option<Mix> {
        let mut mix: Mix = mix.clone();
        mix[out] = mix[out].checked_sub(fewer)?;
        mix[hired] += more;
        self.floors.admits(&mix).then_some(mix)
    }

    fn without_idle(&self, trial: &Trial) -> Option<Mix> {
        let mix: Mix = trial.mix.iter().zip(&trial.idle).map(|(hired, idle)| hired - idle).collect();
        (mix != trial.mix && self.floors.admits(&mix)).then_some(mix)
    }

    fn retainers(&self, mix: &Mix) -> Money {
        mix.iter().enumerate().map(|(kind, &people)| self.hiring.retainer(kind) * people.into()).sum()
    }

    fn minutes(&self, mix: &Mix) -> i64 {
        mix.iter().zip(&self.capacity).map(|(&people, each)| i64::from(people) * each).sum()
    }

    /// Adds those who can fill most of the shortfall until the plan holds. Returns the closest trial.
    fn grow(&mut self, mut mix: Mix) -> Option<Trial> {
        let mut best: Option<Trial> = None;
        let mut stalled: usize = 0;
        while let Some(trial) = self.attempt(mix.clone(), Until::Holds) {
            let merit = |&kind: &usize| {
                (
                    trial.useful[kind],
                    trial.rank.shared == 0 || !self.hiring.samples.people[kind].is_part_time(),
                    self.capacity[kind],
                )
            };
            mix[(0..trial.mix.len()).max_by_key(merit)?] += trial.lacking.max(1) << stalled;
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

    /// The budget of the next trial; `None` once too little is left. The first trial is always made.
    fn next_budget(&mut self) -> Option<Budget> {
        let now: Instant = Instant::now();
        let is_late = |deadline: Instant| {
            deadline.saturating_duration_since(now) <= deadline.saturating_duration_since(self.started) / LAST_SHARE
        };
        let is_over: bool = self.budget.deadline.is_some_and(is_late)
            || self.work_left.zip(self.budget.work).is_some_and(|(left, all)| left <= all / u64::from(LAST_SHARE))
            || self.budget.cancelled.load(Ordering::Relaxed)
            || self.trials.len() >= MOST_TRIALS;
        let work: Option<u64> = self.work_left.map(|left| left / u64::from(TRIAL_SHARE));
        self.work_left = self.work_left.zip(work).map(|(left, used)| left - used);
        let deadline: Option<Instant> =
            self.budget.deadline.map(|end| now + end.saturating_duration_since(now) / TRIAL_SHARE);
        (!is_over || self.trials.is_empty()).then(|| Budget { deadline, work, ..self.budget.clone() })
    }

    fn attempt(&mut self, mix: Mix, until: Until) -> Option<Trial> {
        let known = |until: Until| self.trials.get(&(mix.clone(), until));
        if let Some(trial) = known(until).or(known(Until::Holds).filter(|trial| !trial.rank.holds())) {
            return Some(trial.clone());
        }
        let mut budget: Budget = self.next_budget()?;
        (self.on_trial)(mix.iter().sum());
        let model: Model = Model::new(&self.hiring.roster_for(&mix)).ok()?;
        let enough: Arc<AtomicBool> = Arc::default();
        if until == Until::Holds {
            budget.cancelled = Arc::clone(&enough);
        }
        let outer: &AtomicBool = &self.budget.cancelled;
        let watch = |found: &Solution| {
            enough.fetch_or(found.score.rank.holds() || outer.load(Ordering::Relaxed), Ordering::Relaxed);
        };
        let solution: Solution =
            roster::solve(&model, &Request { start: Start::Afresh, budget }, &mut Warm::default(), &watch);
        let trial: Trial = self.judge(mix.clone(), &model, &solution.score);
        self.trials.insert((mix, until), trial.clone());
        Some(trial)
    }

    fn judge(&self, mix: Mix, model: &Model, score: &Score) -> Trial {
        let kinds = mix.iter().enumerate().flat_map(|(kind, &people)| std::iter::repeat_n(kind, people as usize));
        let (mut idle, mut cost): (Mix, Money) = (vec![0; mix.len()], score.rank.cost);
        for (kind, &Totals { shifts, worked, .. }) in kinds.zip(&score.totals) {
            idle[kind] += u32::from(shifts == 0);
            cost +=
                self.hiring.samples.people[kind].wage.hourly((self.hiring.promised(kind) - worked).max(Minutes::ZERO));
        }
        let gaps = || {
            model.slots.iter().zip(&score.cover).map(|(slot, &present)| (slot, slot.required.saturating_sub(present)))
        };
        let useful = |kind: usize| {
            let can = |slot: &Slot| {
                slot.skill.is_none_or(|skill| self.hiring.samples.people[kind].skill_costs[skill].is_some())
            };
            gaps().filter(|(slot, _)| can(slot)).map(|(_, gap)| u64::from(gap)).sum()
        };
        let length = |slot: &Slot| match slot.kind {
            SlotKind::Shift(shift) => model.shifts[shift].lengths().0,
            SlotKind::Period(time) => time.length(),
        };
        let short: i64 = gaps().map(|(slot, gap)| i64::from(gap) * i64::from(length(slot).0)).sum();
        let lacking: i64 = short / self.capacity.iter().copied().max().unwrap_or(1) + 1;
        Trial {
            rank: score.rank,
            cost,
            breach: score.breaches.first().map(|item| item.words(model)),
            idle,
            useful: (0..mix.len()).map(useful).collect(),
            lacking: lacking.min(i64::from(mix.iter().sum::<u32>() / 2)) as u32,
            mix,
        }
    }
}
