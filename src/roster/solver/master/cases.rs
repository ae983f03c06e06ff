//! The bound where fairness couples rows. The plans are split into cases, in each of which the rules on tallies imply
//! limits on single rows: by the range of each total that is shared out, and by how high a hard spread lies.

use std::ops::RangeInclusive;

use super::guide::{Guide, Total, between, shared_out};
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Coupling, CouplingConstraint, Problem};
use crate::roster::solver::relaxation::Relaxation;

/// The least and the most of one person's tally.
type Limits = (i32, i32);

#[derive(Clone)]
pub struct Case {
    /// By place in the spread that is split; empty where there is none.
    limits: Vec<Limits>,
    /// For each rule that shares work out.
    totals: Vec<RangeInclusive<i64>>,
    /// No plan of this case has a lower weighed cost.
    pub lower_bound: f64,
    /// How many times it has been relaxed.
    pub visits: u32,
    /// Its own last, or that of the case that it came from.
    pub relaxation: Option<Relaxation>,
}

fn split_coupling(problem: &Problem) -> Option<(usize, &CouplingConstraint)> {
    let is_split = |coupling: &CouplingConstraint| {
        matches!(coupling.kind, Coupling::Spread { .. }) && !coupling.cost.is_only_money()
    };
    problem.couplings.iter().enumerate().find(|(_, coupling)| is_split(coupling))
}

impl Case {
    /// Every plan.
    pub fn whole(problem: &Problem) -> Self {
        let people: usize = split_coupling(problem).map_or(0, |(_, coupling)| coupling.people.len());
        let most = |at: usize| {
            problem.couplings[at].measures.iter().map(|it| i64::from(it.largest) * problem.days as i64).sum()
        };
        let totals = shared_out(problem).map(|(at, _)| 0..=most(at)).collect();
        Self { limits: vec![(0, problem.days as i32); people], totals, lower_bound: 0.0, visits: 0, relaxation: None }
    }

    /// Whether it holds plans that break the spread too.
    pub fn is_unspread(&self, problem: &Problem) -> bool {
        self.limits.iter().all(|&limits| limits == (0, problem.days as i32))
    }

    pub fn guide(&self, problem: &Problem) -> Guide {
        let mut guide = Guide::default();
        for ((coupling, shares), range) in shared_out(problem).zip(&self.totals) {
            guide.limits.push((coupling, shares.widest(range.clone()).collect()));
            let slope = problem.weights.missing / shares.grain() as f64;
            guide.totals.push(Total { coupling, range: range.clone(), slope });
        }
        if let Some((at, _)) = split_coupling(problem).filter(|_| !self.is_unspread(problem)) {
            guide.limits.push((at, self.limits.iter().map(|&(least, most)| between(least, most)).collect()));
        }
        guide
    }

    /// `totals` are where its relaxation has them. `None` once the limits imply the rules.
    pub fn split(&self, state: &State<'_>, totals: &[i64]) -> Option<Vec<Self>> {
        self.split_spread(state).or_else(|| self.split_total(state.problem, totals))
    }

    /// The widest range becomes the part around the relaxation's total, and what lies below and above it.
    fn split_total(&self, problem: &Problem, totals: &[i64]) -> Option<Vec<Self>> {
        let parts = |(at, (coupling, shares)): (usize, (usize, &crate::rules::primitives::Shares))| {
            let (low, high) = self.totals[at].clone().into_inner();
            let total = totals[at].clamp(low, high);
            let (steady, margin) =
                (shares.steady_around(total), shares.grain() * problem.couplings[coupling].people.len() as i64 / 8);
            let margin = if steady.end() - steady.start() < margin { margin.min((high - low) / 4) } else { 0 };
            let (first, last) = ((steady.start() - margin).max(low), (steady.end() + margin).min(high));
            let parts: Vec<_> =
                [low..=first - 1, first..=last, last + 1..=high].into_iter().filter(|it| !it.is_empty()).collect();
            (parts.len() > 1).then(|| ((high - low) / shares.grain(), at, parts))
        };
        let (_, at, parts) = shared_out(problem).enumerate().filter_map(parts).max_by_key(|it| it.0)?;
        let with = |range: RangeInclusive<i64>| {
            let mut part = Self { visits: 0, ..self.clone() };
            part.totals[at] = range;
            part
        };
        Some(parts.into_iter().map(with).collect())
    }

    /// Of the people with one number of available days, either all work at most some number of days,
    /// or one works more and holds all their peers up.
    fn split_spread(&self, state: &State<'_>) -> Option<Vec<Self>> {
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
        let tallies = &state.couplings.standings[at].tallies;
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
