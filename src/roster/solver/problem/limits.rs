//! Compiles the rules that count into counters, and the rules across people into coupling constraints.

use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

use super::compile::Tariff;
use super::sequences::smallest_breach;
use super::{Cost, Coupling, CouplingConstraint, MeasureTable, PricedCounter, Problem, Subproblem};
use crate::roster::model::{self, BoundRule, Model, ShiftSet};
use crate::roster::{Duty, Rank};
use crate::scenario::{Money, Rule, Tally};

/// Stands for no upper limit.
const NO_MAX: i64 = 1 << 28;

type Source<'a> = (&'a Model, &'a Problem);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Counted(model::Measure, ShiftSet),
    /// With the person, where the tally depends on who works.
    Tallied(Tally, Option<usize>),
}

/// Shares each measure among the people who count it.
#[derive(Default)]
pub struct Measures {
    known: FxHashMap<Key, Arc<MeasureTable>>,
    days: FxHashSet<Arc<[i32]>>,
}

impl Measures {
    fn get(&mut self, (model, problem): Source<'_>, key: Key) -> Arc<MeasureTable> {
        let amount = |day: usize, duty: &Duty| match key {
            Key::Counted(measure, of) => model.counted(measure, of, day as i32, duty),
            Key::Tallied(of, person) => model.tally_of(person.unwrap_or(0), day, duty, false, of),
        };
        let on_day = |day: usize| {
            let duties = problem.line.choices.iter().map(|choice| problem.duties[choice.forms.start].as_deref());
            let amounts: Arc<[i32]> = duties.map(|duty| duty.map_or(0, |duty| amount(day, duty) as i32)).collect();
            self.days.insert(amounts.clone());
            self.days.get(&amounts).cloned().unwrap_or(amounts)
        };
        let ends_weekend =
            |day: i32| matches!(key, Key::Tallied(Tally::Weekends, _)) && day > 0 && model.calendar.is_weekend(day - 1);
        let build = || MeasureTable {
            amounts: (0..problem.days).map(on_day).collect(),
            only_after_rest: (0..problem.days as i32).map(ends_weekend).collect(),
        };
        self.known.entry(key).or_insert_with(|| Arc::new(build())).clone()
    }

    fn tally(&mut self, source: Source<'_>, of: Tally, person: usize) -> Arc<MeasureTable> {
        let key: Key = match of {
            Tally::Shifts => Key::Counted(model::Measure::Shifts, ShiftSet::ALL),
            Tally::Hours => Key::Counted(model::Measure::Minutes, ShiftSet::ALL),
            _ => Key::Tallied(of, source.0.tally_is_personal(of).then_some(person)),
        };
        self.get(source, key)
    }

    pub(super) fn add_counters(
        &mut self,
        subproblem: &mut Subproblem,
        source: Source<'_>,
        person: usize,
        counters: &[(usize, model::Counter)],
        tariff: Tariff,
    ) {
        let model: &Model = source.0;
        for (rule, counter) in counters.iter().filter(|(_, counter)| counter.cost != Some(Money::ZERO)) {
            let cost: Cost = tariff.breach(&model.rules[*rule].rule, counter.cost, counter.measure.units());
            let compile = |limit: &model::Limit| {
                let max: i32 = limit.max.unwrap_or(NO_MAX).min(NO_MAX) as i32;
                PricedCounter {
                    days: limit.days.clone(),
                    min: limit.min.min(NO_MAX) as i32,
                    max,
                    under: cost,
                    over: cost,
                }
            };
            subproblem.add_series(
                self.get(source, Key::Counted(counter.measure, counter.of)),
                counter.limits.iter().map(compile).collect(),
            );
        }
        for rule in model.people[person].rules.iter().map(|&rule| &model.rules[rule].rule) {
            if let Rule::Weekends { max, cost, .. } = *rule {
                let cost: Cost = tariff.breach(rule, cost, Rank::UNIT);
                let counter: PricedCounter =
                    PricedCounter { days: 0..model.days(), min: 0, max: max.into(), under: cost, over: cost };
                subproblem.add_series(self.tally(source, Tally::Weekends, person), vec![counter]);
            }
        }
    }

    pub(super) fn couplings(&mut self, source: Source<'_>, tariff: Tariff) -> Vec<CouplingConstraint> {
        let coupling = |(at, bound): (usize, &BoundRule)| {
            let (people, kind, tally): (Vec<usize>, Coupling, Option<Tally>) = kind(source.0, at)?;
            let measures: Vec<Arc<MeasureTable>> =
                people.iter().filter_map(|&person| Some(self.tally(source, tally?, person))).collect();
            let cost: Cost = tariff.breach(&bound.rule, bound.rule.cost(), smallest_breach(&bound.rule)?);
            (cost != Cost::ZERO && !people.is_empty()).then_some(CouplingConstraint { people, kind, cost, measures })
        };
        source.0.rules.iter().enumerate().filter_map(coupling).collect()
    }
}

fn kind(model: &Model, rule: usize) -> Option<(Vec<usize>, Coupling, Option<Tally>)> {
    let bound: &BoundRule = &model.rules[rule];
    let mut people: Vec<usize> = bound.members.clone();
    let each = || bound.members.iter().copied();
    let (kind, tally): (Coupling, Option<Tally>) = match bound.rule {
        Rule::SimilarLoad { within, .. } => {
            let available: Vec<i32> = each().map(|person| model.days_available(person) as i32).collect();
            (Coupling::SimilarLoad { within: within.into(), available }, Some(Tally::Shifts))
        }
        Rule::Balance { of, .. } => (Coupling::Balance(bound.shares.clone()), Some(of)),
        Rule::Together { .. } => {
            people.extend(bound.with.iter().filter(|person| bound.members.binary_search(person).is_err()));
            let serves: Vec<bool> = people.iter().map(|person| bound.with.binary_search(person).is_ok()).collect();
            (Coupling::Together { needy: bound.members.len(), serves }, None)
        }
        Rule::Apart { .. } => (Coupling::Apart, None),
        Rule::PartTimeShare { max, .. } => {
            let is_part_time: Vec<bool> = each().map(|person| model.people[person].is_part_time()).collect();
            (Coupling::PartTimeShare { basis_points: max.basis_points() as i32, is_part_time }, None)
        }
        _ => return None,
    };
    Some((people, kind, tally))
}
