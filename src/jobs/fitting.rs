//! What an edit asks of the plan itself, before anything is repaired.

use std::sync::Arc;

use crate::roster::mend::best_form;
use crate::roster::model::{Model, Pinned};
use crate::roster::{Duty, Plan};
use crate::scenario::{Money, Person, Roster, Wish};

/// Past so many, the cells that were set by hand take their first forms and are left to the repair.
const MOST_FITTED: usize = 8;

/// The plan with its pins obeyed, and with no one at work who is away.
pub fn fitted(model: &Model, plan: &Plan) -> Plan {
    let mut plan = plan.clone();
    obey_pins(model, &mut plan);
    drop_absent(model, &mut plan);
    plan
}

/// What was set by hand shows before any search has run.
pub(super) fn obey_pins(model: &Model, plan: &mut Plan) {
    let mut loose: Vec<(usize, usize)> = Vec::new();
    for (person, row) in plan.rows.iter_mut().enumerate() {
        for (day, cell) in row.iter_mut().enumerate() {
            *cell = match model.pin(person, day).filter(|pin| !pin.allows(model, cell.as_deref())) {
                None => continue,
                Some(Pinned::Off) => None,
                Some(Pinned::Duty(duty)) => Some(duty.clone()),
                Some(&Pinned::Shift(shift)) => {
                    // What the pin leaves free stays.
                    let is_free = |part: &&Duty| match model.is_work(part) {
                        true => model.work_of(shift).is_none(),
                        false => model.held_in(shift).is_none(),
                    };
                    let kept = cell.iter().flat_map(|duty| duty.shifts()).filter(is_free).cloned().collect();
                    loose.push((person, day));
                    model.first_form(shift).map(|pinned| Arc::new(model.joined(model.combined(kept).as_ref(), pinned)))
                }
            };
        }
    }
    if (1..=MOST_FITTED).contains(&loose.len()) && model.forms().len() > model.shifts.len() {
        loose.into_iter().for_each(|(person, day)| plan.rows[person][day] = best_form(model, plan, (person, day)));
    }
}

pub(super) fn drop_absent(model: &Model, plan: &mut Plan) {
    for (person, row) in plan.rows.iter_mut().enumerate() {
        let worker = &model.people[person];
        for (day, cell) in row.iter_mut().enumerate().filter(|&(day, _)| !model.is_fact(person, day)) {
            if let Some(duty) = cell.take_if(|duty| !worker.can_attend_all(day, duty)) {
                let kept = duty.shifts().iter().filter(|part| worker.can_attend(day, part.span));
                *cell = model.combined(kept.cloned().collect()).map(Arc::new);
            }
        }
    }
}

/// Whether the two differ only in cells, absences, the figures of demand and what has been recorded: in no rule,
/// price, shift or member of staff.
pub(super) fn differ_only_in_cells(old: &Roster, new: &Roster) -> bool {
    let prices = |roster: &Roster| -> Vec<(Money, Money, bool)> {
        roster.demand.iter().map(|entry| entry.cover()).map(|it| (it.under_cost, it.over_cost, it.squared)).collect()
    };
    let (known, free) = (prices(old), (Money::ZERO, Money::ZERO, false));
    let has_same_prices = prices(new).iter().all(|price| *price == free || known.contains(price));
    let terms = |roster: &Roster| {
        let person = |(person, name): (&Person, _)| {
            let (unavailable, leave, absences, except, count, requests, entitlement) = Default::default();
            Person { name, count, requests, entitlement, unavailable, leave, absences, except, ..person.clone() }
        };
        let people = roster.staff.iter().flat_map(|entry| entry.names().into_iter().map(move |name| (entry, name)));
        let (pins, demand, notes, left_open, sales, tags) = Default::default();
        let (published, closed_until, actuals, planned) = Default::default();
        let staff = people.map(person).collect();
        Roster {
            staff,
            pins,
            demand,
            notes,
            left_open,
            sales,
            tags,
            published,
            closed_until,
            actuals,
            planned,
            rules: Vec::new(),
            wishes: Vec::new(),
            ..roster.clone()
        }
    };
    // Taking one of a pool apart rewrites the names in rules and wishes, and changes nothing else.
    let is_split = old.staff.len() != new.staff.len();
    has_same_prices
        && (is_split || old.rules == new.rules && priced_wishes(old) == priced_wishes(new))
        && terms(old) == terms(new)
}

/// A wish that must hold is as good as a cell set by hand.
fn priced_wishes(roster: &Roster) -> Vec<&Wish> {
    roster.wishes.iter().filter(|wish| wish.parts().3.is_some()).collect()
}
