//! Explanations and stand-ins.
