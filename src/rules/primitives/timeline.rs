//! What an automaton reads: the things that a cell can hold, and their true times on each day.

use std::sync::Arc;

use crate::values::{Minutes, Span};
use crate::workplace::{Duty, Workplace};

/// A shift and its times, which is all that a sequence can tell of a duty.
pub type Outline = (usize, Option<Span>);

#[derive(Clone, Copy, Debug, Default)]
pub struct Letter {
    /// `None` is the day off.
    pub shift: Option<usize>,
    /// The same without what is held alongside.
    pub work: Option<usize>,
    pub is_night: bool,
    /// By the clock, in minutes.
    pub start: Option<i32>,
}

/// A day in true minutes from its first midnight. Only those on which the clocks change differ.
#[derive(Clone, Debug, PartialEq)]
pub struct DayClock {
    pub length: i32,
    /// The start and end of each letter.
    pub times: Arc<[Option<(i32, i32)>]>,
    /// Every start in `times`, in order.
    pub starts: Arc<[i32]>,
}

#[derive(Clone, Debug)]
pub struct Timeline {
    /// The day off, and then one for each outline.
    pub letters: Vec<Letter>,
    outlines: Vec<Outline>,
    clocks: Vec<DayClock>,
    /// For each known day and one more, its place in `clocks`.
    days: Vec<u16>,
    pub first_day: i32,
}

impl Timeline {
    /// `outlines` are sorted.
    pub fn new(workplace: &Workplace, outlines: Vec<Outline>) -> Self {
        let calendar = &workplace.calendar;
        let at_work = |&(shift, span): &Outline| span.filter(|_| !workplace.shifts[shift].alongside);
        let letter = |&(shift, span): &Outline| Letter {
            shift: Some(shift),
            work: workplace.work_of(shift),
            is_night: workplace.is_night(&Duty::bare(shift, span)),
            start: at_work(&(shift, span)).map(|span| span.start.0),
        };
        let letters = [Letter::default()].into_iter().chain(outlines.iter().map(letter)).collect();
        let (mut clocks, mut days) = (Vec::<DayClock>::new(), Vec::new());
        let mut plain = None;
        for day in calendar.known().start..=calendar.known().end {
            let since_midnight = |time: Minutes| (calendar.moment(day, time) - calendar.moment(day, Minutes::ZERO)).0;
            let is_plain = since_midnight(Minutes::DAY * 3) == Minutes::DAY.0 * 3;
            let place = plain.filter(|_| is_plain).unwrap_or_else(|| {
                let spans = [None].into_iter().chain(outlines.iter().map(at_work));
                let times: Arc<[_]> =
                    spans.map(|span| span.map(|span| (since_midnight(span.start), since_midnight(span.end)))).collect();
                let mut starts: Vec<i32> = times.iter().flatten().map(|time| time.0).collect();
                starts.sort_unstable();
                starts.dedup();
                let clock = DayClock { length: since_midnight(Minutes::DAY), times, starts: starts.into() };
                clocks.iter().position(|known| *known == clock).unwrap_or_else(|| {
                    clocks.push(clock);
                    clocks.len() - 1
                })
            });
            plain = plain.or(is_plain.then_some(place));
            days.push(place as u16);
        }
        Self { letters, outlines, clocks, days, first_day: calendar.known().start }
    }

    pub fn plan_days(&self) -> usize {
        (self.first_day + self.days.len() as i32 - 1) as usize
    }

    /// `None` for a duty whose outline it was not given.
    pub fn letter_of(&self, cell: Option<&Duty>) -> Option<usize> {
        cell.map_or(Some(0), |duty| self.letter_for((duty.shift, duty.span)))
    }

    pub fn letter_for(&self, outline: Outline) -> Option<usize> {
        Some(1 + self.outlines.binary_search(&outline).ok()?)
    }

    /// `None` for the day off.
    pub fn outline(&self, letter: usize) -> Option<Outline> {
        Some(self.outlines[letter.checked_sub(1)?])
    }

    /// Equal for two days on which, and on the day after which, every letter has the same times.
    #[inline]
    pub(super) fn kinds(&self, day: i32) -> [u16; 2] {
        [day, day + 1].map(|day| self.days[(day - self.first_day) as usize])
    }

    #[inline]
    pub(super) fn clocks(&self, day: i32) -> [&DayClock; 2] {
        self.kinds(day).map(|kind| &self.clocks[usize::from(kind)])
    }

    /// Whether a shift can end after one of the next day begins.
    pub fn can_overlap(&self) -> bool {
        (self.first_day..self.plan_days() as i32).map(|day| self.clocks(day)).any(|[today, tomorrow]| {
            let latest = today.times.iter().flatten().map(|time| time.1 - today.length).max();
            tomorrow.starts.first().is_some_and(|&earliest| latest > Some(earliest))
        })
    }
}
