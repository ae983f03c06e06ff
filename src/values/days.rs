//! Ways of naming days, and absences on them.

use jiff::civil::{Date, Weekday};
use std::{fmt, str::FromStr};

use super::{Minutes, Span, TimeRange, stored_as_text};

/// `"Sat"`, `"Mon-Fri"`, `"Weekend"`, `"Holiday"`, `"2027-01-06"` or `"2027-01-06..2027-01-10"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Days {
    Weekend,
    Every(Weekday),
    /// From one weekday to another, round the end of the week if need be.
    Weekdays(Weekday, Weekday),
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
            Self::Weekend | Self::Every(_) | Self::Weekdays(..) | Self::Holiday => None,
        }
    }

    /// In order; none for holidays and dates.
    pub fn weekdays(self) -> impl Iterator<Item = Weekday> {
        let (first, count) = match self {
            Self::Weekend => (Weekday::Saturday, 2),
            Self::Every(day) => (day, 1),
            Self::Weekdays(first, last) => (first, last.since(first) as usize + 1),
            Self::Holiday | Self::Between(..) | Self::On(_) => (Weekday::Monday, 0),
        };
        first.cycle_forward().take(count)
    }

    /// What follows "on": "Sundays", "Monday to Friday", "6 Jan 2027".
    pub fn words(self) -> String {
        let date = |date: Date| date.strftime("%-d %b %Y");
        match self {
            Self::Weekend => "weekends".to_owned(),
            Self::Every(day) => format!("{}s", name_of(day)),
            Self::Weekdays(first, last) => format!("{} to {}", name_of(first), name_of(last)),
            Self::Holiday => "public holidays".to_owned(),
            Self::Between(first, last) => format!("{} to {}", date(first), date(last)),
            Self::On(day) => date(day).to_string(),
        }
    }

    /// Of two entries that name one day, that with the higher precedence holds.
    pub fn precedence(on: Option<Self>) -> (u8, i32) {
        match on {
            None => (0, 0),
            Some(days @ (Self::Weekend | Self::Weekdays(..))) => (1, -(days.weekdays().count() as i32)),
            Some(Self::Every(_)) => (2, 0),
            Some(Self::Holiday) => (3, 0),
            Some(Self::Between(first, last)) => (4, (first - last).get_days()),
            Some(Self::On(_)) => (5, 0),
        }
    }

    pub fn includes(self, date: Date, is_holiday: bool) -> bool {
        match self {
            Self::Weekend | Self::Every(_) | Self::Weekdays(..) => self.weekdays().any(|day| day == date.weekday()),
            Self::Holiday => is_holiday,
            Self::Between(first, last) => (first..=last).contains(&date),
            Self::On(day) => date == day,
        }
    }
}

impl Absence {
    /// Counted from the midnight that begins each of its days.
    pub fn span(self) -> Span {
        self.time.map_or(Span { start: Minutes::ZERO, end: Minutes::DAY }, |time| time.next_from(Minutes::ZERO))
    }
}

fn name_of(day: Weekday) -> &'static str {
    WEEKDAYS[day.to_monday_zero_offset() as usize]
}

fn parse_weekday(text: &str) -> Option<Weekday> {
    let text = text.trim().to_lowercase();
    let is_named = |&day: &Weekday| text.len() >= 3 && format!("{}s", name_of(day)).to_lowercase().starts_with(&text);
    Weekday::Monday.cycle_forward().take(7).find(is_named)
}

fn parse_date(text: &str) -> Result<Date, String> {
    Date::strptime("%Y-%m-%d", text.trim()).map_err(|_| {
        format!("{text:?} is not a day; write a weekday (\"Sat\"), several (\"Mon-Fri\"), a date (\"2027-01-06\"), a range (\"2027-01-06..2027-01-10\"), \"Weekend\" or \"Holiday\"")
    })
}

impl FromStr for Days {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let word: &str = text.trim();
        let named = |name: &str| word.eq_ignore_ascii_case(name);
        let (first, last) = word.split_once(['-', '–']).or(word.split_once(" to ")).unwrap_or((word, word));
        if let Some((first, last)) = parse_weekday(first).zip(parse_weekday(last)) {
            return Ok(if first == last { Self::Every(first) } else { Self::Weekdays(first, last) });
        }
        match word.split_once("..") {
            None if named("weekend") || named("weekends") => Ok(Self::Weekend),
            None if named("holiday") || named("holidays") => Ok(Self::Holiday),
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
            Self::Every(day) => f.write_str(&name_of(*day)[..3]),
            Self::Weekdays(first, last) => write!(f, "{}-{}", Self::Every(*first), Self::Every(*last)),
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
        for text in [
            "Sat",
            "Fri-Mon",
            "Mon-Fri 09:00-12:00",
            "Holiday",
            "2027-01-06",
            "Tue 17:00-22:00",
            "2027-01-06..2027-01-10 09:00-11:45",
        ] {
            assert_eq!(text.parse::<Absence>().unwrap().to_string(), text);
        }
        assert_eq!("SATURDAY".parse(), Ok(Days::Every(Weekday::Saturday)));
        assert!("2027-02-30".parse::<Days>().is_err());
    }

    #[test]
    fn a_range_of_weekdays_runs_round_the_week_and_gives_way_to_a_narrower_one() {
        let days = |text: &str| text.parse::<Days>().unwrap();
        let named: Vec<String> = days("friday to mon").weekdays().map(|day| Days::Every(day).to_string()).collect();
        assert_eq!(named, ["Fri", "Sat", "Sun", "Mon"]);
        assert_eq!(days("Tue-Tue"), days("Tuesdays"));
        assert!(["Mon-Sat", "Fri-Sun", "Weekend", "Sat"].map(|it| Days::precedence(Some(days(it)))).is_sorted());
    }
}
