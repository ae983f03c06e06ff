//! Times of day, stretches of time and lengths.

use super::number;
use crate::values::field::{pieces, said_back};
use crate::values::words::counted;
use crate::values::written::time;
use crate::values::{Clock, Hours, Minutes, Seconds, Span, TimeRange};

const HALF_DAY: Minutes = Minutes::hours(12);
/// A longer reading is not worth offering.
const LONGEST_DAY: Minutes = Minutes::hours(16);
const USUAL_BREAK: Minutes = Minutes(30);
const BETWEEN_STRETCHES: [char; 5] = [' ', ',', ';', '/', '+'];
/// Each before any that it starts with.
const UNITS: [(&str, &[&str]); 3] = [
    ("h", &["hours", "hour", "heures", "heure", "hrs", "hr"]),
    ("m", &["minutes", "minute", "mins", "min", "mn"]),
    ("s", &["seconds", "second", "secs", "sec"]),
];

/// `7`, `7h`, `7:30`, `0730` or `7pm`.
pub(super) fn clock(typed: &str) -> Result<Clock, String> {
    time::clock(typed).ok_or_else(|| format!("{typed:?} is not a time of day; write one such as 7, 09:30 or 5pm"))
}

fn half_a_day_on(time: Clock) -> Clock {
    Clock::at(time.since_midnight() + HALF_DAY)
}

fn span(range: TimeRange) -> Span {
    range.next_from(Minutes::ZERO)
}

/// `10:00-11:00` is how the planner writes hours, so it is never in doubt.
fn in_full(word: &str) -> Option<TimeRange> {
    word.parse().ok().filter(|range: &TimeRange| range.to_string() == word)
}

/// `9-17`, `9am-5pm`, `10-15, 18-1` or `10-15/18-23`. Where it could be the morning or the evening, it is the one that
/// lies in `work`, or else the one that most people would mean.
pub fn stretches(typed: &str, work: &[Span]) -> Result<Vec<TimeRange>, String> {
    let written: Option<Vec<TimeRange>> = pieces(typed, &BETWEEN_STRETCHES).into_iter().map(in_full).collect();
    if let Some(written) = written.filter(|written| !written.is_empty()) {
        return Ok(written);
    }
    let likeliest = time::likeliest(typed)
        .ok_or_else(|| format!("{typed:?} is not a stretch of time; write one such as 9-17 or 09:30-17:00"))?;
    let mut others = time::ranges(typed);
    if let [morning, _] = &others[..]
        && let [only] = morning[..]
    {
        let overnight = TimeRange { end: half_a_day_on(only.end), ..only };
        others.extend((overnight.end <= only.start && work.contains(&span(overnight))).then(|| vec![overnight]));
    }
    let days = [-1, 0, 1].into_iter().flat_map(|day| work.iter().map(move |time| time.later(Minutes::DAY * day)));
    let at_work = Span::merged(days.collect());
    let within = |reading: &[TimeRange]| -> Minutes {
        reading
            .iter()
            .flat_map(|&range| at_work.iter().filter_map(move |it| it.meet(span(range))))
            .map(Span::length)
            .sum()
    };
    let length = |reading: &[TimeRange]| -> Minutes { reading.iter().map(|&range| span(range).length()).sum() };
    others.retain(|reading| within(reading) * 4 >= length(reading) * 3);
    let misfit = |reading: &Vec<TimeRange>| {
        (!reading.iter().all(|&range| work.contains(&span(range))), length(reading) - within(reading))
    };
    Ok(others.into_iter().fold(likeliest, |best, other| if misfit(&other) < misfit(&best) { other } else { best }))
}

/// One of [`stretches`].
pub fn hours(typed: &str, work: &[Span]) -> Result<TimeRange, String> {
    match stretches(typed, work)?[..] {
        [range] => Ok(range),
        _ => Err(format!("{typed:?} has several stretches; write one, such as 9-17")),
    }
}

