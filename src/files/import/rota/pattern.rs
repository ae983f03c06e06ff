//! A rota of other dates, repeated over the plan so that each weekday stays itself.

use jiff::civil::Date;

use crate::files::import::{
    Answer,
    layout::{Entry, days::long},
    reading::Reading,
};
use crate::scenario::{Days, Roster};

pub struct Pattern {
    first: Date,
    /// In days: the whole number of weeks that is nearest to the table's length.
    length: i64,
}

fn since(date: Date, first: Date) -> i64 {
    date.duration_since(first).as_hours() / 24
}

impl Pattern {
    pub fn asked_for(reading: &mut Reading, entries: &[Entry]) -> Option<Self> {
        let dates = || entries.iter().filter_map(|entry| entry.days.dates());
        let first = dates().map(|it| it.0).min().filter(|_| reading.answers.has(&Answer::AsPattern))?;
        let weeks = ((since(dates().map(|it| it.1).max()?, first) + 4) / 7).max(1);
        reading.note(format!(
            "The {} days from {} repeat through the plan. Their leave is not copied, and no one who is on leave gets a shift",
            7 * weeks,
            long(first)
        ));
        Some(Self { first, length: 7 * weeks })
    }

    /// The days of the plan that these of the table's are copied to.
    pub fn days(&self, days: Days, roster: &Roster) -> Vec<usize> {
        let is_copied = |date: Date| match days.dates() {
            Some((from, to)) => (since(from, self.first)..=since(to, self.first))
                .contains(&since(date, self.first).rem_euclid(self.length)),
            None => days.includes(date, false),
        };
        roster.dates().enumerate().filter(|&(_, date)| is_copied(date)).map(|(day, _)| day).collect()
    }
}
