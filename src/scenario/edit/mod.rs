//! Edits to a roster that keep its parts consistent.
