//! Changes to one plan, each priced incrementally: annealing moves, and one person's best response to the rest.

pub mod anneal;
pub mod first;
pub mod mend;
pub mod moves;
pub mod respond;
pub mod state;
pub mod trim;
