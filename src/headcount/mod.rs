//! How many people each month.
