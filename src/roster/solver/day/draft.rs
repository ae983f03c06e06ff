//! A plan as counts: choices for each pool, not yet given to named people.

use std::sync::Arc;

use super::burden::{Aim, Burden};
use super::problem::{DayChoice, DayProblem, Offer, Pool};
use crate::roster::model::Slot;
use crate::roster::{Duty, Plan, Rank};
use crate::solving::Budget;

#[derive(Clone)]
pub struct Draft<'a> {
    pub problem: &'a DayProblem<'a>,
    pub choices: Vec<DayChoice>,
    /// By slot.
    pub cover: Vec<u32>,
    /// By pool, the people with no choice yet, and those at work.
    pub undecided: Vec<usize>,
    at_work: Vec<usize>,
    quotas_left: Vec<usize>,
    of_offers: Burden,
    /// One number that orders single moves nearly as burdens are ordered.
    weights: [f64; 5],
}

/// Hears of the best draft so far, and of a bound on its cost, each time that either may have improved.
pub type Progress<'a> = &'a dyn Fn(&Draft, Option<i128>);

impl<'a> Draft<'a> {
    pub fn empty(problem: &'a DayProblem<'a>) -> Self {
        Self {
            problem,
            choices: Vec::new(),
            cover: vec![0; problem.model.slots.len()],
            undecided: problem.pools.iter().map(|pool| pool.people.len()).collect(),
            at_work: vec![0; problem.pools.len()],
            quotas_left: problem.quotas.clone(),
            of_offers: Burden::default(),
            weights: move_weights(problem),
        }
    }

    pub fn of(problem: &'a DayProblem<'a>, choices: Vec<DayChoice>) -> Self {
        let mut draft = Self::empty(problem);
        choices.into_iter().for_each(|choice| draft.push(choice));
        draft
    }

    /// The cells of `plan` that are still on offer; the other people are undecided.
    pub fn from_plan(problem: &'a DayProblem<'a>, plan: &Plan) -> Self {
        let mut draft = Self::empty(problem);
        for pool in &problem.pools {
            for cell in pool.people.iter().map(|&person| plan.duty(person, 0)) {
                if let Some(offer) = pool
                    .offers
                    .clone()
                    .find(|&offer| problem.allows(&problem.offers[offer], cell) && draft.is_open(offer))
                {
                    draft.push(DayChoice { offer, breaks: cell.map_or(Vec::new(), |duty| duty.breaks.clone()) });
                }
            }
        }
        draft
    }

    pub fn is_open(&self, offer: usize) -> bool {
        let Offer { pool, quota, .. } = self.problem.offers[offer];
        self.undecided[pool] > 0 && quota.is_none_or(|quota| self.quotas_left[quota] > 0)
    }

    pub fn push(&mut self, choice: DayChoice) {
        let offer = &self.problem.offers[choice.offer];
        self.problem.slots_covered(&choice).into_iter().for_each(|slot| self.cover[slot] += 1);
        self.undecided[offer.pool] -= 1;
        self.at_work[offer.pool] += usize::from(offer.frame.is_some());
        offer.quota.into_iter().for_each(|quota| self.quotas_left[quota] -= 1);
        self.of_offers = self.of_offers + offer.burden;
        self.choices.push(choice);
    }

    /// The last choice takes the place of the one removed.
    fn remove(&mut self, index: usize) -> DayChoice {
        let choice = self.choices.swap_remove(index);
        let offer = &self.problem.offers[choice.offer];
        self.problem.slots_covered(&choice).into_iter().for_each(|slot| self.cover[slot] -= 1);
        self.undecided[offer.pool] += 1;
        self.at_work[offer.pool] -= usize::from(offer.frame.is_some());
        offer.quota.into_iter().for_each(|quota| self.quotas_left[quota] += 1);
        self.of_offers = self.of_offers - offer.burden;
        choice
    }

