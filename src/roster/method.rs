//! The ways of solving a roster that can be asked for by name.

use std::{fmt, str::FromStr};

use super::solver::day;
use super::solver::search::Strategy;
use crate::scenario::nearest;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    pub name: &'static str,
    /// What a manager may expect of it, in one line.
    pub summary: &'static str,
    pub(super) solver: Solver,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Solver {
    Search(Strategy),
    Day(day::DayMethod),
    Constraints,
}

const fn search(name: &'static str, strategy: Strategy, summary: &'static str) -> Method {
    Method { name, summary, solver: Solver::Search(strategy) }
}

const fn one_day(name: &'static str, method: day::DayMethod, summary: &'static str) -> Method {
    Method { name, summary, solver: Solver::Day(method) }
}

impl Method {
    pub const AUTO: Self = search("auto", Strategy::Auto, "The best mix of the others; the one to use");

    pub const ALL: &[Self] = &[
        Self::AUTO,
        search("descent", Strategy::Descent, "Swaps shifts while that helps, then starts again"),
        search("anneal", Strategy::Anneal, "Swaps freely at first, and ever more choosily"),
        search("tabu", Strategy::Tabu, "Takes the best swap, and does not undo recent ones"),
        search("grasp", Strategy::Grasp, "Builds many plans person by person, and tidies each"),
        search("genetic", Strategy::Genetic, "Combines people's rows from several good plans"),
        search("memetic", Strategy::Memetic, "Combines several good plans, and tidies each result"),
        search("exact", Strategy::Exact, "Proves the best plan; for small teams"),
        Self { name: "cp", summary: "Proves by logic; for a small day or a fair week", solver: Solver::Constraints },
        one_day("greedy", day::DayMethod::Greedy, "One day: adds the best-value shift until it is covered"),
        one_day("random-greedy", day::DayMethod::RandomGreedy, "One day: the best of many quick covers"),
        one_day("primal-dual", day::DayMethod::PrimalDual, "One day: covers the shortest-staffed time first"),
        one_day("lp-rounding", day::DayMethod::LpRounding, "One day: plans fractions of people, then rounds"),
        one_day("explicit", day::DayMethod::Explicit, "One day: proves the best cover from a list of all shifts"),
        one_day("implicit", day::DayMethod::Implicit, "One day: proves the best cover; for many kinds of break"),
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
