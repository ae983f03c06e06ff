//! The priced risk of absence, as slots that desire more people than the work needs.
//!
//! Each further spare person saves fewer of the people expected to be missing. That convex cost is a sum of slots,
//! each of which charges for being below its own number of spare people, so a solver needs nothing new to weigh it.

use super::{Model, Slot};
use crate::scenario::{Money, Roster};
use crate::staffing::binomial::saved_by_spare;

/// Spare people beyond so many in one slot, or who save less than this share of a person, earn nothing.
const MOST_LEVELS: usize = 6;
const LEAST_SAVING: f64 = 0.01;

impl Model {
    pub(super) fn add_spares(&mut self, roster: &Roster) {
        let Some(price) = roster.risk.cost.filter(|&price| price > Money::ZERO) else { return };
        let rate: f64 = roster.sickness().percent.share();
        let levels_of = |slot: &Slot| {
            let worth: f64 = price.to_f64() * slot.kind.in_shifts();
            let spares = (slot.margin + 1..).take(MOST_LEVELS).filter(|_| slot.needed() > 0);
            let saving = |spare: u32| (spare, saved_by_spare(slot.needed(), spare, rate));
            let fits = |spare: u32| slot.most.is_none_or(|most| slot.needed() + spare <= most);
            let savings: Vec<(u32, f64)> =
                spares.map(saving).take_while(|&(spare, saved)| fits(spare) && saved >= LEAST_SAVING).collect();
            let level = |(at, &(spare, saved)): (usize, &(u32, f64))| Slot {
                required: 0,
                margin: 0,
                spare: Some(spare),
                desired: slot.needed() + spare,
                most: None,
                under_cost: Money::about(worth * (saved - savings.get(at + 1).map_or(0.0, |next| next.1))),
                over_cost: Money::ZERO,
                squared: false,
                ..slot.clone()
            };
            savings.iter().enumerate().map(level).collect::<Vec<Slot>>().into_iter()
        };
        let mut left: Vec<_> = self.slots.iter().map(levels_of).collect();
        while left.iter().any(|levels| levels.len() > 0) {
            let mut place = |slot: Slot| {
                self.slots.push(slot);
                self.slots.len() - 1
            };
            let level: Vec<Option<usize>> = left.iter_mut().map(|levels| levels.next().map(&mut place)).collect();
            self.spares.push(level);
        }
    }
}
