//! Company and separation as extra slots, so that a master over everyone can price them like cover.
//!
//! The slots see shifts and not their times, so they never charge more than the rule does.

use std::ops::Range;

use crate::roster::Span;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::problem::{Cost, Coupling, CouplingConstraint, Form, PricedSlot, Problem};

/// Everyone who serves is counted in the slots of each who needs them, so a larger group is left out.
const MOST_NEEDY: usize = 8;

#[derive(Clone, Copy)]
enum Seat {
    /// Taken by working the shift.
    Working,
    /// Taken by not working it. Someone is alone when every seat of theirs is taken.
    Absent,
    /// Taken by working any shift of its clique.
    Meeting,
}

#[derive(Default)]
pub struct CouplingSlots {
    /// In groups, each by day and then by shift.
    pub slots: Vec<PricedSlot>,
    /// For each person, the first slot of each group that counts them.
    seats: Vec<Vec<(usize, Seat)>>,
    days: Range<usize>,
    shifts: usize,
    /// By shift, the first of those that always meet it and each other.
    cliques: Vec<usize>,
    /// By shift, its parts if it is a combination, and else itself.
    parts: Vec<Vec<usize>>,
}

impl CouplingSlots {
    pub fn new(problem: &Problem, days: Range<usize>) -> Self {
        let shifts: usize =
            problem.frames.choices.iter().filter_map(|choice| choice.shift).max().map_or(0, |last| last + 1);
        let mut parts: Vec<Vec<usize>> = vec![Vec::new(); shifts];
        for duty in problem
            .frames
            .choices
            .iter()
            .filter_map(|choice| problem.frames.duties[choice.frames.start as usize].as_ref())
        {
            parts[duty.shift] = duty.shifts().iter().map(|part| part.shift).collect();
        }
        let shifts = parts.iter().flatten().max().map_or(0, |last| last + 1);
        let mut coupling_slots: Self = Self {
            slots: Vec::new(),
            seats: vec![Vec::new(); problem.subproblems.len()],
            days,
            shifts,
            cliques: cliques(problem, shifts),
            parts,
        };
        for coupling in &problem.couplings {
            match &coupling.kind {
                Coupling::Company { cells, with } if coupling.bound <= MOST_NEEDY => {
                    for &own in &coupling.people[..coupling.bound] {
                        let others = with.iter().filter(|&&other| other != own).map(|&other| (other, Seat::Absent));
                        let seats: Vec<(usize, Seat)> = others.chain([(own, Seat::Working)]).collect();
                        coupling_slots.add_group(coupling, &seats, seats.len() - 1, |day, shift| cells.has(day, shift));
                    }
                }
                Coupling::Separation { cells } => {
                    let seats: Vec<(usize, Seat)> = coupling.people.iter().map(|&it| (it, Seat::Meeting)).collect();
                    let cliques = coupling_slots.cliques.clone();
                    let is_whole =
                        |day: i32, first: usize| (0..shifts).all(|it| cliques[it] != first || cells.has(day, it));
                    let overlaps: Vec<bool> = (0..shifts).map(|shift| always_meet(problem, shift, shift)).collect();
                    coupling_slots.add_group(coupling, &seats, 1, |day, first| overlaps[first] && is_whole(day, first));
                }
                Coupling::Company { .. }
                | Coupling::Shares { .. }
                | Coupling::Spread { .. }
                | Coupling::Ratio { .. }
                | Coupling::Pay { .. } => {}
            }
        }
        coupling_slots
    }

    /// `seats` are by person. Each one taken beyond `room` is a breach, on the days and shifts that it `binds`.
    fn add_group(
        &mut self,
        coupling: &CouplingConstraint,
        seats: &[(usize, Seat)],
        room: usize,
        binds: impl Fn(i32, usize) -> bool,
    ) {
        seats.iter().for_each(|&(person, seat)| self.seats[person].push((self.slots.len(), seat)));
        let (desired, most) = (room as i32, self.seats.len() as i32 + 1);
        for day in self.days.clone() {
            self.slots.extend((0..self.shifts).map(|shift| {
                let over = if binds(day as i32, shift) { coupling.cost } else { Cost::ZERO };
                PricedSlot { day, required: 0, desired, most, under: Cost::ZERO, over, is_squared: false }
            }));
        }
    }

