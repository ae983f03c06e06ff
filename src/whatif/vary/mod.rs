//! What if any other number were different? Each value is one solve, so these are points and not ranges.

mod levels;
mod list;
mod number;
#[cfg(test)]
mod tests;
mod unit;

pub use list::numbers;
pub(super) use list::unwrapped;
pub use number::{Number, Scale};
pub use unit::Unit;

use super::compare::gave_way;
use crate::headcount;
use crate::roster::model::Model;
use crate::roster::score::score;
use crate::roster::{self, Plan, Request, Start, Warm};
use crate::scenario::{Assignment, Budget, Headcount, Invalid, Money, Roster, Scenario, Status};

#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    pub value: i64,
    /// An error where the scenario does not allow the value.
    pub found: Result<Found, Invalid>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Found {
    pub cost: Money,
    /// What gave way, in a few words. A cost is never shown without it.
    pub missing: Option<String>,
    pub status: Status,
    /// Whether no better plan exists.
    pub is_proven: bool,
    pub bound: Option<Money>,
    /// Months or cells that differ from the scenario's own plan, if it has one.
    pub changes: Option<usize>,
    pub plan: Planned,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Planned {
    Months(Vec<u32>),
    Roster(Vec<Assignment>),
}

impl Point {
    pub fn has_same_plan(&self, other: &Self) -> bool {
        matches!((&self.found, &other.found), (Ok(one), Ok(other)) if one.plan == other.plan)
    }
}

impl Planned {
    /// Makes this the saved plan of its section.
    pub fn save_in(&self, scenario: &mut Scenario) {
        match (self, &mut scenario.headcount, &mut scenario.roster) {
            (Self::Months(staff), Some(section), _) => section.plan = Some(staff.clone()),
            (Self::Roster(assignments), _, Some(roster)) => roster.plan = Some(assignments.clone()),
            _ => {}
        }
    }
}

/// Solves one value after another. Each starts from the scenario's plan or the last one found, whichever
/// is better there, so that the plan changes only where that gains something.
pub struct Explorer<'a> {
    scenario: &'a Scenario,
    number: &'a Number,
    last: Option<Vec<Assignment>>,
    warm: Warm,
}

impl<'a> Explorer<'a> {
    pub fn new(scenario: &'a Scenario, number: &'a Number) -> Self {
        Self { scenario, number, last: None, warm: Warm::default() }
    }

    pub fn at(&mut self, value: i64, budget: Budget) -> Point {
        let found =
            self.number.set(self.scenario, value).and_then(|changed| match (changed.headcount, changed.roster) {
                (Some(section), _) if self.number.is_monthly() => Ok(months(&section)),
                (_, Some(roster)) => self.roster(&roster, budget),
                _ => Err(self.number.no_section()),
            });
        Point { value, found }
    }

    fn roster(&mut self, roster: &Roster, budget: Budget) -> Result<Found, Invalid> {
        let model: Model = Model::new(roster)?;
        let own: Option<&Vec<Assignment>> = self.scenario.roster.as_ref().and_then(|roster| roster.plan.as_ref());
        let guesses = own.into_iter().chain(&self.last).map(|assignments| model.plan_from(assignments));
        let start: Start = guesses.min_by_key(|plan| score(&model, plan).rank).map_or(Start::Afresh, Start::Guess);
        let solution: roster::Solution = roster::solve(&model, &Request { start, budget }, &mut self.warm, &|_| {});
        let changes = |own: &Vec<Assignment>| {
            let earlier: Plan = model.plan_from(own);
            let of_leavers: usize = own.iter().filter(|shift| model.person_index(&shift.person).is_none()).count();
            solution.plan.changes_from(&earlier).len() + of_leavers
        };
        let assignments: Vec<Assignment> = model.assignments(&solution.plan);
        self.last = Some(assignments.clone());
        Ok(Found {
            cost: solution.score.rank.cost,
            missing: gave_way(&solution.score),
            status: solution.status,
            is_proven: solution.status == Status::Optimal,
            bound: solution.bound,
            changes: own.map(changes),
            plan: Planned::Roster(assignments),
        })
    }
}

fn months(section: &Headcount) -> Found {
    let headcount::Solution { status, staff, score } = headcount::solve(section);
    Found {
        cost: score.cost,
        missing: score.missing(),
        status,
        is_proven: true,
        bound: Some(score.cost),
        changes: section.plan.as_ref().map(|own| own.iter().zip(&staff).filter(|(own, now)| own != now).count()),
        plan: Planned::Months(staff),
    }
}
