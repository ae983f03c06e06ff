//! Lower bounds on the team: each count alone, and all of them together as a small integer programme.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::capacity::Capacities;
use super::hiring::{Hiring, Mix};
use super::needs::{Basis, Need, needs, weekends};
use crate::lp::{Answer, Goal, Lp, branch_and_bound};
use crate::roster::model::Model;
use crate::scenario::Money;
use crate::staffing::bounds::fewest_people;

const MIXING_WORK: u64 = 50_000;

/// No team of fewer than `people` can do the work.
#[derive(Clone, Debug)]
pub struct LowerBound {
    pub people: u32,
    pub proof: Proof,
}

#[derive(Clone, Debug)]
pub enum Proof {
    /// `is_steady` is whether it is of a skill that needs as many people on every day.
    OneCount {
        need: Need,
        most: MostEach,
        is_steady: bool,
    },
    AllCounts,
}

/// How much the ablest kind of person can give.
#[derive(Clone, Copy, Debug)]
pub enum MostEach {
    InThePlan(i64),
    /// So many weekends in every so many, if such weeks repeat.
    InTheLongRun {
        worked: i64,
        every: i64,
    },
}

/// `Σ each × people ≥ amount`, with `each` by kind.
#[derive(Clone, Debug)]
struct Row {
    each: Vec<i64>,
    amount: i64,
}

#[derive(Clone, Debug)]
pub struct LowerBounds {
    /// The largest first, which is the one that binds.
    pub bounds: Vec<LowerBound>,
    /// Work that no number of people can do.
    pub obstacle: Option<Need>,
    /// The least time that is worked over the whole plan.
    pub minutes: i64,
    /// Whether a count takes the plan's weekends to come round again.
    pub repeats: bool,
    rows: Vec<Row>,
    kinds: usize,
}

impl LowerBounds {
    pub fn new(hiring: &Hiring) -> Self {
        let (model, kinds): (&Model, usize) = (&hiring.samples, hiring.kinds.len());
        let capacities: Capacities = Capacities::new(model);
        let needs: Vec<Need> = needs(model, &capacities.reaches);
        let minutes: i64 = needs.iter().filter(|it| it.basis == Basis::Minutes).map(|it| it.amount).max().unwrap_or(0);
        let mut lower_bounds: Self =
            Self { bounds: Vec::new(), obstacle: None, minutes, repeats: false, rows: Vec::new(), kinds };
        let mut strongest: BTreeMap<Vec<i64>, i64> = BTreeMap::new();
        // The largest bound of each skill and, for everyone, of each kind of count.
        let mut largest: BTreeMap<_, (i64, &Need, MostEach)> = BTreeMap::new();
        for need in &needs {
            let in_the_long_run: Option<(Row, MostEach)> = repeating_row(&capacities, &needs, need);
            lower_bounds.repeats |= in_the_long_run.is_some();
            let (row, most): (Row, MostEach) = in_the_long_run.unwrap_or_else(|| row_of(&capacities, need));
            let Some(people) = fewest_people(row.amount, row.each.iter().copied().max().unwrap_or(0)) else {
                lower_bounds.obstacle = lower_bounds.obstacle.or_else(|| Some(need.clone()));
                continue;
            };
            let key = (need.skill, need.skill.is_none().then(|| kind_of_count(need.basis)));
            if largest.get(&key).is_none_or(|known| known.0 < people) {
                largest.insert(key, (people, need, most));
            }
            let amount: &mut i64 = strongest.entry(row.each).or_default();
            *amount = row.amount.max(*amount);
        }
        let mut largest: Vec<(i64, &Need, MostEach)> = largest.into_values().collect();
        largest.sort_by_key(|&(people, need, _)| (Reverse(people), need.skill, need.basis));
        lower_bounds.bounds =
            largest.iter().map(|&(people, need, most)| bound_of(model, &needs, need, people, most)).collect();
        lower_bounds.rows = strongest.into_iter().map(|(each, amount)| Row { each, amount }).collect();
        let together: u32 = lower_bounds.least(&vec![1.0; kinds], 1.0).bound.clamp(0.0, u32::MAX.into()).round() as u32;
        if together > lower_bounds.people() {
            lower_bounds.bounds.insert(0, LowerBound { people: together, proof: Proof::AllCounts });
        }
        lower_bounds
    }

    pub fn people(&self) -> u32 {
        self.bounds.first().map_or(0, |bound| bound.people)
    }

    pub fn admits(&self, mix: &[u32]) -> bool {
        let gives = |row: &Row| row.each.iter().zip(mix).map(|(each, &people)| each * i64::from(people)).sum::<i64>();
        self.rows.iter().all(|row| gives(row) >= row.amount)
    }

