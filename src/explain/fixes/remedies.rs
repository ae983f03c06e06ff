//! The changes worth trying, for each part of a conflict.

use std::ops::Range;

use super::{A_SHIFT, Ladder, Remedy, loosen};
use crate::explain::Case;
use crate::explain::parts::Part;
use crate::explain::parts::words::{continues, day_words};
use crate::roster::edit::{DemandDay, Figure, Need};
use crate::roster::model::{Model, Slot, SlotKind};
use crate::roster::score::{Cause, Item, Level};
use crate::roster::{Duty, Rank};
use crate::rules::primitives::{Absences, Constraint, Coupling, Primitive};
use crate::scenario::{Absence, Days, Minutes, Money, Name, Person, Pin, Roster};
use crate::values::words::{counted, listed};

/// Of many parts that are alike, so many are tried.
const MOST_ALIKE: usize = 3;

/// Among fixes of one size, the order here is kept: what the manager can decide alone comes first.
pub fn ladders<'a>(case: &'a Case, breach: &Item, conflict: &[Part], all: &[Part]) -> Vec<Ladder<'a>> {
    let model: &Model = &case.model;
    let (own_slots, heads): (Range<usize>, usize) = match &breach.cause {
        Cause::BelowRequired(run) => (run.clone(), breach.units as usize / run.len()),
        Cause::AboveMost(run) => (run.clone(), (breach.units / Rank::UNIT) as usize / run.len()),
        _ => (0..0, 1),
    };
    // A conflict has only enough parts to be one short; mending more than that takes their like.
    let own: Vec<Part> = Part::broken_by(breach);
    let is_near = |part: &&Part| {
        own.contains(part) || heads > 1 && part.person().is_some() && part.day(model) == Some(breach.days.start as i32)
    };
    let mut parts: Vec<Part> = conflict.iter().chain(all.iter().filter(is_near)).copied().collect();
    parts.sort_unstable();
    parts.dedup();
    let mut kinds: Vec<&[Part]> = parts.chunk_by(|one, next| one.is_like(*next)).collect();
    kinds.sort_by_key(|alike| !matches!(alike[0], Part::Pin { .. }));
    let mut ladders: Vec<Ladder> = Vec::new();
    for mut alike in kinds.into_iter().map(<[Part]>::to_vec) {
        alike.sort_by_key(|part| (!conflict.contains(part), part.distance(model, &breach.days)));
        match alike[0] {
            Part::Shared { rule } => ladders.extend(loosen::ladders(case, rule, &[])),
            Part::Rule { rule, .. } => ladders.extend(rule_ladders(case, rule, &alike, heads)),
            Part::Most { .. } | Part::Required { .. } => {
                ladders.extend(demand_ladders(case, &alike, &own_slots, heads))
            }
            _ => ladders.extend(alike.chunks(heads).take(MOST_ALIKE).map(|cells| vec![freeing(case, cells)])),
        }
    }
    if breach.level == Level::Missing {
        ladders.push((heads..=heads + 1).map(|count| extra_people(case, own_slots.clone(), count)).collect());
    }
    ladders
}

fn rule_ladders<'a>(case: &'a Case, rule: usize, parts: &[Part], heads: usize) -> Vec<Ladder<'a>> {
    let people: Vec<usize> = parts.iter().filter_map(|part| part.person()).collect();
    let is_wider: bool = people.len() > 1 && case.model.rules[rule].members.len() > heads || people.len() < heads;
    let groups = people.chunks_exact(heads).take(MOST_ALIKE).chain(is_wider.then_some(&[][..]));
    let eased = groups.flat_map(|people| loosen::ladders(case, rule, people));
    loosen::breaks_added(case, rule).into_iter().chain(eased).collect()
}

