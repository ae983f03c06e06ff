//! Why no cycle exists: a set of limits that cannot hold together, and changes that are enough.

use super::effort::Effort;
use super::model::{Cell, Model};
use super::programme::Existence;
use super::solve::{exists, understaffed_day};
use super::words::{count, hours_limits};
use crate::scenario::Cycle;
use crate::scenario::cycle::{Group, Limits, MOST_ROWS};

/// For each question of whether a cycle exists. One left open keeps its limit in the cause.
const WORK_PER_QUESTION: u64 = 20_000;
/// The nearest number of rows is the remedy most wanted, so it is not passed over as lightly.
const WORK_PER_ROW_COUNT: u64 = 100_000;
/// How far a number is moved in search of a remedy.
const MOST_STEPS: u16 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Blocks {
    Work,
    Rest,
    Shift(usize),
}

/// Something that a group asks of its cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rule {
    Pins,
    Only,
    Hours,
    Banned,
    Forward,
    ChangeAfterRest,
    Least(Blocks),
    Most(Blocks),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Limit {
    Rule(usize, Rule),
    NoSpare,
    Demand,
}

impl Blocks {
    fn limits(self, cycle: &mut Cycle, group: usize) -> &mut Limits<u16> {
        let own: &mut Group = &mut cycle.groups[group];
        match self {
            Self::Work => &mut own.work_block,
            Self::Rest => &mut own.rest_block,
            Self::Shift(shift) => own.shift_blocks.entry(cycle.shifts[shift].id.clone()).or_default(),
        }
    }

    fn describe(self, model: &Model, bound: &str, days: Option<u16>) -> String {
        let name: &str = match self {
            Self::Work => "work",
            Self::Rest => "rest",
            Self::Shift(shift) => model.shift_name(Cell::of_shift(shift)),
        };
        format!("{name} blocks of at {bound} {}", count(days.unwrap_or(1).into(), "day"))
    }
}

impl Rule {
    /// Takes the rule out, and returns whether it was there.
    fn lift(self, cycle: &mut Cycle, group: usize) -> bool {
        let own: &mut Group = &mut cycle.groups[group];
        match self {
            Self::Pins => !std::mem::take(&mut own.pins).is_empty(),
            Self::Only => !std::mem::take(&mut own.only).is_empty(),
            Self::Hours => std::mem::take(&mut own.weekly_hours) != Limits::default(),
            Self::Banned => !std::mem::take(&mut own.banned).is_empty(),
            Self::Forward => std::mem::take(&mut own.forward),
            Self::ChangeAfterRest => std::mem::take(&mut own.change_after_rest),
            Self::Least(blocks) => blocks.limits(cycle, group).min.take().is_some_and(|min| min > 1),
            Self::Most(blocks) => blocks.limits(cycle, group).max.take().is_some(),
        }
    }

    fn describe(self, model: &Model, cycle: &mut Cycle, group: usize) -> String {
        let words: String = match self {
            Self::Pins => "the pins".to_owned(),
            Self::Only => "keeping to its own shifts".to_owned(),
            Self::Hours => format!("{} a week", hours_limits(cycle.groups[group].weekly_hours)),
            Self::Banned => "the banned sequences".to_owned(),
            Self::Forward => "forward rotation".to_owned(),
            Self::ChangeAfterRest => "a change of shift only after rest".to_owned(),
            Self::Least(blocks) => blocks.describe(model, "least", blocks.limits(cycle, group).min),
            Self::Most(blocks) => blocks.describe(model, "most", blocks.limits(cycle, group).max),
        };
        words + &for_group(model, group)
    }

    /// The cycles that loosen this rule, least first, each with the change in words.
    fn loosenings(self, model: &Model, group: usize) -> Vec<(Cycle, String)> {
        let mut cycle: Cycle = model.cycle.clone();
        let (Self::Least(blocks) | Self::Most(blocks)) = self else {
            let words: String = format!("without {}", self.describe(model, &mut cycle, group));
            self.lift(&mut cycle, group);
            return vec![(cycle, words)];
        };
        let step = |_| {
            let limits: &mut Limits<u16> = blocks.limits(&mut cycle, group);
            match self {
                Self::Least(_) => limits.min = Some(limits.min.filter(|&min| min > 1)? - 1),
                _ => limits.max = Some(limits.max? + 1),
            }
            Some((cycle.clone(), format!("with {}", self.describe(model, &mut cycle, group))))
        };
        (0..MOST_STEPS).map_while(step).collect()
    }
}

fn for_group(model: &Model, group: usize) -> String {
    if model.groups.len() > 1 { format!(" for {}", model.group_name(group)) } else { String::new() }
}

