//! How figures are shown, and where weeks are divided.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};
use serde::{Deserialize, Serialize};

use super::{Clock, Minutes, Money, TimeRange, is_default};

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
    /// What payroll counts as night work, if not 21:00 to 06:00.
    #[serde(skip_serializing_if = "is_default")]
    pub night_hours: Option<TimeRange>,
    /// Whether Week has a row for each day's risk. Left out, it has one where the rate of sickness is known.
    #[serde(skip_serializing_if = "is_default")]
    pub shows_risk: Option<bool>,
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
    /// Its first day.
    pub fn next_week(&self) -> Date {
        let today = crate::values::today();
        today.saturating_add((7 - today.weekday().since(self.week_starts.weekday())).days())
    }

    pub const USUAL_NIGHT: TimeRange =
        TimeRange { start: Clock::at(Minutes::hours(21)), end: Clock::at(Minutes::hours(6)) };

    pub fn night(&self) -> TimeRange {
        self.night_hours.unwrap_or(Self::USUAL_NIGHT)
    }

    /// Money that is paid, taken or budgeted: `€5,971.25`.
    pub fn pay(&self, amount: Money) -> String {
        amount.in_currency(&self.currency)
    }

    /// The same where room is short: `€5,971` for a whole amount.
    pub fn brief_pay(&self, amount: Money) -> String {
        self.pay(amount).replacen(".00", "", 1)
    }

    /// A figure that is not money: `2,274` or `12.5`. A sum of pay and points, such as a bound or a gain, is one too.
    pub fn points(&self, amount: Money) -> String {
        match amount.in_cents() {
            Money::ZERO if amount > Money::ZERO => "<0.01".to_owned(),
            _ => amount.grouped().trim_end_matches('0').trim_end_matches('.').to_owned(),
        }
    }

    /// `1 point` or `2,274 points`.
    pub fn in_points(&self, amount: Money) -> String {
        format!("{} {}", self.points(amount), if amount == Money::whole(1) { "point" } else { "points" })
    }

    /// A line of the costs, which is all pay or all points.
    pub fn amount(&self, amount: Money, is_pay: bool) -> String {
        if is_pay { self.pay(amount) } else { self.points(amount) }
    }

    /// A whole cost: `€5,971.25 pay + 2,274 points`, or only the part that there is.
    pub fn cost(&self, pay: Money, points: Money) -> String {
        match (pay, points) {
            (Money::ZERO, _) => self.in_points(points),
            (_, Money::ZERO) => format!("{} pay", self.pay(pay)),
            _ => format!("{} pay + {}", self.pay(pay), self.in_points(points)),
        }
    }

    /// `"17:30"` or `"5:30pm"`.
    pub fn clock(&self, time: Clock) -> String {
        if self.twelve_hour_clock { self.brief_clock(time) + "m" } else { time.to_string() }
    }

    /// The words with each time such as `17:30` written as [`Self::clock`] does.
    pub fn on_own_clock(&self, words: &str) -> String {
        let is_in_a_time = |letter: char| letter.is_ascii_digit() || letter == ':';
        let reworded = |piece: &str| {
            let (time, rest) = piece.split_at(piece.find(|letter| !is_in_a_time(letter)).unwrap_or(piece.len()));
            let clock = time.parse().ok().filter(|_| self.twelve_hour_clock && time.len() == 5 && time.contains(':'));
            clock.map_or(piece.to_owned(), |clock| self.clock(clock) + rest)
        };
        words.split_inclusive(|letter| !is_in_a_time(letter)).map(reworded).collect()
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

    /// An absence's hours. One that lasts to midnight is "from 07:30".
    pub fn part_of_day(&self, range: TimeRange) -> String {
        match (range.start == Clock::default(), range.end == Clock::default()) {
            (false, true) => format!("from {}", self.clock(range.start)),
            (true, false) => format!("until {}", self.clock(range.end)),
            _ => self.range(range),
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
    fn an_absence_that_reaches_midnight_has_only_its_other_end() {
        let words = ["07:30-00:00", "00:00-13:00", "09:00-13:00"].map(|it| euros().part_of_day(it.parse().unwrap()));
        assert_eq!(words, ["from 07:30", "until 13:00", "09:00-13:00"]);
    }

    #[test]
    fn a_sign_goes_before_an_amount_and_a_code_after() {
        let show = |currency: &str, units: i64| {
            Settings { currency: currency.to_owned(), ..Settings::default() }.pay(Money::whole(units))
        };
        assert_eq!([show("", 5), show("€", 5), show("$", -5), show("CHF", 5)], ["5.00", "€5.00", "-$5.00", "5.00 CHF"]);
    }

    fn euros() -> Settings {
        Settings { currency: "€".to_owned(), ..Settings::default() }
    }

    fn money(text: &str) -> Money {
        text.parse().unwrap()
    }

    #[test]
    fn pay_has_a_sign_separators_and_two_decimals() {
        let shown = ["0", "620", "999.995", "5971.25", "123456.7", "1234567.004"].map(|it| euros().pay(money(it)));
        assert_eq!(shown, ["€0.00", "€620.00", "€1,000.00", "€5,971.25", "€123,456.70", "€1,234,567.00"]);
        assert_eq!(euros().pay(Money::whole(-1200)), "-€1,200.00");
        assert_eq!(euros().pay(Money::ZERO - money("0.001")), "€0.00");
    }

    #[test]
    fn points_have_no_sign_and_at_most_two_decimals() {
        let shown = ["0", "100", "12.5", "8245.5625", "0.001"].map(|it| euros().points(money(it)));
        assert_eq!(shown, ["0", "100", "12.5", "8,245.56", "<0.01"]);
    }

    #[test]
    fn a_cost_names_only_the_parts_that_it_has() {
        let cost = |pay: &str, points: &str| euros().cost(money(pay), money(points));
        assert_eq!(cost("5971.25", "2274"), "€5,971.25 pay + 2,274 points");
        assert_eq!([cost("80", "0"), cost("0", "1"), cost("0", "0")], ["€80.00 pay", "1 point", "0 points"]);
    }

    #[test]
    fn times_among_words_follow_the_clock_that_is_set() {
        let (words, twelve) =
            ("10:00 to 17:30, 7 hours: 12500", Settings { twelve_hour_clock: true, ..Settings::default() });
        assert_eq!(twelve.on_own_clock(words), "10am to 5:30pm, 7 hours: 12500");
        assert_eq!(Settings::default().on_own_clock(words), words);
    }

    #[test]
    fn the_twelve_hour_clock_calls_noon_pm_and_midnight_am() {
        let settings: Settings = Settings { twelve_hour_clock: true, ..Settings::default() };
        assert_eq!(settings.range("12:00-00:30".parse().unwrap()), "12pm-12:30am");
    }
}