/// Unpins cells, withdraws wishes, or ends absences.
fn freeing<'a>(case: &'a Case, parts: &[Part]) -> Remedy<'a> {
    let cells: Vec<(usize, i32)> = parts.iter().filter_map(|part| part.person().zip(part.day(&case.model))).collect();
    let is_one_day: bool = cells.iter().all(|cell| cell.1 == cells[0].1);
    let on = |day: i32| format!(" on {}", day_words(case, day));
    let name = |&(person, day): &(usize, i32)| {
        format!("{}{}", case.name(person), if is_one_day { String::new() } else { on(day) })
    };
    let who: String = listed(&cells.iter().map(name).collect::<Vec<String>>(), "and");
    let when: String = if is_one_day { on(cells[0].1) } else { String::new() };
    let kind: Part = parts[0];
    let words: String = match kind {
        Part::Pin { .. } => format!("Unpin {who}{when}"),
        Part::Wish { .. } => format!("Withdraw the promise to {who}{when}"),
        _ => format!("Make {who} available{when}"),
    };
    Remedy::new(words, A_SHIFT * cells.len() as i32, move |roster| {
        for &(person, day) in &cells {
            let (name, days): (&Name, Days) = (case.name(person), Days::On(roster.date(day)));
            match kind {
                Part::Pin { .. } => roster.unpin(name, days),
                Part::Wish { .. } => roster.clear_wishes(name, days),
                _ => roster.clear_away(name, Absence { days, time: None }),
            }
        }
    })
}

/// The breach's own slots first.
fn demand_ladders<'a>(case: &'a Case, parts: &[Part], own: &Range<usize>, heads: usize) -> Vec<Ladder<'a>> {
    let slot = |part: &Part| if let Part::Most { slot } | Part::Required { slot } = *part { Some(slot) } else { None };
    let slots: Vec<usize> = parts.iter().filter_map(slot).collect();
    let figure: Figure = if matches!(parts[0], Part::Most { .. }) { Figure::Most } else { Figure::Required };
    let has_own: bool = !own.is_empty() && own.clone().all(|slot| slots.contains(&slot));
    let others: Vec<usize> = slots.into_iter().filter(|slot| !(has_own && own.contains(slot))).collect();
    let runs =
        others.chunk_by(|&one, &next| continues(&case.model, one, next)).map(|run| run[0]..run[run.len() - 1] + 1);
    let ladder = |run: Range<usize>| {
        (heads..=heads + 1).filter_map(|by| moved_demand(case, run.clone(), figure, by as u32)).collect()
    };
    has_own.then(|| own.clone()).into_iter().chain(runs).take(MOST_ALIKE).map(ladder).collect()
}

fn time_of(model: &Model, run: &Range<usize>) -> Minutes {
    match model.slots[run.start].kind {
        SlotKind::Shift(_) => A_SHIFT,
        SlotKind::Period(_) => model.period * run.len() as i32,
    }
}

fn moved_demand(case: &Case, run: Range<usize>, figure: Figure, by: u32) -> Option<Remedy<'_>> {
    let (model, slots): (&Model, &[Slot]) = (&case.model, &case.model.slots[run.clone()]);
    let value = |slot: &Slot| match figure {
        Figure::Most => Some(slot.most? + slot.carried + by),
        _ => Some(slot.required.checked_sub(by)? + slot.carried + slot.left_open),
    };
    let values: Vec<u32> = slots.iter().map(value).collect::<Option<Vec<u32>>>()?;
    let change: String =
        if figure == Figure::Most { format!("Allow {by} more") } else { format!("Require {by} fewer") };
    let words: String =
        format!("{change} {} on {}", case.slots_words(run.start, run.end - 1), case.day_name(slots[0].day));
    Some(Remedy::new(words, time_of(model, &run) * by as i32, move |roster| {
        for (slot, &value) in slots.iter().zip(&values) {
            let day: DemandDay = DemandDay { date: case.date(slot.day), weekly: false };
            let time = if let SlotKind::Period(time) = slot.kind { time.start } else { Minutes::ZERO };
            roster.set_demand(day, &Need::of(&case.roster, &case.roster.demand[slot.entry]), time, figure, value);
        }
    }))
}

