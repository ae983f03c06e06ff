//! A change to one cell of a plan under search.

use crate::roster::solver::problem::Form;

/// A new form for one cell. A list of edits is sorted by person and day, and each changes its cell.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edit {
    pub person: usize,
    pub day: usize,
    pub form: Form,
}

pub fn by_person(edits: &[Edit]) -> impl Iterator<Item = &[Edit]> {
    edits.chunk_by(|one, next| one.person == next.person)
}
