//! Why a plan is as it is, and what could be done about it.
//!
//! Each question about a roster is asked of a [`Case`]. Its result serialises as data and reads as an [`Answer`]. Every
//! figure in it is the scorer's, for a plan that an [`Offer`] can put in place.

mod answer;
mod bars;
mod case;
pub mod cell;
#[cfg(test)]
mod claims;
pub mod conflict;
pub mod cover;
pub mod cycle;
pub mod example;
pub mod fairness;
mod fixes;
pub mod futile;
pub mod ledger;
mod load;
pub mod months;
mod offer;
mod parts;
#[cfg(test)]
pub mod samples;
pub mod swap;
#[cfg(test)]
mod tests;

pub use answer::{Answer, Line, Proposal};
pub use bars::surely_missing;
pub use case::{Case, inner_change, part};
pub use offer::Offer;
