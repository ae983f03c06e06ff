//! Solves a scenario at one setting of its numbers after another.

use std::sync::Arc;

use super::Number;
use crate::explain::surely_missing;
use crate::headcount;
use crate::roster::model::Model;
use crate::roster::score::{Score, score};
use crate::roster::{self, Plan, Rank, Request, Solution, Start, Warm};
use crate::scenario::{Assignment, Headcount, Heads, Invalid, Money, Scenario, Settings};
use crate::solving::{Budget, Status};
use crate::whatif::compare::gave_way;

/// So many of the latest plans are tried at each setting.
const MOST_GUESSES: usize = 50;

/// Numbers, each with a value.
pub type Setting<'a> = &'a [(&'a Number, i64)];

type Shifts = Arc<Vec<Assignment>>;

#[derive(Clone, Debug, PartialEq)]
pub struct SolvedPoint {
    pub cost: Money,
    /// The part of a roster's cost that is money.
    pub pay: Option<Money>,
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
    /// Of one role.
    Months(Vec<Heads>),
    Roster(Shifts),
}

impl SolvedPoint {
    pub fn cost_words(&self, settings: &Settings) -> String {
        self.pay.map_or_else(|| settings.pay(self.cost), |pay| settings.cost(pay, self.cost - pay))
    }
}

impl Planned {
    /// Makes this the saved plan of the section that the number belongs to.
    pub fn save_in(&self, scenario: &mut Scenario, number: &Number) {
        match (self, &mut scenario.headcount, &mut scenario.roster) {
            (Self::Months(staff), Some(section), _) => section.role_mut(number.role()).plan = Some(staff.clone()),
            (Self::Roster(shifts), _, Some(roster)) => roster.plan = Some(shifts.to_vec()),
            _ => {}
        }
    }
}

/// Fields go first: their paths are those of the scenario as it is, and a demand level scales them too.
pub fn set_all(scenario: &Scenario, setting: Setting) -> Result<Scenario, Invalid> {
    let mut ordered: Vec<(&Number, i64)> = setting.to_vec();
    ordered.sort_by_key(|(number, _)| !number.is_field());
    ordered.into_iter().try_fold(scenario.clone(), |scenario, (number, value)| number.set(&scenario, value))
}

/// Whether no plan is better: none costs less, and none gives way less than a count of heads says it must.
pub fn is_best(model: &Model, solution: &Solution) -> bool {
    let rank: Rank = solution.score.rank;
    solution.bound >= Some(rank.cost)
        && rank == Rank { missing: surely_missing(model), cost: rank.cost, ..Rank::default() }
}

/// Each solve starts from the best there of the plans met so far, so that the plan changes only for a gain.
pub struct Explorer {
    /// Without the roster's plan, which is `own`.
    scenario: Scenario,
    own: Option<Shifts>,
    met: Vec<Shifts>,
    warm: Warm,
}

impl Explorer {
    pub fn new(scenario: &Scenario) -> Self {
        let mut scenario: Scenario = scenario.clone();
        let own: Option<Shifts> = scenario.roster.as_mut().and_then(|roster| roster.plan.take()).map(Arc::new);
        Self { scenario, own, met: Vec::new(), warm: Warm::default() }
    }

    /// An error where the scenario does not allow the setting.
    pub fn solve(&mut self, setting: Setting, budget: Budget) -> Result<SolvedPoint, Invalid> {
        let mut scenario: Scenario = set_all(&self.scenario, setting)?;
        if setting[0].0.is_monthly() {
            crate::year::follow(&mut scenario);
        }
        let Scenario { headcount, roster, .. } = scenario;
        if let Some(section) = headcount.filter(|_| setting[0].0.is_monthly()) {
            return Ok(months(section.role_at(setting[0].0.role())));
        }
        let model: Model = Model::new(&roster.ok_or_else(|| setting[0].0.no_section())?)?;
        let start: Start = self.best_met(&model).map_or(Start::Afresh, |(plan, _)| Start::Guess(plan));
        let solution: Solution = roster::solve(&model, &Request { start, budget }, &mut self.warm, &|_| {});
        let found: SolvedPoint = self.found(&model, &solution.plan, &solution.score);
        Ok(SolvedPoint {
            status: solution.status,
            is_proven: is_best(&model, &solution),
            bound: solution.bound,
            ..found
        })
    }

    /// A plan that was not proven gives way to a better one that has been met since.
    pub fn review(&mut self, setting: Setting, earlier: &mut Result<SolvedPoint, Invalid>) {
        let Ok(earlier @ SolvedPoint { is_proven: false, .. }) = earlier else { return };
        let model: Option<Model> = set_all(&self.scenario, setting).ok().and_then(|it| Model::new(&it.roster?).ok());
        let (Some(model), Planned::Roster(shifts)) = (model, &earlier.plan) else { return };
        let rank: Rank = score(&model, &model.plan_from(shifts)).rank;
        if let Some((plan, score)) = self.best_met(&model).filter(|(_, score)| score.rank < rank) {
            *earlier = self.found(&model, &plan, &score);
        }
    }

    /// Of equals, the scenario's own plan, or else the latest.
    fn best_met(&self, model: &Model) -> Option<(Plan, Score)> {
        let plans = self.own.iter().chain(self.met.iter().rev().take(MOST_GUESSES)).map(|it| model.plan_from(it));
        plans
            .map(|plan| (score(model, &plan), plan))
            .min_by_key(|(score, _)| score.rank)
            .map(|(score, plan)| (plan, score))
    }

    /// Remembers the plan. Nothing is claimed of it.
    fn found(&mut self, model: &Model, plan: &Plan, score: &Score) -> SolvedPoint {
        let shifts: Shifts = Arc::new(model.assignments(plan));
        self.met.retain(|known| *known != shifts);
        self.met.push(shifts.clone());
        SolvedPoint {
            cost: score.rank.cost,
            pay: Some(score.pay),
            missing: gave_way(score),
            status: if score.rank.holds() { Status::Feasible } else { Status::Relaxed },
            is_proven: false,
            bound: None,
            changes: self.own.as_ref().map(|own| changes(model, plan, own)),
            plan: Planned::Roster(shifts),
        }
    }
}

/// The cells in which `plan` differs from `other`, which may be for people whom the model lacks.
fn changes(model: &Model, plan: &Plan, other: &[Assignment]) -> usize {
    let of_strangers: usize = other.iter().filter(|shift| model.person_index(&shift.person).is_none()).count();
    plan.changes_from(&model.plan_from(other)).len() + of_strangers
}

fn months(section: &Headcount) -> SolvedPoint {
    let headcount::Solution { status, staff, score } = headcount::solve(section);
    SolvedPoint {
        cost: score.cost,
        pay: None,
        missing: score.missing(),
        status,
        is_proven: true,
        bound: Some(score.cost),
        changes: section.plan.as_ref().map(|own| own.iter().zip(&staff).filter(|(own, now)| own != now).count()),
        plan: Planned::Months(staff),
    }
}
