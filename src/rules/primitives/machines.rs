//! Automata that several rules share.

use rustc_hash::FxHashSet;

use super::{Bulk, Reading, Sequence, State};
use crate::rules::day_run::{DayMatch, DayRun};
use crate::rules::selector::ShiftSet;
use crate::values::invalid::{Checked, require};
use crate::values::{Days, Minutes};
use crate::workplace::Calendar;

/// The most states that one pattern's automaton may have.
pub const MOST_STATES: usize = 512;

/// Flags in a day's code.
pub const IN_PLAN: u32 = 1;
pub const ENDS_PLAN: u32 = 2;
pub const IN_WEEKEND: u32 = 4;
/// The last known day of a weekend.
pub const ENDS_WEEKEND: u32 = 8;
/// Some of the weekend's days are not known.
pub const IN_CUT_WEEKEND: u32 = 16;
const FLAGS: u32 = 8;

/// Limits on the length of a run. State: its excess in the plan if that is squared, its length, and whether it
/// may be judged short.
#[derive(Clone, Copy)]
pub struct Runs {
    pub min: Option<u16>,
    pub max: Option<u16>,
    pub at_edges: bool,
    pub is_squared: bool,
}

/// A run of days, and what must follow it; with nothing to follow, the run is banned.
/// State: a bit for each length of the pattern that the last days match.
#[derive(Clone)]
pub struct Pattern {
    days: Vec<DayMatch>,
    then: Vec<DayMatch>,
}

pub fn flag(holds: bool, flag: u32) -> u32 {
    if holds { flag } else { 0 }
}

impl Runs {
    pub fn step(self, state: State, belongs: bool, day: Reading) -> (State, u32) {
        let (excess, length, is_judged) = (state >> 32, state >> 1 & 0xffff, state & 1 == 1);
        if !belongs {
            return (1, self.shortfall(state));
        }
        let (longer, min, max) = (length + 1, self.min.map_or(0, u64::from), self.max.map(u64::from));
        let is_over = max.is_some_and(|max| longer > max);
        let next = (excess + u64::from(is_over && self.is_squared && day.has(IN_PLAN))) << 32
            | longer.min(min.max(max.unwrap_or(0))) << 1
            | u64::from(is_judged || self.at_edges || longer >= min);
        (next, flag(is_over, 2 * excess as u32 + 1))
    }

    /// Adds what the end of the plan charges.
    pub fn at_the_edge(self, (state, times): (State, u32), day: Reading) -> (State, u32) {
        (state, times + flag(self.at_edges && day.has(ENDS_PLAN), self.shortfall(state)))
    }

    fn shortfall(self, state: State) -> u32 {
        let length = (state >> 1) as u16;
        let short = flag(length > 0 && state & 1 == 1, self.min.unwrap_or(0).saturating_sub(length).into());
        if self.is_squared { short * short } else { short }
    }

    /// The flags that it reads.
    pub fn code(self, calendar: &Calendar, day: i32) -> u32 {
        flag(day >= 0, IN_PLAN) | flag(self.at_edges && day + 1 == calendar.known().end, ENDS_PLAN)
    }

    pub fn longest(self) -> u16 {
        self.min.max(self.max).unwrap_or(0).saturating_add(1)
    }

    /// On runs of days that are `of` one kind.
    pub fn of_days(self, of: DayMatch, calendar: &Calendar) -> Sequence {
        Sequence::new(move |state, day| self.at_the_edge(self.step(state, of.admits(day.letter.shift), day), day))
            .coded(calendar, |day| self.code(calendar, day))
            .looking_back(self.longest())
    }
}

/// For each known day, its weekend's flags, and on the last day the weekend's length.
pub fn weekend_codes(calendar: &Calendar, on: &[Days]) -> impl Fn(i32) -> u32 + use<> {
    let weekends = calendar.weekends(on);
    move |day| match weekends.get(weekends.partition_point(|weekend| weekend.days.end <= day)) {
        Some(weekend) if weekend.days.end == day + 1 => {
            IN_WEEKEND | ENDS_WEEKEND | flag(weekend.is_cut(), IN_CUT_WEEKEND) | (weekend.days.len() as u32) << FLAGS
        }
        weekend => flag(weekend.is_some_and(|it| it.days.contains(&day)), IN_WEEKEND),
    }
}

/// On a day that `ENDS_WEEKEND`, its known days.
pub fn weekend_length(day: Reading) -> u32 {
    day.code >> FLAGS
}

