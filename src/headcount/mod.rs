//! How many people each month: a shortest path through (month, people) states.

mod cause;
mod dijkstra;
mod effort;
mod ladder;
mod problem;
#[cfg(test)]
pub mod samples;
mod score;
#[cfg(test)]
mod tests;
mod violation;
mod windows;
mod words;

pub use cause::{least_hires, least_leavers};
pub use effort::Effort;
pub use problem::{Prices, Problem};
pub use score::{KEYS, MonthScore, Score, breakdown, score};
pub use violation::{Broken, Violation};
pub use windows::Passing;
pub use words::hiring_words;

use std::convert::Infallible;

use crate::scenario::{Headcount, Heads};
use crate::solving::Status;

/// Beyond this many arcs, building the graph takes longer than a key press may.
const MOST_ARCS_FOR_DIJKSTRA: u64 = 10_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// `Optimal`, or `Relaxed` where it is proven that something must give way.
    pub status: Status,
    /// People in each month.
    pub staff: Vec<Heads>,
    /// Each of its violations names the limit behind it.
    pub score: Score,
}

/// The best plan of a validated section's own role. The limits on hires and leavers always hold; then come pins,
/// the cover that overtime must reach, the target, and cost.
pub fn solve(section: &Headcount) -> Solution {
    let Ok(solution) = solve_while(section, || Ok::<(), Infallible>(()));
    solution
}

/// The best plan of each role.
pub fn solve_roles(section: &Headcount) -> Vec<Solution> {
    section.roles().map(solve).collect()
}

/// [`solve`] that gives up, with its error, as soon as `go_on` fails. Only a large team takes long enough to ask.
pub fn solve_while<E>(section: &Headcount, go_on: impl Fn() -> Result<(), E>) -> Result<Solution, E> {
    let problem: Problem = Problem::new(section, Prices::of(section));
    let small: bool = problem.most_arcs() <= MOST_ARCS_FOR_DIJKSTRA;
    Ok(Solution::of(section, if small { dijkstra::best_path(&problem) } else { problem.best_path_while(go_on)? }))
}

impl Solution {
    /// Scores a plan as it stands, and claims nothing of it.
    pub fn given(section: &Headcount, staff: Vec<Heads>) -> Self {
        let score: Score = score(section, &staff);
        Self { status: if score.violations.is_empty() { Status::Feasible } else { Status::Relaxed }, staff, score }
    }

    /// Scores and explains a plan that is known to be the best.
    fn of(section: &Headcount, staff: Vec<Heads>) -> Self {
        let mut score: Score = score(section, &staff);
        cause::explain(section, &staff, &mut score.violations);
        let status: Status = if score.violations.is_empty() { Status::Optimal } else { Status::Relaxed };
        Self { status, staff, score }
    }
}
