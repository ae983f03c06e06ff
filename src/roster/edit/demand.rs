//! Changing the demand of one day, or of its weekday.

use jiff::civil::Date;
use std::collections::BTreeSet;

use super::Need;
use super::entry::{Figure, set_period};
use crate::scenario::{CoverMut, Days, Demand, Minutes, Percent, Roster, Span};

/// The day whose demand an edit starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DemandDay {
    pub date: Date,
    /// Whether the edit is for that weekday in every week.
    pub weekly: bool,
}

impl DemandDay {
    fn days(self) -> Days {
        if self.weekly { Days::Every(self.date.weekday()) } else { Days::On(self.date) }
    }
}

impl Roster {
    /// Sets the figure of a shift, or else that of the period at `time`.
    pub fn set_demand(&mut self, day: DemandDay, need: &Need, time: Minutes, figure: Figure, value: u32) {
        let mut entries: Vec<Demand> = self.demand_for(day.date, need);
        match need.shift {
            Some(_) => entries[0].set((0, 1), figure, value, self.period),
            None => set_period(&mut entries, time, figure, value, self.period),
        }
        self.put_demand(entries, day.days(), Some(day.date));
    }

    /// Gives other days all the demand of `date`, and no other.
    pub fn copy_demand(&mut self, date: Date, to: Days) {
        let mut entries: Vec<Demand> = self.demand_on(date);
        for other in self.dates_named(to).into_iter().flat_map(|date| self.demand_on(date)) {
            if !entries.iter().any(|entry| entry.subject() == other.subject()) {
                entries.push(Need::of(self, &other).nobody());
            }
        }
        let is_replaced = |on: Days| {
            on.dates().is_some_and(|(first, last)| {
                (first == last || to.dates().is_some()) && self.falls_on(to, first) && self.falls_on(to, last)
            })
        };
        self.demand = self.demand.iter().filter(|entry| !entry.cover().on.is_some_and(is_replaced)).cloned().collect();
        self.put_demand(entries, to, None);
    }

    /// Makes every figure of the day `percent` of what it was, to the nearest whole.
    pub fn scale_demand(&mut self, day: DemandDay, percent: Percent) {
        let mut entries: Vec<Demand> = self.demand_on(day.date);
        entries.iter_mut().for_each(|entry| entry.scale(percent));
        self.put_demand(entries, day.days(), Some(day.date));
    }

    /// The entries in force on a date; those of shifts keep only that day's figures.
    fn demand_on(&self, date: Date) -> Vec<Demand> {
        let mut named: Vec<&Demand> =
            self.demand.iter().filter(|it| it.cover().on.is_none_or(|on| self.falls_on(on, date))).collect();
        named.sort_by_key(|entry| Days::precedence(entry.cover().on));
        let mut entries: Vec<Demand> = Vec::new();
        for entry in named {
            let is_replaced =
                |earlier: &Demand| earlier.subject() == entry.subject() && earlier.cover().on != entry.cover().on;
            let own: Demand = entries
                .iter()
                .filter(|it| is_replaced(it))
                .find_map(|it| entry.run_on_into(it, self.period))
                .unwrap_or(entry.clone());
            let left = |earlier: Demand| match own.span(self.period).filter(|_| entry.is_window()) {
                _ if !is_replaced(&earlier) => vec![earlier],
                Some(window) => earlier.without(window, self.period),
                None => Vec::new(),
            };
            entries = entries.into_iter().flat_map(left).chain([own.clone()]).collect();
        }
        let lists = entries.iter_mut().filter(|entry| entry.shift().is_some()).flat_map(Demand::lists);
        for list in lists.filter(|list| !list.is_empty()) {
            let day: i32 = if list.len() == 7 {
                date.weekday().to_monday_zero_offset().into()
            } else {
                (date - self.starts).get_days()
            };
            *list = vec![list[day.rem_euclid(list.len() as i32) as usize]];
        }
        entries
    }

    /// Never empty: a day with no such demand gets an entry for no one.
    pub(super) fn demand_for(&self, date: Date, need: &Need) -> Vec<Demand> {
        let mut entries: Vec<Demand> = self.demand_on(date);
        entries.retain(|entry| need.is_asked_by(self, entry));
        if entries.is_empty() { vec![self.nobody_like(need)] } else { entries }
    }

    /// An entry for no one, at the prices of its like.
    pub(super) fn nobody_like(&self, need: &Need) -> Demand {
        let mut entry: Demand = need.nobody();
        if let Some(like) = self.demand.iter().find(|entry| need.is_asked_by(self, entry)).map(Demand::cover) {
            let CoverMut { under_cost, over_cost, squared, .. } = entry.cover_mut();
            (*under_cost, *over_cost, *squared) = (like.under_cost, like.over_cost, like.squared);
        }
        entry
    }

    pub(super) fn drop_demand(&mut self, need: &Need, is_meant: impl Fn(&Demand) -> bool) {
        self.demand = self.demand.iter().filter(|it| !(is_meant(it) && need.is_asked_by(self, it))).cloned().collect();
    }

    pub(super) fn add_demand(&mut self, mut entry: Demand, days: Days) {
        *entry.cover_mut().on = Some(days);
        self.demand.push(entry);
    }

    /// Puts `entries` in force on `days`, in place of those for the same days or for the date `also`.
    pub(super) fn put_demand(&mut self, entries: Vec<Demand>, days: Days, also: Option<Date>) {
        let needs: BTreeSet<Need> = entries.iter().map(|entry| Need::of(self, entry)).collect();
        for need in &needs {
            self.drop_demand(need, |held| {
                held.cover().on.is_some_and(|on| on == days || Some(on) == also.map(Days::On))
            });
            // Windows hide other days' demand only for their own time, and a curve for no one hides the rest.
            let own: Vec<&Demand> = entries.iter().filter(|entry| need.is_asked_by(self, entry)).collect();
            let times: Vec<Span> = Span::merged(own.iter().filter_map(|entry| entry.span(self.period)).collect());
            let shows = |other: &Span| !times.iter().any(|time| time.contains(*other));
            if own.iter().all(|entry| entry.is_window()) && self.weaker_times(days, need).iter().any(shows) {
                self.add_demand(need.nobody(), days);
            }
        }
        entries.into_iter().for_each(|entry| self.add_demand(entry, days));
    }
}
