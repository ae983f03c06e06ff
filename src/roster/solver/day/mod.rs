//! A plan of one day, as Dantzig's covering programme over pools of alike people.

mod burden;
mod draft;
mod exact;
mod explicit;
mod family;
mod frames;
mod greedy;
mod implicit;
mod problem;
mod programme;
#[cfg(test)]
pub mod tests;

use std::cell::Cell;

use burden::{Aim, Burden};
use draft::{Draft, Progress};
use exact::Solved;
use family::Family;
use problem::DayProblem;
use programme::Programme;

use crate::roster::model::Model;
use crate::roster::score::score;
use crate::roster::solution::{Listener, SolverResult};
use crate::roster::{Plan, Request, Start};
use crate::scenario::Money;
use crate::solving::{Budget, portion};

/// Up to so many columns, listing them beats counting events.
const MANY_COLUMNS: usize = 2_000;
/// A family is counted if it has so many forms for each row that it takes, while the rows stay this few.
const FORMS_A_ROW: usize = 1;
const MOST_IMPLICIT_ROWS: usize = 2_600;
/// The most work that a first plan spends on a run of single moves, and on its relaxation.
const FIRST_STEPS: u64 = 5_000;
const FIRST_RELAXATION: u64 = 150_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DayMethod {
    /// `Explicit` or `Implicit`, by size.
    Auto,
    /// Chvátal's rule: the shift that costs least for each short period that it covers.
    Greedy,
    RandomGreedy,
    /// Bar-Yehuda and Even's, extended to multiple cover.
    PrimalDual,
    LpRounding,
    Explicit,
    /// Counts events wherever that is exact, and lists the other forms.
    Implicit,
}

/// `None` for a plan of several days, and where the best cover breaks a coupling that the programme does not hold.
pub fn solve(model: &Model, request: &Request, listener: Listener) -> Option<SolverResult> {
    if model.days() != 1 || !model.lists_every_form() {
        return None;
    }
    // Half is kept for whoever takes over, should one of those rules break.
    let parts: u32 = if model.couplings().any(|it| problem::PartTimeCap::of(model, it).is_none()) { 2 } else { 1 };
    let request = Request { start: request.start.clone(), budget: portion(&request.budget, 0, parts, u64::MAX) };
    run(model, &request, DayMethod::Auto, listener).and_then(|(found, is_whole_story)| is_whole_story.then_some(found))
}

/// `None` for a plan of several days. Rules that the programme does not hold may be broken.
pub fn solve_with(model: &Model, request: &Request, method: DayMethod, listener: Listener) -> Option<SolverResult> {
    run(model, request, method, listener).map(|(found, _)| found)
}

/// What [`named`] makes of the method's best draft.
fn run(model: &Model, request: &Request, method: DayMethod, listener: Listener) -> Option<(SolverResult, bool)> {
    if model.days() != 1 {
        return None;
    }
    let problem = DayProblem::new(model, request)?;
    let start = earlier(&request.start).map_or_else(|| Draft::empty(&problem), |plan| Draft::from_plan(&problem, plan));
    let told: Cell<Option<(Burden, Option<i128>)>> = Cell::new(None);
    let progress = |draft: &Draft, bound: Option<i128>| {
        let news = Some((draft.burden(), bound));
        if told.replace(news) != news
            && let (found, true) = named(Solved { draft: draft.clone(), proven: false, bound }, &start, &request.start)
        {
            listener(found);
        }
    };
    Some(named(cover(start.clone(), method, &request.budget, &progress), &start, &request.start))
}

fn earlier(start: &Start) -> Option<&Plan> {
    match start {
        Start::Afresh => None,
        Start::Guess(plan) | Start::Repair { plan, .. } => Some(plan),
    }
}

/// Gives the shifts to people, and tells whether the scorer finds nothing that the programme did not count.
fn named(Solved { mut draft, proven, bound }: Solved, given: &Draft, start: &Start) -> (SolverResult, bool) {
    let (model, earlier) = (draft.problem.model, earlier(start));
    let change_cost = if let Start::Repair { change_cost, .. } = start { *change_cost } else { Money::ZERO };
    draft.restore_breaks(given);
    let mut plan = draft.plan(earlier);
    let mut rank = score(model, &plan).rank;
    rank.cost += change_cost * earlier.map_or(0, |it| plan.moves_from(it).len()) as i64;
    let is_whole_story = Burden::of_rank(rank) <= draft.burden();
    if let Some(earlier) = earlier.filter(|earlier| score(model, earlier).rank <= rank) {
        plan = earlier.clone();
    }
    let bound = bound.filter(|_| i128::from(rank.shared) == draft.burden()[Aim::Shared]).map(Money::from_ticks);
    (SolverResult { bound, is_proven: proven && is_whole_story, ..SolverResult::unproven(plan) }, is_whole_story)
}

fn cover<'a>(start: Draft<'a>, method: DayMethod, budget: &Budget, progress: Progress) -> Solved<'a> {
    let problem = start.problem;
    let unproven = |draft: Draft<'a>| Solved { draft, proven: false, bound: None };
    let families: Option<Vec<Family>> = match method {
        DayMethod::Greedy => return unproven(greedy::chvatal(Draft::empty(problem), budget)),
        DayMethod::RandomGreedy => return unproven(greedy::randomised(problem, budget, progress)),
        DayMethod::PrimalDual => {
            let mut draft = Draft::empty(problem);
            greedy::cover_by_duals(&mut draft, budget);
            return unproven(greedy::finished(draft, budget));
        }
        DayMethod::LpRounding => {
            return unproven(exact::round(problem, exact::relaxed_counts(problem, budget).unwrap_or_default(), budget));
        }
        DayMethod::Explicit => None,
        DayMethod::Implicit => family::families(problem, 0, usize::MAX),
        DayMethod::Auto if problem.columns() <= MANY_COLUMNS => None,
        DayMethod::Auto => family::families(problem, FORMS_A_ROW, MOST_IMPLICIT_ROWS),
    };
    let first = problem.frames.coarsely(|| first_plan(start, budget, progress));
    progress(&first, None);
    exact::solve(Programme::new(problem, families.unwrap_or_default()), first, budget, progress)
}

/// A greedy cover that builds on `start`; for a large day, the rounded relaxation if that is better.
fn first_plan<'a>(start: Draft<'a>, budget: &Budget, progress: Progress) -> Draft<'a> {
    let problem = start.problem;
    let brief = |parts: u32, most: u64| portion(budget, problem.frames.work(), parts, most);
    let mut first = greedy::chvatal(start, &brief(4, FIRST_STEPS));
    if problem.columns() > MANY_COLUMNS {
        progress(&first, None);
        if let Some(counts) = exact::relaxed_counts(problem, &brief(2, FIRST_RELAXATION)) {
            let rounded = exact::round(problem, counts, &brief(2, 4 * FIRST_STEPS));
            first = std::cmp::min_by_key(first, rounded, Draft::burden);
        }
    }
    first.descend(&brief(4, FIRST_STEPS));
    first
}
