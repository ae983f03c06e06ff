//! Fairness couples rows, which the restricted master cannot see. Here it becomes limits on single rows.
//!
//! For a neighbourhood the limits are a guess around the present plan. For the bound, the plans that
//! keep a hard spread are split into cases, in each of which such limits are implied.

use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Coupling, CouplingConstraint, PricedCounter, Problem, Subproblem};
use crate::roster::solver::random::RandomGenerator;

/// The least and the most of one person's tally.
type Limits = (i32, i32);

#[derive(Clone)]
pub struct Case {
    /// By place in the coupling constraint that is split; empty where there is none.
    limits: Vec<Limits>,
    /// No plan of this case has a lower weighed cost.
    pub lower_bound: f64,
    /// How many times it has been relaxed.
    pub visits: u32,
}

fn split_coupling(problem: &Problem) -> Option<(usize, &CouplingConstraint)> {
    let is_split = |coupling: &CouplingConstraint| {
        matches!(coupling.kind, Coupling::Spread { .. }) && !coupling.cost.is_only_money()
    };
    problem.couplings.iter().enumerate().find(|(_, coupling)| is_split(coupling))
}

fn limit(
    subproblems: &mut [Subproblem],
    coupling: &CouplingConstraint,
    limits: impl Iterator<Item = Limits>,
    days: usize,
) {
    for ((&person, measure), (min, max)) in coupling.people.iter().zip(&coupling.measures).zip(limits) {
        let counter = PricedCounter {
            days: 0..days,
            min,
            max: max.max(0),
            under: coupling.cost,
            over: coupling.cost,
            is_squared: coupling.is_squared,
            is_pay: false,
        };
        subproblems[person].add_series(measure.clone(), vec![counter]);
    }
}

/// The subproblems, held near tallies that would be fair. `None` where no rule couples tallies.
pub fn guided(state: &State<'_>, rng: &mut RandomGenerator) -> Option<Vec<Subproblem>> {
    let problem = state.problem;
    let mut subproblems: Option<Vec<Subproblem>> = None;
    for (coupling, (tallies, _)) in problem.couplings.iter().zip(&state.tallies) {
        let limits: Vec<Limits> = match &coupling.kind {
            Coupling::Spread { within, available, .. } => similar_limits(tallies, available, *within, rng),
            Coupling::Shares { shares, .. } => shares
                .of(tallies.iter().map(|&tally| i64::from(tally)).sum())
                .map(|it| (it.least as i32, it.most as i32))
                .collect(),
            Coupling::Company { .. } | Coupling::Separation { .. } | Coupling::Ratio { .. } | Coupling::Pay { .. } => {
                continue;
            }
        };
        limit(
            subproblems.get_or_insert_with(|| problem.subproblems.clone()),
            coupling,
            limits.into_iter(),
            problem.days,
        );
    }
    subproblems
}

/// A band around the mean tally of each person's peers.
fn similar_limits(tallies: &[i32], available: &[i32], within: i32, rng: &mut RandomGenerator) -> Vec<Limits> {
    let below = rng.below(within.max(1) as usize) as i32;
    let band = |&own: &i32| {
        let peers = || tallies.iter().zip(available).filter(|&(_, free)| (free - own).abs() <= within);
        let mean = peers().map(|peer| peer.0).sum::<i32>() / peers().count() as i32;
        ((mean - below).min(own), mean - below + within)
    };
    available.iter().map(band).collect()
}

impl Case {
    /// Every plan.
    pub fn whole(problem: &Problem) -> Self {
        let people: usize = split_coupling(problem).map_or(0, |(_, coupling)| coupling.people.len());
        Self { limits: vec![(0, problem.days as i32); people], lower_bound: 0.0, visits: 0 }
    }

    pub fn is_whole(&self, problem: &Problem) -> bool {
        self.limits.iter().all(|&limits| limits == (0, problem.days as i32))
    }

    pub fn subproblems(&self, problem: &Problem) -> Option<Vec<Subproblem>> {
        let (_, coupling) = split_coupling(problem).filter(|_| !self.is_whole(problem))?;
        let mut subproblems = problem.subproblems.clone();
        limit(&mut subproblems, coupling, self.limits.iter().copied(), problem.days);
        Some(subproblems)
    }

    /// Of the people with one number of available days, either all work at most some number of days,
    /// or one works more and holds all their peers up. `None` once the limits imply the rule.
    pub fn split(&self, state: &State<'_>) -> Option<Vec<Self>> {
        let (at, coupling) = split_coupling(state.problem)?;
        let Coupling::Spread { within, available, .. } = &coupling.kind else { return None };
        let places = || 0..available.len();
        let peers = |one: usize| {
            places().filter(move |&other| other != one && (available[one] - available[other]).abs() <= *within)
        };
        let lowest_peer = |one: usize| peers(one).map(|other| self.limits[other].0).min();
        let loose = places()
            .filter_map(|one| Some((one, lowest_peer(one)? + within)))
            .filter(|&(one, safe)| self.limits[one].1 > safe);
        let (one, safe) = loose.max_by_key(|&(one, _)| peers(one).count())?;
        let tallies = &state.tallies[at].0;
        let mean = tallies.iter().sum::<i32>() / tallies.len() as i32;
        let most = (mean + within).clamp(safe, self.limits[one].1 - 1);
        let (mut capped, mut raised) = (Self { visits: 0, ..self.clone() }, Self { visits: 0, ..self.clone() });
        places().filter(|&other| available[other] == available[one]).for_each(|other| capped.limits[other].1 = most);
        peers(one)
            .chain([one])
            .for_each(|other| raised.limits[other].0 = raised.limits[other].0.max(most + 1 - within));
        Some(
            [capped, raised].into_iter().filter(|case| case.limits.iter().all(|limits| limits.0 <= limits.1)).collect(),
        )
    }
}
