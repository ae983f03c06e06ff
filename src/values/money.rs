//! Exact amounts and percentages.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::{fmt, iter::Sum, ops, str::FromStr};

use super::Minutes;
use super::decimal::{deserialize_number, parse_decimal, serialize_number};

/// An exact amount. A typed amount has at most four decimals; the tick is fine enough that one
/// percentage of it, taken for any number of minutes of an hour, is still whole, as is a price for a squared minute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Money(i128);

/// A percentage with at most two decimals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Percent(u32);

const LARGEST_AMOUNT: i128 = 1_000_000_000;
const LARGEST_PERCENT: i128 = 1_000;

impl Money {
    pub const ZERO: Self = Self(0);
    pub const TICKS_PER_UNIT: i128 = 180 * 100_000_000;

    pub const fn whole(units: i64) -> Self {
        Self(units as i128 * Self::TICKS_PER_UNIT)
    }

    pub const fn from_ticks(ticks: i128) -> Self {
        Self(ticks)
    }

    pub const fn ticks(self) -> i128 {
        self.0
    }

    /// What this hourly rate comes to over `time`.
    pub fn hourly(self, time: Minutes) -> Self {
        Self(self.0 * i128::from(time.0) / 60)
    }

    pub fn percent(self, share: Percent) -> Self {
        Self(self.0 * i128::from(share.0) / i128::from(Percent::WHOLE.0))
    }

    /// Rounded up to two significant digits, and to what can be typed.
    pub fn rounded_up(self) -> Self {
        let typed = Self::TICKS_PER_UNIT / 10_000;
        let step = typed * 10_i128.pow((self.0 / typed).max(10).ilog10() - 1);
        Self((self.0 + step - 1) / step * step)
    }

    /// To the nearest hundredth, a half going away from zero.
    pub fn in_cents(self) -> Self {
        let cent = Self::TICKS_PER_UNIT / 100;
        Self((self.0.abs() + cent / 2) / cent * cent * self.0.signum())
    }

    /// An estimate, to the nearest hundredth and within what can be typed.
    pub fn about(amount: f64) -> Self {
        Self((amount.clamp(0.0, LARGEST_AMOUNT as f64) * 100.0).round() as i128 * (Self::TICKS_PER_UNIT / 100))
    }

    /// `5,971.25` or `-40.00`.
    pub fn grouped(self) -> String {
        let cents = self.in_cents().0 / (Self::TICKS_PER_UNIT / 100);
        let mut units = (cents.abs() / 100).to_string();
        for at in (1..units.len()).rev().skip(2).step_by(3) {
            units.insert(at, ',');
        }
        format!("{}{units}.{:02}", if cents < 0 { "-" } else { "" }, cents.abs() % 100)
    }

    /// `€5,971.25`. A sign goes before the figure, and a code such as `CHF` after it.
    pub fn in_currency(self, currency: &str) -> String {
        let figure = self.grouped();
        match (currency.trim(), figure.strip_prefix('-')) {
            (code, _) if code.ends_with(char::is_alphabetic) => format!("{figure} {code}"),
            (sign, Some(size)) => format!("-{sign}{size}"),
            (sign, None) => format!("{sign}{figure}"),
        }
    }

    pub fn to_f64(self) -> f64 {
        // A large amount has more ticks than a float can hold, so one that can be typed is reduced first.
        let typed = Self::TICKS_PER_UNIT / 10_000;
        let step = if self.0 % typed == 0 { typed } else { 1 };
        (self.0 / step) as f64 / (Self::TICKS_PER_UNIT / step) as f64
    }
}

impl Percent {
    pub const WHOLE: Self = Self::whole(100);

    pub const fn whole(percent: u32) -> Self {
        Self(percent * 100)
    }

    /// A share from 0 to 1, or up to ten times that, to the nearest hundredth of a percent.
    pub fn of_share(share: f64) -> Self {
        Self((share * f64::from(Self::WHOLE.0)).round().clamp(0.0, LARGEST_PERCENT as f64 * 100.0) as u32)
    }

    /// 1 for the whole.
    pub fn share(self) -> f64 {
        f64::from(self.0) / f64::from(Self::WHOLE.0)
    }

    /// The fewest people of whom `needed` are left once this share of them is lost.
    pub fn before_loss(self, needed: u32) -> u32 {
        let left = u64::from(Self::WHOLE.0.saturating_sub(self.0).max(1));
        u32::try_from((u64::from(needed) * u64::from(Self::WHOLE.0)).div_ceil(left)).unwrap_or(u32::MAX)
    }

    /// Hundredths of a percent: 10,000 is the whole.
    pub const fn basis_points(self) -> u32 {
        self.0
    }
}

impl FromStr for Money {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let value: i128 = parse_decimal(text, 4, LARGEST_AMOUNT)?;
        Ok(Self(value * (Self::TICKS_PER_UNIT / 10_000)))
    }
}

impl FromStr for Percent {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let value: i128 = parse_decimal(text.trim().trim_end_matches('%'), 2, LARGEST_PERCENT)?;
        Ok(Self(value as u32))
    }
}

/// `620`, `212.50` or `0.3333`: no decimals, or two to four. `{:+}` signs a gain.
impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let step: i128 = Self::TICKS_PER_UNIT / 10_000;
        let rounded: i128 = (self.0.abs() + step / 2) / step;
        let mut text: String = (rounded / 10_000).to_string();
        if rounded % 10_000 != 0 {
            let decimals: String = format!("{:04}", rounded % 10_000);
            text = format!("{text}.{:0<2}", decimals.trim_end_matches('0'));
        }
        f.pad_integral(self.0 >= 0 || rounded == 0, "", &text)
    }
}

impl fmt::Display for Percent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}%", f64::from(self.0) / 100.0))
    }
}

impl Serialize for Money {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        serialize_number(self.to_f64(), to)
    }
}

impl<'de> Deserialize<'de> for Money {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        deserialize_number(from)
    }
}

impl Serialize for Percent {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        serialize_number(f64::from(self.0) / 100.0, to)
    }
}

impl<'de> Deserialize<'de> for Percent {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        deserialize_number(from)
    }
}

impl ops::Add for Money {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl ops::AddAssign for Money {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl ops::Sub for Money {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl ops::Mul<i64> for Money {
    type Output = Self;
    fn mul(self, count: i64) -> Self {
        Self(self.0 * i128::from(count))
    }
}

impl Sum for Money {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::ZERO, ops::Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn money(text: &str) -> Money {
        text.parse().unwrap()
    }

    #[test]
    fn decimals_add_exactly() {
        assert_eq!(money("0.1") + money("0.2"), money("0.3"));
        assert_eq!(money("12.35").hourly(Minutes(5)) * 12, money("12.35"));
    }

    #[test]
    fn amounts_show_no_decimals_or_at_least_two() {
        assert_eq!(money("620.0").to_string(), "620");
        assert_eq!(money("212,5").to_string(), "212.50");
        assert_eq!(format!("{:+}", money("1.125")), "+1.125");
        assert_eq!((Money::ZERO - money("40")).to_string(), "-40");
    }

    #[test]
    fn a_large_amount_is_written_as_it_was_typed() {
        assert_eq!(money("414664355.85").to_f64().to_string(), "414664355.85");
    }

    #[test]
    fn bad_amounts_say_why() {
        for (text, cause) in
            [("-1", "negative"), ("0.00001", "decimals"), ("1e3", "not a number"), ("1000000001", "too large")]
        {
            assert!(text.parse::<Money>().unwrap_err().contains(cause), "{text}");
        }
    }
}
