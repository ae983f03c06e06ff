//! What one relaxation of the plan hands on to the next.

use std::sync::Arc;

use super::problem::Form;

/// One person's rows, each with its weight.
pub type Mix = Vec<(f32, Vec<Form>)>;

/// Where a relaxation of the whole plan had come to, from which another can begin.
#[derive(Clone, Default)]
pub struct Relaxation {
    /// Of the slots, and then of a master's other rows.
    pub duals: Vec<f32>,
    /// By person; empty where none is known.
    pub mixes: Arc<Vec<Mix>>,
}
