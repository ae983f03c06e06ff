//! From everything that must hold to a set that cannot, and from which no part can be dropped.
//!
//! The search starts near the breach and widens until it has a conflict. It then drops whole kinds of part,
//! halves of those, and single parts, for as long as what is left still cannot hold.

use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::parts::{self, Part};
use crate::roster::model::Model;
use crate::roster::score::{Item, score};
use crate::roster::{Plan, Solution};
use crate::scenario::Budget;
use crate::whatif::explain::case::decide;
use crate::whatif::explain::{Case, bars};

/// A quick trial gets one of so many parts of the budget.
const TRIALS: u32 = 60;
/// A trial that a claim rests on gets so many times more.
const THOROUGH: u32 = 6;
/// The days either side of the breach within which a conflict is looked for, in turn.
const REACHES: [i32; 5] = [0, 1, 3, 7, i32::MAX];

enum Verdict {
    Holds(Plan),
    Impossible,
    Unknown,
}

pub enum Finding {
    Conflict(Conflict),
    /// This plan holds everything.
    Avoidable(Plan),
    Nothing,
}

pub struct Conflict {
    /// Sorted.
    pub parts: Vec<Part>,
    /// Otherwise, only no plan was found.
    pub is_proven: bool,
    /// Whether, for each part, a plan was found that holds all the others.
    pub is_minimal: bool,
}

struct Shrink<'a> {
    case: &'a Case,
    budget: &'a Budget,
    trial_time: Option<Duration>,
    /// For a part, the last plan found that holds the others.
    witnesses: FxHashMap<Part, Plan>,
}

fn judge(case: &Case, parts: &[Part], guess: Option<&Plan>, budget: Budget) -> Verdict {
    let Ok(model): Result<Model, _> = parts::model_of(case, parts) else { return Verdict::Unknown };
    if let Some(plan) = guess.into_iter().chain([&*case.plan]).find(|plan| score(&model, plan).rank.holds()) {
        return Verdict::Holds(plan.clone());
    }
    if bars::is_impossible(&model) {
        return Verdict::Impossible;
    }
    match decide(&model, &case.plan, budget) {
        Solution { plan, score, .. } if score.rank.holds() => Verdict::Holds(plan),
        Solution { must_give_way: true, .. } => Verdict::Impossible,
        _ => Verdict::Unknown,
    }
}

pub fn find(case: &Case, breach: &Item, all: &[Part], budget: &Budget) -> Finding {
    let trial_time: Option<Duration> =
        budget.deadline.map(|end| end.saturating_duration_since(Instant::now()) / TRIALS);
    let mut shrink: Shrink = Shrink { case, budget, trial_time, witnesses: FxHashMap::default() };
    let own: Vec<Part> = Part::broken_by(breach);
    let mut witness: Option<Plan> = None;
    for parts in starting_sets(case, breach, all) {
        let is_proven: bool = match shrink.judge(&parts, witness.as_ref(), THOROUGH) {
            Verdict::Holds(plan) if parts.len() == all.len() => return Finding::Avoidable(plan),
            Verdict::Holds(plan) => {
                witness = Some(plan);
                continue;
            }
            Verdict::Unknown if budget.is_spent(0) => break,
            verdict => matches!(verdict, Verdict::Impossible),
        };
        let start = || Conflict { parts: parts.clone(), is_proven, is_minimal: false };
        if let Some(conflict) = [1, THOROUGH].into_iter().find_map(|patience| shrink.run(start(), &own, patience)) {
            return Finding::Conflict(conflict);
        }
    }
    Finding::Nothing
}

