//! Settling a flow, and then making it a plan.

use super::{Flow, Sweep};
use crate::roster::solver::crew::Crew;
use crate::roster::solver::incumbent::Incumbent;
use crate::roster::solver::local_search::anneal::polish;
use crate::roster::solver::local_search::mend::mend;
use crate::roster::solver::local_search::respond::respond;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::master::dive::Scales;
use crate::roster::solver::master::guide::Guide;
use crate::roster::solver::phase::Phase;
use crate::roster::solver::problem::{Form, Problem};
use crate::roster::solver::thread::WorkerThread;

/// The rounds of the first relaxation, and the fewest from which a dive is worth making.
const FIRST_ROUNDS: usize = 16;
const FEWEST_ROUNDS: usize = 6;
const GROWTH: usize = 4;
/// The share of the work that is left which a relaxation may take, and then a dive.
const SHARE: f64 = 0.7;
const DIVE_SHARE: f64 = 0.6;
/// Sweeps that only move flow among the arcs at hand, after each that adds new ones.
const CHEAP_SWEEPS: usize = 2;
/// At the start and the end of a relaxation, as multiples of a dive's penalty. The duals of counters
/// and slots must climb together, which they do only while it is high.
const FIRST_PENALTY: f32 = 24.0;
const LAST_PENALTY: f32 = 2.0;
/// In small prices. What a stronger proximal term would still leave loose is held there by a count, and is
/// better mended.
const FIRST_PROXIMAL: f64 = 0.15;
const LAST_PROXIMAL: f64 = 1.5;
const SHORTEST_DIVE: usize = 32;

/// One thread's series of ever longer attempts.
pub struct Flows {
    rounds: usize,
    /// The work of one round, as last measured or first guessed.
    round_work: u64,
}

impl Flows {
    /// `None` where a rule is outside someone's graph, so that a flow cannot see it, or where frames are open.
    pub fn new(problem: &Problem) -> Option<Self> {
        let cells = problem.cells();
        let round_work: u64 = (cells * (2_000 + 100 * problem.frames.all.len()) / 1_000) as u64;
        let is_seen = problem.subproblems.iter().all(|subproblem| subproblem.graph.aside.is_empty());
        (is_seen && !problem.frames.has_open()).then_some(Self { rounds: FIRST_ROUNDS, round_work })
    }

    /// Returns false if too little of the budget is left for it.
    pub fn attempt(&mut self, incumbent: &Incumbent<'_>, crew: &Crew, thread: &mut WorkerThread<'_>) -> bool {
        let problem = incumbent.problem;
        let brief = crew.agree(|| {
            let affordable = thread.work_left() as f64 * SHARE * crew.size() as f64 / self.round_work.max(1) as f64;
            // An attempt no longer than the last would find nothing new.
            let rounds = Some(self.rounds.min(affordable as usize))
                .filter(|&it| it >= FEWEST_ROUNDS.max(self.rounds / GROWTH + 1))?;
            let state = incumbent.state();
            Some((
                rounds,
                Guide::around(&state, false, &mut thread.rng),
                state.rows,
                incumbent.best().relaxation.duals.clone(),
            ))
        });
        let Some(&(rounds, ref guide, ref rows, ref duals)) = Option::as_ref(&brief) else { return false };
        let (mut state, subproblems) =
            (State::new(problem, rows.clone()), guide.subproblems(problem, &crew.share(&problem.everyone())));
        let mut flow = Flow::new(&state, &subproblems, duals, crew, thread);
        let before = thread.work();
        relax(&mut flow, rounds, thread);
        (self.rounds, self.round_work) =
            (rounds.saturating_mul(GROWTH), (thread.work() - before) * crew.size() as u64 / rounds as u64);
        let lower_bound = flow.lower_bound(crew, thread);
        if crew.rank == 0 {
            incumbent.update(|best| {
                best.raise_lower_bound(lower_bound.unwrap_or(0.0));
                flow.remember(&mut best.relaxation.duals);
            });
        }
        dive(&mut flow, SHORTEST_DIVE.max(2 * rounds), thread);
        read_off(&flow, &mut state, crew, thread);
        polish(&mut state, 0..problem.days, 20, thread);
        incumbent.offer(&state.rows, state.cost);
        true
    }
}

fn round(flow: &mut Flow<'_>, sweep: Sweep, thread: &mut WorkerThread<'_>) {
    flow.sweep(sweep, thread);
    for _ in 0..CHEAP_SWEEPS {
        flow.sweep(Sweep { grows: false, ..sweep }, thread);
    }
}

pub fn relax(flow: &mut Flow<'_>, rounds: usize, thread: &mut WorkerThread<'_>) {
    let unit = Scales::of(flow.problem).penalty();
    for at in 0..rounds {
        if thread.is_spent() {
            break;
        }
        let penalty = unit * FIRST_PENALTY * (LAST_PENALTY / FIRST_PENALTY).powf(at as f32 / rounds as f32);
        round(flow, Sweep { penalty, proximal: 0.0, smoothing: Some(Scales::smoothing(at)), grows: true }, thread);
    }
}

fn dive(flow: &mut Flow<'_>, rounds: usize, thread: &mut WorkerThread<'_>) {
    let scales = Scales::of(flow.problem);
    let stage = Phase::new(rounds, DIVE_SHARE, thread);
    for at in 0..rounds {
        let along = stage.along(at, thread);
        if along >= 1.0 || thread.is_spent() || flow.is_whole() {
            break;
        }
        let proximal = (scales.fine * FIRST_PROXIMAL * (LAST_PROXIMAL / FIRST_PROXIMAL).powf(along)) as f32;
        round(flow, Sweep { penalty: scales.penalty().max(proximal), proximal, smoothing: None, grows: true }, thread);
    }
}

/// Gives everyone their heaviest row, and mends those that break a limit. The crew meets for this.
fn read_off(flow: &Flow<'_>, state: &mut State<'_>, crew: &Crew, thread: &mut WorkerThread<'_>) {
    let pool = |rows: Vec<(usize, Vec<Form>)>, state: &mut State<'_>| {
        crew.gather(rows).iter().flat_map(|part| part.iter()).for_each(|(person, row)| state.set(*person, 0, row));
    };
    pool(flow.members.iter().map(|member| (member.person, member.subgraph.heaviest_row())).collect(), state);
    thread.scratch.work += 80 * (state.problem.days * state.rows.len()) as u64;
    for person in flow.members.iter().map(|member| member.person) {
        mend(state, person, thread);
        if !state.is_clean(person) && !thread.is_spent() {
            respond(state, person, thread);
        }
    }
    pool(flow.members.iter().map(|member| (member.person, state.rows[member.person].clone())).collect(), state);
}
