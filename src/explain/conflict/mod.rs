//! Why something gave way: the demands, rules, pins and absences that conflict, and what would mend it.

mod judge;
mod relaxation;
mod shrink;
mod smallest;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::offer::some_of;
use super::parts::Part;
use super::parts::{self, words};
use super::{Answer, Case, Line, Offer, fixes, part};
use crate::roster::score::{Cause, Item};
use crate::solving::Budget;
use judge::Judge;
use shrink::{Conflict, Finding};

const MOST_OTHERS_SHOWN: usize = 2;
/// A longer list of causes would push the fixes off the screen, so it comes after them.
const MOST_CAUSES_BEFORE_FIXES: usize = 8;

#[derive(Serialize)]
pub struct Diagnosis {
    pub violation: String,
    /// What else gave way for the same cause: it is part of the conflict, or every fix mends it too.
    pub also: Vec<String>,
    /// Empty where it need not give way, or no conflict was found in time.
    pub conflict: Vec<String>,
    /// Whether no plan can hold all of `conflict`. Otherwise none was found.
    pub proven: bool,
    /// Whether a plan was found without each one of its parts.
    pub minimal: bool,
    /// Whether it is proven that no conflict behind this breach has fewer parts.
    pub smallest: bool,
    /// The smallest first.
    pub fixes: Vec<Offer>,
    #[serde(skip)]
    explained: Vec<Item>,
    #[serde(skip)]
    parts: Vec<Part>,
    #[serde(skip)]
    givens: Option<String>,
    #[serde(skip)]
    is_avoidable: bool,
    #[serde(skip)]
    is_several_short: bool,
}

/// `breach` is one of the case's.
pub fn diagnose(case: &Case, breach: &Item, budget: &Budget) -> Diagnosis {
    let all: Vec<Part> = parts::all(case);
    let (conflict, replan): (Conflict, Option<Offer>) = cause(case, breach, &all, budget);
    let is_avoidable: bool = replan.is_some();
    let fixes: Vec<Offer> =
        replan.map_or_else(|| fixes::find(case, breach, &conflict.parts, &all, budget), |offer| vec![offer]);
    let is_explained = |other: &&Item| {
        Part::broken_by(other).iter().any(|part| conflict.parts.contains(part))
            || !fixes.is_empty() && fixes.iter().all(|fix| fixes::mends(case, other, fix.basis()))
    };
    let explained: Vec<Item> =
        case.score.breaches.iter().filter(|&other| other != breach).filter(is_explained).cloned().collect();
    Diagnosis {
        violation: breach.words(&case.model),
        also: explained.iter().map(|item| item.words(&case.model)).collect(),
        explained,
        conflict: words::sentences(case, &conflict.parts),
        proven: conflict.is_proven,
        minimal: conflict.is_minimal,
        smallest: conflict.is_smallest,
        is_avoidable,
        is_several_short: matches!(&breach.cause, Cause::BelowRequired(run) if breach.units > run.len() as u64),
        fixes,
        givens: words::givens(case, &conflict.parts),
        parts: conflict.parts,
    }
}

/// A conflict, or else another plan that mends the breach under the same rules.
fn cause(case: &Case, breach: &Item, all: &[Part], budget: &Budget) -> (Conflict, Option<Offer>) {
    let mut judge: Judge = Judge::new(case, part(budget, 2));
    match shrink::find(&judge, breach, all) {
        Finding::Conflict(conflict) if conflict.is_proven => {
            let own: Vec<Part> = Part::broken_by(breach);
            // What else gave way has conflicts of its own, which are no answer for this breach.
            let others: FxHashSet<Part> = shrink::broken_otherwise(case, &own);
            let is_entangled: bool = conflict.parts.iter().any(|part| others.contains(part));
            let candidates: Vec<Part> = all.iter().copied().filter(|it| is_entangled || !others.contains(it)).collect();
            judge.budget.deadline = part(budget, 8).deadline;
            (smallest::find(&judge, conflict, &candidates, &own), None)
        }
        Finding::Avoidable(plan) => (Conflict::default(), fixes::replan(case, breach, Some(plan), &part(budget, 4))),
        finding => match (fixes::replan(case, breach, None, &part(budget, 6)), finding) {
            (None, Finding::Conflict(conflict)) => (conflict, None),
            (replan, _) => (Conflict::default(), replan),
        },
    }
}

/// The breaches that concern a day and, if one is given, a person; the person's own come first.
pub fn breaches_at(case: &Case, person: Option<usize>, day: usize) -> Vec<&Item> {
    let concerns = |item: &&Item| item.days.contains(&day) && person.zip(item.person).is_none_or(|(one, it)| one == it);
    let mut breaches: Vec<&Item> = case.score.breaches.iter().filter(concerns).collect();
    breaches.sort_by_key(|item| (item.person != person, item.level));
    breaches
}

impl Diagnosis {
    /// Whether another breach is among [`Self::also`].
    pub fn explains(&self, breach: &Item) -> bool {
        self.explained.contains(breach)
    }

    pub fn answer(&self) -> Answer {
        let mut answer: Answer = Answer::new("What is wrong".to_owned());
        answer.text(&self.violation);
        if !self.also.is_empty() {
            answer.text(format!("For the same cause: {}", some_of(self.also.iter().cloned(), MOST_OTHERS_SHOWN)));
        }
        let fixes = |answer: &mut Answer| {
            answer.section("Fixes, the smallest first, each tried in a new plan", self.fixes.iter().map(Line::from))
        };
        let is_long = self.conflict.len() > MOST_CAUSES_BEFORE_FIXES;
        if is_long {
            fixes(&mut answer);
        }
        let heading: &str =
            if self.proven { "These cannot all be met" } else { "No plan was found that meets all of these" };
        answer.section(heading, self.conflict.iter().cloned().map(Line::Point));
        if self.is_several_short && !self.parts.is_empty() {
            answer.text("These are enough to leave it short; the fixes mend the whole shortfall.");
        }
        answer.lines.extend(self.givens.clone().map(Line::Text));
        match self.parts.len() {
            0 if self.is_avoidable => answer.text("This can be avoided: another plan mends it."),
            0 => answer.text("The cause was not found in the time allowed."),
            1 => {}
            _ if self.smallest => {
                answer.text("Drop any one of these and the rest can be met. No shorter list explains it.")
            }
            _ if self.minimal => {
                answer.text("Drop any one of these and the rest can be met. A shorter list may explain it too.")
            }
            _ => answer.text("Some of these may play no part: not all could be tested in the time allowed."),
        }
        if !is_long {
            fixes(&mut answer);
        }
        if self.fixes.is_empty() {
            answer.text("No single change that was tried mends it.");
        }
        answer
    }
}
