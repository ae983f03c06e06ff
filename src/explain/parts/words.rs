//! The parts of a conflict, in a manager's words.

use std::collections::BTreeMap;

use super::{Part, away_on, hard_wishes};
use crate::explain::Case;
use crate::roster::model::{BoundRule, CellWish, Model, Pinned, Slot, SlotKind};
use crate::rules::Kind;
use crate::scenario::{Name, Rule};
use crate::values::words::{counted, listed};

/// Demand first and rules last. Parts that read alike share a sentence.
pub fn sentences(case: &Case, parts: &[Part]) -> Vec<String> {
    let mut kinds: Vec<&[Part]> = parts.chunk_by(|one, next| one.is_like(*next)).collect();
    kinds.sort_by_key(|alike| (!matches!(alike[0], Part::Required { .. }), alike[0].day(&case.model).is_none()));
    let words = |alike: &[Part]| match alike[0] {
        Part::Shared { rule } | Part::Rule { rule, .. } => vec![rule_words(case, &case.model.rules[rule], alike)],
        Part::Most { .. } | Part::Required { .. } => demand_words(case, alike),
        Part::Wish { .. } | Part::Pin { .. } | Part::Away { .. } => cell_words(case, alike),
    };
    kinds.into_iter().flat_map(words).collect()
}

/// What the parts take for granted.
pub fn givens(case: &Case, parts: &[Part]) -> Option<String> {
    let model: &Model = &case.model;
    let slots = parts.iter().filter_map(|part| if let Part::Required { slot } = part { Some(*slot) } else { None });
    let mut skills: Vec<Option<usize>> = slots.map(|slot| model.slots[slot].skill).collect();
    skills.sort_unstable();
    skills.dedup();
    let holders = |&skill: &usize| {
        let count: usize = model.people.iter().filter(|worker| worker.skill_costs[skill].is_some()).count();
        format!("; {count} can work as {}", model.skills[skill].name)
    };
    let holders: String = skills.iter().flatten().map(holders).collect();
    let shifts = if case.roster.shifts_a_day == Some(2) { "two shifts" } else { "one shift" };
    let staff: String = format!("The staff is {}, with at most {shifts} a day each{holders}.", model.people.len());
    let facts = [
        ("their dates of joining and leaving", model.people.iter().any(|it| it.employed().len() < model.days())),
        ("the days on which they are supernumerary", model.people.iter().any(|it| it.counts_from > 0)),
        ("the changes to their terms", model.people.iter().any(|it| it.has_changes())),
        ("their sites", model.sites.len() > 1),
        ("the opening hours", !case.roster.opening.is_empty() || model.sites.iter().any(|it| !it.opening.is_empty())),
    ];
    let facts: Vec<String> = facts.into_iter().filter(|fact| fact.1).map(|fact| fact.0.to_owned()).collect();
    let staff = if facts.is_empty() { staff } else { format!("{staff} That allows for {}.", in_full(&facts)) };
    let has_rules: bool = parts.iter().any(|part| matches!(part, Part::Rule { .. }));
    let history: Option<String> =
        (has_rules && model.calendar.history > 0).then(|| "The days before the plan count too.".to_owned());
    let givens: Vec<String> = (!skills.is_empty()).then_some(staff).into_iter().chain(history).collect();
    (!givens.is_empty()).then(|| givens.join(" "))
}

fn rule_words(case: &Case, bound: &BoundRule, parts: &[Part]) -> String {
    let mut rule: Rule = bound.rule.clone();
    let people: Vec<Name> = parts.iter().filter_map(|part| Some(case.name(part.person()?).clone())).collect();
    if !people.is_empty() && people.len() < bound.members.len() {
        rule = rule.only_for(people);
    }
    match rule.kind {
        Kind::FairShare(_) => {
            format!(
                "{} ({})",
                rule.sentence(),
                counted((case.model.total_required / bound.members.len()) as i64, "day")
            )
        }
        _ => rule.sentence_in(&case.model.currency),
    }
}

fn demand_words(case: &Case, parts: &[Part]) -> Vec<String> {
    let slots: &[Slot] = &case.model.slots;
    let figure = |part: &Part| match *part {
        Part::Required { slot } => Some((slot, slots[slot].required + slots[slot].carried)),
        Part::Most { slot } => Some((slot, slots[slot].most? + slots[slot].carried)),
        _ => None,
    };
    let figures: Vec<(usize, u32)> = parts.iter().filter_map(figure).collect();
    let mut by_day: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for run in figures.chunk_by(|one, next| one.1 == next.1 && continues(&case.model, one.0, next.0)) {
        let words: String = format!("{} {}", run[0].1, case.slots_words(run[0].0, run[run.len() - 1].0));
        by_day.entry(slots[run[0].0].day).or_default().push(words);
    }
    let (verb, rest): (&str, &str) =
        if matches!(parts[0], Part::Most { .. }) { ("allow", " at most") } else { ("need", "") };
    let mut alike: Vec<(String, Vec<usize>)> = Vec::new();
    for (day, figures) in by_day.into_iter().map(|(day, figures)| (day, figures.join(", "))) {
        match alike.iter_mut().find(|(known, _)| *known == figures) {
            Some((_, days)) => days.push(day),
            None => alike.push((figures, vec![day])),
        }
    }
    let line = |(figures, days): (String, Vec<usize>)| match days[..] {
        [day] => format!("{} {verb}s{rest} {figures}", case.day_name(day)),
        _ => format!("{} each {verb}{rest} {figures}", days_words(case, days.iter().map(|&day| day as i32))),
    };
    alike.into_iter().map(line).collect()
}

