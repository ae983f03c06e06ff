//! Fairness ties rows together, which a blend cannot see. Here it becomes limits on single rows.
//!
//! For a neighbourhood the limits are a guess around the present plan. For the bound, the plans that
//! keep a hard `SimilarLoad` are split into cases, in each of which such limits are implied.

use super::lane::Dice;
use super::problem::{Counter, Link, Problem, Tie, Worker};
use super::state::State;

/// The least and the most of one person's tally.
type Limits = (i32, i32);

#[derive(Clone)]
pub struct Case {
    /// By place in the link that is split; empty where there is none.
    limits: Vec<Limits>,
    /// No plan of this case has a lower weighed cost.
    pub floor: f64,
    /// How many times it has been relaxed.
    pub visits: u32,
}

fn split_link(problem: &Problem) -> Option<(usize, &Link)> {
    let is_split = |link: &Link| matches!(link.tie, Tie::SimilarLoad { .. }) && !link.cost.is_only_money();
    problem.links.iter().enumerate().find(|(_, link)| is_split(link))
}

fn limit(workers: &mut [Worker], link: &Link, limits: impl Iterator<Item = Limits>, days: usize) {
    for ((&person, measure), (min, max)) in link.people.iter().zip(&link.measures).zip(limits) {
        let counter: Counter = Counter { days: 0..days, min, max: max.max(0), under: link.cost, over: link.cost };
        workers[person].add_series(measure.clone(), vec![counter]);
    }
}

/// The workers, held near tallies that would be fair. `None` where no rule ties tallies.
pub fn guided(state: &State<'_>, dice: &mut Dice) -> Option<Vec<Worker>> {
    let problem: &Problem = state.problem;
    let mut workers: Option<Vec<Worker>> = None;
    for (link, (tallies, _)) in problem.links.iter().zip(&state.tallies).filter(|(link, _)| !link.is_daily()) {
        let limits: Vec<Limits> = match &link.tie {
            Tie::SimilarLoad { within, available } => similar_limits(tallies, available, *within, dice),
            _ => link.shares(tallies.iter().map(|&tally| i64::from(tally)).sum()).collect(),
        };
        limit(workers.get_or_insert_with(|| problem.workers.clone()), link, limits.into_iter(), problem.days);
    }
    workers
}

/// A band around the mean tally of each person's peers.
fn similar_limits(tallies: &[i32], available: &[i32], within: i32, dice: &mut Dice) -> Vec<Limits> {
    let below: i32 = dice.below(within.max(1) as usize) as i32;
    let band = |&own: &i32| {
        let peers = || tallies.iter().zip(available).filter(|&(_, free)| (free - own).abs() <= within);
        let mean: i32 = peers().map(|peer| peer.0).sum::<i32>() / peers().count() as i32;
        ((mean - below).min(own), mean - below + within)
    };
    available.iter().map(band).collect()
}

impl Case {
    /// Every plan.
    pub fn whole(problem: &Problem) -> Self {
        let people: usize = split_link(problem).map_or(0, |(_, link)| link.people.len());
        Self { limits: vec![(0, problem.days as i32); people], floor: 0.0, visits: 0 }
    }

    pub fn is_whole(&self, problem: &Problem) -> bool {
        self.limits.iter().all(|&limits| limits == (0, problem.days as i32))
    }

    pub fn workers(&self, problem: &Problem) -> Option<Vec<Worker>> {
        let (_, link): (usize, &Link) = split_link(problem).filter(|_| !self.is_whole(problem))?;
        let mut workers: Vec<Worker> = problem.workers.clone();
        limit(&mut workers, link, self.limits.iter().copied(), problem.days);
        Some(workers)
    }

    /// Of the people with one number of available days, either all work at most some number of days,
    /// or one works more and holds all their peers up. `None` once the limits imply the rule.
    pub fn split(&self, state: &State<'_>) -> Option<Vec<Self>> {
        let (at, link): (usize, &Link) = split_link(state.problem)?;
        let Tie::SimilarLoad { within, available } = &link.tie else { return None };
        let places = || 0..available.len();
        let peers = |one: usize| {
            places().filter(move |&other| other != one && (available[one] - available[other]).abs() <= *within)
        };
        let lowest_peer = |one: usize| peers(one).map(|other| self.limits[other].0).min();
        let loose = places()
            .filter_map(|one| Some((one, lowest_peer(one)? + within)))
            .filter(|&(one, safe)| self.limits[one].1 > safe);
        let (one, safe): (usize, i32) = loose.max_by_key(|&(one, _)| peers(one).count())?;
        let tallies: &[i32] = &state.tallies[at].0;
        let mean: i32 = tallies.iter().sum::<i32>() / tallies.len() as i32;
        let most: i32 = (mean + within).clamp(safe, self.limits[one].1 - 1);
        let (mut capped, mut raised): (Self, Self) =
            (Self { visits: 0, ..self.clone() }, Self { visits: 0, ..self.clone() });
        places().filter(|&other| available[other] == available[one]).for_each(|other| capped.limits[other].1 = most);
        peers(one)
            .chain([one])
            .for_each(|other| raised.limits[other].0 = raised.limits[other].0.max(most + 1 - within));
        Some(
            [capped, raised].into_iter().filter(|case| case.limits.iter().all(|limits| limits.0 <= limits.1)).collect(),
        )
    }
}