/// In the order in which they are let go: what is left is the plainest cause.
fn limits(model: &Model) -> Vec<Limit> {
    let blocks = (0..model.cycle.shifts.len()).map(Blocks::Shift).chain([Blocks::Rest, Blocks::Work]);
    let plain: [Rule; 6] = [Rule::Pins, Rule::Only, Rule::Banned, Rule::Forward, Rule::ChangeAfterRest, Rule::Hours];
    let rules = plain.into_iter().chain(blocks.flat_map(|blocks| [Rule::Least(blocks), Rule::Most(blocks)]));
    let rules = rules.flat_map(|rule| (0..model.groups.len()).map(move |group| Limit::Rule(group, rule)));
    rules.chain([Limit::NoSpare, Limit::Demand]).collect()
}

/// Lets go of each limit in turn, for good if there is still no cycle.
fn conflict(model: &Model, rows: &[usize], effort: &mut Effort) -> Vec<Limit> {
    let mut cycle: Cycle = model.cycle.clone();
    let is_needed = |limit: &Limit| {
        let mut looser: Cycle = cycle.clone();
        let was_set: bool = match *limit {
            Limit::Rule(group, rule) => rule.lift(&mut looser, group),
            Limit::NoSpare => !std::mem::replace(&mut looser.spare, true),
            Limit::Demand => true,
        };
        let mut looser: Model = Model::new(&looser);
        if *limit == Limit::Demand {
            looser.slots.iter_mut().for_each(|slot| (slot.needed, slot.most) = (0, None));
        }
        let is_needed: bool = was_set && exists(&looser, rows, effort, WORK_PER_QUESTION) != Existence::None;
        if !is_needed {
            cycle = looser.cycle;
        }
        is_needed
    };
    limits(model).into_iter().filter(is_needed).collect()
}

fn remedies(model: &Model, rows: &[usize], conflict: &[Limit], effort: &mut Effort) -> Vec<String> {
    let mut remedies: Vec<String> = Vec::new();
    for group in (0..rows.len()).filter(|&group| model.cycle.groups[group].rows.is_some()) {
        let near =
            (1..=usize::from(MOST_STEPS)).flat_map(|step| [rows[group] + step, rows[group].saturating_sub(step)]);
        let works = |&other: &usize| {
            let rows: Vec<usize> = [&rows[..group], &[other], &rows[group + 1..]].concat();
            (model.pinned_rows(group)..=MOST_ROWS.into()).contains(&other)
                && exists(model, &rows, effort, WORK_PER_ROW_COUNT).is_found()
        };
        let found: Option<usize> = near.into_iter().find(works);
        remedies.extend(found.map(|rows| format!("with {}{}", count(rows, "row"), for_group(model, group))));
    }
    for &limit in conflict {
        let changes: Vec<(Cycle, String)> = match limit {
            Limit::Rule(group, rule) => rule.loosenings(model, group),
            Limit::NoSpare => {
                vec![(Cycle { spare: true, ..model.cycle.clone() }, "with spare people allowed".to_owned())]
            }
            Limit::Demand => Vec::new(),
        };
        let found = changes
            .into_iter()
            .find(|(cycle, _)| exists(&Model::new(cycle), rows, effort, WORK_PER_QUESTION).is_found());
        remedies.extend(found.map(|(_, words)| words));
    }
    remedies
}

/// The cause, then the remedies if any were found. There must be proof that no cycle has `rows`.
pub fn explain(model: &Model, rows: &[usize], effort: &mut Effort) -> Vec<String> {
    let sizes: Vec<String> = rows.iter().map(|&rows| count(rows, "row")).collect();
    let opening: String = format!("No cycle of {} exists", sizes.join(" and "));
    let (cause, conflict): (String, Vec<Limit>) = match understaffed_day(model, rows) {
        Some((season, day, needed)) => {
            let (scope, day, people): (String, String, usize) =
                (model.scope(None, Some(season)), model.day_name(day), model.people(rows));
            (format!("{opening}: {scope}{day} takes {needed} people, and the rows hold {people}"), Vec::new())
        }
        None => {
            let conflict: Vec<Limit> = conflict(model, rows, effort);
            let describe = |limit: &Limit| match *limit {
                Limit::Rule(group, rule) => rule.describe(model, &mut model.cycle.clone(), group),
                Limit::NoSpare => "no one spare".to_owned(),
                Limit::Demand => "the demand".to_owned(),
            };
            let parts: Vec<String> = conflict.iter().rev().map(describe).collect();
            let link: &str = if parts.len() == 1 { "This cannot hold" } else { "These cannot all hold" };
            (format!("{opening}. {link}: {}", parts.join("; ")), conflict)
        }
    };
    let remedies: Vec<String> = remedies(model, rows, &conflict, effort);
    let remedy: Option<String> = (!remedies.is_empty()).then(|| format!("There is one {}", remedies.join(", or ")));
    [cause].into_iter().chain(remedy).collect()
}
