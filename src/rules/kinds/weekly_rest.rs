//! One long rest in each week.

use std::ops::Range;

use super::prelude::*;
use crate::rules::primitives::Reading;

kind! {
    /// Each wholly known working week has one unbroken rest of `min`, which may begin up to `overrun` before the week
    /// or end so long after it. Unknown days count as rest, so a rest may run past the end of a plan, and the next
    /// period then starts that person late enough to complete it. A shift with no clock times fills its day but for the
    /// last `overrun`.
    WeeklyRest "Weekly rest", for each "week without it", found by "unbroken 35 hours 24 long" {
        min: Minutes = Minutes::hours(35) => "At least" (Least),
        overrun: Option<Hours> => "May run outside the week by" or "nothing",
    }
}

impl Meaning for WeeklyRest {
    fn sentence(&self) -> String {
        let outside = when(self.overrun() > Minutes::ZERO, format!(", of which {} may be outside it", self.overrun()));
        format!("at least {} of unbroken rest a week{outside}", self.min)
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (calendar, min, overrun) = (at.calendar(), self.min.0, self.overrun().0);
        let code = |day: i32| {
            flag(day == calendar.known().start && calendar.week_of(day) == day, OPENS_FIRST_WEEK)
                | flag(overrun > 0 && calendar.week_of(day) + 5 == day, EVE_OF_END)
                | flag(calendar.week_of(day) + 6 == day, ENDS_WEEK)
        };
        let sequence = Sequence::new(move |state, day| step(state, day, min, overrun)).coded(calendar, code);
        let looks_back = if overrun > 0 { 9 } else { 7 };
        vec![at.constraint(Primitive::Sequence(sequence.with_bulk(Bulk::Large).looking_back(looks_back)))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (calendar, min, overrun) = (at.calendar(), self.min, self.overrun());
        let whole = calendar.stretches(Per::Week).into_iter().filter(|week| !week.is_cut()).map(|week| week.days);
        let just_before = Some(-7..0).filter(|_| calendar.week_of(0) == 0 && calendar.known().start <= -7);
        let weeks: Vec<Range<i32>> = just_before.into_iter().chain(whole).collect();
        Scorer::row(move |row| {
            let judge = |week: &Range<i32>| {
                let longest = longest_rest(row, week, overrun, week.end);
                // The breach ends with the week, unless it is the next day's shift that cuts the rest short.
                let is_cut_short = longest < min && longest_rest(row, week, overrun, week.end - 1) >= min;
                let days = week.start.max(0) as usize..(week.end + i32::from(is_cut_short)) as usize;
                (longest < min && !days.is_empty()).then(|| Finding { days, ..Finding::on(0) }.timed(longest, min))
            };
            weeks.iter().filter_map(judge).collect()
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("the longest rest is {}, but the rule is at least {}", time(finding.found), self.min)
    }

    fn check(&self, _: &[Shift]) -> Checked {
        within(".min", self.min, Minutes::ZERO..=Minutes::DAY * 7)?;
        within(".overrun", self.overrun.unwrap_or_default().0, Minutes::ZERO..=Minutes::hours(22))
    }
}

impl WeeklyRest {
    fn overrun(&self) -> Minutes {
        self.overrun.unwrap_or_default().0.min(self.min)
    }
}

const OPENS_FIRST_WEEK: u32 = 1;
const ENDS_WEEK: u32 = 2;
/// A shift of this day can end within the next week's overrun.
const EVE_OF_END: u32 = 4;

/// What the automaton remembers, in minutes from the first midnight of the day that it is about to read.
#[derive(Default)]
struct Progress {
    /// False once the week has its rest, or if it cannot be judged.
    lacks_rest: bool,
    /// When the present rest began, where that can still matter.
    since: Option<i32>,
    /// Last week's rest is long enough only if no shift starts before this.
    owed_until: i32,
}

impl Progress {
    const MIDNIGHT: i32 = 1 << 20;

    fn unpack(state: State) -> Self {
        let since = Some(state as u32 as i32).filter(|&it| it != 0).map(|it| it - Self::MIDNIGHT);
        Self { lacks_rest: state >> 32 & 1 == 1, since, owed_until: (state >> 33) as i32 }
    }

    fn pack(self) -> State {
        let since = self.since.map_or(0, |since| since + Self::MIDNIGHT);
        (self.owed_until as State) << 33 | State::from(self.lacks_rest) << 32 | since as State
    }
}

fn step(state: State, day: Reading, min: i32, overrun: i32) -> (State, u32) {
    let Progress { mut lacks_rest, since, owed_until } = match day.has(OPENS_FIRST_WEEK) {
        true => Progress { lacks_rest: true, since: Some(-overrun), owed_until: 0 },
        false => Progress::unpack(state),
    };
    let (length, mut since, mut times) = (day.today.length, since.unwrap_or(0), 0);
    if day.works() {
        let (start, end) = day.times.unwrap_or((0, length - overrun));
        times += u32::from(start < owed_until);
        lacks_rest &= if day.has(ENDS_WEEK) { start.min(length + overrun) } else { start } - since < min;
        since = since.max(end);
    }
    since -= length;
    let still_owed = since + min;
    lacks_rest &= still_owed > 0;
    let next = if day.has(ENDS_WEEK) {
        times += u32::from(lacks_rest && still_owed > overrun);
        let owed_until = if lacks_rest && still_owed <= overrun { still_owed } else { 0 };
        Progress { lacks_rest: true, since: Some(since.max(-overrun)), owed_until }
    } else {
        let matters = lacks_rest || day.has(EVE_OF_END) && since > day.tomorrow.length - overrun;
        Progress { lacks_rest, since: matters.then_some(since), owed_until: 0 }
    };
    (next.pack(), times)
}

/// Among the shifts up to `last_day`. One of the week before only delays the first rest.
fn longest_rest(row: Row, week: &Range<i32>, overrun: Minutes, last_day: i32) -> Minutes {
    let midnight = |day: i32| row.calendar().moment(day, Minutes::ZERO);
    let busy = |day: i32| {
        row.work(day)
            .map(|_| row.moments(day).unwrap_or(Span { start: midnight(day), end: midnight(day + 1) - overrun }))
    };
    let before = (week.start - 2..week.start).filter_map(busy).map(|work| work.end);
    let mut free_from = before.fold(midnight(week.start) - overrun, Minutes::max);
    let (closes, mut longest) = (midnight(week.end) + overrun, Minutes::ZERO);
    for work in (week.start..=last_day).filter_map(busy) {
        longest = longest.max(work.start.min(closes) - free_from);
        free_from = free_from.max(work.end);
    }
    longest.max(closes - free_from)
}
