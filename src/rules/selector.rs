//! Choosing people, shifts and days.

use std::sync::Arc;

use crate::values::{Days, Name, ShiftId, Span};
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

    /// The shifts with one of these ids or tags. No names mean every shift of work.
    pub fn named(names: &[ShiftId], shifts: &[Shift]) -> Self {
        let is_named = |shift: &Shift| names.contains(&shift.id) || shift.tags.iter().any(|tag| names.contains(tag));
        let bits = shifts.iter().enumerate().map(|(at, shift)| u64::from(is_named(shift)) << at);
        if names.is_empty() { Self(!Self::held(shifts).0) } else { Self(bits.sum()) }
    }

    /// Those that are held alongside, and so alone make a day off.
    pub fn held(shifts: &[Shift]) -> Self {
        Self(shifts.iter().enumerate().map(|(at, shift)| u64::from(shift.alongside) << at).sum())
    }

    /// Those of a day's shifts that are among these.
    pub fn parts(self, duty: &Duty) -> impl Iterator<Item = &Duty> + Clone {
        duty.shifts().iter().filter(move |part| self.contains(part.shift))
    }

    /// The first of those, and the time from their first start to their last end.
    pub fn outline(self, duty: &Duty) -> (usize, Option<Span>) {
        let spans = self.parts(duty).filter_map(|part| part.span);
        let whole = spans.reduce(|one, it| Span { start: one.start.min(it.start), end: one.end.max(it.end) });
        (self.parts(duty).next().unwrap_or(duty).shift, whole)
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

    /// The same, on only those days of the whole calendar that are in `days`.
    pub fn during(self, days: std::ops::Range<i32>, calendar: &Calendar) -> Self {
        let kept = calendar.known().map(|day| self.has_day(day) && days.contains(&day));
        if days == calendar.known() { self } else { Self { days: kept.collect(), ..self.clone() } }
    }

    /// The cell's shifts that are among these.
    pub fn parts<'a>(&self, day: i32, cell: Option<&'a Duty>) -> impl Iterator<Item = &'a Duty> + Clone + use<'a> {
        let shifts = self.shifts;
        self.pick(day, cell).into_iter().flat_map(move |duty| shifts.parts(duty))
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

/// Whether the person is in `who`, or it is empty, and is not in `except`, on one day.
pub fn is_among(workplace: &Workplace, person: usize, (who, except): (&[Name], &[Name]), day: i32) -> bool {
    let is_named = |names: &[Name]| names.iter().any(|name| workplace.goes_by(person, name, day));
    (who.is_empty() || is_named(who)) && !is_named(except)
}

/// Those in `who`, or everyone, but for those in `except`, on some day of the plan. Sorted.
pub fn people(workplace: &Workplace, who: &[Name], except: &[Name]) -> Vec<usize> {
    let named = |names: &[Name]| -> Vec<usize> {
        let mut people: Vec<usize> = names.iter().flat_map(|name| workplace.people_named(name)).copied().collect();
        people.sort_unstable();
        people.dedup();
        people
    };
    let mut people = if who.is_empty() { (0..workplace.people.len()).collect() } else { named(who) };
    let spared = named(except);
    people.retain(|&person| match &workplace.people[person] {
        worker if worker.has_changes() => worker
            .spells(0..workplace.days() as i32)
            .any(|(days, _)| is_among(workplace, person, (who, except), days.start)),
        _ => spared.binary_search(&person).is_err(),
    });
    people
}
