//! Among plans of equal cost, the one with the least needless work.

use super::moves::Move;
use super::state::{Edit, State};
use crate::roster::solver::problem::Cost;
use crate::roster::solver::random::RandomGenerator;

/// The walk ends after so many moves for each cell, within these limits, have found nothing to spare.
const PATIENCE: usize = 60;
const PATIENCE_LIMITS: (usize, usize) = (3_000, 20_000);

/// Whether demand can do without the cell in all its slots, or with `in_part` for nothing in some.
fn is_spare(state: &State<'_>, person: usize, day: usize, in_part: bool) -> bool {
    let (problem, form) = (state.problem, state.rows[person][day]);
    let has_extra = |slot: usize| state.cover[slot] > problem.slots[slot].desired.max(problem.slots[slot].required);
    let slots = || problem.slots_of(person, day, form);
    let is_free = || slots().all(|slot| !has_extra(slot) || problem.slots[slot].over == Cost::ZERO);
    match in_part {
        _ if form == 0 => false,
        false => slots().all(has_extra),
        true => is_free() && (slots().all(has_extra) || !problem.neighbours[problem.choice(form)].is_empty()),
    }
}

/// Drops each spare shift, and each run of them, that costs nothing to drop. Returns whether there was one.
pub fn drop_spare_shifts(state: &mut State<'_>) -> bool {
    let (days, mut has_dropped) = (state.problem.days, false);
    for (person, start) in (0..state.rows.len()).flat_map(|person| (0..days).map(move |day| (person, day))) {
        let run = (start..days).take_while(|&day| is_spare(state, person, day, false)).take(14).count();
        let mut lengths = (1..=run).rev().filter(|&length| length == run || length == 1);
        has_dropped |=
            lengths.any(|it| state.attempt(&mut [Edit { person, start, cells: vec![0; it] }], false, Some(Cost::ZERO)));
    }
    has_dropped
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
            trial.attempt(&mut [Edit { person, start, cells: vec![0] }], false, None);
        }
        if trial.cost.given_way() < state.cost.given_way() {
            *state = trial;
        }
    }
}

/// Also walks among plans that cost no more, since a spare shift may first have to pass to someone else, and a
/// flexible one may only be too long. The plan is left as it was after the last gain.
pub fn trim(state: &mut State<'_>, seed: u64) {
    while drop_spare_shifts(state) {}
    let (problem, cells) = (state.problem, state.rows.len() * state.problem.days);
    let may_gain = |state: &State<'_>| {
        (0..cells)
            .map(|at| (at / problem.days, at % problem.days))
            .any(|(person, day)| is_spare(state, person, day, true))
    };
    let patience = (PATIENCE * cells).clamp(PATIENCE_LIMITS.0, PATIENCE_LIMITS.1);
    let (mut walk, mut step, mut random) = (state.clone(), Move::default(), RandomGenerator::new(seed));
    let (round, mut idle) = (cells.clamp(50, patience), 0);
    for _ in 0..8 * patience / round {
        if idle >= patience || !may_gain(&walk) {
            break;
        }
        let mut has_gained = false;
        for _ in 0..round {
            step.draw(&walk, &(0..problem.days), &mut random);
            let added = step.added_work(&walk);
            has_gained |= added <= 0 && step.attempt(&mut walk, Cost::ZERO) && added < 0;
        }
        idle += round;
        if drop_spare_shifts(&mut walk) || has_gained {
            (*state, idle) = (walk.clone(), 0);
        }
    }
}
