//! The rest that a run of work earns.

/// However long the work, no more rest than this is due after it.
pub const MOST_REST_DUE: usize = 4;

/// The days off that should follow so many days of work: half as many, rounded up.
pub fn rest_due(work: usize) -> usize {
    work.div_ceil(2).min(MOST_REST_DUE)
}
