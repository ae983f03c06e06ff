//! The people without whom each slot falls short, which for calls depends on the kind of day that comes.

use rustc_hash::FxHashMap;

use crate::roster::model::{Model, Slot, SlotKind};
use crate::scenario::{Demand, Minutes, Roster};
use crate::staffing::erlang::Traffic;

const MOST_DRAWS: usize = 400;

/// A draw is one of the past days. Entries with as many past days are taken to have the same ones.
pub struct Needed {
    /// By entry of demand: its first time, and the agents for each past day and period.
    past: FxHashMap<usize, (Minutes, Vec<Vec<u32>>)>,
    /// All are as likely. With no past days there is one.
    pub draws: usize,
}

impl Needed {
    pub fn of(roster: &Roster) -> Self {
        let of_entry = |(entry, demand): (usize, &Demand)| {
            let &Demand::Calls { from, ref past, handle_time, answer_percent, answer_within, .. } = demand else {
                return None;
            };
            let (period, shrinkage) = (roster.period, demand.cover().shrinkage);
            let agents = |&calls: &u32| {
                Traffic { calls: calls.into(), period, handle_time, answer_percent, answer_within, shrinkage }
                    .agents_needed()
            };
            let days: Vec<Vec<u32>> = past.iter().map(|day| day.iter().map(agents).collect()).collect();
            (!days.is_empty()).then_some((entry, (from.since_midnight(), days)))
        };
        let past: FxHashMap<_, _> = roster.demand.iter().enumerate().filter_map(of_entry).collect();
        let counts = || past.values().map(|(_, days)| days.len());
        let together =
            counts().try_fold(1, |all, own| Some(num_integer::lcm(all, own)).filter(|&all| all <= MOST_DRAWS));
        Self { draws: together.or(counts().max()).unwrap_or(1), past }
    }

    pub fn is_drawn(&self, slot: &Slot) -> bool {
        self.past.contains_key(&slot.entry)
    }

    /// Shrinkage is the margin for absence, so it is not part of this. A day that is over needs no one.
    pub fn at(&self, model: &Model, slot: &Slot, draw: usize) -> u32 {
        match (self.past.get(&slot.entry), slot.kind) {
            (Some((from, days)), SlotKind::Period(time)) if slot.day >= model.days_over => {
                let period: usize = ((time.start - *from).0 / model.period.0) as usize;
                days[draw % days.len()][period].saturating_sub(slot.carried + slot.left_open)
            }
            _ => slot.needed(),
        }
    }
}
