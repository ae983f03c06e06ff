//! Solves a cycle section: settles the number of rows, searches, and explains a failure.

use super::automaton::Automaton;
use super::cause::explain;
use super::effort::Effort;
use super::model::{Cell, Model, Rules, Slot};
use super::programme::{Cover, Existence, Programme};
use super::search::{Depth, Search};
use super::shortlist::Design;
use crate::scenario::Cycle;
use crate::scenario::cycle::MOST_ROWS;
use crate::solving::{Budget, Status};

/// A number of rows that is still open after this is passed over.
const WORK_PER_ROW_COUNT: u64 = 300_000;

#[derive(Clone, Debug)]
pub struct Solution {
    pub model: Model,
    pub status: Status,
    /// Valid plans, best first, no two of them rotations of each other; or else the closest alone.
    /// Never empty.
    pub designs: Vec<Design>,
    /// Why no cycle exists and what would give one, or what was left unproven.
    pub notes: Vec<String>,
}

pub fn automata(model: &Model) -> Option<Vec<Automaton>> {
    let cells: Vec<Cell> = model.cells().collect();
    model.groups.iter().map(|rules| Automaton::new(rules, &cells).map(Automaton::in_blocks)).collect()
}

/// A season and day that takes more people than the rows hold, and how many.
pub fn understaffed_day(model: &Model, rows: &[usize]) -> Option<(usize, usize, usize)> {
    // People come in whole teams.
    let step: u32 = model.groups.iter().fold(0, |step, rules| num_integer::gcd(step, rules.team));
    let mut taken: Vec<usize> = vec![0; model.seasons() * model.days];
    for &Slot { season, day, needed, .. } in &model.slots {
        taken[season * model.days + day] += needed.next_multiple_of(step) as usize;
    }
    let (busiest, &most): (usize, &usize) = taken.iter().enumerate().rev().max_by_key(|&(_, people)| people)?;
    (most > model.people(rows)).then_some((busiest / model.days, busiest % model.days, most))
}

pub fn exists(model: &Model, rows: &[usize], effort: &mut Effort, work: u64) -> Existence {
    let mark: u64 = effort.after(work);
    if understaffed_day(model, rows).is_some() {
        return Existence::None;
    }
    let automata: Option<Vec<Automaton>> = (!effort.is_spent()).then(|| automata(model)).flatten();
    let programme: Option<Programme> = automata.as_ref().and_then(|it| Programme::new(model, rows, it, Cover::Met));
    programme.map_or(Existence::Unknown, |mut it| it.any(effort, mark))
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
    let days: Option<usize> =
        work.zip(rules.blocks[Cell::OFF.index()].max).map(|(work, rest)| work + work / rules.work.min * rest);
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
    for rows in counts().take_while(|rows| rows[group] <= most_rows(model, group)) {
        match exists(model, &rows, effort, WORK_PER_ROW_COUNT) {
            Existence::None => {}
            Existence::Unknown => is_fewest = false,
            existence => return Count { rows, existence, is_fewest },
        }
    }
    Count { rows: first, existence: if is_fewest { Existence::None } else { Existence::Unknown }, is_fewest }
}

/// `cycle` must have passed [`Cycle::validate`]. A plan saved in it is a first guess.
pub fn solve(cycle: &Cycle, budget: &Budget) -> Solution {
    solve_to(Depth::Quick, cycle, budget)
}

/// [`solve`], with many times the work for the preferences.
pub fn solve_thoroughly(cycle: &Cycle, budget: &Budget) -> Solution {
    solve_to(Depth::Thorough, cycle, budget)
}

fn solve_to(depth: Depth, cycle: &Cycle, budget: &Budget) -> Solution {
    let model: Model = Model::new(cycle);
    let mut effort: Effort = Effort::new(budget);
    let given: Vec<usize> = cycle.groups.iter().map(|group| group.rows.unwrap_or(1).into()).collect();
    let open: Option<usize> = cycle.groups.iter().position(|group| group.rows.is_none());
    let Count { rows, existence, is_fewest }: Count = match open {
        Some(group) => fewest_rows(&model, group, &given, &mut effort),
        None => {
            let existence: Existence = understaffed_day(&model, &given).map_or(Existence::Unknown, |_| Existence::None);
            Count { rows: given, existence, is_fewest: true }
        }
    };
    let automata: Option<Vec<Automaton>> = automata(&model);
    let (status, designs): (Status, Vec<Design>) =
        Search::new(&model, &rows, automata.as_deref(), &mut effort, depth).run(existence);
    let (status, notes): (Status, Vec<String>) = match status {
        Status::Infeasible if is_fewest => {
            let any: Option<String> = open.map(|_| format!("No number of rows up to {MOST_ROWS} gives a cycle"));
            (Status::Infeasible, any.into_iter().chain(explain(&model, &rows, &mut effort)).collect())
        }
        Status::Infeasible | Status::Unknown => {
            (Status::Unknown, vec!["No cycle was found in time, and none was ruled out".to_owned()])
        }
        _ if !is_fewest => (Status::Feasible, vec!["Fewer rows were not ruled out in time".to_owned()]),
        status => (status, Vec::new()),
    };

    Solution { model, status, designs, notes }
}
