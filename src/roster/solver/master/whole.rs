//! Work on the whole plan at once, by a crew: relax it, take the bound, and dive for a plan.

use super::dive::{Scales, dive, relax};
use super::guide::Guide;
use super::restricted::{Freed, RestrictedMaster};
use crate::roster::solver::crew::Crew;
use crate::roster::solver::incumbent::Incumbent;
use crate::roster::solver::local_search::anneal::{MOVE_WORK, polish};
use crate::roster::solver::local_search::moves::FEW_CELLS;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::local_search::together::{Melt, cool, is_leased};
use crate::roster::solver::pricing::{Pricer, SMALL_TABLE, Scope};
use crate::roster::solver::problem::{Form, Problem};
use crate::roster::solver::thread::WorkerThread;

/// The rounds of the first attempt, the fewest from which one is worth making, and the most.
const FIRST_ROUNDS: usize = 50;
const FEWEST_ROUNDS: usize = 20;
const MOST_ROUNDS: (usize, usize) = (800, 3_000);
/// Between those the most follows the cells, as a small roster gains more from another attempt than from a longer one.
const MOST_ROUNDS_A_CELL: f64 = 0.6;
const GROWTH: usize = 4;
/// On up to so many cells, a repair is found more surely by many short dives of one thread, while the others work on parts.
const SMALL_REPAIR: usize = 2_000;
const REPAIR_GROWTH: usize = 2;
/// The share of the work that is left which the last attempt takes.
const LAST_SHARE: f64 = 0.85;
/// A dive among flexible shifts finds good days, but rough hours, so its plan is annealed again. Threads that do so each
/// by themselves take different heats. The attempt has as much work as so many of these anneals.
const REHEATS: [f64; 2] = [0.35, 0.6];
const REHEATS_AN_ATTEMPT: u64 = 4;
/// On few cells, most of the budget goes to annealing the best plan between attempts, at these heats and with so many
/// moves for each cell.
const LATER_REHEATS: [f64; 2] = [0.4, 0.8];
const MOVES_A_CELL: usize = 2_000;
/// A bound on such a plan takes as long as many rounds, so it waits for a budget that has these to spare.
const ROUNDS_FOR_A_SLOW_BOUND: usize = 600;

/// On rows longer than so many days the master settles slowly, so the budget goes mostly to a flow and to parts.
const LONG_PLAN: usize = 100;
/// Up to so many days, a flow finds worse plans than parts do in the same time.
const SHORT_PLAN: usize = 42;

/// In the prices of a dear cell.
const DETOUR: f64 = 4.0;
/// After so many attempts a count may pass its limit by more steps, since the best plan may load a few people heavily.
const HASTY_ATTEMPTS: u32 = 2;
const WIDE_OVERSHOOT: i32 = 3;
const TABLE_GROWTH: usize = 4;
const LARGEST_TABLE: usize = 6_400;

/// One crew's series of ever longer attempts. Only its first thread's figures count.
pub struct Whole {
    attempts: u32,
    rounds: usize,
    /// One person's work in one round, in nanoseconds, as last measured or first guessed.
    pub visit_work: u64,
    /// Larger tables give a closer bound, but take longer.
    pub largest_table: usize,
}

/// The rows that a search for plans looks among: those that keep near those in hand, and near their limits.
pub fn likely_rows<'a>(problem: &Problem, row: &'a [Form]) -> Scope<'a> {
    let is_long = problem.days > SHORT_PLAN && problem.couplings.is_empty();
    // One flexible shift is many places on the axis of hours.
    let (leeway, tables) = if problem.is_slow_to_price { (1, TABLE_GROWTH) } else { (3 + i32::from(is_long), 1) };
    Scope {
        leeway: Some(leeway),
        overshoot: Some(1),
        detour: (DETOUR * problem.coarse * problem.widest.max(1) as f64) as f32,
        largest_table: tables * SMALL_TABLE,
        ..Scope::whole(problem, row)
    }
}

pub fn is_a_small_repair(problem: &Problem) -> bool {
    problem.change_cost.is_some() && problem.cells() <= SMALL_REPAIR
}

