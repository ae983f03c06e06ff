//! Why something gave way: the demands, rules, pins and absences that conflict, and what would mend it.

pub(super) mod parts;
mod shrink;
#[cfg(test)]
mod tests;
pub(super) mod words;

use serde::Serialize;

use super::{Answer, Case, Line, Offer, fixes, part};
use crate::roster::score::Item;
use crate::scenario::Budget;
use parts::Part;
use shrink::{Conflict, Finding};

#[derive(Serialize)]
pub struct Diagnosis {
    pub violation: String,
    /// Empty where it need not give way, or no conflict was found in time.
    pub conflict: Vec<String>,
    /// Whether no plan can hold all of `conflict`. Otherwise none was found.
    pub proven: bool,
    /// Whether a plan was found without each one of its parts.
    pub minimal: bool,
    /// The smallest first.
    pub fixes: Vec<Offer>,
    #[serde(skip)]
    parts: Vec<Part>,
    #[serde(skip)]
    givens: Option<String>,
    #[serde(skip)]
    is_avoidable: bool,
}

/// `breach` is one of the case's.
pub fn diagnose(case: &Case, breach: &Item, budget: &Budget) -> Diagnosis {
    let all: Vec<Part> = parts::all(case);
    let nothing: Conflict = Conflict { parts: Vec::new(), is_proven: false, is_minimal: false };
    let (conflict, replan): (Conflict, Option<Offer>) = match shrink::find(case, breach, &all, &part(budget, 2)) {
        Finding::Conflict(conflict) if conflict.is_proven => (conflict, None),
        Finding::Avoidable(plan) => (nothing, fixes::replan(case, breach, Some(plan), &part(budget, 4))),
        finding => match (fixes::replan(case, breach, None, &part(budget, 6)), finding) {
            (None, Finding::Conflict(conflict)) => (conflict, None),
            (replan, _) => (nothing, replan),
        },
    };
    Diagnosis {
        violation: breach.words(&case.model),
        conflict: words::sentences(case, &conflict.parts),
        proven: conflict.is_proven,
        minimal: conflict.is_minimal,
        is_avoidable: replan.is_some(),
        fixes: replan.map_or_else(|| fixes::find(case, breach, &conflict.parts, &all, budget), |offer| vec![offer]),
        givens: words::givens(case, &conflict.parts),
        parts: conflict.parts,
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
    /// Whether another breach is of a part of this conflict.
    pub fn explains(&self, breach: &Item) -> bool {
        Part::broken_by(breach).iter().any(|part| self.parts.contains(part))
    }

    pub fn answer(&self) -> Answer {
        let mut answer: Answer = Answer::new("What gave way".to_owned());
        answer.text(&self.violation);
        let heading: &str =
            if self.proven { "These cannot all hold" } else { "No plan was found that holds all of these" };
        answer.section(heading, self.conflict.iter().cloned().map(Line::Point));
        answer.lines.extend(self.givens.clone().map(Line::Text));
        match self.parts.len() {
            0 if self.is_avoidable => answer.text("It need not give way: another plan mends it."),
            0 => answer.text("The cause was not found in the time allowed."),
            1 => {}
            _ if self.minimal => answer.text("Without any one of these, the others could hold."),
            _ => answer.text("Some of these may play no part: not all could be tested in the time allowed."),
        }
        answer.section("Fixes, the smallest first, each tested by solving again", self.fixes.iter().map(Line::from));
        if self.fixes.is_empty() {
            answer.text("No single change that was tried mends it.");
        }
        answer
    }
}
