//! Everything that must hold, cut into parts that can be left out one by one.

pub mod words;

use std::ops::Range;

use jiff::civil::Date;

use crate::explain::Case;
use crate::explain::case::unpriced;
use crate::roster::model::{BoundRule, CellWish, Model, Pinned, Worker};
use crate::roster::score::{Cause, Item};
use crate::scenario::{Absence, Days, Hours, Invalid, Name, Person, Pin, Roster, Rule, ShiftId, TimeOff, Wish};

/// In the order in which they are left out, so that a conflict rests on the plainest facts.
/// The staff, their dates and skills, the shifts, the opening hours, the history and what is over are given, and are no parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    /// A rule across people.
    Shared {
        rule: usize,
    },
    Rule {
        rule: usize,
        person: usize,
    },
    Most {
        slot: usize,
    },
    Required {
        slot: usize,
    },
    /// The person's hard wishes for the day.
    Wish {
        day: usize,
        person: usize,
    },
    Pin {
        day: usize,
        person: usize,
    },
    /// The absences and leave that begin on a day, which may lie just outside the plan.
    Away {
        day: i32,
        person: usize,
    },
}

fn comes(roster: &Roster, entry: &Person, days: Days, date: Date) -> bool {
    roster.falls_on(days, date) && (days.dates().is_some() || !entry.except.contains(&date))
}

/// A person's unavailable times on a day, and their absences that count, all dated. Each of the latter has its own
/// hours, so that it counts the same whichever others are left out.
pub fn away_on(case: &Case, person: usize, day: i32) -> (Vec<Absence>, Vec<TimeOff>) {
    let (worker, date) = (&case.model.people[person], case.roster.date(day));
    let (entry, days) = (&case.roster.staff[worker.entry], Days::On(date));
    let absences = entry.unavailable.iter().filter(|absence| comes(&case.roster, entry, absence.days, date));
    let time_off = worker.credits(day..day + 1).iter().map(|credit| TimeOff {
        hours: Some(Hours(credit.counts)),
        ..TimeOff::new(credit.kind.as_str(), Absence { days, time: credit.time })
    });
    (absences.map(|&absence| Absence { days, ..absence }).collect(), time_off.collect())
}

pub fn hard_wishes(worker: &Worker, day: usize) -> impl Iterator<Item = &CellWish> {
    worker.wishes_on(day).iter().filter(|wish| wish.cost.is_none())
}

/// Sorted.
pub fn all(case: &Case) -> Vec<Part> {
    let model: &Model = &case.model;
    let mut parts: Vec<Part> = Vec::new();
    for (rule, bound) in model.rules.iter().enumerate() {
        match &bound.rule {
            soft if !soft.is_hard() || bound.members.is_empty() => {}
            hard if hard.spans_people() => parts.push(Part::Shared { rule }),
            _ => parts.extend(bound.members.iter().map(|&person| Part::Rule { rule, person })),
        }
    }
    for (slot, figures) in model.slots.iter().enumerate() {
        parts.extend(figures.most.map(|_| Part::Most { slot }));
        parts.extend((figures.required > 0).then_some(Part::Required { slot }));
    }
    for (person, worker) in model.people.iter().enumerate() {
        for day in 0..model.days() {
            parts.extend(hard_wishes(worker, day).next().map(|_| Part::Wish { day, person }));
            parts.extend(model.pin(person, day).map(|_| Part::Pin { day, person }));
        }
        let is_away = |&day: &i32| away_on(case, person, day) != (Vec::new(), Vec::new());
        parts.extend((-1..model.days() as i32 + 2).filter(is_away).map(|day| Part::Away { day, person }));
    }
    parts.retain(|part| {
        part.person().zip(part.day(model)).is_none_or(|(person, day)| {
            day < 0 || !model.is_fact(person, day as usize) || matches!(part, Part::Away { .. })
        })
    });
    parts.sort_unstable();
    parts
}

impl Part {
    pub fn person(self) -> Option<usize> {
        match self {
            Self::Rule { person, .. }
            | Self::Wish { person, .. }
            | Self::Pin { person, .. }
            | Self::Away { person, .. } => Some(person),
            Self::Shared { .. } | Self::Most { .. } | Self::Required { .. } => None,
        }
    }

    pub fn day(self, model: &Model) -> Option<i32> {
        match self {
            Self::Most { slot } | Self::Required { slot } => Some(model.slots[slot].day as i32),
            Self::Wish { day, .. } | Self::Pin { day, .. } => Some(day as i32),
            Self::Away { day, .. } => Some(day),
            Self::Shared { .. } | Self::Rule { .. } => None,
        }
    }

    /// In days; a rule is never far.
    pub fn distance(self, model: &Model, days: &Range<usize>) -> i32 {
        self.day(model).map_or(0, |day| (days.start as i32 - day).max(day + 1 - days.end as i32).max(0))
    }

    /// Whether they are of one kind, and of one rule.
    pub fn is_like(self, other: Self) -> bool {
        match (self, other) {
            (Self::Shared { rule }, Self::Shared { rule: other })
            | (Self::Rule { rule, .. }, Self::Rule { rule: other, .. }) => rule == other,
            _ => std::mem::discriminant(&self) == std::mem::discriminant(&other),
        }
    }

