//! One day as a covering programme.
