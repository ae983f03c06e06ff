//! What edits do to one person's row, remembered. A simulation asks the same of the same rows in run after run, and
//! scoring a row is nearly all of its work.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::explain::case::Cell;
use crate::explain::offer::Edit;
use crate::scenario::Money;

/// For each row, so that shifts of many forms cannot fill the memory.
const MOST_KEPT: usize = 4_000;

type Known = FxHashMap<Vec<(usize, Cell)>, Change>;

#[derive(Default)]
pub struct Verdicts {
    as_planned: Mutex<Known>,
    /// While the row differs from the plan.
    changed: Option<Mutex<Known>>,
}

/// A copy is for another thread, and starts with nothing remembered.
impl Clone for Verdicts {
    fn clone(&self) -> Self {
        Self { changed: self.changed.as_ref().map(|_| Mutex::default()), ..Self::default() }
    }
}

impl Verdicts {
    pub fn of(&self, edits: &[Edit], judge: impl FnOnce() -> Change) -> Change {
        let mut known = self.changed.as_ref().unwrap_or(&self.as_planned).lock().expect("one thread has it");
        if known.len() >= MOST_KEPT {
            known.clear();
        }
        *known.entry(edits.iter().map(|edit| (edit.day, edit.cell.clone())).collect()).or_insert_with(judge)
    }

    pub fn row_has_changed(&mut self) {
        self.changed = Some(Mutex::default());
    }

    pub fn row_is_as_planned(&mut self) {
        self.changed = None;
    }
}

/// What some edits add to a rank, rules across people aside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Change {
    pub breaks_a_rule: bool,
    pub missing: i64,
    pub cost: Money,
}
