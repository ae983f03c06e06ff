//! The integer programme: one circulation for each ring, tied together by demand and hours.

use num_integer::Integer;
use rand::seq::SliceRandom;
use std::collections::BTreeMap;

use super::automaton::Automaton;
use super::effort::Effort;
use super::model::{Cell, Model, Plan, Slot};
use super::network::{Arc, Network};
use super::score::Rank;
use crate::lp::{self, Answer, Goal, Lp};
use crate::scenario::Hours;
use crate::scenario::cycle::WEEKS_A_YEAR;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cover {
    Met,
    /// The demand may be missed, so that there is a closest plan.
    Elastic,
}

/// The parts of a [`Rank`] that are linear in the flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aim {
    Uncovered,
    Spare,
    WeekendsWorked,
    RestOwed,
}

#[derive(Clone, Debug)]
pub struct Found {
    pub plan: Option<Plan>,
    /// Nothing is better than `plan`; or, with no plan, nothing exists of what was asked.
    pub proven: bool,
}

/// Sums of flow to branch on, in this order, before single arcs: they are few and have no symmetry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sum {
    Aim(Aim),
    Teams { ring: usize, slot: usize },
    Runs { ring: usize, cell: Cell },
    Starts { ring: usize, cell: Cell, day: usize },
}

type Entries = Vec<(usize, f64)>;

pub struct Programme<'a> {
    model: &'a Model,
    rows: Vec<usize>,
    networks: Vec<Network<'a>>,
    lp: Lp,
    /// The columns of each ring's arcs.
    flows: Vec<std::ops::Range<usize>>,
    /// Each aim's column, and how much of the rank one unit of it is.
    aims: BTreeMap<Aim, (usize, u64)>,
    tiers: Vec<Vec<usize>>,
}

impl Aim {
    pub fn of(self, rank: Rank) -> u64 {
        match self {
            Self::Uncovered => rank.uncovered,
            Self::Spare => rank.spare,
            Self::WeekendsWorked => rank.weekends_worked,
            Self::RestOwed => rank.rest_owed,
        }
    }
}

/// Terms with whole coefficients, by column.
#[derive(Clone, Debug, Default)]
struct Terms(Vec<(usize, u64)>);

impl Terms {
    fn add(&mut self, column: usize, amount: u64) {
        match self.0.last_mut() {
            _ if amount == 0 => {}
            Some((last, total)) if *last == column => *total += amount,
            _ => self.0.push((column, amount)),
        }
    }

    /// The terms over their greatest common divisor, so that limits on the sum can be rounded.
    fn reduced(&self) -> (Entries, u64) {
        let unit: u64 = self.0.iter().fold(0, |unit: u64, (_, amount)| unit.gcd(amount)).max(1);
        (self.0.iter().map(|&(column, amount)| (column, (amount / unit) as f64)).collect(), unit)
    }
}

/// Limits on a sum, in its unit.
fn rounded(least: u64, most: Option<u64>, unit: u64) -> (f64, f64) {
    (least.div_ceil(unit) as f64, most.map_or(f64::INFINITY, |most| (most / unit) as f64))
}

/// What the arcs add to each row that spans them.
struct Ledger {
    sums: BTreeMap<Sum, Terms>,
    cover: Vec<Terms>,
    minutes: Vec<Terms>,
}

impl Ledger {
    fn add(&mut self, sum: Sum, column: usize, amount: u64) {
        self.sums.entry(sum).or_default().add(column, amount);
    }

    fn add_arc(&mut self, model: &Model, ring: usize, column: usize, arc: &Arc) {
        let (season, weight): (usize, u64) = (model.season_of(ring), model.weight(ring));
        let mut before: Cell = arc.word.after;
        for (&cell, day) in arc.word.cells.iter().zip((0..model.days).cycle().skip(arc.day)) {
            if cell != before {
                self.add(Sum::Runs { ring, cell }, column, 1);
                self.add(Sum::Starts { ring, cell, day }, column, 1);
            }
            if model.ends_weekend(day) && (before.is_work() || cell.is_work()) {
                self.add(Sum::Aim(Aim::WeekendsWorked), column, weight);
            }
            if let Some(slot) = cell.shift().map(|shift| model.slot(season, shift, day)) {
                self.cover[slot].add(column, model.rules_of(ring).team.into());
                let minutes: u64 = model.worked[cell.index()].0 as u64 * u64::from(model.weeks[season]);
                self.minutes[model.group_of(ring)].add(column, 7 * minutes);
                if model.has_choice_of_cover() {
                    self.add(Sum::Teams { ring, slot }, column, 1);
                    self.add(Sum::Aim(Aim::Spare), column, weight);
                }
            }
            before = cell;
        }
        self.add(Sum::Aim(Aim::RestOwed), column, weight * arc.word.rest_owed as u64);
    }
}

