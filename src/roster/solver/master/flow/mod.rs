//! The relaxation of a long plan, in which each person is a unit of flow through their graph.
//!
//! The restricted master settles slowly over a year, since every whole row is wrong somewhere. A flow is mended
//! a few days at a time, as in Dial's Algorithm B for road traffic. The counters, which would couple January
//! to December, are priced as the slots are, so a row that is read off may need mending.

mod dive;
mod duals;
mod member;
mod steps;
mod subgraph;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::demand::{RelaxedDemand, least_net_cost};
use super::exchange::{Exchange, Progress};
use crate::roster::solver::crew::Crew;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Layer, PricedCounter, Problem, Subproblem};
use crate::roster::solver::thread::WorkerThread;
pub use dive::Flows;
use duals::Duals;
use member::{FlowMember, Paths, largest};
use steps::{Steps, strict};
use subgraph::SubgraphBuffers;

/// In small prices: flow does not move for less.
const LEAST_GAIN: f64 = 0.05;

struct Flow<'a> {
    problem: &'a Problem,
    members: Vec<FlowMember<'a>>,
    duals: Duals,
    paths: Paths,
    buffers: SubgraphBuffers,
    exchange: Exchange,
    rounds: u32,
}

/// How a sweep is made.
#[derive(Clone, Copy)]
struct Sweep {
    /// The weight of the quadratic penalty on cover.
    penalty: f32,
    /// How strongly each person is drawn to what they mostly work already.
    proximal: f32,
    /// The weight of this sweep in the running mean of the duals; none in a dive.
    smoothing: Option<f32>,
    /// Whether it looks for new arcs.
    grows: bool,
}

impl<'a> Flow<'a> {
    /// Starts from the rows of `state`; those that break a rule stay as they are. `subproblems` are those
    /// of this thread's people, and may have more counters than the problem's own. The crew meets for this.
    fn new(
        state: &State<'a>,
        subproblems: &'a [Subproblem],
        slot_duals: &[f32],
        crew: &Crew,
        thread: &mut WorkerThread<'_>,
    ) -> Self {
        let problem = state.problem;
        let (mut duals, mut paths, mut buffers): (Duals, Paths, SubgraphBuffers) = Default::default();
        for ((slot, &cover), &dual) in problem.slots.iter().zip(&state.cover).zip(slot_duals) {
            let mut demand = RelaxedDemand::of_slot(slot, &problem.weights, cover);
            demand.dual = dual;
            duals.add(demand, 1.0);
        }
        paths.cell_prices = problem.prices.iter().map(|&price| strict(price, &problem.weights)).collect();
        buffers.shares = vec![0; problem.frames.all.len()];
        let mut known: FxHashMap<*const Layer, Rc<Steps>> = FxHashMap::default();
        let mut steps_of = |layer: &Arc<Layer>| {
            let build = || Rc::new(Steps::new(layer, problem.frames.choices.len(), &problem.weights));
            known.entry(Arc::as_ptr(layer)).or_insert_with(build).clone()
        };
        let mut members: Vec<FlowMember<'a>> = Vec::new();
        for (person, subproblem) in subproblems.iter().map(|own| (own.person, own)).filter(|own| state.is_clean(own.0))
        {
            let steps: Vec<Rc<Steps>> = subproblem.graph.layers.iter().map(&mut steps_of).collect();
            members.push(FlowMember::new(
                (problem, subproblem),
                (person, &state.rows[person]),
                steps,
                &mut duals,
                &paths,
            ));
            thread.scratch.work += 300 * problem.days as u64;
        }
        let exchange = Exchange::new(crew, &duals.demands[..problem.slots.len()]);
        Self { problem, members, duals, paths, buffers, exchange, rounds: 0 }
    }

    fn remember(&self, slot_duals: &mut [f32]) {
        slot_duals
            .iter_mut()
            .zip(&self.duals.demands[..self.problem.slots.len()])
            .for_each(|(dual, demand)| *dual = demand.settled);
    }

