//! What counting proves that no plan can do.

use std::ops::Range;

use super::needs::Need;
use crate::rules::primitives::Unit;

pub enum Shortfall {
    /// Everyone together can give `gap` less than is needed.
    Work { need: Need, gap: i64 },
    /// A person must work `min` on these days, and can work only `most`, in sixtieths of a shift or an hour.
    OwnMinimum { person: usize, days: Range<usize>, unit: Unit, min: i64, most: i64 },
    /// People must work `owed` between them, of `only` some shifts or of any, and the caps allow less. In shifts or minutes.
    Owed { days: Range<usize>, unit: Unit, only: Vec<usize>, owed: i64, allowed: i64 },
}
