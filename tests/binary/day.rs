//! Flexible shifts and team size.
