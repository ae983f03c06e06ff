//! The roster search.
