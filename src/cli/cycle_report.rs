//! The `cycle` section of `solve` and `check`.

use super::output::{Section, Style};
use crate::scenario::{Budget, Cycle};

/// Solves the cycle, and leaves in it whatever `--save` should keep.
pub fn solve(_cycle: &mut Cycle, _budget: &Budget, _style: Style) -> anyhow::Result<Section> {
    anyhow::bail!("cycles are not available yet")
}

/// Scores the saved pattern, if there is one.
pub fn check(_cycle: &Cycle, _style: Style) -> anyhow::Result<Option<Section>> {
    Ok(None)
}
