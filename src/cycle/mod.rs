//! Rotating patterns.
