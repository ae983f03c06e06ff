//! A plan under search, with everything needed to price a change to it at once.
//!
//! A change is priced in three parts, any of which may show that it is not worth going on: the rows, the cover and the
//! rules across people. Once all three are priced, it can be made.

use super::couplings::CouplingState;
use super::cover::CoverChange;
use super::edit::{Edit, by_person};
use super::row::{Rewrite, RowBuffers, RowChange, RowState};
use crate::roster::solver::problem::{Cost, Form, Problem, Rows};

#[derive(Clone)]
pub struct State<'a> {
    pub problem: &'a Problem,
    pub rows: Rows,
    pub cost: Cost,
    pub row_states: Vec<RowState>,
    /// The sum of their costs.
    own_costs: Cost,
    pub cover: Vec<i32>,
    pub couplings: CouplingState,
    /// The parts of the change in hand.
    pub(super) row_changes: Vec<RowChange>,
    pub(super) cover_change: CoverChange,
    coupling_change: Cost,
    buffers: RowBuffers,
}

impl<'a> State<'a> {
    /// No cell of `rows` may be barred.
    pub fn new(problem: &'a Problem, rows: Rows) -> Self {
        let mut cover: Vec<i32> = vec![0; problem.slots.len()];
        for (person, row) in rows.iter().enumerate() {
            row.iter()
                .enumerate()
                .for_each(|(day, form)| problem.each_slot(person, day, form, |slot| cover[slot] += 1));
        }
        let people = problem.subproblems.iter().zip(&rows);
        let row_states: Vec<RowState> = people.map(|(own, row)| RowState::new(problem, own, row)).collect();
        let (own_costs, couplings) = (row_states.iter().map(|row| row.cost).sum(), CouplingState::new(problem, &rows));
        let slots: Cost = problem.slots.iter().zip(&cover).map(|(slot, &people)| slot.cost(people)).sum();
        Self {
            problem,
            rows,
            cost: slots + own_costs + couplings.cost(problem),
            row_states,
            own_costs,
            cover,
            couplings,
            row_changes: Vec::new(),
            cover_change: CoverChange::default(),
            coupling_change: Cost::ZERO,
            buffers: RowBuffers::default(),
        }
    }

    /// A `most` is as protected as a person's own rules, so breaking one of those may then be the lesser evil.
    pub fn is_above_a_most(&self) -> bool {
        (self.cost - self.own_costs).breaks_personal_rule()
    }

    pub fn is_clean(&self, person: usize) -> bool {
        !self.row_states[person].cost.breaks_personal_rule()
    }

    /// What the person's daily coupling constraints would cost on that day, were they to work `form`.
    pub fn coupling_cost(&self, person: usize, day: usize, form: Form) -> Cost {
        let couplings =
            self.problem.couplings_of[person].iter().map(|&(coupling, _)| &self.problem.couplings[coupling]);
        let form_of = |other: usize| if other == person { form } else { self.rows[other][day] };
        couplings.filter(|it| it.is_daily()).map(|coupling| coupling.day_cost_of(self.problem, day, form_of)).sum()
    }

    /// The days on which cover, or a daily rule across people, gives way.
    pub fn troubled_days(&self) -> Vec<usize> {
        let problem = self.problem;
        let slots = problem.slots.iter().zip(&self.cover).filter(|&(slot, &people)| !slot.cost(people).is_only_money());
        let is_broken = |&day: &usize| {
            problem.couplings.iter().any(|coupling| !coupling.day_cost(problem, &self.rows, day).is_only_money())
        };
        slots.map(|(slot, _)| slot.day).chain((0..problem.days).filter(is_broken)).collect()
    }

    /// The edits that give a person these cells from `start` on.
    pub fn edits_for(&self, person: usize, start: usize, cells: &[Form]) -> Vec<Edit> {
        let changed = (start..).zip(cells).filter(|&(day, form)| self.rows[person][day] != *form);
        changed.map(|(day, &form)| Edit { person, day, form }).collect()
    }

    /// Whatever it costs.
    pub fn set(&mut self, person: usize, start: usize, cells: &[Form]) {
        let is_made = self.attempt(&mut self.edits_for(person, start, cells), false, None);
        debug_assert!(is_made, "a barred cell was set");
    }

    /// Makes the edits, unless that adds more than `allowance` or puts a breach in a clean row. Edits that are made are
    /// left holding the cells that they replaced.
    pub fn attempt(&mut self, edits: &mut [Edit], keeps_cover: bool, allowance: Option<Cost>) -> bool {
        let Some(rows) = self.price_rows(edits, allowance.is_some()) else { return false };
        self.find_cover_change(edits, keeps_cover);
        let change = rows + self.price_couplings(edits);
        if allowance.is_some_and(|allowance| change + self.price_cover() > allowance) {
            return false;
        }
        self.make(edits);
        true
    }

    #[inline]
    pub(super) fn price_rows(&mut self, edits: &[Edit], is_careful: bool) -> Option<Cost> {
        let (is_careful, mut cost) = (is_careful && !self.is_above_a_most(), Cost::ZERO);
        self.buffers.paid.clear();
        self.row_changes.clear();
        for edits in by_person(edits) {
            let rewrite = Rewrite { problem: self.problem, row: &self.rows[edits[0].person], edits };
            let change = self.row_states[edits[0].person].price(rewrite, is_careful, &mut self.buffers)?;
            cost += change.cost;
            self.row_changes.push(change);
        }
        Some(cost)
    }

    #[inline]
    pub(super) fn find_cover_change(&mut self, edits: &[Edit], keeps_cover: bool) {
        self.cover_change.find(self.problem, &self.rows, if keeps_cover { &[] } else { edits });
    }

    fn price_cover(&self) -> Cost {
        let mut change = Cost::ZERO;
        for (run, more) in &self.cover_change.runs {
            for at in run.start as usize..run.end as usize {
                let (slot, people) = (&self.problem.slots[at], self.cover[at]);
                change += match more {
                    1 => slot.next_cost(people),
                    -1 => Cost::ZERO - slot.next_cost(people - 1),
                    _ => slot.cost(people + more) - slot.cost(people),
                };
            }
        }
        change
    }

    /// After [`Self::price_rows`].
    #[inline]
    pub(super) fn price_couplings(&mut self, edits: &[Edit]) -> Cost {
        if !self.problem.couplings.is_empty() || !self.problem.pay_caps.is_empty() {
            self.coupling_change = self.couplings.price(self.problem, &self.rows, edits, &self.buffers.paid);
        }
        self.coupling_change
    }

    pub(super) fn make(&mut self, edits: &mut [Edit]) {
        self.cost += self.coupling_change + self.price_cover();
        for (edits, change) in by_person(edits).zip(&self.row_changes) {
            let rewrite = Rewrite { problem: self.problem, row: &self.rows[change.person], edits };
            self.row_states[change.person].make(rewrite, change);
            self.own_costs += change.cost;
            self.cost += change.cost;
        }
        for (run, more) in &self.cover_change.runs {
            self.cover[run.start as usize..run.end as usize].iter_mut().for_each(|people| *people += more);
        }
        self.couplings.make();
        edits.iter_mut().for_each(|edit| std::mem::swap(&mut self.rows[edit.person][edit.day], &mut edit.form));
    }
}
