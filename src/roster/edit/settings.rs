//! Changing what holds for the whole roster.

use std::ops::Range;

use crate::scenario::edit::{PlanSettings, Remark};
use crate::scenario::{Assignment, Demand, Figures, History, Minutes, Roster};

/// A curve's periods before and after a change of their length.
#[derive(Clone, Copy)]
struct Regrid {
    count: usize,
    old: usize,
    new: usize,
}

impl Regrid {
    /// The minutes of each new period, from the start of the curve.
    fn periods(self) -> impl Iterator<Item = Range<usize>> {
        let length: usize = self.count * self.old;
        (0..length).step_by(self.new).map(move |start| start..length.min(start + self.new))
    }

    /// Each new period needs the most that any part of it did.
    fn peaks(self, figures: &[u32]) -> Figures {
        let peak = |minutes: Range<usize>| {
            (minutes.start / self.old..minutes.end.div_ceil(self.old))
                .filter_map(|at| figures.get(at % figures.len().max(1)))
                .max()
        };
        self.periods().filter_map(peak).copied().collect()
    }

    /// Calls are spread evenly within each old period, and their total is kept.
    fn shares(self, calls: &[u32]) -> Figures {
        let before = |minute: usize| -> u64 {
            let whole: u64 = calls.iter().take(minute / self.old).copied().map(u64::from).sum();
            whole
                + calls
                    .get(minute / self.old)
                    .map_or(0, |&calls| u64::from(calls) * (minute % self.old) as u64 / self.old as u64)
        };
        let share =
            |minutes: Range<usize>| u32::try_from(before(minutes.end) - before(minutes.start)).unwrap_or(u32::MAX);
        self.periods().filter(|_| !calls.is_empty()).map(share).collect()
    }

    fn apply(self, entry: &mut Demand) {
        let counts_calls: bool = matches!(entry, Demand::Calls { .. });
        let [work, desired, most] = entry.lists();
        *work = if counts_calls { self.shares(work) } else { self.peaks(work) };
        (*desired, *most) = (self.peaks(desired), self.peaks(most));
        if let Demand::Calls { past, .. } = entry {
            past.iter_mut().for_each(|day| *day = self.shares(day));
        }
    }
}

impl Roster {
    /// A new period redraws every curve over the same hours. The history keeps only what still falls
    /// in its days.
    pub fn set_plan_settings(&mut self, settings: PlanSettings) -> Remark {
        let PlanSettings { starts, days, period, time_zone, mut holidays, change_cost, history_days, .. } = settings;
        (self.opening, self.absence_kinds) = (settings.opening, settings.absence_kinds);
        self.uncosted_absence = !settings.costs_absence;
        (self.sales, self.shifts_a_day) = (settings.sales, settings.has_two_shifts_a_day.then_some(2));
        if period != self.period && period > Minutes::ZERO {
            let (old, new): (usize, usize) = (self.period.0 as usize, period.0 as usize);
            for entry in &mut self.demand {
                if let Some((_, count)) = entry.periods() {
                    Regrid { count, old, new }.apply(entry);
                }
            }
        }
        holidays.sort_unstable();
        holidays.dedup();
        let has_moved: bool = starts != self.starts;
        (self.starts, self.days, self.period) = (starts, days, period);
        (self.time_zone, self.holidays, self.change_cost) = (time_zone, holidays, change_cost);
        let before: Option<History> = self.history.take();
        // After a move, days that the old history did not cover must not pass for days off.
        let days: u16 =
            if has_moved && before.as_ref().is_some_and(|it| it.days == history_days) { 0 } else { history_days };
        let mut worked: Vec<Assignment> = before.map(|history| history.worked).unwrap_or_default();
        let count: usize = worked.len();
        worked.retain(|it| (self.date(-i32::from(days))..starts).contains(&it.on));
        let lost: usize = count - worked.len();
        self.history = (days > 0).then_some(History { days, worked });
        (lost > 0).then(|| format!("Shifts worked before the plan no longer fit its dates, so {lost} are forgotten"))
    }
}
