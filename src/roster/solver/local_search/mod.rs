//! Changes to one plan, each priced incrementally: annealing moves, and one person's best response to the rest.

pub mod anneal;
mod couplings;
mod cover;
mod edit;
pub mod energy;
pub mod first;
mod fit;
pub mod mend;
pub mod moves;
pub mod pacing;
pub mod region;
mod reshape;
pub mod respond;
mod row;
pub mod state;
pub mod together;
pub mod trim;
