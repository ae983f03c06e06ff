//! The amounts, times, days and names that everything else is said in.

mod context;
mod days;
mod decimal;
pub mod field;
mod heads;
pub mod invalid;
mod money;
mod names;
mod per;
mod signed_hours;
mod time;
pub mod typed;
mod weight;
pub mod words;
pub mod written;

pub use days::{Absence, Days};
pub use decimal::parse_decimal;
pub use heads::Heads;
pub use invalid::{Invalid, nearest};
pub use money::{Money, Percent};
pub use names::{Name, ShiftId};
pub use per::{DayOrWeek, Per};
pub use signed_hours::SignedHours;
pub use time::{Clock, Hours, Minutes, Seconds, Span, TimeRange};
pub use weight::Weight;

/// `ROTAPLAN_TODAY` names another date, to try out a plan that has not begun.
pub fn today() -> jiff::civil::Date {
    let given = std::env::var("ROTAPLAN_TODAY").ok().and_then(|date| date.parse().ok());
    given.unwrap_or_else(|| jiff::tz::TimeZone::system().to_datetime(jiff::Timestamp::now()).date())
}

/// The date and time by the clock, unless another date has been named.
pub fn now() -> Option<jiff::civil::DateTime> {
    let now = jiff::tz::TimeZone::system().to_datetime(jiff::Timestamp::now());
    std::env::var_os("ROTAPLAN_TODAY").is_none().then_some(now)
}

/// The longest plan, and the longest history.
pub const MOST_DAYS: u16 = 731;

/// Fields at their default are left out of a saved file, to keep it legible.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Stores a type as the text of its `Display` and `FromStr`.
macro_rules! stored_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                to.collect_str(self)
            }
        }
        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                String::deserialize(from)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use stored_as_text;
