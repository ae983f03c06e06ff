//! Demand and prices as constraints on the cells, and a sum for each level of a rank.

use num_integer::Integer;

use super::cell::Cell;
use super::engine::{Engine, Sum, Var};
use crate::roster::model::{Model, Slot, SlotKind};
use crate::roster::{Rank, Request, Span, Start};
use crate::scenario::Minutes;

/// The fields of a rank, in order.
pub type Levels = [i128; 5];

pub fn levels(rank: Rank) -> Levels {
    [rank.clashes.into(), rank.personal.into(), rank.missing.into(), rank.shared.into(), rank.cost.ticks()]
}

pub struct Encoding<'a> {
    pub model: &'a Model,
    pub engine: Engine,
    /// By person, then by day.
    pub cells: Vec<Vec<Cell>>,
    charges: Vec<(Levels, Var)>,
    /// A constraint was left out, so the model is not to be searched.
    pub is_too_large: bool,
}

impl<'a> Encoding<'a> {
    /// `None` if the time runs out.
    pub fn new(model: &'a Model, request: &Request) -> Option<Self> {
        let mut encoding: Self = Self {
            model,
            engine: Engine::new(request.budget.seed),
            cells: Vec::new(),
            charges: Vec::new(),
            is_too_large: false,
        };
        let periods: Vec<Vec<Span>> = (0..model.days())
            .map(|day| model.slots.iter().filter_map(|slot| period_from(slot, day)).collect())
            .collect();
        for person in 0..model.people.len() {
            let cell = |day: usize| {
                (!request.budget.is_spent(0)).then(|| {
                    Cell::new(
                        &mut encoding.engine,
                        model,
                        (person, day),
                        &periods[day],
                        request.start.plan().and_then(|plan| plan.duty(person, day)),
                    )
                })
            };
            let row = (0..model.days()).map(cell).collect::<Option<_>>()?;
            encoding.cells.push(row);
            encoding.price_cells(person, &request.start);
        }
        for at in 0..model.constraints().len() {
            if request.budget.is_spent(0) {
                return None;
            }
            encoding.is_too_large |= encoding.add_constraint(at).is_err();
        }
        for slot in 0..model.slots.len() {
            if request.budget.is_spent(0) {
                return None;
            }
            encoding.add_slot(slot);
        }
        Some(encoding)
    }

    pub fn charge(&mut self, each: Rank, times: Var) {
        self.charges.push((levels(each), times));
    }

    /// Charges for each one by which `sum` is above `limit`, or for the square of that.
    pub fn charge_beyond(&mut self, each: Rank, sum: &[(i64, Var)], limit: i64, is_squared: bool) {
        if each != Rank::default() && (limit < 0 || sum.iter().any(|&(weight, _)| weight > 0)) {
            let excess = self.engine.excess(sum, limit, 1);
            let times = if is_squared { self.engine.square(excess) } else { excess };
            self.charge(each, times);
        }
    }

    fn price_cells(&mut self, person: usize, start: &Start) {
        for (day, cell) in self.cells[person].iter().enumerate() {
            self.charges.extend(cell.outlines.iter().map(|outline| (levels(outline.price), outline.chosen)));
            if let Start::Repair { plan, change_cost } = start {
                let (always, stays) = (self.engine.one, cell.holds(&mut self.engine, plan.duty(person, day)));
                let moves = stays.map_or(always, |stays| self.engine.without(always, stays));
                self.charges.push((levels(Rank { cost: *change_cost, ..Rank::default() }), moves));
            }
        }
    }

    fn add_slot(&mut self, index: usize) {
        let (model, slot) = (self.model, &self.model.slots[index]);
        let mut present: Sum = Vec::new();
        let counted = self.cells.iter().enumerate().filter(|&(person, _)| model.counts(index, person));
        for (day, cell) in counted.flat_map(|(_, row)| row.iter().enumerate()) {
            if let Some(period) = period_from(slot, day) {
                present.extend(
                    cell.covers(&mut self.engine, period, (model.site_of_slot(slot), slot.skill)).map(|flag| (1, flag)),
                );
            } else if day == slot.day {
                let covering =
                    cell.shifts().filter(|(duty, _)| model.slots_reached(day, duty).any(|covered| covered == index));
                present.extend(covering.map(|(_, flag)| (1, flag)));
            }
        }
        let (present, none) = (self.engine.total(&present), Rank::default());
        self.charge_beyond(Rank { missing: 1, ..none }, &[(-1, present)], -i64::from(slot.required), false);
        self.charge_beyond(
            Rank { cost: slot.under_cost, ..none },
            &[(-1, present)],
            -i64::from(slot.desired),
            slot.squared,
        );
        self.charge_beyond(Rank { cost: slot.over_cost, ..none }, &[(1, present)], slot.desired.into(), slot.squared);
        if let Some(most) = slot.most {
            self.charge_beyond(Rank { personal: Rank::UNIT, ..none }, &[(1, present)], most.into(), false);
        }
    }

    /// A variable that bounds a level from above, and the amount that it counts in.
    pub fn objective(&mut self, level: usize) -> (Var, i128) {
        let step: i128 = self.charges.iter().fold(0, |step, (each, _)| each[level].gcd(&step)).max(1);
        let term = |&(each, variable): &(Levels, Var)| ((each[level] / step).min(i32::MAX.into()) as i64, variable);
        let sum: Sum = self.charges.iter().filter(|(each, _)| each[level] != 0).map(term).collect();
        (self.engine.excess(&sum, 0, 1), step)
    }
}

/// A period slot's time from the midnight of `day`, if a shift of that day could reach it.
fn period_from(slot: &Slot, day: usize) -> Option<Span> {
    let SlotKind::Period(time) = slot.kind else { return None };
    Some(time.later(Minutes::DAY * (slot.day as i32 - day as i32)))
        .filter(|time| (0..3 * Minutes::DAY.0).contains(&time.start.0))
}
