//! The chance that some slots of a day fall short, and the stand-bys that would mend them. Both are worked out
//! exactly where the ways of being away are few enough to go through, and are otherwise estimated by seeded draws.

use std::collections::BTreeMap;

use rand::RngExt;
use serde::Serialize;

use super::{MARGIN, Needed, generator};
use crate::roster::Plan;
use crate::roster::model::{Model, Moment, SlotKind};
use crate::staffing::binomial::chances;

/// The most cases that are gone through, and the draws that are made in place of more.
const MOST_CASES: usize = 5_000;
pub const DRAWS: usize = 4_000;
/// Going through the cases recurses once for each group.
const MOST_GROUPS: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Chance {
    /// From 0 to 1.
    pub chance_short: f64,
    /// Either way. Zero where the chance is exact.
    pub margin: f64,
}

/// A plan, and how likely each person in it is to be away.
#[derive(Clone, Copy)]
pub struct Odds<'a> {
    pub model: &'a Model,
    pub plan: &'a Plan,
    pub cover: &'a [u32],
    pub needed: &'a Needed,
    pub rate: f64,
    pub seed: u64,
}

/// People whose shifts cover the same slots.
struct Group {
    /// Places among those of the exposure.
    slots: Vec<usize>,
    /// The chance that none, one and so on of them are away.
    away: Vec<f64>,
}

/// Some slots of one day, and those on whom they depend.
struct Exposure<'a> {
    odds: Odds<'a>,
    /// Sorted.
    slots: Vec<usize>,
    moments: Vec<Moment>,
    groups: Vec<Group>,
    /// By draw of the demand, and then by slot: the people that it can lose.
    slack: Vec<Vec<i64>>,
}

impl Odds<'_> {
    /// The slots of a day that can need someone.
    pub fn slots_on(&self, day: usize) -> Vec<usize> {
        let is_open =
            |&slot: &usize| self.model.slots[slot].needed() > 0 || self.needed.is_drawn(&self.model.slots[slot]);
        self.model.slots_on(day).iter().copied().filter(|slot| day >= self.model.days_over && is_open(slot)).collect()
    }

    /// A day's slots by post: each shift, or the hours, for each skill and audience.
    pub fn posts_on(&self, day: usize) -> Vec<Vec<usize>> {
        let mut posts: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for slot in self.slots_on(day) {
            let own = &self.model.slots[slot];
            let shift: usize = if let SlotKind::Shift(shift) = own.kind { shift } else { usize::MAX };
            posts.entry((shift, own.audience, own.skill)).or_default().push(slot);
        }
        posts.into_values().collect()
    }

    /// That any of these slots of one day falls short, before any stand-in.
    pub fn chance(&self, slots: &[usize]) -> Chance {
        let parts: Vec<Exposure> = self.independent_parts(slots);
        let mut cases: usize = MOST_CASES;
        let holds =
            |draw: usize| parts.iter().map(|part| part.chance_of_holding(draw, &mut cases)).product::<Option<f64>>();
        if let Some(sum) = (0..self.draws_for(slots)).map(holds).sum::<Option<f64>>() {
            return Chance { chance_short: (1.0 - sum / self.draws_for(slots) as f64).clamp(0.0, 1.0), margin: 0.0 };
        }
        let (chance, draws): (f64, f64) = (1.0 - Exposure::new(*self, slots).drawn()[0], DRAWS as f64);
        Chance { chance_short: chance, margin: MARGIN * ((chance * (1.0 - chance) + 1.0 / draws) / draws).sqrt() }
    }

    /// The chance of needing no stand-by, one, and so on up to the most that could be; and whether that is exact.
    pub fn stand_bys(&self, slots: &[usize]) -> (Vec<f64>, bool) {
        let (parts, draws): (Vec<Exposure>, usize) = (self.independent_parts(slots), self.draws_for(slots));
        let cases = |part: &Exposure| part.groups.iter().fold(draws, |all, group| all.saturating_mul(group.away.len()));
        let is_exact: bool = parts.iter().all(|part| cases(part) <= MOST_CASES);
        let mut all: Vec<f64> = if is_exact { Vec::new() } else { Exposure::new(*self, slots).drawn() };
        for draw in (0..draws).filter(|_| is_exact) {
            let sum: Vec<f64> = parts.iter().fold(vec![1.0], |sum, part| sum_of(&sum, &part.every_case(draw)));
            sum.into_iter().enumerate().for_each(|(people, chance)| add(&mut all, people, chance / draws as f64));
        }
        while self.rate == 0.0 && all.len() > 1 && all.last() == Some(&0.0) {
            all.pop();
        }
        (all, is_exact)
    }

    fn draws_for(&self, slots: &[usize]) -> usize {
        if slots.iter().any(|&slot| self.needed.is_drawn(&self.model.slots[slot])) { self.needed.draws } else { 1 }
    }

    /// Different shifts have different people, unless a day can hold two of them or some demand is by the hour.
    fn independent_parts(&self, slots: &[usize]) -> Vec<Exposure<'_>> {
        let kind = |slot: &usize| self.model.slots[*slot].kind;
        let are_linked =
            self.model.has_combinations() || slots.iter().any(|it| matches!(kind(it), SlotKind::Period(_)));
        slots
            .chunk_by(|one, next| are_linked || kind(one) == kind(next))
            .map(|part| Exposure::new(*self, part))
            .collect()
    }
}