    pub fn burden(&self) -> Burden {
        let slots = self.problem.model.slots.iter().zip(&self.cover);
        self.of_offers + self.of_shares(None) + slots.map(|(slot, &present)| Burden::of_slot(slot, present)).sum()
    }

    /// The part-time shares, with one more of the pool `joined` at work.
    fn of_shares(&self, joined: Option<usize>) -> Burden {
        let shares = self.problem.shares.iter().map(|share| {
            let heads = self.at_work.iter().copied().enumerate().chain(joined.map(|pool| (pool, 1)));
            let counted = heads.filter_map(|(pool, heads)| Some((heads, self.problem.counts_in(share, pool)?)));
            let (all, part): (usize, usize) = counted
                .fold((0, 0), |(all, part), (heads, is_part)| (all + heads, part + heads * usize::from(is_part)));
            share.broken_by(all, part)
        });
        shares.sum()
    }

    /// The best that one undecided person of a pool can do, the others staying as they are.
    fn best_response(&self, pool: usize) -> Option<DayChoice> {
        let problem = self.problem;
        let relief = |(slot, &present): (&Slot, &u32)| {
            (Burden::of_slot(slot, present) - Burden::of_slot(slot, present + 1)).weighed(&self.weights)
        };
        let prices = problem.prices(problem.model.slots.iter().zip(&self.cover).map(relief));
        let for_working: f64 = (self.of_shares(Some(pool)) - self.of_shares(None)).weighed(&self.weights);
        let mut best: (f64, Option<DayChoice>) = (f64::INFINITY, None);
        let open = problem.pools[pool].offers.clone().filter(|&offer| self.is_open(offer));
        problem.best_forms(open, &prices, |offer, worth, breaks| {
            let Offer { frame, burden, .. } = &problem.offers[offer];
            let net: f64 = burden.weighed(&self.weights) - worth + frame.map_or(0.0, |_| for_working);
            if net < best.0 {
                best = (net, Some(DayChoice { offer, breaks: breaks.to_vec() }));
            }
        });
        best.1
    }

    /// Gives everyone undecided their best response or, once the budget is spent, their lightest offer.
    pub fn complete(&mut self, budget: &Budget) {
        for pool in 0..self.problem.pools.len() {
            while self.undecided[pool] > 0 {
                let in_time = !budget.is_spent(self.problem.frames.work());
                let Some(choice) = (if in_time { self.best_response(pool) } else { self.lightest(pool) }) else {
                    break;
                };
                // A day off changes no cover, so it is the next person's best response too.
                let repeats = !in_time || self.problem.offers[choice.offer].frame.is_none();
                self.push(choice.clone());
                while repeats && self.is_open(choice.offer) {
                    self.push(choice.clone());
                }
            }
        }
    }

    fn lightest(&self, pool: usize) -> Option<DayChoice> {
        let open = self.problem.pools[pool].offers.clone().filter(|&offer| self.is_open(offer));
        let offer = open.min_by_key(|&offer| self.problem.offers[offer].burden)?;
        let outline = self.problem.outline(&self.problem.offers[offer]);
        Some(DayChoice { offer, breaks: outline.map_or(Vec::new(), |duty| duty.breaks.clone()) })
    }

    /// Replaces a choice by what `with` picks, if `accept` likes the new burden against the old.
    fn replace(
        &mut self,
        index: usize,
        with: impl Fn(&Self, &DayChoice) -> Option<DayChoice>,
        accept: fn(&Burden, &Burden) -> bool,
    ) -> bool {
        let (before, last) = (self.burden(), self.choices.len() - 1);
        let old = self.remove(index);
        self.push(with(self, &old).unwrap_or_else(|| old.clone()));
        let accepted = accept(&self.burden(), &before);
        if !accepted {
            self.remove(last);
            self.push(old);
        }
        self.choices.swap(index, last);
        self.problem.frames.spend(100 + 2 * self.cover.len());
        accepted
    }

