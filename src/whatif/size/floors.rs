//! Lower bounds on the team: each count alone, and all of them together as a small integer programme.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::capacity::Capacities;
use super::hiring::{Hiring, Mix};
use super::needs::{Basis, Need, needs, weekends};
use crate::lp::{Answer, Goal, Lp, branch_and_bound};
use crate::roster::model::Model;
use crate::staffing::bounds::fewest_people;

const MIXING_WORK: u64 = 50_000;

/// No smaller team can do the work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub name: String,
    pub people: u32,
    pub reason: String,
}

/// `Σ each × people ≥ amount`, with `each` by kind.
#[derive(Clone, Debug)]
struct Row {
    each: Vec<i64>,
    amount: i64,
}

#[derive(Clone, Debug)]
pub struct Floors {
    /// The largest first, which is the one that binds.
    pub bounds: Vec<Bound>,
    /// Work that no number of people can do.
    pub obstacle: Option<String>,
    rows: Vec<Row>,
    kinds: usize,
}

impl Floors {
    pub fn new(hiring: &Hiring) -> Self {
        let (model, kinds): (&Model, usize) = (&hiring.samples, hiring.kinds.len());
        let capacities: Capacities = Capacities::new(model);
        let mut floors: Self = Self { bounds: Vec::new(), obstacle: None, rows: Vec::new(), kinds };
        let mut strongest: BTreeMap<Vec<i64>, i64> = BTreeMap::new();
        for need in needs(model, &capacities.reaches) {
            let (row, each_words): (Row, String) = row_of(&capacities, &need);
            match fewest_people(row.amount, row.each.iter().copied().max().unwrap_or(0)) {
                Some(people) => {
                    floors.note(bound_of(model, &need, people, &each_words));
                    let amount: &mut i64 = strongest.entry(row.each).or_default();
                    *amount = row.amount.max(*amount);
                }
                None => floors.obstacle = floors.obstacle.or_else(|| Some(obstacle(model, &need))),
            }
        }
        floors.rows = strongest.into_iter().map(|(each, amount)| Row { each, amount }).collect();
        floors.bounds.sort_by_key(|bound| Reverse(bound.people));
        let together: u32 = floors.least(&vec![1.0; kinds], 1.0).bound.clamp(0.0, u32::MAX.into()).round() as u32;
        if together > floors.people() {
            let reason: String = "those who meet one count cannot meet another".to_owned();
            floors.bounds.insert(0, Bound { name: "All counts together".to_owned(), people: together, reason });
        }
        floors
    }

    /// Keeps the largest bound of each name.
    fn note(&mut self, bound: Bound) {
        match self.bounds.iter_mut().find(|known| known.name == bound.name) {
            Some(known) if known.people < bound.people => *known = bound,
            Some(_) => {}
            None => self.bounds.push(bound),
        }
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
    let kinds: Range<usize> = 0..capacities.model.people.len();
    let each: Vec<i64> = kinds.clone().map(|kind| capacities.toward(kind, need)).collect();
    let count: usize = if need.basis == Basis::Weekends { weekends(capacities.model).len() } else { 0 };
    // A plan too short for the rule to bite stands for weeks that repeat: Burns and Carter's B n / (B - A).
    let too_long = |kind: usize| capacities.weekend_shares(kind).filter(move |&(_, every)| count > 0 && every > count);
    let Some(scale) = kinds.clone().flat_map(too_long).map(|(_, every)| every as i64).reduce(num_integer::lcm) else {
        let most: String = need.quantity(each.iter().copied().max().unwrap_or(0));
        return (Row { each, amount: need.amount }, format!("at most {most} each"));
    };
    let in_the_long_run = |kind: usize| {
        too_long(kind)
            .map(|(worked, every)| scale / every as i64 * worked * count as i64)
            .fold(scale * each[kind], i64::min)
    };
    let each: Vec<i64> = kinds.map(in_the_long_run).collect();
    let (most, whole): (i64, i64) = (each.iter().copied().max().unwrap_or(0), scale * count as i64);
    let common: i64 = num_integer::gcd(most, whole);
    (
        Row { each, amount: need.amount * scale },
        format!("and each works {} in {} if such weeks repeat", most / common, whole / common),
    )
}

fn bound_of(model: &Model, need: &Need, people: i64, each_words: &str) -> Bound {
    let name: String = match (need.skill, need.basis) {
        (Some(skill), _) => format!("Skill {}", model.skills[skill].name),
        (_, Basis::Slot(_) | Basis::Day) => "Peak day".to_owned(),
        (_, Basis::Overnight) => "Rest between shifts".to_owned(),
        (_, Basis::Shifts) => "Total load".to_owned(),
        (_, Basis::Minutes) => "Total hours".to_owned(),
        (_, Basis::OfShift(_)) => "Limits on one shift".to_owned(),
        (_, Basis::Weekends) => "Weekends off".to_owned(),
    };
    let work: String = format!("{}: {}", need.heading(model), need.quantity(need.amount));
    let reason: String = if need.counts_heads() { work } else { format!("{work} to work, {each_words}") };
    Bound { name, people: people.min(u32::MAX.into()) as u32, reason }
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
