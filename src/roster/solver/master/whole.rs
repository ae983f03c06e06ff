//! Work on the whole plan at once: relax it for a bound, then dive for a plan.

use super::cases::{Case, guided};
use super::dive::{Scales, dive, relax};
use super::restricted::RestrictedMaster;
use crate::roster::solver::incumbent::Incumbent;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::pricing::{Pricer, SMALL_TABLE, Scope};
use crate::roster::solver::problem::{Problem, Subproblem, Weights};
use crate::roster::solver::thread::WorkerThread;

/// The rounds of the first relaxation, and the fewest from which a dive is worth making.
const FIRST_ROUNDS: usize = 40;
const FEWEST_ROUNDS: usize = 16;
const GROWTH: f64 = 2.5;
const MOST_SPLITS: usize = 16;

/// On rows longer than so many days the master settles slowly, so the budget goes mostly to a flow and to parts.
const LONG_PLAN: usize = 100;
/// Up to so many days, a flow finds worse plans than parts do in the same time.
const SHORT_PLAN: usize = 42;

/// Counts that can stray further than so many shifts from an even pace are held to it.
const LEEWAY: i32 = 24;

/// With this much work left, a thread that need not give the first answer begins with larger tables.
const UNHURRIED_WORK: u64 = 400_000;
const TABLE_GROWTH: usize = 4;
const LARGEST_TABLE: usize = 6_400;

/// The beam's width when it serves the bound.
const PROVING_WIDTH: usize = 48;

/// One thread's series of ever longer attempts.
pub struct Whole {
    /// Empty in a thread that leaves the bound to another.
    cases: Vec<Case>,
    attempts: u32,
    /// The work of one round, as last measured or first guessed.
    round_work: u64,
    /// Larger tables find better rows and a closer bound, but take longer over each round.
    largest_table: usize,
    /// Whether the restricted master leaves rows out, and so has no bound.
    is_narrowed: bool,
}

impl Whole {
    pub fn new(incumbent: &Incumbent<'_>, thread: &WorkerThread<'_>) -> Self {
        let problem = incumbent.problem;
        let is_unhurried = !thread.is_first && thread.work_left() > UNHURRIED_WORK;
        let largest_table = if is_unhurried { TABLE_GROWTH * SMALL_TABLE } else { SMALL_TABLE };
        let cases: Vec<Case> = thread.is_first.then(|| Case::whole(problem)).into_iter().collect();
        let row = incumbent.best().rows[0].clone();
        let scope = Scope { leeway: Some(LEEWAY), largest_table, ..Scope::whole(problem, &row) };
        let (sample, people) = (Pricer::new(problem, &problem.subproblems[0], &scope), problem.subproblems.len());
        // Hours counted in small steps make a table far wider than the guess allows for.
        let round_work = problem.round_work(people, problem.days).max(sample.pricing_work() * people as u64 / 1_000);
        Self { cases, attempts: 0, largest_table, round_work, is_narrowed: sample.is_narrowed }
    }

    fn affordable_rounds(&self, problem: &Problem, thread: &WorkerThread<'_>) -> usize {
        let share: f64 = if problem.days <= LONG_PLAN { 0.4 } else { 0.05 };
        (thread.work_left() as f64 * share / self.round_work.max(1) as f64) as usize
    }

    /// Whether a restricted master would settle slowly, or give no bound within the budget.
    pub fn needs_flow(&self, problem: &Problem, thread: &WorkerThread<'_>) -> bool {
        let has_no_bound = self.is_narrowed || self.affordable_rounds(problem, thread) < FEWEST_ROUNDS;
        problem.days > LONG_PLAN || problem.days > SHORT_PLAN && has_no_bound
    }

    /// Whether a split has left cases that are yet to be relaxed, and that may hold a better plan.
    pub fn is_mid_proof(&self, incumbent: &Incumbent<'_>) -> bool {
        let cost = incumbent.best().cost.weigh(&incumbent.problem.weights);
        self.cases.len() > 1 && self.cases.iter().any(|case| case.visits == 0 && case.lower_bound < cost)
    }

    /// Returns false if too little of the budget is left for it.
    pub fn attempt(&mut self, incumbent: &Incumbent<'_>, thread: &mut WorkerThread<'_>) -> bool {
        let affordable = self.affordable_rounds(incumbent.problem, thread);
        if affordable < FEWEST_ROUNDS {
            return false;
        }
        let rounds =
            |visits: u32| ((FIRST_ROUNDS as f64 * GROWTH.powi(visits.min(20) as i32)) as usize).min(affordable);
        let mut state = incumbent.state();
        // A plan that breaks a rule across people is out of reach of the cases' bound.
        if !self.cases.is_empty() && (!state.cost.breaks_shared_rule() || self.attempts.is_multiple_of(2)) {
            // Splitting a case finds no plan, so the attempt goes on to a case that can be dived.
            for _ in 0..MOST_SPLITS {
                self.cases.sort_by(|one, other| one.lower_bound.total_cmp(&other.lower_bound));
                let Some(visits) = self.cases.first().map(|case| case.visits) else { break };
                if thread.is_spent() || self.prove(rounds(visits), incumbent, &mut state, thread) {
                    break;
                }
            }
        } else {
            let guides = guided(&state, &mut thread.rng);
            let rounds = rounds(self.attempts);
            let mut master = self.relaxed(incumbent, &state, guides.as_deref(), rounds, thread);
            finish(&mut master, incumbent, &mut state, rounds, thread);
        }
        self.attempts += 1;
        true
    }