impl<'a> Exposure<'a> {
    fn new(odds: Odds<'a>, slots: &[usize]) -> Self {
        let (Odds { model, plan, cover, needed, rate, .. }, first) = (odds, &odds.model.slots[slots[0]]);
        // A night reaches into the next day, and an early start into the periods after another day's midnight.
        let reach: usize = slots.iter().any(|&slot| matches!(model.slots[slot].kind, SlotKind::Period(_))).into();
        let days = first.day.saturating_sub(2 * reach).max(model.days_over)..=first.day + reach;
        let mut alike: BTreeMap<Vec<usize>, u32> = BTreeMap::new();
        for (person, day) in days.flat_map(|day| (0..model.people.len()).map(move |person| (person, day))) {
            let Some(duty) = plan.duty(person, day).filter(|_| !model.is_fact(person, day)) else { continue };
            let own: Vec<usize> =
                model.slots_covered(person, day, duty).filter_map(|it| slots.binary_search(&it).ok()).collect();
            if !own.is_empty() {
                *alike.entry(own).or_default() += 1;
            }
        }
        let slack = |draw: usize| {
            slots.iter().map(|&it| i64::from(cover[it]) - i64::from(needed.at(model, &model.slots[it], draw))).collect()
        };
        Self {
            odds,
            moments: model.moments(slots),
            groups: alike.into_iter().map(|(slots, people)| Group { slots, away: chances(people, rate) }).collect(),
            slack: (0..odds.draws_for(slots)).map(slack).collect(),
            slots: slots.to_vec(),
        }
    }

    fn slack_in(&self, draw: usize) -> Vec<i64> {
        self.slack[draw % self.slack.len()].clone()
    }

    /// Goes through only the cases in which everything holds, which are few in a tight plan. `None` once they are
    /// more than `cases`.
    fn chance_of_holding(&self, draw: usize, cases: &mut usize) -> Option<f64> {
        fn from(groups: &[&Group], slack: &mut [i64], cases: &mut usize) -> Option<f64> {
            let Some((group, rest)) = groups.split_first() else { return Some(1.0) };
            *cases = cases.checked_sub(1)?;
            let most: usize =
                group.slots.iter().map(|&slot| slack[slot] as usize).fold(group.away.len() - 1, usize::min);
            let mut sum: f64 = 0.0;
            for chance in &group.away[..=most] {
                sum += chance * from(rest, slack, cases)?;
                group.slots.iter().for_each(|&slot| slack[slot] -= 1);
            }
            group.slots.iter().for_each(|&slot| slack[slot] += most as i64 + 1);
            Some(sum)
        }
        let mut slack: Vec<i64> = self.slack_in(draw);
        if slack.iter().any(|&people| people < 0) {
            return Some(0.0);
        }
        let (needed, others): (Vec<&Group>, Vec<&Group>) =
            self.groups.iter().partition(|it| it.slots.iter().any(|&slot| slack[slot] == 0));
        let all_come: f64 = needed.iter().map(|group| group.away[0]).product();
        Some(all_come * from(Some(&others).filter(|it| it.len() <= MOST_GROUPS)?, &mut slack, cases)?)
    }

