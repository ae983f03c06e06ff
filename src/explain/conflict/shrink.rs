//! From everything that must hold to a set that cannot, and from which no part can be dropped.
//!
//! The search starts near the breach and widens until it has a conflict. It then drops whole kinds of part,
//! halves of those, and single parts, for as long as what is left still cannot hold.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::judge::{Judge, THOROUGH, Verdict};
use crate::explain::Case;
use crate::explain::parts::Part;
use crate::roster::Plan;
use crate::roster::score::Item;

/// The days either side of the breach within which a conflict is looked for, in turn.
const REACHES: [i32; 5] = [0, 1, 3, 7, i32::MAX];

pub enum Finding {
    Conflict(Conflict),
    /// This plan holds everything.
    Avoidable(Plan),
    Nothing,
}

#[derive(Default)]
pub struct Conflict {
    /// Sorted.
    pub parts: Vec<Part>,
    /// Otherwise, only no plan was found.
    pub is_proven: bool,
    /// Whether, for each part, a plan was found that holds all the others.
    pub is_minimal: bool,
    /// Whether it is proven that no conflict has fewer parts.
    pub is_smallest: bool,
    /// For a part, the last plan found that holds the others.
    pub witnesses: BTreeMap<Part, Plan>,
}

pub fn find(judge: &Judge, breach: &Item, all: &[Part]) -> Finding {
    let own: Vec<Part> = Part::broken_by(breach);
    let mut witness: Option<Plan> = None;
    for parts in starting_sets(judge.case, breach, all) {
        let is_proven: bool = match judge.verdict(&parts, witness.as_ref(), THOROUGH) {
            Verdict::Holds(plan) if parts.len() == all.len() => return Finding::Avoidable(plan),
            Verdict::Holds(plan) => {
                witness = Some(plan);
                continue;
            }
            Verdict::Unknown if judge.is_spent() => break,
            verdict => matches!(verdict, Verdict::Impossible),
        };
        let start = || Conflict { parts: parts.clone(), is_proven, ..Conflict::default() };
        if let Some(conflict) = [1, THOROUGH].into_iter().find_map(|patience| shrink(judge, start(), &own, patience)) {
            return Finding::Conflict(conflict);
        }
    }
    Finding::Nothing
}

/// The parts that gave way, but for the breach's `own`.
pub fn broken_otherwise(case: &Case, own: &[Part]) -> FxHashSet<Part> {
    case.score.breaches.iter().flat_map(Part::broken_by).filter(|part| !own.contains(part)).collect()
}

/// Ever larger sets, the last of which is everything. Other things that gave way come in last, so that the
/// conflict found is this breach's own.
fn starting_sets(case: &Case, breach: &Item, all: &[Part]) -> Vec<Vec<Part>> {
    let own: Vec<Part> = Part::broken_by(breach);
    let others: FxHashSet<Part> = broken_otherwise(case, &own);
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

/// `None` if hasty trials dropped so much that what is left can hold.
fn shrink(judge: &Judge, mut conflict: Conflict, own: &[Part], patience: u32) -> Option<Conflict> {
    let (own, others): (Vec<Part>, Vec<Part>) = conflict.parts.iter().partition(|part| own.contains(part));
    for alike in others.chunk_by(|one, next| one.is_like(*next)).chain([&own[..]]) {
        drop_most_of(judge, &mut conflict, alike, patience);
    }
    // A rule can ask more once an absence is gone, so a part that was needed may no longer be.
    while !conflict.is_minimal && !judge.is_spent() {
        if !conflict.is_proven {
            match judge.verdict(&conflict.parts, None, THOROUGH) {
                Verdict::Holds(_) => return None,
                verdict => conflict.is_proven = matches!(verdict, Verdict::Impossible),
            }
        }
        let before: Vec<Part> = conflict.parts.clone();
        let needed: usize = before.iter().filter(|&&part| is_needed(judge, &mut conflict, &[part], THOROUGH)).count();
        conflict.is_minimal = needed == before.len();
        if conflict.parts.len() == before.len() {
            return Some(conflict);
        }
    }
    conflict.is_proven.then_some(conflict)
}

fn drop_most_of(judge: &Judge, conflict: &mut Conflict, some: &[Part], patience: u32) {
    let before: usize = conflict.parts.len();
    if !some.is_empty() {
        is_needed(judge, conflict, some, patience);
    }
    if conflict.parts.len() == before && some.len() > 1 {
        let (first, second): (&[Part], &[Part]) = some.split_at(some.len() / 2);
        drop_most_of(judge, conflict, first, patience);
        drop_most_of(judge, conflict, second, patience);
    }
}

/// Whether a plan holds the rest. If none does, `some` are dropped; but a proof is never given up.
fn is_needed(judge: &Judge, conflict: &mut Conflict, some: &[Part], patience: u32) -> bool {
    if judge.is_spent() {
        return false;
    }
    let rest: Vec<Part> = conflict.parts.iter().copied().filter(|part| some.binary_search(part).is_err()).collect();
    match judge.verdict(&rest, conflict.witnesses.get(&some[0]), patience) {
        Verdict::Holds(plan) => {
            conflict.witnesses.insert(some[0], plan);
            return true;
        }
        Verdict::Impossible => (conflict.parts, conflict.is_proven) = (rest, true),
        Verdict::Unknown if !conflict.is_proven => conflict.parts = rest,
        Verdict::Unknown => {}
    }
    false
}
