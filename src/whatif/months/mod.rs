//! Exploring the costs of a headcount plan.
