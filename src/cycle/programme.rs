//! The integer programme: one circulation for each ring, tied together by demand and hours.

use num_integer::Integer;
use rand::{RngExt, seq::SliceRandom};
use std::collections::BTreeMap;

use super::automaton::Automaton;
use super::cell::Cell;
use super::dive::{Circulation, Dive, End, Entries, FREE, Sum, relax};
use super::effort::Effort;
use super::model::{Model, Plan, Slot};
use super::network::{Arc, Layout, Network};
use super::score::Score;
use super::shortlist::Design;
use crate::lp::{Lp, Outcome};
use crate::scenario::Hours;
use crate::scenario::cycle::WEEKS_A_YEAR;

/// A dive that has gone wrong is given up after so many nodes. Each new start has more.
const FIRST_NODES: u64 = 80;
/// The most that breaking ties between arcs can add to a plan's cost.
const TIE_BREAK: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cover {
    Met,
    /// The demand may be missed, so that there is a closest plan.
    Elastic,
}

/// The parts of a score that are linear in the flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aim {
    Uncovered,
    Spare,
    WeekendsWorked,
    Spread,
    RestOwed,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Existence {
    Found(Design),
    /// Proven.
    None,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Tally {
    Aim(Aim),
    Teams { ring: usize, slot: usize },
    Runs { ring: usize, cell: Cell },
    Starts { ring: usize, cell: Cell, day: usize },
}

pub struct Programme<'a> {
    model: &'a Model,
    rows: Vec<usize>,
    rings: Vec<Circulation<'a>>,
    lp: Lp,
    /// Each aim, and how much of the score one unit of it is.
    aims: BTreeMap<Aim, (Sum, u64)>,
}

impl Existence {
    pub fn is_found(&self) -> bool {
        matches!(self, Self::Found(_))
    }
}

/// Terms with whole coefficients, by column.
#[derive(Clone, Debug, Default)]
struct Terms(Vec<(usize, u64)>);

