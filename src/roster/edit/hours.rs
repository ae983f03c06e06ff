//! Demand between two times. It is kept as windows where it can be, since those read as they were typed.

use jiff::civil::Date;

use super::entry::set_period;
use super::{Figure, Need};
use crate::scenario::{Cover, Days, Demand, Minutes, Roster, Span};

/// The days that an edit of demand is for.
#[derive(Clone, Copy, Debug)]
pub struct DemandDays {
    pub on: Days,
    /// The date on screen. If it is one of the days, the edit shows there whatever that date had of its own.
    pub seen: Date,
}

impl Demand {
    /// The figures that hold at the start of `time`, and the prices, as a window over all of it.
    pub(super) fn as_window(&self, time: Span, period: Minutes) -> Self {
        let Cover { on, skill, who, site, under_cost, over_cost, squared, shrinkage, .. } = self.cover();
        let index = self.span(period).map_or(0, |own| ((time.start - own.start).0 / period.0).max(0) as usize);
        let [required, desired, most] =
            self.clone().lists().map(|list| Vec::from_iter(list.iter().cycle().nth(index).copied()));
        Self::Window {
            on,
            time: time.on_the_clock(),
            per_sales: self.per_sales(),
            required,
            skill: skill.cloned(),
            who: who.to_vec(),
            site: site.cloned(),
            desired,
            most: most.into_iter().filter(|&most| most != Self::NO_CAP).collect(),
            under_cost,
            over_cost,
            squared,
            shrinkage_percent: shrinkage,
        }
    }

    fn asks_nothing(&self) -> bool {
        let Cover { most, over_cost, .. } = self.cover();
        let is_for_no_one = self.clone().lists().iter().all(|list| list.iter().all(|&figure| figure == 0));
        is_for_no_one && most.is_empty() && over_cost == Default::default() && self.per_sales().is_none()
    }
}

impl Roster {
    /// Sets one figure through `time`, which counts from the day's midnight. Other times stay as they are.
    pub fn set_hours(&mut self, days: DemandDays, need: &Need, time: Span, figure: Figure, value: u32) {
        let date: Date = self.example_of(days);
        // What is narrower would hide the edit, so it gives way, or where it is a curve takes the edit too.
        for on in self.narrower(days, need) {
            let own = DemandDays { on, ..days };
            let is_curve = |it: &Demand| !it.is_window() && it.cover().on == Some(on) && need.is_asked_by(self, it);
            if self.demand.iter().any(is_curve) || !self.cut_windows(on, need, time) {
                self.set_hours_on(on, self.example_of(own), need, time, (figure, value));
            }
        }
        self.set_hours_on(days.on, date, need, time, (figure, value));
    }

    /// Leaves the days with this figure only at these times, and there as it is.
    pub fn keep_hours(&mut self, days: DemandDays, need: &Need, times: &[Span], figure: Figure) {
        let mut kept: Vec<Demand> = self.demand_for(self.example_of(days), need);
        let (mut from, last) = (Minutes::ZERO, Span { start: Minutes::DAY * 2, end: Minutes::DAY * 2 });
        let before = |time: Span| Span { start: std::mem::replace(&mut from, time.end), end: time.start };
        let gaps: Vec<Span> = Span::merged(times.to_vec())
            .into_iter()
            .chain([last])
            .map(before)
            .filter(|gap| gap.start < gap.end)
            .collect();
        // Where there are other figures to keep, only this one is blanked.
        if figure == Figure::Most || kept.iter().any(|it| !it.cover().desired.is_empty() || !it.cover().most.is_empty())
        {
            let (spans, period) = (kept.iter(), self.period);
            for time in
                spans.filter_map(|it| it.span(period)).flat_map(|own| gaps.iter().filter_map(move |gap| gap.meet(own)))
            {
                self.set_hours(days, need, time, figure, if figure == Figure::Most { Demand::NO_CAP } else { 0 });
            }
            return;
        }
        for &gap in &gaps {
            kept = kept.into_iter().flat_map(|entry| entry.without(gap, self.period)).collect();
        }
        kept.retain(|entry| entry.span(self.period).is_some_and(|own| own.start < own.end));
        // What could not be cut off, as it leads on to hours after midnight, asks for no one.
        let spans: Vec<Span> = kept.iter().filter_map(|entry| entry.span(self.period)).collect();
        for start in spans.iter().flat_map(|own| (own.start.0..own.end.0).step_by(self.period.0 as usize)).map(Minutes)
        {
            if !times.iter().any(|time| time.overlaps(Span { start, end: start + self.period })) {
                set_period(&mut kept, start, Figure::Required, 0, self.period);
            }
        }
        let gone: Vec<Days> = self.narrower(days, need).into_iter().chain([days.on]).collect();
        let nobody: Demand = self.nobody_like(need);
        self.drop_demand(need, |entry| entry.cover().on.is_some_and(|on| gone.contains(&on)));
        if kept.is_empty() && !self.weaker_times(days.on, need).is_empty() {
            kept.push(nobody);
        }
        self.put_demand(kept, days.on, None);
    }

    fn example_of(&self, DemandDays { on, seen }: DemandDays) -> Date {
        let first = self.dates_named(on).first().copied().or(on.dates().map(|dates| dates.0));
        first.filter(|_| !self.falls_on(on, seen)).unwrap_or(seen)
    }

