//! The restricted master: a linear relaxation in which each person works a convex combination of legal rows.
//!
//! It is column generation with a first-order master. Cover is priced by an augmented Lagrangian; one
//! person at a time moves weight from their dearest row to their cheapest (pairwise Frank-Wolfe), and
//! the pricer supplies new rows. Nothing is factorised, so a pass is linear in the size of the plan.

use std::ops::Range;

use super::coupling_slots::CouplingSlots;
use super::demand::{RelaxedDemand, least_net_cost};
use super::pay_rows::{PayRows, value_of};
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::pricing::{PricedRow, Pricer, Scope};
use crate::roster::solver::problem::{Cost, Form, GRID, Problem, Subproblem, Weights};
use crate::roster::solver::thread::WorkerThread;

/// A row that has had no weight for so many passes is forgotten.
const PATIENCE: u32 = 6;
const STEPS_A_VISIT: usize = 3;

/// Once the pricers take this much memory, the rest of the people stay as they are.
const MOST_BYTES: usize = 300_000_000;

#[derive(Clone)]
struct Column {
    cells: Vec<Form>,
    /// Indices into [`RestrictedMaster::demands`].
    slots: Vec<u32>,
    /// By cap on pay.
    pay: Vec<f32>,
    cost: f64,
    weight: f32,
    /// `cost`, plus the prices of `slots` and of `pay`.
    value: f64,
    idle: u32,
}

struct Member<'a> {
    person: usize,
    subproblem: &'a Subproblem,
    pricer: Pricer<'a>,
    columns: Vec<Column>,
    /// The person's whole row, for costing columns.
    row: Vec<Form>,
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

pub struct RestrictedMaster<'a> {
    problem: &'a Problem,
    days: Range<usize>,
    weights: Weights,
    slots: Range<usize>,
    coupling_slots: CouplingSlots,
    pay_rows: PayRows<'a>,
    members: Vec<Member<'a>>,
    /// Of the visits. Members are too large to shuffle at every pass.
    order: Vec<usize>,
    /// Those of `slots`, then those of `coupling_slots`.
    demands: Vec<RelaxedDemand>,
    prices: Vec<f32>,

    proximal_prices: Vec<f32>,
    own_prices: Vec<f32>,
    marks: Vec<i8>,
    /// Whether the pricers hold every row that keeps the personal rules, at its own cost.
    has_every_row: bool,
    /// How much of the bound the beams gave up, by ending with rows unexplored.
    pub doubt: f64,
}

impl<'a> RestrictedMaster<'a> {
    /// Frees `people` on the scope's days, starting from their rows in `state`. `subproblems` stand in for the
    /// problem's own.
    pub fn new(
        state: &State<'a>,
        subproblems: Option<&'a [Subproblem]>,
        people: &[usize],
        scope: &Scope<'_>,
        thread: &mut WorkerThread<'_>,
    ) -> Self {
        let problem = state.problem;
        let slots = problem.slots_near(scope.days.clone());
        let is_everyone = people.len() == problem.subproblems.len();
        let coupling_slots =
            if is_everyone { CouplingSlots::new(problem, scope.days.clone()) } else { CouplingSlots::default() };

        let covers = slots
            .clone()
            .map(|slot| (&problem.slots[slot], state.cover[slot]))
            .chain(coupling_slots.slots.iter().zip(coupling_slots.seated(state)));
        let demands: Vec<RelaxedDemand> =
            covers.map(|(slot, cover)| RelaxedDemand::of_slot(slot, &scope.weights, cover)).collect();
        let zeros: Vec<f32> = vec![0.0; demands.len()];
        let mut master: Self = Self {
            problem,
            days: scope.days.clone(),
            weights: scope.weights,
            slots,
            coupling_slots,
            pay_rows: PayRows::new(state, &scope.weights),
            members: Vec::new(),
            order: Vec::new(),
            marks: vec![0; demands.len()],
            demands,
            prices: zeros.clone(),

            proximal_prices: zeros.clone(),
            own_prices: zeros,

            has_every_row: true,
            doubt: 0.0,
        };
        // Others' rows are a fair guide to the daily coupling constraints only while most of them stay as they are.
        let sees_couplings = !is_everyone && problem.couplings.iter().any(|coupling| coupling.is_daily());
        let mut bytes: usize = 0;
        for &person in people {
            if thread.is_spent() || bytes > MOST_BYTES {
                break;
            }
            let coupling_cost = |day: usize, form: Form| state.coupling_cost(person, day, form);
            let surcharge: Option<&dyn Fn(usize, Form) -> Cost> =
                if sees_couplings { Some(&coupling_cost) } else { None };
            let scope =
                Scope { row: &state.rows[person], is_strict: state.is_clean(person), surcharge, ..scope.clone() };
            let subproblem = &subproblems.unwrap_or(&problem.subproblems)[person];
            let pricer = Pricer::new(problem, subproblem, &scope);
            master.has_every_row &= !pricer.is_narrowed && !sees_couplings;
            thread.scratch.work += pricer.work();
            bytes += pricer.bytes();
            let mut member: Member<'a> =
                Member { person, subproblem, pricer, columns: Vec::new(), row: scope.row.to_vec() };
            let column = master.column(&mut member, scope.row[scope.days.clone()].to_vec());

            member.columns.push(Column { weight: 1.0, ..column });
            master.order.push(master.members.len());
            master.members.push(member);
        }
        master
    }

