//! The restricted master: a linear relaxation in which each person works a convex combination of legal rows.
//!
//! It is column generation with a first-order master. Cover is priced by an augmented Lagrangian; one
//! person at a time moves weight from their dearest row to their cheapest (pairwise Frank-Wolfe), and
//! the pricer supplies new rows. Nothing is factorised, so a pass is linear in the size of the plan.

use std::sync::Arc;

use super::demand::RelaxedDemand;
use super::exchange::{Exchange, Progress};
use super::guide::Total;
use super::rows::{Column, MasterRows};
use crate::roster::solver::crew::Crew;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::pricing::{Pricer, Scope};
use crate::roster::solver::problem::{Cost, Form, GRID, Subproblem};
use crate::roster::solver::relaxation::{Mix, Relaxation};
use crate::roster::solver::thread::WorkerThread;

/// A row that has had no weight for so many passes is forgotten.
const PATIENCE: u32 = 8;
const MOST_COLUMNS: usize = 24;
const STEPS_A_VISIT: usize = 3;
/// A narrow pricer is built anew at least so many rounds apart, around the rows with this share of the heaviest's weight.
const SETTLED_RECENTRING: u32 = 10;
const GUIDING_WEIGHT: f32 = 0.3;

/// Once the pricers of all threads take this much memory, the rest of the people stay as they are.
const MOST_BYTES: usize = 200_000_000;

struct Held {
    column: Column,
    weight: f32,
    /// At the present prices, with `pull`, which is the proximal term.
    value: f64,
    pull: f32,
    idle: u32,
}

pub(super) struct Member<'a> {
    pub subproblem: &'a Subproblem,
    pub pricer: Pricer<'a>,
    columns: Vec<Held>,
    /// The rounds left until the pricer is built anew around the rows in hand, and whether it has found any since it was.
    due: u32,
    has_found: bool,
    /// The person's whole row, for costing columns.
    pub row: Vec<Form>,
}

/// How a pass is made.
#[derive(Clone, Copy)]
pub struct Pass {
    /// The weight of the quadratic penalty on cover.
    pub penalty: f32,
    /// How strongly each person is drawn to what they mostly work already.
    pub proximal: f32,
    /// The width of the beam; 0 looks for no new rows.
    pub width: usize,
    /// The weight of this pass in the running mean of the duals; none in a dive.
    pub smoothing: Option<f32>,
}

/// What a master frees.
pub struct Freed<'a, 'b> {
    /// Those of this thread's people, which may have more counters than the problem's own.
    pub subproblems: &'a [Subproblem],
    pub totals: &'b [Total],
    /// Whether the crew between them has everyone.
    pub is_everyone: bool,
    pub crew: &'b Crew,
}

pub struct RestrictedMaster<'a> {
    pub(super) rows: MasterRows<'a>,
    pub(super) members: Vec<Member<'a>>,
    scope: Scope<'static>,
    /// Of the visits. Members are too large to shuffle at every pass.
    order: Vec<usize>,
    pub(super) demands: Vec<RelaxedDemand>,
    prices: Vec<f32>,
    exchange: Exchange,
    rounds: u32,
    /// By row: the weight that the person in hand has on it, their own prices, and a step's direction.
    shares: Vec<f32>,
    own_prices: Vec<f32>,
    marks: Vec<i8>,
}

