//! Dates and times as people type them, read as the importer reads them.

use jiff::civil::Date;

use super::Outcome;
use crate::files::import::{date, time};
use crate::scenario::{Days, Roster, TimeRange};
use crate::values::field::pieces;

/// `2027-01-06` or `6 Jan`. With no year, it is the date nearest to `near`.
pub fn date(typed: &str, near: Date) -> Outcome<Date> {
    let written: Option<date::Written> = date::parse(typed).filter(|written| written.has_month());
    let nearest = |parts: date::Parts| {
        let years = (-1..=1).filter_map(|offset| parts.in_year(near.year() + offset));
        years.min_by_key(|date| date.duration_since(near).abs())
    };
    let orders: [date::Order; 2] = [date::Order::DayFirst, date::Order::MonthFirst];
    let mut readings: Vec<Date> = orders.into_iter().filter_map(|order| nearest(written?.under(order)?)).collect();
    readings.dedup();
    match readings[..] {
        [date] => Ok(date),
        [one, other] => Err(format!("{typed} could be {} or {}; name the month", shown(one), shown(other)).into()),
        _ => typed.parse().map_err(|_| format!("{typed:?} is not a date; write one such as {}", shown(near)).into()),
    }
}

/// As [`date`] reads it back.
pub fn shown(date: Date) -> String {
    date.strftime("%-d %b %Y").to_string()
}

/// `Sun`, `Mon-Fri`, `every Saturday`, `weekdays`, `6 Jan` or `6 Jan to 8 Jan`.
pub fn days(typed: &str, near: Date) -> Outcome<Days> {
    let lower = typed.trim().to_lowercase();
    let words = ["on ", "every ", "public ", "bank "].iter().fold(&*lower, |rest, word| rest.trim_start_matches(word));
    let in_full = date::ends_in_one_month(words).map(|(first, last)| format!("{first} to {last}"));
    let words = in_full.as_deref().unwrap_or(words);
    let range = |joint: &str| {
        let (first, last) = words.split_once(joint)?;
        let first = date(first.trim(), near).ok()?;
        date(last.trim(), first).ok().filter(|&last| last >= first).map(|last| Days::spanning(first, last))
    };
    let named = if words.trim_end_matches('s') == "weekday" { "Mon-Fri" } else { words }.parse().ok();
    match named.or_else(|| ["..", " to ", " - ", "–", "-"].into_iter().find_map(range)) {
        Some(days) => Ok(days),
        None if words.contains(|letter: char| letter.is_ascii_digit()) => date(words, near).map(Days::On),
        None => {
            Err(format!("{typed:?} is not a day; write Sun, Mon-Fri, weekends, holidays or {}", shown(near)).into())
        }
    }
}

/// The items of `Fri, Sat and Sun`.
pub fn items(typed: &str) -> Vec<&str> {
    pieces(typed, &[',', ';', '&']).into_iter().flat_map(|piece| piece.split(" and ")).map(str::trim).collect()
}

/// Each item as [`days`] reads it, with weekdays one by one.
pub fn list_of_days(typed: &str, near: Date) -> Outcome<Vec<Days>> {
    let mut list = Vec::new();
    for item in items(typed) {
        let named = days(item, near)?;
        list.extend(named.weekdays().map(Days::Every).chain(named.weekdays().next().is_none().then_some(named)));
    }
    Ok(list)
}

/// The days in `4 weeks`, `1 month` or `10 days` from `first`. A bare number counts weeks.
pub fn days_from(first: Date, typed: &str) -> Outcome<u16> {
    let words: String = if typed.parse::<u32>().is_ok() { format!("{typed} weeks") } else { typed.to_lowercase() };
    let after: Option<Date> = words.parse::<jiff::Span>().ok().and_then(|span| first.checked_add(span).ok());
    let days: Option<u16> = after.and_then(|after| u16::try_from((after - first).get_days()).ok());
    days.filter(|days| (1..=Roster::MOST_DAYS).contains(days)).ok_or_else(|| {
        format!("{typed:?} is not a length of a day to two years; write one such as 4 weeks or 1 month").into()
    })
}

/// `9-17`, `9am-5pm` or `09:00-12:00/13:00-17:00`. Where two readings fit, such as `9-5`, the day's is taken.
pub fn stretches(typed: &str) -> Outcome<Vec<TimeRange>> {
    let readings: Vec<Vec<TimeRange>> = time::ranges(typed);
    let usual: Option<&Vec<TimeRange>> = readings.iter().find(|reading| time::is_usual(reading)).or(readings.first());
    usual
        .cloned()
        .ok_or_else(|| format!("{typed:?} is not a stretch of time; write one such as 9-17 or 09:30-17:00").into())
}

pub fn hours(typed: &str) -> Outcome<TimeRange> {
    match stretches(typed)?[..] {
        [range] => Ok(range),
        _ => Err(format!("{typed:?} has several stretches; write one, such as 9-17").into()),
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil;

    use super::*;

    #[test]
    fn days_are_read_as_people_write_them() {
        let read = |typed: &str| {
            let list = list_of_days(typed, civil::date(2027, 1, 4)).ok()?;
            Some(list.iter().map(Days::to_string).collect::<Vec<_>>().join(" "))
        };
        for (typed, meant) in [
            ("every Sunday", "Sun"),
            ("Fri, Sat and public holidays", "Fri Sat Holiday"),
            ("weekdays", "Mon Tue Wed Thu Fri"),
            ("6 Jan - 8 Jan; weekends", "2027-01-06..2027-01-08 Sat Sun"),
            ("8-12 Feb", "2027-02-08..2027-02-12"),
            ("Feb 8 - 12", "2027-02-08..2027-02-12"),
            ("8 to 12 Feb 2028", "2028-02-08..2028-02-12"),
            ("8-Feb-27", "2027-02-08"),
        ] {
            assert_eq!(read(typed).as_deref(), Some(meant));
        }
        assert_eq!(["someday", "8 Jan to 6 Jan", "12-8 Feb"].map(read), [None, None, None]);
        assert!(date("8-12 Feb", civil::date(2027, 1, 4)).is_err());
    }

    #[test]
    fn a_length_is_in_weeks_months_or_days() {
        let days = |typed: &str| days_from(civil::date(2027, 2, 1), typed).ok();
        assert_eq!(["2", "1 Week", "1 month", "10 days"].map(days), [14, 7, 28, 10].map(Some));
        assert_eq!(["", "0", "3 years", "2 hours", "1 week ago", "99999999999"].map(days), [None; 6]);
    }

    #[test]
    fn a_date_takes_the_nearest_year_and_is_never_guessed() {
        let near: Date = civil::date(2026, 12, 28);
        for typed in ["6 Jan", "2027-01-06", "6 Jan 2027", "January 6"] {
            assert_eq!(date(typed, near), Ok(civil::date(2027, 1, 6)), "{typed}");
        }
        assert!(date("1/4/2027", near).unwrap_err().to_string().contains("could be"));
    }
}
