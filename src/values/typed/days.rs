//! Dates and days.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::{Context, partings, stretches};
use crate::values::field::pieces;
use crate::values::words::counted;
use crate::values::written::date::{self, Order, Parts};
use crate::values::written::words::{self, Term};
use crate::values::{Absence, Days, MOST_DAYS, TimeRange, today};

/// `2027-01-06`, `6 Jan` or `today`. With no year, it is the date nearest to `near`.
pub fn date(typed: &str, near: Date) -> Result<Date, String> {
    if let Some(at) = ["yesterday", "today", "tomorrow"].iter().position(|word| typed.eq_ignore_ascii_case(word)) {
        return Ok(today().saturating_add((at as i64 - 1).days()));
    }
    let written = date::parse(typed).filter(|written| written.has_month());
    let nearest = |parts: Parts| {
        let years = (-1..=1).filter_map(|offset| parts.in_year(near.year() + offset));
        years.min_by_key(|date| date.duration_since(near).abs())
    };
    let orders = [Order::DayFirst, Order::MonthFirst];
    let mut readings: Vec<Date> = orders.into_iter().filter_map(|order| nearest(written?.under(order)?)).collect();
    readings.dedup();
    match readings[..] {
        [date] => Ok(date),
        [one, other] => Err(format!("{typed} could be {} or {}; name the month", shown(one), shown(other))),
        _ => typed.parse().map_err(|_| format!("{typed:?} is not a date; write one such as {}", shown(near))),
    }
}

/// As [`date`] reads it back.
pub fn shown(date: Date) -> String {
    date.strftime("%-d %b %Y").to_string()
}

/// `Sun`, `Mon-Fri`, `every Saturday`, `weekdays`, `6 Jan` or `6 Jan to 8 Jan`.
fn one_item(typed: &str, near: Date) -> Result<Days, String> {
    let lower = typed.trim().to_lowercase();
    if Term::EveryDay.is(&lower) {
        return Ok(Days::Weekdays(Weekday::Monday, Weekday::Sunday));
    }
    let bare = ["on ", "every ", "public ", "bank "].iter().fold(&*lower, |rest, word| rest.trim_start_matches(word));
    let in_full = date::ends_in_one_month(bare).map(|(first, last)| format!("{first} to {last}"));
    let bare = in_full.as_deref().unwrap_or(bare);
    let range = |joint: &str| {
        let (first, last) = bare.split_once(joint)?;
        let first = date(first.trim(), near).ok()?;
        date(last.trim(), first).ok().filter(|&last| last >= first).map(|last| Days::spanning(first, last))
    };
    // The shortest names of weekdays are also those of people and of shifts: Sam, Di, Ma.
    let weekly = || words::weekdays(bare).filter(|_| bare.len() > 3 || bare.contains('-'));
    let dates = || ["..", " to ", " - ", "–", "-"].into_iter().find_map(range);
    match bare.parse().ok().or_else(weekly).or_else(dates) {
        Some(days) => Ok(days),
        None => date(bare, near).map(Days::On).map_err(|why| match bare.contains(|it: char| it.is_ascii_digit()) {
            true => why,
            false => format!("{typed:?} is not a day; write Sun, Mon-Fri, weekends, holidays or {}", shown(near)),
        }),
    }
}

/// The items of `Fri, Sat and Sun` or `Mon Wed/Fri`. The year of `Jan 6, 2027` stays with its date.
fn items(typed: &str) -> Vec<String> {
    let mut items: Vec<String> = Vec::new();
    for item in pieces(typed, &[',', ';', '&', '+']).into_iter().flat_map(|piece| piece.split(" and ")).map(str::trim) {
        let names = pieces(item, &[' ', '/']);
        match items.last_mut() {
            Some(last) if item.len() == 4 && item.parse::<u16>().is_ok() => *last = format!("{last} {item}"),
            _ if names.iter().all(|name| name.parse::<Days>().is_ok()) && !names.is_empty() => {
                items.extend(names.into_iter().map(String::from));
            }
            _ => items.push(item.to_owned()),
        }
    }
    items
}

/// `Mon, Wed-Fri and 6 Jan`, an item at a time.
pub fn list_of_days(typed: &str, near: Date) -> Result<Vec<Days>, String> {
    items(typed).iter().map(|item| one_item(item, near)).collect()
}

/// [`list_of_days`], with weekdays one by one.
pub fn each_of_days(typed: &str, near: Date) -> Result<Vec<Days>, String> {
    let each = |days: Days| days.weekdays().map(Days::Every).chain(days.weekdays().next().is_none().then_some(days));
    Ok(list_of_days(typed, near)?.into_iter().flat_map(each).collect())
}

