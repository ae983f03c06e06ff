//! Among plans of equal cost, the one with the least needless work.

use std::time::{Duration, Instant};

use super::edit::Edit;
use super::energy::Energy;
use super::moves::Move;
use super::region::Region;
use super::state::State;
use crate::roster::solver::problem::{Cost, Form};
use crate::roster::solver::random::RandomGenerator;
use crate::solving::Budget;

/// The walk ends after so many moves for each cell, within these limits, have found nothing to spare.
const PATIENCE: usize = 60;
const PATIENCE_LIMITS: (usize, usize) = (3_000, 20_000);

/// The search has spent the budget, so this is how long the walk may go on past its deadline.
const GRACE: Duration = Duration::from_millis(10);

/// Whether demand can do without the cell in all its slots, or with `in_part` for nothing in some.
fn is_spare(state: &State<'_>, person: usize, day: usize, in_part: bool) -> bool {
    let (problem, form) = (state.problem, state.rows[person][day]);
    let has_extra = |slot: usize| state.cover[slot] > problem.slots[slot].desired.max(problem.slots[slot].required);
    if form.is_off() {
        return false;
    }
    let slots = problem.slots_of(person, day, form);
    let slots = || slots.iter().copied();
    let is_free = || slots().all(|slot| !has_extra(slot) || problem.slots[slot].over == Cost::ZERO);
    match in_part {
        false => slots().all(has_extra),
        true => is_free() && (slots().all(has_extra) || problem.frames.choices[problem.choice(form)].is_flexible),
    }
}

/// Drops each spare shift, and each run of them, that costs nothing to drop. Returns whether there was one.
pub fn drop_spare_shifts(state: &mut State<'_>) -> bool {
    let (days, mut has_dropped) = (state.problem.days, false);
    for (person, start) in (0..state.rows.len()).flat_map(|person| (0..days).map(move |day| (person, day))) {
        let run = (start..days).take_while(|&day| is_spare(state, person, day, false)).take(14).count();
        let mut lengths = (1..=run).rev().filter(|&length| length == run || length == 1);
        has_dropped |= lengths.any(|it| {
            state.attempt(&mut state.edits_for(person, start, &vec![Form::OFF; it]), false, Some(Cost::ZERO))
        });
    }
    has_dropped
}

/// Where work is shared out, one person's spare shift may be what balances another's. So each in turn gives one up,
/// until the plan costs no more than it did. Returns whether it came to that.
fn drop_spare_shifts_together(state: &mut State<'_>) -> bool {
    if state.problem.couplings.iter().all(|coupling| coupling.is_daily()) {
        return false;
    }
    let mut trial = state.clone();
    for person in 0..state.rows.len() {
        if let Some(day) = (0..state.problem.days).find(|&day| is_spare(&trial, person, day, false)) {
            trial.attempt(&mut trial.edits_for(person, day, &[Form::OFF]), false, None);
            if trial.cost <= state.cost && trial.rows[person][day].is_off() {
                *state = trial;
                return true;
            }
        }
    }
    false
}

/// Where totals must be even, two people who are both ahead hold each other there: either one alone who gives up a
/// shift is as far from the other as they were from the rest. So each day is tried with no one at work.
pub fn empty_uneven_days(state: &mut State<'_>) {
    if state.problem.couplings.iter().all(|coupling| coupling.is_daily() || coupling.cost.is_only_money()) {
        return;
    }
    for start in 0..state.problem.days {
        if state.cost.is_only_money() {
            return;
        }
        let mut trial = state.clone();
        for person in 0..state.rows.len() {
            trial.attempt(&mut trial.edits_for(person, start, &[Form::OFF]), false, None);
        }
        if trial.cost.given_way() < state.cost.given_way() {
            *state = trial;
        }
    }
}

/// Gives each shift with changes of post the fewest that cost no more.
fn drop_needless_changes(state: &mut State<'_>, seed: u64) {
    let cells = (0..state.rows.len()).flat_map(|person| (0..state.problem.days).map(move |day| (person, day)));
    let changing: Vec<(usize, usize)> =
        cells.filter(|&(person, day)| state.rows[person][day].posts.has_changes()).collect();
    let Some(mut energy) = (!changing.is_empty()).then(|| Energy::firm(state)) else { return };
    let mut random = RandomGenerator::new(seed);
    for (person, day) in changing {
        let Form { frame, posts: held } = state.rows[person][day];
        let posts = energy.best_posts(state, (person, day), frame, held.skills(), &mut random);
        let edit = Edit { person, day, form: Form { frame, posts } };
        if posts.iter().count() < held.iter().count() && state.attempt(&mut [edit], false, Some(Cost::ZERO)) {
            energy.follow(state);
        }
    }
}

/// Also walks among plans that cost no more, since a spare shift may first have to pass to someone else, and a
/// flexible one may only be too long. The plan is left as it was after the last gain.
pub fn trim(state: &mut State<'_>, budget: &Budget) {
    let (seed, is_overdue) = (budget.seed, || budget.deadline.is_some_and(|it| Instant::now() > it + GRACE));
    while drop_spare_shifts(state) || drop_spare_shifts_together(state) {}
    drop_needless_changes(state, seed);
    let (problem, cells) = (state.problem, state.rows.len() * state.problem.days);
    let may_gain = |state: &State<'_>| {
        (0..cells)
            .map(|at| (at / problem.days, at % problem.days))
            .any(|(person, day)| is_spare(state, person, day, true))
    };
    let patience = (PATIENCE * cells).clamp(PATIENCE_LIMITS.0, PATIENCE_LIMITS.1);
    let (mut walk, mut step, mut random) = (state.clone(), Move::default(), RandomGenerator::new(seed));
    let region = Region::everyone(problem, 0..problem.days);
    let (round, mut idle) = (cells.clamp(50, patience), 0);
    for _ in 0..8 * patience / round {
        if idle >= patience || is_overdue() || !may_gain(&walk) {
            break;
        }
        let mut has_gained = false;
        for _ in 0..round {
            step.draw(&walk, &region, None, &mut random);
            let added = step.added_work(&walk);
            has_gained |= added <= 0 && step.attempt(&mut walk, Cost::ZERO) && added < 0;
        }
        idle += round;
        if drop_spare_shifts(&mut walk) || drop_spare_shifts_together(&mut walk) || has_gained {
            (*state, idle) = (walk.clone(), 0);
        }
    }
}
