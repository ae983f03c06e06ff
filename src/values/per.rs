//! The stretches of days over which a rule counts.

use serde::{Deserialize, Serialize};

use super::field::{Word, choices};
use super::words::counted;

/// A stretch is cut to the known days. In a cut one, a `min` is pro rata, rounded down to a whole shift, day or hour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Per {
    /// The days of the plan, without the history.
    #[default]
    Plan,
    Day,
    /// Each working week that touches the plan.
    Week,
    /// Blocks of so many working weeks, from the week of the plan's first day.
    Weeks(u16),
    /// Each month of the calendar that touches the plan.
    Month,
    /// Every run of so many known days that ends in the plan. If fewer days are known, all of them.
    Days(u16),
}

/// For a rule that counts over nothing longer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum DayOrWeek {
    #[default]
    Week,
    Day,
}

choices! {
    DayOrWeek { "week" => DayOrWeek::Week, "day" => DayOrWeek::Day }
}

impl From<DayOrWeek> for Per {
    fn from(per: DayOrWeek) -> Self {
        match per {
            DayOrWeek::Week => Self::Week,
            DayOrWeek::Day => Self::Day,
        }
    }
}

impl Per {
    /// The most days in one stretch; `None` for the plan, which has a length of its own.
    pub fn longest(self) -> Option<u16> {
        match self {
            Self::Plan => None,
            Self::Day => Some(1),
            Self::Week => Some(7),
            Self::Weeks(weeks) => Some(weeks.saturating_mul(7)),
            Self::Month => Some(31),
            Self::Days(days) => Some(days),
        }
    }

    pub fn words(self) -> String {
        match self {
            Self::Plan => "in the plan".to_owned(),
            Self::Day => "a day".to_owned(),
            Self::Week => "a week".to_owned(),
            Self::Weeks(weeks) => format!("in each block of {}", counted(weeks, "week")),
            Self::Month => "a month".to_owned(),
            Self::Days(days) => format!("in any {}", counted(days, "day")),
        }
    }
}

impl Word for Per {
    const HELP: &'static str = "plan, month, week or day; 4 weeks for blocks of weeks; 14 days for any 14 in a row.";

    fn word(&self) -> String {
        match *self {
            Self::Plan => "plan".to_owned(),
            Self::Day => "day".to_owned(),
            Self::Week => "week".to_owned(),
            Self::Weeks(weeks) => counted(weeks, "week"),
            Self::Month => "month".to_owned(),
            Self::Days(days) => counted(days, "day"),
        }
    }

    fn in_words(&self) -> String {
        match *self {
            Self::Plan => "over the whole plan".to_owned(),
            Self::Days(days) => format!("in any {} in a row", counted(days, "day")),
            Self::Weeks(weeks) => format!("in each block of {}", counted(weeks, "week")),
            Self::Day | Self::Week | Self::Month => format!("in each {}", self.word()),
        }
    }

    fn read(word: &str) -> Result<Self, String> {
        let lower = word.to_lowercase();
        let (number, unit) = lower.split_at(lower.find(|it: char| !it.is_ascii_digit()).unwrap_or(lower.len()));
        match (number, number.parse(), unit.trim()) {
            ("", _, "plan") => Ok(Self::Plan),
            ("" | "1", _, "month") => Ok(Self::Month),
            ("", _, "fortnight") => Ok(Self::Weeks(2)),
            ("", _, "week") => Ok(Self::Week),
            ("", _, "day") => Ok(Self::Day),
            (_, Ok(days), "" | "day" | "days") => Ok(Self::Days(days)),
            (_, Ok(weeks), "week" | "weeks") => Ok(Self::Weeks(weeks)),
            _ => Err(format!("{word:?} is not a stretch of days; write plan, month, week, day, 4 weeks or 14 days")),
        }
    }
}
