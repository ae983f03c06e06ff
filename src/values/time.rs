//! Times of day and lengths of time.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::{fmt, iter::Sum, ops, str::FromStr};

use super::{decimal::parse_decimal, stored_as_text};

/// A length (`"1h30"`), or a moment counted from some midnight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Minutes(pub i32);

/// A short length, such as a call's: `"20s"`, `"3m"`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Seconds(pub u32);

/// An amount of working time, written as a number of hours (`37.5`) or a length (`"7h36"`).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hours(pub Minutes);

/// A time of day: `"09:30"`. `"24:00"` reads as midnight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Clock(Minutes);

/// `"17:00-22:00"`. An end not after the start is on the next day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TimeRange {
    pub start: Clock,
    pub end: Clock,
}

/// Clock time counted from the midnight that begins a duty's day; it may pass 24 hours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: Minutes,
    pub end: Minutes,
}

const LONGEST_HOURS: i128 = 20_000;

impl Minutes {
    pub const ZERO: Self = Self(0);
    pub const DAY: Self = Self::hours(24);

    pub const fn hours(hours: i32) -> Self {
        Self(hours * 60)
    }
}

impl Hours {
    pub fn minutes(self) -> i64 {
        self.0.0.into()
    }

    /// The most that a file can hold.
    pub const LARGEST: Self = Self(Minutes::hours(LONGEST_HOURS as i32));
}

impl Clock {
    /// What the clock shows this long after a midnight.
    pub const fn at(moment: Minutes) -> Self {
        Self(Minutes(moment.0.rem_euclid(Minutes::DAY.0)))
    }

    pub const fn since_midnight(self) -> Minutes {
        self.0
    }

    /// The first moment, at or after `earliest`, at which the clock shows this time.
    pub fn next_from(self, earliest: Minutes) -> Minutes {
        earliest + Self::at(self.0 - earliest).0
    }
}

impl Span {
    /// The same time, sorted, in spans of which no two touch.
    pub fn merged(mut spans: Vec<Self>) -> Vec<Self> {
        spans.sort_unstable();
        spans.dedup_by(|later, earlier| {
            let touches = later.start <= earlier.end;
            if touches {
                earlier.end = earlier.end.max(later.end);
            }
            touches
        });
        spans
    }

    pub fn length(self) -> Minutes {
        self.end - self.start
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The time that both share.
    pub fn meet(self, other: Self) -> Option<Self> {
        self.overlaps(other).then(|| Self { start: self.start.max(other.start), end: self.end.min(other.end) })
    }

    pub fn later(self, by: Minutes) -> Self {
        Self { start: self.start + by, end: self.end + by }
    }

    pub fn on_the_clock(self) -> TimeRange {
        TimeRange { start: Clock::at(self.start), end: Clock::at(self.end) }
    }
}

impl TimeRange {
    /// The first time that the range comes round, starting at or after `earliest`.
    pub fn next_from(self, earliest: Minutes) -> Span {
        let start: Minutes = self.start.next_from(earliest);
        Span { start, end: self.end.next_from(start + Minutes(1)) }
    }

    /// Start and end, counted from the midnight before the start.
    pub fn moments(self) -> (Minutes, Minutes) {
        (self.start.0, self.end.next_from(self.start.0 + Minutes(1)))
    }
}

fn parse_seconds(text: &str) -> Result<i64, String> {
    let unreadable = || format!("{text:?} is not a length; write one such as \"30m\", \"5h\", \"1h30\" or \"20s\"");
    let lower: String = text.to_lowercase().replace("min", "m").replace(' ', "");
    let mut rest: &str = &lower;
    let mut hundredths: i128 = 0;
    let mut next_unit: Option<i128> = None;
    for (letter, unit) in [('h', 3600), ('m', 60), ('s', 1)] {
        if let Some((number, after)) = rest.split_once(letter) {
            let largest: i128 = LONGEST_HOURS * 3600 / unit;
            hundredths += parse_decimal(number, 2, largest).map_err(|_| unreadable())? * unit;
            next_unit = Some(unit / 60);
            rest = after;
        }
    }
    match next_unit {
        Some(_) if rest.is_empty() => {}
        Some(unit) if unit > 0 => hundredths += parse_decimal(rest, 0, 59).map_err(|_| unreadable())? * unit * 100,
        _ => return Err(unreadable()),
    }
    if hundredths % 100 != 0 {
        return Err(format!("{text:?} is not a whole number of seconds; round it"));
    }
    Ok((hundredths / 100) as i64)
}

impl FromStr for Seconds {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        Ok(Self(parse_seconds(text)? as u32))
    }
}

impl FromStr for Minutes {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        match parse_seconds(text)? {
            seconds if seconds % 60 == 0 => Ok(Self((seconds / 60) as i32)),
            _ => Err(format!("{text:?} is not a whole number of minutes; round it")),
        }
    }
}

