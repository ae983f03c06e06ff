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

/// No smaller team can do the work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub name: String,
    /// The authors whose bound this is, where the roster is of the kind that they studied.
    pub after: Option<&'static str>,
    pub people: u32,
    pub reason: String,
}

impl Bound {
    /// "Total load, after Burns and Carter".
    pub fn title(&self) -> String {
        self.after.map_or(self.name.clone(), |authors| format!("{}, after {authors}", self.name))
    }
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
    pub bounds: Vec<Bound>,
    /// Work that no number of people can do.
    pub obstacle: Option<String>,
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
        // The largest bound of each skill and, for everyone, of each name.
        let mut largest: BTreeMap<(Option<usize>, &str), (i64, &Need, String)> = BTreeMap::new();
        for need in &needs {
            let in_the_long_run: Option<(Row, String)> = repeating_row(&capacities, &needs, need);
            lower_bounds.repeats |= in_the_long_run.is_some();
            let (row, each_words): (Row, String) = in_the_long_run.unwrap_or_else(|| row_of(&capacities, need));
            let Some(people) = fewest_people(row.amount, row.each.iter().copied().max().unwrap_or(0)) else {
                lower_bounds.obstacle = lower_bounds.obstacle.or_else(|| Some(obstacle(model, need)));
                continue;
            };
            let key: (Option<usize>, &str) = (need.skill, need.skill.map_or(need.basis.name(), |_| ""));
            if largest.get(&key).is_none_or(|known| known.0 < people) {
                largest.insert(key, (people, need, each_words));
            }
            let amount: &mut i64 = strongest.entry(row.each).or_default();
            *amount = row.amount.max(*amount);
        }
        let mut largest: Vec<(i64, &Need, String)> = largest.into_values().collect();
        largest.sort_by_key(|&(people, need, _)| (Reverse(people), need.skill, need.basis));
        lower_bounds.bounds =
            largest.iter().map(|(people, need, each)| bound_of(model, &needs, need, *people, each)).collect();
        lower_bounds.rows = strongest.into_iter().map(|(each, amount)| Row { each, amount }).collect();
        let together: u32 = lower_bounds.least(&vec![1.0; kinds], 1.0).bound.clamp(0.0, u32::MAX.into()).round() as u32;
        if together > lower_bounds.people() {
            let reason: String = "those who meet one count cannot meet another".to_owned();
            lower_bounds
                .bounds
                .insert(0, Bound { name: "All counts together".to_owned(), after: None, people: together, reason });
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

/// Also says, for a reason, how much the ablest kind can give.
fn row_of(capacities: &Capacities, need: &Need) -> (Row, String) {
    let each: Vec<i64> = (0..capacities.model.people.len()).map(|kind| capacities.toward(kind, need)).collect();
    let most: String = need.quantity(each.iter().copied().max().unwrap_or(0));
    (Row { each, amount: need.amount }, format!("at most {most} each"))
}

/// Burns and Carter's B n / (B - A), for weekends that come round: those of a plan too short for a
/// `WeekendsOff` rule to bite, or that all need as many people. `None` where the plan's own count is the same.
fn repeating_row(capacities: &Capacities, needs: &[Need], need: &Need) -> Option<(Row, String)> {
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
    let words: String = format!("and each works {} in {} if such weeks repeat", most / common, whole / common);
    Some((Row { each, amount: need.amount * scale }, words))
}

fn heads_on(needs: &[Need], skill: Option<usize>, day: usize) -> i64 {
    let is_it = |need: &&Need| (need.basis, need.skill, need.days.start) == (Basis::Day, skill, day);
    needs.iter().find(is_it).map_or(0, |need| need.amount)
}

fn bound_of(model: &Model, needs: &[Need], need: &Need, people: i64, each_words: &str) -> Bound {
    let name: String = match need.skill {
        Some(skill) => {
            let above: &str = if has_seniors(model, skill) { " and above" } else { "" };
            format!("{} of {}{above}", need.basis.name(), model.skills[skill].name)
        }
        None => need.basis.name().to_owned(),
    };
    let work: String = format!("{}: {}", need.heading(model), need.quantity(need.amount));
    let reason: String = if need.counts_heads() { work } else { format!("{work} to work, {each_words}") };
    Bound { name, after: authors(model, needs, need), people: people.min(u32::MAX.into()) as u32, reason }
}

fn has_seniors(model: &Model, skill: usize) -> bool {
    model.skills.iter().any(|senior| senior.covers.contains(&model.skills[skill].name))
}

/// All four count the peak day, the shifts and the weekends of whole weeks.
fn authors(model: &Model, needs: &[Need], need: &Need) -> Option<&'static str> {
    if model.days() < 7 || matches!(need.basis, Basis::Overnight | Basis::Minutes | Basis::OfShift(_)) {
        return None;
    }
    let is_ranked = |skill: usize| has_seniors(model, skill) || !model.skills[skill].covers.is_empty();
    let is_steady = || (1..model.days()).all(|day| heads_on(needs, need.skill, day) == heads_on(needs, need.skill, 0));
    Some(match need.skill.is_some_and(is_ranked) {
        true if is_steady() && model.shifts.len() == 1 => "Emmons and Burns",
        true => "Narasimhan",
        false if model.shifts.len() > 1 => "Hung",
        false => "Burns and Carter",
    })
}

fn obstacle(model: &Model, need: &Need) -> String {
    let lacks_skill = |&skill: &usize| model.people.iter().all(|worker| worker.skill_costs[skill].is_none());
    let why: String = match need.skill.filter(lacks_skill) {
        Some(skill) => format!("no one has the skill {}; give it to someone on the staff", model.skills[skill].name),
        None if need.counts_heads() => "no shift covers it; add one, or lengthen one".to_owned(),
        None => "the hard rules let no one work it".to_owned(),
    };
    format!("{}: {why}", need.heading(model))
}
