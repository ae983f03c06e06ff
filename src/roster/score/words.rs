//! Breaches and charges in a manager's words.

use std::ops::Range;

use super::{Cause, Clash, Item, Level, Spending, below_fixed_pay, unstaffable};
use crate::roster::model::{CellWish, Model, Slot, SlotKind, Worker};
use crate::roster::{Rank, Span};
use crate::rules::Finding;

impl Item {
    /// Who, when and what, such as "Monday: 1 short; only 2 people are available". The cost is left out.
    pub fn words(&self, model: &Model) -> String {
        let per_slot = |run: &Range<usize>| {
            self.units / run.len() as u64 / if self.level == Level::Missing { 1 } else { Rank::UNIT }
        };
        let of_slots = |run: &Range<usize>, what: &str| format!("{}: {} {what}", slots_name(model, run), per_slot(run));
        let what: String = match self.cause {
            Cause::BelowRequired(ref run) => return of_slots(run, "short") + &scarcity(model, run).unwrap_or_default(),
            Cause::BelowDesired(ref run) if let Some(spare) = model.slots[run.start].spare => {
                let few = if spare == 1 { "no one".to_owned() } else { format!("fewer than {spare}") };
                return format!("{}: {few} spare in case of absence", slots_name(model, run));
            }
            Cause::BelowDesired(ref run) => return of_slots(run, "fewer than desired"),
            Cause::AboveDesired(ref run) => return of_slots(run, "more than desired"),
            Cause::AboveMost(ref run) => return of_slots(run, "more than the most allowed"),
            Cause::Clash(clash) => clash_words(clash).to_owned(),
            Cause::Wish(wish) => wish_words(model, wish),
            Cause::Bank => "is called in from the bank".to_owned(),
            Cause::StandIn => "stands in on a junior post".to_owned(),
            Cause::Rule { rule, found, limit } => {
                let words = model.rules[rule]
                    .rule
                    .breach(&Finding { units: self.units, found, limit, ..Finding::default() }, model);
                let is_here = |it: &Spending| it.rule == rule && it.days == self.days;
                let fixed = model.rules[rule].rule.caps_pay().then(|| below_fixed_pay(model).into_iter().find(is_here));
                words + &fixed.flatten().map(|it| format!("; {}", fixed_pay_words(model, &it))).unwrap_or_default()
            }
        };
        let who: Option<String> = self.person.map(|person| model.people[person].name.to_string());
        let heading: Vec<String> = who.into_iter().chain(days_name(model, &self.days, self.person.is_some())).collect();
        format!("{}: {what}", heading.join(", "))
    }
}

/// The whole plan goes without saying beside a name.
pub fn days_name(model: &Model, days: &Range<usize>, has_person: bool) -> Option<String> {
    match days.len() {
        length if length == model.days() && has_person => None,
        1 => Some(model.calendar.day_name(days.start)),
        _ => Some(format!("{} to {}", model.calendar.day_name(days.start), model.calendar.day_name(days.end - 1))),
    }
}

fn clash_words(clash: Clash) -> &'static str {
    match clash {
        Clash::Absent => "has a shift while away",
        Clash::NotEmployed => "has a shift before joining or after leaving",
        Clash::NotOffered => "the shift falls outside the opening hours, or on a day on which it does not run",
        Clash::OtherSite => "has a shift at a site where they do not work",
        Clash::Unskilled => "is on a post for which they lack the skill",
        Clash::Pinned => "differs from what you pinned",
        Clash::Overlap => "the shift begins before the previous one ends",
        Clash::IllegalForm => "the times, breaks or skills are not ones that the shift allows",
    }
}

fn wish_words(model: &Model, wish: CellWish) -> String {
    match (wish.is_for, wish.shift.map(|shift| model.shifts[shift].label())) {
        (true, Some(shift)) => format!("wished to work {shift}"),
        (true, None) => "wished to work".to_owned(),
        (false, Some(shift)) => format!("wished not to work {shift}"),
        (false, None) => "wished for the day off".to_owned(),
    }
}

pub fn slots_name(model: &Model, run: &Range<usize>) -> String {
    let (first, last): (&Slot, &Slot) = (&model.slots[run.start], &model.slots[run.end - 1]);
    let what: String = match (first.kind, last.kind) {
        (SlotKind::Period(from), SlotKind::Period(to)) => {
            format!(" {}", Span { start: from.start, end: to.end }.on_the_clock())
        }
        (SlotKind::Shift(shift), _) if model.shifts.len() > 1 => format!(", {}", model.shifts[shift].label()),
        _ => String::new(),
    };
    let skill: String = model.whom(first).into_iter().map(|name| format!(", {name}")).collect();
    format!("{}{what}{skill}", model.calendar.day_name(first.day))
}

/// Says so where a count of heads is enough to explain the shortfall.
fn scarcity(model: &Model, run: &Range<usize>) -> Option<String> {
    if let Some(cause) = unstaffable(model, run.start) {
        return Some(format!("; {cause}"));
    }
    let only = |people: usize| match people {
        0 => "; no one is available".to_owned(),
        1 => "; only 1 person is available".to_owned(),
        _ => format!("; only {people} people are available"),
    };
    let heads = |is_there: &dyn Fn(usize) -> bool| (0..model.people.len()).filter(|&person| is_there(person)).count();
    let slots: &[Slot] = &model.slots[run.clone()];
    let able: usize = slots
        .iter()
        .map(|slot| heads(&|person| model.counts(run.start, person) && could_cover(model, person, slot)))
        .max()?;
    if slots.iter().all(|slot| able < slot.required as usize) {
        return Some(only(able));
    }
    let day: usize = slots[0].day;
    let (free, shifts): (usize, usize) = (heads(&|person| model.is_available(person, day)), model.shifts_required(day));
    (free < shifts && !model.has_combinations()).then(|| format!("{} for the day's {shifts} shifts", only(free)))
}

fn could_cover(model: &Model, person: usize, slot: &Slot) -> bool {
    let worker: &Worker = &model.people[person];
    slot.skill.is_none_or(|skill| worker.terms_on(slot.day as i32).skill_costs[skill].is_some())
        && match slot.kind {
            SlotKind::Shift(shift) => model.can_work_shift(person, slot.day, shift),
            SlotKind::Period(time) => {
                worker.is_free(slot.day, Some(time))
                    && worker.sites.contains(&slot.audience.map_or(0, |at| model.audiences[at].site))
            }
        }
}

/// For a stretch of [`below_fixed_pay`].
pub fn fixed_pay_words(model: &Model, fixed: &Spending) -> String {
    format!(
        "guaranteed hours and paid absence alone come to {}, so raise the budget or lower those",
        fixed.spent.in_currency(&model.currency)
    )
}
