//! Why a roster is as it is.
