//! A roster solved over a range of one number.