impl<'a> RestrictedMaster<'a> {
    /// Starts from the rows in `state`, on the scope's days.
    pub fn new(
        state: &State<'a>,
        freed: &Freed<'a, '_>,
        scope: &Scope<'static>,
        thread: &mut WorkerThread<'_>,
    ) -> Self {
        let problem = state.problem;
        let rows = MasterRows::new(problem, scope, freed.totals, freed.is_everyone);
        let (demands, mut members, mut bytes) = (rows.demands(state), Vec::new(), 0);
        for subproblem in freed.subproblems {
            if thread.is_spent() || bytes * freed.crew.size() > MOST_BYTES {
                break;
            }
            let person = subproblem.person;
            // Others' rows are a fair guide to the daily coupling constraints only while most of them stay as they are.
            let sees_couplings =
                !freed.is_everyone && problem.couplings_of[person].iter().any(|it| problem.couplings[it.0].is_daily());
            let coupling_cost = |day: usize, form: Form| state.coupling_cost(person, day, form);
            let surcharge: Option<&dyn Fn(usize, Form) -> Cost> =
                if sees_couplings { Some(&coupling_cost) } else { None };
            let guides = [&state.rows[person][scope.days.clone()]];
            let scope = Scope {
                row: &state.rows[person],
                guides: &guides,
                is_strict: state.is_clean(person),
                surcharge,
                ..scope.clone()
            };
            let (pricer, mut row) = (Pricer::new(problem, subproblem, &scope), scope.row.to_vec());
            thread.scratch.work += pricer.work();
            bytes += pricer.bytes();
            let column = rows.column(&pricer, subproblem, &mut row, scope.row[scope.days.clone()].to_vec());
            members.push(Member {
                subproblem,
                pricer,
                columns: vec![Held::new(column, 1.0)],
                due: if scope.days.len() == problem.days && freed.is_everyone { 1 } else { SETTLED_RECENTRING },
                has_found: false,
                row,
            });
        }
        let zeros = vec![0.0; demands.len()];
        Self {
            rows,
            scope: scope.clone(),
            order: (0..members.len()).collect(),
            members,
            exchange: Exchange::new(freed.crew, &demands),
            rounds: 0,
            marks: vec![0; demands.len()],
            demands,
            prices: zeros.clone(),
            shares: zeros.clone(),
            own_prices: zeros,
        }
    }

    /// Starts from the duals of an earlier relaxation.
    pub fn recall_duals(&mut self, duals: &[f32]) {
        let (of_slots, others) = duals.split_at(self.rows.problem.slots.len());
        let others = Some(others).filter(|it| it.len() + self.rows.slots.len() == self.demands.len());
        let sums = &duals[duals.len().saturating_sub(self.rows.sums.len()).max(of_slots.len())..];
        let first_sum = self.rows.first_sum();
        self.demands[first_sum..].iter_mut().zip(sums).for_each(|(demand, &dual)| demand.start_at(dual));
        let known = of_slots[self.rows.slots.clone()].iter().chain(others.into_iter().flatten());
        self.demands.iter_mut().zip(known).for_each(|(demand, &dual)| demand.start_at(dual));
    }

    /// Starts from its rows too, those that are still legal. Only for a master over the whole plan.
    pub fn recall(&mut self, earlier: &Relaxation, thread: &mut WorkerThread<'_>) {
        self.recall_duals(&earlier.duals);
        let (problem, mut members) = (self.rows.problem, std::mem::take(&mut self.members));
        for member in &mut members {
            let is_open = |(day, &form): (usize, &Form)| {
                problem.frames.holds(form) && member.subproblem.cell_cost(problem, day, form) != Cost::BARRED
            };
            let is_legal = |cells: &[Form]| {
                cells.len() == problem.days
                    && cells.iter().enumerate().all(is_open)
                    && !member.subproblem.row_cost(problem, cells).breaks_personal_rule()
            };
            let mix = earlier.mixes.get(member.subproblem.person).into_iter().flatten();
            for (weight, cells) in
                mix.filter(|it| is_legal(&it.1) && it.1 != member.columns[0].column.cells).collect::<Vec<_>>()
            {
                let column = self.rows.column(&member.pricer, member.subproblem, &mut member.row, cells.clone());
                let (mut held, from) = (Held::new(column, 0.0), &mut member.columns[0]);
                self.mark(&from.column, &held.column);
                self.move_weight(weight.min(from.weight), from, &mut held, 0.0);
                member.columns.push(held);
                (member.due, member.has_found) = (0, true);
                thread.scratch.work += 150 * problem.days as u64;
            }
        }
        self.members = members;
    }

