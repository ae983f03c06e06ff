//! Why no cycle exists: a set of limits that cannot hold together, and changes that are enough.

use super::effort::Effort;
use super::existence::{exists, understaffed_day};
use super::model::Model;
use super::programme::Existence;
use crate::rules::{self, End, Role, Scale};
use crate::scenario::Cycle;
use crate::scenario::cycle::{Group, Limits, MOST_ROWS};

/// For each question of whether a cycle exists. One left open keeps its limit in the cause.
const WORK_PER_QUESTION: u64 = 20_000;
/// The nearest number of rows is the remedy most wanted, so it is not passed over as lightly.
const WORK_PER_ROW_COUNT: u64 = 100_000;
/// How far a number is moved in search of a remedy.
const MOST_STEPS: u16 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocks {
    Work,
    Rest,
    Shift(usize),
}

/// Something that a group asks of its cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Pins,
    /// One of its `rules`.
    Own(usize),
    Only,
    Hours,
    Banned,
    Forward,
    ChangeAfterRest,
    /// Blocks of at least, or at most, so many days.
    Least(Blocks, u16),
    Most(Blocks, u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Rule(usize, Rule),
    NoSpare,
    Demand,
}

pub enum Cause {
    /// One day takes more people than the rows hold.
    Understaffed { season: usize, day: usize, needed: usize },
    /// These cannot all hold. The plainest is first.
    Conflict(Vec<Limit>),
}

/// One change under which a cycle exists.
#[derive(Clone)]
pub enum Remedy {
    Rows {
        group: usize,
        rows: usize,
    },
    /// A group's limit on its blocks becomes this one.
    Loosen(usize, Rule),
    /// One of a group's `rules` becomes this one.
    Ease(usize, Box<rules::Rule>),
    Lift(usize, Rule),
    AllowSpare,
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
}

impl Rule {
    /// Takes the rule out, and returns whether it was there.
    fn lift(self, cycle: &mut Cycle, group: usize) -> bool {
        let own: &mut Group = &mut cycle.groups[group];
        match self {
            Self::Pins => !std::mem::take(&mut own.pins).is_empty(),
            Self::Own(index) => {
                own.rules.remove(index);
                true
            }
            Self::Only => !std::mem::take(&mut own.only).is_empty(),
            Self::Hours => std::mem::take(&mut own.weekly_hours) != Limits::default(),
            Self::Banned => !std::mem::take(&mut own.banned).is_empty(),
            Self::Forward => std::mem::take(&mut own.forward),
            Self::ChangeAfterRest => std::mem::take(&mut own.change_after_rest),
            Self::Least(blocks, _) => blocks.limits(cycle, group).min.take().is_some_and(|min| min > 1),
            Self::Most(blocks, _) => blocks.limits(cycle, group).max.take().is_some(),
        }
    }

    /// The cycles that loosen this rule, least first, each with its change.
    fn loosenings(self, model: &Model, group: usize) -> Vec<(Cycle, Remedy)> {
        let mut cycle = model.cycle.clone();
        let (Self::Least(blocks, days) | Self::Most(blocks, days)) = self else {
            self.lift(&mut cycle, group);
            let mut changes =
                if let Self::Own(index) = self { easings(&model.cycle, group, index) } else { Vec::new() };
            changes.push((cycle, Remedy::Lift(group, self)));
            return changes;
        };
        let loosen = |step: u16| {
            let limits = blocks.limits(&mut cycle, group);
            let looser = match self {
                Self::Least(..) => {
                    Self::Least(blocks, *limits.min.insert(days.checked_sub(step).filter(|&min| min > 0)?))
                }
                _ => Self::Most(blocks, *limits.max.insert(days + step)),
            };
            Some((cycle.clone(), Remedy::Loosen(group, looser)))
        };
        (1..=MOST_STEPS).map_while(loosen).collect()
    }
}

