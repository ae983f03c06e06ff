//! A plan under repair. A change to one cell is judged by scoring only its row and its slots.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Range, Sub};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::roster::model::{Model, Slot};
use crate::roster::score::{Cause, Item, Level, Score, score_row};
use crate::roster::solver::quick::Limits;
use crate::roster::{Duty, Plan, Rank};
use crate::scenario::Money;

#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub person: usize,
    pub day: usize,
    pub cell: Option<Arc<Duty>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// A rule of the person's own is broken on these days.
    Row(usize, Range<usize>),
    /// The first of a run of slots with too few, or too many.
    Short(usize),
    Over(usize),
}

/// What a change adds, field by field in the order of a rank, with the cover that is only desired before the cost.
/// Rules across people are left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Harm {
    pub clashes: i64,
    pub personal: i64,
    pub missing: i64,
    pub short: i64,
    pub cost: Money,
}

pub struct Draft<'a> {
    pub model: &'a Model,
    pub original: &'a Plan,
    pub plan: Plan,
    pub cover: Vec<u32>,
    /// By slot.
    pub limits: Vec<Limits>,
    known: &'a [Item],
    /// The scores of the rows that have been looked at, as they now are.
    rows: FxHashMap<usize, (Rank, Vec<Item>)>,
    /// The people whose rows may be in trouble.
    suspects: BTreeSet<usize>,
    /// By day.
    reach: BTreeMap<usize, Arc<Reach>>,
}

/// The slots that the model's forms reach from one day.
#[derive(Default)]
pub struct Reach {
    pub slots: Vec<usize>,
    /// For each form, its places in `slots`.
    pub by_form: Vec<Box<[u32]>>,
}

impl Harm {
    pub fn of_what_must_hold(self) -> (i64, i64, i64) {
        (self.clashes, self.personal, self.missing)
    }

    fn of_rank(rank: Rank) -> Self {
        Self { clashes: rank.clashes as i64, personal: rank.personal as i64, cost: rank.cost, ..Self::default() }
    }

    fn merged(self, other: Self, sign: i64) -> Self {
        Self {
            clashes: self.clashes + sign * other.clashes,
            personal: self.personal + sign * other.personal,
            missing: self.missing + sign * other.missing,
            short: self.short + sign * other.short,
            cost: self.cost + other.cost * sign,
        }
    }
}

impl Add for Harm {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.merged(other, 1)
    }
}

impl Sub for Harm {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.merged(other, -1)
    }
}

/// An edit can renumber rules and slots, so those are not compared.
fn is_known(known: &[Item], item: &Item) -> bool {
    known.iter().any(|old| {
        (old.person, &old.days, old.level) == (item.person, &item.days, item.level)
            && old.units >= item.units
            && std::mem::discriminant(&old.cause) == std::mem::discriminant(&item.cause)
    })
}

impl<'a> Draft<'a> {
    pub fn new(model: &'a Model, plan: &'a Plan, score: &Score, known: &'a [Item]) -> Self {
        let limit = |slot: &Slot| {
            let is_wanted = slot.under_cost > Money::ZERO && slot.day >= model.days_over;
            (slot.required, if is_wanted { slot.desired } else { 0 }, slot.most.unwrap_or(u32::MAX))
        };
        let mut limits: Vec<Limits> = model.slots.iter().map(limit).collect();
        // Each known trouble excuses one like it, and no more.
        let mut unused = known.to_vec();
        for item in super::troubles(score).iter().filter(|item| item.person.is_none()) {
            let Some(at) = unused.iter().position(|old| is_known(std::slice::from_ref(old), item)) else { continue };
            unused.swap_remove(at);
            match &item.cause {
                Cause::BelowRequired(run) => run.clone().for_each(|slot| limits[slot].0 = score.cover[slot]),
                Cause::BelowDesired(run) => run.clone().for_each(|slot| limits[slot].1 = score.cover[slot]),
                Cause::AboveMost(run) => run.clone().for_each(|slot| limits[slot].2 = score.cover[slot]),
                _ => {}
            }
        }
        Self {
            model,
            original: plan,
            plan: plan.clone(),
            cover: score.cover.clone(),
            limits,
            known,
            rows: FxHashMap::default(),
            suspects: score.breaches.iter().filter_map(|item| item.person).collect(),
            reach: BTreeMap::new(),
        }
    }

    pub fn into_plan(self) -> Plan {
        self.plan
    }

    fn row(&mut self, person: usize) -> &(Rank, Vec<Item>) {
        self.rows.entry(person).or_insert_with(|| {
            let mut scored = score_row(self.model, person, &self.plan.rows[person]);
            scored.items.retain(|item| item.level <= Level::Personal);
            (scored.rank, scored.items)
        })
    }

