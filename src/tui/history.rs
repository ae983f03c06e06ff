//! Undo and redo, as a list of whole states.

use std::collections::VecDeque;

const MOST_STEPS: usize = 500;

pub struct History<T> {
    steps: VecDeque<Step<T>>,
    at: usize,
    last_revision: u64,
}

struct Step<T> {
    state: T,
    /// What was done to reach the state.
    label: String,
    revision: u64,
}

impl<T> History<T> {
    pub fn new(state: T) -> Self {
        Self { steps: VecDeque::from([Step { state, label: String::new(), revision: 0 }]), at: 0, last_revision: 0 }
    }

    pub fn now(&self) -> &T {
        &self.steps[self.at].state
    }

    pub fn earliest(&self) -> &T {
        &self.steps[0].state
    }

    pub fn now_mut(&mut self) -> &mut T {
        &mut self.steps[self.at].state
    }

    /// What was done to reach the present state. Empty for the first.
    pub fn label(&self) -> &str {
        &self.steps[self.at].label
    }

    /// Equal revisions are the same step.
    pub fn revision(&self) -> u64 {
        self.steps[self.at].revision
    }

    pub fn push(&mut self, label: &str, state: T) {
        self.steps.truncate(self.at + 1);
        self.last_revision += 1;
        self.steps.push_back(Step { state, label: label.to_owned(), revision: self.last_revision });
        if self.steps.len() > MOST_STEPS {
            self.steps.pop_front();
        }
        self.at = self.steps.len() - 1;
    }

    /// Returns the label of what was undone.
    pub fn undo(&mut self) -> Option<String> {
        self.at = self.at.checked_sub(1)?;
        Some(self.steps[self.at + 1].label.clone())
    }

    pub fn redo(&mut self) -> Option<String> {
        let label: String = self.steps.get(self.at + 1)?.label.clone();
        self.at += 1;
        Some(label)
    }
}
