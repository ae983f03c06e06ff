//! What is written on a person's day or under a day: pins of several shifts, and expected sales.

use super::DemandDays;
use crate::scenario::{Actual, Days, Money, Name, Pin, Roster, Sales};

impl Roster {
    /// Replaces the person's pins on those days with one for each of a day's shifts. On a day that is over, or
    /// that has been corrected already, they say what was really worked.
    pub fn pin_cell(&mut self, person: &Name, on: Days, pins: impl IntoIterator<Item = Pin>) {
        let (pins, dates) = (Vec::from_iter(pins), self.dates_named(on));
        let (past, ahead): (Vec<_>, Vec<_>) = dates.into_iter().partition(|&date| self.is_a_fact(person, date));
        for &date in &past {
            self.set_actuals((person, date), pins.iter().map(|pin| Actual::of(pin.clone(), date)).collect(), &[]);
        }
        for on in if past.is_empty() { vec![on] } else { ahead.into_iter().map(Days::On).collect() } {
            self.unpin(person, on);
            self.pins.extend(pins.iter().map(|pin| Pin { on, ..pin.clone() }));
        }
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
