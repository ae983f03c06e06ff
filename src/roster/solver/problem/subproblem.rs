//! One person's side of the problem: what each cell, each sequence and each count costs.

use std::{ops::Range, sync::Arc};

use super::{Cost, Coverage, Form, Graph, Problem};

/// How much each cell adds to a count: shifts, minutes, weekends.
#[derive(Debug)]
pub struct MeasureTable {
    /// By day, then by choice.
    pub amounts: Vec<Arc<[i32]>>,
    /// Days that add nothing after a day worked: a Sunday, to the count of weekends.
    pub only_after_rest: Vec<bool>,
}

/// Limits on a measure over some days, with the price of each one below or above.
#[derive(Clone, Debug)]
pub struct PricedCounter {
    pub days: Range<usize>,
    pub min: i32,
    pub max: i32,
    pub under: Cost,
    pub over: Cost,
    pub is_squared: bool,
    /// Whether its cost is money that is paid.
    pub is_pay: bool,
}

/// One rule's counters, as a range of [`Subproblem::counters`] whose starts and ends both rise.
#[derive(Clone, Debug)]
pub struct Series {
    pub measure: Arc<MeasureTable>,
    pub counters: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Subproblem {
    /// By day, then by form: an index into [`Problem::prices`].
    pub cells: Vec<Arc<[u32]>>,
    /// By day.
    pub coverage: Arc<[Coverage]>,
    pub graph: Arc<Graph>,
    pub series: Vec<Series>,
    pub counters: Vec<PricedCounter>,
    /// For each choice, the series that it can add to.
    pub series_of: Vec<Vec<u32>>,
}

impl MeasureTable {
    pub fn amount(&self, day: usize, choice: usize, after_work: bool) -> i32 {
        if after_work && self.only_after_rest[day] { 0 } else { self.amounts[day][choice] }
    }

    /// The most that one cell adds.
    pub fn largest(&self) -> i32 {
        let tables = self.amounts.chunk_by(Arc::ptr_eq).map(|alike| &alike[0]);
        tables.flat_map(|amounts| amounts.iter().copied()).max().unwrap_or(0)
    }

    pub fn total(&self, problem: &Problem, row: &[Form]) -> i32 {
        (0..row.len()).map(|day| self.amount(day, problem.choice(row[day]), problem.after_work(row, day))).sum()
    }
}

impl PricedCounter {
    /// In steps.
    pub fn pay(&self, count: i32) -> i64 {
        if self.is_pay { self.cost(count).steps() } else { 0 }
    }

    pub fn cost(&self, count: i32) -> Cost {
        let mut cost: Cost = Cost::ZERO;
        if count < self.min {
            cost += self.under.for_gap(self.min - count, self.is_squared);
        }
        if count > self.max {
            cost += self.over.for_gap(count - self.max, self.is_squared);
        }
        cost
    }
}

impl Subproblem {
    pub fn add_series(&mut self, measure: Arc<MeasureTable>, mut counters: Vec<PricedCounter>) {
        let largest: i64 = measure.largest().into();
        counters.retain(|counter| counter.min > 0 || largest * counter.days.len() as i64 > counter.max.into());
        if counters.is_empty() {
            return;
        }
        let mut tables: Vec<&Arc<[i32]>> = measure.amounts.iter().collect();
        tables.dedup_by(|one, other| Arc::ptr_eq(one, other));
        for (choice, series) in self.series_of.iter_mut().enumerate() {
            if tables.iter().any(|amounts| amounts[choice] != 0) {
                series.push(self.series.len() as u32);
            }
        }
        let first: usize = self.counters.len();
        self.counters.extend(counters);
        self.series.push(Series { measure, counters: first..self.counters.len() });
    }

    /// Calls `add` with each run of counters that this cell adds to, and by how much.
    #[inline]
    pub fn count_runs(&self, day: usize, choice: usize, after_work: bool, mut add: impl FnMut(Range<usize>, i32)) {
        for &series in &self.series_of[choice] {
            let Series { measure, counters }: &Series = &self.series[series as usize];
            let amount: i32 = measure.amount(day, choice, after_work);
            if amount != 0 {
                let own: &[PricedCounter] = &self.counters[counters.clone()];
                let ended: usize = own.partition_point(|counter| counter.days.end <= day);
                let begun: usize = own.partition_point(|counter| counter.days.start <= day);
                add(counters.start + ended..counters.start + begun.max(ended), amount);
            }
        }
    }

    #[inline]
    pub fn count(&self, day: usize, choice: usize, after_work: bool, mut add: impl FnMut(usize, i32)) {
        self.count_runs(day, choice, after_work, |run, amount| run.for_each(|counter| add(counter, amount)));
    }

    /// What `days` of the row add to each counter.
    pub fn counts(&self, problem: &Problem, row: &[Form], days: impl Iterator<Item = usize>) -> Vec<i32> {
        let mut counts: Vec<i32> = vec![0; self.counters.len()];
        for day in days {
            self.count_runs(day, problem.choice(row[day]), problem.after_work(row, day), |run, amount| {
                counts[run].iter_mut().for_each(|count| *count += amount)
            });
        }
        counts
    }

    pub fn cell_cost(&self, problem: &Problem, day: usize, form: Form) -> Cost {
        problem.prices[self.cells[day][form as usize] as usize]
    }

    /// What the automata outside the graph charge for a row.
    pub fn aside_cost(&self, problem: &Problem, row: &[Form]) -> Cost {
        let aside = self.graph.aside.iter();
        aside.map(|(automaton, memory)| problem.replay(automaton, *memory, row, 0..row.len()).1).sum()
    }

    /// For a row with no barred cell.
    pub fn row_cost(&self, problem: &Problem, row: &[Form]) -> Cost {
        let mut cost: Cost = self.aside_cost(problem, row);
        let mut node: u32 = 0;
        for (day, &form) in row.iter().enumerate() {
            let (next, step): (u32, Cost) = self.graph.layers[day].step(node, problem.choice(form));
            cost += step + self.cell_cost(problem, day, form);
            node = next;
        }
        let counts: Vec<i32> = self.counts(problem, row, 0..row.len());
        cost + self.counters.iter().zip(counts).map(|(counter, count)| counter.cost(count)).sum()
    }
}