/// The cycles in which one limit of one of a group's `rules` is a few days, weekends or hours easier, least first.
fn easings(cycle: &Cycle, group: usize, index: usize) -> Vec<(Cycle, Remedy)> {
    let rule = &cycle.groups[group].rules[index];
    let ease = |step: u16, field: usize| {
        let mut eased = rule.clone();
        let parameter = eased.parameters().swap_remove(field);
        let Role::Figure(figure) = parameter.value.role() else { return None };
        let step = i64::from(step) * if figure.scale() == Scale::Minutes { 60 } else { 1 };
        let value = figure.get()? + if parameter.end? == End::Least { -step } else { step };
        figure.set((value > 0).then_some(value)?);
        let mut cycle = cycle.clone();
        cycle.groups[group].rules[index] = eased.clone();
        cycle.validate().is_ok().then(|| (cycle, Remedy::Ease(group, Box::new(eased))))
    };
    let fields = rule.clone().parameters().len();
    (1..=MOST_STEPS).flat_map(|step| (0..fields).filter_map(move |field| ease(step, field))).collect()
}

/// In the order in which they are let go: what is left is the plainest cause.
fn limits(model: &Model) -> Vec<Limit> {
    let groups = 0..model.groups.len();
    let plain = [Rule::Pins, Rule::Only, Rule::Banned, Rule::Forward, Rule::ChangeAfterRest, Rule::Hours];
    let mut limits: Vec<Limit> =
        plain.into_iter().flat_map(|rule| groups.clone().map(move |group| Limit::Rule(group, rule))).collect();
    let mut cycle = model.cycle.clone();
    // From the last, so that letting go of one does not move those still to be tried.
    for (group, own) in cycle.groups.iter().enumerate() {
        limits.extend((0..own.rules.len()).rev().map(|index| Limit::Rule(group, Rule::Own(index))));
    }
    for blocks in (0..cycle.shifts.len()).map(Blocks::Shift).chain([Blocks::Rest, Blocks::Work]) {
        let set: Vec<Limits<u16>> = groups.clone().map(|group| *blocks.limits(&mut cycle, group)).collect();
        let least = groups.clone().filter_map(|group| Some(Limit::Rule(group, Rule::Least(blocks, set[group].min?))));
        let most = groups.clone().filter_map(|group| Some(Limit::Rule(group, Rule::Most(blocks, set[group].max?))));
        limits.extend(least.chain(most));
    }
    limits.extend([Limit::NoSpare, Limit::Demand]);
    limits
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

fn other_rows(model: &Model, rows: &[usize], effort: &mut Effort) -> Vec<Remedy> {
    let nearest = |group: usize| {
        let mut near =
            (1..=usize::from(MOST_STEPS)).flat_map(|step| [rows[group] + step, rows[group].saturating_sub(step)]);
        let works = |&other: &usize| {
            let rows: Vec<usize> = [&rows[..group], &[other], &rows[group + 1..]].concat();
            (model.pinned_rows(group)..=MOST_ROWS.into()).contains(&other)
                && exists(model, &rows, effort, WORK_PER_ROW_COUNT).is_found()
        };
        near.find(works).map(|rows| Remedy::Rows { group, rows })
    };
    (0..rows.len()).filter(|&group| model.cycle.groups[group].rows.is_some()).filter_map(nearest).collect()
}

fn least_loosening(model: &Model, rows: &[usize], limit: Limit, effort: &mut Effort) -> Option<Remedy> {
    let changes = match limit {
        Limit::Rule(group, rule) => rule.loosenings(model, group),
        Limit::NoSpare => vec![(Cycle { spare: true, ..model.cycle.clone() }, Remedy::AllowSpare)],
        Limit::Demand => Vec::new(),
    };
    let works = |(cycle, _): &(Cycle, Remedy)| exists(&Model::new(cycle), rows, effort, WORK_PER_QUESTION).is_found();
    changes.into_iter().find(works).map(|(_, remedy)| remedy)
}

/// There must be proof that no cycle has `rows`.
pub fn explain(model: &Model, rows: &[usize], effort: &mut Effort) -> (Cause, Vec<Remedy>) {
    if let Some((season, day, needed)) = understaffed_day(model, rows) {
        return (Cause::Understaffed { season, day, needed }, other_rows(model, rows, effort));
    }
    let mut conflict = conflict(model, rows, effort);
    let mut remedies = other_rows(model, rows, effort);
    remedies.extend(conflict.iter().filter_map(|&limit| least_loosening(model, rows, limit, effort)));
    conflict.reverse();
    (Cause::Conflict(conflict), remedies)
}