    fn every_case(&self, draw: usize) -> Vec<f64> {
        let (mut all, mut away): (Vec<f64>, Vec<usize>) = (Vec::new(), vec![0; self.groups.len()]);
        loop {
            let chance: f64 = self.groups.iter().zip(&away).map(|(group, &away)| group.away[away]).product();
            add(&mut all, self.stand_bys(draw, away.clone()), chance);
            let Some(next) = (0..away.len()).find(|&group| away[group] + 1 < self.groups[group].away.len()) else {
                return all;
            };
            away[..next].fill(0);
            away[next] += 1;
        }
    }

    fn drawn(&self) -> Vec<f64> {
        let mut random = generator(self.odds.seed, self.slots[0]);
        let everyone: Vec<usize> = self.groups.iter().map(|group| group.away.len() - 1).collect();
        let worst = (0..self.slack.len()).map(|draw| self.stand_bys(draw, everyone.clone())).max();
        let mut all: Vec<f64> = vec![0.0; worst.unwrap_or(0) + 1];
        for _ in 0..DRAWS {
            let how_many = |group: &Group| {
                let mut left: f64 = random.random();
                let is_it = |chance: &f64| {
                    left -= chance;
                    left < 0.0
                };
                group.away.iter().position(is_it).unwrap_or(0)
            };
            let away: Vec<usize> = self.groups.iter().map(how_many).collect();
            add(&mut all, self.stand_bys(random.random_range(0..self.slack.len()), away), 1.0);
        }
        all.into_iter().map(|times| times / DRAWS as f64).collect()
    }

    /// With so many of each group away. A stand-by works any post of one shift. Where hours are short they take
    /// over the day of someone who is away, the most useful first.
    fn stand_bys(&self, draw: usize, mut away: Vec<usize>) -> usize {
        let (model, mut slack, mut taken): (&Model, Vec<i64>, usize) = (self.odds.model, self.slack_in(draw), 0);
        for (group, &people) in self.groups.iter().zip(&away).filter(|it| *it.1 > 0) {
            group.slots.iter().for_each(|&slot| slack[slot] -= people as i64);
        }
        if slack.iter().all(|&people| people >= 0) {
            return 0;
        }
        let place = |slot: usize| self.slots.partition_point(|&other| other < slot);
        for slot in self.moments.iter().filter(|_| self.moments.len() > 1).flat_map(Moment::slots).map(place) {
            while slack[slot] < 0 {
                let able = (0..away.len()).filter(|&group| away[group] > 0 && self.groups[group].slots.contains(&slot));
                let mends = |&group: &usize| self.groups[group].slots.iter().filter(|&&slot| slack[slot] < 0).count();
                let Some(group) = able.max_by_key(mends) else { break };
                self.groups[group].slots.iter().for_each(|&slot| slack[slot] += 1);
                (away[group], taken) = (away[group] - 1, taken + 1);
            }
        }
        // What is left was short with everyone there, or is on one shift.
        let mut at_worst: Vec<u32> = vec![0; model.sites.len().max(1)];
        for moment in &self.moments {
            let missing: u32 = moment.people(|slot| (-slack[place(slot)]).max(0) as u32);
            match moment.kind {
                SlotKind::Shift(_) => taken += missing as usize,
                SlotKind::Period(_) => at_worst[moment.site] = at_worst[moment.site].max(missing),
            }
        }
        taken + at_worst.iter().sum::<u32>() as usize
    }
}

fn add(chances: &mut Vec<f64>, people: usize, chance: f64) {
    chances.resize(chances.len().max(people + 1), 0.0);
    chances[people] += chance;
}

/// Of two numbers that do not depend on each other.
fn sum_of(one: &[f64], other: &[f64]) -> Vec<f64> {
    let mut sum: Vec<f64> = vec![0.0; one.len() + other.len() - 1];
    for (first, chance) in one.iter().enumerate() {
        sum[first..].iter_mut().zip(other).for_each(|(sum, then)| *sum += chance * then);
    }
    sum
}
