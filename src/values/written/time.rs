//! Times of day as people write them: `9-5`, `9am-5pm`, `0900-1700`, `9h-12h30/14h-18h`, `20 7`.

use super::words;
use crate::values::{Clock, Minutes, TimeRange};

const HALF_DAY: i32 = 12 * 60;
/// A night may be written as ending at 30:00.
const LATEST_END: i32 = 3 * HALF_DAY;
const LONGEST_TEXT: usize = 200;
const WITHIN_A_RANGE: [&str; 9] = ["-", "–", "—", "−", "to", "until", "till", "a", ">"];
const BETWEEN_RANGES: [&str; 9] = ["/", ",", ";", "+", "&", "and", "et", "from", "de"];

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// `5` or `5:30`, which may be morning or afternoon.
    Open,
    Meridiem,
    TwentyFourHour,
}

#[derive(Clone, Copy)]
struct Written {
    minutes: i32,
    style: Style,
}

struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    fn take(&mut self, words: &[&str]) -> bool {
        let rest: Option<&str> = words.iter().find_map(|word| self.0.strip_prefix(word));
        self.0 = rest.unwrap_or(self.0);
        rest.is_some()
    }

    fn skip(&mut self, words: &[&str]) {
        while self.take(words) || self.take(&[" ", "\n", "\t"]) {}
    }

    fn digits(&mut self) -> &'a str {
        let (digits, rest): (&str, &str) =
            self.0.split_at(self.0.bytes().take_while(|byte| byte.is_ascii_digit()).count());
        self.0 = rest;
        digits
    }

    /// Two digits after one of `marks`.
    fn sixtieths(&mut self, marks: &[&str]) -> Option<i32> {
        let mut ahead: Scanner = Scanner(self.0);
        let digits: &str = ahead.take(marks).then(|| ahead.digits()).filter(|digits| digits.len() == 2)?;
        self.0 = ahead.0;
        digits.parse().ok()
    }

    /// The minutes of `17.5`, and of a spreadsheet's number: `0.3750` is a share of the day, and `9.3000` was typed as 9.30.
    fn decimals(&mut self, whole: i32) -> Option<i32> {
        let mut ahead = Scanner(self.0);
        let minutes = match (whole, ahead.take(&["."]).then(|| ahead.digits())?) {
            (0, digits) if digits.len() >= 4 => (format!("0.{digits}").parse::<f64>().ok()? * 1440.0).round() as i32,
            (1..24, "5" | "5000" | "3000") => whole * 60 + 30,
            (1..24, "1500" | "2500") => whole * 60 + 15,
            (1..24, "4500" | "7500") => whole * 60 + 45,
            _ => return None,
        };
        self.0 = ahead.0;
        Some(minutes)
    }

    fn clock(&mut self) -> Option<Written> {
        for (words, minutes) in [(["noon", "midi"], HALF_DAY), (["midnight", "minuit"], 0)] {
            if self.take(&words) {
                return Some(Written { minutes, style: Style::Meridiem });
            }
        }
        let digits: &str = self.digits();
        let number: i32 = digits.parse().ok().filter(|_| digits.len() <= 4)?;
        if let Some(minutes) = self.decimals(number) {
            let style = if number > 12 || number == 0 { Style::TwentyFourHour } else { Style::Open };
            return Some(Written { minutes, style });
        }
        let latest = if self.0.starts_with(':') { LATEST_END } else { 2 * HALF_DAY };
        let french: bool = self.0.trim_start().starts_with('h');
        let (hour, minute): (i32, i32) = match digits.len() {
            1 | 2 => (number, self.sixtieths(&[":", ".", "h", " h "]).unwrap_or(0)),
            _ => (number / 100, number % 100),
        };
        self.sixtieths(&[":"]);
        self.take(&["h", " h"]);
        let morning: bool = self.take(&[" a.m.", " am", "a.m.", "am", "a"]);
        let afternoon: bool = !morning && self.take(&[" p.m.", " pm", "p.m.", "pm", "p"]);
        let minutes: i32 = hour * 60 + minute;
        if minute >= 60 || minutes > latest || (morning && hour > 12) {
            return None;
        }
        Some(if morning || afternoon {
            Written { minutes: minutes % HALF_DAY + i32::from(afternoon) * HALF_DAY, style: Style::Meridiem }
        } else if french || hour > 12 || digits.starts_with('0') {
            Written { minutes, style: Style::TwentyFourHour }
        } else {
            Written { minutes, style: Style::Open }
        })
    }
}

fn lowered(text: &str) -> Option<String> {
    (text.len() <= LONGEST_TEXT).then(|| words::plain(text).trim().to_owned())
}

/// One time of day. A bare `9` is nine in the morning.
pub fn clock(text: &str) -> Option<Clock> {
    let text: String = lowered(text)?;
    let mut scanner: Scanner = Scanner(&text);
    let written: Written = scanner.clock()?;
    matches!(scanner.0, "" | ".000").then(|| Clock::at(Minutes(written.minutes)))
}

