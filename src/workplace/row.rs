//! One person's known days.

use std::sync::Arc;

use super::{Calendar, Duty, Stretch, Worker, Workplace};
use crate::values::{Minutes, Span};

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub workplace: &'a Workplace,
    pub person: usize,
    /// The days of the plan.
    pub cells: &'a [Option<Arc<Duty>>],
    /// It knows only the days that are judged: those of employment, or those on which a rule binds the person.
    pub calendar: &'a Calendar,
}

impl<'a> Row<'a> {
    pub fn new(workplace: &'a Workplace, person: usize, cells: &'a [Option<Arc<Duty>>]) -> Self {
        Self { workplace, person, cells, calendar: &workplace.people[person].calendar }
    }

    pub fn worker(self) -> &'a Worker {
        &self.workplace.people[self.person]
    }

    pub fn calendar(self) -> &'a Calendar {
        self.calendar
    }

    /// `None` for a day off and for a day that is not known.
    pub fn on(self, day: i32) -> Option<&'a Duty> {
        match usize::try_from(day) {
            _ if !self.calendar.known().contains(&day) => None,
            Ok(day) => self.cells.get(day)?.as_deref(),
            Err(_) => self.worker().worked_before(day),
        }
    }

    /// The same, but `None` also where a shift is only held.
    pub fn work(self, day: i32) -> Option<&'a Duty> {
        self.on(day).filter(|duty| self.workplace.is_work(duty))
    }

    pub fn works(self, day: i32) -> bool {
        self.work(day).is_some()
    }

    /// The shifts of the plan.
    pub fn duties(self) -> impl Iterator<Item = (i32, &'a Duty)> {
        self.cells.iter().zip(0..).filter_map(|(cell, day)| Some((day, cell.as_deref()?)))
    }

    /// For each of the calendar's `weekends`, the first day worked.
    pub fn first_worked(self, weekends: &[Stretch]) -> Vec<Option<i32>> {
        weekends.iter().map(|weekend| weekend.days.clone().find(|&day| self.works(day))).collect()
    }

    /// A weekend that straddles two plans counts in the one that has its first day worked.
    pub fn weekends_worked(self, weekends: &[Stretch]) -> i64 {
        self.first_worked(weekends).into_iter().filter(|first| *first >= Some(0)).count() as i64
    }

    /// Being off is no departure where an absence bars the pattern's shift.
    pub fn departs_from_pattern(self, day: usize) -> bool {
        let (Some(usual), worked) = (self.worker().pattern_on(day), self.work(day as i32)) else { return false };
        let is_barred = || usual.is_some_and(|shift| !self.workplace.can_work_shift(self.person, day, shift));
        usual != worked.and_then(|duty| self.workplace.work_of(duty.shift)) && (worked.is_some() || !is_barred())
    }

    /// The true start and end of a day's shift, if it has clock times.
    pub fn moments(self, day: i32) -> Option<Span> {
        let span = self.work(day)?.span?;
        Some(Span { start: self.calendar().moment(day, span.start), end: self.calendar().moment(day, span.end) })
    }

    /// For each shift of the plan with clock times: the day of the previous one, its own, and the time between.
    pub fn rests(self) -> Vec<(i32, i32, Minutes)> {
        let timed: Vec<(i32, Span)> =
            self.calendar().known().filter_map(|day| Some((day, self.moments(day)?))).collect();
        let in_plan = timed.windows(2).filter(|pair| pair[1].0 >= 0);
        in_plan.map(|pair| (pair[0].0, pair[1].0, pair[1].1.start - pair[0].1.end)).collect()
    }
}
