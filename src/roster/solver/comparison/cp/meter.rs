//! Counts Pumpkin's work, and stops it where it can be started again.
//!
//! A solver that is stopped with no decision in force panics at its next search. So the brancher is
//! watched, and a spent budget ends the search only straight after a decision.

use std::cell::Cell;
use std::rc::Rc;

use pumpkin_core::DefaultBrancher;
use pumpkin_core::branching::{Brancher, BrancherEvent, SelectionContext};
use pumpkin_core::predicates::Predicate;
use pumpkin_core::results::SolutionReference;
use pumpkin_core::termination::TerminationCondition;
use pumpkin_core::variables::DomainId;

use crate::solving::Budget;

/// About the microseconds from one decision or conflict to the next.
const WORK_A_STEP: u64 = 10;

#[derive(Debug)]
pub struct Watched {
    brancher: DefaultBrancher,
    has_decided: Rc<Cell<bool>>,
}

pub struct Meter<'a> {
    budget: &'a Budget,
    work: &'a mut u64,
    has_decided: Rc<Cell<bool>>,
}

impl Watched {
    pub fn new(brancher: DefaultBrancher) -> Self {
        Self { brancher, has_decided: Rc::default() }
    }

    pub fn meter<'a>(&self, budget: &'a Budget, work: &'a mut u64) -> Meter<'a> {
        self.has_decided.set(false);
        Meter { budget, work, has_decided: Rc::clone(&self.has_decided) }
    }
}

impl TerminationCondition for Meter<'_> {
    fn should_stop(&mut self) -> bool {
        *self.work += WORK_A_STEP;
        self.has_decided.take() && self.budget.is_spent(*self.work)
    }
}

impl Brancher for Watched {
    fn next_decision(&mut self, context: &mut SelectionContext) -> Option<Predicate> {
        self.has_decided.set(true);
        self.brancher.next_decision(context)
    }

    fn on_conflict(&mut self) {
        self.brancher.on_conflict();
    }

    fn on_backtrack(&mut self) {
        self.brancher.on_backtrack();
    }

    fn on_solution(&mut self, solution: SolutionReference) {
        self.brancher.on_solution(solution);
    }

    fn on_unassign_integer(&mut self, variable: DomainId, value: i32) {
        self.brancher.on_unassign_integer(variable, value);
    }

    fn on_appearance_in_conflict_predicate(&mut self, predicate: Predicate) {
        self.brancher.on_appearance_in_conflict_predicate(predicate);
    }

    fn on_restart(&mut self) {
        self.brancher.on_restart();
    }

    fn synchronise(&mut self, context: &mut SelectionContext) {
        self.brancher.synchronise(context);
    }

    fn is_restart_pointless(&mut self) -> bool {
        self.brancher.is_restart_pointless()
    }

    fn subscribe_to_events(&self) -> Vec<BrancherEvent> {
        self.brancher.subscribe_to_events()
    }
}