/// Hands `settle` each weekend once: as worked on its first day worked, or else as off on its last day.
/// The lowest bit of the state says whether the present weekend is settled, and the rest is `settle`'s own.
pub fn by_weekend(state: State, day: Reading, settle: impl Fn(State, bool) -> (State, u32)) -> (State, u32) {
    let (own, was_settled) = (state >> 1, state & 1 == 1);
    let is_due = !was_settled && day.has(IN_WEEKEND) && (day.works() || day.has(ENDS_WEEKEND));
    let (own, times) = if is_due { settle(own, day.works()) } else { (own, 0) };
    (own << 1 | u64::from((was_settled || is_due) && !day.has(ENDS_WEEKEND)), times)
}

/// State: the earliest start allowed today, moved up to a start that exists.
pub fn rest(min: Minutes, after: ShiftSet) -> Sequence {
    let sequence = Sequence::new(move |state, day| {
        let (ready, is_too_soon) = match day.times.zip(day.letter.shift) {
            Some(((start, end), shift)) => (if after.contains(shift) { end + min.0 } else { 0 }, start < state as i32),
            None => (state as i32, false),
        };
        let (ready, tomorrow) = (ready - day.today.length, day.tomorrow);
        let earliest = match tomorrow.starts.partition_point(|&start| start < ready) {
            _ if ready > tomorrow.length => ready,
            0 => 0,
            barred => tomorrow.starts.get(barred).map_or(tomorrow.length, |&start| start.min(tomorrow.length)),
        };
        (earliest as State, is_too_soon.into())
    });
    sequence.looking_back((min.0 / Minutes::DAY.0 + 2) as u16)
}

impl Pattern {
    pub fn new(days: Vec<DayMatch>, then: Vec<DayMatch>) -> Self {
        Self { days, then }
    }

    fn step(&self, state: State, may_begin: bool, shift: Option<usize>) -> (State, u32) {
        let (matched, mut next, mut times) = (state << 1 | u64::from(may_begin), 0, 0);
        let all = self.days.iter().chain(&self.then).enumerate();
        for (at, wanted) in all.filter(|&(at, _)| matched >> at & 1 == 1) {
            match (wanted.admits(shift), at + 1 == self.days.len() + self.then.len()) {
                (true, false) => next |= 1 << at,
                (true, true) => times += u32::from(self.then.is_empty()),
                (false, _) => times += u32::from(at >= self.days.len()),
            }
        }
        (next, times)
    }

    /// Counted no further than one past [`MOST_STATES`].
    fn states(&self, shifts: usize, is_tied: bool) -> usize {
        let (mut seen, mut open) = (FxHashSet::from_iter([0]), vec![0]);
        while let Some(state) = open.pop().filter(|_| seen.len() <= MOST_STATES) {
            for shift in (0..shifts).map(Some).chain([None]) {
                let next = [true, !is_tied].map(|may_begin| self.step(state, may_begin, shift).0);
                open.extend(next.into_iter().filter(|&next| seen.insert(next)));
            }
        }
        seen.len()
    }

    /// `from` is the day on which it must begin, if any.
    pub fn check(&self, shifts: usize, from: Option<Days>) -> Checked {
        let length = self.days.len() + self.then.len();
        let cause = format_args!("the pattern has {length} days, and the limit is {}", DayRun::LONGEST);
        require(length <= DayRun::LONGEST, ".days", cause, "shorten it, or use a rule on days in a row")?;
        // A pattern tied to one weekday or one date begins too seldom to overlap itself much.
        let is_seldom = matches!(from, Some(Days::Every(_) | Days::On(_)));
        let cause = format_args!(
            "the pattern is too involved to plan with: it can be part-way through in more than {MOST_STATES} ways"
        );
        let remedy = "shorten it, leave fewer of its days open, or tie its first day to a weekday";
        require(is_seldom || self.states(shifts, from.is_some()) <= MOST_STATES, ".days", cause, remedy)
    }

    /// It begins only on days in `from`, if there are any.
    pub fn sequence(self, from: &[Days], calendar: &Calendar) -> Sequence {
        let length = self.days.len() + self.then.len();
        Sequence::new(move |state, day| self.step(state, day.code == 1, day.letter.shift))
            .coded(calendar, |day| calendar.is_among(from, day).into())
            .with_bulk(if length > 4 { Bulk::Large } else { Bulk::Small })
            .looking_back(length as u16)
    }
}
