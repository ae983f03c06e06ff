//! A run of days as a rule writes it: for each day, what may be worked on it.

use serde::{Deserialize, Serialize};

use super::selector::ShiftSet;
use crate::values::ShiftId;
use crate::values::field::{Among, Count, Value, pieces};
use crate::values::invalid::{Checked, each, require};
use crate::values::words::{counted, listed};
use crate::workplace::{Pattern, Shift};

/// Each day lists shift ids, tags, [`DayRun::ANY`] or [`DayRun::OFF`]; any one of them will do.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct DayRun(pub Vec<Vec<ShiftId>>);

/// One day of a run, with its names resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DayMatch {
    pub shifts: ShiftSet,
    pub off: bool,
}

impl DayMatch {
    /// A day on which a shift is only held is a day off too.
    pub fn or_off(self, off: bool, shifts: &[Shift]) -> Self {
        Self { shifts: ShiftSet(self.shifts.0 | if off { ShiftSet::held(shifts).0 } else { 0 }), off }
    }

    pub fn of(shifts: ShiftSet) -> Self {
        Self { shifts, off: false }
    }

    /// `None` is a day off.
    pub fn admits(self, shift: Option<usize>) -> bool {
        shift.map_or(self.off, |shift| self.shifts.contains(shift))
    }
}

impl DayRun {
    pub const ANY: &str = "*";
    pub const OFF: &str = Pattern::OFF;
    /// The most days in one rule's pattern.
    pub const LONGEST: usize = 21;

    /// One word for each day, with `/` between its choices: `"L/N - E"`.
    pub fn written(text: &str) -> Self {
        Self(text.split_whitespace().map(|day| day.split('/').map(ShiftId::from).collect()).collect())
    }

    pub fn is_a_mark(name: &ShiftId) -> bool {
        [Self::ANY, Self::OFF].contains(&name.as_str())
    }

    pub fn matches(&self, shifts: &[Shift]) -> Vec<DayMatch> {
        let day = |names: &Vec<ShiftId>| {
            let has = |mark: &str| names.iter().any(|name| name.as_str() == mark);
            let any = if has(Self::ANY) { ShiftSet::named(&[], shifts).0 } else { 0 };
            DayMatch::of(ShiftSet(any | ShiftSet::named(names, shifts).0)).or_off(has(Self::OFF), shifts)
        };
        self.0.iter().map(day).collect()
    }

    pub(super) fn check(&self, path: &str) -> Checked {
        require(!self.0.is_empty(), path, "the run has no days", "give it at least one day")?;
        each(path, &self.0, |day| {
            require(
                !day.is_empty(),
                "",
                "a day of the run is empty",
                "give it a shift, * for any shift, or - for a day off",
            )
        })
    }

    /// "2 days on N, then a day off".
    pub fn words(&self) -> String {
        let name = |name: &ShiftId| match name.as_str() {
            Self::ANY => "a working day".to_owned(),
            Self::OFF => "a day off".to_owned(),
            other => other.to_owned(),
        };
        let alike = |days: &[Vec<ShiftId>]| {
            let choices = listed(&days[0].iter().map(name).collect::<Vec<_>>(), "or");
            match (counted(days.len() as i64, "day"), &days[0][..]) {
                _ if days.len() == 1 => choices,
                (length, [only]) if only.as_str() == Self::OFF => format!("{length} off"),
                (length, [only]) if only.as_str() == Self::ANY => format!("{length} of work"),
                (length, _) => format!("{length} of {choices}"),
            }
        };
        self.0.chunk_by(Vec::eq).map(alike).collect::<Vec<_>>().join(", then ")
    }
}

impl Value for DayRun {
    fn count(&self) -> Count {
        Count::Many
    }

    fn words(&self) -> Vec<String> {
        self.0.iter().map(|day| day.words().join("/")).collect()
    }

    fn set_words(&mut self, words: &[&str]) -> Result<(), String> {
        self.0 = words.iter().map(|day| pieces(day, &['/']).into_iter().map(ShiftId::from).collect()).collect();
        Ok(())
    }

    fn manner(&self) -> (&'static str, Option<Among>) {
        let help = "A cell is a day, and ← → move. Type a shift's letter, - for a day off or * for any shift. \
                    For a choice, put / between two.";
        (help, Some(Among::DaysOfARun))
    }

    fn set_text(&mut self, text: &str) -> Result<(), String> {
        self.set_words(&pieces(text, if text.contains(',') { &[','] } else { &[' '] }))
    }
}
