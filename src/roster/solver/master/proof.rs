//! One thread's work on the bound where a dive's own relaxation gives none, and on what must give way.

use super::cases::Case;
use super::dive::{Scales, dive, relax};
use super::restricted::{Freed, RestrictedMaster};
use super::whole::{Whole, likely_rows};
use crate::roster::solver::crew::Crew;
use crate::roster::solver::incumbent::Incumbent;
use crate::roster::solver::local_search::anneal::polish;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::pricing::Scope;
use crate::roster::solver::problem::Weights;
use crate::roster::solver::thread::WorkerThread;

/// The rounds of a case's first relaxation, and the fewest from which a bound is worth taking.
const FIRST_ROUNDS: f64 = 30.0;
const FEWEST_ROUNDS: usize = 16;
const GROWTH: f64 = 2.5;
/// A case is begun only if it takes no more than so many times what is left of the turn, or little of the budget.
const OVERRUN: u64 = 3;

pub struct Proof {
    /// Empty where the crew's attempts give the bound.
    cases: Vec<Case>,
    /// How many times it has asked what must give way.
    askings: u32,
}

fn rounds(visits: u32, whole: &Whole, incumbent: &Incumbent<'_>, thread: &WorkerThread<'_>) -> Option<usize> {
    let affordable = whole.affordable_rounds(incumbent.problem, 1, thread) / 3;
    Some(((FIRST_ROUNDS * GROWTH.powi(visits.min(20) as i32)) as usize).min(affordable))
        .filter(|&it| it >= FEWEST_ROUNDS)
}

impl Proof {
    pub fn new(incumbent: &Incumbent<'_>) -> Self {
        let problem = incumbent.problem;
        let is_needed = !problem.is_slow_to_price && problem.couplings.iter().any(|coupling| !coupling.is_daily());
        Self {
            cases: (is_needed && problem.prices_open_frames_exactly)
                .then(|| Case::whole(problem))
                .into_iter()
                .collect(),
            askings: 0,
        }
    }

    /// Works on the case with the lowest bound, and then the next, until the thread has done `until`.
    pub fn advance(&mut self, incumbent: &Incumbent<'_>, whole: &mut Whole, until: u64, thread: &mut WorkerThread<'_>) {
        let (gives_way, is_cheapest) = {
            let best = incumbent.best();
            (!best.cost.is_only_money(), best.is_cheapest(incumbent.problem))
        };
        if let Some(rounds) = rounds(self.askings.saturating_sub(1), whole, incumbent, thread).filter(|_| gives_way) {
            if self.askings > 0 || is_cheapest {
                prove_giving_way(incumbent, &incumbent.state(), rounds, whole.largest_table, thread);
            }
            self.askings += 1;
        }
        while thread.work() < until && !thread.is_spent() {
            self.cases.sort_by(|one, other| one.lower_bound.total_cmp(&other.lower_bound));
            let cost = incumbent.best().cost.weigh(&incumbent.problem.weights);
            let open = self.cases.first().filter(|case| case.lower_bound < cost);
            let Some(rounds) = open.and_then(|case| rounds(case.visits, whole, incumbent, thread)) else { break };
            if rounds as u64 * whole.round_work(incumbent.problem)
                > OVERRUN * (until - thread.work()) + thread.work_left() / 20
            {
                break;
            }
            self.relax_first(incumbent, whole, rounds, thread);
        }
    }

    fn relax_first(
        &mut self,
        incumbent: &Incumbent<'_>,
        whole: &mut Whole,
        rounds: usize,
        thread: &mut WorkerThread<'_>,
    ) {
        let (problem, mut state, crew) = (incumbent.problem, incumbent.state(), Crew::alone());
        let case = &mut self.cases[0];
        let guide = case.guide(problem);
        let subproblems = guide.subproblems(problem, &problem.everyone());
        let freed = Freed { subproblems: &subproblems, totals: &guide.totals, is_everyone: true, crew: &crew };
        let scope = if case.visits == 0 {
            likely_rows(problem, &[])
        } else {
            Scope { leeway: Some(8), overshoot: Some(2), detour: f32::INFINITY, ..likely_rows(problem, &[]) }
        };
        let mut master = RestrictedMaster::new(&state, &freed, &scope, thread);
        let earlier = case.relaxation.take().unwrap_or_else(|| incumbent.best().relaxation.clone());
        master.recall(&earlier, thread);
        relax(&mut master, Scales::of(problem), rounds, thread);
        let bound = master.lower_bound(&state, false, whole.largest_table, &crew, thread).unwrap_or_default();
        whole.heed(problem, bound.doubt);
        (case.visits, case.lower_bound, case.relaxation) =
            (case.visits + 1, case.lower_bound.max(bound.value), Some(master.relaxation(&crew)));
        let is_promising = case.lower_bound < state.cost.weigh(&problem.weights);
        let parts = case.split(&state, &master.totals()).filter(|_| is_promising && !state.cost.breaks_personal_rule());
        let is_dived = is_promising && parts.is_none();
        // A plan that breaks the spread is in no case but those that are not yet split by it.
        let is_unspread = case.is_unspread(problem);
        if let Some(parts) = parts {
            self.cases.splice(..1, parts);
        }
        let lowest = self.cases.iter().map(|case| case.lower_bound).fold(f64::INFINITY, f64::min);
        incumbent.update(|best| {
            best.raise_lower_bound(if is_unspread { lowest } else { 0.0 });
            best.fair_lower_bound = Some(lowest);
        });
        if is_dived {
            dive(&mut master, &mut state, rounds, &crew, thread);
            polish(&mut state, 0..problem.days, rounds as u64 / 2, thread);
            incumbent.offer(&state.rows, state.cost);
        }
    }
}

/// Relaxes the plan with no price on money, for a bound on what must give way.
fn prove_giving_way(
    incumbent: &Incumbent<'_>,
    state: &State<'_>,
    rounds: usize,
    largest_table: usize,
    thread: &mut WorkerThread<'_>,
) {
    const MISSING: f64 = 16.0;
    let (problem, crew) = (incumbent.problem, Crew::alone());
    let shared: f64 = if state.cost.breaks_shared_rule() { 0.25 } else { 0.0 };
    let weights = Weights { money: 0.0, shared, missing: MISSING, personal: MISSING };
    let freed = Freed { subproblems: &problem.subproblems, totals: &[], is_everyone: true, crew: &crew };
    let mut master = RestrictedMaster::new(state, &freed, &Scope { weights, ..Scope::whole(problem, &[]) }, thread);
    relax(&mut master, Scales { fine: 1.0, coarse: MISSING }, rounds, thread);
    let bound = master.lower_bound(state, false, largest_table, &crew, thread);
    let least: i64 = bound.map_or(0, |bound| (bound.value / MISSING - 1e-6).ceil() as i64);
    incumbent.update(|best| {
        best.must_give_way |= least > 0;
        best.least_missing = best.least_missing.max(if shared == 0.0 { least } else { 0 });
    });
}