    fn relaxed<'a>(
        &mut self,
        incumbent: &Incumbent<'a>,
        state: &State<'a>,
        subproblems: Option<&'a [Subproblem]>,
        rounds: usize,
        thread: &mut WorkerThread<'_>,
    ) -> RestrictedMaster<'a> {
        let problem = incumbent.problem;
        let scope = Scope { leeway: Some(LEEWAY), largest_table: self.largest_table, ..Scope::whole(problem, &[]) };
        let mut master = RestrictedMaster::new(state, subproblems, &problem.everyone(), &scope, thread);
        master.recall(&incumbent.best().duals);
        let before = thread.work();
        relax(&mut master, Scales::of(problem), rounds, thread);
        self.round_work = (thread.work() - before) / rounds as u64;
        master
    }

    /// Relaxes the first case. Returns whether it was dived too.
    fn prove<'a>(
        &mut self,
        rounds: usize,
        incumbent: &Incumbent<'a>,
        state: &mut State<'a>,
        thread: &mut WorkerThread<'_>,
    ) -> bool {
        let problem = incumbent.problem;
        let subproblems = self.cases[0].subproblems(problem);
        let mut master = self.relaxed(incumbent, state, subproblems.as_deref(), rounds, thread);
        let case = &mut self.cases[0];
        case.visits += 1;
        case.lower_bound = case.lower_bound.max(master.lower_bound(PROVING_WIDTH, thread).unwrap_or(0.0));
        if master.doubt > problem.fine {
            self.largest_table = (TABLE_GROWTH * self.largest_table).min(LARGEST_TABLE);
        }
        let (lower_bound, is_whole) = (case.lower_bound, case.is_whole(problem));
        let is_promising = lower_bound < state.cost.weigh(&problem.weights);
        let parts = case.split(state).filter(|_| is_promising && !state.cost.breaks_personal_rule());
        let is_leaf = parts.is_none();
        if let Some(parts) = parts {
            self.cases.splice(..1, parts);
        }
        incumbent.update(|best| {
            best.raise_lower_bound(if is_whole { lower_bound } else { 0.0 });
            best.fair_lower_bound = self.cases.iter().map(|case| case.lower_bound).reduce(f64::min);
        });
        if !state.cost.is_only_money() && (self.attempts > 0 || incumbent.best().is_cheapest(problem)) {
            prove_giving_way(incumbent, state, rounds, thread);
        }
        let is_dived = is_leaf && is_promising || is_whole;
        if is_dived {
            finish(&mut master, incumbent, state, rounds, thread);
        }
        is_dived
    }
}

fn finish(
    master: &mut RestrictedMaster<'_>,
    incumbent: &Incumbent<'_>,
    state: &mut State<'_>,
    rounds: usize,
    thread: &mut WorkerThread<'_>,
) {
    master.remember(&mut incumbent.best().duals);
    dive(master, state, rounds, thread);

    crate::roster::solver::local_search::anneal::polish(state, 0..incumbent.problem.days, rounds as u64, thread);

    incumbent.offer(&state.rows, state.cost);
}

/// Relaxes the plan with no price on money, for a bound on what must give way.
fn prove_giving_way(incumbent: &Incumbent<'_>, state: &State<'_>, rounds: usize, thread: &mut WorkerThread<'_>) {
    const MISSING: f64 = 16.0;
    let problem = incumbent.problem;
    let shared: f64 = if state.cost.breaks_shared_rule() { 0.25 } else { 0.0 };
    let weights = Weights { money: 0.0, shared, missing: MISSING, personal: MISSING };
    let mut master: RestrictedMaster<'_> = RestrictedMaster::new(
        state,
        None,
        &problem.everyone(),
        &Scope { weights, ..Scope::whole(problem, &[]) },
        thread,
    );
    relax(&mut master, Scales { fine: 1.0, coarse: MISSING }, rounds, thread);
    let least: i64 =
        master.lower_bound(PROVING_WIDTH, thread).map_or(0, |lower_bound| (lower_bound / MISSING - 1e-6).ceil() as i64);
    incumbent.update(|best| {
        best.must_give_way |= least > 0;
        best.least_missing = best.least_missing.max(if shared == 0.0 { least } else { 0 });
    });
}
