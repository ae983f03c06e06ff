//! The slots that count people at the same time, and how many different people they add up to.

use std::collections::BTreeMap;

use super::{Model, SlotKind};
use crate::scenario::Minutes;

/// What a shift is taken to last, where demand is by the hour.
const USUAL_SHIFT: Minutes = Minutes::hours(8);

/// One shift, or one period, of a day at a site.
#[derive(Clone, Debug)]
pub struct Moment {
    pub kind: SlotKind,
    pub site: usize,
    /// No one counts in two slots of a layer. The first has the posts, and may be empty.
    layers: Vec<Vec<usize>>,
}

impl SlotKind {
    /// How many shifts one person in such a slot comes to.
    pub fn in_shifts(self) -> f64 {
        match self {
            Self::Shift(_) => 1.0,
            Self::Period(time) => f64::from(time.length().0) / f64::from(USUAL_SHIFT.0),
        }
    }
}

impl Moment {
    /// The slots that ask for a skill, of anyone.
    pub fn posts(&self) -> &[usize] {
        &self.layers[0]
    }

    pub fn slots(&self) -> impl Iterator<Item = usize> {
        self.layers.iter().flatten().copied()
    }

    /// The fewest people who can make up a figure for each slot.
    pub fn people(&self, figure: impl Fn(usize) -> u32) -> u32 {
        self.layers.iter().map(|layer| layer.iter().map(|&slot| figure(slot)).sum()).max().unwrap_or(0)
    }
}

impl Model {
    /// Of some slots of one day: the shifts, and then the periods in order.
    pub fn moments(&self, slots: &[usize]) -> Vec<Moment> {
        let audience = |slot: usize| self.slots[slot].audience.map(|at| &self.audiences[at]);
        let named = |slot: usize| audience(slot).filter(|it| !it.names.is_empty()).map(|it| &it.people);
        let are_apart = |one: usize, other: usize| {
            let both = named(one).zip(named(other));
            both.is_some_and(|(one, other)| one.iter().all(|person| other.binary_search(person).is_err()))
        };
        let mut all: BTreeMap<(SlotKind, usize), Vec<Vec<usize>>> = BTreeMap::new();
        for &slot in slots {
            let key = (self.slots[slot].kind, audience(slot).map_or(0, |it| it.site));
            let layers = all.entry(key).or_insert_with(|| vec![Vec::new()]);
            let is_a_post = self.slots[slot].skill.is_some() && named(slot).is_none();
            let fitting = (1..layers.len()).find(|&at| layers[at].iter().all(|&other| are_apart(slot, other)));
            match is_a_post.then_some(0).or(fitting) {
                Some(at) => layers[at].push(slot),
                None => layers.push(vec![slot]),
            }
        }
        all.into_iter().map(|((kind, site), layers)| Moment { kind, site, layers }).collect()
    }
}
