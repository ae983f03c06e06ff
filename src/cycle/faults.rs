//! Where a ring breaks its group's rules, as the rules' own scorers see it when the ring is worked over and over.

use std::sync::Arc;

use super::cell::Cell;
use super::model::Model;
use crate::rules::{Finding, Kind, Rank, Scorer};
use crate::scenario::cycle::rules::binding;
use crate::workplace::Row;

/// What is wrong with some days of a ring. A `rule` is a place in the group's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// With the figures of the scorer's [`Finding`].
    Broken {
        rule: usize,
        found: i64,
        limit: i64,
    },
    /// A run with a greatest length fills the ring, and so never ends.
    Endless {
        rule: usize,
    },
    Unpinned(Cell),
}

/// Calls `report` with the place, the length, the units of breach and the kind of each fault.
pub fn find_faults(model: &Model, ring: usize, cells: &[Cell], mut report: impl FnMut(usize, usize, u64, Fault)) {
    let (rules, length) = (model.rules_of(ring), cells.len());
    // One lap is judged. The rules read the days before it, and a run that begins in it ends within the next.
    let lead = rules.memory() + 7;
    let (lap, days) = (lead..lead + length, 2 * (lead + length));
    let place = |day: usize| (day + lead * (length - 1)) % length;
    let workplace = model.cycle.workplace(days);
    let duties: Vec<_> =
        model.cells().map(|cell| cell.shift().map(|shift| Arc::new(workplace.fullest_form(shift, false)))).collect();
    let unrolled: Vec<_> = (0..days).map(|day| duties[cells[place(day)].index()].clone()).collect();
    let row = Row::new(&workplace, 0, &unrolled);
    for (rule, own) in rules.list.iter().enumerate() {
        let Scorer::Row(judge) = own.scorer(&binding(&workplace)) else { unreachable!("a cycle's rules are personal") };
        for Finding { days: wrong, units, found, limit, .. } in judge(row) {
            let units = units.div_ceil(Rank::UNIT);
            if lap.contains(&wrong.start) {
                let (first, count) = match own.kind {
                    // The whole run is shown. Its scorer points past the longest allowed, or past its end.
                    Kind::DaysInARow(_) | Kind::DaysOffInARow(_) => {
                        (wrong.start - found.min(limit) as usize, found as usize)
                    }
                    _ => (wrong.start, wrong.len()),
                };
                report(place(first), count, units, Fault::Broken { rule, found, limit });
            } else if wrong.start < lap.start && wrong.end > lap.end + length + 7 {
                let units = units * length as u64 / wrong.len() as u64;
                report(0, length, units.max(1), Fault::Endless { rule });
            }
        }
    }
}
