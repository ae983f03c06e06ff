//! The planner: key, action, update, draw.
