//! Teams that are tried on the roster itself, with its absences, wishes and history, starting from the plan in hand.
//! Their costs are those that the planner would show.

use std::collections::BTreeSet;
use std::time::Instant;

use super::checks::certain_shortfalls;
use super::hiring::{Hiring, Mix, contract_rules, pairing_rules};
use super::lower_bounds::LowerBounds;
use super::take::{hire, let_go, take_mix};
use super::trial::solve_until;
use crate::roster::model::Model;
use crate::roster::score::{Score, score};
use crate::roster::{Plan, Rank, Start};
use crate::scenario::{Absence, Assignment, Days, Money, Name, Roster};
use crate::solving::Budget;

/// The most solves in growing a team, or in shrinking one.
const ATTEMPTS: u32 = 8;
/// Growing is given up after so many hires in a row that came no closer.
const PATIENCE: u32 = 2;

/// A staff, with a plan of it as the scorer sees it.
#[derive(Clone, Debug)]
pub struct Staffed {
    /// With the plan.
    pub roster: Roster,
    pub model: Model,
    pub score: Score,
    pub mix: Mix,
    plan: Plan,
}

pub struct InHand<'a> {
    pub hiring: &'a Hiring,
    pub lower_bounds: &'a LowerBounds,
    pub present: &'a Staffed,
    pub on_trial: &'a dyn Fn(u32),
}

/// One part in so many of the time that is left, or of the work.
pub fn part(budget: &Budget, parts: u32) -> Budget {
    let now: Instant = Instant::now();
    Budget {
        deadline: budget.deadline.map(|deadline| now + deadline.saturating_duration_since(now) / parts),
        work: budget.work.map(|work| work / u64::from(parts)),
        ..budget.clone()
    }
}

/// For one of a run of attempts. Most end early and hand their time on, which work cannot do.
fn attempt(budget: &Budget) -> Budget {
    Budget { work: part(budget, ATTEMPTS).work, ..part(budget, 3) }
}

impl Staffed {
    pub fn new(roster: Roster, assignments: &[Assignment], mix: Mix) -> Option<Self> {
        let model: Model = Model::new(&roster).ok()?;
        let plan: Plan = model.plan_from(assignments);
        let roster: Roster = Roster { plan: Some(model.assignments(&plan)), ..roster };
        Some(Self { score: score(&model, &plan), roster, model, mix, plan })
    }

    /// For a roster that has no plan yet.
    pub fn planned_afresh(roster: &Roster, mix: Mix, budget: Budget) -> Option<Self> {
        let model: Model = Model::new(roster).ok()?;
        let plan: Plan = solve_until(&model, Start::Afresh, budget, |found| found.must_give_way).plan;
        Self::new(roster.clone(), &model.assignments(&plan), mix)
    }

    pub fn holds(&self) -> bool {
        self.score.rank.holds()
    }

    pub fn cost(&self) -> Money {
        self.score.rank.cost
    }

    pub fn works(&self, person: usize) -> bool {
        self.plan.rows[person].iter().any(Option::is_some)
    }

    /// Those who have a shift.
    pub fn people(&self) -> u32 {
        (0..self.model.people.len()).filter(|&person| self.works(person)).count() as u32
    }

    fn assignments(&self) -> &[Assignment] {
        self.roster.plan.as_deref().unwrap_or_default()
    }

    fn gave_way(&self) -> Rank {
        Rank { cost: Money::ZERO, ..self.score.rank }
    }
}