    /// Starts from the duals of an earlier restricted master, given for every slot of the problem and then every cap.
    pub fn recall(&mut self, duals: &[f32]) {
        self.demands.iter_mut().zip(&duals[self.slots.clone()]).for_each(|(demand, &dual)| demand.dual = dual);
        self.pay_rows.recall(&duals[self.problem.slots.len()..]);
    }

    pub fn remember(&self, duals: &mut [f32]) {
        self.demands.iter().zip(&mut duals[self.slots.clone()]).for_each(|(demand, dual)| *dual = demand.settled);
        self.pay_rows.remember(&mut duals[self.problem.slots.len()..]);
    }

    fn column(&self, member: &mut Member<'_>, cells: Vec<Form>) -> Column {
        member.row[self.days.clone()].copy_from_slice(&cells);
        let cost = member.subproblem.row_cost(self.problem, &member.row).weigh(&self.weights)
            + member.pricer.surcharge_of(&cells);
        let slots =
            self.days.clone().zip(&cells).flat_map(|(day, &form)| self.problem.slots_of(member.person, day, form));
        let seats = self.coupling_slots.taken(self.problem, member.person, &cells).map(|slot| self.slots.end + slot);
        let slots: Vec<u32> = slots.chain(seats).map(|slot| (slot - self.slots.start) as u32).collect();
        let pay = self.pay_rows.amounts(member.person, member.subproblem, &member.row);
        Column { cells, slots, pay, cost, weight: 0.0, value: 0.0, idle: 0 }
    }

    /// Visits everyone once, then moves the duals.
    pub fn pass(&mut self, pass: Pass, thread: &mut WorkerThread<'_>) {
        self.prices.iter_mut().zip(&self.demands).for_each(|(price, demand)| *price = demand.price(pass.penalty));
        self.pay_rows.reprice(pass.penalty);
        let mut members = std::mem::take(&mut self.members);
        thread.rng.shuffle(&mut self.order);
        for turn in 0..members.len() {
            if pass.width > 0 && thread.is_spent() {
                break;
            }
            self.visit(&mut members[self.order[turn]], pass, thread);
        }
        self.members = members;
        self.demands
            .iter_mut()
            .zip(&self.prices)
            .for_each(|(demand, &price)| demand.move_dual(price, pass.penalty, pass.smoothing));
        self.pay_rows.move_duals(pass.penalty, pass.smoothing);
        thread.scratch.work += 8 * self.prices.len() as u64;
    }

    fn visit(&mut self, member: &mut Member<'_>, pass: Pass, thread: &mut WorkerThread<'_>) {
        self.proximal_prices.fill(pass.proximal);
        for column in member.columns.iter().filter(|column| column.weight > 0.0 && pass.proximal > 0.0) {
            column
                .slots
                .iter()
                .for_each(|&slot| self.proximal_prices[slot as usize] -= 2.0 * pass.proximal * column.weight);
        }
        self.revalue(&mut member.columns, thread);
        if pass.width > 0 {
            let cutoff = member.columns.iter().map(|column| column.value).fold(f64::INFINITY, f64::min) - GRID;
            self.own_prices
                .iter_mut()
                .zip(self.prices.iter().zip(&self.proximal_prices))
                .for_each(|(own, (price, proximal))| *own = price + proximal);
            let found = self.cheapest(member, (&self.own_prices, self.pay_rows.prices()), cutoff, pass.width, thread);
            if let Some(cells) = found.cells.filter(|cells| member.columns.iter().all(|column| column.cells != *cells))
            {
                let mut column = self.column(member, cells);
                self.revalue(std::slice::from_mut(&mut column), thread);
                member.columns.push(column);
                thread.scratch.work += 30 * member.row.len() as u64;
            }
        }
        for _ in 0..STEPS_A_VISIT {
            if !self.shift_weight(&mut member.columns, pass.penalty) {
                break;
            }
            self.revalue(&mut member.columns, thread);
        }
        if pass.width > 0 {
            member
                .columns
                .iter_mut()
                .for_each(|column| column.idle = if column.weight > 0.0 { 0 } else { column.idle + 1 });
            member.columns.retain(|column| column.idle < PATIENCE);
        }
    }

    fn cheapest(
        &self,
        member: &mut Member<'_>,
        (prices, of_pay): (&[f32], &[f32]),
        cutoff: f64,
        width: usize,
        thread: &mut WorkerThread<'_>,
    ) -> PricedRow {
        let (of_cover, of_couplings) = prices.split_at(self.slots.len());
        if self.coupling_slots.counts(member.person) {
            member.pricer.set_tolls(|stage, shift| self.coupling_slots.toll(member.person, of_couplings, stage, shift));
        }
        if !self.pay_rows.is_empty() {
            member.pricer.price_pay(&self.pay_rows.by_day(of_pay, member.person));
        }
        member.pricer.cheapest(of_cover, self.slots.start, cutoff, width, &mut thread.scratch)
    }

