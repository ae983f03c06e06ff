//! Phrases that several rules share.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::scoring::Finding;
use crate::values::words::listed;
use crate::values::{Days, Minutes, Money, Percent, ShiftId, TimeRange, Weight};

/// `" on E or L"`, or nothing for every shift.
pub fn on_shifts(ids: &[ShiftId]) -> String {
    if ids.is_empty() { String::new() } else { format!(" on {}", listed(ids, "or")) }
}

/// `" on Sundays"`, or nothing for every day.
pub fn on_days(on: &[Days]) -> String {
    let words: Vec<String> = on.iter().map(|days| days.words()).collect();
    if on.is_empty() { String::new() } else { format!(" on {}", listed(&words, "and")) }
}

/// `" from 22:00 to 06:00"`, or nothing for any time.
pub fn between_times(between: Option<TimeRange>) -> String {
    between.map(|time| format!(" from {} to {}", time.start, time.end)).unwrap_or_default()
}

/// `" (Friday to Sunday)"`, or nothing for the usual weekend.
pub fn weekend_days(on: &[Days]) -> String {
    on_days(on).strip_prefix(" on ").map(|days| format!(" ({days})")).unwrap_or_default()
}

pub fn any_of(ids: &[ShiftId]) -> String {
    if ids.is_empty() { "any shift".to_owned() } else { listed(ids, "or") }
}

/// `", where N counts as 2"`.
pub fn weighted(weights: &BTreeMap<ShiftId, Weight>) -> String {
    let each: Vec<String> = weights.iter().map(|(id, weight)| format!("{id} counts {weight} times")).collect();
    when(!each.is_empty(), format!(", where {}", listed(&each, "and").replace(" 2 times", " double")))
}

pub fn when(holds: bool, words: impl Into<String>) -> String {
    if holds { words.into() } else { String::new() }
}

/// `with_unit` words the last figure.
pub fn ends<T: Display + PartialEq + Copy>(min: Option<T>, max: Option<T>, with_unit: impl Fn(T) -> String) -> String {
    match (min, max) {
        (Some(min), Some(max)) if min == max => format!("exactly {}", with_unit(max)),
        (Some(min), Some(max)) => format!("{min} to {}", with_unit(max)),
        (Some(min), None) => format!("at least {}", with_unit(min)),
        (None, Some(max)) => format!("at most {}", with_unit(max)),
        (None, None) => "any".to_owned(),
    }
}

pub fn at_the_edges(holds: bool) -> String {
    when(holds, ", at the start and end of the plan too")
}

pub fn extra_pay(percent: Percent, cost: Option<Money>, currency: &str) -> String {
    match cost.map(|cost| cost.in_currency(currency)) {
        None => format!("{percent} more"),
        Some(cost) if percent == Percent::default() => format!("{cost} more an hour"),
        Some(cost) => format!("{percent} more, plus {cost} an hour"),
    }
}

pub fn time(minutes: i64) -> Minutes {
    Minutes(minutes.clamp(0, i32::MAX.into()) as i32)
}

/// "at least" or "at most", as the finding's limit is.
pub fn wanted(finding: &Finding) -> &'static str {
    if finding.found < finding.limit { "at least" } else { "at most" }
}
