//! Runs solves in the background.
