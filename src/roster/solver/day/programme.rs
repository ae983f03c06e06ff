//! The integer programme of a day: a row for each slot and each pool, and one aim at a time.
//!
//! Shifts come into it as columns of their own (`explicit`), or as counts of events (`implicit`).

use num_integer::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::burden::{Aim, Burden};
use super::draft::Draft;
use super::family::Family;
use super::problem::{DayChoice, DayProblem, Offer};
use crate::lp::{Goal, Lp};
use crate::roster::model::Slot;
use crate::roster::{Duty, Rank};
use crate::scenario::{Money, Percent};
use crate::solving::Budget;

const INFINITY: f64 = f64::INFINITY;
/// No coefficient of an aim is larger, in the aim's unit.
const LARGEST_COEFFICIENT: i128 = 100_000;
/// With more wages than this, shifts are totalled without regard to the wage.
const MOST_WAGES: usize = 4;

/// The tiers of whole columns. Skills come first: until each has whole totals, one's fraction of a shift
/// makes up for another's, and the bound does not rise.
const BY_SKILL: usize = 0;
const BY_WAGE: usize = 2;
pub const SINGLE_SHIFTS: usize = 4;

pub type Entries = Vec<(usize, f64)>;

/// The rows that total the people on one shift at one wage or skill, and their periods beyond the shortest length.
#[derive(Clone, Copy)]
struct DayTotals {
    heads: usize,
    periods: usize,
}

pub struct Programme<'a> {
    pub problem: &'a DayProblem<'a>,
    /// Its first rows are the slots.
    pub lp: Lp,
    first_pool: usize,
    first_quota: usize,
    first_share: usize,
    /// By pool, then by shift.
    totals: Vec<Vec<DayTotals>>,
    /// By skill, then by shift: the same for those who keep to one skill. Empty unless several are asked for.
    skill_totals: Vec<Vec<DayTotals>>,
    /// By column.
    burdens: Vec<Burden>,
    /// Whole columns. Totals are branched on first: they settle the cost, which single shifts barely move.
    pub integers: [Vec<usize>; SINGLE_SHIFTS + 1],
    pub aim: Aim,
    /// The aims that may not get worse, each with its row.
    held: Vec<(Aim, usize)>,
    /// By aim: what every burden is a multiple of, and what the programme counts as 1.
    steps: Burden,
    units: Burden,
    pub families: Vec<(Family, Vec<Vec<usize>>)>,
    /// The offers that no family stands for, and those of their forms that have a column.
    pub listed: Vec<usize>,
    pub columns: Vec<(usize, DayChoice)>,
    pub known: FxHashSet<DayChoice>,
}

impl<'a> Programme<'a> {
    pub fn new(problem: &'a DayProblem<'a>, families: Vec<Family>) -> Self {
        let first_pool = problem.model.slots.len();
        let first_quota = first_pool + problem.pools.len();
        let (steps, units) = scales(problem);
        let counted: FxHashSet<usize> = families.iter().flat_map(Family::offers).collect();
        let mut programme: Self = Self {
            problem,
            lp: Lp::default(),
            first_pool,
            first_quota,
            first_share: first_quota + problem.quotas.len(),
            totals: Vec::new(),
            skill_totals: Vec::new(),
            burdens: Vec::new(),
            integers: Default::default(),
            aim: Aim::Cost,
            held: Vec::new(),
            steps,
            units,
            families: Vec::new(),
            listed: (0..problem.offers.len()).filter(|offer| !counted.contains(offer)).collect(),
            columns: Vec::new(),
            known: FxHashSet::default(),
        };
        problem.model.slots.iter().for_each(|slot| programme.add_slot(slot));
        programme.add_people();
        programme.add_totals();
        families.into_iter().for_each(|family| programme.add_family(family));
        programme
    }

    /// The cover is `desired`, less or plus stretches over each of which the burden is a straight line.
    fn add_slot(&mut self, slot: &Slot) {
        let row: usize = self.lp.add_row(slot.desired.into(), slot.desired.into(), &[]);
        let mut bends: Vec<u32> = [0, slot.required, slot.desired].into_iter().chain(slot.most).collect();
        bends.extend((0..=slot.desired.max(self.problem.model.people.len() as u32)).filter(|_| slot.squared));
        bends.sort_unstable();
        bends.dedup();
        for (at, &from) in bends.iter().enumerate() {
            let width: f64 = bends.get(at + 1).map_or(INFINITY, |to| (to - from).into());
            let rise = Burden::of_slot(slot, from + 1) - Burden::of_slot(slot, from);
            if from < slot.desired {
                self.add_column(Burden::default() - rise, width, vec![(row, 1.0)]);
            } else {
                self.add_column(rise, width, vec![(row, -1.0)]);
            }
        }
        let at_desired = Burden::of_slot(slot, slot.desired);
        if at_desired != Burden::default() {
            let constant: usize = self.add_column(at_desired, 1.0, Vec::new());
            self.lp.set_bounds(constant, 1.0, 1.0);
        }
    }

