//! An automaton that reads one person's days in order, and charges for what it meets.

use std::{fmt, ops::Range, sync::Arc};

use super::timeline::{DayClock, Letter, Timeline};
use crate::rules::rank::Rank;
use crate::workplace::{Calendar, Worker};

/// All that an automaton remembers. It is 0 before the first known day.
pub type State = u64;

/// The next state, and how many times the day is charged. A squared penalty is already in that count.
type Transition = dyn Fn(State, Reading) -> (State, u32) + Send + Sync;

/// All that an automaton is told of a day, so that two days that read alike act alike.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    /// What the sequence's own calendar says of the day.
    pub code: u32,
    pub letter: Letter,
    /// The letter's true start and end.
    pub times: Option<(i32, i32)>,
    pub today: &'a DayClock,
    pub tomorrow: &'a DayClock,
}

/// How much it has to remember. The bulkiest are the first to be left out of a graph that grows too large.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bulk {
    Small,
    Medium,
    Large,
    /// Never worth tabulating with others.
    Huge,
}

#[derive(Clone)]
pub struct Sequence {
    /// By known day; empty where every day's is 0.
    codes: Arc<[u32]>,
    /// The known days. On any other it forgets, and charges nothing.
    days: Range<i32>,
    /// Before this day it remembers, but charges nothing.
    judges_from: i32,
    transition: Arc<Transition>,
    /// The sixtieths of a unit in one step of breach.
    pub grain: u64,
    pub bulk: Bulk,
    pub looks_back: u16,
    /// Were the weeks to go on for ever, at most so many weekends in so many could be worked.
    pub weekend_rate: Option<(u8, u8)>,
}

impl Reading<'_> {
    pub fn works(self) -> bool {
        self.letter.work.is_some()
    }

    pub fn has(self, flag: u32) -> bool {
        self.code & flag != 0
    }
}

impl Sequence {
    pub fn new(transition: impl Fn(State, Reading) -> (State, u32) + Send + Sync + 'static) -> Self {
        let transition = Arc::new(transition);
        Self {
            codes: Arc::default(),
            days: i32::MIN / 2..i32::MAX,
            judges_from: i32::MIN,
            transition,
            grain: Rank::UNIT,
            bulk: Bulk::Small,
            looks_back: 0,
            weekend_rate: None,
        }
    }

    /// Gives each known day its code.
    pub fn coded(self, calendar: &Calendar, code: impl Fn(i32) -> u32) -> Self {
        Self { codes: calendar.known().map(code).collect(), ..self.during(calendar) }
    }

    pub fn during(self, calendar: &Calendar) -> Self {
        Self { days: calendar.known(), ..self }
    }

    pub fn judging_from(self, judges_from: i32) -> Self {
        Self { judges_from, ..self }
    }

    pub fn with_bulk(self, bulk: Bulk) -> Self {
        Self { bulk, ..self }
    }

    pub fn with_grain(self, grain: u64) -> Self {
        Self { grain, ..self }
    }

    pub fn with_weekend_rate(self, weekend_rate: Option<(u8, u8)>) -> Self {
        Self { weekend_rate, ..self }
    }

    pub fn looking_back(self, looks_back: u16) -> Self {
        Self { looks_back, ..self }
    }

    fn code(&self, day: i32) -> u32 {
        self.codes.get((day - self.days.start) as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub fn step(&self, line: &Timeline, state: State, day: i32, letter: usize) -> (State, u32) {
        if !self.days.contains(&day) {
            return (0, 0);
        }
        let ([today, tomorrow], code) = (line.clocks(day), self.code(day));
        let reading = Reading { code, letter: line.letters[letter], times: today.times[letter], today, tomorrow };
        let (next, times) = (self.transition)(state, reading);
        (next, if day < self.judges_from { 0 } else { times })
    }

    /// Equal for two days on which it acts alike.
    pub fn day_kind(&self, line: &Timeline, day: i32) -> u64 {
        let [today, tomorrow] = line.kinds(day).map(u64::from);
        if self.days.contains(&day) {
            u64::from(self.code(day)) << 32 | u64::from(day < self.judges_from) << 31 | today << 16 | tomorrow
        } else {
            u64::MAX
        }
    }

    /// Its state once it has read the person's history.
    pub fn start(&self, line: &Timeline, worker: &Worker) -> State {
        let letter = |day: i32| line.letter_of(worker.worked_before(day)).unwrap_or(0);
        (line.first_day..0).fold(0, |state, day| self.step(line, state, day, letter(day)).0)
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Sequence")
    }
}