/// Ever larger sets, the last of which is everything. Other things that gave way come in last, so that the
/// conflict found is this breach's own.
fn starting_sets(case: &Case, breach: &Item, all: &[Part]) -> Vec<Vec<Part>> {
    let own: Vec<Part> = Part::broken_by(breach);
    let broken = case.score.breaches.iter().flat_map(Part::broken_by);
    let others: FxHashSet<Part> = broken.filter(|part| !own.contains(part)).collect();
    let those = |keep: &dyn Fn(Part) -> bool| all.iter().copied().filter(|&part| keep(part)).collect::<Vec<Part>>();
    let distance = |part: Part| part.distance(&case.model, &breach.days);
    let mut sets: Vec<Vec<Part>> = Vec::new();
    if breach.person.is_some() {
        sets.push(those(&|part| (own.contains(&part) || part.person() == breach.person) && !others.contains(&part)));
    }
    sets.push(those(&|part| distance(part) == 0 && (own.contains(&part) || matches!(part, Part::Away { .. }))));
    sets.extend(REACHES.map(|reach| those(&|part| distance(part) <= reach && !others.contains(&part))));
    sets.extend(REACHES.map(|reach| those(&|part| distance(part) <= reach)));
    let mut seen: FxHashSet<Vec<Part>> = FxHashSet::default();
    sets.retain(|set| seen.insert(set.clone()));
    sets
}

impl Shrink<'_> {
    fn judge(&self, parts: &[Part], guess: Option<&Plan>, patience: u32) -> Verdict {
        let deadline: Option<Instant> =
            self.trial_time.map(|time| Instant::now() + time * patience).min(self.budget.deadline);
        let work: Option<u64> = self.budget.work.map(|work| (work / u64::from(TRIALS) + 1) * u64::from(patience));
        judge(self.case, parts, guess, Budget { deadline, work, ..self.budget.clone() })
    }

    /// `None` if hasty trials dropped so much that what is left can hold.
    fn run(&mut self, mut conflict: Conflict, own: &[Part], patience: u32) -> Option<Conflict> {
        let (own, others): (Vec<Part>, Vec<Part>) = conflict.parts.iter().partition(|part| own.contains(part));
        for alike in others.chunk_by(|one, next| one.is_like(*next)).chain([&own[..]]) {
            self.drop_most_of(&mut conflict, alike, patience);
        }
        // A rule can ask more once an absence is gone, so a part that was needed may no longer be.
        while !conflict.is_minimal && !self.budget.is_spent(0) {
            if !conflict.is_proven {
                match self.judge(&conflict.parts, None, THOROUGH) {
                    Verdict::Holds(_) => return None,
                    verdict => conflict.is_proven = matches!(verdict, Verdict::Impossible),
                }
            }
            let before: Vec<Part> = conflict.parts.clone();
            let needed: usize = before.iter().filter(|&&part| self.is_needed(&mut conflict, &[part], THOROUGH)).count();
            conflict.is_minimal = needed == before.len();
            if conflict.parts.len() == before.len() {
                return Some(conflict);
            }
        }
        conflict.is_proven.then_some(conflict)
    }

    fn drop_most_of(&mut self, conflict: &mut Conflict, some: &[Part], patience: u32) {
        let before: usize = conflict.parts.len();
        if !some.is_empty() {
            self.is_needed(conflict, some, patience);
        }
        if conflict.parts.len() == before && some.len() > 1 {
            let (first, second): (&[Part], &[Part]) = some.split_at(some.len() / 2);
            self.drop_most_of(conflict, first, patience);
            self.drop_most_of(conflict, second, patience);
        }
    }

    /// Whether a plan holds the rest. If none does, `some` are dropped; but a proof is never given up.
    fn is_needed(&mut self, conflict: &mut Conflict, some: &[Part], patience: u32) -> bool {
        if self.budget.is_spent(0) {
            return false;
        }
        let rest: Vec<Part> = conflict.parts.iter().copied().filter(|part| some.binary_search(part).is_err()).collect();
        match self.judge(&rest, self.witnesses.get(&some[0]), patience) {
            Verdict::Holds(plan) => {
                self.witnesses.insert(some[0], plan);
                return true;
            }
            Verdict::Impossible => (conflict.parts, conflict.is_proven) = (rest, true),
            Verdict::Unknown if !conflict.is_proven => conflict.parts = rest,
            Verdict::Unknown => {}
        }
        false
    }
}
