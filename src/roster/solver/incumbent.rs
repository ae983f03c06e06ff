//! What the threads of a search share: the best plan, the bound, and the last relaxation.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::local_search::state::State;
use super::problem::{Cost, Problem, Rows};
use super::relaxation::Relaxation;
use crate::roster::solution::SolverResult;

/// Reports are so many times their own length apart, which keeps scoring them a small share of the time.
const REPORT_SPACING: u32 = 10;

/// Hears of better plans and bounds, from any thread.
pub type SharedListener<'a> = &'a (dyn Fn(SolverResult) + Sync);

pub struct Incumbent<'a> {
    pub problem: &'a Problem,
    best: Mutex<Best>,
    is_closed: AtomicBool,
    listener: SharedListener<'a>,
    next_report: Mutex<Instant>,
}

pub struct Best {
    pub rows: Rows,
    pub cost: Cost,
    pub relaxation: Relaxation,
    /// No plan that keeps the personal rules has a lower weighed cost.
    pub lower_bound: Option<f64>,
    /// The same among plans that also keep every hard rule across people.
    pub fair_lower_bound: Option<f64>,
    /// No plan that keeps the personal rules has fewer people missing.
    pub least_missing: i64,
    /// Proven: no plan holds everything.
    pub must_give_way: bool,
    is_news: bool,
}

impl Best {
    /// In steps of money, among plans that give way no more than this one.
    fn bound(&self, problem: &Problem) -> Option<i64> {
        let fair_lower_bound = self.fair_lower_bound.filter(|_| !self.cost.breaks_shared_rule());
        let lower_bound: f64 = self.lower_bound.into_iter().chain(fair_lower_bound).fold(0.0, f64::max);
        let money = lower_bound - self.cost.given_way().weigh(&problem.weights);
        // The slack absorbs the rounding of a sum of exact terms.
        let steps = (money - 1e-6 - 1e-12 * lower_bound).ceil().max(0.0) as i64;
        (!self.cost.breaks_personal_rule()).then_some(steps)
    }

    /// An infinite lower bound says that no plan keeps the personal rules.
    pub fn raise_lower_bound(&mut self, lower_bound: f64) {
        self.must_give_way |= lower_bound.is_infinite();
        self.lower_bound =
            Some(self.lower_bound.unwrap_or(0.0).max(if lower_bound.is_finite() { lower_bound } else { 0.0 }));
    }

    pub fn is_cheapest(&self, problem: &Problem) -> bool {
        self.bound(problem) >= Some(self.cost.steps())
    }

    fn found(&self, problem: &Problem) -> SolverResult {
        let bound = self.bound(problem).map(|steps| problem.step * steps);
        SolverResult { plan: problem.plan_of(&self.rows), bound, must_give_way: self.must_give_way, is_proven: false }
    }
}

impl<'a> Incumbent<'a> {
    pub fn new(
        problem: &'a Problem,
        rows: Rows,
        cost: Cost,
        relaxation: Relaxation,
        listener: SharedListener<'a>,
    ) -> Self {
        let best: Best = Best {
            rows,
            cost,
            relaxation,
            lower_bound: None,
            fair_lower_bound: None,
            least_missing: 0,
            must_give_way: false,
            is_news: true,
        };
        Self {
            problem,
            best: Mutex::new(best),
            is_closed: AtomicBool::new(false),
            listener,
            next_report: Mutex::new(Instant::now()),
        }
    }

    pub fn best(&self) -> MutexGuard<'_, Best> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn state(&self) -> State<'a> {
        let rows = self.best().rows.clone();
        State::new(self.problem, rows)
    }

    /// Set once the best plan is proven.
    pub fn closed(&self) -> &AtomicBool {
        &self.is_closed
    }

    /// Takes a plan that is no worse than the best.
    pub fn offer(&self, rows: &Rows, cost: Cost) {
        self.update(|best| {
            if cost <= best.cost {
                best.cost = cost;
                best.rows.clone_from(rows);
            }
        });
    }

    pub fn update(&self, change: impl FnOnce(&mut Best)) {
        let mut best = self.best();
        let before = (best.cost, best.bound(self.problem));
        change(&mut best);
        best.is_news |= before != (best.cost, best.bound(self.problem));
        if best.is_cheapest(self.problem)
            && best.cost.given_way() <= Cost::missing(best.least_missing)
            && !best.cost.breaks_shared_rule()
        {
            self.is_closed.store(true, Ordering::Relaxed);
        }
        let now_holds = best.cost.is_only_money() && !before.0.is_only_money();
        drop(best);
        self.report(now_holds);
    }

    fn report(&self, is_urgent: bool) {
        let Ok(mut next_report) = self.next_report.try_lock() else { return };
        let began = Instant::now();
        if (began < *next_report && !is_urgent) || !std::mem::take(&mut self.best().is_news) {
            return;
        }
        (self.listener)(self.found());
        *next_report = Instant::now() + began.elapsed() * REPORT_SPACING;
    }

    pub fn found(&self) -> SolverResult {
        SolverResult { is_proven: self.is_closed.load(Ordering::Relaxed), ..self.best().found(self.problem) }
    }
}
