//! Days and lists, as the planner says them.

use jiff::civil::Date;

use crate::scenario::{Absence, Days, Settings};

pub fn date(date: Date) -> String {
    date.strftime("%a %-d %b").to_string()
}

pub fn days(days: Days) -> String {
    match days {
        Days::Weekend => "weekends".to_owned(),
        Days::Every(_) | Days::Weekdays(..) => format!("every {days}"),
        Days::Holiday => "public holidays".to_owned(),
        Days::Between(first, last) => format!("{} to {}", date(first), date(last)),
        Days::On(day) => date(day),
    }
}

pub fn joined(pieces: impl IntoIterator<Item = Option<String>>) -> String {
    pieces.into_iter().flatten().collect::<Vec<String>>().join(", ")
}

pub fn when(on: Absence, settings: &Settings) -> String {
    days(on.days) + &on.time.map(|time| format!(" {}", settings.part_of_day(time))).unwrap_or_default()
}
