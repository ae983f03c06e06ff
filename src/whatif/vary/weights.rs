//! The ranges of a roster's weight over which each plan is best.
//!
//! The ranges are those of the lowest lines among the plans met. Each corner is solved, which either adds a
//! plan or may prove that there is none. The best total is concave, so a range is proven once both its ends are.

use std::sync::Arc;

use serde_json::{Value, json};

use super::explorer::is_best;
use super::{Number, Planned, Turns, Unit};
use crate::roster::model::Model;
use crate::roster::score::{Score, score};
use crate::roster::{self, Plan, Rank, Request, Solution, Start, Warm};
use crate::scenario::{Invalid, Money, Scenario, Settings};
use crate::solving::Budget;
use crate::whatif::compare::gave_way;
use crate::whatif::ranges::{Line, Ranges, Segment, Tip};
use crate::whatif::stored::Stored;

/// A search without a proof can go on finding slightly better plans, so it gets only so many solves.
const MOST_UNPROVEN: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub struct Weighing {
    pub ranges: Ranges<Planned>,
    /// What gave way. A price cannot change it, so it is the same in every range.
    pub missing: Option<String>,
    /// The corners that are known to be still to solve.
    pub left: usize,
}

struct Candidate {
    plan: Plan,
    planned: Planned,
    line: Line,
    given_way: Rank,
    missing: Option<String>,
}

struct Scales<'a> {
    scenario: &'a Scenario,
    number: &'a Number,
    /// With the weight at nothing, and at one step.
    free: Model,
    stepped: Model,
    /// They all give way alike, and no more than any plan met. The earliest wins a tie.
    candidates: Vec<Candidate>,
    /// Each value solved, and whether the best plan there is proven.
    solved: Vec<(Tip, bool)>,
    warm: Warm,
}

/// Sweeps `number`, a weight, between two values. `tell` hears the ranges after each solve.
pub fn weigh(
    scenario: &Scenario,
    number: &Number,
    [from, to]: [Money; 2],
    turns: Turns,
    tell: &dyn Fn(&Weighing),
) -> Result<Weighing, Invalid> {
    // Only exact prices can be multiplied alike.
    let exact =
        scenario.roster.as_ref().map(|roster| Model::new(roster).map(|model| model.with_exact_prices(roster.clone())));
    let scenario = Scenario { roster: exact.transpose()?, ..scenario.clone() };
    let mut scales: Scales = Scales::new(&scenario, number)?;
    let now: Money = Unit::to_money(number.value.unwrap_or(0)).clamp(from, to);
    let (mut next, mut left): (Tip, usize) = (Tip::at(now), 3);
    loop {
        // More corners may turn up, and must have some of the budget.
        scales.solve_at(next, turns(left + 2))?;
        let mut weighing: Weighing = scales.weighing(Tip::at(from), Tip::at(to));
        let corners = weighing.ranges.segments.iter().map(|segment| segment.from).chain([Tip::at(to)]);
        let mut open: Vec<Tip> = corners.filter(|tip| scales.solved.iter().all(|(known, _)| known != tip)).collect();
        open.sort_by_key(|tip| (tip.money() - now).ticks().abs());
        open.truncate(MOST_UNPROVEN.saturating_sub(scales.solved.iter().filter(|(_, is_proven)| !is_proven).count()));
        (left, weighing.left) = (open.len(), open.len());
        tell(&weighing);
        match open.first() {
            Some(&tip) if !turns(1).is_spent(0) => next = tip,
            _ => return Ok(weighing),
        }
    }
}

impl Weighing {
    /// How far the plan of the number's present value reaches. `plan` names a range's plan.
    pub fn sentence(&self, number: &Number, settings: &Settings, plan: impl Fn(usize) -> String) -> Option<String> {
        let now: Money = Unit::to_money(number.value?);
        let index: usize = self.ranges.segment_at(now);
        let segment: &Segment<Planned> = &self.ranges.segments[index];
        let standing: &str = if segment.is_proven { "stays best" } else { "is the best found" };
        let end: &str = if index + 1 == self.ranges.segments.len() { ", the most tried" } else { "" };
        let range: String = segment.while_words(&number.label, |amount| number.amount(amount, settings));
        (segment.from.money() <= now && now <= segment.to.money())
            .then(|| format!("{} {standing} {range}{end}.", plan(index)))
    }
}