/// The work for the bound and for parts of the plan, after an attempt on the whole that took so much.
pub fn turn_after(problem: &Problem, work: u64) -> u64 {
    if is_mostly_annealed(problem) { 2 * work } else { work / 3 }
}

fn is_mostly_annealed(problem: &Problem) -> bool {
    problem.is_slow_to_price && problem.change_cost.is_none() && problem.cells() <= FEW_CELLS
}

/// Anneals the best plan again and again, where that gains more than parts do. The crew meets for this.
pub fn reheat_until(until: u64, incumbent: &Incumbent<'_>, crew: &Crew, thread: &mut WorkerThread<'_>) {
    let (problem, heat) = (incumbent.problem, LATER_REHEATS[crew.rank % LATER_REHEATS.len()]);
    let melt = Melt { moves: (MOVES_A_CELL * problem.cells()) as u64, share_of_budget: 0.97, heat };
    while is_mostly_annealed(problem) && *crew.agree(|| thread.work() < until && !thread.is_spent()) {
        cool(problem, || incumbent.best().rows.clone(), melt, (crew, thread), |rows, cost| incumbent.offer(rows, cost));
    }
}

impl Whole {
    pub fn new(incumbent: &Incumbent<'_>, thread: &mut WorkerThread<'_>) -> Self {
        let (problem, state) = (incumbent.problem, incumbent.state());
        let people = [0, state.rows.len() / 2, state.rows.len() - 1];
        let samples = Guide::around(&state, false, &mut thread.rng).subproblems(problem, &people);
        let work = samples
            .iter()
            .map(|own| Pricer::new(problem, own, &likely_rows(problem, &state.rows[own.person])).pricing_work());
        let visit_work = work.sum::<u64>() / people.len() as u64 + (problem.days * (300 + 100 * problem.widest)) as u64;
        Self { attempts: 0, rounds: 0, visit_work, largest_table: SMALL_TABLE * TABLE_GROWTH }
    }

    pub fn round_work(&self, problem: &Problem) -> u64 {
        self.visit_work * problem.subproblems.len() as u64 / 1_000
    }

    /// Those of a crew of this size that fit in the work that is left.
    pub fn affordable_rounds(&self, problem: &Problem, crew: usize, thread: &WorkerThread<'_>) -> usize {
        let share: f64 = if problem.days <= LONG_PLAN { 1.0 } else { 0.1 };
        let round_work = self.visit_work * problem.subproblems.len().div_ceil(crew) as u64 / 1_000;
        (thread.work_left() as f64 * share / round_work.max(1) as f64) as usize
    }

    /// Whether a restricted master would settle slowly, or not at all within the budget.
    pub fn needs_flow(&self, problem: &Problem, crew: &Crew, thread: &WorkerThread<'_>) -> bool {
        problem.days > LONG_PLAN
            || problem.days > SHORT_PLAN && self.affordable_rounds(problem, crew.size(), thread) < 2 * FEWEST_ROUNDS
    }

    /// Takes larger tables for the next bound, if this one was left in doubt.
    pub fn heed(&mut self, problem: &Problem, doubt: f64) {
        if doubt > problem.fine {
            self.largest_table = (TABLE_GROWTH * self.largest_table).min(LARGEST_TABLE);
        }
    }

    /// The last attempt that fits takes most of what is left.
    fn next_rounds(&self, problem: &Problem, crew: &Crew, thread: &WorkerThread<'_>) -> Option<usize> {
        let share = match () {
            () if is_mostly_annealed(problem) => 0.5,
            () if problem.is_slow_to_price => LAST_SHARE.powi(2),
            () => LAST_SHARE,
        };
        let most = (self.affordable_rounds(problem, crew.size(), thread) as f64 * share) as usize;
        let (first, growth) = match is_a_small_repair(problem) && !problem.is_slow_to_price {
            true => (FEWEST_ROUNDS, REPAIR_GROWTH),
            false => (FIRST_ROUNDS << usize::from(problem.is_slow_to_price), GROWTH),
        };
        let longest = ((MOST_ROUNDS_A_CELL * problem.cells() as f64) as usize).clamp(MOST_ROUNDS.0, MOST_ROUNDS.1);
        let wanted = (growth * self.rounds).clamp(first, longest);
        let rounds = if most < growth.min(3) * wanted { most } else { wanted };
        // One that is much shorter than the last would find nothing new.
        (rounds >= FEWEST_ROUNDS.max(self.rounds * 7 / 10)).then_some(rounds)
    }

