//! Builds the pricer of one person and one scope.

use super::axes::{Axis, Openings, each_run, length};
use super::edges::Edges;
use super::pay_parts::PayParts;
use super::pricer::Pricer;
use super::scope::Scope;
use crate::roster::solver::problem::{Problem, Subproblem};

impl<'a> Pricer<'a> {
    pub fn new(problem: &'a Problem, subproblem: &'a Subproblem, scope: &Scope<'_>) -> Self {
        let mut pricer: Self = Self {
            problem,
            subproblem,
            days: scope.days.clone(),
            row: scope.row.to_vec(),
            is_strict: scope.is_strict,
            weights: scope.weights,
            stages: Vec::new(),
            offers: Vec::new(),
            option_choices: Vec::new(),
            tolls: Vec::new(),
            graph: Edges::default(),
            table_size: 0,
            spare_size: 0,
            filling_work: 0,
            endings: Vec::new(),
            side: Vec::new(),
            side_ranges: Vec::new(),
            side_amounts: Vec::new(),
            side_places: vec![None; subproblem.counters.len()],
            outside: Vec::new(),
            dormant: Vec::new(),
            aside_memories: Vec::new(),
            constant: 0.0,
            is_empty: false,
            pay: PayParts::default(),
            has_surcharge: scope.surcharge.is_some(),
            is_narrowed: false,
        };
        let choices: Vec<Vec<usize>> = scope.days.clone().map(|day| pricer.add_stage(day, scope)).collect();
        let other_days = (0..scope.days.start).chain(scope.days.end..problem.days);
        let outside = subproblem.counts(problem, scope.row, other_days);
        let openings = Openings { problem, subproblem, scope, choices: &choices, outside: &outside };
        let mut live = pricer.live_counters(&openings);
        let axes = openings.axes(&mut live);
        pricer.is_narrowed = axes.iter().any(|axis| axis.is_narrowed) || !problem.prices_open_frames_exactly;
        pricer.is_empty = axes.iter().flat_map(|axis| &axis.bands).any(|band| band.0 > band.1);
        if !pricer.is_empty {
            pricer.add_side_counters(&openings, &live);
            pricer.add_edges(&choices, &axes, scope.detour);
            pricer.add_masks(&axes, &outside);
            pricer.measure_table();
        }
        pricer
    }

    /// Marks the counters whose cost the scope can change; the others go into the constant.
    fn live_counters(&mut self, openings: &Openings<'_>) -> Vec<bool> {
        let mut live = vec![false; self.subproblem.counters.len()];
        for series in &self.subproblem.series {
            let reach = openings.reach(&series.measure);
            for at in series.counters.clone() {
                let counter = &self.subproblem.counters[at];
                let outside = openings.outside[at];
                let (least, most) = reach[openings.stages(counter)]
                    .iter()
                    .fold((outside, outside), |sum, step| (sum.0 + step.0, sum.1 + step.1));
                if least == most {
                    self.constant += f64::from(self.price(counter.cost(least)));
                    self.pay.fixed.extend(counter.is_pay.then(|| (counter.days.end - 1, counter.pay(least) as f64)));
                } else {
                    live[at] = least < counter.min || most > counter.max;
                }
            }
        }
        live
    }

    fn add_masks(&mut self, axes: &[Axis], outside: &[i32]) {
        for stage in 0..self.stages.len() {
            let mut mask = vec![f32::INFINITY; length(axes, |axis| axis.before(stage))];
            each_run(axes, &|axis| axis.before(stage), 0, &mut |run| mask[run].fill(0.0));
            self.stages[stage].mask = mask;
            if stage + 1 == self.stages.len() || axes.iter().any(|axis| !axis.closing[stage].is_empty()) {
                self.stages[stage].closing = self.closing(stage, axes, outside);
            }
        }
    }

    fn closing(&mut self, stage: usize, axes: &[Axis], outside: &[i32]) -> Vec<(f32, u32)> {
        let counters = &self.subproblem.counters;
        let counts = |axis: &Axis| {
            let unit = axis.unit;
            (axis.bands[stage].0..=axis.bands[stage].1).map(move |count| count * unit)
        };
        let cost = |axis: &Axis, count: i32| {
            axis.closing[stage].iter().map(|&at| counters[at].cost(outside[at] + count)).sum()
        };
        let ending = axes.iter().filter(|axis| !axis.closing[stage].is_empty());
        let ending: Vec<(&Axis, Vec<f32>)> =
            ending.map(|axis| (axis, counts(axis).map(|it| self.price(cost(axis, it))).collect())).collect();
        let mut closing: Vec<(f32, u32)> = vec![(f32::INFINITY, 0); self.stages[stage].held];
        let mut close = |place: usize| {
            let (mut cost, mut restart, first) = (0.0, place, self.pay.closings.len());
            for (axis, costs) in &ending {
                let along = (place as u32 / axis.stride as u32 % axis.radix as u32) as usize;
                (cost, restart) = (cost + costs[along], restart - along * axis.stride);
                for &at in axis.closing[stage].iter().filter(|_| !self.problem.pay_caps.is_empty()) {
                    let pay = counters[at].pay(outside[at] + (axis.bands[stage].0 + along as i32) * axis.unit) as f32;
                    self.pay.closings.extend((pay > 0.0).then_some((
                        stage,
                        place,
                        0.0,
                        counters[at].days.end - 1,
                        pay,
                    )));
                }
            }
            closing[place] = (cost, restart as u32);
            self.pay.closings[first..].iter_mut().for_each(|parts| parts.2 = cost);
        };
        each_run(axes, &|axis| axis.bands[stage], 0, &mut |run| run.for_each(&mut close));
        closing
    }
}
