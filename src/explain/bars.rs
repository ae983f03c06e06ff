//! What can be ruled out with no search.

use std::ops::Range;
use std::sync::Arc;

use super::Case;
use super::case::Cell;
use crate::roster::model::{Model, Pinned, Slot, SlotKind, Worker};
use crate::roster::score::{Cause, Clash, Item, below_fixed_pay, score};
use crate::roster::{Duty, Plan, Span};
use crate::rules::primitives::{Constraint, Coupling, Primitive, Step};
use crate::scenario::Minutes;
use crate::values::words::listed;
use crate::workplace::Bar;

/// What a count of heads, slot by slot, shows to be short in any plan that keeps the absences and the pins.
pub fn surely_missing(model: &Model) -> u64 {
    let short = |(at, slot): (usize, &Slot)| {
        let counted = (0..model.people.len()).filter(|&person| model.counts(at, person));
        u64::from(slot.required.saturating_sub(counted.map(|person| most_in(model, person, slot)).sum()))
    };
    model.slots.iter().enumerate().filter(|(_, slot)| slot.required > 0).map(short).sum()
}

/// Whether a count of heads, or the pins alone, show that no plan holds everything.
pub fn is_impossible(model: &Model) -> bool {
    let is_alone = |(person, day): (usize, usize)| {
        let mut pinned = pinned_shift(model, person, day).into_iter().flat_map(|shift| model.parts_of(shift));
        pinned.any(|shift| without_company(model, person, day, shift).any(|(is_hard, _)| is_hard))
    };
    let mut cells = (0..model.people.len()).flat_map(|person| (0..model.days()).map(move |day| (person, day)));
    let is_hard = |rule: usize| model.rules[rule].rule.is_hard();
    below_fixed_pay(model).iter().any(|it| is_hard(it.rule))
        || surely_missing(model) > 0
        || cells.any(is_alone)
        || !forced_breaches(model).is_empty()
}

fn pinned_shift(model: &Model, person: usize, day: usize) -> Option<usize> {
    match model.pin(person, day)? {
        Pinned::Off => None,
        Pinned::Shift(shift) => Some(*shift),
        Pinned::Duty(duty) => Some(duty.shift),
    }
}

/// The most that a person adds to a slot in a plan that holds. A form pinned by hand needs no skill.
fn most_in(model: &Model, person: usize, slot: &Slot) -> u32 {
    let worker: &Worker = &model.people[person];
    let is_set_by_hand = |day: usize| matches!(model.pin(person, day), Some(Pinned::Duty(_)));
    let is_skilled: bool = slot.skill.is_none_or(|skill| worker.skill_costs[skill].is_some())
        || (slot.day.saturating_sub(2)..slot.day + 2).any(is_set_by_hand);
    let is_there: bool = match slot.kind {
        SlotKind::Shift(shift) => model.may_work(person, slot.day, shift),
        SlotKind::Period(time) => worker.is_free(slot.day, Some(time)),
    };
    (is_skilled && is_there).into()
}

/// The company that the person needs on that shift and could not have: whether it must hold, and who could serve.
fn without_company(model: &Model, person: usize, day: usize, shift: usize) -> impl Iterator<Item = (bool, &[usize])> {
    model.constraints_of(person).filter_map(move |(_, constraint)| {
        let Primitive::Coupling(Coupling::Company { cells, with }) = &constraint.primitive else { return None };
        let is_alone = with.iter().all(|&other| other == person || !model.may_work(other, day, shift));
        (cells.has(day as i32, shift) && is_alone).then_some((constraint.penalty.is_hard(), &with[..]))
    })
}

/// The breaches of the pinned cells alone that no other cell can undo.
pub fn forced_breaches(model: &Model) -> Vec<Item> {
    let cell = |person: usize, day: usize| -> Cell {
        match model.pin(person, day)? {
            Pinned::Off => None,
            Pinned::Duty(duty) => Some(duty.clone()),
            &Pinned::Shift(shift) => model.first_form(shift).map(Arc::new),
        }
    };
    let rows = (0..model.people.len()).map(|person| (0..model.days()).map(|day| cell(person, day)).collect());
    let mut breaches: Vec<Item> = score(model, &Plan { rows: rows.collect() }).breaches;
    breaches.retain(|item| is_lasting(model, item));
    breaches
}

fn is_lasting(model: &Model, item: &Item) -> bool {
    let Some(person) = item.person else {
        return matches!(&item.cause, Cause::AboveMost(run) if matches!(model.slots[run.start].kind, SlotKind::Shift(_)));
    };
    let rule = match item.cause {
        Cause::Wish(wish) => {
            let may_be_free = |pin: &Pinned| {
                let others =
                    model.forms().iter().filter(|duty| !duty.parts.is_empty() && pin.allows(model, Some(duty)));
                others.into_iter().any(|duty| wish.is_granted(Some(duty)))
            };
            return model
                .pin(person, item.days.start)
                .is_some_and(|pin| !model.has_combinations() || !may_be_free(pin));
        }
        Cause::Clash(Clash::Overlap) => None,
        Cause::Rule { rule, .. } => Some(rule),
        _ => return false,
    };
    model.constraints_of(person).any(|(at, it)| it.rule == rule && pins_break(model, person, (at, it), &item.days))
}

