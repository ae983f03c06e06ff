//! Linear and integer programmes.
