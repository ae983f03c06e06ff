//! Wishes and pins, cell by cell.

use std::sync::Arc;

use super::{CellWish, Model, Pinned};
use crate::roster::Duty;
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
                for day in self.calendar.plan_days_named(pin.on).collect::<Vec<usize>>() {
                    let stands: bool = match &pinned {
                        Pinned::Off => true,
                        Pinned::Shift(shift) => self.bar(person, day, *shift).is_none(),
                        Pinned::Duty(duty) => self.people[person].can_attend_all(day, duty),
                    };
                    let earlier = self.workplace.people[person].pins[day].take();
                    self.workplace.people[person].pins[day] = match earlier {
                        Some(earlier) if stands && self.has_combinations() => Some(self.both(earlier, &pinned)),
                        _ => stands.then(|| pinned.clone()),
                    };
                }
            }
        }
    }

    /// Two pins on one cell stand together as far as one day has room for both. Otherwise the later holds.
    fn both(&self, earlier: Pinned, later: &Pinned) -> Pinned {
        let form = |pin: &Pinned| match pin {
            Pinned::Off => None,
            Pinned::Shift(shift) => self.first_form(*shift),
            Pinned::Duty(duty) => Some(Duty::clone(duty)),
        };
        if let (&Pinned::Shift(earlier), &Pinned::Shift(later)) = (&earlier, later) {
            let is_held = |shift: usize| self.shifts[shift].alongside;
            let with = |stays: &dyn Fn(&usize) -> bool| {
                self.combination_of(&Vec::from_iter(self.parts_of(earlier).filter(stays).chain([later])))
            };
            let joined = with(&|&part| part != later).or_else(|| with(&|&part| is_held(part) != is_held(later)));
            return Pinned::Shift(joined.unwrap_or(later));
        }
        let joined = form(&earlier).zip(form(later)).map(|(earlier, later)| self.joined(Some(&earlier), later));
        joined.filter(|duty| !duty.parts.is_empty()).map_or(later.clone(), |duty| Pinned::Duty(Arc::new(duty)))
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
