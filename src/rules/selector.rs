//! Choosing people, shifts and days.

use std::sync::Arc;

use crate::values::{Days, Name, ShiftId};
use crate::workplace::{Calendar, Duty, Shift, Workplace};

/// One bit for each shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShiftSet(pub u64);

/// Some shifts on some of the known days.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cells {
    pub shifts: ShiftSet,
    /// From the first known day; empty for every day.
    days: Arc<[bool]>,
    first_day: i32,
}

impl ShiftSet {
    pub const ALL: Self = Self(u64::MAX);

    /// The shifts with one of these ids or tags. No names mean every shift.
    pub fn named(names: &[ShiftId], shifts: &[Shift]) -> Self {
        let is_named = |shift: &Shift| names.contains(&shift.id) || shift.tags.iter().any(|tag| names.contains(tag));
        let bits = shifts.iter().enumerate().map(|(at, shift)| u64::from(is_named(shift)) << at);
        if names.is_empty() { Self::ALL } else { Self(bits.sum()) }
    }

    pub fn contains(self, shift: usize) -> bool {
        self.0 >> shift & 1 == 1
    }
}

impl Cells {
    /// No days mean every day.
    pub fn new(shifts: ShiftSet, on: &[Days], calendar: &Calendar) -> Self {
        let days = calendar.known().filter(|_| !on.is_empty()).map(|day| calendar.is_among(on, day));
        Self { shifts, days: days.collect(), first_day: calendar.known().start }
    }

    /// The same shifts, on those of its days that are also in `on`.
    pub fn within(&self, on: Days, calendar: &Calendar) -> Self {
        let days = calendar.known().map(|day| self.has_day(day) && calendar.is_among(&[on], day));
        Self { days: days.collect(), ..self.clone() }
    }

    pub fn has_day(&self, day: i32) -> bool {
        self.days.is_empty() || self.days.get((day - self.first_day) as usize) == Some(&true)
    }

    pub fn has(&self, day: i32, shift: usize) -> bool {
        self.shifts.contains(shift) && self.has_day(day)
    }

    /// The cell's duty, if it is one of these.
    pub fn pick<'a>(&self, day: i32, cell: Option<&'a Duty>) -> Option<&'a Duty> {
        cell.filter(|duty| self.has(day, duty.shift))
    }
}

/// Those in `who`, or everyone, but for those in `except`. Sorted.
pub fn people(workplace: &Workplace, who: &[Name], except: &[Name]) -> Vec<usize> {
    let named = |names: &[Name]| -> Vec<usize> {
        let mut people: Vec<usize> = names.iter().flat_map(|name| workplace.people_named(name)).copied().collect();
        people.sort_unstable();
        people.dedup();
        people
    };
    let mut people = if who.is_empty() { (0..workplace.people.len()).collect() } else { named(who) };
    let spared = named(except);
    people.retain(|person| spared.binary_search(person).is_err());
    people
}
