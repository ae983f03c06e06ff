//! Who holds the key, or is in charge: of those whom such demand counts, as many as it asks for.

use std::collections::BTreeMap;

use crate::roster::Plan;
use crate::roster::model::Model;
use crate::scenario::Name;

/// For each (person, day) that holds something, the names by which the demand picks them out.
pub fn holders(model: &Model, plan: &Plan) -> BTreeMap<(usize, usize), Vec<Name>> {
    let names = |slot: usize| model.slots[slot].audience.map_or(&[][..], |at| &model.audiences[at].names);
    let mut present: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
    let mut reach: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    let people = (0..plan.rows.len()).filter(|_| !model.audiences.is_empty());
    for (person, day) in people.flat_map(|person| (0..model.days()).map(move |day| (person, day))) {
        let slots = plan.duty(person, day).into_iter().flat_map(|duty| model.slots_covered(person, day, duty));
        // To be of the team that demand asks for is to hold nothing.
        let is_a_holding =
            |slot: usize| names(slot).iter().any(|name| model.people[person].team.as_ref() != Some(name));
        for slot in slots.filter(|&slot| is_a_holding(slot) && model.slots[slot].spare.is_none()) {
            present.entry(slot).or_default().push((person, day));
            *reach.entry((person, day)).or_default() += 1;
        }
    }
    let mut held: BTreeMap<(usize, usize), Vec<Name>> = BTreeMap::new();
    for (slot, mut cells) in present {
        let name_of = |(person, day): (usize, usize)| {
            names(slot).iter().find(|name| model.goes_by(person, name, day as i32)).unwrap_or(&names(slot)[0])
        };
        // It changes hands as seldom as it can.
        let holds = |cell: &(usize, usize)| held.get(cell).is_some_and(|names| names.contains(name_of(*cell)));
        cells.sort_by_key(|cell| (!holds(cell), std::cmp::Reverse(reach[cell])));
        cells.truncate(model.slots[slot].required.max(model.slots[slot].desired) as usize);
        cells.retain(|cell| !holds(cell));
        cells.into_iter().for_each(|cell| held.entry(cell).or_default().push(name_of(cell).clone()));
    }
    held
}
