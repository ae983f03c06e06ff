//! How figures are shown, and where weeks are divided.

use jiff::civil::Weekday;
use serde::{Deserialize, Serialize};

use super::{Clock, Money, TimeRange, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// A sign such as `"€"`, written before an amount, or a code such as `"CHF"`, written after it.
    #[serde(skip_serializing_if = "is_default")]
    pub currency: String,
    #[serde(skip_serializing_if = "is_default")]
    pub week_starts: WeekStart,
    /// Where rules divide the weeks, if not where the screen does.
    #[serde(skip_serializing_if = "is_default")]
    pub rule_weeks_start: Option<WeekStart>,
    #[serde(skip_serializing_if = "is_default")]
    pub twelve_hour_clock: bool,
}

/// The first day of the working week.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum WeekStart {
    #[default]
    Monday,
    Tuesday,
    Wednesday,
    Thursday,
    Friday,
    Saturday,
    Sunday,
}

impl WeekStart {
    pub const ALL: [Self; 7] =
        [Self::Monday, Self::Tuesday, Self::Wednesday, Self::Thursday, Self::Friday, Self::Saturday, Self::Sunday];

    pub fn weekday(self) -> Weekday {
        Weekday::Monday.wrapping_add(self as i64)
    }
}

impl Settings {
    pub fn money(&self, amount: Money) -> String {
        match self.currency.trim() {
            code if code.ends_with(char::is_alphabetic) => format!("{amount} {code}"),
            sign if amount < Money::ZERO => format!("-{sign}{}", Money::ZERO - amount),
            sign => format!("{sign}{amount}"),
        }
    }

    /// `"17:30"` or `"5:30pm"`.
    pub fn clock(&self, time: Clock) -> String {
        if self.twelve_hour_clock { self.brief_clock(time) + "m" } else { time.to_string() }
    }

    /// As few characters as will do: `"17"`, `"17:30"`, `"5p"` or `"5:30p"`.
    pub fn brief_clock(&self, time: Clock) -> String {
        let (hour, minute): (i32, i32) = (time.since_midnight().0 / 60, time.since_midnight().0 % 60);
        let minutes: String = if minute == 0 { String::new() } else { format!(":{minute:02}") };
        if self.twelve_hour_clock {
            format!("{}{minutes}{}", (hour + 11) % 12 + 1, if hour < 12 { 'a' } else { 'p' })
        } else {
            format!("{hour:02}{minutes}")
        }
    }

    pub fn range(&self, range: TimeRange) -> String {
        format!("{}-{}", self.clock(range.start), self.clock(range.end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sign_goes_before_an_amount_and_a_code_after() {
        let show = |currency: &str, units: i64| {
            Settings { currency: currency.to_owned(), ..Settings::default() }.money(Money::whole(units))
        };
        assert_eq!([show("", 5), show("€", 5), show("$", -5), show("CHF", 5)], ["5", "€5", "-$5", "5 CHF"]);
    }

    #[test]
    fn the_twelve_hour_clock_calls_noon_pm_and_midnight_am() {
        let settings: Settings = Settings { twelve_hour_clock: true, ..Settings::default() };
        assert_eq!(settings.range("12:00-00:30".parse().unwrap()), "12pm-12:30am");
    }
}
