//! The ways of solving a roster that can be asked for by name.

use std::{fmt, str::FromStr};

use super::day;
use super::search::Strategy;
use crate::scenario::nearest;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    pub name: &'static str,
    pub summary: &'static str,
    pub(super) solver: Solver,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Solver {
    Search(Strategy),
    Day(day::Method),
}

const fn method(name: &'static str, solver: Solver, summary: &'static str) -> Method {
    Method { name, summary, solver }
}

impl Method {
    pub const AUTO: Self = method("auto", Solver::Search(Strategy::Auto), "The mix that measures best");

    pub const ALL: &[Self] = &[
        Self::AUTO,
        method("descent", Solver::Search(Strategy::Descent), "Exchanges that cost no more, with random restarts"),
        method("anneal", Solver::Search(Strategy::Anneal), "Simulated annealing"),
        method("tabu", Solver::Search(Strategy::Tabu), "Tabu search, with aspiration and a variable tenure"),
        method("grasp", Solver::Search(Strategy::Grasp), "Greedy plans at noisy prices, each followed by a descent"),
        method("genetic", Solver::Search(Strategy::Genetic), "A population that exchanges whole legal rows"),
        method("memetic", Solver::Search(Strategy::Memetic), "The same, with a descent on each child"),
        method("exact", Solver::Search(Strategy::Exact), "Branch and price"),
        method("greedy", Solver::Day(day::Method::Greedy), "One day: Chvátal's greedy cover"),
        method(
            "random-greedy",
            Solver::Day(day::Method::RandomGreedy),
            "One day: the best of many randomised greedy covers",
        ),
        method(
            "primal-dual",
            Solver::Day(day::Method::PrimalDual),
            "One day: Bar-Yehuda and Even's method, for multiple cover",
        ),
        method("lp-rounding", Solver::Day(day::Method::LpRounding), "One day: the linear relaxation, rounded"),
        method("explicit", Solver::Day(day::Method::Explicit), "One day: Dantzig's programme over every legal shift"),
        method(
            "implicit",
            Solver::Day(day::Method::Implicit),
            "One day: the programme over counts of starts, breaks and ends",
        ),
    ];
}

impl FromStr for Method {
    type Err = String;
    fn from_str(name: &str) -> Result<Self, String> {
        let names = || Self::ALL.iter().map(|method| method.name);
        Self::ALL.iter().copied().find(|method| method.name == name).ok_or_else(|| match nearest(name, names()) {
            Some(meant) => format!("there is no such method; did you mean {meant}?"),
            None => format!("there is no such method; choose from {}", names().collect::<Vec<&str>>().join(", ")),
        })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}
