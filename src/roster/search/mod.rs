//! The search for a roster of any length.