    /// Returns false if too little of the budget is left for it.
    pub fn attempt(&mut self, incumbent: &Incumbent<'_>, crew: &Crew, thread: &mut WorkerThread<'_>) -> bool {
        let problem = incumbent.problem;
        let brief = crew.agree(|| {
            let (rounds, state) = (self.next_rounds(problem, crew, thread)?, incumbent.state());
            // A guide spoils the bound, and among flexible shifts the anneal that follows a dive sees to a priced share.
            let is_priced = problem.couplings.iter().all(|coupling| coupling.cost.is_only_money());
            let guide = match problem.is_slow_to_price && problem.change_cost.is_none() && is_priced {
                true => Guide::default(),
                false => Guide::around(&state, self.attempts > 1, &mut thread.rng),
            };
            let has_time = self.affordable_rounds(problem, crew.size(), thread) >= ROUNDS_FOR_A_SLOW_BOUND;
            Some((rounds, has_time, guide, state.rows, incumbent.best().relaxation.clone(), self.largest_table))
        });
        let Some((rounds, has_time, guide, rows, earlier, largest_table)) = &*brief else { return false };
        let (mut state, before) = (State::new(problem, rows.clone()), thread.scratch.work);
        let subproblems = guide.subproblems(problem, &crew.share(&problem.everyone()));
        let freed = Freed { subproblems: &subproblems, totals: &guide.totals, is_everyone: true, crew };
        let mut scope = likely_rows(problem, &[]);
        // Cover that must be met can be worth any detour.
        if !state.cost.is_only_money() && self.attempts > 0 {
            scope =
                Scope { leeway: scope.leeway.map(|steps| 4 * steps), overshoot: None, detour: f32::INFINITY, ..scope };
        } else if self.attempts >= HASTY_ATTEMPTS && !problem.is_slow_to_price {
            scope.overshoot = Some(WIDE_OVERSHOOT);
        }
        let mut master = RestrictedMaster::new(&state, &freed, &scope, thread);
        master.recall(earlier, thread);
        let (percent, times_root) = if problem.is_slow_to_price { (28, 12) } else { (35, 6) };
        let relaxing = (rounds * percent / 100).min(times_root * rounds.isqrt());
        relax(&mut master, Scales::of(problem), relaxing, thread);
        self.visit_work = (thread.scratch.work - before) / (relaxing * subproblems.len()).max(1) as u64;
        let relaxation = master.relaxation(crew);
        let is_bounded = if problem.is_slow_to_price { *has_time } else { guide.is_empty() };
        let bound =
            is_bounded.then(|| master.lower_bound(&state, !guide.is_empty(), *largest_table, crew, thread)).flatten();
        if crew.rank == 0 {
            bound.iter().for_each(|bound| self.heed(problem, bound.doubt));
            incumbent.update(|best| {
                best.relaxation = relaxation;
                bound.iter().for_each(|bound| best.raise_lower_bound(bound.value));
            });
        }
        dive(&mut master, &mut state, rounds - relaxing, crew, thread);
        polish(&mut state, 0..problem.days, *rounds as u64 / 5, thread);
        incumbent.offer(&state.rows, state.cost);
        if problem.is_slow_to_price && problem.change_cost.is_none() {
            let moves = *crew.agree(|| (thread.scratch.work - before) / MOVE_WORK / REHEATS_AN_ATTEMPT);
            let heat = REHEATS[if is_leased(problem, crew) { 0 } else { crew.rank % REHEATS.len() }];
            let melt = Melt { moves, share_of_budget: 0.97, heat };
            cool(problem, || state.rows, melt, (crew, thread), |rows, cost| incumbent.offer(rows, cost));
        }
        (self.attempts, self.rounds) = (self.attempts + 1, *rounds);
        true
    }
}
