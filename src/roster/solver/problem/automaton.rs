//! Rules about sequences, each as a small machine that reads a row one day at a time.

use std::{ops::Range, sync::Arc};

use super::Cost;

/// What a row's rules can tell apart about a cell. Choice 0 is the day off.
#[derive(Clone, Debug)]
pub struct Choice {
    pub shift: Option<usize>,
    pub is_night: bool,
    /// Start by the clock, in minutes.
    pub start: Option<i32>,
    pub forms: Range<usize>,
}

/// A known day, in true minutes from its first midnight.
#[derive(Clone, Debug)]
pub struct Day {
    /// 0 is Monday.
    pub weekday: u8,
    pub length: i32,
    /// Start and end of each choice.
    pub times: Arc<[Option<(i32, i32)>]>,
    /// Every start in `times`, in order.
    pub starts: Arc<[i32]>,
    /// Equal for days with equal `length` and `times`.
    pub kind: u32,
}

#[derive(Clone, Debug)]
pub struct Timeline {
    pub choices: Vec<Choice>,
    /// The history, the plan, and one day more.
    pub days: Vec<Day>,
    pub history: usize,
}

pub type Memory = u64;

/// Days are indices into [`Timeline::days`]. Every automaton starts with memory 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Automaton {
    /// Remembers whether yesterday was worked.
    Stretches {
        cost: Cost,
    },
    Run {
        members: Vec<bool>,
        min: u64,
        max: Option<u64>,
        cost: Cost,
    },
    /// `costs[class[yesterday]][today]`, both by shift + 1; class 0 follows a day off.
    Succession {
        class: Vec<u64>,
        costs: Vec<Vec<Cost>>,
    },
    Rest {
        min: i32,
        cost: Cost,
    },
    WholeWeekends {
        cost: Cost,
    },
    AfterNights {
        days: u64,
        cost: Cost,
    },
    WeekendsOff {
        most: u32,
        every: u32,
        cost: Cost,
    },
    WeeklyRest {
        min: i32,
        cost: Cost,
    },
    StartChange {
        max: i32,
        cost: Cost,
    },
    /// Wants `length` days off together in the stretch of `closing[day]` days that ends on each day.
    OffTogether {
        length: u64,
        closing: Vec<Option<u64>>,
        longest: u64,
        cost: Cost,
    },
    /// `cost` is for a minute; the stretches do not overlap.
    StartBand {
        within: i32,
        stretches: Vec<Range<usize>>,
        cost: Cost,
    },
}

const SATURDAY: u8 = 5;
const SUNDAY: u8 = 6;

impl Automaton {
    pub fn step(&self, line: &Timeline, memory: Memory, day: usize, choice: usize) -> (Memory, Cost) {
        let works: bool = choice != 0;
        let weekday: u8 = line.days[day].weekday;
        let ((next, units), cost): ((Memory, i32), Cost) = match self {
            Self::Succession { class, costs } => {
                let shift: usize = line.choices[choice].shift.map_or(0, |shift| shift + 1);
                return (class[shift], costs[memory as usize][shift]);
            }
            Self::Stretches { cost } => ((works.into(), (works && memory == 0).into()), *cost),
            Self::Run { members, min, max, cost } => (run(memory, day == 0, members[choice], *min, *max), *cost),
            Self::Rest { min, cost } => (rest(line, memory, day, choice, *min), *cost),
            Self::WholeWeekends { cost } => {
                let today: Memory = 1 + Memory::from(works);
                ((if weekday == SATURDAY { today } else { 0 }, (memory != 0 && memory != today).into()), *cost)
            }
            Self::AfterNights { days, cost } if line.choices[choice].is_night => ((*days, 0), *cost),
            Self::AfterNights { cost, .. } => ((memory.saturating_sub(1), (works && memory > 0).into()), *cost),
            Self::WeekendsOff { most, every, cost } => (weekends_off(memory, weekday, works, *most, *every), *cost),
            Self::WeeklyRest { min, cost } => (weekly_rest(line, memory, day, choice, *min), *cost),
            Self::StartChange { max, cost } => {
                let start: Option<i32> = line.choices[choice].start;
                let jumps: bool = memory > 0 && start.is_some_and(|start| (start + 1 - memory as i32).abs() > *max);
                ((start.map_or(0, |start| start as Memory + 1), jumps.into()), *cost)
            }
            Self::OffTogether { length, closing, longest, cost } => {
                (off_together(memory, works, *length, closing[day], *longest), *cost)
            }
            Self::StartBand { within, stretches, cost } => {
                let stretch: Option<&Range<usize>> = stretches.iter().find(|stretch| stretch.contains(&day));
                let start: Option<i32> = stretch.and(line.choices[choice].start);
                let (next, units): (Memory, i32) = start_band(memory, start, *within);
                ((if stretch.is_some_and(|stretch| day + 1 < stretch.end) { next } else { 0 }, units), *cost)
            }
        };
        (next, if units == 0 { Cost::ZERO } else { cost * units })
    }

