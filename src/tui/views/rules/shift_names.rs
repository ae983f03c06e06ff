//! Shifts by their names, where a rule keeps their codes.

use crate::rules::Rule;
use crate::scenario::{Shift, ShiftId};
use crate::tui::text;

/// The code or the tag that `typed` means, whatever its capitals. What means none is left as it is.
pub fn code_of(typed: &ShiftId, shifts: &[Shift]) -> ShiftId {
    let codes = || shifts.iter().flat_map(|shift| [&shift.id].into_iter().chain(&shift.tags));
    let is_it = |word: &str| text::folded(word) == text::folded(typed.as_str());
    let named = || shifts.iter().find(|shift| is_it(&shift.name)).map(|shift| &shift.id);
    let found = codes().find(|&code| code == typed).or_else(named).or_else(|| codes().find(|it| is_it(it.as_str())));
    found.unwrap_or(typed).clone()
}

/// The shift's name, unless that could mean another.
pub fn name_of(code: &ShiftId, shifts: &[Shift]) -> ShiftId {
    let name = shifts.iter().find(|shift| shift.id == *code).map(|shift| ShiftId::from(shift.label()));
    name.filter(|name| code_of(name, shifts) == *code).unwrap_or_else(|| code.clone())
}

/// For its words only.
pub fn by_name(rule: &Rule, shifts: &[Shift]) -> Rule {
    let mut named = rule.clone();
    named.rewrite_shifts(|code| Some(name_of(code, shifts)));
    named
}
