//! Why no one at all could meet some demand, whoever is free.

use crate::roster::model::{Model, Slot, SlotKind};
use crate::values::words::listed;

/// The cause and what to do, where the set-up itself leaves a slot out of everyone's reach.
pub fn unstaffable(model: &Model, at: usize) -> Option<String> {
    let slot: &Slot = &model.slots[at];
    let audience = slot.audience.map(|audience| &model.audiences[audience]);
    let site = match slot.kind {
        SlotKind::Shift(shift) => model.site_of(shift),
        SlotKind::Period(_) => audience.map_or(0, |audience| audience.site),
    };
    let (mut people, mut whom) = (Vec::from_iter(0..model.people.len()), String::from("no one"));
    if let Some(audience) = audience.filter(|audience| !audience.names.is_empty()) {
        let names = listed(&audience.names, "or");
        if audience.people.is_empty() {
            return Some(format!("no one is {names}; give someone that tag or skill in Staff"));
        }
        (people, whom) = (audience.people.clone(), format!("no one who is {names}"));
    }
    if let Some(skill) = slot.skill.filter(|_| !people.is_empty()) {
        people.retain(|&person| model.people[person].skill_costs[skill].is_some());
        if people.is_empty() {
            return Some(format!("{whom} can work as {}; give someone that skill in Staff", model.skills[skill].name));
        }
        whom = format!("{whom} with that skill");
    }
    if !people.is_empty() && !people.iter().any(|&person| model.people[person].sites.contains(&site)) {
        return Some(format!("{whom} works at {}; add it to someone's sites in Staff", model.sites[site].name));
    }
    out_of_reach(model, slot, site)
}

fn out_of_reach(model: &Model, slot: &Slot, site: usize) -> Option<String> {
    let time = match slot.kind {
        SlotKind::Period(time) => time,
        SlotKind::Shift(shift) if model.shifts[shift].by_hand => {
            let is_pinned = (0..model.people.len()).any(|person| model.may_work(person, slot.day, shift));
            return (!is_pinned).then(|| "this shift is given only by hand; type it into someone's cell".to_owned());
        }
        SlotKind::Shift(shift) => {
            let outlines = model.outlines(shift);
            let fits = outlines.is_empty() || outlines.iter().any(|&it| model.fits_the_opening(shift, slot.day, it));
            return (!fits).then(|| "the shift does not fit in the opening hours; change one of the two".to_owned());
        }
    };
    let reaches = |shift: usize, day: usize| {
        let time = time.later(crate::scenario::Minutes::DAY * (slot.day as i32 - day as i32));
        let mut outlines = model.outlines(shift).iter();
        model.exists_on(shift, day) && outlines.any(|&it| it.contains(time) && model.fits_the_opening(shift, day, it))
    };
    let days = || slot.day.saturating_sub(1)..model.days().min(slot.day + 2);
    let covers = |&shift: &usize| model.shifts[shift].covers && model.site_of(shift) == site;
    let is_reached = (0..model.own_shifts().len()).filter(covers).any(|shift| days().any(|day| reaches(shift, day)));
    (!is_reached).then(|| "no shift that can be worked then reaches that time; lengthen one, or add one".to_owned())
}