impl FromStr for Hours {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        if text.contains(['h', 'H', 'm']) {
            return text.parse().map(Self);
        }
        match parse_decimal(text, 2, LONGEST_HOURS)? * 60 {
            hundredths if hundredths % 100 == 0 => Ok(Self(Minutes((hundredths / 100) as i32))),
            _ => Err(format!("{text} hours is not a whole number of minutes; write it like \"7h20\"")),
        }
    }
}

impl FromStr for Clock {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let read = || -> Option<i32> {
            let (hour, minute): (&str, &str) = text.trim().split_once(':')?;
            let (hours, minutes): (u8, u8) = (hour.parse().ok()?, minute.parse().ok()?);
            let total: i32 = i32::from(hours) * 60 + i32::from(minutes);
            (minute.len() == 2 && minutes < 60 && total <= Minutes::DAY.0).then_some(total)
        };
        read()
            .map(|total| Self::at(Minutes(total)))
            .ok_or_else(|| format!("{text:?} is not a time of day; write one such as \"09:30\""))
    }
}

impl FromStr for TimeRange {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let (start, end): (&str, &str) = text
            .split_once(['-', '–'])
            .ok_or_else(|| format!("{text:?} is not a time range; write one such as \"17:00-22:00\""))?;
        Ok(Self { start: start.parse()?, end: end.parse()? })
    }
}

impl fmt::Display for Minutes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign: &str = if self.0 < 0 { "-" } else { "" };
        f.pad(&match (self.0.abs() / 60, self.0.abs() % 60) {
            (hours, 0) => format!("{sign}{hours}h"),
            (0, minutes) => format!("{sign}{minutes}m"),
            (hours, minutes) => format!("{sign}{hours}h{minutes:02}"),
        })
    }
}

impl fmt::Display for Seconds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}s", self.0))
    }
}

impl fmt::Display for Hours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:02}:{:02}", self.0.0 / 60, self.0.0 % 60))
    }
}

impl fmt::Display for TimeRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}-{}", self.start, self.end))
    }
}

stored_as_text!(Minutes);
stored_as_text!(Seconds);
stored_as_text!(Clock);
stored_as_text!(TimeRange);

impl Serialize for Hours {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self.0.0 {
            minutes if minutes % 60 == 0 => to.serialize_i32(minutes / 60),
            _ => to.collect_str(self),
        }
    }
}

impl<'de> Deserialize<'de> for Hours {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct NumberOrLength;
        impl de::Visitor<'_> for NumberOrLength {
            type Value = Hours;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a number of hours such as 37.5, or a length such as \"7h36\"")
            }
            fn visit_str<E: de::Error>(self, text: &str) -> Result<Hours, E> {
                text.parse().map_err(E::custom)
            }
            fn visit_i64<E: de::Error>(self, hours: i64) -> Result<Hours, E> {
                self.visit_str(&hours.to_string())
            }
            fn visit_u64<E: de::Error>(self, hours: u64) -> Result<Hours, E> {
                self.visit_str(&hours.to_string())
            }
            fn visit_f32<E: de::Error>(self, hours: f32) -> Result<Hours, E> {
                self.visit_str(&hours.to_string())
            }
            fn visit_f64<E: de::Error>(self, hours: f64) -> Result<Hours, E> {
                self.visit_str(&hours.to_string())
            }
        }
        from.deserialize_any(NumberOrLength)
    }
}

impl ops::Add for Minutes {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl ops::Sub for Minutes {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl ops::Mul<i32> for Minutes {
    type Output = Self;
    fn mul(self, count: i32) -> Self {
        Self(self.0 * count)
    }
}

impl Sum for Minutes {
    fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
        lengths.fold(Self::ZERO, ops::Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_read_in_every_documented_spelling() {
        for (text, minutes) in
            [("30m", 30), ("5h", 300), ("1h30", 90), ("1h30m", 90), ("1.5h", 90), ("120s", 2), ("45 min", 45)]
        {
            assert_eq!(text.parse(), Ok(Minutes(minutes)), "{text}");
        }
        for text in ["", "30", "h", "1h75", "20s", "-5m", "5s3", "99999999999h"] {
            assert!(text.parse::<Minutes>().is_err(), "{text}");
        }
        assert_eq!("7,5".parse(), Ok(Hours(Minutes(450))));
    }

    #[test]
    fn a_range_that_ends_early_ends_next_day() {
        let moments = |text: &str| text.parse::<TimeRange>().unwrap().moments();
        assert_eq!(moments("22:00-06:00"), (Minutes::hours(22), Minutes::hours(30)));
        assert_eq!(moments("00:00-24:00"), (Minutes::ZERO, Minutes::DAY));
    }
}