/// Monday to Sunday, from `2, Sat 3, 0 on Sundays`. A figure alone is for the days that no item names.
pub fn figures_by_weekday(typed: &str, near: Date) -> Result<[u32; 7], String> {
    let (mut usual, mut named, mut waiting): (u32, [Option<u32>; 7], Vec<Days>) = Default::default();
    for item in super::items(typed) {
        let words = item.split_whitespace().filter(|word| !["on", "at"].contains(word));
        let (figures, days): (Vec<&str>, Vec<&str>) = words.partition(|word| word.parse::<u32>().is_ok());
        let refusal = || format!("{item:?} is not weekdays and a figure; write it like 2, Sat 3, Sun 0");
        if !days.is_empty() {
            let days = list_of_days(&days.join(" "), near).map_err(|_| refusal())?;
            waiting.extend(days.iter().all(|it| it.weekdays().next().is_some()).then_some(days).ok_or_else(refusal)?);
        }
        match Vec::from_iter(figures.iter().flat_map(|it| it.parse::<u32>()))[..] {
            [] => {}
            [figure] if waiting.is_empty() => usual = figure,
            [figure] => {
                let days = waiting.drain(..).flat_map(Days::weekdays);
                days.for_each(|day| named[day.to_monday_zero_offset() as usize] = Some(figure));
            }
            _ => return Err(refusal()),
        }
    }
    match waiting.first() {
        Some(days) => Err(format!("{days} has no figure; write it like {days} 3")),
        None => Ok(named.map(|figure| figure.unwrap_or(usual))),
    }
}

/// One item, or several that follow one another, as `Fri, Sat` do.
pub fn days(typed: &str, near: Date) -> Result<Days, String> {
    match list_of_days(typed, near)?[..] {
        [] => Err(format!("it is empty; write days such as Tue-Sat, or a date such as {}", shown(near))),
        [only] => Ok(only),
        ref several => as_one_run(several).ok_or_else(|| {
            "these days do not follow one another; give one day or one range, such as Fri-Sun".to_owned()
        }),
    }
}

fn as_one_run(list: &[Days]) -> Option<Days> {
    if let Some(mut dates) = list.iter().map(|days| days.dates()).collect::<Option<Vec<(Date, Date)>>>() {
        dates.sort_unstable();
        let follow = dates.windows(2).all(|pair| pair[0].1.tomorrow().is_ok_and(|next| next == pair[1].0));
        return follow.then(|| Days::spanning(dates[0].0, dates[dates.len() - 1].1));
    }
    let has = |day: &Weekday| list.iter().any(|days| days.weekdays().any(|it| it == *day));
    let week = || Weekday::Monday.cycle_forward().take(7).filter(has);
    let first = week().find(|day| !has(&day.previous())).unwrap_or(Weekday::Monday);
    let last = first.cycle_forward().take(7).take_while(has).last()?;
    let run = if first == last { Days::Every(first) } else { Days::Weekdays(first, last) };
    let are_weekly = list.iter().all(|days| days.weekdays().next().is_some());
    (are_weekly && run.weekdays().count() == week().count()).then_some(run)
}

/// `1 Jan, 24-26 Dec`, a date at a time.
pub(super) fn dates(typed: &str, near: Date) -> Result<Vec<Date>, String> {
    let mut dates = Vec::new();
    for item in items(typed) {
        let (first, last) = match one_item(&item, near).ok().and_then(Days::dates) {
            Some(ends) => ends,
            None => date(&item, near).map(|only| (only, only))?,
        };
        if (last - first).get_days() >= i32::from(MOST_DAYS) {
            return Err(format!("{item:?} is longer than two years; give fewer days"));
        }
        dates.extend(first.series(1.day()).take_while(|&date| date <= last));
    }
    Ok(dates)
}

/// `Sun, Tue 10-15, 18-1`. Hours with no days before them are for the same days as the hours before.
pub(super) fn absences(typed: &str, context: &Context) -> Result<Vec<Absence>, String> {
    let mut list: Vec<Absence> = Vec::new();
    for item in items(typed) {
        let before = list.last().filter(|last| last.time.is_some()).map(|last| last.days);
        let with_hours = |(days, hours): (&str, &str)| -> Option<(Vec<Days>, Vec<TimeRange>)> {
            let days = if days.is_empty() { vec![before?] } else { list_of_days(days, context.near).ok()? };
            Some((days, stretches(hours, &context.work).ok()?))
        };
        // A date in figures may also read as hours.
        match item.parse::<Days>().is_err().then(|| partings(&item).find_map(with_hours)).flatten() {
            Some((days, hours)) => {
                list.extend(days.iter().flat_map(|&days| hours.iter().map(move |&it| Absence { days, time: Some(it) })))
            }
            None => list.push(Absence { days: one_item(&item, context.near)?, time: None }),
        }
    }
    Ok(list)
}

/// The days in `4 weeks`, `1 month` or `10 days` from `first`. A bare number counts weeks.
pub fn days_from(first: Date, typed: &str) -> Result<u16, String> {
    let words = if typed.parse::<u32>().is_ok() { format!("{typed} weeks") } else { typed.to_lowercase() };
    let after = words.parse::<jiff::Span>().ok().and_then(|span| first.checked_add(span).ok());
    let days = after.and_then(|after| u16::try_from((after - first).get_days()).ok());
    days.filter(|days| (1..=MOST_DAYS).contains(days))
        .ok_or_else(|| format!("{typed:?} is not a length of a day to two years; write one such as 4 weeks or 1 month"))
}

