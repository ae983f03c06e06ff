//! Who is present in each slot, against its demand.

use std::ops::Range;

use super::{Cause, Item, Level};
use crate::roster::model::{Model, Slot, SlotKind};
use crate::roster::{Plan, Rank};
use crate::scenario::Money;

pub(super) fn count(model: &Model, plan: &Plan) -> Vec<u32> {
    let mut cover: Vec<u32> = vec![0; model.slots.len()];
    for (person, day) in (0..plan.rows.len()).flat_map(|person| (0..model.days()).map(move |day| (person, day))) {
        if let Some(duty) = plan.duty(person, day) {
            model.slots_covered(person, day, duty).for_each(|slot| cover[slot] += 1);
        }
    }
    cover
}

pub(super) fn judge(model: &Model, cover: &[u32], items: &mut Vec<Item>) {
    let mut judge =
        |cause: fn(Range<usize>) -> Cause, level: Level, gap: fn(&Slot, u32) -> u32, price: fn(&Slot) -> Money| {
            for run in runs(model, |slot| gap(&model.slots[slot], cover[slot])) {
                let first: &Slot = &model.slots[run.start];
                let people: u64 = u64::from(gap(first, cover[run.start])) * run.len() as u64;
                let units: u64 = if level == Level::Missing { people } else { people * Rank::UNIT };
                let times = if first.squared { gap(first, cover[run.start]) } else { 1 };
                let cost: Money = price(first) * people as i64 * times.into();
                if level != Level::Priced || cost != Money::ZERO {
                    items.push(Item {
                        cause: cause(run),
                        level,
                        person: None,
                        days: first.day..first.day + 1,
                        units,
                        cost,
                    });
                }
            }
        };
    let above_most = |slot: &Slot, present: u32| slot.asked().1.map_or(0, |most| present.saturating_sub(most));
    judge(Cause::AboveMost, Level::Personal, above_most, |_| Money::ZERO);
    judge(
        Cause::BelowRequired,
        Level::Missing,
        |slot, present| slot.asked().0.saturating_sub(present),
        |_| Money::ZERO,
    );
    judge(
        Cause::BelowDesired,
        Level::Priced,
        |slot, present| slot.desired.saturating_sub(present),
        |slot| slot.under_cost,
    );
    judge(
        Cause::AboveDesired,
        Level::Priced,
        |slot, present| present.saturating_sub(slot.desired),
        |slot| slot.over_cost,
    );
}

/// The slots with a gap; neighbouring periods of one curve with the same gap make one run.
fn runs(model: &Model, gap: impl Fn(usize) -> u32) -> Vec<Range<usize>> {
    let continues = |slot: usize| {
        let (before, this): (&Slot, &Slot) = (&model.slots[slot - 1], &model.slots[slot]);
        matches!((before.kind, this.kind), (SlotKind::Period(one), SlotKind::Period(next)) if one.end == next.start)
            && (before.day, before.entry, gap(slot - 1)) == (this.day, this.entry, gap(slot))
            && (before.spare, before.under_cost) == (this.spare, this.under_cost)
    };
    let mut runs: Vec<Range<usize>> = Vec::new();
    for slot in (0..model.slots.len()).filter(|&slot| gap(slot) > 0) {
        match runs.last_mut() {
            Some(run) if run.end == slot && continues(slot) => run.end += 1,
            _ => runs.push(slot..slot + 1),
        }
    }
    runs
}
