//! Hours in hand, or owed.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;

use super::decimal::serialize_number;
use super::field::Word;
use super::{Hours, Minutes};

/// Written as a number of hours, such as `-24` or `3.5`, and kept to the minute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SignedHours(pub Minutes);

impl SignedHours {
    /// No further from zero than a file can hold.
    pub fn within_limits(time: Minutes) -> Self {
        Self(time.clamp(Minutes::ZERO - Hours::LARGEST.0, Hours::LARGEST.0))
    }
}

impl fmt::Display for SignedHours {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.0 < Minutes::ZERO { "-" } else { "" }, Hours(Minutes(self.0.0.abs())))
    }
}

impl Word for SignedHours {
    const HELP: &'static str = "Hours in hand, such as 3.5, or with a minus hours that are owed.";

    fn word(&self) -> String {
        self.to_string()
    }

    fn read(word: &str) -> Result<Self, String> {
        let owed = word.strip_prefix(['-', '−']);
        let size = Hours::read(owed.unwrap_or(word.trim_start_matches('+')).trim())?;
        Ok(Self(if owed.is_some() { Minutes::ZERO - size.0 } else { size.0 }))
    }

    fn in_words(&self) -> String {
        let size = Minutes(self.0.0.abs()).in_words();
        format!("{size} {}", if self.0 < Minutes::ZERO { "owed" } else { "in hand" })
    }
}

impl Serialize for SignedHours {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        serialize_number((f64::from(self.0.0) / 60.0 * 100.0).round() / 100.0, to)
    }
}

impl<'de> Deserialize<'de> for SignedHours {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let minutes = (f64::deserialize(from)? * 60.0).round();
        match minutes.abs() <= f64::from(Hours::LARGEST.0.0) {
            true => Ok(Self(Minutes(minutes as i32))),
            false => {
                Err(serde::de::Error::custom(format!("the balance is too large; the limit is {}", Hours::LARGEST)))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_minute_is_kept_in_a_file_and_in_a_form() {
        for hours in (-130..130).map(|minutes| SignedHours(Minutes(minutes))) {
            assert_eq!(ron::from_str(&ron::to_string(&hours).unwrap()), Ok(hours));
            assert_eq!(SignedHours::read(&hours.word()), Ok(hours));
        }
    }
}