impl<'a> Programme<'a> {
    /// `None` if it would be too large to solve. `rows` and `automata` are by group.
    pub fn new(model: &'a Model, rows: &[usize], automata: &'a [Automaton], cover: Cover) -> Option<Self> {
        let network = |ring: usize| {
            let is_closed =
                |shift: usize, day: usize| model.slots[model.slot(model.season_of(ring), shift, day)].most == Some(0);
            let usable =
                |cell: Cell, day: usize| cover == Cover::Elastic || !cell.shift().is_some_and(|it| is_closed(it, day));
            Network::new(model, ring, rows[model.group_of(ring)], &automata[model.group_of(ring)], usable)
        };
        let mut programme: Self = Self {
            model,
            rows: rows.to_vec(),
            networks: (0..model.rings()).map(network).collect::<Option<Vec<Network>>>()?,
            lp: Lp::default(),
            flows: Vec::new(),
            aims: BTreeMap::new(),
            tiers: vec![Vec::new(); 5],
        };
        let mut ledger: Ledger = Ledger {
            sums: BTreeMap::new(),
            cover: vec![Terms::default(); model.slots.len()],
            minutes: vec![Terms::default(); model.groups.len()],
        };
        (0..model.rings()).for_each(|ring| programme.add_circulation(ring, &mut ledger));
        programme.add_cover(cover, &mut ledger);
        programme.add_hours(&ledger);
        programme.add_sums(&ledger);
        Some(programme)
    }

    fn add_circulation(&mut self, ring: usize, ledger: &mut Ledger) {
        let network: &Network = &self.networks[ring];
        let (first, most): (usize, f64) = (self.lp.column_count(), self.rows[self.model.group_of(ring)] as f64);
        let mut balances: Vec<Entries> = vec![Vec::new(); network.nodes];
        let mut counts: Vec<Entries> = vec![Vec::new(); network.stretches.len()];
        let mut wraps: Entries = Vec::new();
        for arc in &network.arcs {
            let column: usize = self.lp.add_column(0.0, 0.0, most, &[]);
            balances[arc.from].push((column, -1.0));
            balances[arc.to].push((column, 1.0));
            arc.rows.iter().for_each(|&stretch| counts[stretch].push((column, 1.0)));
            wraps.push((column, arc.wraps as f64));
            ledger.add_arc(self.model, ring, column, arc);
        }
        for balance in balances.iter().filter(|balance| !balance.is_empty()) {
            self.lp.add_row(0.0, 0.0, balance);
        }
        for (stretch, count) in network.stretches.iter().zip(&counts) {
            self.lp.add_row(stretch.rows as f64, stretch.rows as f64, count);
        }
        if network.stretches.len() > 1 {
            self.lp.add_row(1.0, 1.0, &wraps);
        }
        self.flows.push(first..self.lp.column_count());
        self.tiers[4].extend(first..self.lp.column_count());
    }

    fn add_cover(&mut self, cover: Cover, ledger: &mut Ledger) {
        for (index, &Slot { needed, most, .. }) in self.model.slots.iter().enumerate() {
            let (entries, unit): (Entries, u64) = ledger.cover[index].reduced();
            let (least, most): (f64, f64) = rounded(needed.into(), most.map(u64::from), unit);
            let row: usize = self.lp.add_row(least, most, &entries);
            for sign in [1.0, -1.0].into_iter().filter(|_| cover == Cover::Elastic) {
                let gap: usize = self.lp.add_column(0.0, 0.0, f64::INFINITY, &[(row, sign)]);
                ledger.add(Sum::Aim(Aim::Uncovered), gap, unit);
                self.tiers[1].push(gap);
            }
        }
    }

    fn add_hours(&mut self, ledger: &Ledger) {
        for ((rules, minutes), rows) in self.model.groups.iter().zip(&ledger.minutes).zip(&self.rows) {
            let total = |hours: Hours| hours.0.0 as u64 * (rows * self.model.days) as u64 * u64::from(WEEKS_A_YEAR);
            if rules.hours != Default::default() {
                let (entries, unit): (Entries, u64) = minutes.reduced();
                let (least, most): (f64, f64) =
                    rounded(rules.hours.min.map_or(0, total), rules.hours.max.map(total), unit);
                self.lp.add_row(least, most, &entries);
            }
        }
    }

    fn add_sums(&mut self, ledger: &Ledger) {
        for (&sum, terms) in &ledger.sums {
            let (entries, unit): (Entries, u64) = terms.reduced();
            let column: usize = self.add_sum(entries);
            let tier: usize = match sum {
                Sum::Aim(aim) => {
                    self.aims.insert(aim, (column, unit));
                    0
                }
                Sum::Teams { .. } => 1,
                Sum::Runs { .. } => 2,
                Sum::Starts { .. } => 3,
            };
            self.tiers[tier].push(column);
        }
    }

