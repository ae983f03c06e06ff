//! Random small changes to a plan.

use std::ops::Range;

use super::state::{Edit, State};
use crate::roster::solver::problem::{Cost, Form, Problem};
use crate::roster::solver::random::RandomGenerator;

/// Blocks of a swap are at most this long, and two parts of one move at most `REACH` days apart.
const LONGEST_BLOCK: usize = 7;
const REACH: usize = 21;

#[derive(Default)]
pub struct Move {
    edits: [Edit; 2],
    count: usize,
    keeps_cover: bool,
}

impl Move {
    /// Makes the move if it adds at most `allowance`.
    pub fn attempt(&mut self, state: &mut State<'_>, allowance: Cost) -> bool {
        self.count > 0 && state.attempt(&mut self.edits[..self.count], self.keeps_cover, Some(allowance))
    }

    /// Takes back the move just made, which can then be attempted again.
    pub fn undo(&mut self, state: &mut State<'_>) {
        state.attempt(&mut self.edits[..self.count], self.keeps_cover, None);
    }

    /// The (person, day) cells that the move would change.
    pub fn changes(&self, state: &State<'_>) -> impl Iterator<Item = (usize, usize)> {
        self.edits[..self.count].iter().flat_map(|edit| {
            let changed = (edit.start..).zip(&edit.cells).filter(|&(day, &cell)| state.rows[edit.person][day] != cell);
            changed.map(|(day, _)| (edit.person, day))
        })
    }

    /// The minutes of work that it would add.
    pub fn added_work(&self, state: &State<'_>) -> i32 {
        let minutes = |cells: &[Form]| {
            cells.iter().map(|&it| state.problem.choices[state.problem.choice(it)].minutes).sum::<i32>()
        };
        let added =
            |edit: &Edit| minutes(&edit.cells) - minutes(&state.rows[edit.person][edit.start..][..edit.cells.len()]);
        self.edits[..self.count].iter().map(added).sum()
    }

    /// Draws a move inside `days`.
    pub fn draw(&mut self, state: &State<'_>, days: &Range<usize>, rng: &mut RandomGenerator) {
        (self.count, self.keeps_cover) = (0, false);
        let person = rng.below(state.rows.len());
        let day = rng.within(days.clone());
        let is_flexible = !state.problem.neighbours[state.problem.choice(state.rows[person][day])].is_empty();
        match rng.below(if is_flexible { 16 } else { 10 }) {
            0..=3 => self.swap(state, person, block(day, LONGEST_BLOCK, days, rng), None, rng),
            4 | 5 => {
                let second: Range<usize> = block(near(day, days, rng), 4, days, rng);
                self.swap(state, person, block(day, 4, days, rng), Some(second), rng);
            }
            6 => self.assign(state, person, block(day, 3, days, rng), rng),
            7 | 8 => self.transpose(state, person, block(day, 3, days, rng), near(day, days, rng), days),
            9 => self.reassign(state, person, [day, near(day, days, rng)], any_form, rng),
            10..=12 => self.reassign(state, person, [day, day], similar_form, rng),
            13 => self.reassign(state, person, [day, near(day, days, rng)], similar_form, rng),
            _ => {
                self.reassign(state, person, [day, day], similar_form, rng);
                let other = rng.below(state.rows.len());
                if other != person {
                    self.reassign(state, other, [day, day], similar_form, rng);
                }
            }
        }
    }

    /// Starts an edit that holds the person's present cells.
    fn open(&mut self, state: &State<'_>, person: usize, days: Range<usize>) -> &mut Edit {
        let edit = &mut self.edits[self.count];
        self.count += 1;
        (edit.person, edit.start) = (person, days.start);
        edit.cells.clear();
        edit.cells.extend_from_slice(&state.rows[person][days]);
        edit
    }

    fn swap(
        &mut self,
        state: &State<'_>,
        person: usize,
        first: Range<usize>,
        second: Option<Range<usize>>,
        rng: &mut RandomGenerator,
    ) {
        let other = rng.below(state.rows.len());
        if state.rows[person][first.start] == state.rows[other][first.start] {
            return;
        }
        let second = second.unwrap_or(first.clone());
        let span = first.start.min(second.start)..first.end.max(second.end);
        for (taker, giver) in [(person, other), (other, person)] {
            let edit = self.open(state, taker, span.clone());
            first.clone().chain(second.clone()).for_each(|day| edit.cells[day - span.start] = state.rows[giver][day]);
        }
        self.keeps_cover = state.problem.count_alike(person, other);
    }

    fn assign(&mut self, state: &State<'_>, person: usize, days: Range<usize>, rng: &mut RandomGenerator) {
        let form = any_form(state.problem, state.rows[person][days.start], rng);
        self.open(state, person, days).cells.fill(form);
    }

    /// Exchanges a block of one row with the block of the same row that starts on `other`.
    fn transpose(&mut self, state: &State<'_>, person: usize, block: Range<usize>, other: usize, days: &Range<usize>) {
        if other + block.len() <= days.end && state.rows[person][other] != state.rows[person][block.start] {
            let (first, last) = (other.min(block.start), other.max(block.start));
            let edit = self.open(state, person, first..last + block.len());
            (0..block.len()).for_each(|along| edit.cells.swap(along, last - first + along));
        }
    }

    fn reassign(
        &mut self,
        state: &State<'_>,
        person: usize,
        days: [usize; 2],
        pick: fn(&Problem, Form, &mut RandomGenerator) -> Form,
        rng: &mut RandomGenerator,
    ) {
        let (first, last) = (days[0].min(days[1]), days[0].max(days[1]));
        let edit = self.open(state, person, first..last + 1);
        for day in days {
            edit.cells[day - first] = pick(state.problem, state.rows[person][day], rng);
        }
    }
}

fn block(start: usize, longest: usize, days: &Range<usize>, rng: &mut RandomGenerator) -> Range<usize> {
    start..days.end.min(start + 1 + rng.below(longest))
}

fn near(day: usize, days: &Range<usize>, rng: &mut RandomGenerator) -> usize {
    rng.within(day.saturating_sub(REACH).max(days.start)..days.end.min(day + REACH))
}

fn any_form(problem: &Problem, present: Form, rng: &mut RandomGenerator) -> Form {
    if present != 0 && rng.below(3) == 0 { 0 } else { form_of(problem, rng.below(problem.choices.len()), rng) }
}

fn similar_form(problem: &Problem, present: Form, rng: &mut RandomGenerator) -> Form {
    match &problem.neighbours[problem.choice(present)][..] {
        [] => present,
        neighbours => form_of(problem, neighbours[rng.below(neighbours.len())] as usize, rng),
    }
}

fn form_of(problem: &Problem, choice: usize, rng: &mut RandomGenerator) -> Form {
    rng.within(problem.choices[choice].forms.clone()) as Form
}