impl<'a> Scales<'a> {
    fn new(scenario: &'a Scenario, number: &'a Number) -> Result<Self, Invalid> {
        let at = |steps: i128| model_at(scenario, number, Tip { steps, over: 1 });
        let (candidates, solved, warm) = Default::default();
        let mut scales: Self = Self { scenario, number, free: at(0)?, stepped: at(1)?, candidates, solved, warm };
        if let Some(own) = scenario.roster.as_ref().and_then(|roster| roster.plan.as_ref()) {
            scales.meet(scales.free.plan_from(own));
        }
        Ok(scales)
    }

    fn meet(&mut self, plan: Plan) -> Line {
        let free: Score = score(&self.free, &plan);
        let line: Line = Line::through(free.rank.cost, score(&self.stepped, &plan).rank.cost, 1);
        let given_way: Rank = Rank { cost: Money::ZERO, ..free.rank };
        self.candidates.retain(|known| known.given_way <= given_way);
        if self.candidates.iter().all(|known| known.given_way == given_way && known.line != line) {
            let planned: Planned = Planned::Roster(Arc::new(self.free.assignments(&plan)));
            self.candidates.push(Candidate { plan, planned, line, given_way, missing: gave_way(&free) });
        }
        line
    }

    /// Of those that tie at a value, the one that stays best beyond it.
    fn best_at(&self, value: Tip) -> Option<&Candidate> {
        self.candidates.iter().min_by_key(|known| (known.line.height(value), known.line.slope))
    }

    fn solve_at(&mut self, value: Tip, budget: Budget) -> Result<(), Invalid> {
        // Prices too large to scale are solved at the nearest amount, which proves nothing at the corner itself.
        let model: Model = model_at(self.scenario, self.number, value)
            .or_else(|_| model_at(self.scenario, self.number, Tip::at(value.money())))?;
        let start: Start = self.best_at(value).map_or(Start::Afresh, |known| Start::Guess(known.plan.clone()));
        let solution: Solution = roster::solve(&model, &Request { start, budget }, &mut self.warm, &|_| {});
        let is_exact: bool = self.meet(solution.plan.clone()).height(value) == solution.score.rank.cost.ticks();
        self.solved.push((value, is_exact && is_best(&model, &solution)));
        Ok(())
    }

    /// There is a candidate once anything has been solved.
    fn weighing(&self, mut from: Tip, end: Tip) -> Weighing {
        let mut segments: Vec<Segment<Planned>> = Vec::new();
        while let Some(best) = self.best_at(from).filter(|_| segments.is_empty() || from != end) {
            let nearer = |to: Tip, other: &Candidate| match other.line.height(to) < best.line.height(to) {
                true => best.line.crossing(other.line),
                false => to,
            };
            let to: Tip = self.candidates.iter().fold(end, nearer);
            let is_proven: bool = [from, to].iter().all(|&corner| self.solved.contains(&(corner, true)));
            segments.push(Segment { from, to, plan: best.planned.clone(), is_proven, line: best.line });
            from = to;
        }
        Weighing { ranges: Ranges { segments }, missing: self.candidates[0].missing.clone(), left: 0 }
    }
}

/// A value that is a fraction is made whole by multiplying every price by its denominator.
fn model_at(scenario: &Scenario, number: &Number, value: Tip) -> Result<Model, Invalid> {
    let mut stored: Stored = Stored::of(scenario);
    multiply_prices(&mut stored.sections["roster"], value.over as f64);
    *stored.at(&number.path)?.0 = json!(Tip { over: 1, ..value }.to_f64());
    Model::new(&stored.read(&number.path)?.roster.ok_or_else(|| number.no_section())?)
}

fn multiply_prices(stored: &mut Value, factor: f64) {
    let whole: f64 = Unit::Money.whole() as f64;
    match stored {
        Value::Array(entries) => entries.iter_mut().for_each(|entry| multiply_prices(entry, factor)),
        Value::Object(fields) => {
            for (field, value) in fields {
                match value.as_f64().filter(|_| Unit::of_field(field, "") == Unit::Money) {
                    Some(price) => *value = json!((price * whole).round() * factor / whole),
                    None => multiply_prices(value, factor),
                }
            }
        }
        _ => {}
    }
}
