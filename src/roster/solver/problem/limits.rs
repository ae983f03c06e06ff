//! Compiles counts into counters, and couplings into coupling constraints.

use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

use super::tariff::Tariff;
use super::{Coupling, CouplingConstraint, MeasureTable, PricedCounter, Problem, Subproblem};
use crate::roster::model::Model;
use crate::rules::primitives::{Constraint, Limit, Measure, Penalty, Unit};

/// Stands for no upper limit.
const NO_MAX: i64 = 1 << 28;

type Source<'a> = (&'a Model, &'a Problem);

/// A count as it binds one person.
pub struct OwnCount<'a> {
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
    days: FxHashSet<Arc<[i32]>>,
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
        let on_day = |day: i32| {
            let duties = problem.choices.iter().map(|choice| problem.duties[choice.forms.start].as_deref());
            let amounts: Arc<[i32]> =
                duties.map(|duty| duty.map_or(0, |duty| measure.amount(model, person, day, duty) as i32)).collect();
            self.days.insert(amounts.clone());
            self.days.get(&amounts).cloned().unwrap_or(amounts)
        };
        let build = || MeasureTable {
            amounts: (0..problem.days as i32).map(on_day).collect(),
            only_after_rest: (0..problem.days as i32).map(|day| day > 0 && measure.ends_weekend(day)).collect(),
        };
        let key = (measure.clone(), measure.is_personal().then_some(person));
        self.known.entry(key).or_insert_with(|| Arc::new(build())).clone()
    }

    pub(super) fn add_counters(
        &mut self,
        subproblem: &mut Subproblem,
        source: Source<'_>,
        person: usize,
        counts: &[OwnCount],
        tariff: Tariff,
    ) {
        for OwnCount { measure, limits, penalty, is_pay } in counts {
            let cost = tariff.rank(penalty.rank(measure.grain(), 1));
            let compile = |limit: &Limit| PricedCounter {
                days: limit.days.clone(),
                min: limit.min.min(NO_MAX) as i32,
                max: limit.max.unwrap_or(NO_MAX).min(NO_MAX) as i32,
                under: cost,
                over: cost,
                is_squared: penalty.is_squared(),
                is_pay: *is_pay,
            };
            subproblem.add_series(self.table(source, measure, person), limits.iter().map(compile).collect());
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