    /// The mix that meets every count at the least total of `prices`, which are by kind.
    pub fn lightest_mix(&self, prices: &[f64]) -> Option<Mix> {
        Some(self.least(prices, 0.0).best?.values.iter().map(|&people| people as u32).collect())
    }

    /// No mix that meets every count has a lower total of `prices`. Rounded down to a hundredth.
    pub fn least_total(&self, prices: &[Money]) -> Money {
        let total: f64 = self.least(&prices.iter().map(|price| price.to_f64()).collect::<Vec<f64>>(), 0.0).bound;
        let hundredths: f64 = if total.is_finite() { (100.0 * total + 1e-4).floor().max(0.0) } else { 0.0 };
        Money::from_ticks(hundredths as i128 * (Money::TICKS_PER_UNIT / 100))
    }

    fn least(&self, prices: &[f64], step: f64) -> Answer {
        let mut lp: Lp = Lp::default();
        let columns: Vec<usize> = prices.iter().map(|&price| lp.add_column(price, 0.0, f64::INFINITY, &[])).collect();
        for row in &self.rows {
            let entries: Vec<(usize, f64)> = (0..self.kinds).map(|kind| (kind, row.each[kind] as f64)).collect();
            lp.add_row(row.amount as f64, f64::INFINITY, &entries);
        }
        branch_and_bound(&mut lp, &Goal { integers: vec![columns], step, ..Goal::default() }, &|work| {
            work > MIXING_WORK
        })
    }
}

fn kind_of_count(basis: Basis) -> Basis {
    match basis {
        Basis::Slot(_) => Basis::Day,
        Basis::OfShift(_) => Basis::OfShift(0),
        other => other,
    }
}

fn row_of(capacities: &Capacities, need: &Need) -> (Row, MostEach) {
    let each: Vec<i64> = (0..capacities.model.people.len()).map(|kind| capacities.toward(kind, need)).collect();
    let most = MostEach::InThePlan(each.iter().copied().max().unwrap_or(0));
    (Row { each, amount: need.amount }, most)
}

/// Burns and Carter's B n / (B - A), for weekends that come round: those of a plan too short for a
/// `WeekendsOff` rule to bite, or that all need as many people. `None` where the plan's own count is the same.
fn repeating_row(capacities: &Capacities, needs: &[Need], need: &Need) -> Option<(Row, MostEach)> {
    if need.basis != Basis::Weekends {
        return None;
    }
    let (kinds, weekends): (Range<usize>, Vec<Range<usize>>) =
        (0..capacities.model.people.len(), weekends(capacities.model));
    let count: i64 = weekends.len() as i64;
    let busiest: i64 = weekends.into_iter().flatten().map(|day| heads_on(needs, need.skill, day)).max()?;
    let is_steady: bool = need.amount == busiest * count;
    let shares = |kind: usize| {
        let shares = capacities.weekend_shares(kind).map(|(worked, every)| (worked, every as i64));
        shares.filter(move |&(_, every)| every > count || is_steady && count % every != 0)
    };
    let scale: i64 = kinds.clone().flat_map(shares).map(|(_, every)| every).reduce(num_integer::lcm)?;
    let in_the_long_run = |kind: usize| {
        let in_the_plan: i64 = scale * capacities.toward(kind, need);
        shares(kind).map(|(worked, every)| scale / every * worked * count).fold(in_the_plan, i64::min)
    };
    let each: Vec<i64> = kinds.map(in_the_long_run).collect();
    let (most, whole): (i64, i64) = (each.iter().copied().max()?, scale * count);
    let common: i64 = num_integer::gcd(most, whole);
    let share = MostEach::InTheLongRun { worked: most / common, every: whole / common };
    Some((Row { each, amount: need.amount * scale }, share))
}

fn heads_on(needs: &[Need], skill: Option<usize>, day: usize) -> i64 {
    let is_it = |need: &&Need| (need.basis, need.skill, need.days.start) == (Basis::Day, skill, day);
    needs.iter().find(is_it).map_or(0, |need| need.amount)
}

fn bound_of(model: &Model, needs: &[Need], need: &Need, people: i64, most: MostEach) -> LowerBound {
    let heads = |day: usize| heads_on(needs, need.skill, day);
    let is_steady = need.skill.is_some() && (1..model.days()).all(|day| heads(day) == heads(0));
    let proof = Proof::OneCount { need: need.clone(), most, is_steady };
    LowerBound { people: people.min(u32::MAX.into()) as u32, proof }
}
