//! Solves the programme aim by aim, proving each before it is held; and rounds its relaxation.

use super::burden::{Aim, Burden};
use super::draft::{Draft, Progress};
use super::explicit::Relaxation;
use super::greedy;
use super::problem::{DayChoice, DayProblem};
use super::programme::Programme;
use crate::lp::{Goal, branch_and_report};
use crate::solving::{Budget, portion};

/// The work of the first search among the columns that pricing found, and the columns added after it.
/// Both grow by `GROWTH` from round to round.
const FIRST_SEARCH: u64 = 15_000;
const FIRST_WIDENING: usize = 1_000;
const GROWTH: usize = 3;
const MOST_COLUMNS: usize = 40_000;
/// The least work given to moving fewer cells among plans that are equally good.
const TIDYING: u64 = 10_000;

pub struct Solved<'a> {
    pub draft: Draft<'a>,
    pub proven: bool,
    /// In ticks, among plans that give way no more.
    pub bound: Option<i128>,
}

/// Improves on `draft`, in which everyone has a choice, until it is proven best or the budget is spent.
pub fn solve<'a>(
    mut programme: Programme<'a>,
    mut draft: Draft<'a>,
    budget: &Budget,
    progress: Progress,
) -> Solved<'a> {
    let mut unproven: Vec<Aim> = Vec::new();
    for aim in Aim::HARD {
        let share = portion(budget, programme.work(), 2, u64::MAX);
        if minimise(&mut programme, &mut draft, aim, &share, &|draft, _| progress(draft, None)) < draft.burden()[aim] {
            unproven.push(aim);
        }
        programme.hold(aim, draft.burden());
    }
    let held = draft.burden();
    // A plan that does better on an unproven aim may do worse on a later one, and the bound overlooks it.
    let can_trade = |&aim: &Aim| aim == Aim::Personal || aim == Aim::Missing && !programme.problem.shares.is_empty();
    let is_firm = !unproven.iter().any(can_trade);
    let is_sound = |draft: &Draft| is_firm && Aim::HARD.iter().all(|&aim| draft.burden()[aim] <= held[aim]);
    let bound = minimise(&mut programme, &mut draft, Aim::Cost, budget, &|draft, bound| {
        progress(draft, bound.filter(|_| is_sound(draft)));
    });
    if draft.burden()[Aim::Changes] > programme.problem.lower_bound()[Aim::Changes] {
        programme.hold(Aim::Cost, draft.burden());
        let share = portion(budget, programme.work(), 1, TIDYING + programme.work());
        minimise(&mut programme, &mut draft, Aim::Changes, &share, &|_, _| {});
    }
    let cost = draft.burden()[Aim::Cost];
    Solved { proven: unproven.is_empty() && bound >= cost, bound: is_sound(&draft).then_some(bound.min(cost)), draft }
}

/// Lowers one aim of `draft`, and returns a proven lower bound on it.
fn minimise<'a>(
    programme: &mut Programme<'a>,
    draft: &mut Draft<'a>,
    aim: Aim,
    budget: &Budget,
    progress: Progress,
) -> i128 {
    let mut bound = programme.problem.lower_bound()[aim];
    if draft.burden()[aim] <= bound {
        return bound;
    }
    programme.seed(draft);
    programme.aim_at(aim);
    let Some(relaxation): Option<Relaxation> = programme.relax(budget) else { return bound };
    bound = bound.max(programme.unscaled(relaxation.objective));
    let mut left_out =
        if programme.known.len() == programme.full_size() { f64::INFINITY } else { relaxation.objective };
    let (mut work, mut columns) = (FIRST_SEARCH, FIRST_WIDENING);
    while bound < draft.burden()[aim] && !budget.is_spent(programme.work()) {
        progress(draft, Some(bound));
        let is_last = left_out.is_infinite() || programme.columns.len() >= MOST_COLUMNS;
        let share = portion(budget, programme.work(), 1, if is_last { u64::MAX } else { work });
        let reached = search(programme, draft, bound, &share, progress);
        bound = bound.max(programme.unscaled(reached.min(left_out)));
        if is_last || bound >= draft.burden()[aim] {
            break;
        }
        left_out = programme.widen(&relaxation, programme.scaled(draft.burden(), aim) - programme.goal().step, columns);
        (work, columns) = (work * GROWTH as u64, columns * GROWTH);
    }
    bound
}

/// Branch and bound on the columns that are listed. Returns its bound.
fn search<'a>(
    programme: &mut Programme<'a>,
    draft: &mut Draft<'a>,
    bound: i128,
    budget: &Budget,
    progress: Progress,
) -> f64 {
    let aim = programme.aim;
    let goal = Goal {
        below: Some(programme.scaled(draft.burden(), aim)),
        enough: Some(programme.scaled(Burden::of(aim, bound), aim)),
        ..programme.goal()
    };
    let stop = programme.stop(budget);
    let mut lp = std::mem::take(&mut programme.lp);
    let answer = branch_and_report(&mut lp, &goal, &stop, &mut |point| {
        if let Some(found) = programme.draft(&point.values).filter(|found| found.burden() < draft.burden()) {
            *draft = found;
            progress(draft, Some(bound));
        }
    });
    programme.lp = lp;
    answer.bound
}

/// The shifts of the relaxation's optimum, each with its fractional number of people.
pub fn relaxed_counts(problem: &DayProblem, budget: &Budget) -> Option<Vec<(f64, DayChoice)>> {
    let mut programme: Programme = Programme::new(problem, Vec::new());
    let mut idle = Draft::empty(problem);
    idle.complete(&Budget::of_work(0));
    programme.seed(&idle);
    for aim in Aim::HARD {
        programme.aim_at(aim);
        let least = programme.relax(budget)?.objective;
        programme.hold(aim, Burden::of(aim, programme.unscaled(least)));
    }
    programme.aim_at(Aim::Cost);
    programme.relax(budget)?;
    let counts = programme.columns.iter().map(|(column, choice)| (programme.lp.value(*column), choice.clone()));
    Some(counts.filter(|(count, choice)| *count > 1e-6 && problem.offers[choice.offer].frame.is_some()).collect())
}

/// Rounds each count down, then up, largest fraction first, where that lightens the plan.
pub fn round<'a>(problem: &'a DayProblem<'a>, mut counts: Vec<(f64, DayChoice)>, budget: &Budget) -> Draft<'a> {
    let whole = |count: f64| (count + 1e-6).floor();
    let rounded_down = counts.iter().flat_map(|(count, choice)| vec![choice.clone(); whole(*count) as usize]);
    let mut draft: Draft = Draft::of(problem, rounded_down.collect());
    counts.retain(|(count, _)| count - whole(*count) > 1e-6);
    counts.sort_by(|one, other| other.0.fract().total_cmp(&one.0.fract()));
    for (_, choice) in counts {
        if draft.is_open(choice.offer) {
            let mut more = draft.clone();
            more.push(choice);
            draft = std::cmp::min_by_key(draft, more, Draft::burden);
        }
    }
    greedy::chvatal(draft, budget)
}