    fn revalue(&self, columns: &mut [Column], thread: &mut WorkerThread<'_>) {
        for column in columns {
            let prices =
                column.slots.iter().map(|&slot| self.prices[slot as usize] + self.proximal_prices[slot as usize]);
            column.value = column.cost + f64::from(prices.sum::<f32>()) + value_of(&column.pay, self.pay_rows.prices());
            thread.scratch.work += 10 + column.slots.len() as u64;
        }
    }

    /// One pairwise step. Returns whether there was anything to gain.
    fn shift_weight(&mut self, columns: &mut [Column], penalty: f32) -> bool {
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
        to.slots.iter().for_each(|&slot| self.marks[slot as usize] += 1);
        from.slots.iter().for_each(|&slot| self.marks[slot as usize] -= 1);
        let differing = to.slots.iter().chain(&from.slots).filter(|&&slot| self.marks[slot as usize] != 0).count();
        let moved =
            (gain / (penalty * (differing as f32 + self.pay_rows.distance(&from.pay, &to.pay)))).min(from.weight);
        self.pay_rows.shift_weight(&from.pay, &to.pay, moved, penalty);
        (to.weight, from.weight) = (to.weight + moved, from.weight - moved);
        for &slot in to.slots.iter().chain(&from.slots) {
            let change = std::mem::take(&mut self.marks[slot as usize]);
            if change != 0 {
                let demand = &mut self.demands[slot as usize];
                demand.cover += moved * f32::from(change);
                self.prices[slot as usize] = demand.price(penalty);
            }
        }
        true
    }

    /// The mean weight outside each person's heaviest row: 0 for a plan.
    pub fn looseness(&self) -> f32 {
        self.members.iter().map(|member| 1.0 - member.heaviest().weight).sum::<f32>() / self.members.len().max(1) as f32
    }

    /// Gives each person their heaviest row.
    pub fn round_into(&self, state: &mut State<'_>, thread: &mut WorkerThread<'_>) {
        for member in &self.members {
            let cells = &member.heaviest().cells;
            if state.rows[member.person][self.days.clone()] != *cells {
                state.set(member.person, self.days.start, cells);
                thread.scratch.work += 80 * cells.len() as u64;
            }
        }
    }

    /// The Lagrangian bound, at the present duals, on the weighed cost of a master over the whole plan.
    pub fn lower_bound(&mut self, width: usize, thread: &mut WorkerThread<'_>) -> Option<f64> {
        if !self.has_every_row || self.members.len() < self.problem.subproblems.len() {
            return None;
        }
        let prices: Vec<f32> =
            self.demands.iter().map(|demand| (demand.settled / GRID as f32).round() * GRID as f32).collect();
        let (before, after) = (&self.problem.slots[..self.slots.start], &self.problem.slots[self.slots.end..]);
        let mut lower_bound: f64 = before.iter().chain(after).map(|slot| slot.cost(0).weigh(&self.weights)).sum();
        let of_pay = self.pay_rows.settled_prices();
        lower_bound -= self.pay_rows.allowed(&of_pay);
        let mut members = std::mem::take(&mut self.members);
        let mut is_cut = false;
        for member in &mut members {
            is_cut = thread.is_spent();
            if is_cut {
                break;
            }
            let value = |column: &Column| {
                column.cost
                    + column.slots.iter().map(|&slot| f64::from(prices[slot as usize])).sum::<f64>()
                    + value_of(&column.pay, &of_pay)
            };
            let cutoff = member.columns.iter().map(value).fold(f64::INFINITY, f64::min);
            // Each try moves the pricer's multipliers, and may raise its lower bound.
            let (mut own, mut least) = (f64::NEG_INFINITY, cutoff);
            for _ in 0..3 {
                let found = self.cheapest(member, (&prices, &of_pay), cutoff, width, thread);
                own = own.max(found.lower_bound.min(cutoff));
                if let Some(cells) = found.cells {
                    least = least.min(value(&self.column(member, cells)));
                }
                if own >= least - GRID || !member.pricer.has_multipliers() {
                    break;
                }
            }
            lower_bound += own;
            self.doubt += (least - own).max(0.0);
        }
        self.members = members;
        if is_cut {
            return None;
        }
        for (slot, &price) in
            self.problem.slots[self.slots.clone()].iter().chain(&self.coupling_slots.slots).zip(&prices)
        {
            // Rows that keep the personal rules have no overlap, so no one counts twice.
            lower_bound += least_net_cost(slot, &self.weights, price, self.members.len() as i32);
        }

        Some(lower_bound)
    }
}

impl Member<'_> {
    fn heaviest(&self) -> &Column {
        self.columns
            .iter()
            .fold(&self.columns[0], |best, column| if column.weight > best.weight { column } else { best })
    }
}