    /// The parts that a breach may be a breach of.
    pub fn broken_by(item: &Item) -> Vec<Self> {
        let (person, day): (usize, usize) = (item.person.unwrap_or_default(), item.days.start);
        match item.cause {
            Cause::BelowRequired(ref run) => run.clone().map(|slot| Self::Required { slot }).collect(),
            Cause::AboveMost(ref run) => run.clone().map(|slot| Self::Most { slot }).collect(),
            Cause::Rule { rule, .. } => vec![Self::Shared { rule }, Self::Rule { rule, person }],
            Cause::Wish(_) => vec![Self::Wish { day, person }],
            Cause::Clash(_) => vec![Self::Pin { day, person }, Self::Away { day: day as i32, person }],
            Cause::StandIn | Cause::Bank | Cause::BelowDesired(_) | Cause::AboveDesired(_) => Vec::new(),
        }
    }
}

/// The model in which only `parts`, which are sorted, must hold, and nothing has a price.
pub fn model_of(case: &Case, parts: &[Part]) -> Result<Model, Invalid> {
    let mut roster: Roster = Roster::clone(&case.roster);
    roster.staff = (0..case.model.people.len()).map(|person| always_free(case, person)).collect();
    (roster.rules, roster.wishes, roster.pins, roster.published, roster.notes) = Default::default();
    for alike in parts.chunk_by(|one, next| one.is_like(*next)) {
        if let Part::Shared { rule } | Part::Rule { rule, .. } = alike[0] {
            roster.rules.push(rule_for(case, &case.model.rules[rule], alike));
        }
        alike.iter().for_each(|&part| add_to_a_cell(case, part, &mut roster));
    }
    let pay = case.model.rules.iter().filter(|bound| bound.rule.is_pay() && !bound.members.is_empty());
    roster.rules.extend(pay.map(|bound| rule_for(case, bound, &[])));
    // Demand is lifted from the slots alone: the shifts' skills and the fair share stay those of the whole.
    let mut model: Model = unpriced(roster)?;
    for (slot, figures) in model.slots.iter_mut().enumerate() {
        figures.most = figures.most.filter(|_| parts.binary_search(&Part::Most { slot }).is_ok());
        figures.required *= u32::from(parts.binary_search(&Part::Required { slot }).is_ok());
        figures.desired = figures.required;
    }
    Ok(model)
}

/// Leave before the plan stays: it counts toward the hours of the first week.
fn always_free(case: &Case, person: usize) -> Person {
    let earlier: Range<i32> = case.model.calendar.known().start - 7..-1;
    let absences = earlier.flat_map(|day| away_on(case, person, day).1).collect();
    let mut entry = case.roster.staff[case.model.people[person].entry].clone();
    // Demand may name the pool.
    entry.tags.extend(entry.count.map(|_| entry.name.clone()));
    Person {
        name: case.name(person).clone(),
        count: None,
        unavailable: Vec::new(),
        leave: Vec::new(),
        absences,
        ..entry
    }
}

/// With each person named, since the staff of a model of parts has no pools.
fn rule_for(case: &Case, bound: &BoundRule, parts: &[Part]) -> Rule {
    let names = |people: &[usize]| people.iter().map(|&person| case.name(person).clone()).collect::<Vec<Name>>();
    let people: Vec<usize> = parts.iter().filter_map(|part| part.person()).collect();
    let mut rule = bound.rule.clone();
    // A name would bind someone on every day, and a tag binds them only while they have it.
    if case.model.people.iter().any(Worker::has_changes) {
        let spared: Vec<usize> =
            bound.members.iter().copied().filter(|it| !people.is_empty() && !people.contains(it)).collect();
        rule.except.extend(names(&spared));
        return rule;
    }
    rule.rewrite_people(|name| {
        Some(names(case.model.people_named(name))).filter(|it| !it.is_empty()).unwrap_or(vec![name.clone()])
    });
    rule.only_for(names(if people.is_empty() { &bound.members } else { &people }))
}

fn add_to_a_cell(case: &Case, part: Part, roster: &mut Roster) {
    let model: &Model = &case.model;
    let Some((person, day)) = part.person().zip(part.day(model)) else { return };
    let (name, on): (&Name, Days) = (case.name(person), Days::On(roster.date(day)));
    let id = |shift: usize| model.shifts[shift].id.clone();
    match part {
        Part::Wish { day, .. } => roster.wishes.extend(hard_wishes(&model.people[person], day).map(|wish| {
            let (person, shift): (Name, Option<ShiftId>) = (name.clone(), wish.shift.map(id));
            if wish.is_for {
                Wish::For { person, on, shift, cost: None }
            } else {
                Wish::Against { person, on, shift, cost: None }
            }
        })),
        Part::Pin { day, .. } => match model.pin(person, day) {
            None => {}
            Some(Pinned::Off) => roster.pins.push(Pin::off(name, on)),
            Some(&Pinned::Shift(shift)) => {
                roster
                    .pins
                    .extend(model.parts_of(shift).map(|part| Pin { shift: Some(id(part)), ..Pin::off(name, on) }));
            }
            Some(Pinned::Duty(duty)) => {
                roster.pins.extend(model.assignments_of(person, day as i32, duty).map(Pin::from))
            }
        },
        _ => {
            let (absences, time_off) = away_on(case, person, day);
            roster.staff[person].unavailable.extend(absences);
            roster.staff[person].absences.extend(time_off);
        }
    }
}
