//! The count from the other side: more work is owed to people than the caps on demand let be worked.

use std::ops::Range;

use super::capacity::Capacities;
use super::shortfall::Shortfall;
use crate::roster::model::{Model, Pinned, Slot};
use crate::rules::ShiftSet;
use crate::rules::primitives::{Limit, Unit};
use crate::scenario::Per;

/// For each unit and set of shifts that someone must work: the weeks in which it cannot be done, or else the plan.
pub fn beyond_the_caps(capacities: &Capacities) -> Vec<Shortfall> {
    let model: &Model = capacities.model;
    // A cap does not count someone who is supernumerary.
    let people = || (0..model.people.len()).filter(|&person| model.people[person].counts_from == 0);
    let counts = |person: usize| {
        let is_plain = |unit: Unit| matches!(unit, Unit::Shifts | Unit::Minutes);
        let all = capacities.counts(person).iter();
        all.filter(move |(measure, limits)| {
            is_plain(measure.unit) && measure.weights.is_empty() && limits.iter().any(|it| it.min > 0)
        })
    };
    if model.demand_slots().iter().all(|slot| slot.most.is_none()) {
        return Vec::new();
    }
    let mut subjects: Vec<(Unit, ShiftSet)> = Vec::new();
    for subject in people().flat_map(counts).map(|(measure, _)| (measure.unit, measure.cells.shifts)) {
        subjects.extend((!subjects.contains(&subject)).then_some(subject));
    }
    let mut found: Vec<Shortfall> = Vec::new();
    for (unit, shifts) in subjects {
        let chosen = || (0..model.own_shifts().len()).filter(move |&shift| shifts.contains(shift));
        let excess = |days: Range<usize>| {
            let of_person = |person: usize| {
                let within = counts(person).filter(|(it, _)| it.unit == unit && it.cells.shifts.0 & !shifts.0 == 0);
                within.map(|(_, limits)| least_within(limits, &days)).max().unwrap_or(0)
            };
            let owed: i64 = people().map(of_person).sum();
            let each =
                |shift: usize| if unit == Unit::Minutes { capacities.reaches[shift].most_worked.0.into() } else { 1 };
            let of_day = |day: usize| chosen().map(|shift| each(shift) * most_on(capacities, day, shift)).sum::<i64>();
            let allowed: i64 = days.clone().map(of_day).sum();
            let only: Vec<usize> =
                if (0..model.own_shifts().len()).any(|it| !shifts.contains(it) && !model.shifts[it].alongside) {
                    chosen().collect()
                } else {
                    Vec::new()
                };
            (owed > allowed).then_some(Shortfall::Owed { days, unit, only, owed, allowed })
        };
        let weeks: Vec<Shortfall> =
            model.calendar.stretches(Per::Week).iter().filter_map(|week| excess(week.in_plan())).collect();
        found.extend(weeks.is_empty().then(|| excess(0..model.days())).flatten().into_iter().chain(weeks));
    }
    found
}

/// The sum of the least of windows that lie inside `days` and do not overlap.
fn least_within(limits: &[Limit], days: &Range<usize>) -> i64 {
    let add = |(sum, free): (i64, usize), limit: &Limit| match limit.min > 0
        && free <= limit.days.start
        && limit.days.end <= days.end
    {
        true => (sum + limit.min, limit.days.end),
        false => (sum, free),
    };
    limits.iter().fold((0, days.start), add).0
}

/// The most people who can work a shift on a day without passing a cap.
fn most_on(capacities: &Capacities, day: usize, shift: usize) -> i64 {
    let (model, own, reach) = (capacities.model, &capacities.model.shifts[shift], capacities.reaches[shift]);
    let slots = || model.slots[model.slots_of_shift(day, shift)].iter().filter(|slot| slot.audience.is_none());
    let of_everyone = slots().filter(|slot| slot.skill.is_none()).filter_map(|slot| slot.most);
    // Whoever works a fixed shift that has no break is at work in each of its periods.
    let is_solid: bool =
        own.covers && own.breaks.is_empty() && model.site_of(shift) == 0 && !is_set_by_hand(model, day, shift);
    let window = reach.window.filter(|window| is_solid && reach.shortest == window.length());
    let periods = window.into_iter().flat_map(|window| &model.slots[model.periods_within(day as i32, window, None)]);
    let cap_of = |&skill: &usize| slots().find(|slot| slot.skill == Some(skill))?.most;
    let has_one_post: bool =
        model.needs_a_post(shift) && own.least_on_skill.is_none() && !is_set_by_hand(model, day, shift);
    let of_posts = has_one_post.then(|| model.skills_asked_of(shift).iter().map(cap_of).sum::<Option<u32>>()).flatten();
    let cap: Option<u32> = of_everyone.chain(periods.filter_map(|slot: &Slot| slot.most)).chain(of_posts).min();
    cap.map_or_else(|| (0..model.people.len()).filter(|&it| model.may_work(it, day, shift)).count() as i64, i64::from)
}

/// Such a shift may have any hours, breaks and posts.
fn is_set_by_hand(model: &Model, day: usize, shift: usize) -> bool {
    let is_it = |person: usize| matches!(model.pin(person, day), Some(Pinned::Duty(duty)) if duty.shifts().iter().any(|it| it.shift == shift));
    (0..model.people.len()).any(is_it)
}
