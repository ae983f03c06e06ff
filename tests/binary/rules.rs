//! The rules of a roster.
