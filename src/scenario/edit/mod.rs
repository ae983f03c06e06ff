//! Edits to a roster that keep its parts consistent.
//!
//! People are named as the plan shows them, so a pool's member is `"Agent 3"`. An edit that does more
//! than it was asked returns a [`Remark`] for the user.

mod absences;
mod choices;
mod names;
mod own_day;
mod pins;
mod plan_settings;
#[cfg(test)]
mod tests;

pub use plan_settings::PlanSettings;

use jiff::ToSpan;
use jiff::civil::Date;

use super::{Days, Roster};

/// What else an edit had to change.
pub type Remark = Option<String>;

/// The runs of consecutive dates among sorted `dates`.
fn runs_of(dates: &[Date]) -> Vec<Days> {
    let runs = dates.chunk_by(|&one, &next| one.saturating_add(1.day()) == next);
    runs.map(|run| Days::spanning(run[0], run[run.len() - 1])).collect()
}

/// The parts of `first` to `last` that lie before `from` and after `to`.
fn outside((first, last): (Date, Date), (from, to): (Date, Date)) -> Vec<Days> {
    let parts: [(bool, Date, Date); 2] = [
        (first < from, first, last.min(from.saturating_sub(1.day()))),
        (last > to, first.max(to.saturating_add(1.day())), last),
    ];
    parts.into_iter().filter(|part| part.0).map(|(_, first, last)| Days::spanning(first, last)).collect()
}

impl Roster {
    pub fn dates_named(&self, days: Days) -> Vec<Date> {
        match days.dates() {
            Some((first, last)) => {
                let last: Date = last.min(self.ends());
                first.max(self.starts).series(1.day()).take_while(|&date| date <= last).collect()
            }
            None => self.dates().filter(|&date| self.falls_on(days, date)).collect(),
        }
    }

    /// `days` less `cut`. Days that come round and lose only some dates become the plan's other dates.
    fn without(&self, days: Days, cut: Days) -> Vec<Days> {
        if days == cut {
            return Vec::new();
        }
        if let (Some(dates), Some(cut)) = (days.dates(), cut.dates()) {
            return outside(dates, cut);
        }
        let (lost, kept): (Vec<Date>, Vec<Date>) =
            self.dates_named(days).iter().partition(|&&date| self.falls_on(cut, date));
        if lost.is_empty() {
            return vec![days];
        }
        let beyond: Vec<Days> =
            days.dates().map(|dates| outside(dates, (self.starts, self.ends()))).unwrap_or_default();
        [runs_of(&kept), beyond].concat()
    }
}
