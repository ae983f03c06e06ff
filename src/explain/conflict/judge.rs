//! Whether some parts can all hold.

use std::time::{Duration, Instant};

use super::relaxation::{Bundles, Relaxation, Settled};
use crate::explain::case::decide;
use crate::explain::parts::{self, Part};
use crate::explain::{Case, bars, part};
use crate::roster::model::Model;
use crate::roster::score::score;
use crate::roster::{Plan, Solution};
use crate::solving::Budget;

/// A quick trial gets one of so many parts of the budget.
const TRIALS: u32 = 60;
/// A trial that a claim rests on gets so many times more.
pub const THOROUGH: u32 = 6;

pub enum Verdict {
    /// The scorer has passed this plan.
    Holds(Plan),
    Impossible,
    Unknown,
}

pub struct Judge<'a> {
    pub case: &'a Case,
    /// Its deadline ends every trial.
    pub budget: Budget,
    trial_time: Option<Duration>,
    bundles: Bundles,
}

impl<'a> Judge<'a> {
    pub fn new(case: &'a Case, budget: Budget) -> Self {
        let trial_time: Option<Duration> =
            budget.deadline.map(|end| end.saturating_duration_since(Instant::now()) / TRIALS);
        Self { case, budget, trial_time, bundles: Bundles::default() }
    }

    pub fn is_spent(&self) -> bool {
        self.budget.is_spent(0)
    }

    /// `parts` are sorted, and `patience` counts quick trials.
    pub fn verdict(&self, parts: &[Part], guess: Option<&Plan>, patience: u32) -> Verdict {
        let Ok(model): Result<Model, _> = parts::model_of(self.case, parts) else { return Verdict::Unknown };
        if let Some(plan) = guess.into_iter().chain([&*self.case.plan]).find(|plan| score(&model, plan).rank.holds()) {
            return Verdict::Holds(plan.clone());
        }
        if bars::is_impossible(&model) {
            return Verdict::Impossible;
        }
        let deadline: Option<Instant> =
            self.trial_time.map(|time| Instant::now() + time * patience).min(self.budget.deadline);
        let work: Option<u64> = self.budget.work.map(|work| (work / u64::from(TRIALS) + 1) * u64::from(patience));
        self.search(&model, Budget { deadline, work, ..self.budget.clone() })
    }

    /// The roster's search is the quicker to find a plan, and the relaxation to rule one out.
    fn search(&self, model: &Model, budget: Budget) -> Verdict {
        let Some(mut relaxation) = Relaxation::new(model, &self.bundles) else { return self.solve(model, budget) };
        if relaxation.is_impossible(&part(&budget, 3)) {
            return Verdict::Impossible;
        }
        match self.solve(model, part(&budget, 2)) {
            Verdict::Unknown => match relaxation.settle(&budget) {
                Settled::Impossible => Verdict::Impossible,
                Settled::Candidate(plan) if score(model, &plan).rank.holds() => Verdict::Holds(plan),
                _ => self.solve(model, budget),
            },
            verdict => verdict,
        }
    }

    fn solve(&self, model: &Model, budget: Budget) -> Verdict {
        match decide(model, &self.case.plan, budget) {
            Solution { plan, score, .. } if score.rank.holds() => Verdict::Holds(plan),
            Solution { must_give_way: true, .. } => Verdict::Impossible,
            _ => Verdict::Unknown,
        }
    }
}
