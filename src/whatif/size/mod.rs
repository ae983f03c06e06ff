//! How many people a roster needs.