    /// The days of the person's first breach that is new.
    pub fn trouble_of(&mut self, person: usize) -> Option<Trouble> {
        let known = self.known;
        let item = self.row(person).1.iter().filter(|item| !is_known(known, item)).min_by_key(|item| item.level)?;
        Some(Trouble::Row(person, item.days.clone()))
    }

    pub fn is_short(&self, slot: usize) -> bool {
        self.cover[slot] < self.limits[slot].0.max(self.limits[slot].1)
    }

    /// People's own rules first, and then the slots, those that are required before those that are desired.
    pub fn troubles(&mut self) -> Vec<Trouble> {
        let mut all: Vec<Trouble> = self.suspects.clone().into_iter().filter_map(|it| self.trouble_of(it)).collect();
        let slots = &self.model.slots;
        let runs = |is_wrong: &dyn Fn(usize) -> bool| -> Vec<usize> {
            let continues = |at: usize| at > 0 && is_wrong(at - 1) && slots[at - 1].continues(&slots[at]);
            (0..slots.len()).filter(|&at| is_wrong(at) && !continues(at)).collect()
        };
        all.extend(runs(&|at| self.cover[at] > self.limits[at].2).into_iter().map(Trouble::Over));
        let mut short = runs(&|at| self.is_short(at));
        short.sort_by_key(|&at| self.cover[at] >= self.limits[at].0);
        all.extend(short.into_iter().map(Trouble::Short));
        all
    }

    /// What one more person in a slot adds.
    pub fn one_more(&self, slot: usize, present: u32) -> Harm {
        let ((required, wanted, most), own) = (self.limits[slot], &self.model.slots[slot]);
        Harm {
            clashes: 0,
            personal: i64::from(present >= most) * Rank::UNIT as i64,
            missing: -i64::from(present < required),
            short: -i64::from(present < wanted),
            cost: own.cost(present + 1) - own.cost(present),
        }
    }

    pub fn slots_of(&self, person: usize, day: usize) -> Vec<usize> {
        self.plan.duty(person, day).into_iter().flat_map(|duty| self.model.slots_covered(person, day, duty)).collect()
    }

    pub fn reach(&mut self, day: usize) -> Arc<Reach> {
        let model = self.model;
        let find = || {
            let (mut reach, mut places) = (Reach::default(), FxHashMap::default());
            for duty in model.forms().iter() {
                let place = |slot: usize| {
                    *places.entry(slot).or_insert_with(|| {
                        reach.slots.push(slot);
                        reach.slots.len() as u32 - 1
                    })
                };
                let own = model.slots_reached(day, duty).map(place).collect();
                reach.by_form.push(own);
            }
            Arc::new(reach)
        };
        self.reach.entry(day).or_insert_with(find).clone()
    }

    /// Returns what the change adds, and the change that undoes it.
    pub fn set(&mut self, change: Change) -> (Harm, Change) {
        let before = Harm::of_rank(self.row(change.person).0);
        let (person, (harm, undo)) = (change.person, self.set_cell(change));
        self.rows.remove(&person);
        self.suspects.insert(person);
        (harm + Harm::of_rank(self.row(person).0) - before, undo)
    }

    /// What a change would add.
    pub fn judge(&mut self, change: &Change) -> Harm {
        let before = Harm::of_rank(self.row(change.person).0);
        let (harm, undo) = self.set_cell(change.clone());
        let after = score_row(self.model, change.person, &self.plan.rows[change.person]).rank;
        self.set_cell(undo);
        harm + Harm::of_rank(after) - before
    }

    /// Only the harm to the cover.
    fn set_cell(&mut self, Change { person, day, cell }: Change) -> (Harm, Change) {
        let mut harm = Harm::default();
        for slot in self.slots_of(person, day) {
            self.cover[slot] -= 1;
            harm = harm - self.one_more(slot, self.cover[slot]);
        }
        let cell = std::mem::replace(&mut self.plan.rows[person][day], cell);
        for slot in self.slots_of(person, day) {
            harm = harm + self.one_more(slot, self.cover[slot]);
            self.cover[slot] += 1;
        }
        (harm, Change { person, day, cell })
    }

    /// How many more people than now would have a cell that is not as it was.
    pub fn newly_disturbed(&self, changes: &[Change]) -> usize {
        let people: BTreeSet<usize> = changes.iter().map(|change| change.person).collect();
        people.into_iter().filter(|&person| self.plan.rows[person] == self.original.rows[person]).count()
    }
}
