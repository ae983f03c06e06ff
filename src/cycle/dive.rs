//! Depth-first branching on the programme, which also joins up a circulation that falls apart.
//!
//! The general branch and bound of `lp` cannot branch on connectivity, and spends its work on
//! raising bounds that here are nearly always tight from the start.

use rand::RngExt;
use rustc_hash::FxHashMap;
use std::ops::Range;

use super::effort::Effort;
use super::network::Network;
use crate::lp::{Basis, Lp, Outcome};

const WHOLE: f64 = 1e-6;
pub const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

pub type Entries = Vec<(usize, f64)>;

/// A row with no limits of its own that is whole in every plan.
#[derive(Clone, Debug)]
pub struct Sum {
    pub row: usize,
    pub entries: Entries,
}

/// A ring's place in the programme.
#[derive(Clone, Debug)]
pub struct Circulation<'a> {
    pub network: Network<'a>,
    pub columns: Range<usize>,
    /// Branched on tier by tier, before single arcs: they are few and have no symmetry.
    pub tiers: [Vec<Sum>; 3],
}

#[derive(Clone, Debug, PartialEq)]
pub enum End {
    /// The value of each column.
    Whole(Vec<f64>),
    /// Proven.
    Nothing,
    Stopped,
}

#[derive(Clone, Copy, Debug)]
enum Quantity {
    Row(usize),
    Column(usize),
}

pub struct Dive<'a, 'b> {
    pub lp: Lp,
    /// In the order in which they are settled.
    pub rings: Vec<&'a Circulation<'a>>,
    pub row_bounds: FxHashMap<usize, (f64, f64)>,
    pub effort: &'a mut Effort<'b>,
    pub mark: u64,
    pub nodes_left: u64,
}

pub fn relax(lp: &mut Lp, effort: &mut Effort, mark: u64) -> Outcome {
    let before: u64 = lp.work();
    let outcome: Outcome = lp.solve(&|work| effort.would_reach(mark, work - before));
    effort.done += lp.work() - before + 1;
    outcome
}

impl Sum {
    pub fn value(&self, values: &[f64]) -> f64 {
        self.entries.iter().map(|&(column, amount)| amount * values[column]).sum()
    }
}

impl Dive<'_, '_> {
    pub fn run(&mut self) -> End {
        let Some(left) = self.nodes_left.checked_sub(1) else { return End::Stopped };
        self.nodes_left = left;
        match relax(&mut self.lp, self.effort, self.mark) {
            Outcome::Optimal => {}
            Outcome::Infeasible => return End::Nothing,
            Outcome::Stopped | Outcome::Unbounded => return End::Stopped,
        }
        let values: Vec<f64> = (0..self.lp.column_count()).map(|column| self.lp.value(column)).collect();
        for ring in self.rings.clone() {
            let flow: &[f64] = &values[ring.columns.clone()];
            if let Some(part) = ring.network.smallest_part(|arc| flow[arc] > WHOLE) {
                return self.join(ring, &part);
            }
            let sums = |tier| {
                self.most_fractional(Iterator::map(<[Sum]>::iter(tier), |sum| {
                    (Quantity::Row(sum.row), sum.value(&values))
                }))
            };
            let arcs = ring.columns.clone().map(|column| (Quantity::Column(column), values[column]));
            let sum: Option<(Quantity, f64)> = ring.tiers.iter().map(Vec::as_slice).find_map(sums);
            if let Some((quantity, value)) = sum.or_else(|| self.most_fractional(arcs)) {
                return self.round(quantity, value);
            }
        }
        End::Whole(values.into_iter().map(f64::round).collect())
    }

    /// With a little chance in it, so that a new start goes another way.
    fn most_fractional(&mut self, candidates: impl Iterator<Item = (Quantity, f64)>) -> Option<(Quantity, f64)> {
        let gaps = candidates.map(|(quantity, value)| ((value - value.round()).abs(), (quantity, value)));
        let shaken =
            gaps.filter(|&(gap, _)| gap > WHOLE).map(|(gap, it)| (gap + 0.2 * self.effort.random.random::<f64>(), it));
        shaken.max_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, candidate)| candidate)
    }

    fn bounds(&self, quantity: Quantity) -> (f64, f64) {
        match quantity {
            Quantity::Row(row) => self.row_bounds.get(&row).copied().unwrap_or(FREE),
            Quantity::Column(column) => self.lp.bounds(column),
        }
    }

    fn set_bounds(&mut self, quantity: Quantity, (lower, upper): (f64, f64)) {
        match quantity {
            Quantity::Row(row) => {
                self.row_bounds.insert(row, (lower, upper));
                self.lp.set_row_bounds(row, lower, upper);
            }
            Quantity::Column(column) => self.lp.set_bounds(column, lower, upper),
        }
    }

    fn round(&mut self, quantity: Quantity, value: f64) -> End {
        let (basis, (lower, upper)): (Basis, (f64, f64)) = (self.lp.basis(), self.bounds(quantity));
        let mut sides: [(f64, f64); 2] = [(value.ceil(), upper), (lower, value.floor())];
        if value.fract() < 0.3 + 0.3 * self.effort.random.random::<f64>() {
            sides.reverse();
        }
        for side in sides {
            self.set_bounds(quantity, side);
            match self.run() {
                End::Nothing => self.lp.set_basis(&basis),
                end => return end,
            }
        }
        self.set_bounds(quantity, (lower, upper));
        End::Nothing
    }

    /// A connected circulation leaves the part, or keeps out of it, or keeps within it.
    fn join(&mut self, ring: &Circulation, part: &[bool]) -> End {
        let basis: Basis = self.lp.basis();
        let arcs = || {
            ring.network
                .arcs
                .iter()
                .zip(ring.columns.clone())
                .map(|(arc, column)| ([part[arc.from], part[arc.to]], column))
        };
        let leaving: Entries =
            arcs().filter(|&(ends, _)| ends == [true, false]).map(|(_, column)| (column, 1.0)).collect();
        let row: usize = self.lp.add_row(1.0, f64::INFINITY, &leaving);
        let mut end: End = self.run();
        self.lp.set_row_bounds(row, FREE.0, FREE.1);
        for is_within in [false, true] {
            if end != End::Nothing {
                break;
            }
            self.lp.set_basis(&basis);
            let closed = arcs().filter(|&(ends, _)| ends != [is_within; 2]);
            let closed: Vec<(usize, (f64, f64))> = closed.map(|(_, column)| (column, self.lp.bounds(column))).collect();
            closed.iter().for_each(|&(column, (lower, _))| self.lp.set_bounds(column, lower, 0.0));
            end = self.run();
            closed.iter().for_each(|&(column, (lower, upper))| self.lp.set_bounds(column, lower, upper));
        }
        end
    }
}
