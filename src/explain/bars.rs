//! What can be ruled out with no search.

use std::sync::Arc;

use super::Case;
use super::case::Cell;
use crate::roster::model::{BoundRule, Model, Pinned, Slot, SlotKind, Worker};
use crate::roster::score::{Cause, Clash, Item, score};
use crate::roster::{Duty, Plan, Span};
use crate::scenario::rule::listed;
use crate::scenario::{Minutes, Rule};

/// What a count of heads, slot by slot, shows to be short in any plan that keeps the absences and the pins.
pub fn surely_missing(model: &Model) -> u64 {
    let heads = |slot: &Slot| (0..model.people.len()).map(|person| most_in(model, person, slot)).sum::<u32>();
    model.slots.iter().filter(|slot| slot.required > 0).map(|it| u64::from(it.required.saturating_sub(heads(it)))).sum()
}

/// Whether a count of heads, or the pins alone, show that no plan holds everything.
pub fn is_impossible(model: &Model) -> bool {
    let is_alone = |(person, day): (usize, usize)| {
        pinned_shift(model, person, day)
            .is_some_and(|shift| without_company(model, person, day, shift).any(|bound| bound.rule.cost().is_none()))
    };
    let mut cells = (0..model.people.len()).flat_map(|person| (0..model.days()).map(move |day| (person, day)));
    surely_missing(model) > 0 || cells.any(is_alone) || !forced_breaches(model).is_empty()
}

fn pinned_shift(model: &Model, person: usize, day: usize) -> Option<usize> {
    match model.pin(person, day)? {
        Pinned::Off => None,
        Pinned::Shift(shift) => Some(*shift),
        Pinned::Duty(duty) => Some(duty.shift),
    }
}

fn may_work(model: &Model, person: usize, day: usize, shift: usize) -> bool {
    match model.pin(person, day) {
        Some(_) => pinned_shift(model, person, day) == Some(shift),
        None => model.can_work_shift(person, day, shift),
    }
}

/// The most that a person adds to a slot in a plan that holds. A form pinned by hand needs no skill.
fn most_in(model: &Model, person: usize, slot: &Slot) -> u32 {
    let worker: &Worker = &model.people[person];
    let is_set_by_hand = |day: usize| matches!(model.pin(person, day), Some(Pinned::Duty(_)));
    let is_skilled: bool = slot.skill.is_none_or(|skill| worker.skill_costs[skill].is_some())
        || (slot.day.saturating_sub(2)..slot.day + 2).any(is_set_by_hand);
    let is_there: bool = match slot.kind {
        SlotKind::Shift(shift) => may_work(model, person, slot.day, shift),
        SlotKind::Period(time) => worker.is_free(slot.day, Some(time)),
    };
    (is_skilled && is_there).into()
}

/// The `Together` rules under which no one could keep the person company on that shift.
fn without_company(model: &Model, person: usize, day: usize, shift: usize) -> impl Iterator<Item = &BoundRule> {
    model.people[person].rules.iter().map(|&rule| &model.rules[rule]).filter(move |bound| {
        matches!(bound.rule, Rule::Together { .. })
            && bound.with.iter().all(|&other| other == person || !may_work(model, other, day, shift))
    })
}

/// The breaches of the pinned cells alone that no other cell can undo.
pub fn forced_breaches(model: &Model) -> Vec<Item> {
    let cell = |person: usize, day: usize| -> Cell {
        match model.pin(person, day)? {
            Pinned::Off => None,
            Pinned::Duty(duty) => Some(duty.clone()),
            &Pinned::Shift(shift) => {
                let bare: Duty = Duty { shift, span: None, breaks: Vec::new(), posts: Vec::new() };
                model.duty_of(&model.assignment(person, day as i32, &bare)).map(Arc::new)
            }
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
    let is_loose =
        |day: usize| matches!(model.pin(person, day), Some(&Pinned::Shift(it)) if model.outlines(it).len() > 1);
    let has_fixed_hours = || !(0..model.days()).any(is_loose);
    let is_pinned: bool = model.pin(person, item.days.start).is_some();
    match item.cause {
        Cause::Clash(Clash::Overlap) => has_fixed_hours(),
        Cause::Wish(_) => is_pinned,
        Cause::Rule { rule, found, limit } => match model.rules[rule].rule {
            Rule::NeverAfter { .. } | Rule::SameShift { .. } | Rule::Weekends { .. } | Rule::WeekendsOff { .. } => true,
            Rule::KeepPattern { .. } => is_pinned,
            Rule::Shifts { .. } | Rule::DaysInARow { .. } | Rule::DaysOff { together: false, .. } => found > limit,
            Rule::Hours { .. } | Rule::ContractHours { .. } | Rule::AverageHours { .. } => {
                found > limit && has_fixed_hours()
            }
            Rule::Rest { .. }
            | Rule::WeeklyRest { .. }
            | Rule::RestAfterNights { .. }
            | Rule::StartBand { .. }
            | Rule::StartChange { .. } => has_fixed_hours(),
            _ => false,
        },
        _ => false,
    }
}

impl Case {
    /// "on leave" or "away 17:00-22:00": the absence that a shift at `time` would run into.
    pub(super) fn away_words(&self, person: usize, day: usize, time: Option<Span>) -> String {
        let worker: &Worker = &self.model.people[person];
        let whole_day: Span = Span { start: Minutes::ZERO, end: Minutes::DAY };
        let hit: Option<Span> = worker.absences(day, time.unwrap_or(whole_day)).next();
        let is_next_day: bool = hit.is_some_and(|hit| hit.start >= Minutes::DAY);
        let away_on: usize = day + usize::from(is_next_day);
        let spans: Vec<Span> = worker.absences(away_on, whole_day).collect();
        let away: String = match &spans[..] {
            _ if worker.is_on_leave(away_on) => "on leave".to_owned(),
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
        let bound: &BoundRule = without_company(model, person, day, shift).min_by_key(|it| it.rule.cost().is_some())?;
        let others: Vec<usize> = bound.with.iter().copied().filter(|&other| other != person).collect();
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
        Some((words, bound.rule.cost().is_none()))
    }

    /// A breach, with the rule that it breaks.
    pub(super) fn breach_words(&self, item: &Item) -> String {
        match item.cause {
            Cause::Rule { rule, .. } => {
                format!("{} (rule: {})", item.words(&self.model), self.model.rules[rule].rule.sentence())
            }
            _ => item.words(&self.model),
        }
    }
}
