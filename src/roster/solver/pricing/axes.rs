//! Which counters become axes of the table, and the range of each on each day.

use num_integer::Integer;
use std::{ops::Range, sync::Arc};

use super::SMALL_TABLE;
use super::scope::Scope;
use super::simd::LANES;
use crate::roster::solver::problem::{Counted, MeasureTable, PricedCounter, Problem, Series, Subproblem};

/// The most values of the main axis that a table keeps for one node.
const LONGEST_AXIS: i32 = 2_048;
/// Among more counts than these, one more axis leaves the beam as much to do, so the table stays small.
const FEW_COUNTS: usize = 4;

/// Lowest and highest count, in the axis's unit.
pub type Band = (i32, i32);

/// Counters on one measure over days that do not overlap: the count restarts for each.
pub struct Axis {
    pub measure: Arc<MeasureTable>,
    pub unit: i32,
    /// For each stage, whether it is counted.
    pub counted: Vec<bool>,
    /// For each stage, the counters that end with it.
    pub closing: Vec<Vec<usize>>,
    /// For each stage, the band at the end of its day.
    pub bands: Vec<Band>,
    pub stride: usize,
    /// The widest band, plus room for a step to land outside it.
    pub radix: usize,
    /// Whether the bands leave out counts that a row could reach.
    pub is_narrowed: bool,
}

/// What the axes are chosen from: the choices open on each stage, and the counts outside the scope.
pub struct Openings<'a> {
    pub problem: &'a Problem,
    pub subproblem: &'a Subproblem,
    pub scope: &'a Scope<'a>,
    pub choices: &'a [Vec<usize>],
    pub outside: &'a [i32],
}

impl Axis {
    pub fn before(&self, stage: usize) -> Band {
        if stage == 0 || !self.closing[stage - 1].is_empty() { (0, 0) } else { self.bands[stage - 1] }
    }

    /// How far a cell moves in the table, between the bands before and after its stage.
    #[inline]
    pub fn shift(&self, stage: usize, (day, choice, after_work): Counted) -> i32 {
        let amount = if self.counted[stage] { self.measure.amount(day, choice, after_work) / self.unit } else { 0 };
        (amount + self.before(stage).0 - self.bands[stage].0) * self.stride as i32
    }

    fn width(&self) -> usize {
        self.bands.iter().map(|band| (band.1 - band.0 + 1).max(1) as usize).max().unwrap_or(1)
    }
}

/// Visits the places of every count inside the bands, among a node's values from `first` on.
pub fn each_run(axes: &[Axis], band: &dyn Fn(&Axis) -> Band, first: usize, visit: &mut dyn FnMut(Range<usize>)) {
    let width = |axis: &Axis| (band(axis).1 - band(axis).0 + 1) as usize;
    match axes {
        [] => visit(first..first + 1),
        [only] => visit(first..first + width(only)),
        [inner @ .., outer] => {
            (0..width(outer)).for_each(|along| each_run(inner, band, first + along * outer.stride, visit))
        }
    }
}

/// The places that a node's values take.
pub fn length(axes: &[Axis], band: impl Fn(&Axis) -> Band) -> usize {
    let last: usize = axes.iter().map(|axis| (band(axis).1 - band(axis).0) as usize * axis.stride).sum();
    (last + 1).next_multiple_of(LANES)
}

