//! The simplex master of the branch and price: one row for each person and for each slot.

use crate::lp::{Lp, Outcome};
use crate::roster::solver::problem::{Form, Problem};
use crate::roster::solver::thread::WorkerThread;

pub struct SimplexColumn {
    pub person: usize,
    pub cells: Vec<Form>,
    place: usize,
}

pub struct SimplexMaster<'a> {
    problem: &'a Problem,
    lp: Lp,
    pub columns: Vec<SimplexColumn>,
    /// The cost of the slots with exactly the people desired.
    constant: f64,
    /// The variables that count people short of `desired`, and the row that sums them.
    shortfalls: Vec<usize>,
    shortfall_row: usize,
}

impl<'a> SimplexMaster<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut lp = Lp::default();
        let people = problem.subproblems.len();
        let targets = std::iter::repeat_n(1.0, people).chain(problem.slots.iter().map(|slot| f64::from(slot.desired)));
        for target in targets {
            lp.add_row(target, target, &[]);
        }
        let shortfall_row: usize = lp.add_row(0.0, f64::INFINITY, &[]);
        // Going outside a branch's limits on the shortfall is priced, so the master always has a solution.
        for sign in [1.0, -1.0] {
            lp.add_column(problem.weights.missing, 0.0, f64::INFINITY, &[(shortfall_row, sign)]);
        }
        let (mut constant, mut shortfalls): (f64, Vec<usize>) = (0.0, Vec::new());
        for (row, slot) in (people..).zip(&problem.slots) {
            let cost = |people: i32| slot.cost(people).weigh(&problem.weights);
            constant += cost(slot.desired);
            let mut kinks: Vec<i32> = slot.kinks(2 * people as i32).collect();
            kinks.sort_unstable();
            for (low, high) in kinks.iter().copied().zip(kinks.iter().copied().skip(1)).filter(|(low, high)| low < high)
            {
                let (slope, length): (f64, f64) = (cost(low + 1) - cost(low), (high - low).into());
                if high <= slot.desired {
                    shortfalls.push(lp.add_column(-slope, 0.0, length, &[(row, 1.0), (shortfall_row, 1.0)]));
                } else {
                    lp.add_column(slope, 0.0, length, &[(row, -1.0)]);
                }
            }
        }
        Self { problem, lp, columns: Vec::new(), constant, shortfalls, shortfall_row }
    }

    /// Returns false if the master has this row already.
    pub fn add(&mut self, person: usize, cells: Vec<Form>) -> bool {
        if self.columns.iter().any(|column| column.person == person && column.cells == cells) {
            return false;
        }
        let problem = self.problem;
        let slots = cells.iter().enumerate().flat_map(|(day, &form)| problem.slots_of(person, day, form));
        let entries: Vec<(usize, f64)> =
            slots.map(|slot| problem.subproblems.len() + slot).chain([person]).map(|row| (row, 1.0)).collect();
        let cost = problem.subproblems[person].row_cost(problem, &cells).weigh(&problem.weights);
        let place: usize = self.lp.add_column(cost, 0.0, f64::INFINITY, &entries);
        self.columns.push(SimplexColumn { person, cells, place });
        true
    }

    /// Keeps to a branch. Returns, for each person, whether they have a column left.
    pub fn restrict(&mut self, shortfall: (f64, f64), allows: impl Fn(&SimplexColumn) -> bool) -> Vec<bool> {
        let mut has_column = vec![false; self.problem.subproblems.len()];
        self.lp.set_row_bounds(self.shortfall_row, shortfall.0, shortfall.1);
        for column in &self.columns {
            let is_allowed = allows(column);
            has_column[column.person] |= is_allowed;
            self.lp.set_bounds(column.place, 0.0, if is_allowed { f64::INFINITY } else { 0.0 });
        }
        has_column
    }

    /// The weighed cost of the best convex combination of the columns, unless the budget ends first.
    pub fn solve(&mut self, thread: &mut WorkerThread<'_>) -> Option<f64> {
        let before = self.lp.work();
        let outcome = self.lp.solve(&|_| thread.is_spent());
        thread.scratch.work += 1_000 * (self.lp.work() - before) + 20 * self.columns.len() as u64;
        (outcome == Outcome::Optimal).then(|| self.constant + self.lp.objective())
    }

    pub fn prices(&self) -> Vec<f32> {
        (0..self.problem.slots.len()).map(|slot| -self.lp.dual(self.problem.subproblems.len() + slot) as f32).collect()
    }

    /// What a row of this person must cost less than, at the present prices, to be of use.
    pub fn threshold(&self, person: usize) -> f64 {
        self.lp.dual(person)
    }

    pub fn shortfall(&self) -> f64 {
        self.shortfalls.iter().map(|&column| self.lp.value(column)).sum()
    }

    pub fn in_use(&self) -> impl Iterator<Item = (&SimplexColumn, f64)> {
        self.columns.iter().map(|column| (column, self.lp.value(column.place))).filter(|&(_, weight)| weight > 1e-6)
    }
}
