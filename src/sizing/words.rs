//! Needs, in a manager's words.

use std::ops::Range;

use super::needs::{Basis, Need};
use crate::roster::model::Model;
use crate::roster::score::{days_name, slots_name};
use crate::scenario::rule::counted;

pub fn people(count: impl Into<i64>) -> String {
    let count: i64 = count.into();
    format!("{count} {}", if count == 1 { "person" } else { "people" })
}

pub fn hours(minutes: i64) -> String {
    if minutes % 60 == 0 { format!("{}h", minutes / 60) } else { format!("{}h{:02}", minutes / 60, minutes % 60) }
}

pub fn days(model: &Model, days: &Range<usize>) -> String {
    days_name(model, days, false).unwrap_or_default()
}

impl Basis {
    /// What a bound that counts it is called.
    pub fn name(self) -> &'static str {
        match self {
            Self::Slot(_) | Self::Day => "Peak day",
            Self::Overnight => "Rest between shifts",
            Self::Shifts => "Total load",
            Self::Minutes => "Total hours",
            Self::OfShift(_) => "Limits on one shift",
            Self::Weekends => "Weekends off",
        }
    }
}

impl Need {
    /// When, and for which skill: "Monday 12:00-12:30, Till".
    pub fn heading(&self, model: &Model) -> String {
        let skill: String = self.skill.map(|skill| format!(", {}", model.skills[skill].name)).unwrap_or_default();
        match self.basis {
            Basis::Slot(slot) => slots_name(model, &(slot..slot + 1)),
            Basis::Overnight => {
                let name = |day: usize| model.calendar.day_name(day);
                format!("Late on {} and early on {}{skill}", name(self.days.start), name(self.days.start + 1))
            }
            Basis::Weekends => format!("Weekends{skill}"),
            Basis::OfShift(shift) => format!("{}, {}{skill}", days(model, &self.days), model.shifts[shift].label()),
            Basis::Day | Basis::Shifts | Basis::Minutes => days(model, &self.days) + &skill,
        }
    }

    /// An amount of what the need counts.
    pub fn quantity(&self, amount: i64) -> String {
        match self.basis {
            Basis::Slot(_) | Basis::Day | Basis::Overnight => people(amount),
            Basis::Shifts | Basis::OfShift(_) => counted(amount, "shift"),
            Basis::Minutes => hours(amount),
            Basis::Weekends => counted(amount, "weekend"),
        }
    }

    pub fn counts_heads(&self) -> bool {
        matches!(self.basis, Basis::Slot(_) | Basis::Day | Basis::Overnight)
    }
}