/// How to get the other reading, if `chosen` came from something like `10-1` in `typed`.
pub(super) fn other_reading(chosen: TimeRange, typed: &str) -> Option<String> {
    let tidy = typed.replace('–', "-").replace(" to ", "-").replace(" - ", "-");
    let is_alike = |one: Clock, other: Clock| one == other || one == half_a_day_on(other);
    let (word, start) = tidy.split(BETWEEN_STRETCHES).filter(|word| in_full(word).is_none()).find_map(|word| {
        let readings = time::ranges(word);
        let morning = *readings.first().filter(|_| readings.len() == 2)?.first()?;
        (is_alike(morning.start, chosen.start) && is_alike(morning.end, chosen.end)).then_some((word, morning.start))
    })?;
    let other = TimeRange { end: half_a_day_on(chosen.end), ..chosen };
    let length = span(other).length();
    if length < HALF_DAY {
        return Some(format!("For {}, type {other}", length_in_words(length)));
    }
    if chosen.start == start && other.end < start && length <= LONGEST_DAY {
        return Some(format!("For {}, type {}-{}", length_in_words(length), word.split('-').next()?, other.end));
    }
    let other = TimeRange { start: half_a_day_on(chosen.start), ..other };
    Some(format!("For 12 hours {}, type {other}", if other.start > chosen.start { "later" } else { "earlier" }))
}

/// `words`, and then how to get the other reading of the first of `times` that has one.
pub fn with_other_reading(words: String, times: impl IntoIterator<Item = TimeRange>, typed: &str) -> String {
    said_back(words, &Vec::from_iter(times), typed)
}

pub(super) fn other_clock(chosen: Clock, typed: &str) -> Option<String> {
    let is_in_doubt = time::is_open(typed) && chosen.to_string() != typed && chosen.since_midnight() < HALF_DAY;
    is_in_doubt.then(|| format!("For {}, type {typed}pm", half_a_day_on(chosen)))
}

/// As a file spells it: `7 hours 30` and `7:30` are `7h30`.
fn with_short_units(typed: &str, before_a_colon: &str) -> String {
    let lower = typed.trim().to_lowercase().replace(" and ", " ").replacen(':', before_a_colon, 1);
    let shortened =
        |text: String, (unit, names): (&str, &[&str])| names.iter().fold(text, |it, name| it.replace(name, unit));
    UNITS.into_iter().fold(lower, shortened)
}

fn not_a_length(typed: &str, examples: &str) -> String {
    format!("{typed:?} is not a length; write one such as {examples}")
}

/// `37.5`, `7,5`, `7h30`, `7:30` or `35 hours`.
pub(super) fn amount_of_hours(typed: &str) -> Result<Hours, String> {
    match number(typed) {
        Some(figure) => figure.parse(),
        None if typed.starts_with('-') => typed.parse(),
        None => with_short_units(typed, "h").parse().map_err(|_| not_a_length(typed, "35, 37.5 or 7h30")),
    }
}

/// `30m`, `11 hours` or `1:30`. A bare number is hours or minutes, whichever makes it nearer to `usual`.
pub(super) fn length(typed: &str, usual: Minutes) -> Result<Minutes, String> {
    let is_minutes = |figure: &i32| i64::from(*figure).pow(2) > i64::from(usual.0).pow(2) / 60;
    match typed.parse::<u16>().ok().map(i32::from).filter(is_minutes) {
        Some(minutes) => Ok(Minutes(minutes)),
        None => amount_of_hours(typed).map(|hours| hours.0).map_err(|_| not_a_length(typed, "30m, 11h or 1h30")),
    }
}

/// A break, or none.
pub fn pause(typed: &str) -> Result<Option<Minutes>, String> {
    let is_none = ["", "no", "none"].contains(&typed.to_lowercase().as_str());
    Ok((!is_none).then(|| length(typed, USUAL_BREAK)).transpose()?.filter(|&length| length > Minutes::ZERO))
}

/// A shortest and a longest: `3h-9h`, `3-9`, `30-45m`, or one length for both.
pub(super) fn lengths(typed: &str) -> Result<(Minutes, Minutes), String> {
    let (least, most) = typed.split_once(['-', '–']).or(typed.split_once(" to ")).unwrap_or((typed, typed));
    let in_hours = |text: &str| length(text.trim(), Minutes::DAY);
    let most = in_hours(most)?;
    Ok((in_hours(least).and_then(|hours| if hours > most { length(least.trim(), most) } else { Ok(hours) })?, most))
}

/// `20s`, `4 minutes` or `3:30`. A bare number is seconds.
pub(super) fn seconds(typed: &str) -> Result<Seconds, String> {
    let spelled = number(typed).map_or_else(|| with_short_units(typed, "m"), |figure| format!("{figure}s"));
    spelled.parse().map_err(|_| not_a_length(typed, "20s or 3m"))
}

