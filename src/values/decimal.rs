//! Numbers with a fixed count of decimals.

use serde::{Deserialize, Deserializer, Serializer, de};
use std::str::FromStr;

/// Reads a number from 0 to `largest` as a count of its `decimals`-th decimal place.
pub fn parse_decimal(text: &str, decimals: usize, largest: i128) -> Result<i128, String> {
    let plain: String = text.trim().replace(',', ".");
    if plain.starts_with('-') && plain != "-0" {
        return Err(format!("{text} is negative; write 0 or more"));
    }
    let plain: &str = plain.trim_start_matches('-');
    let (whole, fraction): (&str, &str) = plain.split_once('.').unwrap_or((plain, ""));
    let digits: String = format!("{whole}{fraction}");
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("{text:?} is not a number; write one such as 12 or 12.5"));
    }
    let fraction: &str = fraction.trim_end_matches('0');
    if fraction.len() > decimals {
        return Err(format!("{text} has too many decimals; round it to {decimals}"));
    }
    format!("0{whole}{fraction:0<decimals$}")
        .parse::<i128>()
        .ok()
        .filter(|&value| value <= largest * 10_i128.pow(decimals as u32))
        .ok_or_else(|| format!("{text} is too large; the limit is {largest}"))
}

pub(super) fn serialize_number<S: Serializer>(value: f64, to: S) -> Result<S::Ok, S::Error> {
    if value.fract() == 0.0 && value.abs() < 9e15 { to.serialize_i64(value as i64) } else { to.serialize_f64(value) }
}

/// The limits keep a number within 15 digits, so the float prints back as it was written.
pub(super) fn deserialize_number<'de, D, T>(from: D) -> Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: FromStr<Err = String>,
{
    f64::deserialize(from)?.to_string().parse().map_err(de::Error::custom)
}