pub(super) fn date_in_words(date: Date) -> String {
    date.strftime("%a %-d %b %Y").to_string()
}

pub(super) fn in_words(days: Days) -> String {
    match days {
        Days::Holiday => days.words(),
        Days::On(date) => date_in_words(date),
        Days::Between(first, last) => {
            let count = counted((last - first).get_days() + 1, "day");
            format!("{} to {}, {count}", date_in_words(first), date_in_words(last))
        }
        _ => days.weekdays().map(|day| Days::Every(day).to_string()).collect::<Vec<String>>().join(", "),
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil;

    use super::*;

    const NEAR: Date = civil::date(2027, 1, 4);

    fn spelled(list: Result<Vec<impl ToString>, String>) -> Option<String> {
        Some(list.ok()?.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn days_are_read_as_people_write_them() {
        let read = |typed: &str| spelled(each_of_days(typed, NEAR));
        for (typed, meant) in [
            ("every Sunday", "Sun"),
            ("Fri, Sat and public holidays", "Fri Sat Holiday"),
            ("weekdays", "Mon Tue Wed Thu Fri"),
            ("Tue-Sun", "Tue Wed Thu Fri Sat Sun"),
            ("mon wed/fri", "Mon Wed Fri"),
            ("du lundi au mardi", "Mon Tue"),
            ("daily", "Mon Tue Wed Thu Fri Sat Sun"),
            ("6 Jan - 8 Jan; weekends", "2027-01-06..2027-01-08 Sat Sun"),
            ("8-12 Feb", "2027-02-08..2027-02-12"),
            ("Feb 8 - 12", "2027-02-08..2027-02-12"),
            ("8 to 12 Feb 2028", "2028-02-08..2028-02-12"),
            ("8-Feb-27", "2027-02-08"),
            ("Jan 6, 2028", "2028-01-06"),
        ] {
            assert_eq!(read(typed).as_deref(), Some(meant));
        }
        assert_eq!(["someday", "8 Jan to 6 Jan", "12-8 Feb", "Sam"].map(read), [None, None, None, None]);
        assert!(date("8-12 Feb", NEAR).is_err());
    }

    #[test]
    fn days_that_follow_one_another_are_one_item() {
        let read = |typed: &str| days(typed, NEAR).map_or(String::new(), |days| days.to_string());
        assert_eq!(
            ["Fri, Sat", "Mon, Sun", "weekends and Fri", "6 Jan, 7 Jan"].map(read),
            ["Fri-Sat", "Sun-Mon", "Fri-Sun", "2027-01-06..2027-01-07"]
        );
        assert_eq!(["Mon, Wed", "Mon, 5 Jan", "6 Jan, 8 Jan", "Sat, holidays", ""].map(read), [""; 5]);
    }

    #[test]
    fn hours_belong_to_the_days_before_them() {
        let read = |typed: &str| spelled(absences(typed, &Context::near(NEAR)));
        assert_eq!(read("Sun, Tue 10-15, 18-1").unwrap(), "Sun Tue 10:00-15:00 Tue 18:00-01:00");
        assert_eq!(read("6 Jan 9-12, 2027-01-08").unwrap(), "2027-01-06 09:00-12:00 2027-01-08");
        assert_eq!(spelled(dates("1 Jan, 24-25 Feb", NEAR)).unwrap(), "2027-01-01 2027-02-24 2027-02-25");
    }

    #[test]
    fn figures_go_to_the_weekdays_beside_them() {
        let read = |typed: &str| figures_by_weekday(typed, NEAR).ok();
        assert_eq!(read("Sat 3, 2, 0 on Sundays"), Some([2, 2, 2, 2, 2, 3, 0]));
        assert_eq!(read("Mon, Wed 1, weekends 4"), Some([1, 0, 1, 0, 0, 4, 4]));
        assert_eq!(["Sat", "Sat 2 3", "holidays 1", "soon 2"].map(read), [None; 4]);
    }

    #[test]
    fn a_length_is_in_weeks_months_or_days() {
        let days = |typed: &str| days_from(civil::date(2027, 2, 1), typed).ok();
        assert_eq!(["2", "1 Week", "1 month", "10 days"].map(days), [14, 7, 28, 10].map(Some));
        assert_eq!(["", "0", "3 years", "2 hours", "1 week ago", "99999999999"].map(days), [None; 6]);
    }

    #[test]
    fn a_date_takes_the_nearest_year_and_is_never_guessed() {
        let near = civil::date(2026, 12, 28);
        for typed in ["6 Jan", "2027-01-06", "6 Jan 2027", "January 6"] {
            assert_eq!(date(typed, near), Ok(civil::date(2027, 1, 6)), "{typed}");
        }
        assert!(date("1/4/2027", near).unwrap_err().contains("could be"));
    }
}
