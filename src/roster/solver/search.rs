//! The search for a roster of any length.
//!
//! After a first plan (`first`), the threads alternate between the whole plan, on which they work as a `crew`, and parts
//! of it (`neighbourhoods`), which each takes alone, until the budget is spent or the bound meets the cost. The whole plan is
//! relaxed and dived (`whole`), as a `flow` if it is long, or annealed (`together`) if its shifts are very flexible.

use std::sync::atomic::Ordering;
use std::time::Duration;

use super::comparison;
use super::crew::Crew;
use super::incumbent::{Incumbent, SharedListener};
use super::local_search::anneal::MOVE_WORK;
use super::local_search::first::first_plan;
use super::local_search::state::State;
use super::local_search::together::{Melt, cool};
use super::local_search::{anneal, respond, trim};
use super::master::exact::Exact;
use super::master::flow::Flows;
use super::master::proof::Proof;
use super::master::whole::{Whole, is_a_small_repair, likely_rows, reheat_until, turn_after};
use super::neighbourhoods::LargeNeighbourhoodSearch;
use super::pricing::{Pricer, Scope};
use super::problem::{Cost, FEW_FORMS, Form, Problem, Rows, Subproblem};
use super::relaxation::Relaxation;
use super::thread::{WorkerThread, side_by_side, thread_count};
use crate::roster::model::Model;
use crate::roster::solution::SolverResult;
use crate::roster::{Plan, Request, Start};
use crate::scenario::Money;
use crate::solving::Budget;

/// Branch and price gets a turn on plans of up to so many cells and slots.
const EXACT_CELLS: usize = 520;
/// In a repair, the work that goes to parts before the whole plan has a turn, as they answer an edit sooner.
const OPENING_WORK: u64 = 15_000;
/// A plan is slow to price if it has more flexible choices than these, and one day takes over so many nanoseconds.
const MANY_FLEXIBLE_CHOICES: usize = 40;
const SLOW_DAY: u64 = 9_000;
/// With time for fewer rounds than these, such a plan is only annealed.
const FEWEST_SLOW_ROUNDS: usize = 90;
const FIRST_MOVES_A_CELL: f64 = 300.0;
const MOST_MOVES_A_CELL: f64 = 100_000.0;
/// A crew has at most so many threads, each with at least so many people. Any others work on parts alone.
const LARGEST_CREW: usize = 4;
const PEOPLE_A_THREAD: usize = 6;

const GRACE_A_CELL: Duration = Duration::from_micros(2);
const LONGEST_GRACE: Duration = Duration::from_millis(100);

/// What outlives an edit, besides the plan: the last relaxation's prices and rows.
#[derive(Clone, Default)]
pub struct Warm {
    relaxation: Relaxation,
    slots: usize,
    step: Money,
}

/// What each thread does with its budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Auto,
    Descent,
    Anneal,
    Tabu,
    Grasp,
    Genetic,
    Memetic,
    Exact,
}

impl Strategy {
    fn run(self, incumbent: &Incumbent<'_>, crew: Option<Crew>, thread: &mut WorkerThread<'_>) {
        match self {
            Self::Auto => match crew {
                Some(crew) => alternate(incumbent, &crew, thread),
                None => LargeNeighbourhoodSearch::new(incumbent.problem).work_until(u64::MAX, incumbent, thread),
            },
            Self::Descent => comparison::restart(incumbent, comparison::RANDOM, thread),
            Self::Grasp => comparison::restart(incumbent, comparison::NEARLY_GREEDY, thread),
            Self::Anneal => comparison::cool(incumbent, thread),
            Self::Tabu => comparison::Tabu::new(incumbent.state()).run(incumbent, thread),
            Self::Genetic => comparison::evolve(incumbent, false, thread),
            Self::Memetic => comparison::evolve(incumbent, true, thread),
            Self::Exact if thread.is_first && !incumbent.problem.frames.has_open() => {
                Exact::new(incumbent.problem).advance(incumbent, u64::MAX, thread);
            }
            Self::Exact => {}
        }
    }
}

