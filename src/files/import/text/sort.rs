//! What a cell, or a column of them, looks like.

use super::{date, number::Decimal, status, time, words, words::Term};

/// No count of days, hours or people in a row comes near it.
const LARGEST_COUNT: f64 = 400.0;
const SAMPLED_CELLS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Dates,
    Weekdays,
    Times,
    Count,
    Weeks,
    Status,
    Other,
}

const SORTS: [Sort; 6] = [Sort::Dates, Sort::Weekdays, Sort::Times, Sort::Count, Sort::Weeks, Sort::Status];

/// A date with its month, which cannot be a time of day.
pub fn is_a_date(text: &str) -> bool {
    let has_month = |text: &str| date::parse_with_time(text).is_some_and(|(written, _)| written.has_month());
    let is_a_stretch = || date::ends_in_one_month(text).is_some() || date::two_dates(text).is_some();
    (has_month(text) && time::clock(text).is_none()) || is_a_stretch()
}

/// The first way to read a number.
pub fn figure(text: &str) -> Option<f64> {
    Decimal::BOTH.iter().find_map(|decimal| decimal.read(text))?.parse().ok()
}

/// The figure of `3`, `2,5`, `½` or `4 days`.
pub fn days_in(text: &str) -> Option<f64> {
    let bare = text.trim_end_matches(|letter: char| letter.is_alphabetic() || " ()".contains(letter));
    let unit = text[bare.len()..].trim();
    let is_of_days = unit.is_empty() || unit.len() == 1 && "dj".contains(unit) || Term::Date.is_in(unit);
    if Term::Half.is(text) { Some(0.5) } else { figure(bare).filter(|_| is_of_days) }
}

/// The number of `Week 2`, `S2`, `2027-W02` or `2`. Week B is the second.
pub fn week_number(text: &str) -> Option<i8> {
    let plain = words::plain(text);
    let after_year = plain.split_once("-w").filter(|it| it.0.len() == 4).map_or(&plain[..], |it| it.1);
    let is_a_prefix = |word: &str| ["", "s", "w"].contains(&word.trim()) || Term::Week.is(word);
    let by_letter = || {
        let (word, letter) = plain.rsplit_once(' ').unwrap_or(("", &plain));
        ["a", "b", "c", "d"].iter().position(|it| *it == letter && is_a_prefix(word)).map(|index| index as i8 + 1)
    };
    let word = after_year.trim_end_matches(|letter: char| letter.is_ascii_digit());
    after_year[word.len()..]
        .parse()
        .ok()
        .filter(|number| (1..=53).contains(number) && is_a_prefix(word))
        .or_else(by_letter)
}

impl Sort {
    pub fn of(text: &str) -> Self {
        let is_padded = text.len() > 2 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
        let is_times = || time::clock(text).is_some() || !time::ranges(text).is_empty();
        match days_in(text) {
            Some(count) if count <= LARGEST_COUNT && !is_padded => Self::Count,
            Some(_) if is_a_date(text) => Self::Dates,
            Some(_) if !is_padded => Self::Other,
            _ if is_times() => Self::Times,
            _ if is_a_date(text) => Self::Dates,
            _ if words::weekdays(text).is_some() => Self::Weekdays,
            _ if Term::Week.is_in(text) && week_number(text).is_some() => Self::Weeks,
            _ if status::is_a_verdict(text) || Term::Gone.is(text) || Term::Active.is(text) => Self::Status,
            _ => Self::Other,
        }
    }

    /// That of most of the cells that hold more than a dash.
    pub fn of_all<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        let says_something =
            |text: &&str| text.contains(char::is_alphanumeric) || Term::Yes.is(text) || Term::Half.is(text);
        let sorts: Vec<Self> = texts.filter(says_something).take(SAMPLED_CELLS).map(Self::of).collect();
        let is_usual = |sort: &Self| 2 * sorts.iter().filter(|it| *it == sort).count() > sorts.len();
        SORTS.into_iter().find(is_usual).unwrap_or(Self::Other)
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Dates => "dates",
            Self::Weekdays => "days of the week",
            Self::Times => "times",
            Self::Count => "a count",
            Self::Weeks => "weeks",
            Self::Status => "a status",
            Self::Other => "words",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sort_is_told_from_the_others() {
        for (texts, sort) in [
            ("4/1/2027|Jan 4|46391|8-12 Feb|2027-01-04 09:00", Sort::Dates),
            ("9:00|9-5|0900|5pm", Sort::Times),
            ("3|2,5|4 days|½", Sort::Count),
            ("Week 2|semaine 12", Sort::Weeks),
            ("Approved|no|Awaiting approval|Y", Sort::Status),
            ("10231|07700 900123|Ana|RN", Sort::Other),
        ] {
            texts.split('|').for_each(|text| assert_eq!(Sort::of(text), sort, "{text}"));
        }
        assert_eq!(
            ["S2", "2027-W02", "Week B", "wk 2", "Ward 2"].map(week_number),
            [Some(2), Some(2), Some(2), Some(2), None]
        );
    }
}
