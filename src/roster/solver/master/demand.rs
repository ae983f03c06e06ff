//! The price that a relaxation puts on a total, by the method of augmented Lagrangians.

use std::collections::BTreeSet;

use crate::roster::solver::problem::{PricedCounter, PricedSlot, Weights};

/// How far a dual moves toward its price in a pass; people move one at a time, so all the way would overshoot.
const DUAL_STEP: f32 = 0.45;
/// A dual speeds up after so many passes with its total this far off on one side. One person missing
/// from a month is spread thinly over its slots, so a relaxation must notice small gaps.
const STEADY_PASSES: f32 = 12.0;
const STEADY_GAP: f32 = 0.02;
const STEADY_GAP_IN_A_DIVE: f32 = 0.3;
/// A squared cost is followed exactly for so many people either side of those desired, and as a line beyond.
const CURVED_REACH: i32 = 6;

/// A cost as a convex function of a total: the slope before, between and after three kinks.
#[derive(Clone)]
pub struct RelaxedDemand {
    kinks: [f32; 3],
    slopes: [f32; 4],
    /// For a squared cost, in place of those: each kink, with the slope after it.
    curve: Box<[(f32, f32)]>,
    pub cover: f32,
    pub dual: f32,
    /// A running mean of `dual`, which circles the best value where the mean settles on it.
    pub settled: f32,
    /// Signed; grows while the cover stays off its kink on one side.
    haste: f32,
}

impl RelaxedDemand {
    pub fn of_slot(slot: &PricedSlot, weights: &Weights, cover: i32) -> Self {
        let mut kinks = [slot.required, slot.desired, slot.most];
        kinks.sort_unstable();
        let slope = |people: i32| (slot.cost(people + 1).weigh(weights) - slot.cost(people).weigh(weights)) as f32;
        let slopes = [slope(kinks[0].max(1) - 1), slope(kinks[0]), slope(kinks[1]), slope(kinks[2])];
        let (kinks, curve) = (kinks.map(|kink| kink as f32), Box::default());
        let demand = Self { kinks, slopes, curve, cover: cover as f32, dual: 0.0, settled: 0.0, haste: 0.0 };
        if !slot.is_squared {
            return demand;
        }
        let near = slot.desired - CURVED_REACH..=slot.desired + CURVED_REACH;
        let kinks: BTreeSet<i32> = near.chain([slot.required, slot.most]).filter(|&people| people >= 0).collect();
        let [first, last] = [kinks.first(), kinks.last()].map(|kink| kink.copied().unwrap_or(0));
        let curve = kinks.iter().map(|&kink| (kink as f32, slope(kink))).collect();
        Self { curve, slopes: [slope(first.max(1) - 1), 0.0, 0.0, slope(last)], ..demand }
    }

    /// A total that costs the first price for each one below its range, and the second for each one above.
    pub fn ranged([least, most]: [f32; 2], [under, over]: [f32; 2], cover: f32) -> Self {
        let (kinks, slopes) = ([least, most, most], [-under, 0.0, 0.0, over]);
        Self { kinks, slopes, curve: Box::default(), cover, dual: 0.0, settled: 0.0, haste: 0.0 }
    }

    /// Totals and prices are for each `unit` of the counter's measure.
    pub fn of_counter(counter: &PricedCounter, weights: &Weights, count: i32, unit: f32) -> Self {
        let (under, over) = (counter.under.weigh(weights) as f32 * unit, counter.over.weigh(weights) as f32 * unit);
        let between: f32 = if counter.min <= counter.max { 0.0 } else { over - under };
        let (low, high) = (counter.min.min(counter.max), counter.min.max(counter.max));
        Self {
            kinks: [low, high, high].map(|kink| kink as f32 / unit),
            slopes: [if counter.min > 0 { -under } else { between }, between, between, over],
            curve: Box::default(),
            cover: count as f32 / unit,
            dual: 0.0,
            settled: 0.0,
            haste: 0.0,
        }
    }

    pub fn start_at(&mut self, dual: f32) {
        self.dual = dual.max(self.slopes[0]).min(self.slopes[3]);
        self.settled = self.dual;
    }

    /// A dual may have far to go, as when people must be missing, so it speeds up on a steady course.
    /// `smoothing` is the weight of this move in the running mean; a dive has none.
    pub fn move_dual(&mut self, price: f32, penalty: f32, smoothing: Option<f32>) {
        let gap = price - self.dual;
        let least = if smoothing.is_some() { STEADY_GAP } else { STEADY_GAP_IN_A_DIVE };
        let is_steady = gap * self.haste >= 0.0 && gap.abs() > least * penalty;
        self.haste = if is_steady { self.haste + gap.signum() } else { 0.0 };
        let speed = (self.haste.abs() - STEADY_PASSES).max(1.0);
        self.dual = (self.dual + DUAL_STEP * speed * gap).max(self.slopes[0]).min(self.slopes[3]);
        self.settled += smoothing.unwrap_or(0.0) * (self.dual - self.settled);
    }

    #[inline]
    pub fn price(&self, penalty: f32) -> f32 {
        if !self.curve.is_empty() {
            return self.curved_price(penalty);
        }
        let rise = |at: usize| {
            let pressed = self.dual + penalty * (self.cover - self.kinks[at]);
            pressed.max(self.slopes[at]).min(self.slopes[at + 1]) - self.slopes[at]
        };
        self.slopes[0] + rise(0) + rise(1) + rise(2)
    }

    #[cold]
    fn curved_price(&self, penalty: f32) -> f32 {
        let rise = |(price, before): (f32, f32), &(kink, after): &(f32, f32)| {
            (price + (self.dual + penalty * (self.cover - kink)).max(before).min(after) - before, after)
        };
        self.curve.iter().fold((self.slopes[0], self.slopes[0]), rise).0
    }
}

/// The least that a slot can cost, net of `price` for each of the people in it, who are at most `everyone`.
pub fn least_net_cost(slot: &PricedSlot, weights: &Weights, price: f32, everyone: i32) -> f64 {
    let net = |people: i32| slot.cost(people).weigh(weights) - f64::from(price) * f64::from(people);
    slot.kinks(everyone).map(|people| net(people.min(everyone))).fold(f64::INFINITY, f64::min)
}
