//! Compiles counts into counters, and couplings into coupling constraints.

use rustc_hash::FxHashMap;
use std::sync::Arc;

use super::frames::is_odd_day;
use super::tariff::Tariff;
use super::{Coupling, CouplingConstraint, MeasureTable, PricedCounter, Problem, Subproblem};
use crate::roster::model::Model;
use crate::rules::primitives::{Constraint, Limit, Measure, Penalty, Unit};

/// Stands for no upper limit.
const NO_MAX: i64 = 1 << 28;

type Source<'a> = (&'a Model, &'a Problem);

/// A count as it binds one person.
pub struct OwnCount<'a> {
    /// Its place among the constraints.
    pub constraint: usize,
    pub measure: &'a Measure,
    pub limits: Vec<Limit>,
    pub penalty: Penalty,
    pub is_pay: bool,
}

/// Shares each measure's table among the people who count it.
#[derive(Default)]
pub struct Measures {
    /// With the person, where the amounts depend on who works.
    known: FxHashMap<(Measure, Option<usize>), Arc<MeasureTable>>,
}

impl OwnCount<'_> {
    /// A limit of none at all, once over each day, is a price on single cells, which spares the rows a counter.
    pub fn is_a_ban(&self, days: usize) -> bool {
        let tiles = |end: usize, limit: &Limit| {
            (limit.days.start == end && (limit.min, limit.max) == (0, Some(0))).then_some(limit.days.end)
        };
        self.measure.unit != Unit::Weekends
            && !self.penalty.is_squared()
            && self.limits.iter().try_fold(0, tiles) == Some(days)
    }
}

impl Measures {
    fn table(&mut self, (model, problem): Source<'_>, measure: &Measure, person: usize) -> Arc<MeasureTable> {
        let key = (measure.clone(), measure.is_personal().then_some(person));
        self.known.entry(key).or_insert_with(|| Arc::new(tabulate((model, problem), measure, person))).clone()
    }

    pub(super) fn days_that_end_weekends(&self, days: usize) -> Vec<bool> {
        (0..days).map(|day| self.known.values().any(|table| table.only_after_rest[day])).collect()
    }

    pub(super) fn add_counters(
        &mut self,
        subproblem: &mut Subproblem,
        source: Source<'_>,
        counts: &[OwnCount],
        tariff: Tariff,
    ) {
        for OwnCount { measure, limits, penalty, is_pay, .. } in counts {
            let cost = tariff.rank(penalty.rank(measure.grain(), 1));
            let compile = |limit: &Limit| PricedCounter {
                days: limit.days.clone(),
                min: limit.min.min(NO_MAX) as i32,
                max: limit.max.unwrap_or(NO_MAX).min(NO_MAX) as i32,
                under: cost,
                over: cost,
                is_squared: penalty.is_squared(),
                is_pay: *is_pay,
                is_elastic: !is_pay && measure.grain() == 1,
            };
            subproblem.add_series(self.table(source, measure, subproblem.person), limits.iter().map(compile).collect());
        }
    }

    pub(super) fn couplings(&mut self, source: Source<'_>, tariff: Tariff) -> Vec<CouplingConstraint> {
        let compile = |(Constraint { people: bound, penalty, .. }, kind): (&Constraint, &Coupling)| {
            let mut people = bound.clone();
            if let Coupling::Company { with, .. } = kind {
                people.extend(with.iter().filter(|person| bound.binary_search(person).is_err()));
            }
            CouplingConstraint {
                measures: people
                    .iter()
                    .filter_map(|&person| Some(self.table(source, kind.measure()?, person)))
                    .collect(),
                people,
                bound: bound.len(),
                kind: kind.clone(),
                cost: tariff.rank(penalty.rank(kind.grain(), 1)),
                is_squared: penalty.is_squared(),
            }
        };
        source.0.couplings().filter(|(_, kind)| !matches!(kind, Coupling::Pay { .. })).map(compile).collect()
    }
}

fn tabulate((model, problem): Source<'_>, measure: &Measure, person: usize) -> MeasureTable {
    let frames = &problem.frames;
    let mut known: FxHashMap<(bool, Option<usize>), Arc<[i32]>> = FxHashMap::default();
    let on_day = |day: usize| {
        let duties = frames.choices.iter().map(|choice| frames.duties[choice.frames.start as usize].as_deref());
        let amounts = duties.map(|duty| duty.map_or(0, |duty| measure.amount(model, person, day as i32, duty) as i32));
        let is_usual = !measure.is_personal() && (measure.unit != Unit::Minutes || !is_odd_day(model, day));
        let kind = (measure.cells.has_day(day as i32), (!is_usual).then_some(day));
        known.entry(kind).or_insert_with(|| amounts.collect()).clone()
    };
    let amounts = (0..problem.days).map(on_day).collect();
    let counted = || known.values().flat_map(|day| day.iter().zip(&frames.choices)).filter(|it| *it.0 != 0);
    MeasureTable {
        amounts,
        only_after_rest: (0..problem.days as i32).map(|day| day > 0 && measure.ends_weekend(day)).collect(),
        largest: counted().map(|it| *it.0).max().unwrap_or(0),
        shifts: counted().filter_map(|it| it.1.shift).fold(0, |all, shift| all | 1 << shift),
    }
}
