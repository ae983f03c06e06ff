//! Runs solves in the background, cancels them, and streams their improvements.

mod fitting;
mod pool;
mod replan;
pub mod requests;
mod rota;
#[cfg(test)]
mod tests;

pub use fitting::fitted;
pub use pool::{Job, Jobs, Update};
pub use replan::{Aim, News, Replan, Rescored, SEARCH_TIME, default_change_cost};
pub use rota::{Basis, Kept, Rota};