fn in_two_units(amount: i64, (large, small): (&str, &str)) -> String {
    match (amount / 60, amount % 60) {
        (whole, 0) => counted(whole, large),
        (0, rest) => counted(rest, small),
        (whole, rest) => format!("{} {}", counted(whole, large), counted(rest, small)),
    }
}

/// `7 hours 30 minutes`.
pub fn length_in_words(length: Minutes) -> String {
    in_two_units(length.0.into(), ("hour", "minute"))
}

pub(super) fn seconds_in_words(length: Seconds) -> String {
    in_two_units(length.0.into(), ("minute", "second"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(typed: &str, work: &str) -> String {
        let work: Vec<Span> = work.split_whitespace().map(|range| span(range.parse().unwrap())).collect();
        time::describe(&stretches(typed, &work).unwrap())
    }

    #[test]
    fn hours_in_doubt_are_those_that_fit_the_work() {
        let (ward, restaurant) = ("06:00-14:00 14:00-22:00 22:00-06:00", "12:00-15:00 18:00-01:00");
        for (typed, work, meant) in [
            ("10-15, 18-1", "", "10:00-15:00/18:00-01:00"),
            ("10-15/18-23", "", "10:00-15:00/18:00-23:00"),
            ("10-1", "", "10:00-13:00"),
            ("10-1", "10:00-01:00", "10:00-01:00"),
            ("10-1", restaurant, "22:00-01:00"),
            ("6-12", "06:00-14:00", "06:00-12:00"),
            ("6-12", ward, "06:00-12:00"),
            ("6-12", restaurant, "18:00-00:00"),
            ("2-10", ward, "14:00-22:00"),
            ("10-6", ward, "22:00-06:00"),
            ("9-5", ward, "09:00-17:00"),
            ("9-5", restaurant, "09:00-17:00"),
            ("10:00-11:00", restaurant, "10:00-11:00"),
            ("12:00-10:00", "", "12:00-10:00"),
        ] {
            assert_eq!(read(typed, work), meant, "{typed} in {work}");
        }
    }

    #[test]
    fn what_is_offered_for_the_other_reading_gives_it_whatever_the_work() {
        for (start, end) in (1..=12).flat_map(|start| (1..=12).map(move |end| (start, end))) {
            for work in [&[][..], &[Span { start: Minutes::hours(17), end: Minutes::hours(30) }]] {
                let typed = format!("{start}-{end}");
                let chosen = hours(&typed, work).unwrap();
                let offer = other_reading(chosen, &typed).unwrap();
                let retyped = offer.rsplit(' ').next().unwrap();
                let other = hours(retyped, work).unwrap();
                assert!(other != chosen && other == hours(retyped, &[]).unwrap(), "{typed}: {offer}");
                assert_eq!(other_reading(other, retyped), None, "{typed}: {offer}");
            }
        }
        assert_eq!(other_reading(hours("10-1", &[]).unwrap(), "10-1").unwrap(), "For 15 hours, type 10-01:00");
    }

    #[test]
    fn a_bare_length_takes_the_unit_that_makes_sense() {
        let read = |(typed, usual): (&str, i32)| length(typed, Minutes(usual)).unwrap().0;
        assert_eq!([("45", 30), ("1", 30), ("10", 30), ("35", 660), ("7", 105)].map(read), [45, 60, 10, 2100, 420]);
        for typed in ["7h30", "7.5", "7,5", "7:30", "7 hours 30", "7 hrs and 30 mins", "450 min"] {
            assert_eq!(read((typed, 30)), 450, "{typed}");
        }
        for typed in ["", "soon", "-3", "7:75", "99999999999"] {
            assert!(length(typed, USUAL_BREAK).is_err(), "{typed}");
        }
        let both = |typed: &str| lengths(typed).map(|(least, most)| (least.0, most.0)).unwrap();
        assert_eq!(["3-9", "3 to 5h", "30-45m", "8"].map(both), [(180, 540), (180, 300), (30, 45), (480, 480)]);
        assert_eq!(["20", "3:30", "4 minutes"].map(|typed| seconds(typed).unwrap().0), [20, 210, 240]);
    }
}
