//! Headcount, sweeps and comparisons.
