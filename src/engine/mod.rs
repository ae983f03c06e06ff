//! Runs solves in the background, cancels them, and streams their improvements.

mod jobs;

pub use jobs::{Job, Jobs, Update};
