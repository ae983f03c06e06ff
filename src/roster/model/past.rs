//! What is over is pinned as it was, and asks nothing more of any plan.

use super::{Model, Pinned};
use crate::roster::Plan;
use crate::scenario::{Assignment, Roster};

impl Model {
    pub(super) fn add_past(&mut self, roster: &Roster) {
        let (days, last) = (self.days(), roster.closed_until.map_or(-1, |last| self.calendar.offset_of(last)));
        let over = (last + 1).clamp(0, days as i32) as usize;
        if over == 0 && roster.actuals.is_empty() {
            return;
        }
        self.workplace.days_over = over;
        for actual in &roster.actuals {
            if let Some((person, day)) = self.person_index(&actual.person).zip(self.calendar.day_of(actual.on)) {
                self.workplace.people[person].corrected.push(day);
            }
        }
        let actuals: Vec<Assignment> = roster.actuals.iter().filter_map(|actual| actual.assignment()).collect();
        let (planned, worked) = (self.plan_as_listed(&roster.planned), self.plan_as_listed(&actuals));
        for (person, worker) in self.workplace.people.iter_mut().enumerate() {
            worker.pins.resize(days, None);
            let as_planned = (0..over).map(|day| (day, &planned.rows[person][day]));
            for (day, cell) in as_planned.chain(worker.corrected.iter().map(|&day| (day, &worked.rows[person][day]))) {
                worker.pins[day] = Some(cell.clone().map_or(Pinned::Off, Pinned::Duty));
            }
        }
        for slot in self.slots.iter_mut().filter(|slot| slot.day < over) {
            slot.was_asked = Some((std::mem::take(&mut slot.required), slot.most.take()));
        }
    }

    /// The assignments, with what happened in place of what they say of it. It passes over what no longer fits.
    pub fn plan_from(&self, assignments: &[Assignment]) -> Plan {
        let mut plan = self.plan_as_listed(assignments);
        for (person, worker) in self.people.iter().enumerate() {
            for day in (0..self.days_over).chain(worker.corrected.iter().copied()) {
                plan.rows[person][day] =
                    if let Some(Pinned::Duty(duty)) = self.pin(person, day) { Some(duty.clone()) } else { None };
            }
        }
        plan
    }
}
