//! One person's side of the problem: what each cell, each sequence and each count costs.

use std::{ops::Range, sync::Arc};

use super::tariff::Tariff;
use super::{Cost, Coverage, Form, Graph, Problem, SkillSet};
use crate::pay;

/// A cell as a measure reads it: its day, its choice, and whether the day before was worked.
pub type Counted = (usize, usize, bool);

/// How much each cell adds to a count: shifts, minutes, weekends.
#[derive(Debug)]
pub struct MeasureTable {
    /// By day, then by choice.
    pub amounts: Vec<Arc<[i32]>>,
    /// Days that add nothing after a day worked: a Sunday, to the count of weekends.
    pub only_after_rest: Vec<bool>,
    /// The most that one cell adds.
    pub largest: i32,
    /// The shifts that can add to it, a bit for each.
    pub shifts: u64,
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
    /// Whether it counts minutes and is no pay, so that annealing may take it lightly at first.
    pub is_elastic: bool,
}

/// One rule's counters, as a range of [`Subproblem::counters`] whose starts and ends both rise.
#[derive(Clone, Debug)]
pub struct Series {
    pub measure: Arc<MeasureTable>,
    pub counters: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Subproblem {
    pub person: usize,
    /// By day, then by grade: an index into [`Problem::prices`].
    pub cells: Arc<[DayPrices]>,
    /// By day, those that the person can work. Only where some frames are open.
    pub skills: Arc<[SkillSet]>,
    /// In a repair, the cells that cost no change.
    pub kept: Arc<[Form]>,
    /// By day.
    pub coverage: Arc<[Coverage]>,
    pub graph: Graph,
    pub series: Vec<Series>,
    pub counters: Vec<PricedCounter>,
    /// For the day off and then each shift, the series that it can add to.
    pub series_of: Vec<Vec<u32>>,
}

impl MeasureTable {
    pub fn amount(&self, day: usize, choice: usize, after_work: bool) -> i32 {
        if after_work && self.only_after_rest[day] { 0 } else { self.amounts[day][choice] }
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
        let largest: i64 = measure.largest.into();
        counters.retain(|counter| counter.min > 0 || largest * counter.days.len() as i64 > counter.max.into());
        if counters.is_empty() {
            return;
        }
        for (_, series) in
            self.series_of[1..].iter_mut().enumerate().filter(|(shift, _)| measure.shifts >> shift & 1 == 1)
        {
            series.push(self.series.len() as u32);
        }
        let first: usize = self.counters.len();
        self.counters.extend(counters);
        self.series.push(Series { measure, counters: first..self.counters.len() });
    }

    /// Calls `add` with each run of counters that this cell adds to, and by how much.
    #[inline]
    pub fn count_runs(
        &self,
        problem: &Problem,
        (day, choice, after_work): Counted,
        mut add: impl FnMut(Range<usize>, i32),
    ) {
        for &series in &self.series_of[problem.frames.choices[choice].shift.map_or(0, |shift| shift + 1)] {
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
    pub fn count(&self, problem: &Problem, cell: Counted, mut add: impl FnMut(usize, i32)) {
        self.count_runs(problem, cell, |run, amount| run.for_each(|counter| add(counter, amount)));
    }

    /// What `days` of the row add to each counter.
    pub fn counts(&self, problem: &Problem, row: &[Form], days: impl Iterator<Item = usize>) -> Vec<i32> {
        let mut counts: Vec<i32> = vec![0; self.counters.len()];
        for day in days {
            self.count_runs(problem, (day, problem.choice(row[day]), problem.after_work(row, day)), |run, amount| {
                counts[run].iter_mut().for_each(|count| *count += amount)
            });
        }
        counts
    }

    #[inline]
    pub fn cell_cost(&self, problem: &Problem, day: usize, form: Form) -> Cost {
        let frame = problem.frames.of(form);
        let price = problem.prices[self.cells[day][frame.grade as usize] as usize];
        if !frame.is_open || price == Cost::BARRED {
            return price;
        }
        if !form.posts.skills().without(self.skills[day]).is_empty() {
            return Cost::BARRED;
        }
        let unchanged = problem.change_cost.filter(|_| self.kept[day] == form).unwrap_or_default();
        price - unchanged
            + if problem.workplace.is_some() { self.stand_in_cost(problem, day, form) } else { Cost::ZERO }
    }

    fn stand_in_cost(&self, problem: &Problem, day: usize, form: Form) -> Cost {
        let stands_in = form.posts.iter().any(|(_, skill)| self.stand_in_rate(problem, day, skill) > 0.0);
        let cost = problem.workplace.as_ref().filter(|_| stands_in).and_then(|workplace| {
            Some(pay::stand_in_cost(workplace, self.person, day as i32, &*problem.frames.duty_of(form)?))
        });
        Tariff { step: problem.step }.money(cost.unwrap_or_default())
    }

    /// In steps, for a minute on a post of an open frame.
    #[inline]
    pub fn stand_in_rate(&self, problem: &Problem, day: usize, skill: usize) -> f32 {
        let rate =
            problem.workplace.as_ref().and_then(|it| it.people[self.person].terms_on(day as i32).skill_costs[skill]);
        rate.map_or(0.0, |rate| (rate.ticks() / 60 / problem.step.ticks()) as f32)
    }

    /// What the automata outside the graph charge for a row.
    pub fn aside_cost(&self, problem: &Problem, row: &[Form]) -> Cost {
        let aside = self.graph.aside.iter();
        aside.map(|(automaton, memory)| problem.replay(automaton, *memory, row, 0..row.len()).1).sum()
    }

    /// For a row with no barred cell.
    pub fn row_cost(&self, problem: &Problem, row: &[Form]) -> Cost {
        let mut cost: Cost = self.aside_cost(problem, row);
        let mut node = self.graph.start;
        for (day, &form) in row.iter().enumerate() {
            let (next, step): (u32, Cost) = self.graph.layers[day].step(node, problem.choice(form));
            cost += step + self.cell_cost(problem, day, form);
            node = next;
        }
        let counts: Vec<i32> = self.counts(problem, row, 0..row.len());
        cost + self.counters.iter().zip(counts).map(|(counter, count)| counter.cost(count)).sum()
    }
}

/// By grade, a place among the prices.
pub type DayPrices = Arc<[u32]>;