    /// Moves one person at a time while that helps.
    pub fn descend(&mut self, budget: &Budget) {
        let respond = |draft: &Self, old: &DayChoice| draft.best_response(draft.problem.offers[old.offer].pool);
        let mut stuck: Vec<DayChoice> = Vec::new();
        let mut moved = true;
        while std::mem::take(&mut moved) {
            for index in 0..self.choices.len() {
                if budget.is_spent(self.problem.frames.work()) {
                    return;
                }
                if stuck.contains(&self.choices[index]) {
                    continue;
                }
                if self.replace(index, respond, Burden::lt) {
                    moved = true;
                    stuck.clear();
                } else {
                    stuck.push(self.choices[index].clone());
                }
            }
        }
    }

    /// Sends home, latest choice first, whoever the others have made unnecessary.
    pub fn drop_redundant(&mut self) {
        let lightest = |draft: &Self, old: &DayChoice| draft.lightest(draft.problem.offers[old.offer].pool);
        for index in (0..self.choices.len()).rev() {
            self.replace(index, lightest, Burden::lt);
        }
    }

    /// Puts breaks back where `earlier` had them, wherever that loses nothing.
    pub fn restore_breaks(&mut self, earlier: &Self) {
        let mut lost: Vec<&DayChoice> = earlier.choices.iter().collect();
        let is_new = |&index: &usize| {
            lost.iter().position(|old| **old == self.choices[index]).map(|at| lost.swap_remove(at)).is_none()
        };
        for index in (0..self.choices.len()).filter(is_new).collect::<Vec<usize>>() {
            let restores = |old: &&DayChoice| {
                old.offer == self.choices[index].offer && self.replace(index, |_, _| Some((*old).clone()), Burden::le)
            };
            if let Some(at) = lost.iter().position(restores) {
                lost.swap_remove(at);
            }
        }
    }

    /// Names the shifts. People keep what they had in `earlier` where they can; the rest go by start time.
    pub fn plan(&self, earlier: Option<&Plan>) -> Plan {
        let mut cells: Vec<Vec<Option<Duty>>> = vec![Vec::new(); self.problem.pools.len()];
        for choice in &self.choices {
            cells[self.problem.offers[choice.offer].pool].push(self.problem.duty(choice));
        }
        let mut plan: Plan = Plan::all_off(self.problem.model.people.len(), 1);
        for (Pool { people, .. }, mut cells) in self.problem.pools.iter().zip(cells) {
            cells.sort_by_key(|cell| (cell.is_none(), cell.as_ref().map(|duty| (duty.span, duty.shift))));
            let mut waiting: Vec<usize> = people.clone();
            type Likeness = fn(Option<&Duty>, Option<&Duty>) -> bool;
            let tests: [Likeness; 3] = [|a, b| a == b, Duty::same_cell, |_, _| true];
            for suits in &tests[if earlier.is_some() { 0 } else { 2 }..] {
                waiting.retain(|&person| {
                    let had: Option<&Duty> = earlier.and_then(|plan| plan.duty(person, 0));
                    let found: Option<usize> = cells.iter().position(|cell| suits(cell.as_ref(), had));
                    found.map(|at| plan.rows[person][0] = cells.remove(at).map(Arc::new)).is_none()
                });
            }
        }
        plan
    }
}

/// Each aim outweighs all that one person can change of those after it.
fn move_weights(problem: &DayProblem) -> [f64; 5] {
    let slots = &problem.model.slots;
    let of_slots: i128 = slots.iter().map(|slot| (slot.under_cost + slot.over_cost).ticks()).sum();
    let of_shares: i128 = problem.shares.iter().map(|share| share.burden[Aim::Cost]).sum();
    let dearest: i128 = problem.offers.iter().map(|offer| offer.burden[Aim::Cost]).max().unwrap_or(0);
    let cost: f64 = 0.5 / (of_slots + of_shares + dearest).max(1) as f64;
    let missing: f64 = 2.0 + 2.0 * problem.shares.len() as f64;
    [missing * (slots.len() + 1) as f64, missing, 1.0 / Rank::UNIT as f64, cost, 1e-8]
}
