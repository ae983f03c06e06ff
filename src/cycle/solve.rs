//! Solves a cycle section: settles the number of rows, searches, and explains a failure.

use super::automaton::Automaton;
use super::cause::{Cause, Remedy, explain};
use super::effort::Effort;
use super::existence::{automata, exists, understaffed_day};
use super::model::{Model, Rules};
use super::programme::Existence;
use super::search::{Depth, Search};
use super::shortlist::Design;
use crate::scenario::Cycle;
use crate::scenario::cycle::MOST_ROWS;
use crate::solving::{Budget, Status};

/// A number of rows that is still open after this is passed over.
const WORK_PER_ROW_COUNT: u64 = 300_000;

/// Why a solve gave no cycle, or what it left unproven.
pub enum Finding {
    /// No cycle has `rows`. Where they were left open, `with_any_rows` says that no other number would do.
    Impossible {
        rows: Vec<usize>,
        with_any_rows: bool,
        cause: Cause,
        remedies: Vec<Remedy>,
    },
    Undecided,
    FewerRowsUndecided,
}

/// The outcome of seeking the fewest rows for the group that leaves them open.
struct Count {
    rows: Vec<usize>,
    /// Of a cycle with `rows`; `None` speaks for every count.
    existence: Existence,
    is_fewest: bool,
}

/// With no one spare there is only so much work, and so only so many rests to put between it.
fn most_rows(model: &Model, group: usize) -> usize {
    let rules: &Rules = &model.groups[group];
    let slots = model.slots.iter().filter(|slot| slot.season == 0);
    let work: Option<usize> = slots.map(|slot| slot.most.map(|most| (most / rules.team) as usize)).sum();
    let days = work
        .zip(rules.automaton())
        .and_then(|(work, automaton)| Some(work + work / automaton.shortest_work() * automaton.longest_rest()?));
    days.map_or(usize::MAX, |days| days / model.days).min(MOST_ROWS.into())
}

fn fewest_rows(model: &Model, group: usize, given: &[usize], effort: &mut Effort) -> Count {
    let with = |count: usize| [&given[..group], &[count], &given[group + 1..]].concat();
    let counts = || {
        (model.pinned_rows(group)..=MOST_ROWS.into())
            .map(with)
            .skip_while(|rows| understaffed_day(model, rows).is_some())
    };
    let first: Vec<usize> = counts().next().unwrap_or_else(|| with(model.pinned_rows(group)));
    let mut is_fewest: bool = true;
    let most = most_rows(model, group);
    for rows in counts().take_while(|rows| rows[group] <= most) {
        match exists(model, &rows, effort, WORK_PER_ROW_COUNT) {
            Existence::None => {}
            Existence::Unknown => is_fewest = false,
            existence => return Count { rows, existence, is_fewest },
        }
    }
    Count { rows: first, existence: if is_fewest { Existence::None } else { Existence::Unknown }, is_fewest }
}

pub fn run(depth: Depth, model: &Model, budget: &Budget) -> (Status, Vec<Design>, Option<Finding>) {
    let cycle: &Cycle = &model.cycle;
    let mut effort: Effort = Effort::new(budget);
    let given: Vec<usize> = cycle.groups.iter().map(|group| group.rows.unwrap_or(1).into()).collect();
    let open: Option<usize> = cycle.groups.iter().position(|group| group.rows.is_none());
    let Count { rows, existence, is_fewest }: Count = match open {
        Some(group) => fewest_rows(model, group, &given, &mut effort),
        None => {
            let existence: Existence = understaffed_day(model, &given).map_or(Existence::Unknown, |_| Existence::None);
            Count { rows: given, existence, is_fewest: true }
        }
    };
    let automata: Option<Vec<Automaton>> = automata(model);
    let (status, designs): (Status, Vec<Design>) =
        Search::new(model, &rows, automata.as_deref(), &mut effort, depth).run(existence);
    let (status, finding) = match status {
        Status::Infeasible if is_fewest => {
            let (cause, remedies) = explain(model, &rows, &mut effort);
            (status, Some(Finding::Impossible { rows, with_any_rows: open.is_some(), cause, remedies }))
        }
        Status::Infeasible | Status::Unknown => (Status::Unknown, Some(Finding::Undecided)),
        _ if !is_fewest => (Status::Feasible, Some(Finding::FewerRowsUndecided)),
        status => (status, None),
    };
    (status, designs, finding)
}