/// Whether one time of day, such as `5`, may be in the morning or in the afternoon.
pub fn is_open(text: &str) -> bool {
    lowered(text).and_then(|text| Scanner(&text).clock()).is_some_and(|written| written.style == Style::Open)
}

fn scan_ranges(text: &str) -> Option<Vec<Written>> {
    let text: String = lowered(text)?;
    let mut scanner: Scanner = Scanner(&text);
    let mut times: Vec<Written> = Vec::new();
    while !scanner.0.is_empty() {
        scanner.skip(&BETWEEN_RANGES);
        times.push(scanner.clock().filter(|start| start.minutes <= 2 * HALF_DAY)?);
        scanner.skip(&WITHIN_A_RANGE);
        times.push(scanner.clock()?);
    }
    Some(times)
}

/// The times from `first` on, each the earliest that can follow the one before.
fn follow(first: i32, times: &[Written], literal: bool) -> Vec<TimeRange> {
    let mut clocks: Vec<Clock> = vec![Clock::at(Minutes(first))];
    let mut latest: i32 = first;
    for (index, time) in times.iter().enumerate().skip(1) {
        let cycle: i32 = if time.style == Style::Open && !literal { HALF_DAY } else { 2 * HALF_DAY };
        let earliest: i32 = latest + (index % 2) as i32;
        latest = earliest + (time.minutes - earliest).rem_euclid(cycle);
        clocks.push(Clock::at(Minutes(latest)));
    }
    clocks.chunks_exact(2).map(|pair| TimeRange { start: pair[0], end: pair[1] }).collect()
}

/// Each way to read the text as stretches of time: none, one, or for `9-5` two, the day's first.
pub fn ranges(text: &str) -> Vec<Vec<TimeRange>> {
    let times: Vec<Written> = scan_ranges(text).unwrap_or_default();
    let [first, second, ..] = times[..] else { return Vec::new() };
    let literal: bool = times.iter().any(|time| time.style == Style::TwentyFourHour);
    let starts: Vec<i32> = match (first.style, second.style) {
        (Style::Open, Style::Meridiem) if !literal => {
            vec![second.minutes - 1 - (second.minutes - 1 - first.minutes).rem_euclid(HALF_DAY)]
        }
        (Style::Open, _) if !literal => vec![first.minutes, first.minutes + HALF_DAY],
        _ => vec![first.minutes],
    };
    starts.into_iter().map(|start| follow(start, &times, literal)).collect()
}

/// Whether the first of two readings is what anyone would mean: `9-5` is, `2-10` is not.
pub fn is_usual(stretches: &[TimeRange]) -> bool {
    stretches.first().is_some_and(|first| first.start.since_midnight() >= Minutes::hours(7))
}

/// The one reading, or the one that anyone would mean.
pub fn likeliest(text: &str) -> Option<Vec<TimeRange>> {
    let mut readings = ranges(text);
    // Of two, a start before six is in the afternoon.
    let is_early = |first: &Vec<TimeRange>| first[0].start.since_midnight() < Minutes::hours(6);
    if readings.first().is_some_and(is_early) { readings.pop() } else { readings.into_iter().next() }
}

pub fn describe(stretches: &[TimeRange]) -> String {
    stretches.iter().map(TimeRange::to_string).collect::<Vec<String>>().join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn readings(text: &str) -> String {
        ranges(text).iter().map(|reading| describe(reading)).collect::<Vec<String>>().join(" or ")
    }

    #[test]
    fn ranges_read_in_every_usual_spelling() {
        for (text, expected) in [
            ("9-5", "09:00-17:00 or 21:00-05:00"),
            ("9am-5pm", "09:00-17:00"),
            ("9:30 A.M. to 5 PM", "09:30-17:00"),
            ("9-5pm", "09:00-17:00"),
            ("10-6am", "22:00-06:00"),
            ("9a-5", "09:00-17:00"),
            ("0900-1700", "09:00-17:00"),
            ("8:00 - 17:00", "08:00-17:00"),
            ("08:00:00–17:00:00", "08:00-17:00"),
            ("8.30-16.45", "08:30-16:45"),
            ("9h-12h30/14h-18h", "09:00-12:30/14:00-18:00"),
            ("de 9 h 30 à 17 h", "09:30-17:00"),
            ("20 7", "20:00-07:00"),
            ("22:00-30:00", "22:00-06:00"),
            ("0.3750-0.7083", "09:00-17:00"),
            ("9.5-17.5", "09:30-17:30"),
            ("noon-midnight", "12:00-00:00"),
            ("12am-12pm", "00:00-12:00"),
            ("7-11 16-20", "07:00-11:00/16:00-20:00"),
        ] {
            assert_eq!(readings(text), expected, "{text}");
        }
    }

    #[test]
    fn other_things_are_not_ranges() {
        for text in ["", "9", "7,5", "1/4", "25-26", "9:75-10", "2027-01-04", "9-5 maybe", "E", "99999999999-1"] {
            assert_eq!(readings(text), "", "{text}");
        }
    }
}
