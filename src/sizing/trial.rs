//! One team after another on the solver, out of one budget.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::hiring::{Hiring, Mix};
use super::lower_bounds::LowerBounds;
use crate::roster::model::Model;
use crate::roster::score::Score;
use crate::roster::{self, Rank, Request, Solution, Start, Warm};
use crate::scenario::Money;
use crate::solving::Budget;

/// A trial may use one part in so many of what is left, and the search ends when so little is left.
const TRIAL_SHARE: u32 = 6;
const LAST_SHARE: u32 = 25;
const MOST_TRIALS: usize = 300;
/// How soon a trial hears that the whole search was cancelled.
const HEEDING: Duration = Duration::from_millis(20);

/// A team, and how its best plan turned out.
#[derive(Clone, Debug)]
pub struct Trial {
    pub mix: Mix,
    /// Its cost includes the wages of contract hours that are left unworked.
    pub rank: Rank,
    pub pay: Money,
    /// No plan of this team in which everything holds costs less. `None` where there is proven to be none.
    pub lower_bound: Option<Money>,
    /// What gave way first.
    pub breach: Option<String>,
    /// By kind: those given no shift, and the shortfall that one of them could work on.
    pub idle: Mix,
    pub useful: Vec<u64>,
    /// The minutes of work that are not covered.
    pub short: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Until {
    Holds,
    /// Its cheapest plan is known, or another team is proven to cost less.
    Cheapest,
}

pub struct Trials<'a> {
    hiring: &'a Hiring,
    lower_bounds: &'a LowerBounds,
    budget: &'a Budget,
    started: Instant,
    work_left: Option<u64>,
    made: BTreeMap<(Mix, Until), Trial>,
    on_trial: &'a dyn Fn(u32),
}

impl Trial {
    pub fn people(&self) -> u32 {
        self.mix.iter().sum()
    }

    fn new(hiring: &Hiring, mix: Mix, model: &Model, solution: &Solution) -> Self {
        let score: &Score = &solution.score;
        let kinds = mix.iter().enumerate().flat_map(|(kind, &people)| std::iter::repeat_n(kind, people as usize));
        let mut idle: Mix = vec![0; mix.len()];
        kinds.zip(&score.totals).for_each(|(kind, totals)| idle[kind] += u32::from(totals.shifts == 0));
        let (useful, short): (Vec<u64>, i64) = hiring.gaps(model, score);
        Self {
            rank: score.rank,
            pay: hiring.pay(&mix, model, score),
            lower_bound: (!solution.must_give_way).then(|| solution.bound.unwrap_or_default()),
            breach: score.breaches.first().map(|item| item.words(model)),
            idle,
            useful,
            short,
            mix,
        }
    }
}

impl<'a> Trials<'a> {
    pub fn new(
        hiring: &'a Hiring,
        lower_bounds: &'a LowerBounds,
        budget: &'a Budget,
        on_trial: &'a dyn Fn(u32),
    ) -> Self {
        Self {
            hiring,
            lower_bounds,
            budget,
            started: Instant::now(),
            work_left: budget.work,
            made: BTreeMap::new(),
            on_trial,
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &Trial> {
        self.made.values()
    }

    pub fn holding(&self) -> impl Iterator<Item = &Trial> {
        self.all().filter(|trial| trial.rank.holds())
    }

    /// Among teams that cost the same, the smallest.
    pub fn cheapest(&self) -> Option<&Trial> {
        self.holding().min_by_key(|trial| (trial.rank.cost, trial.people()))
    }

    /// `None` once the budget is spent.
    pub fn attempt(&mut self, mix: Mix, until: Until) -> Option<Trial> {
        let known = |until: Until| self.made.get(&(mix.clone(), until));
        let is_final = |trial: &&Trial| !trial.rank.holds() || trial.lower_bound >= Some(trial.rank.cost);
        if let Some(trial) = known(until).or(known(Until::Holds).filter(is_final)) {
            return Some(trial.clone());
        }
        let budget: Budget = self.next_budget()?;
        (self.on_trial)(mix.iter().sum());
        let model: Model = Model::new(&self.hiring.roster_for(&mix)).ok()?;
        // The clock decides when a bound is heard of, so under a budget of work no trial ends on one.
        let to_beat: Option<Money> = self.cheapest().map(|trial| trial.rank.cost).filter(|_| budget.work.is_none());
        let solution: Solution = solve_until(&model, Start::Afresh, budget, |found| match until {
            Until::Holds => found.score.rank.holds(),
            Until::Cheapest => to_beat.is_some_and(|cost| found.must_give_way || found.bound > Some(cost)),
        });
        let trial: Trial = Trial::new(self.hiring, mix.clone(), &model, &solution);
        self.made.insert((mix, until), trial.clone());
        self.note_without_spares(&trial);
        Some(trial)
    }

    /// The same plan serves a team that lacks the people who make no difference to it.
    fn note_without_spares(&mut self, trial: &Trial) {
        let spares = |kind: usize| if self.hiring.idles_freely(kind) { trial.idle[kind] } else { 0 };
        let less_spares = |people: &Mix| (0..people.len()).map(|kind| people[kind] - spares(kind)).collect::<Mix>();
        let slim: Trial = Trial { mix: less_spares(&trial.mix), idle: less_spares(&trial.idle), ..trial.clone() };
        let key: (Mix, Until) = (slim.mix.clone(), Until::Holds);
        if slim.rank.holds()
            && self.lower_bounds.admits(&slim.mix)
            && self.made.get(&key).is_none_or(|known| slim.rank < known.rank)
        {
            self.made.insert(key, slim);
        }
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
            || self.made.len() >= MOST_TRIALS;
        let work: Option<u64> = self.work_left.map(|left| left / u64::from(TRIAL_SHARE));
        self.work_left = self.work_left.zip(work).map(|(left, used)| left - used);
        let deadline: Option<Instant> =
            self.budget.deadline.map(|end| now + end.saturating_duration_since(now) / TRIAL_SHARE);
        (!is_over || self.made.is_empty()).then(|| Budget { deadline, work, ..self.budget.clone() })
    }
}

/// Stops early at a solution that is `enough`.
pub fn solve_until(
    model: &Model,
    start: Start,
    mut budget: Budget,
    enough: impl Fn(&Solution) -> bool + Sync,
) -> Solution {
    let stop: Arc<AtomicBool> = Arc::default();
    let outer: Arc<AtomicBool> = std::mem::replace(&mut budget.cancelled, Arc::clone(&stop));
    let stop_if = |is_over: bool| {
        stop.fetch_or(is_over || outer.load(Ordering::Relaxed), Ordering::Relaxed);
    };
    let (running, ended): (Sender<()>, Receiver<()>) = mpsc::channel();
    std::thread::scope(|threads| {
        threads.spawn(move || {
            while ended.recv_timeout(HEEDING) == Err(RecvTimeoutError::Timeout) {
                stop_if(false);
            }
        });
        let _running: Sender<()> = running;
        let request: Request = Request { start, budget };
        roster::solve(model, &request, &mut Warm::default(), &|found| stop_if(enough(found)))
    })
}