impl InHand<'_> {
    /// The same plan, without those of the team to whom it gives no shift.
    pub fn without_the_idle(&self, from: &Staffed) -> Option<Staffed> {
        let (mut roster, mut mix): (Roster, Mix) = (from.roster.clone(), from.mix.clone());
        for (kind, name, _) in self.members(from).filter(|&(.., person)| !from.works(person)) {
            let_go(&mut roster, name).ok()?;
            mix[kind] -= 1;
        }
        Staffed::new(roster, from.assignments(), mix)
            .filter(|it| it.mix != from.mix && it.holds() && self.is_fair_to(it))
    }

    /// Plans the present staff again, and then hires, until everything holds.
    pub fn grown(&self, budget: &Budget) -> Option<Staffed> {
        let (mut last, mut stalled): (Staffed, u32) = (self.present.clone(), 0);
        let might_do: bool = certain_shortfalls(&last.model).is_empty();
        for turn in (0..ATTEMPTS).take_while(|_| !budget.is_spent(0)) {
            let (mut roster, mut mix): (Roster, Mix) = (last.roster.clone(), last.mix.clone());
            if turn > 0 || !might_do {
                let (kind, people): (usize, u32) = self.hiring.best_for_the_gaps(&last.model, &last.score)?;
                hire(&mut roster, &self.hiring.kinds[kind], people).ok()?;
                mix[kind] += people;
            }
            let next: Staffed = self.solved(roster, mix, &last, attempt(budget), true)?;
            stalled = if next.gave_way() < last.gave_way() { 0 } else { stalled + 1 };
            if next.holds() || stalled > PATIENCE {
                return Some(next).filter(Staffed::holds);
            }
            last = next;
        }
        None
    }

    /// Lets one person go after another, whoever works least first, while the contracts that are left still meet
    /// every count and a plan is found. `None` if no one can go.
    pub fn shrunk(&self, from: &Staffed, budget: &Budget) -> Option<Staffed> {
        let (mut best, mut failed): (Option<Staffed>, BTreeSet<usize>) = (None, BTreeSet::new());
        for _ in (0..ATTEMPTS).take_while(|_| !budget.is_spent(0)) {
            let last: &Staffed = best.as_ref().unwrap_or(from);
            let less_one =
                |kind: usize| (0..last.mix.len()).map(|it| last.mix[it] - u32::from(it == kind)).collect::<Mix>();
            let spare = self
                .members(last)
                .filter(|(kind, ..)| !failed.contains(kind) && self.lower_bounds.admits(&less_one(*kind)));
            let Some((kind, name, _)) = spare.min_by_key(|&(.., person)| last.score.totals[person].worked) else {
                break;
            };
            let mut roster: Roster = last.roster.clone();
            let next = let_go(&mut roster, name)
                .ok()
                .and_then(|()| self.solved(roster, less_one(kind), last, attempt(budget), true));
            match next.filter(Staffed::holds) {
                Some(next) => best = Some(next),
                None => drop(failed.insert(kind)),
            }
        }
        best
    }

    /// The staff made into a mix that was found for people who are never away, if it holds for them too.
    pub fn with_mix(&self, mix: &Mix, budget: Budget) -> Option<Staffed> {
        let mut roster: Roster = self.present.roster.clone();
        take_mix(&mut roster, &self.hiring.kinds, mix).ok()?;
        self.solved(roster, mix.clone(), self.present, budget, false).filter(Staffed::holds)
    }

    /// The same staff, with the cheapest plan that is found.
    pub fn improved(&self, from: &Staffed, budget: Budget) -> Option<Staffed> {
        self.solved(from.roster.clone(), from.mix.clone(), from, budget, false).filter(Staffed::holds)
    }

    /// Those of the present team who are still there: their kind, their name, and their place in the model.
    fn members<'s>(&'s self, of: &'s Staffed) -> impl Iterator<Item = (usize, &'s Name, usize)> {
        let named =
            self.hiring.kinds.iter().enumerate().flat_map(|(at, kind)| kind.members.iter().map(move |it| (at, it)));
        named.filter_map(|(kind, name)| Some((kind, name, of.model.person_index(name)?)))
    }

    /// A team must not hold because a leaver took with them some demand, a rule that binds others, or shifts that
    /// were worked already.
    fn is_fair_to(&self, other: &Staffed) -> bool {
        let (present, models) = (self.present, [&self.present.model, &other.model]);
        let pairing = models.map(pairing_rules);
        let pairs = |side: usize, person: usize| {
            models[side].people[person].rules.iter().filter(|it| pairing[side].contains(it)).count()
        };
        let is_as_bound = |person: usize| match other.model.person_index(&present.model.people[person].name) {
            Some(same) => pairs(1, same) >= pairs(0, person),
            None => (0..present.model.days())
                .all(|day| !present.model.is_fact(person, day) || present.plan.duty(person, day).is_none()),
        };
        other.roster.demand.len() == present.roster.demand.len() && (0..present.model.people.len()).all(is_as_bound)
    }

    /// Newcomers keep to their contracts, and no casual worker is called on whom the plan in hand does without.
    fn solved(&self, roster: Roster, mix: Mix, like: &Staffed, budget: Budget, is_quick: bool) -> Option<Staffed> {
        let start: Staffed = Staffed::new(roster, like.assignments(), mix).filter(|it| self.is_fair_to(it))?;
        (self.on_trial)(start.mix.iter().sum());
        let (mut trial, whole): (Roster, Days) =
            (start.roster.clone(), Days::spanning(start.roster.starts, start.roster.ends()));
        for worker in &start.model.people {
            match self.present.model.person_index(&worker.name) {
                None => {
                    let own = worker.contract.iter().flat_map(|it| contract_rules(&start.roster, it, &worker.rules));
                    trial.rules.extend(own.map(|rule| rule.only_for(vec![worker.name.clone()])));
                }
                Some(person)
                    if !self.present.works(person)
                        && self.hiring.roles.is_casual(&start.roster.staff[worker.entry]) =>
                {
                    trial.set_away(&worker.name, Absence { days: whole, time: None });
                }
                Some(_) => {}
            }
        }
        let model: Model = Model::new(&trial).ok()?;
        let guess: Start = Start::Guess(model.plan_from(start.assignments()));
        let plan: Plan = solve_until(&model, guess, budget, |found| is_quick && found.score.rank.holds()).plan;
        Staffed::new(start.roster, &model.assignments(&plan), start.mix)
    }
}
