//! Ways of naming days, and absences on them.

use jiff::civil::{Date, Weekday};
use std::{fmt, str::FromStr};

use super::{TimeRange, stored_as_text};

/// `"Sat"`, `"Weekend"`, `"Holiday"`, `"2027-01-06"` or `"2027-01-06..2027-01-10"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Days {
    Weekend,
    Every(Weekday),
    Holiday,
    /// Both ends included.
    Between(Date, Date),
    On(Date),
}

/// Days, or part of each: `"Tue 17:00-22:00"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Absence {
    pub days: Days,
    pub time: Option<TimeRange>,
}

const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

impl Days {
    /// From `first` to `last`, in either order.
    pub fn spanning(first: Date, last: Date) -> Self {
        if first == last { Self::On(first) } else { Self::Between(first.min(last), first.max(last)) }
    }

    /// The first and last date; `None` for days that come round.
    pub fn dates(self) -> Option<(Date, Date)> {
        match self {
            Self::On(date) => Some((date, date)),
            Self::Between(first, last) => Some((first, last)),
            Self::Weekend | Self::Every(_) | Self::Holiday => None,
        }
    }

    /// Of two entries that name one day, that with the higher precedence holds.
    pub fn precedence(on: Option<Self>) -> (u8, i32) {
        match on {
            None => (0, 0),
            Some(Self::Weekend) => (1, 0),
            Some(Self::Every(_)) => (2, 0),
            Some(Self::Holiday) => (3, 0),
            Some(Self::Between(first, last)) => (4, (first - last).get_days()),
            Some(Self::On(_)) => (5, 0),
        }
    }

    pub fn includes(self, date: Date, is_holiday: bool) -> bool {
        match self {
            Self::Weekend => matches!(date.weekday(), Weekday::Saturday | Weekday::Sunday),
            Self::Every(weekday) => date.weekday() == weekday,
            Self::Holiday => is_holiday,
            Self::Between(first, last) => (first..=last).contains(&date),
            Self::On(day) => date == day,
        }
    }
}

fn parse_date(text: &str) -> Result<Date, String> {
    Date::strptime("%Y-%m-%d", text.trim()).map_err(|_| {
        format!("{text:?} is not a day; write a weekday (\"Sat\"), a date (\"2027-01-06\"), a range (\"2027-01-06..2027-01-10\"), \"Weekend\" or \"Holiday\"")
    })
}

impl FromStr for Days {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let word: &str = text.trim();
        let named = |name: &str| word.eq_ignore_ascii_case(name);
        for (name, weekday) in WEEKDAYS.iter().zip(Weekday::Monday.cycle_forward()) {
            if named(name) || named(&name[..3]) {
                return Ok(Self::Every(weekday));
            }
        }
        match word.split_once("..") {
            None if named("weekend") => Ok(Self::Weekend),
            None if named("holiday") => Ok(Self::Holiday),
            None => parse_date(word).map(Self::On),
            Some((first, last)) => match (parse_date(first)?, parse_date(last)?) {
                (first, last) if first <= last => Ok(Self::Between(first, last)),
                _ => Err(format!("{text:?} ends before it starts; put the earlier date first")),
            },
        }
    }
}

impl FromStr for Absence {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let time_starts: Option<usize> = text.find(':').and_then(|colon| text[..colon].rfind(' '));
        Ok(match time_starts.map(|at| text.split_at(at)) {
            Some((days, time)) => Self { days: days.parse()?, time: Some(time.parse()?) },
            None => Self { days: text.parse()?, time: None },
        })
    }
}

impl fmt::Display for Days {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Weekend => f.write_str("Weekend"),
            Self::Every(day) => f.write_str(&WEEKDAYS[day.to_monday_zero_offset() as usize][..3]),
            Self::Holiday => f.write_str("Holiday"),
            Self::Between(first, last) => write!(f, "{first}..{last}"),
            Self::On(date) => write!(f, "{date}"),
        }
    }
}

impl fmt::Display for Absence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.time {
            Some(time) => write!(f, "{} {time}", self.days),
            None => self.days.fmt(f),
        }
    }
}

stored_as_text!(Days);
stored_as_text!(Absence);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn absences_print_as_they_are_read() {
        for text in ["Sat", "Holiday", "2027-01-06", "Tue 17:00-22:00", "2027-01-06..2027-01-10 09:00-11:45"] {
            assert_eq!(text.parse::<Absence>().unwrap().to_string(), text);
        }
        assert_eq!("SATURDAY".parse(), Ok(Days::Every(Weekday::Saturday)));
        assert!("2027-02-30".parse::<Days>().is_err());
    }
}
