//! Whole imports, from text to scenario.