    /// How many each slot counts in a plan.
    pub fn seated(&self, state: &State<'_>) -> Vec<i32> {
        let mut seated: Vec<i32> = vec![0; self.slots.len()];
        for (person, row) in state.rows.iter().enumerate().filter(|&(person, _)| self.counts(person)) {
            self.taken(state.problem, person, &row[self.days.clone()]).for_each(|slot| seated[slot] += 1);
        }
        seated
    }

    /// The slots that count a person who works `cells` on its days.
    pub fn taken(&self, problem: &Problem, person: usize, cells: &[Form]) -> impl Iterator<Item = usize> {
        let worked = move |(stage, &form): (usize, &Form)| (stage, problem.frames.choices[problem.choice(form)].shift);
        self.seats.get(person).into_iter().flatten().flat_map(move |&seat| {
            cells.iter().enumerate().map(worked).flat_map(move |(stage, shift)| self.taken_on(seat, stage, shift))
        })
    }

    fn taken_on(
        &self,
        (first, seat): (usize, Seat),
        stage: usize,
        worked: Option<usize>,
    ) -> impl Iterator<Item = usize> {
        // A day is charged once, so of several shifts only the first takes a seat.
        let parts: &[usize] = worked.map_or(&[], |shift| &self.parts[shift]);
        let clique = parts.first().map(|&shift| self.cliques[shift]);
        let is_taken = move |&shift: &usize| match seat {
            Seat::Working => parts.first() == Some(&shift),
            Seat::Absent => !parts.contains(&shift),
            Seat::Meeting => clique == Some(shift),
        };
        (0..self.shifts).filter(is_taken).map(move |shift| first + stage * self.shifts + shift)
    }

    /// What working a shift, or none, on one of its days costs a person at these `prices` of its slots.
    pub fn toll(&self, person: usize, prices: &[f32], day: usize, shift: Option<usize>) -> f32 {
        let stage = day - self.days.start;
        let taken = self.seats.get(person).into_iter().flatten().flat_map(|&seat| self.taken_on(seat, stage, shift));
        taken.map(|slot| prices[slot]).sum()
    }

    pub fn counts(&self, person: usize) -> bool {
        self.seats.get(person).is_some_and(|seats| !seats.is_empty())
    }
}

/// Only shifts that every rule of separation treats alike are put together.
fn cliques(problem: &Problem, shifts: usize) -> Vec<usize> {
    let apart = || {
        problem
            .couplings
            .iter()
            .filter_map(|it| if let Coupling::Separation { cells } = &it.kind { Some(cells) } else { None })
    };
    let mut cliques: Vec<usize> = (0..shifts).collect();
    for shift in (0..shifts).filter(|&shift| apart().next().is_some() && always_meet(problem, shift, shift)) {
        let suits = |other: usize| {
            apart().all(|cells| cells.shifts.contains(shift) == cells.shifts.contains(other))
                && always_meet(problem, other, other)
                && always_meet(problem, shift, other)
        };
        let joins =
            |&first: &usize| cliques[first] == first && (0..shift).all(|other| cliques[other] != first || suits(other));
        cliques[shift] = (0..shift).find(joins).unwrap_or(shift);
    }
    cliques
}

/// Whether anyone on the one shift is at some time at work with anyone on the other.
fn always_meet(problem: &Problem, one: usize, other: usize) -> bool {
    let core = |shift: usize| {
        let spans = problem
            .frames
            .duties
            .iter()
            .flatten()
            .flat_map(|duty| duty.shifts())
            .filter(|duty| duty.shift == shift)
            .filter_map(|duty| duty.span);
        spans.reduce(|core, span| Span { start: core.start.max(span.start), end: core.end.min(span.end) })
    };
    core(one).zip(core(other)).map_or(one == other, |(one, other)| one.start < other.end && other.start < one.end)
}
