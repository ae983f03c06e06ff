//! Keys pressed.
