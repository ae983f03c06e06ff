//! The counters that are no axis of the table: priced in it, and held exactly by the beam.
//!
//! A cap on a rolling window is a counter for every day, and few of those ever bind. They lie dormant
//! until a row comes near them.

use std::ops::Range;

use super::Scratch;
use super::axes::{Band, Openings};
use super::pricer::Pricer;
use super::side_counter::SideCounter;
use crate::roster::solver::problem::Form;

impl Pricer<'_> {
    pub(super) fn add_side_counters(&mut self, openings: &Openings<'_>, live: &[bool]) {
        let subproblem = self.subproblem;
        self.outside = openings.outside.to_vec();
        for series in &subproblem.series {
            let is_rolling = subproblem.counters[series.counters.clone()]
                .windows(2)
                .any(|pair| pair[1].days.start < pair[0].days.end);
            let step = is_rolling.then(|| series.measure.largest);
            for at in series.counters.clone().filter(|&at| live[at]) {
                let counter = &subproblem.counters[at];
                let has_minimum = counter.min > self.outside[at];
                match step {
                    Some(step) if !has_minimum => self.dormant.push((at, step)),
                    _ if has_minimum && self.price(counter.under).is_infinite() => self
                        .add_side_counter(at, still_to_add(&openings.reach(&series.measure), openings.stages(counter))),
                    _ => self.add_side_counter(at, Vec::new()),
                }
            }
        }
        if !self.dormant.is_empty() {
            self.wake_near(&subproblem.counts(self.problem, &self.row, 0..self.row.len()));
        }
        self.list_side_amounts();
    }

    /// Returns whether the scope's `cells` break a dormant counter, which is then awake.
    pub(super) fn wake_for(&mut self, cells: &[Form], scratch: &mut Scratch) -> bool {
        if self.dormant.is_empty() {
            return false;
        }
        let mut row = self.row.clone();
        row[self.days.clone()].copy_from_slice(cells);
        let counts: Vec<i32> = self.subproblem.counts(self.problem, &row, 0..row.len());
        scratch.work += 60 * row.len() as u64;
        let is_broken = self.dormant.iter().any(|&(at, _)| counts[at] > self.subproblem.counters[at].max);
        if is_broken {
            self.wake_near(&counts);
            self.list_side_amounts();
        }
        is_broken
    }

    fn wake_near(&mut self, counts: &[i32]) {
        let counters = &self.subproblem.counters;
        let near: Vec<(usize, i32)> =
            self.dormant.extract_if(.., |&mut (at, step)| counts[at] + step > counters[at].max).collect();
        near.into_iter().for_each(|(at, _)| self.add_side_counter(at, Vec::new()));
    }

    fn add_side_counter(&mut self, at: usize, still_to_add: Vec<i32>) {
        let (counter, place) = (&self.subproblem.counters[at], self.side.len() as u32);
        self.side_places[at] = Some(place);
        self.stages[counter.days.end.min(self.days.end) - 1 - self.days.start].closing_aside.push(place);
        let (under, over) = self.side_prices(at);
        let series = self.subproblem.series.iter().find(|series| series.counters.contains(&at));
        self.side.push(SideCounter {
            min: counter.min - self.outside[at],
            max: counter.max - self.outside[at],
            under,
            over,
            is_squared: counter.is_squared,
            unit: series.map_or(1, |series| series.measure.largest.max(1)) as f32,
            multiplier: 0.0,
            still_to_add,
        });
    }

    fn list_side_amounts(&mut self) {
        self.side_ranges.clear();
        self.side_amounts.clear();
        for (stage, day) in self.days.clone().enumerate().filter(|_| !self.side.is_empty()) {
            for option in self.options_of(stage) {
                let choice = self.option_choices[option as usize] as usize;
                for after_work in [false, true] {
                    if let Some(same) =
                        self.side_ranges.last().filter(|_| after_work && !self.problem.ends_weekend[day])
                    {
                        self.side_ranges.push(same.clone());
                        continue;
                    }
                    let first = self.side_amounts.len() as u32;
                    self.subproblem.count(self.problem, (day, choice, after_work), |at, amount| {
                        self.side_amounts.extend(self.side_places[at].map(|place| (place, amount)))
                    });
                    self.side_ranges.push(first..self.side_amounts.len() as u32);
                }
            }
        }
    }
}

fn still_to_add(reach: &[Band], span: Range<usize>) -> Vec<i32> {
    let mut most: Vec<i32> = vec![0; reach.len()];
    for stage in (1..span.end).rev() {
        most[stage - 1] = most[stage] + if span.contains(&stage) { reach[stage].1 } else { 0 };
    }
    most
}