/// `None` if the budget is spent before there is a plan.
pub fn search(
    strategy: Strategy,
    model: &Model,
    request: &Request,
    warm: &mut Warm,
    listener: SharedListener<'_>,
) -> Option<SolverResult> {
    let budget = &request.budget;
    let most_listed = if strategy == Strategy::Exact { usize::MAX } else { FEW_FORMS };
    let opening = opening_budget(model, request);
    let mut problem = Problem::new(model, &request.start, &opening, most_listed)?;
    problem.is_slow_to_price = is_slow_to_price(&problem);
    let given: Option<Rows> = request.start.plan().map(|plan| problem.rows_of(plan));
    let (first, must_give_way) = first_plan(&problem, given.clone(), &opening);
    let incumbent = Incumbent::new(&problem, first.rows, first.cost, warm.relaxation_for(&problem), listener);
    incumbent.update(|best| best.must_give_way = must_give_way);
    if !problem.subproblems.is_empty() {
        let threads = thread_count(budget) as usize;
        let largest = if is_a_small_repair(&problem) { 1 } else { threads.min(LARGEST_CREW) };
        let crew = Crew::of((problem.subproblems.len() / PEOPLE_A_THREAD).clamp(1, largest));
        let places = crew.into_iter().map(Some).chain(std::iter::repeat_with(|| None)).take(threads);
        side_by_side(places, |number, crew| {
            strategy.run(&incumbent, crew, &mut WorkerThread::new(budget, incumbent.closed(), number))
        });
    }
    // In a repair, what was already there is not the search's to drop.
    if matches!(request.start, Start::Repair { .. }) {
        let mut state = incumbent.state();
        trim::drop_spare_shifts(&mut state);
        incumbent.offer(&state.rows, state.cost);
    }
    given.iter().for_each(|given| settle(&incumbent, given));
    if !matches!(request.start, Start::Repair { .. }) && !budget.cancelled.load(Ordering::Relaxed) {
        let mut state = incumbent.state();
        trim::trim(&mut state, budget);
        incumbent.offer(&state.rows, state.cost);
    }
    *warm = Warm {
        relaxation: std::mem::take(&mut incumbent.best().relaxation),
        slots: problem.slots.len(),
        step: problem.step,
    };
    Some(incumbent.found())
}

/// A plan that is a little late is worth more than none, so a large roster's first may pass the deadline.
fn opening_budget(model: &Model, Request { start, budget }: &Request) -> Budget {
    let cells = if start.plan().is_some() { 0 } else { (model.people.len() * model.days()) as u32 };
    Budget { deadline: budget.deadline.map(|it| it + (GRACE_A_CELL * cells).min(LONGEST_GRACE)), ..budget.clone() }
}

/// The plan with the least needless work that costs no more. `None` for a repair, whose changes have their price.
pub fn trimmed(model: &Model, plan: &Plan, request: &Request) -> Option<Plan> {
    if matches!(request.start, Start::Repair { .. }) {
        return None;
    }
    let problem = Problem::new(model, &request.start, &request.budget, FEW_FORMS)?;
    let mut state = State::new(&problem, problem.rows_of(plan));
    trim::trim(&mut state, &request.budget);
    Some(problem.plan_of(&state.rows))
}

/// Judged by the person who can work the most.
fn is_slow_to_price(problem: &Problem) -> bool {
    let day = problem.days / 2;
    let open = |own: &&Subproblem| {
        own.cells[day].iter().filter(|&&price| problem.prices[price as usize] != Cost::BARRED).count()
    };
    let is_flexible = problem.frames.choices.iter().filter(|choice| choice.is_flexible).count() > MANY_FLEXIBLE_CHOICES;
    problem.subproblems.iter().filter(|_| is_flexible).max_by_key(open).is_some_and(|sample| {
        let row = vec![Form::OFF; problem.days];
        let scope = Scope { is_strict: false, ..likely_rows(problem, &row) };
        Pricer::new(problem, sample, &scope).pricing_work() > SLOW_DAY * problem.days as u64
    })
}

impl Warm {
    fn relaxation_for(&self, problem: &Problem) -> Relaxation {
        if self.slots != problem.slots.len() || self.relaxation.duals.len() < self.slots {
            return Relaxation { duals: vec![0.0; problem.slots.len()], ..Relaxation::default() };
        }
        let scale = (self.step.to_f64() / problem.step.to_f64()) as f32;
        Relaxation { duals: self.relaxation.duals.iter().map(|dual| dual * scale).collect(), ..self.relaxation.clone() }
    }
}