    fn add_sum(&mut self, mut entries: Entries) -> usize {
        let column: usize = self.lp.add_column(0.0, 0.0, f64::INFINITY, &[]);
        entries.push((column, -1.0));
        self.lp.add_row(0.0, 0.0, &entries);
        column
    }

    /// Forbids flow both inside and outside `part` unless some passes between them.
    fn connect(&mut self, ring: usize, part: &[bool]) {
        let arcs = || self.networks[ring].arcs.iter().zip(self.flows[ring].clone());
        let length: f64 = (self.rows[self.model.group_of(ring)] * self.model.days) as f64;
        let share = |inside: bool| -> Entries {
            let side = arcs().filter(|(arc, _)| part[arc.from] == inside);
            side.map(|(arc, column)| (column, arc.word.cells.len() as f64 / length)).collect()
        };
        let (mut inside, mut outside): (Entries, Entries) = (share(true), share(false));
        let leaving: Entries =
            arcs().filter(|(arc, _)| part[arc.from] && !part[arc.to]).map(|(_, it)| (it, 1.0)).collect();
        let crossings: usize = self.add_sum(leaving);
        let all_inside: usize = self.lp.add_column(0.0, 0.0, 1.0, &[]);
        inside.extend([(crossings, -1.0), (all_inside, -1.0)]);
        outside.extend([(crossings, -1.0), (all_inside, 1.0)]);
        self.lp.add_row(f64::NEG_INFINITY, 0.0, &inside);
        self.lp.add_row(f64::NEG_INFINITY, 1.0, &outside);
        self.tiers[1].extend([all_inside, crossings]);
    }

    /// The plan of a whole solution; or, if a ring falls apart, rows that rule that out.
    fn read_or_cut(&mut self, values: &[f64], effort: &mut Effort) -> Option<Plan> {
        let mut plan: Plan = Plan::default();
        for ring in 0..self.networks.len() {
            let flow: Vec<usize> =
                values[self.flows[ring].clone()].iter().map(|times| times.round() as usize).collect();
            match &self.networks[ring].parts(&flow)[..] {
                [_] => plan.rings.push(self.networks[ring].tour(&flow, |exits| exits.shuffle(&mut effort.random))),
                [part, _] => self.connect(ring, part),
                parts => parts.iter().for_each(|part| self.connect(ring, part)),
            }
        }
        (plan.rings.len() == self.networks.len()).then_some(plan)
    }

    fn run(&mut self, aim: Aim, mut goal: Goal, effort: &mut Effort, mark: u64) -> Found {
        for (&other, &(column, _)) in &self.aims {
            self.lp.set_cost(column, f64::from(other == aim));
        }
        loop {
            goal.integers.clone_from(&self.tiers);
            let before: u64 = self.lp.work();
            let answer: Answer =
                lp::branch_and_bound(&mut self.lp, &goal, &|work| effort.would_reach(mark, work - before));
            effort.done += self.lp.work() - before + 1;
            let Some(point) = answer.best else { return Found { plan: None, proven: answer.proven } };
            if let Some(plan) = self.read_or_cut(&point.values, effort) {
                return Found { plan: Some(plan), proven: answer.proven };
            }
            if effort.has_reached(mark) {
                return Found { plan: None, proven: false };
            }
        }
    }

    /// The first plan met on the way to `aim`.
    pub fn any(&mut self, aim: Aim, effort: &mut Effort, mark: u64) -> Found {
        self.run(aim, Goal { step: 1.0, enough: Some(f64::INFINITY), ..Goal::default() }, effort, mark)
    }

    /// The best plan for `aim` among those that beat `rank` on it.
    pub fn better(&mut self, aim: Aim, rank: Option<Rank>, effort: &mut Effort, mark: u64) -> Found {
        if !self.aims.contains_key(&aim) || rank.is_some_and(|rank| aim.of(rank) == 0) {
            return Found { plan: None, proven: true };
        }
        let below: Option<f64> = rank.map(|rank| self.level(aim, rank));
        self.run(aim, Goal { step: 1.0, below, ..Goal::default() }, effort, mark)
    }

    /// From now on, every plan is as good as `rank` on `aim`.
    pub fn hold(&mut self, aim: Aim, rank: Rank) {
        if let Some(&(column, _)) = self.aims.get(&aim) {
            self.lp.set_bounds(column, 0.0, self.level(aim, rank));
        }
    }

    /// The value of an aim's column in a plan that meets the demand. That of `Spare` counts all work.
    fn level(&self, aim: Aim, rank: Rank) -> f64 {
        let needed = self.model.slots.iter().map(|slot| u64::from(slot.needed * self.model.weeks[slot.season]));
        let offset: u64 = if aim == Aim::Spare { needed.sum() } else { 0 };
        (aim.of(rank) + offset).div_ceil(self.aims[&aim].1) as f64
    }
}
