//! Wishes and pins, cell by cell.

use std::sync::Arc;

use super::{CellWish, Model, Pinned};
use crate::scenario::{Pin, Roster};

impl Model {
    pub(super) fn add_wishes(&mut self, roster: &Roster) {
        for wish in &roster.wishes {
            let (name, on, shift, cost) = wish.parts();
            let shift: Option<usize> = shift.and_then(|id| self.shift_index(id));
            for person in self.people_named(name).to_vec() {
                let wishes = self.workplace.calendar.plan_days_named(on).map(|day| CellWish {
                    day,
                    is_for: wish.is_for(),
                    shift,
                    cost,
                });
                self.workplace.people[person].wishes.extend(wishes);
            }
        }
        self.workplace.people.iter_mut().for_each(|worker| worker.wishes.sort_by_key(|wish| wish.day));
    }

    pub(super) fn add_pins(&mut self, roster: &Roster) {
        let days: usize = self.days();
        for pin in &roster.pins {
            let Some(pinned) = self.pinned(pin) else { continue };
            for person in self.people_named(&pin.person).to_vec() {
                self.workplace.people[person].pins.resize(days, None);
                for day in self.workplace.calendar.plan_days_named(pin.on) {
                    let stands: bool = match &pinned {
                        Pinned::Off => true,
                        Pinned::Shift(shift) => self.bar(person, day, *shift).is_none(),
                        Pinned::Duty(duty) => self.people[person].can_attend(day, duty.span),
                    };
                    self.workplace.people[person].pins[day] = stands.then(|| pinned.clone());
                }
            }
        }
    }

    /// What a pin asks for, whatever the absences.
    pub fn pinned(&self, pin: &Pin) -> Option<Pinned> {
        Some(match &pin.shift {
            None => Pinned::Off,
            Some(id) if pin.time.is_none() && pin.breaks.is_empty() && pin.posts.is_empty() => {
                Pinned::Shift(self.shift_index(id)?)
            }
            Some(id) => Pinned::Duty(Arc::new(self.duty(id, pin.time, &pin.breaks, &pin.posts)?)),
        })
    }
}
