//! A roster resolved to indices.
