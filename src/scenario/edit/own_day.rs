//! Days that someone spends on management or study, which count as hours but not as cover.

use crate::scenario::{Days, Name, Pin, Roster, Shift};

/// What such a day is called, and the words that mean it.
const KINDS: [(&str, [&str; 4]); 2] = [
    ("Management day", ["management", "mgmt", "admin", "office"]),
    ("Study day", ["study", "college", "school", "training"]),
];

impl Roster {
    /// The shift for the kind of day that one of a text's words means: the roster's own, or a new one of office hours.
    pub fn own_day(&self, has_word: impl Fn(&[&str]) -> bool) -> Option<Shift> {
        let (name, _) = KINDS.into_iter().find(|(_, words)| has_word(words))?;
        let is_it = |shift: &&Shift| shift.by_hand && !shift.name.is_empty() && name.starts_with(&shift.name);
        let hours = Shift::office_hours(Shift::code_for(name, &self.shifts).as_str());
        let new = || Shift { name: name.to_owned(), covers: false, by_hand: true, ..hours };
        Some(self.shifts.iter().find(is_it).cloned().unwrap_or_else(new))
    }

    /// The shift is added, with any break that the rules call for, or takes the place of the one with its code.
    pub fn give_own_day(&mut self, shift: Shift, person: &Name, days: &[Days]) {
        days.iter().for_each(|&on| self.pin(Pin { shift: Some(shift.id.clone()), ..Pin::off(person, on) }));
        let shift = self.with_lawful_break(shift);
        match self.shifts.iter_mut().find(|held| held.id == shift.id) {
            Some(held) => *held = shift,
            None => self.shifts.push(shift),
        }
    }
}
