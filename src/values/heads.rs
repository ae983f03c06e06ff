//! People, counted in fractions where some work part of the time.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::{fmt, iter::Sum, ops, str::FromStr};

use super::decimal::{deserialize_number, parse_decimal, serialize_number};

/// People, or whole-time equivalents, with at most two decimals.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Heads(u32);

const LARGEST: i128 = 1_000_000;

impl Heads {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(100);

    pub const fn whole(people: u32) -> Self {
        Self(people.saturating_mul(Self::ONE.0))
    }

    pub const fn from_hundredths(hundredths: u32) -> Self {
        Self(hundredths)
    }

    pub const fn hundredths(self) -> u32 {
        self.0
    }

    /// To the nearest tenth, which is as fine as an estimate deserves. Nothing for less than nothing.
    pub fn about(people: f64) -> Self {
        Self((people * 10.0).round().clamp(0.0, LARGEST as f64 * 10.0) as u32 * 10)
    }

    pub fn to_f64(self) -> f64 {
        f64::from(self.0) / f64::from(Self::ONE.0)
    }

    pub fn saturating_sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }

    pub fn abs_diff(self, other: Self) -> Self {
        Self(self.0.abs_diff(other.0))
    }
}

impl ops::Add for Heads {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sum for Heads {
    fn sum<I: Iterator<Item = Self>>(figures: I) -> Self {
        figures.fold(Self::ZERO, ops::Add::add)
    }
}

#[cfg(test)]
impl PartialEq<u32> for Heads {
    fn eq(&self, people: &u32) -> bool {
        *self == Self::whole(*people)
    }
}

impl FromStr for Heads {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        Ok(Self(parse_decimal(text, 2, LARGEST)? as u32))
    }
}

impl fmt::Debug for Heads {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Heads {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_f64().to_string())
    }
}

impl Serialize for Heads {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        serialize_number(self.to_f64(), to)
    }
}

impl<'de> Deserialize<'de> for Heads {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        deserialize_number(from)
    }
}