    fn add_people(&mut self) {
        for pool in &self.problem.pools {
            self.lp.add_row(pool.people.len() as f64, pool.people.len() as f64, &[]);
        }
        for &quota in &self.problem.quotas {
            self.lp.add_row(-INFINITY, quota as f64, &[]);
        }
        for share in &self.problem.shares {
            let row: usize = self.lp.add_row(-INFINITY, 0.0, &[]);
            let excess: usize = self.add_column(share.burden, INFINITY, vec![(row, -1.0)]);
            self.integers[BY_WAGE].push(excess);
        }
    }

    fn add_totals(&mut self) {
        let model = self.problem.model;
        let wages: Vec<Money> = self.problem.pools.iter().map(|pool| model.people[pool.people[0]].wage).collect();
        let by_wage = wages.iter().collect::<FxHashSet<&Money>>().len() <= MOST_WAGES;
        let mut known: FxHashMap<Option<Money>, Vec<DayTotals>> = FxHashMap::default();
        for wage in wages {
            let totals = known.entry(by_wage.then_some(wage)).or_insert_with(|| self.add_by_shift(BY_WAGE));
            self.totals.push(totals.clone());
        }
        if (0..model.shifts.len()).any(|shift| model.skills_asked_of(shift).len() > 1) {
            self.skill_totals = model.skills.iter().map(|_| self.add_by_shift(BY_SKILL)).collect();
        }
    }

    /// Heads go in `tier`, and periods in the next.
    fn add_by_shift(&mut self, tier: usize) -> Vec<DayTotals> {
        let shifts = self.problem.model.shifts.iter();
        shifts.map(|_| DayTotals { heads: self.add_total(tier), periods: self.add_total(tier + 1) }).collect()
    }

    fn add_total(&mut self, tier: usize) -> usize {
        let row: usize = self.lp.add_row(0.0, 0.0, &[]);
        let total: usize = self.add_column(Burden::default(), INFINITY, vec![(row, -1.0)]);
        self.integers[tier].push(total);
        row
    }

    pub fn add_column(&mut self, burden: Burden, most: f64, mut entries: Entries) -> usize {
        entries.extend(self.held.iter().map(|&(aim, row)| (row, self.scaled(burden, aim))));
        self.burdens.push(burden);
        self.lp.add_column(self.scaled(burden, self.aim), 0.0, most, &entries)
    }

    /// An offer's entries in the rows of its pool, quota, shares and totals.
    pub fn entries_of(&self, offer: &Offer) -> impl Iterator<Item = (usize, f64)> {
        let duty = self.problem.outline(offer);
        let shares = self.problem.shares.iter().enumerate().filter_map(move |(at, share)| {
            let is_part_time = duty.and(self.problem.counts_in(share, offer.pool))?;
            let allowed = f64::from(share.max.basis_points()) / f64::from(Percent::WHOLE.basis_points());
            Some((self.first_share + at, f64::from(is_part_time) - allowed))
        });
        let totals = duty.into_iter().flat_map(|duty| {
            let model = self.problem.model;
            let beyond: i32 = duty.span.map_or(0, |span| (span.length() - model.shifts[duty.shift].lengths().0).0);
            let periods = f64::from(beyond.max(0) / model.period.0);
            self.totals_of(offer.pool, duty).flat_map(move |totals| [(totals.heads, 1.0), (totals.periods, periods)])
        });
        let quota: Option<(usize, f64)> = offer.quota.map(|quota| (self.first_quota + quota, 1.0));
        [(self.first_pool + offer.pool, 1.0)].into_iter().chain(quota).chain(shares).chain(totals)
    }

    fn totals_of(&self, pool: usize, duty: &Duty) -> impl Iterator<Item = DayTotals> {
        let of_skill: Option<&Vec<DayTotals>> =
            if let [post] = duty.posts[..] { self.skill_totals.get(post.skill) } else { None };
        [&self.totals[pool]].into_iter().chain(of_skill).map(|totals| totals[duty.shift])
    }