/// Gives the whole plan, the bound and the parts turns, which grow.
fn alternate(incumbent: &Incumbent<'_>, crew: &Crew, thread: &mut WorkerThread<'_>) {
    let problem = incumbent.problem;
    let mut neighbourhoods = LargeNeighbourhoodSearch::new(problem);
    let (is_repair, began) = (problem.change_cost.is_some(), thread.work());
    if thread.is_first && (is_repair || !problem.is_slow_to_price) {
        let mut state = incumbent.state();
        anneal::polish(&mut state, 0..problem.days, if is_repair { 10 } else { 4 }, thread);
        respond::fill_gaps(&mut state, thread);
        trim::empty_uneven_days(&mut state);
        incumbent.offer(&state.rows, state.cost);
    }
    if is_repair {
        neighbourhoods.close_gaps(incumbent, thread);
        neighbourhoods.work_until(began + OPENING_WORK, incumbent, thread);
    }
    let (mut whole, mut proof) = (Whole::new(incumbent, thread), Proof::new(incumbent));
    if problem.is_slow_to_price && !is_repair && anneal_or_dive(incumbent, &mut whole, crew, thread) {
        return;
    }
    let is_small = problem.cells() <= EXACT_CELLS && problem.slots.len() <= EXACT_CELLS;
    let mut exact = (thread.is_first && is_small && !problem.frames.has_open()).then(|| Exact::new(problem));
    let needs_flow = *crew.agree(|| whole.needs_flow(problem, crew, thread));
    let mut flows = Flows::new(problem).filter(|_| needs_flow);
    while !*crew.agree(|| thread.is_spent()) {
        let began = thread.work();
        let has_flowed = flows.as_mut().is_some_and(|flows| flows.attempt(incumbent, crew, thread));
        let has_dived = whole.attempt(incumbent, crew, thread);
        let turn =
            if has_flowed || has_dived { turn_after(problem, thread.work() - began) } else { thread.work_left() };
        let until = thread.work() + turn;
        if thread.is_first {
            proof.advance(incumbent, &mut whole, thread.work() + turn / 2, thread);
            exact.take_if(|exact| !exact.advance(incumbent, thread.work() + turn, thread));
        }
        reheat_until(until, incumbent, crew, thread);
        neighbourhoods.close_gaps(incumbent, thread);
        neighbourhoods.work_until(until, incumbent, thread);
    }
}

/// Anneals for a while, and dives if the budget allows. Unless the dive does better, anneals for all the rest, and
/// returns true.
fn anneal_or_dive(incumbent: &Incumbent<'_>, whole: &mut Whole, crew: &Crew, thread: &mut WorkerThread<'_>) -> bool {
    let problem = incumbent.problem;
    let melt = |melt: Melt, thread: &mut WorkerThread<'_>| {
        cool(problem, || incumbent.best().rows.clone(), melt, (crew, thread), |rows, cost| incumbent.offer(rows, cost));
    };
    if *crew.agree(|| whole.affordable_rounds(problem, crew.size(), thread) >= FEWEST_SLOW_ROUNDS) {
        let moves = whole.round_work(problem) * 1_000 / MOVE_WORK * 15 / crew.size() as u64;
        melt(Melt { moves, share_of_budget: 0.02, heat: 1.0 }, thread);
        let annealed = *crew.agree(|| incumbent.best().cost);
        whole.attempt(incumbent, crew, thread);
        if *crew.agree(|| incumbent.best().cost < annealed) {
            return false;
        }
    }
    let mut earlier = 0;
    while let Some(next) = *crew.agree(|| (!thread.is_spent()).then(|| next_melt(problem, earlier, thread))) {
        melt(next, thread);
        earlier += 1;
    }
    true
}

/// Each is several times as long as the last, and the last that fits takes nearly all that is left.
fn next_melt(problem: &Problem, earlier: u32, thread: &WorkerThread<'_>) -> Melt {
    let cells = problem.cells() as f64;
    let moves = cells * (FIRST_MOVES_A_CELL * 8f64.powi(earlier.min(8) as i32)).min(MOST_MOVES_A_CELL);
    let is_last = (thread.work_left() * 1_000 / MOVE_WORK) as f64 <= 8.0 * moves;
    Melt { moves: if is_last { u64::MAX >> 8 } else { moves as u64 }, share_of_budget: 0.985, heat: 1.0 }
}

/// Undoes whatever differs from the given rows and gains nothing.
fn settle(incumbent: &Incumbent<'_>, given: &Rows) {
    let (mut state, kept) = (incumbent.state(), State::new(incumbent.problem, given.clone()));
    if kept.cost <= state.cost {
        return incumbent.offer(given, kept.cost);
    }
    for (person, row) in given.iter().enumerate() {
        for edit in state.edits_for(person, 0, row) {
            state.attempt(&mut [edit], false, Some(Cost::ZERO));
        }
    }
    incumbent.offer(&state.rows, state.cost);
}