    /// The weekdays among the days, and the date on screen, where those have entries of their own.
    fn narrower(&self, DemandDays { on, seen }: DemandDays, need: &Need) -> Vec<Days> {
        let is_within = |own: Days| match own {
            Days::On(date) => (date == seen || on.dates().is_some()) && self.falls_on(on, date),
            _ => own.weekdays().next().is_some() && own.weekdays().all(|day| on.weekdays().any(|it| it == day)),
        };
        let mut found: Vec<Days> = Vec::new();
        for own in self.demand.iter().filter(|it| need.is_asked_by(self, it)).filter_map(|it| it.cover().on) {
            if own != on && is_within(own) && !found.contains(&own) {
                found.push(own);
            }
        }
        found
    }

    fn set_hours_on(&mut self, on: Days, date: Date, need: &Need, time: Span, (figure, value): (Figure, u32)) {
        let period: Minutes = self.period;
        let held: Vec<Demand> = self.demand_for(date, need);
        let under = |start: Minutes| {
            held.iter().find(|it| it.span(period).is_some_and(|own| own.start <= start && start < own.end))
        };
        let edges = held.iter().filter_map(|it| it.span(period)).flat_map(|own| [own.start, own.end]);
        let steps = (time.start.0..time.end.0).step_by(period.0 as usize).map(Minutes);
        let mut starts: Vec<Minutes> = steps.chain(edges.filter(|&it| time.start < it && it < time.end)).collect();
        starts.sort_unstable();
        starts.dedup();
        let mut windows: Vec<(Span, Demand)> = Vec::new();
        for (index, &start) in starts.iter().enumerate() {
            let own = Span { start, end: starts.get(index + 1).copied().unwrap_or(time.end) };
            let mut window = under(start).cloned().unwrap_or_else(|| self.nobody_like(need)).as_window(own, period);
            window.set((0, 1), figure, value, period);
            match windows.last_mut() {
                Some((span, last)) if last.as_window(own, period) == window => span.end = own.end,
                _ => windows.push((own, window)),
            }
        }
        let counts_people = held.iter().all(|it| matches!(it, Demand::Window { .. } | Demand::Curve { .. }));
        let begin_in_the_day = windows.iter().all(|(span, _)| span.start < Minutes::DAY);
        if counts_people && begin_in_the_day && self.cut_windows(on, need, time) {
            windows.into_iter().for_each(|(span, window)| self.add_window(on, need, span, &window));
            return;
        }
        let mut entries: Vec<Demand> = held;
        for start in (time.start.0..time.end.0).step_by(period.0 as usize) {
            set_period(&mut entries, Minutes(start), figure, value, period);
        }
        self.put_demand(entries, on, None);
    }

    /// Takes `time` out of the days' own windows. It does nothing, and says so, where they have a curve of their own or
    /// a window would be left to begin after midnight.
    fn cut_windows(&mut self, on: Days, need: &Need, time: Span) -> bool {
        let period: Minutes = self.period;
        let is_own = |entry: &Demand| entry.cover().on == Some(on) && need.is_asked_by(self, entry);
        let is_in_the_way = |entry: &Demand| {
            entry.span(period).is_some_and(|own| match entry.is_window() {
                true => own.overlaps(time) && time.end >= Minutes::DAY && own.end > time.end,
                false => own.start < own.end,
            })
        };
        if self.demand.iter().any(|entry| is_own(entry) && is_in_the_way(entry)) {
            return false;
        }
        let left = |it: &Demand| if is_own(it) { it.clone().without(time, period) } else { vec![it.clone()] };
        self.demand = self.demand.iter().flat_map(left).collect();
        true
    }

    /// It joins a like window that it touches. One for no one is kept only where it hides other demand.
    fn add_window(&mut self, on: Days, need: &Need, mut time: Span, window: &Demand) {
        let period: Minutes = self.period;
        if window.asks_nothing() && !self.weaker_times(on, need).iter().any(|other| other.overlaps(time)) {
            return;
        }
        let mut window: Demand = window.clone();
        *window.cover_mut().on = Some(on);
        self.demand.retain(|held| {
            let Some(own) = held.span(period).filter(|&own| *held == window.as_window(own, period)) else {
                return true;
            };
            let both = Span { start: own.start.min(time.start), end: own.end.max(time.end) };
            let joins = (own.end == time.start || time.end == own.start) && both.length() <= Minutes::DAY;
            time = if joins { both } else { time };
            !joins
        });
        self.demand.push(window.as_window(time, period));
    }

    /// The times of the entries for other days that would show through on some of these.
    pub(super) fn weaker_times(&self, on: Days, need: &Need) -> Vec<Span> {
        let dates: Vec<Date> = self.dates_named(on);
        let shows = |entry: &&Demand| {
            let own: Option<Days> = entry.cover().on;
            let shares_a_day = |own: Days| {
                dates.iter().any(|&date| self.falls_on(own, date))
                    || own.weekdays().any(|day| on.weekdays().any(|it| it == day))
            };
            need.is_asked_by(self, entry)
                && own != Some(on)
                && Days::precedence(own) <= Days::precedence(Some(on))
                && own.is_none_or(shares_a_day)
        };
        self.demand.iter().filter(shows).filter_map(|it| it.span(self.period)).filter(|it| it.start < it.end).collect()
    }
}