    /// The rows that total the lengths of a pool's duty.
    pub fn periods_rows(&self, pool: usize, duty: &Duty) -> Vec<usize> {
        self.totals_of(pool, duty).map(|totals| totals.periods).collect()
    }

    pub fn scaled(&self, burden: Burden, aim: Aim) -> f64 {
        burden[aim] as f64 / self.units[aim] as f64
    }

    /// The least whole burden of the present aim that is no less than an objective value.
    pub fn unscaled(&self, objective: f64) -> i128 {
        let (step, unit) = (self.steps[self.aim], self.units[self.aim]);
        let steps = self.goal().round_up(objective.max(0.0)) * unit as f64 / step as f64;
        (steps.round() as i128).saturating_mul(step)
    }

    pub fn goal(&self) -> Goal {
        Goal { integers: self.integers.to_vec(), step: self.scaled(self.steps, self.aim), ..Goal::default() }
    }

    pub fn aim_at(&mut self, aim: Aim) {
        self.aim = aim;
        for column in 0..self.burdens.len() {
            self.lp.set_cost(column, self.scaled(self.burdens[column], aim));
        }
    }

    /// From now on, no solution bears more of `aim` than `most` does.
    pub fn hold(&mut self, aim: Aim, most: Burden) {
        let entries: Entries = self.burdens.iter().map(|&burden| self.scaled(burden, aim)).enumerate().collect();
        let row = self.lp.add_row(-INFINITY, self.scaled(most, aim), &entries);
        self.held.push((aim, row));
    }

    /// What each aim of a new column adds to its reduced cost, at the present duals.
    pub fn weights(&self) -> [f64; 5] {
        let mut weights: [f64; 5] = [0.0; 5];
        weights[self.aim as usize] = 1.0;
        self.held.iter().for_each(|&(aim, row)| weights[aim as usize] -= self.lp.dual(row));
        Aim::ALL.map(|aim| weights[aim as usize] / self.units[aim] as f64)
    }

    pub fn work(&self) -> u64 {
        self.lp.work() + self.problem.frames.work()
    }

    /// The programme's stop check for a budget.
    pub fn stop<'b>(&self, budget: &'b Budget) -> impl Fn(u64) -> bool + use<'b> {
        let elsewhere = self.problem.frames.work();
        move |work: u64| budget.is_spent(work + elsewhere)
    }

    /// Reads a whole solution. `None` only if rounding error has spoilt it.
    pub fn draft(&self, values: &[f64]) -> Option<Draft<'a>> {
        let copies = |(column, choice): &(usize, DayChoice)| vec![choice.clone(); values[*column] as usize];
        let mut choices: Vec<DayChoice> = self.columns.iter().flat_map(copies).collect();
        for (family, columns) in &self.families {
            choices.extend(family.choices(columns, values)?);
        }
        (choices.len() == self.problem.model.people.len()).then(|| Draft::of(self.problem, choices))
    }
}

/// By aim: the step of every plan's burden, and a unit that keeps the coefficients moderate.
fn scales(problem: &DayProblem) -> (Burden, Burden) {
    let slots = problem.model.slots.iter().flat_map(|slot| {
        let cost = |amount: Money| Burden::of(Aim::Cost, amount.ticks());
        let cap = slot.most.map(|_| Burden::of(Aim::Personal, Rank::UNIT));
        [cost(slot.under_cost), cost(slot.over_cost), Burden::of(Aim::Missing, 1)].into_iter().chain(cap)
    });
    let offers = problem.offers.iter().map(|offer| offer.burden);
    let (mut steps, mut units): (Burden, Burden) = Default::default();
    for burden in slots.chain(offers).chain(problem.shares.iter().map(|share| share.burden)) {
        for (aim, &amount) in burden.0.iter().enumerate().filter(|(_, amount)| **amount != 0) {
            if steps.0[aim] == 0 || amount % steps.0[aim] != 0 {
                steps.0[aim] = steps.0[aim].gcd(&amount);
            }
            units.0[aim] = units.0[aim].max(amount);
        }
    }
    let steps = Burden(steps.0.map(|step| step.max(1)));
    (steps, Burden(Aim::ALL.map(|aim| steps[aim].max(units[aim] / LARGEST_COEFFICIENT))))
}