/// The rules for everyone that would ask more than `slot`'s one day of work of someone who comes only for that.
fn asking_for_more(case: &Case, slot: &Slot) -> Vec<usize> {
    let mut roster = Roster::clone(&case.roster);
    let name = extra_names(&case.model).next();
    add_for_a_day(case, &mut roster, Person { name: name.unwrap_or_default(), ..Person::default() }, slot.day as i32);
    let (extra, Ok(model)) = (case.model.people.len(), Model::new(&roster)) else { return Vec::new() };
    let duties = model.forms().iter().filter(|duty| model.can_work(extra, slot.day, duty));
    let some_duty = duties.map(|duty| &**duty).min_by_key(|duty| slot.kind != SlotKind::Shift(duty.shift));
    let row: Vec<Option<&Duty>> = (0..model.days()).map(|day| some_duty.filter(|_| day == slot.day)).collect();
    let asks_for_more = |constraint: &Constraint| match &constraint.primitive {
        Primitive::Price(_) => false,
        Primitive::Count(count) => {
            constraint.absences != Absences::Excuse && count.limits(&model, extra).iter().any(|it| it.min > 0)
        }
        Primitive::Sequence(_) => !model.charge(constraint, extra, &row).holds(),
        Primitive::Coupling(coupling) => matches!(coupling, Coupling::Shares { .. }),
    };
    let own = model.constraints_of(extra).map(|(_, constraint)| constraint);
    let mut rules: Vec<usize> = own.filter(|it| asks_for_more(it)).filter_map(|it| it.rule).collect();
    rules.dedup();
    rules
}

fn extra_names(model: &Model) -> impl Iterator<Item = Name> {
    (1..)
        .map(|number| Name::from(format!("Extra {number}").as_str()))
        .filter(|name| model.people_named(name).is_empty())
}

/// People who are there for one day, at the highest wage of the staff.
fn extra_people(case: &Case, run: Range<usize>, count: usize) -> Remedy<'_> {
    let (model, slot): (&Model, &Slot) = (&case.model, &case.model.slots[run.start]);
    let spared = asking_for_more(case, slot);
    let people: String = if count == 1 { "One more person".to_owned() } else { format!("{count} more people") };
    let skill: Option<Name> = slot.skill.map(|skill| model.skills[skill].name.clone());
    let audience = slot.audience.map(|at| &model.audiences[at]);
    let is_a_tag = |name: &&Name| case.roster.people_tags().contains(name);
    let tags: Vec<Name> =
        audience.into_iter().flat_map(|it| it.names.iter().filter(is_a_tag).take(1)).cloned().collect();
    let sites: Vec<Name> = model.sites.iter().map(|site| site.name.clone()).collect();
    let words: String = format!(
        "{people}{} on {}{}",
        skill.iter().chain(&tags).map(|name| format!(" as {name}")).collect::<String>(),
        case.day_name(slot.day),
        if spared.is_empty() {
            String::new()
        } else {
            format!(", exempt from {}", counted(spared.len() as i64, "rule"))
        },
    );
    Remedy::new(words, A_SHIFT * count as i32, move |roster| {
        for name in extra_names(model).take(count) {
            spared.iter().for_each(|&rule| roster.rules[rule].except.push(name.clone()));
            let wage: Option<Money> =
                model.people.iter().map(|worker| worker.wage).max().filter(|&wage| wage != Money::ZERO);
            add_for_a_day(
                case,
                roster,
                Person {
                    name,
                    wage,
                    skills: Vec::from_iter(skill.clone()),
                    tags: tags.clone(),
                    sites: sites.clone(),
                    ..Person::default()
                },
                slot.day as i32,
            );
        }
    })
}

/// An absence on the next day would bar a night, so that day is pinned off instead.
fn add_for_a_day(case: &Case, roster: &mut Roster, mut person: Person, day: i32) {
    let last: i32 = case.model.days() as i32 - 1;
    let has_nights: bool = case.model.shifts.iter().any(|shift| shift.window().is_some_and(|it| it.end > Minutes::DAY));
    let spans = [(0, day - 1), (day + 1 + i32::from(has_nights), last)].into_iter().filter(|(from, to)| from <= to);
    let absence =
        |(from, to): (i32, i32)| Absence { days: Days::spanning(roster.date(from), roster.date(to)), time: None };
    person.unavailable = spans.map(absence).collect();
    roster.pins.extend((has_nights && day < last).then_some(Pin::off(&person.name, Days::On(roster.date(day + 1)))));
    roster.staff.push(person);
}