impl Terms {
    fn add(&mut self, column: usize, amount: u64) {
        match self.0.last_mut() {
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
    tallies: BTreeMap<Tally, Terms>,
    cover: Vec<Terms>,
    minutes: Vec<Terms>,
}

impl Ledger {
    fn add(&mut self, tally: Tally, column: usize, amount: u64) {
        if amount > 0 {
            self.tallies.entry(tally).or_default().add(column, amount);
        }
    }

    fn add_arc(&mut self, model: &Model, cover: Cover, ring: usize, column: usize, arc: &Arc) {
        let (season, weight): (usize, u64) = (model.season_of(ring), model.weight(ring));
        let mut before: Cell = arc.word.after;
        for (&cell, day) in arc.word.cells.iter().zip((0..model.days).cycle().skip(arc.day)) {
            if cell != before {
                self.add(Tally::Runs { ring, cell }, column, 1);
                self.add(Tally::Starts { ring, cell, day }, column, 1);
            }
            if let Some(slot) = cell.shift().map(|shift| model.slot(season, shift, day)) {
                self.cover[slot].add(column, model.rules_of(ring).team.into());
                let minutes: u64 = model.worked[cell.index()].0 as u64 * u64::from(model.weeks[season]);
                self.minutes[model.group_of(ring)].add(column, 7 * minutes);
                if model.has_choice_of_cover() || cover == Cover::Elastic {
                    self.add(Tally::Teams { ring, slot }, column, 1);
                    self.add(Tally::Aim(Aim::Spare), column, weight);
                }
            }
            before = cell;
        }
        self.add(Tally::Aim(Aim::WeekendsWorked), column, weight * arc.weekends_worked as u64);
        self.add(Tally::Aim(Aim::Spread), column, arc.squares as u64);
        self.add(Tally::Aim(Aim::RestOwed), column, weight * arc.word.rest_owed as u64);
    }
}

impl<'a> Programme<'a> {
    /// `None` if it would be too large to solve. `rows` and `automata` are by group.
    pub fn new(model: &'a Model, rows: &[usize], automata: &'a [Automaton], cover: Cover) -> Option<Self> {
        Self::with_waits(model, rows, automata, cover, &vec![0; model.rings()])
    }

    /// One that knows [`Aim::Spread`], exactly so for waits up to each ring's in `waits`.
    pub fn with_waits(
        model: &'a Model,
        rows: &[usize],
        automata: &'a [Automaton],
        cover: Cover,
        waits: &[usize],
    ) -> Option<Self> {
        let mut programme: Self =
            Self { model, rows: rows.to_vec(), rings: Vec::new(), lp: Lp::default(), aims: BTreeMap::new() };
        let mut ledger: Ledger = Ledger {
            tallies: BTreeMap::new(),
            cover: vec![Terms::default(); model.slots.len()],
            minutes: vec![Terms::default(); model.groups.len()],
        };
        for (ring, &longest_wait) in waits.iter().enumerate() {
            let group: usize = model.group_of(ring);
            let layout: Layout = Layout { ring, rows: rows[group], longest_wait, is_elastic: cover == Cover::Elastic };
            programme.add_circulation(Network::new(model, layout, &automata[group])?);
            let Circulation { network, columns, .. } = &programme.rings[ring];
            network
                .arcs
                .iter()
                .zip(columns.clone())
                .for_each(|(arc, column)| ledger.add_arc(model, cover, ring, column, arc));
        }
        programme.add_cover(cover, &mut ledger);
        programme.add_hours(&ledger);
        programme.add_tallies(&ledger);
        Some(programme)
    }

    fn add_circulation(&mut self, network: Network<'a>) {
        let first: usize = self.lp.column_count();
        let mut balances: Vec<Entries> = vec![Vec::new(); network.nodes];
        let mut counts: Vec<Entries> = vec![Vec::new(); network.stretches.len()];
        let mut wraps: Entries = Vec::new();
        for arc in &network.arcs {
            let column: usize = self.lp.add_column(0.0, 0.0, f64::INFINITY, &[]);
            balances[arc.from].push((column, -1.0));
            balances[arc.to].push((column, 1.0));
            arc.rows.iter().for_each(|&stretch| counts[stretch].push((column, 1.0)));
            wraps.push((column, arc.wraps as f64));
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
        self.rings.push(Circulation { network, columns: first..self.lp.column_count(), tiers: Default::default() });
    }

    fn add_cover(&mut self, cover: Cover, ledger: &mut Ledger) {
        for (index, &Slot { needed, most, .. }) in self.model.slots.iter().enumerate() {
            let (entries, unit): (Entries, u64) = ledger.cover[index].reduced();
            let (least, most): (f64, f64) = rounded(needed.into(), most.map(u64::from), unit);
            let row: usize = self.lp.add_row(least, most, &entries);
            for sign in [1.0, -1.0].into_iter().filter(|_| cover == Cover::Elastic) {
                let gap: usize = self.lp.add_column(0.0, 0.0, f64::INFINITY, &[(row, sign)]);
                ledger.add(Tally::Aim(Aim::Uncovered), gap, unit);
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

    fn add_tallies(&mut self, ledger: &Ledger) {
        for (&tally, terms) in &ledger.tallies {
            let (entries, unit): (Entries, u64) = terms.reduced();
            let sum: Sum = Sum { row: self.lp.add_row(FREE.0, FREE.1, &entries), entries };
            match tally {
                Tally::Aim(aim) => drop(self.aims.insert(aim, (sum, unit))),
                Tally::Teams { ring, .. } => self.rings[ring].tiers[0].push(sum),
                Tally::Runs { ring, .. } => self.rings[ring].tiers[1].push(sum),
                Tally::Starts { ring, .. } => self.rings[ring].tiers[2].push(sum),
            }
        }
    }

    fn dive(&self, lp: Lp, nodes: u64, effort: &mut Effort, mark: u64) -> End {
        let mut rings: Vec<&Circulation> = self.rings.iter().collect();
        rings.shuffle(&mut effort.random);
        Dive { lp, rings, row_bounds: Default::default(), effort, mark, nodes_left: nodes }.run()
    }

    fn read(&self, values: &[f64], effort: &mut Effort) -> Design {
        let tour = |ring: &Circulation| {
            let flow: Vec<usize> = values[ring.columns.clone()].iter().map(|&times| times as usize).collect();
            ring.network.tour(&flow, |exits| exits.shuffle(&mut effort.random))
        };
        Design::new(self.model, Plan { rings: self.rings.iter().map(tour).collect() })
    }

    /// Solves the relaxation for the least of `aim`. Arcs cost a little more, at random, because the
    /// simplex crawls where most of them tie.
    fn lean(&mut self, aim: Option<Aim>, effort: &mut Effort, mark: u64) -> Outcome {
        let days: usize = self.rows.iter().sum::<usize>() * self.model.days * self.model.seasons();
        (0..self.lp.column_count()).for_each(|column| self.lp.set_cost(column, 0.0));
        for (arc, column) in self.rings.iter().flat_map(|ring| ring.network.arcs.iter().zip(ring.columns.clone())) {
            self.lp.set_cost(
                column,
                TIE_BREAK * effort.random.random::<f64>() * arc.word.cells.len() as f64 / days as f64,
            );
        }
        for &(column, amount) in aim.and_then(|aim| self.aims.get(&aim)).iter().flat_map(|(sum, _)| &sum.entries) {
            self.lp.set_cost(column, self.lp.cost(column) + amount);
        }
        relax(&mut self.lp, effort, mark)
    }

    pub fn any(&mut self, effort: &mut Effort, mark: u64) -> Existence {
        let mut nodes: u64 = FIRST_NODES;
        while !effort.has_reached(mark) {
            if self.lean(None, effort, mark) == Outcome::Infeasible {
                return Existence::None;
            }
            match self.dive(self.lp.clone(), nodes, effort, mark) {
                End::Whole(values) => return Existence::Found(self.read(&values, effort)),
                End::Nothing => return Existence::None,
                End::Stopped => nodes += nodes / 3,
            }
        }
        Existence::Unknown
    }

    /// A level that no plan is below, from the relaxation.
    fn least(&mut self, aim: Aim, effort: &mut Effort, mark: u64) -> f64 {
        match self.lean(Some(aim), effort, mark) {
            Outcome::Optimal => (self.lp.objective() - 1.1 * TIE_BREAK).ceil(),
            _ => 0.0,
        }
    }

    /// Whether the relaxation alone proves that no plan does better on `aim`.
    pub fn is_least(&mut self, aim: Aim, score: &Score, effort: &mut Effort, mark: u64) -> bool {
        !self.aims.contains_key(&aim) || self.level(aim, score) <= self.least(aim, effort, mark)
    }

    /// Roughly what solving the relaxation from nothing takes.
    pub fn likely_work(&self) -> u64 {
        (self.lp.column_count() as u64).pow(2) / 100
    }

    /// Replaces `best` by ever better plans on `aim`, and from then on allows none worse. Returns
    /// whether it is proven that none is better.
    pub fn minimise(
        &mut self,
        aim: Aim,
        best: &mut Design,
        effort: &mut Effort,
        mark: u64,
        mut found: impl FnMut(&Plan),
    ) -> bool {
        let Some(sum) = self.aims.get(&aim).map(|(sum, _)| sum.clone()) else { return true };
        let (mut least, mut reached): (f64, f64) = (0.0, self.level(aim, &best.score));
        if least < reached {
            least = self.least(aim, effort, mark);
        }
        let (mut nodes, mut is_bold): (u64, bool) = (FIRST_NODES, false);
        while least < reached && !effort.has_reached(mark) {
            // Any gain is easy to find; asking for the bound itself prunes hardest.
            let target: f64 = if is_bold { least } else { reached - 1.0 };
            let mut lp: Lp = self.lp.clone();
            lp.set_row_bounds(sum.row, FREE.0, target);
            match self.dive(lp, nodes, effort, mark) {
                End::Whole(values) => {
                    let design: Design = self.read(&values, effort);
                    found(&design.plan);
                    reached = sum.value(&values).min(target);
                    if self.level(aim, &design.score) <= self.level(aim, &best.score) {
                        *best = design;
                    }
                }
                End::Nothing => least = target + 1.0,
                End::Stopped => nodes += nodes / 4,
            }
            is_bold = !is_bold;
        }
        self.hold(aim, &best.score);
        least >= self.level(aim, &best.score)
    }

    /// Allows no plan worse than `score` on `aim`.
    pub fn hold(&mut self, aim: Aim, score: &Score) {
        if let Some((sum, _)) = self.aims.get(&aim) {
            self.lp.set_row_bounds(sum.row, FREE.0, self.level(aim, score));
        }
    }

    /// The true value of an aim's sum. That of `Spare` counts all work, needed or not.
    fn level(&self, aim: Aim, score: &Score) -> f64 {
        let needed =
            self.model.slots.iter().map(|slot| u64::from(slot.needed) * u64::from(self.model.weeks[slot.season]));
        let amount: u64 = match aim {
            Aim::Uncovered => score.rank.uncovered,
            Aim::Spare => score.rank.spare + needed.sum::<u64>(),
            Aim::WeekendsWorked => score.rank.weekends_worked,
            Aim::Spread => score.comfort.iter().map(|comfort| comfort.squares as u64).sum(),
            Aim::RestOwed => score.rank.rest_owed,
        };
        amount.div_ceil(self.aims[&aim].1) as f64
    }
}
