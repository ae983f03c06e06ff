//! The planner, through a pseudo-terminal.
