//! A rule shown by example: a few days that keep it, and nearly the same days that break it. The scorer judges both.

mod search;
mod stage;
#[cfg(test)]
mod tests;

use crate::roster::Plan;
use crate::roster::model::Model;
use crate::rules::{Finding, Rule};
use crate::scenario::Roster;

/// Days and people, tried in turn.
const FOR_ONE: [(u16, usize); 4] = [(7, 1), (14, 1), (21, 1), (28, 1)];
const FOR_SEVERAL: [(u16, usize); 4] = [(7, 2), (14, 2), (7, 4), (28, 2)];

pub struct Example {
    /// The roster's shifts, a few people and the one rule.
    pub model: Model,
    pub keeps: Plan,
    pub breaks: Plan,
    /// Who is at fault in `breaks`, and what the rule found.
    pub person: Option<usize>,
    pub finding: Finding,
    /// The people and days of `breaks` to point at.
    pub marks: Vec<(usize, usize)>,
}

impl Example {
    /// The smallest that is lifelike, or failing that the smallest. It is the same each time. A budget has none:
    /// no row shows a sum of money.
    pub fn of(rule: &Rule, roster: &Roster) -> Option<Self> {
        if rule.caps_pay() {
            return None;
        }
        let sizes = if rule.spans_people() { FOR_SEVERAL } else { FOR_ONE };
        let mut found =
            sizes.into_iter().filter_map(|(days, people)| search::on(stage::set(rule, roster, days, people)?));
        let first = found.next()?;
        Some(if first.is_lifelike() { first } else { found.find(Self::is_lifelike).unwrap_or(first) })
    }

    /// Everyone works, and no one for more than a week on end.
    fn is_lifelike(&self) -> bool {
        self.keeps
            .rows
            .iter()
            .all(|row| row.iter().any(Option::is_some) && row.split(Option::is_none).all(|run| run.len() <= 7))
    }
}
