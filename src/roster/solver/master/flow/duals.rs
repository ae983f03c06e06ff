//! The prices of every slot and of every person's counters, as flow moves.

use crate::roster::solver::master::demand::RelaxedDemand;

/// A total that an arc adds to, and by how much.
#[derive(Clone, Copy)]
pub struct Use {
    pub total: u32,
    pub amount: f32,
}

/// The slots come first, in the problem's order.
#[derive(Default)]
pub struct Duals {
    pub demands: Vec<RelaxedDemand>,
    pub prices: Vec<f32>,
    /// For each total, its penalty as a share of a slot's.
    penalty_share: Vec<f32>,
    penalty: Vec<f32>,
    /// What the trade in hand does to each total, and the totals that it has touched.
    changes: Vec<f32>,
    touched: Vec<u32>,
}

impl Duals {
    pub fn add(&mut self, demand: RelaxedDemand, penalty_share: f32) {
        self.demands.push(demand);
        self.penalty_share.push(penalty_share);
        self.prices.push(0.0);
        self.penalty.push(0.0);
        self.changes.push(0.0);
    }

    /// Prices every total for a sweep at this penalty.
    pub fn open(&mut self, penalty: f32) {
        for (at, demand) in self.demands.iter().enumerate() {
            self.penalty[at] = penalty * self.penalty_share[at];
            self.prices[at] = demand.price(self.penalty[at]);
        }
    }

    /// Of so many first totals.
    pub fn reprice(&mut self, count: usize) {
        (0..count).for_each(|at| self.prices[at] = self.demands[at].price(self.penalty[at]));
    }

    pub fn move_duals(&mut self, smoothing: Option<f32>) {
        for (at, demand) in self.demands.iter_mut().enumerate() {
            demand.move_dual(self.prices[at], self.penalty[at], smoothing);
        }
    }

    #[inline]
    pub fn value(&self, uses: &[Use]) -> f32 {
        uses.iter().map(|used| self.prices[used.total as usize] * used.amount).sum()
    }

    /// Adds to the trade in hand.
    #[inline]
    pub fn note(&mut self, uses: &[Use], sign: f32) {
        for used in uses {
            self.changes[used.total as usize] += sign * used.amount;
            self.touched.push(used.total);
        }
    }

    /// Ends the trade in hand. `share` says how much of it to make, given how fast its gain falls off.
    pub fn settle(&mut self, netted: &mut Vec<Use>, share: impl FnOnce(f32) -> f32) {
        netted.clear();
        let mut curvature: f32 = 0.0;
        for total in self.touched.drain(..) {
            let amount = std::mem::take(&mut self.changes[total as usize]);
            if amount != 0.0 {
                curvature += self.penalty[total as usize] * amount * amount;
                netted.push(Use { total, amount });
            }
        }
        let share = share(curvature);
        for used in netted.iter().filter(|_| share > 0.0) {
            let at = used.total as usize;
            self.demands[at].cover += share * used.amount;
            self.prices[at] = self.demands[at].price(self.penalty[at]);
        }
    }
}
