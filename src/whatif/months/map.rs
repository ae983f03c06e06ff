//! The best plan at each point of a grid over two costs.

use rustc_hash::FxHashMap;

use super::{Cost, sweep};
use crate::headcount::score;
use crate::scenario::{Headcount, Heads, Money};
use crate::solving::Budget;
use crate::whatif::ranges::{LARGEST, Ranges};

/// `count` values of a cost, `step` apart, from nothing up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    pub cost: Cost,
    pub step: Money,
    pub count: usize,
}

impl Axis {
    pub fn value(self, index: usize) -> Money {
        (self.step * index as i64).min(LARGEST)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    pub across: Axis,
    pub up: Axis,
    /// No two of them cost the same everywhere.
    pub plans: Vec<Vec<Heads>>,
    /// An index into `plans`, by place on `up` and then on `across`.
    pub cells: Vec<Vec<usize>>,
}

/// Each row is one exact sweep. `None` if the budget ran out first.
pub fn map(section: &Headcount, across: Axis, up: Axis, budget: &Budget) -> Option<Map> {
    let corners: [Headcount; 3] =
        [(0, 0), (1, 0), (0, 1)].map(|(x, y)| across.cost.at(&up.cost.at(section, Money::whole(y)), Money::whole(x)));
    let mut known: FxHashMap<[Money; 3], usize> = FxHashMap::default();
    let mut map: Map = Map { across, up, plans: Vec::new(), cells: Vec::new() };
    for row in 0..up.count {
        let last: Money = across.value(across.count.saturating_sub(1));
        let found: Ranges<Vec<Heads>> =
            sweep(&up.cost.at(section, up.value(row)), across.cost, Money::ZERO..=last, budget)?.ranges;
        let mut plan_of: Vec<Option<usize>> = vec![None; found.segments.len()];
        let mut cells: Vec<usize> = Vec::with_capacity(across.count);
        for segment in (0..across.count).map(|column| found.segment_at(across.value(column))) {
            cells.push(*plan_of[segment].get_or_insert_with(|| {
                let staff: &[Heads] = &found.segments[segment].plan;
                *known.entry(corners.each_ref().map(|corner| score(corner, staff).cost)).or_insert_with(|| {
                    map.plans.push(staff.to_vec());
                    map.plans.len() - 1
                })
            }));
        }
        map.cells.push(cells);
    }
    Some(map)
}

impl Map {
    /// The section with the two values of a cell, and its plan as the saved one.
    pub fn adopt(&self, section: &Headcount, column: usize, row: usize) -> Headcount {
        let mut adopted: Headcount = self.up.cost.at(section, self.up.value(row));
        self.across.cost.set(&mut adopted, self.across.value(column));
        Headcount { plan: Some(self.plans[self.cells[row][column]].clone()), ..adopted }
    }
}
