//! Fairness couples rows. Here it becomes limits on single rows, which pricing can hold.
//!
//! Fair shares depend only on their total, so for a range of totals each person's limits are known, and a row of the
//! master holds the total to that range. A spread becomes a guess at a band, or the limits of a case.

use std::ops::RangeInclusive;

use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Coupling, CouplingConstraint, PricedCounter, Problem, Subproblem};
use crate::roster::solver::random::RandomGenerator;
use crate::rules::primitives::{Share, Shares};

/// How often a guide that may stray does.
const STRAY_SHARE: f64 = 0.3;

/// The range in which the total of a rule's fair shares is to lie, and the price of each step outside it.
#[derive(Clone)]
pub struct Total {
    pub coupling: usize,
    pub range: RangeInclusive<i64>,
    pub slope: f64,
}

#[derive(Clone, Default)]
pub struct Guide {
    /// Each coupling constraint that has limits, with those of each of its people.
    pub limits: Vec<(usize, Vec<Share>)>,
    pub totals: Vec<Total>,
}

/// The coupling constraints that share work out, each with its place.
pub fn shared_out(problem: &Problem) -> impl Iterator<Item = (usize, &Shares)> {
    problem.couplings.iter().enumerate().filter_map(|(at, coupling)| match &coupling.kind {
        Coupling::Shares { shares, .. } => Some((at, shares)),
        Coupling::Spread { .. }
        | Coupling::Company { .. }
        | Coupling::Separation { .. }
        | Coupling::Ratio { .. }
        | Coupling::Pay { .. } => None,
    })
}

pub fn between(least: i32, most: i32) -> Share {
    Share { least: least.into(), most: most.max(0).into(), is_ahead: false }
}

impl Guide {
    /// Near the tallies of a plan. With `strays`, a total is sometimes the next at which the shares differ.
    pub fn around(state: &State<'_>, strays: bool, rng: &mut RandomGenerator) -> Self {
        let (problem, mut guide) = (state.problem, Self::default());
        for (coupling, shares) in shared_out(problem) {
            let mut total = state.couplings.standings[coupling].total;
            if strays && rng.share() < STRAY_SHARE {
                let steady = shares.steady_around(total);
                total = if rng.below(2) == 0 {
                    steady.end() + shares.grain()
                } else {
                    (steady.start() - shares.grain()).max(0)
                };
            }
            guide.limits.push((coupling, shares.of(total).collect()));
            let slope = problem.couplings[coupling].cost.weigh(&problem.weights);
            guide.totals.push(Total { coupling, range: shares.steady_around(total), slope });
        }
        for (at, (coupling, standing)) in problem.couplings.iter().zip(&state.couplings.standings).enumerate() {
            if let Coupling::Spread { within, available, .. } = &coupling.kind {
                guide.limits.push((at, similar_limits(&standing.tallies, available, *within, rng)));
            }
        }
        guide
    }

    pub fn is_empty(&self) -> bool {
        self.limits.is_empty()
    }

    /// Those of these people, each with their limits as counters.
    pub fn subproblems(&self, problem: &Problem, people: &[usize]) -> Vec<Subproblem> {
        let guided = |&person: &usize| {
            let mut subproblem = problem.subproblems[person].clone();
            for &(at, place) in &problem.couplings_of[person] {
                if let Some((_, limits)) = self.limits.iter().find(|limits| limits.0 == at) {
                    let coupling = &problem.couplings[at];
                    subproblem.add_series(
                        coupling.measures[place].clone(),
                        vec![counter(coupling, limits[place], problem.days)],
                    );
                }
            }
            subproblem
        };
        people.iter().map(guided).collect()
    }
}

fn counter(coupling: &CouplingConstraint, share: Share, days: usize) -> PricedCounter {
    PricedCounter {
        days: 0..days,
        min: share.least as i32,
        max: share.most as i32,
        under: coupling.cost,
        over: coupling.cost * coupling.times_missed(Share { least: 0, most: 0, ..share }, 1) as i32,
        is_squared: coupling.is_squared,
        is_pay: false,
        is_elastic: false,
    }
}

/// A band around the mean tally of each person's peers.
fn similar_limits(tallies: &[i32], available: &[i32], within: i32, rng: &mut RandomGenerator) -> Vec<Share> {
    let below = rng.below(within.max(1) as usize) as i32;
    let band = |&own: &i32| {
        let peers = || tallies.iter().zip(available).filter(|&(_, free)| (free - own).abs() <= within);
        let mean = peers().map(|peer| peer.0).sum::<i32>() / peers().count() as i32;
        between((mean - below).min(own), mean - below + within)
    };
    available.iter().map(band).collect()
}
