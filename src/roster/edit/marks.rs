//! What is written on a person's day or under a day: pins of several shifts, and expected sales.

use jiff::civil::Date;

use super::DemandDays;
use crate::scenario::{Actual, Days, Money, Name, Pin, Roster, Sales};

impl Roster {
    /// Replaces the person's pins on those days with one for each of a day's shifts. On a day that is over, or
    /// that has been corrected already, they say what was really worked.
    pub fn pin_cell(&mut self, person: &Name, on: Days, pins: impl IntoIterator<Item = Pin>) {
        self.pin_cells(&[(person.clone(), on, Vec::from_iter(pins))]);
    }

    /// [`Self::pin_cell`] for many, of which no two share a day, in time that grows only with their number.
    pub fn pin_cells(&mut self, cells: &[(Name, Days, Vec<Pin>)]) {
        let corrected = self.corrected_cells();
        let (mut facts, mut ahead) = (Vec::new(), Vec::new());
        for (person, on, pins) in cells {
            let is_a_fact = |&date: &Date| self.is_over(date) || corrected.contains(&(person, date));
            let (past, later): (Vec<_>, Vec<_>) = self.dates_named(*on).into_iter().partition(is_a_fact);
            let days = if past.is_empty() { vec![*on] } else { later.into_iter().map(Days::On).collect() };
            ahead.extend(days.into_iter().map(|on| (person, on, pins)));
            let worked = |date: Date| pins.iter().map(|pin| Actual::of(pin.clone(), date)).collect();
            facts.extend(past.into_iter().map(|date| ((person, date), worked(date))));
        }
        if !facts.is_empty() {
            self.correct_facts(facts);
        }
        self.unpin_each(ahead.iter().map(|&(person, on, _)| (person, on)));
        self.pins
            .extend(ahead.into_iter().flat_map(|(_, on, pins)| pins.iter().map(move |pin| Pin { on, ..pin.clone() })));
    }

    /// With no amount, the days expect no sales.
    pub fn set_sales(&mut self, DemandDays { on, seen }: DemandDays, amount: Option<Money>) {
        let is_seen: bool = self.falls_on(on, seen);
        let is_within =
            |own: Days| own.weekdays().next().is_some() && own.weekdays().all(|day| on.weekdays().any(|it| it == day));
        self.sales.retain(|held| !(held.on == on || is_within(held.on) || is_seen && held.on == Days::On(seen)));
        let shows_through: bool = self.dates_named(on).into_iter().any(|date| self.sales_on(date).is_some());
        self.sales.extend(amount.or(shows_through.then_some(Money::ZERO)).map(|amount| Sales { on, amount }));
    }
}