    /// Equal for two days on which the machine acts alike.
    pub fn day_kind(&self, line: &Timeline, day: usize) -> u64 {
        let today: &Day = &line.days[day];
        let first: u64 = (day == 0).into();
        match self {
            Self::Stretches { .. } | Self::Succession { .. } | Self::AfterNights { .. } | Self::StartChange { .. } => 0,
            Self::Run { .. } => first,
            Self::Rest { .. } => u64::from(today.kind) << 32 | u64::from(line.days[day + 1].kind),
            Self::WholeWeekends { .. } | Self::WeekendsOff { .. } => today.weekday.saturating_sub(SATURDAY - 1).into(),
            Self::WeeklyRest { .. } => u64::from(today.kind) << 4 | u64::from(today.weekday) << 1 | first,
            Self::OffTogether { closing, .. } => closing[day].unwrap_or(0),
            Self::StartBand { .. } => day as u64,
        }
    }

    /// Machines with more to remember are the first to be left out of a graph that grows too large.
    pub fn bulk(&self) -> u8 {
        match self {
            Self::Stretches { .. } => 0,
            Self::Run { .. } | Self::Succession { .. } | Self::Rest { .. } | Self::WholeWeekends { .. } => 1,
            Self::AfterNights { .. } | Self::WeekendsOff { .. } => 2,
            Self::WeeklyRest { .. } | Self::StartChange { .. } | Self::OffTogether { .. } => 3,
            Self::StartBand { .. } => 4,
        }
    }
}

/// Memory: twice the run's length, plus one while it may be short because it began on the first day.
fn run(memory: Memory, is_first_day: bool, in_run: bool, min: u64, max: Option<u64>) -> (Memory, i32) {
    let (length, may_be_short): (u64, bool) = (memory >> 1, memory & 1 == 1 || is_first_day);
    if !in_run {
        return (0, if length == 0 || may_be_short { 0 } else { min.saturating_sub(length) as i32 });
    }
    let longer: u64 = length + 1;
    let remembered: u64 = longer.min(min.max(max.unwrap_or(0)));
    (remembered << 1 | u64::from(may_be_short && longer < min), max.is_some_and(|max| longer > max).into())
}

/// Memory: the earliest start allowed today, moved up to a start that exists.
fn rest(line: &Timeline, memory: Memory, day: usize, choice: usize, min: i32) -> (Memory, i32) {
    let today: &Day = &line.days[day];
    let (ready, too_soon): (i32, bool) = match today.times[choice] {
        Some((start, end)) => (end + min, start < memory as i32),
        None => (memory as i32, false),
    };
    let tomorrow: &Day = &line.days[day + 1];
    let ready: i32 = ready - today.length;
    let earliest: i32 = match tomorrow.starts.partition_point(|&start| start < ready) {
        _ if ready > tomorrow.length => ready,
        0 => 0,
        barred => tomorrow.starts.get(barred).map_or(tomorrow.length, |&start| start.min(tomorrow.length)),
    };
    (earliest as Memory, too_soon.into())
}

/// Memory: bit 0 for this weekend, and a bit for each one before it.
fn weekends_off(memory: Memory, weekday: u8, works: bool, most: u32, every: u32) -> (Memory, i32) {
    if weekday < SATURDAY {
        return (memory, 0);
    }
    let one_too_many: bool = works && memory & 1 == 0 && memory.count_ones() >= most;
    let worked: Memory = memory | Memory::from(works);
    (if weekday == SUNDAY { (worked << 1) & ((1 << every) - 1) } else { worked }, one_too_many.into())
}

/// Memory: 0 once the week has its rest or cannot be judged; otherwise when the present rest began.
fn weekly_rest(line: &Timeline, memory: Memory, day: usize, choice: usize, min: i32) -> (Memory, i32) {
    const MIDNIGHT: i32 = 1 << 20;
    let today: &Day = &line.days[day];
    let mut rested: bool = memory == 0 && !(day == 0 && today.weekday == 0);
    let mut since: i32 = if memory == 0 { 0 } else { memory as i32 - MIDNIGHT };
    if choice != 0 {
        let (start, end): (i32, i32) = today.times[choice].unwrap_or((0, today.length));
        let rest_ends: i32 = if today.weekday == SUNDAY { start.min(today.length) } else { start };
        rested |= rest_ends - since >= min;
        since = since.max(end);
    }
    rested |= today.length - since >= min;
    let since: i32 = since - today.length;
    match today.weekday {
        SUNDAY => ((since.max(0) + MIDNIGHT) as Memory, (!rested).into()),
        _ if rested => (0, 0),
        _ => ((since + MIDNIGHT) as Memory, 0),
    }
}

/// Memory: the present run of days off, and for how many more days the last long one stays in reach.
fn off_together(memory: Memory, works: bool, length: u64, closing: Option<u64>, longest: u64) -> (Memory, i32) {
    let off: u64 = if works { 0 } else { ((memory >> 32) + 1).min(length) };
    let reach: u64 =
        if off == length { (longest + 1).saturating_sub(length) } else { (memory as u32).saturating_sub(1).into() };
    (off << 32 | reach, closing.is_some_and(|days| reach + days <= longest).into())
}

/// Memory: the earliest and the latest start so far, each plus one.
fn start_band(memory: Memory, start: Option<i32>, within: i32) -> (Memory, i32) {
    let Some(start) = start.map(|start| start + 1) else { return (memory, 0) };
    let (earliest, latest): (i32, i32) =
        if memory == 0 { (start, start) } else { ((memory >> 32) as i32, memory as i32) };
    let excess = |earliest: i32, latest: i32| (latest - earliest - within).max(0);
    let (first, last): (i32, i32) = (earliest.min(start), latest.max(start));
    ((first as Memory) << 32 | last as Memory, excess(first, last) - excess(earliest, latest))
}
