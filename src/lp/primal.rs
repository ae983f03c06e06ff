//! The primal simplex: Devex pricing and a Harris ratio test.

use super::simplex::{FEASIBLE, SMALLEST_PIVOT, Simplex};
use super::{Given, Outcome, Place};

/// Pivots in a row that move nothing, before the bounds are perturbed.
const PATIENCE: u32 = 20;
const HEAVIEST_WEIGHT: f64 = 1e6;

/// A basic variable that reaches a bound as the entering one moves.
#[derive(Clone, Copy)]
struct Blocker {
    position: usize,
    rests: Place,
    room: f64,
    rate: f64,
}

impl Simplex<'_> {
    /// From a feasible basis, reaches one that is optimal within the working bounds.
    pub fn primal(&mut self) -> Outcome {
        let mut weights: Vec<f64> = vec![1.0; self.lp.given.len()];
        let mut stalled: u32 = 0;
        loop {
            let Some(entering) = self.steepest(&weights) else { return Outcome::Optimal };
            if self.must_stop() {
                return Outcome::Stopped;
            }
            if stalled >= PATIENCE {
                self.perturb_bounds();
                stalled = 0;
            }
            self.compute_pivot_column(entering);
            let direction: f64 = -self.lp.reduced[entering].signum();
            let range: f64 = self.lp.working[entering].upper - self.lp.working[entering].lower;
            match self.blocker(direction).filter(|blocker| blocker.room / blocker.rate < range) {
                Some(blocker) => {
                    stalled = if blocker.room <= 1e-11 { stalled + 1 } else { 0 };
                    self.primal_pivot(entering, direction, blocker, &mut weights);
                }
                None if range.is_finite() => {
                    self.advance(entering, direction * range);
                    self.lp.flip(entering);
                }
                None if self.factor.is_fresh() => return Outcome::Unbounded,
                None => self.refactorise(),
            }
        }
    }

    fn steepest(&mut self, weights: &[f64]) -> Option<usize> {
        let mut best: (f64, Option<usize>) = (0.0, None);
        for (variable, (&reduced, &weight)) in self.lp.reduced.iter().zip(weights).enumerate() {
            if reduced * reduced > best.0 * weight && self.lp.gain(variable) > self.tolerance {
                best = (reduced * reduced / weight, Some(variable));
            }
        }
        self.lp.operations += weights.len() as u64;
        best.1
    }

    /// Gives room to every basic variable that sits on a bound.
    fn perturb_bounds(&mut self) {
        for position in 0..self.lp.basic.len() {
            let variable: usize = self.lp.basic[position];
            let (value, room): (f64, f64) = (self.lp.values[variable], self.jitter(0.0));
            let bounds: &mut Given = &mut self.lp.working[variable];
            bounds.lower = bounds.lower.min(value - room);
            bounds.upper = bounds.upper.max(value + room);
        }
    }

    fn blocker(&self, direction: f64) -> Option<Blocker> {
        let moving = self.pivot_column.iter().enumerate().filter(|(_, entry)| entry.abs() > SMALLEST_PIVOT);
        let blockers = moving.filter_map(|(position, &entry)| {
            let variable: usize = self.lp.basic[position];
            let (value, Given { lower, upper, .. }): (f64, Given) =
                (self.lp.values[variable], self.lp.working[variable]);
            let (rests, room): (Place, f64) =
                if direction * entry > 0.0 { (Place::Lower, value - lower) } else { (Place::Upper, upper - value) };
            room.is_finite().then_some(Blocker { position, rests, room, rate: entry.abs() })
        });
        let slack = |blocker: Blocker| (blocker.room + FEASIBLE / 2.0).max(0.0) / blocker.rate;
        let reach: f64 = blockers.clone().map(slack).reduce(f64::min)?;
        let tied = blockers.filter(|blocker| blocker.room / blocker.rate <= reach);
        tied.max_by(|one, other| one.rate.total_cmp(&other.rate))
    }

    fn primal_pivot(&mut self, entering: usize, direction: f64, blocker: Blocker, weights: &mut [f64]) {
        self.compute_pivot_row(blocker.position);
        if self.has_drifted(blocker.position, entering) {
            return self.refactorise();
        }
        let leaving: usize = self.lp.basic[blocker.position];
        // A variable already past its bound takes the bound with it, so that the step is never backward.
        let (value, bounds): (f64, &mut Given) = (self.lp.values[leaving], &mut self.lp.working[leaving]);
        (bounds.lower, bounds.upper) = (bounds.lower.min(value), bounds.upper.max(value));
        let scale: f64 = weights[entering] / (blocker.rate * blocker.rate);
        for &(variable, entry) in &self.pivot_row {
            weights[variable] = weights[variable].max(entry * entry * scale);
        }
        weights[leaving] = scale.max(1.0);
        if scale > HEAVIEST_WEIGHT {
            weights.fill(1.0);
        }
        self.advance(entering, direction * blocker.room.max(0.0) / blocker.rate);
        self.exchange(blocker.position, entering, blocker.rests);
        self.lp.edge_weights[blocker.position] =
            self.inverse_row.iter().map(|entry| entry * entry).sum::<f64>() / (blocker.rate * blocker.rate);
        if self.factor.is_worn() {
            self.refactorise();
        }
    }
}
