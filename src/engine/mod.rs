//! Runs solves in the background, cancels them, and streams their improvements.

mod jobs;
mod replan;
mod rota;

pub use jobs::{Job, Jobs, Update};
pub use replan::{Aim, News, Replan, Rescored, SEARCH_TIME, default_change_cost};
pub use rota::{Basis, Kept, Rota};
