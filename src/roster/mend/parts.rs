//! The differences between two plans, in groups that can be taken without the others.

use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;

use crate::roster::Plan;

/// The (person, day) cells that differ. Two are in one part if they share a person or a day, or are joined by others
/// that do. A rule across people can still tie two parts, so each is to be scored before it is trusted.
pub fn independent_parts(plan: &Plan, earlier: &Plan) -> Vec<Vec<(usize, usize)>> {
    let (moves, people) = (plan.moves_from(earlier), plan.rows.len());
    let mut joined = UnionFind::new(people + plan.rows.first().map_or(0, Vec::len));
    moves.iter().for_each(|&(person, day)| _ = joined.union(person, people + day));
    let mut parts: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
    moves.into_iter().for_each(|cell| parts.entry(joined.find(cell.0)).or_default().push(cell));
    parts.into_values().collect()
}