    /// Visits everyone once, then moves the duals.
    fn sweep(&mut self, sweep: Sweep, thread: &mut WorkerThread<'_>) {
        self.duals.open(sweep.penalty);
        thread.rng.shuffle(&mut self.members);
        let least_gain = (self.problem.fine * LEAST_GAIN) as f32;
        let (slots, mut traded) = (self.problem.slots.len(), thread.scratch.work);
        self.rounds += u32::from(sweep.grows);
        let progress = Progress {
            rounds: self.rounds as f32,
            looseness: f32::from(!self.members.iter().all(|it| it.subgraph.is_whole())),
        };
        for member in &mut self.members {
            if thread.is_spent() {
                break;
            }
            if sweep.grows {
                member.price(&self.duals.prices, sweep.proximal, &mut self.buffers.shares, &mut self.paths);
                member.grow(&mut self.paths);
            }
            let steps = member.subgraph.balance(&mut self.duals, sweep.proximal, least_gain, &mut self.buffers);
            thread.scratch.work +=
                std::mem::take(&mut self.paths.work) + (22 * member.subgraph.arcs.len() + 45 * steps) as u64;
            if self.exchange.is_due(thread.scratch.work - traded) {
                self.exchange.trade(&mut self.duals.demands[..slots], progress);
                self.duals.reprice(slots);
                traded = thread.scratch.work;
            }
        }
        self.exchange.trade(&mut self.duals.demands[..slots], progress);
        self.duals.reprice(slots);
        self.duals.move_duals(sweep.smoothing);
        thread.scratch.work += 15 * self.duals.prices.len() as u64;
    }

    fn is_whole(&self) -> bool {
        self.exchange.progress.looseness == 0.0
    }

    /// The Lagrangian bound, at the settled duals, on the weighed cost of a plan that keeps the personal rules.
    /// The crew meets for this.
    fn lower_bound(&mut self, crew: &Crew, thread: &mut WorkerThread<'_>) -> Option<f64> {
        let problem = self.problem;
        let mut prices: Vec<f32> = self.duals.demands.iter().map(|demand| demand.settled).collect();
        let of_slots = crew.agree(|| prices[..problem.slots.len()].to_vec());
        prices[..of_slots.len()].copy_from_slice(&of_slots);
        for member in &self.members {
            let guesses = &member.totals[problem.subproblems[member.person].counters.len()..];
            guesses.iter().for_each(|used| prices[used.total as usize] = 0.0);
        }
        let (mut lower_bound, mut people, widest) = (0.0, 0, problem.widest);
        let dearest = largest(&prices);
        for member in &self.members {
            if thread.is_spent() {
                break;
            }
            people += 1;
            lower_bound += f64::from(member.price(&prices, 0.0, &mut self.buffers.shares, &mut self.paths));
            lower_bound -= member.rounding(widest, dearest, &self.paths);
            for series in &problem.subproblems[member.person].series {
                let step = series.measure.largest;
                for at in series.counters.clone() {
                    let (counter, used) = (&problem.subproblems[member.person].counters[at], member.totals[at]);
                    let price = f64::from(prices[used.total as usize]) * f64::from(used.amount);
                    lower_bound += least_net_count(problem, counter, price, step * counter.days.len() as i32);
                }
            }
        }
        thread.scratch.work += std::mem::take(&mut self.paths.work);
        let (parts, everyone) = (crew.gather((lower_bound, people)), problem.subproblems.len());
        let slots = problem
            .slots
            .iter()
            .zip(&prices)
            .map(|(slot, &it)| least_net_cost(slot, &problem.weights, it, everyone as i32));
        (parts.iter().map(|part| part.1).sum::<usize>() == everyone)
            .then(|| slots.chain(parts.iter().map(|part| part.0)).sum())
    }
}

/// The least that a counter can cost, net of `price` for each one counted, of which there are at most `most`.
fn least_net_count(problem: &Problem, counter: &PricedCounter, price: f64, most: i32) -> f64 {
    let net = |count: i32| counter.cost(count).weigh(&problem.weights) - price * f64::from(count);
    [0, counter.min, counter.max, most].map(|count| net(count.clamp(0, most))).into_iter().fold(f64::INFINITY, f64::min)
}