impl Openings<'_> {
    /// The stages that a counter spans.
    pub fn stages(&self, counter: &PricedCounter) -> Range<usize> {
        let days = &self.scope.days;
        counter.days.start.clamp(days.start, days.end) - days.start
            ..counter.days.end.clamp(days.start, days.end) - days.start
    }

    /// The least and the most that each stage can add to a measure.
    pub fn reach(&self, measure: &MeasureTable) -> Vec<Band> {
        let on_stage = |(day, choices): (usize, &Vec<usize>)| {
            let amounts = choices.iter().map(|&choice| measure.amounts[day][choice]);
            let least: i32 = if measure.only_after_rest[day] { 0 } else { amounts.clone().min().unwrap_or(0) };
            (least, amounts.max().unwrap_or(0))
        };
        self.scope.days.clone().zip(self.choices).map(on_stage).collect()
    }

    /// The axes, innermost first. `live` marks the counters that some row could break; those that an
    /// axis takes over are cleared.
    pub fn axes(&self, live: &mut [bool]) -> Vec<Axis> {
        let mut candidates: Vec<&Series> =
            self.subproblem.series.iter().filter(|series| self.is_chain(series, live)).collect();
        candidates.sort_by_key(|series| {
            let counters = &self.subproblem.counters[series.counters.clone()];
            let has_lower_bound = counters.iter().any(|counter| counter.min > 0);
            let breadth = series.measure.amounts[0].iter().filter(|&&amount| amount > 0).count();
            (!has_lower_bound, !series.measure.only_after_rest.contains(&true), std::cmp::Reverse(breadth))
        });
        let mut axes: Vec<Axis> = Vec::new();
        let mut size: usize = 1;
        let is_crowded = candidates.len() > FEW_COUNTS;
        let largest = if is_crowded { self.scope.largest_table.min(SMALL_TABLE) } else { self.scope.largest_table };
        for series in candidates.into_iter().take(self.scope.most_axes) {
            if !self.is_chain(series, live) {
                continue;
            }
            let axis = self.axis(series, live);
            let width = if axes.is_empty() { axis.width() } else { axis.radix };
            if width <= LONGEST_AXIS as usize && (axes.is_empty() || size * width <= largest) {
                axis.closing.iter().flatten().for_each(|&counter| live[counter] = false);
                size *= width;
                axes.push(axis);
            }
        }
        axes.reverse();
        let mut stride: usize = 1;
        for axis in &mut axes {
            axis.stride = stride;
            stride *= axis.radix;
        }
        axes
    }

    fn is_chain(&self, series: &Series, live: &[bool]) -> bool {
        let spans = series.counters.clone().filter(|&at| live[at]).map(|at| self.stages(&self.subproblem.counters[at]));
        spans.clone().next().is_some() && spans.clone().zip(spans.skip(1)).all(|(one, next)| one.end <= next.start)
    }

    fn axis(&self, series: &Series, live: &[bool]) -> Axis {
        let measure = &series.measure;
        let days = self.scope.days.clone().zip(self.choices);
        let amounts = days.flat_map(|(day, choices)| choices.iter().map(move |&choice| measure.amounts[day][choice]));
        let unit: i32 = amounts
            .fold(0, |unit, amount| if unit > 0 && amount % unit == 0 { unit } else { amount.gcd(&unit) })
            .max(1);
        let reach: Vec<Band> =
            self.reach(measure).into_iter().map(|(least, most)| (least / unit, most / unit)).collect();
        let stages = reach.len();
        let mut axis: Axis = Axis {
            measure: measure.clone(),
            unit,
            counted: vec![false; stages],
            closing: vec![Vec::new(); stages],
            bands: vec![(0, 0); stages],
            stride: 0,
            radix: 0,
            is_narrowed: false,
        };
        for counter in series.counters.clone().filter(|&at| live[at]) {
            let span = self.stages(&self.subproblem.counters[counter]);
            let same_measure = self.subproblem.series.iter().filter(|other| Arc::ptr_eq(&other.measure, measure));
            let alike = same_measure.flat_map(|other| other.counters.clone());
            axis.closing[span.end - 1] =
                alike.filter(|&at| live[at] && self.stages(&self.subproblem.counters[at]) == span).collect();
            axis.counted[span.clone()].fill(true);
            self.set_bands(&mut axis, span, &reach);
        }
        let furthest_step = (0..stages).filter(|&stage| axis.counted[stage]).map(|stage| {
            let drift = axis.before(stage).0 - axis.bands[stage].0;
            (reach[stage].1 + drift).abs().max((reach[stage].0 + drift).abs())
        });
        axis.radix = axis.width() + furthest_step.max().unwrap_or(0) as usize;
        axis
    }

    fn set_bands(&self, axis: &mut Axis, span: Range<usize>, reach: &[Band]) {
        let total: Band = reach[span.clone()].iter().fold((0, 0), |sum, step| (sum.0 + step.0, sum.1 + step.1));
        let (mut firm, mut wanted) = (total, total);
        for &at in &axis.closing[span.end - 1] {
            let counter = &self.subproblem.counters[at];
            let least = Integer::div_ceil(&(counter.min - self.outside[at]), &axis.unit);
            let most = Integer::div_floor(&(counter.max - self.outside[at]), &axis.unit);
            wanted = (wanted.0.max(least), wanted.1.min(most));
            if self.scope.is_strict {
                firm.0 = if counter.under.breaks_personal_rule() { firm.0.max(least) } else { firm.0 };
                firm.1 = if counter.over.breaks_personal_rule() { firm.1.min(most) } else { firm.1 };
            }
        }
        let longest_step: i32 = reach[span.clone()].iter().map(|step| step.1).max().unwrap_or(0);
        let (scope, guided) = (self.scope, self.guided_bands(axis, span.clone()));
        if let Some((steps, ends)) = scope.overshoot.zip(guided.last()) {
            let (least, most) = (wanted.0.min(wanted.1).min(ends.0), wanted.0.max(wanted.1).max(ends.1));
            let narrower = (firm.0.max(least - steps * longest_step), firm.1.min(most + steps * longest_step));
            axis.is_narrowed |= std::mem::replace(&mut firm, narrower) != narrower;
        }
        let aim: i64 = i64::from((wanted.0 + wanted.1) / 2).clamp(total.0.into(), total.1.into());
        let mut so_far: Band = (0, 0);
        for (at, stage) in span.enumerate() {
            so_far = (so_far.0 + reach[stage].0, so_far.1 + reach[stage].1);
            let band = (so_far.0.max(firm.0 - (total.1 - so_far.1)), so_far.1.min(firm.1 - (total.0 - so_far.0)));
            let share =
                i64::from(so_far.1 - so_far.0) * (aim - i64::from(total.0)) / i64::from(total.1 - total.0).max(1);
            let (low, high) = guided.get(at).copied().unwrap_or((so_far.0 + share as i32, so_far.0 + share as i32));
            axis.bands[stage] = match scope.leeway.map(|steps| steps * longest_step) {
                Some(leeway) if band.1 - band.0 > high - low + 2 * leeway => {
                    let first = (low - leeway).clamp(band.0, band.1 - (high - low + 2 * leeway));
                    axis.is_narrowed = true;
                    (first, first + high - low + 2 * leeway)
                }
                _ => band,
            };
        }
    }

    /// For each of these stages, the lowest and the highest count of the scope's guides. Empty if it has none.
    fn guided_bands(&self, axis: &Axis, span: Range<usize>) -> Vec<Band> {
        let Self { problem, scope, .. } = *self;
        let mut bands = vec![(i32::MAX, i32::MIN); if scope.guides.is_empty() { 0 } else { span.len() }];
        for cells in scope.guides {
            let mut count = 0;
            for (band, stage) in bands.iter_mut().zip(span.clone()) {
                let day = scope.days.start + stage;
                let after_work =
                    if stage == 0 { problem.after_work(scope.row, day) } else { problem.is_work(cells[stage - 1]) };
                count += axis.measure.amount(day, problem.choice(cells[stage]), after_work);
                *band = (band.0.min(count), band.1.max(count));
            }
        }
        bands.into_iter().map(|(low, high)| (low / axis.unit, high / axis.unit)).collect()
    }
}
