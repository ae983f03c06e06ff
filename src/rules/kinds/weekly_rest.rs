//! One long rest in each week.

use super::prelude::*;
use crate::rules::primitives::Reading;

kind! {
    /// Unit: a wholly known working week, ending in the plan, with no unbroken rest of `min` between its two
    /// midnights. A shift with no clock times fills its day.
    WeeklyRest "Weekly rest", for each "week without it", found by "unbroken 35 hours 24 long" {
        min: Minutes = Minutes::hours(35) => "At least" (Least),
    }
}

impl Meaning for WeeklyRest {
    fn sentence(&self) -> String {
        format!("at least {} of unbroken rest a week", self.min)
    }

    fn lower(&self, at: &Binding) -> Vec<Constraint> {
        let (calendar, min) = (at.calendar(), self.min.0);
        let code = |day: i32| {
            flag(day == calendar.known().start && calendar.week_of(day) == day, OPENS_FIRST_WEEK)
                | flag(calendar.week_of(day) + 6 == day, ENDS_WEEK)
        };
        let sequence = Sequence::new(move |state, day| step(state, day, min)).coded(calendar, code);
        vec![at.constraint(Primitive::Sequence(sequence.with_bulk(Bulk::Large).looking_back(7)))]
    }

    fn scorer(&self, at: &Binding) -> Scorer {
        let (weeks, min) = (at.calendar().stretches(Per::Week), self.min);
        Scorer::row(move |row| {
            let rests = weeks.iter().filter(|week| !week.is_cut()).map(|week| (week, longest_rest(row, week)));
            let too_short = rests.filter(|&(_, longest)| longest < min);
            too_short
                .map(|(week, longest)| Finding { days: week.in_plan(), ..Finding::on(0) }.timed(longest, min))
                .collect()
        })
    }

    fn breach(&self, finding: &Finding, _: &Workplace) -> String {
        format!("the longest rest is {}, but the rule is at least {}", time(finding.found), self.min)
    }

    fn check(&self, _: &[Shift]) -> Checked {
        within(".min", self.min, Minutes::ZERO..=Minutes::DAY * 7)
    }
}

const OPENS_FIRST_WEEK: u32 = 1;
const ENDS_WEEK: u32 = 2;

/// State: 0 once the week has its rest or cannot be judged; otherwise when the present rest began.
fn step(state: State, day: Reading, min: i32) -> (State, u32) {
    const MIDNIGHT: i32 = 1 << 20;
    let length = day.today.length;
    let mut is_rested = state == 0 && !day.has(OPENS_FIRST_WEEK);
    let mut since = if state == 0 { 0 } else { state as i32 - MIDNIGHT };
    if day.works() {
        let (start, end) = day.times.unwrap_or((0, length));
        is_rested |= if day.has(ENDS_WEEK) { start.min(length) } else { start } - since >= min;
        since = since.max(end);
    }
    is_rested |= length - since >= min;
    match day.has(ENDS_WEEK) {
        true => (((since - length).max(0) + MIDNIGHT) as State, (!is_rested).into()),
        false if is_rested => (0, 0),
        false => ((since - length + MIDNIGHT) as State, 0),
    }
}

fn longest_rest(row: Row, week: &Stretch) -> Minutes {
    let midnight = |day: i32| row.calendar().moment(day, Minutes::ZERO);
    let busy = |day: i32| {
        row.on(day).map(|_| row.moments(day).unwrap_or(Span { start: midnight(day), end: midnight(day + 1) }))
    };
    let (mut free_from, closes, mut longest) = (midnight(week.days.start), midnight(week.days.end), Minutes::ZERO);
    for work in (week.days.start - 1..week.days.end).filter_map(busy) {
        longest = longest.max(work.start.min(closes) - free_from);
        free_from = free_from.max(work.end);
    }
    longest.max(closes - free_from)
}