    /// Puts the duals of its slots among those of the whole plan.
    pub fn remember_duals(&self, duals: &mut [f32]) {
        self.demands.iter().zip(&mut duals[self.rows.slots.clone()]).for_each(|(demand, dual)| *dual = demand.settled);
    }

    /// The crew meets for this.
    pub fn relaxation(&self, crew: &Crew) -> Relaxation {
        let mix = |member: &Member<'_>| -> (usize, Mix) {
            let used = member.columns.iter().filter(|held| held.weight > 0.0);
            (member.subproblem.person, used.map(|held| (held.weight, held.column.cells.clone())).collect())
        };
        let mut mixes: Vec<Mix> = vec![Vec::new(); self.rows.problem.subproblems.len()];
        for part in crew.gather(self.members.iter().map(mix).collect::<Vec<_>>()).into_iter().filter(|_| crew.rank == 0)
        {
            part.iter().for_each(|(person, mix)| mixes[*person].clone_from(mix));
        }
        let mut duals = vec![0.0; self.rows.problem.slots.len()];
        self.remember_duals(&mut duals);
        duals.extend(self.demands[self.rows.slots.len()..].iter().map(|demand| demand.settled));
        Relaxation { duals, mixes: Arc::new(mixes) }
    }

    /// Each total that is shared out, as it now stands.
    pub fn totals(&self) -> Vec<i64> {
        self.rows.sums.totals_in(&self.demands[self.rows.first_sum()..])
    }

    /// As a mean over the crew.
    pub fn progress(&self) -> Progress {
        self.exchange.progress
    }

    /// The people who are required in its slots and not there.
    pub fn missing(&self) -> f32 {
        let slots = self.rows.problem.slots[self.rows.slots.clone()].iter().zip(&self.demands);
        slots.map(|(slot, demand)| (slot.required as f32 - demand.cover).max(0.0)).sum()
    }

    pub fn is_shared(&self) -> bool {
        self.exchange.is_shared()
    }

    /// Visits everyone once, then moves the duals.
    pub fn pass(&mut self, pass: Pass, thread: &mut WorkerThread<'_>) {
        self.reprice(pass.penalty);
        let mut members = std::mem::take(&mut self.members);
        thread.rng.shuffle(&mut self.order);
        let mut traded = thread.scratch.work;
        for turn in 0..members.len() {
            if pass.width > 0 && thread.is_spent() {
                break;
            }
            self.visit(&mut members[self.order[turn]], pass, thread);
            if self.exchange.is_due(thread.scratch.work - traded) {
                self.trade(&members, pass.penalty, thread);
                traded = thread.scratch.work;
            }
        }
        self.rounds += u32::from(pass.width > 0);
        self.trade(&members, pass.penalty, thread);
        self.members = members;
        self.demands
            .iter_mut()
            .zip(&self.prices)
            .for_each(|(demand, &price)| demand.move_dual(price, pass.penalty, pass.smoothing));
        thread.scratch.work += 10 * self.prices.len() as u64;
    }

    fn reprice(&mut self, penalty: f32) {
        self.prices.iter_mut().zip(&self.demands).for_each(|(price, demand)| *price = demand.price(penalty));
    }

    fn trade(&mut self, members: &[Member<'_>], penalty: f32, thread: &mut WorkerThread<'_>) {
        // The mean weight outside each person's heaviest row: 0 for a plan.
        let looseness =
            members.iter().map(|member| 1.0 - member.heaviest().weight).sum::<f32>() / members.len().max(1) as f32;
        self.exchange.trade(&mut self.demands, Progress { rounds: self.rounds as f32, looseness });
        if self.is_shared() {
            self.reprice(penalty);
            thread.scratch.work += 10 * self.prices.len() as u64;
        }
    }

    fn visit(&mut self, member: &mut Member<'a>, pass: Pass, thread: &mut WorkerThread<'_>) {
        if pass.width == 0 && member.columns.len() == 1 {
            return;
        }
        for held in member.columns.iter().filter(|held| held.weight > 0.0 && pass.proximal > 0.0) {
            held.column.slots.iter().for_each(|&slot| self.shares[slot as usize] += held.weight);
        }
        member.columns.iter_mut().for_each(|held| held.pull = self.pull(&held.column, pass.proximal));
        self.revalue(&mut member.columns, thread);
        if pass.width > 0 {
            self.add_column(member, pass, thread);
        }
        for held in member.columns.iter().filter(|held| held.weight > 0.0 && pass.proximal > 0.0) {
            held.column.slots.iter().for_each(|&slot| self.shares[slot as usize] = 0.0);
            thread.scratch.work += 4 * held.column.slots.len() as u64;
        }
        for step in 1..=STEPS_A_VISIT {
            if !self.shift_weight(&mut member.columns, pass.penalty, thread) || step == STEPS_A_VISIT {
                break;
            }
            self.revalue(&mut member.columns, thread);
        }
        if pass.width > 0 {
            member.columns.iter_mut().for_each(|held| held.idle = if held.weight > 0.0 { 0 } else { held.idle + 1 });
            self.drop_lightest(member, pass.penalty);
            member.columns.retain(|held| held.idle < PATIENCE);
        }
    }

    /// Every step values every row in hand, so their number is capped.
    fn drop_lightest(&mut self, member: &mut Member<'_>, penalty: f32) {
        if member.columns.len() > MOST_COLUMNS {
            let lightest = (0..member.columns.len() - 1)
                .min_by(|&one, &other| member.columns[one].weight.total_cmp(&member.columns[other].weight));
            let mut from = member.columns.swap_remove(lightest.unwrap_or(0));
            if let Some(to) = member.columns.iter_mut().min_by(|one, other| one.value.total_cmp(&other.value)) {
                self.mark(&from.column, &to.column);
                self.move_weight(from.weight, &mut from, to, penalty);
            }
        }
    }

    fn pull(&self, column: &Column, proximal: f32) -> f32 {
        let shares = column.slots.iter().map(|&slot| self.shares[slot as usize]);
        if proximal > 0.0 { proximal * (column.slots.len() as f32 - 2.0 * shares.sum::<f32>()) } else { 0.0 }
    }

    fn add_column(&mut self, member: &mut Member<'a>, pass: Pass, thread: &mut WorkerThread<'_>) {
        let cutoff = member.columns.iter().map(|held| held.value).fold(f64::INFINITY, f64::min) - GRID;
        self.recentre(member, thread);
        self.own_prices.copy_from_slice(&self.prices);
        let slots = self.own_prices[..self.rows.first_sum()].iter_mut().zip(&self.shares);
        slots.for_each(|(price, share)| *price += pass.proximal * (1.0 - 2.0 * share));
        let found = self.rows.cheapest(&mut member.pricer, &self.own_prices, cutoff, pass.width, &mut thread.scratch);
        if let Some(cells) = found.cells.filter(|cells| member.columns.iter().all(|held| held.column.cells != *cells)) {
            let mut held = Held::new(self.rows.column(&member.pricer, member.subproblem, &mut member.row, cells), 0.0);
            held.pull = self.pull(&held.column, pass.proximal);
            self.revalue(std::slice::from_mut(&mut held), thread);
            member.columns.push(held);
            member.has_found = true;
            thread.scratch.work += 60 * member.row.len() as u64;
        }
    }

    /// A narrow pricer follows the person's mix, often at first and then now and again.
    fn recentre(&self, member: &mut Member<'a>, thread: &mut WorkerThread<'_>) {
        if member.due > 0 || !member.has_found || !member.pricer.is_narrowed || member.pricer.has_surcharge {
            member.due = member.due.saturating_sub(1);
            return;
        }
        let heaviest = member.heaviest().weight;
        let used = member.columns.iter().filter(|held| held.weight >= GUIDING_WEIGHT * heaviest);
        let guides: Vec<&[Form]> = used.map(|held| &held.column.cells[..]).collect();
        let scope =
            Scope { row: &member.row, guides: &guides, is_strict: member.pricer.is_strict, ..self.scope.clone() };
        let mut pricer = Pricer::new(self.rows.problem, member.subproblem, &scope);
        pricer.learn_from(&member.pricer);
        thread.scratch.work += pricer.work();
        (member.pricer, member.due, member.has_found) = (pricer, (2 + self.rounds / 3).min(SETTLED_RECENTRING), false);
    }

    fn revalue(&self, columns: &mut [Held], thread: &mut WorkerThread<'_>) {
        for held in columns {
            held.value = self.rows.value(&held.column, &self.prices) + f64::from(held.pull);
            thread.scratch.work += 10 + held.column.slots.len() as u64;
        }
    }

    /// One pairwise step. Returns whether there was anything to gain.
    fn shift_weight(&mut self, columns: &mut [Held], penalty: f32, thread: &mut WorkerThread<'_>) -> bool {
        let by_value = |&one: &usize, &other: &usize| columns[one].value.total_cmp(&columns[other].value);
        let cheapest: Option<usize> = (0..columns.len()).min_by(by_value);
        let dearest: Option<usize> = (0..columns.len()).filter(|&at| columns[at].weight > 0.0).max_by(by_value);
        let Some(Ok([to, from])) = cheapest.zip(dearest).map(|(to, from)| columns.get_disjoint_mut([to, from])) else {
            return false;
        };
        let gain = (from.value - to.value) as f32;
        if gain < GRID as f32 {
            return false;
        }
        let distance = self.mark(&from.column, &to.column);
        self.move_weight((gain / (penalty * distance)).min(from.weight), from, to, penalty);
        thread.scratch.work += 50 + 10 * to.column.slots.len() as u64;
        true
    }

    /// Marks the slots in which two columns differ. Returns the square of the distance between them.
    fn mark(&mut self, from: &Column, to: &Column) -> f32 {
        from.slots.iter().for_each(|&slot| self.marks[slot as usize] -= 1);
        let mut shared = 0;
        for &slot in &to.slots {
            shared += usize::from(self.marks[slot as usize] < 0);
            self.marks[slot as usize] += 1;
        }
        let sums: f32 = from.amounts.iter().zip(&to.amounts).map(|(from, to)| (to - from).powi(2)).sum();
        (from.slots.len() + to.slots.len() - 2 * shared) as f32 + sums
    }

    /// Clears the marks.
    fn move_weight(&mut self, weight: f32, from: &mut Held, to: &mut Held, penalty: f32) {
        (to.weight, from.weight) = (to.weight + weight, from.weight - weight);
        let (from, to, first_sum) = (&from.column, &to.column, self.rows.first_sum());
        let Self { demands, prices, marks, .. } = self;
        let mut add = |row: usize, amount: f32| {
            demands[row].cover += weight * amount;
            prices[row] = demands[row].price(penalty);
        };
        for slots in [&to.slots, &from.slots] {
            for &slot in slots {
                match std::mem::take(&mut marks[slot as usize]) {
                    0 => {}
                    change => add(slot as usize, change.into()),
                }
            }
        }
        from.amounts.iter().zip(&to.amounts).enumerate().for_each(|(at, (from, to))| add(first_sum + at, to - from));
    }

    /// Each of this thread's people, with their heaviest row.
    pub fn heaviest_rows(&self) -> impl Iterator<Item = (usize, &Vec<Form>)> {
        self.members.iter().map(|member| (member.subproblem.person, &member.heaviest().column.cells))
    }
}

impl Held {
    fn new(column: Column, weight: f32) -> Self {
        Self { column, weight, value: 0.0, pull: 0.0, idle: 0 }
    }
}

impl Member<'_> {
    fn heaviest(&self) -> &Held {
        self.columns.iter().fold(&self.columns[0], |best, held| if held.weight > best.weight { held } else { best })
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().map(|held| &held.column)
    }
}
