//! The commands that the views of a roster share.

pub mod bars;
mod cell_forms;
pub mod cells;
mod note_form;
pub mod plan;
