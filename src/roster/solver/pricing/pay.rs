//! A further price on pay, by which a master holds the rows to a budget.

use super::pricer::Pricer;

impl Pricer<'_> {
    /// Sets the price of each step of pay on each day of the plan, until the next call.
    pub fn price_pay(&mut self, prices: &[f32]) {
        if self.pay.prices == prices {
            return;
        }
        self.pay.prices = prices.to_vec();
        for (day, stage) in self.days.clone().zip(&self.stages) {
            let parts = &self.pay.offers[stage.offers.clone()];
            for (offer, (cost, pay)) in self.offers[stage.offers.clone()].iter_mut().zip(parts) {
                offer.cost = cost + prices[day] * pay;
            }
        }
        for parts in self.pay.closings.chunk_by(|one, next| (one.0, one.1) == (next.0, next.1)) {
            let (stage, place, cost, ..) = parts[0];
            self.stages[stage].closing[place].0 = cost + parts.iter().map(|it| prices[it.3] * it.4).sum::<f32>();
        }
        for at in (0..self.side_places.len()).filter(|&at| self.subproblem.counters[at].is_pay) {
            let Some(place) = self.side_places[at] else { continue };
            let (under, over) = self.side_prices(at);
            let side = &mut self.side[place as usize];
            (side.under, side.over, side.multiplier) = (under, over, side.multiplier.clamp(-under, over));
        }
        let on_fixed: f64 = self.pay.fixed.iter().map(|&(day, pay)| f64::from(prices[day]) * pay).sum();
        self.constant += on_fixed - std::mem::replace(&mut self.pay.on_fixed, on_fixed);
    }

    /// For each one below and above a counter's limits.
    pub(super) fn side_prices(&self, at: usize) -> (f32, f32) {
        let counter = &self.subproblem.counters[at];
        let on_pay = self.pay.prices.get(counter.days.end - 1).filter(|_| counter.is_pay).unwrap_or(&0.0);
        [counter.under, counter.over].map(|cost| self.price(cost) + on_pay * cost.steps() as f32).into()
    }
}