/// "Monday to Thursday and Saturday", for days in order.
fn days_words(case: &Case, days: impl Iterator<Item = i32>) -> String {
    let days: Vec<i32> = days.collect();
    let run = |run: &[i32]| match *run {
        [first, _, .., last] => vec![format!("{} to {}", day_words(case, first), day_words(case, last))],
        _ => run.iter().map(|&day| day_words(case, day)).collect(),
    };
    in_full(&days.chunk_by(|one, next| one + 1 == *next).flat_map(run).collect::<Vec<String>>())
}

fn in_full(words: &[String]) -> String {
    match words {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => words.concat(),
    }
}

/// Whether `next` is the period after `slot` in one day's curve.
pub fn continues(model: &Model, slot: usize, next: usize) -> bool {
    let (one, other): (&Slot, &Slot) = (&model.slots[slot], &model.slots[next]);
    next == slot + 1 && matches!(one.kind, SlotKind::Period(_)) && (one.day, one.entry) == (other.day, other.entry)
}

/// A day that may lie just outside the plan.
pub fn day_words(case: &Case, day: i32) -> String {
    match usize::try_from(day).ok().filter(|&day| day < case.model.days()) {
        Some(day) => case.day_name(day),
        None => case.roster.date(day).strftime("%A %-d %b").to_string(),
    }
}

/// By person or by day, whichever is shorter. Every name and every day is given.
fn cell_words(case: &Case, parts: &[Part]) -> Vec<String> {
    let mut by_day: BTreeMap<(i32, String), Vec<String>> = BTreeMap::new();
    let mut by_person: BTreeMap<(usize, String), Vec<i32>> = BTreeMap::new();
    for (part, person, day) in parts.iter().filter_map(|&it| Some((it, it.person()?, it.day(&case.model)?))) {
        let state: String = state(case, part);
        by_day.entry((day, state.clone())).or_default().push(case.name(person).to_string());
        by_person.entry((person, state)).or_default().push(day);
    }
    if by_person.len() < by_day.len() {
        let line = |((person, state), days): (&(usize, String), &Vec<i32>)| {
            format!("{} is {state} on {}", case.name(*person), days_words(case, days.iter().copied()))
        };
        return by_person.iter().map(line).collect();
    }
    let line = |((day, state), names): (&(i32, String), &Vec<String>)| {
        format!(
            "{} {} {state} on {}",
            in_full(names),
            if names.len() == 1 { "is" } else { "are" },
            day_words(case, *day)
        )
    };
    by_day.iter().map(line).collect()
}

/// What follows "Ana is".
fn state(case: &Case, part: Part) -> String {
    let model: &Model = &case.model;
    let promise = |wish: &CellWish| match (wish.is_for, wish.shift.map(|shift| model.shifts[shift].label())) {
        (true, shift) => shift.unwrap_or("a shift").to_owned(),
        (false, Some(shift)) => format!("no {shift}"),
        (false, None) => "the day off".to_owned(),
    };
    match part {
        Part::Wish { day, person } => {
            format!(
                "promised {}",
                listed(&hard_wishes(&model.people[person], day).map(promise).collect::<Vec<String>>(), "and")
            )
        }
        Part::Pin { day, person } => match model.pin(person, day) {
            Some(Pinned::Shift(shift)) => format!("pinned to {}", model.shifts[*shift].label()),
            Some(Pinned::Duty(duty)) => format!("pinned to {}", case.cell_words(Some(duty))),
            Some(Pinned::Off) | None => "pinned off".to_owned(),
        },
        Part::Away { day, person } => {
            let (mut absences, time_off) = away_on(case, person, day);
            absences.extend(time_off.iter().map(|off| off.on));
            let whole_day = model.people[person].credits(day..day + 1).iter().find(|credit| credit.time.is_none());
            let times: Option<Vec<String>> = absences.iter().map(|it| Some(case.settings.range(it.time?))).collect();
            match (whole_day, times) {
                (Some(credit), _) => credit.words(),
                (None, Some(times)) => format!("away {}", listed(&times, "and")),
                (None, None) => "away".to_owned(),
            }
        }
        _ => String::new(),
    }
}