/// Whether every row that keeps the person's pins breaks a constraint on these days.
fn pins_break(model: &Model, person: usize, (at, constraint): (usize, &Constraint), days: &Range<usize>) -> bool {
    let pinned_duties = |day: usize| -> Vec<&Duty> {
        match model.pin(person, day) {
            None | Some(Pinned::Off) => Vec::new(),
            Some(Pinned::Duty(duty)) => vec![duty],
            Some(pin) => model.forms().iter().map(Arc::as_ref).filter(|&duty| pin.allows(model, Some(duty))).collect(),
        }
    };
    match &constraint.primitive {
        Primitive::Price(price) => {
            let is_charged = |cell: Option<&Duty>| !(price.charge)(model, person, days.start, cell).holds();
            match model.pin(person, days.start) {
                None => false,
                Some(Pinned::Off) => is_charged(None),
                Some(_) => pinned_duties(days.start).into_iter().map(Some).all(is_charged),
            }
        }
        Primitive::Count(count) => {
            let amount = |day: usize, duty: &Duty| count.measure.amount(model, person, day as i32, duty);
            let lightest = |day: usize| pinned_duties(day).into_iter().min_by_key(|duty| amount(day, duty));
            let least = count.measure.total(model, person, days.clone(), lightest);
            count
                .limits(model, person)
                .iter()
                .any(|limit| limit.days == *days && limit.max.is_some_and(|max| least > max))
        }
        Primitive::Sequence(_) => model.unfolded_for(at, person).is_some_and(|(unfolded, start)| {
            let is_open = |day: usize, letter: usize| match (model.pin(person, day), model.timeline().outline(letter)) {
                (None, _) | (Some(Pinned::Off), None) => true,
                (Some(pin @ Pinned::Shift(_)), Some((shift, _))) => pin.admits(model, Some(shift)),
                (Some(Pinned::Duty(duty)), outline) => outline == Some((duty.shift, duty.span)),
                _ => false,
            };
            // A weekend is charged on its first day worked, which may come before the day that is pinned.
            let is_clear =
                |day: usize, step: &Step| step.times == 0 || !(days.start.saturating_sub(1)..days.end).contains(&day);
            unfolded
                .cheapest(Some(start), 0..model.days(), |day, letter| is_open(day, letter).then_some(0), is_clear)
                .is_none()
        }),
        // The others' cells may mend it.
        Primitive::Coupling(_) => false,
    }
}

impl Case {
    /// "on leave" or "away 17:00-22:00": the absence that a shift at `time` would run into.
    pub(super) fn away_words(&self, person: usize, day: usize, time: Option<Span>) -> String {
        let worker: &Worker = &self.model.people[person];
        if !worker.is_employed(day) {
            return Bar::NotEmployed.words().to_owned();
        }
        if self.model.is_closed(day as i32) && worker.is_free(day, time) {
            return "not needed: it is closed on that day".to_owned();
        }
        let whole_day: Span = Span { start: Minutes::ZERO, end: Minutes::DAY };
        let hit: Option<Span> = worker.absences(day, time.unwrap_or(whole_day)).next();
        let is_next_day: bool = hit.is_some_and(|hit| hit.start >= Minutes::DAY);
        let away_on: usize = day + usize::from(is_next_day);
        let spans: Vec<Span> = worker.absences(away_on, whole_day).collect();
        let away: String = match &spans[..] {
            _ if let Some(credit) = worker.day_of_absence(away_on) => credit.words(),
            [] => "away".to_owned(),
            [span] if *span == whole_day => "away".to_owned(),
            _ => {
                format!("away {}", listed(&spans.iter().map(|&it| self.time_words(it)).collect::<Vec<String>>(), "and"))
            }
        };
        if is_next_day { format!("{away} on {}, which the shift runs into", self.day_name(away_on)) } else { away }
    }

    /// "Tom works only with Mia, and Mia is on leave", and whether that rule must hold.
    pub(super) fn lack_of_company(&self, person: usize, day: usize, shift: usize) -> Option<(String, bool)> {
        let model: &Model = &self.model;
        let (is_hard, with) = without_company(model, person, day, shift).min_by_key(|&(is_hard, _)| !is_hard)?;
        let others: Vec<usize> = with.iter().copied().filter(|&other| other != person).collect();
        let excuse = |&other: &usize| match model.can_work_shift(other, day, shift) {
            false => format!("{} is {}", self.name(other), self.away_words(other, day, model.shifts[shift].window())),
            true => format!("{} is pinned to something else", self.name(other)),
        };
        let names: Vec<String> = others.iter().map(|&other| self.name(other).to_string()).collect();
        let excuses: Vec<String> = others.iter().map(excuse).collect();
        let words: String = match others.is_empty() {
            true => format!("{} may not work alone, and the rule names no one else", self.name(person)),
            false => {
                format!(
                    "{} works only with {}, and {}",
                    self.name(person),
                    listed(&names, "or"),
                    listed(&excuses, "and")
                )
            }
        };
        Some((words, is_hard))
    }

    /// A breach, with the rule that it breaks.
    pub(super) fn breach_words(&self, item: &Item) -> String {
        match item.cause {
            Cause::Rule { rule, .. } => {
                let sentence = self.model.rules[rule].rule.sentence_in(&self.model.currency);
                format!("{} (rule: {sentence})", item.words(&self.model))
            }
            _ => item.words(&self.model),
        }
    }
}
