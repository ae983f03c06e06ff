//! Dates as people write them, with whatever parts they left out.

use jiff::{
    Span,
    civil::{Date, Weekday, date},
};

use super::{time, words};
use crate::values::{Days, TimeRange};

const LONGEST_TEXT: usize = 80;
pub(super) const FILLERS: [&str; 9] = ["st", "nd", "rd", "th", "er", "of", "the", "le", "du"];
/// The counts of days that spreadsheets store for the years 1982 to 2119.
const SERIALS: std::ops::Range<i32> = 30_000..80_000;

/// The order of the numbers in a date such as `1/4/27`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Order {
    DayFirst,
    MonthFirst,
    #[value(name = "year-first")]
    YearMonthDay,
}

impl Order {
    pub const ALL: [Self; 3] = [Self::DayFirst, Self::MonthFirst, Self::YearMonthDay];
}

/// The parts of a date that a cell gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Parts {
    pub year: Option<i16>,
    pub month: Option<i8>,
    pub day: Option<i8>,
    pub weekday: Option<Weekday>,
}

/// What a cell says of a day, or of some days of every week.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Written {
    /// Under each [`Order`].
    readings: [Option<Parts>; 3],
    /// Several weekdays, which are no date under any order.
    range: Option<Days>,
}

impl Parts {
    fn of(date: Date) -> Self {
        Self { year: Some(date.year()), month: Some(date.month()), day: Some(date.day()), weekday: None }
    }

    pub fn describes(self, date: Date) -> bool {
        self.day.is_none_or(|day| day == date.day())
            && self.month.is_none_or(|month| month == date.month())
            && self.year.is_none_or(|year| year == date.year())
            && self.weekday.is_none_or(|weekday| weekday == date.weekday())
    }

    /// The date in `year`, unless it gives its own.
    pub fn in_year(self, year: i16) -> Option<Date> {
        Date::new(self.year.unwrap_or(year), self.month?, self.day?).ok().filter(|&date| self.describes(date))
    }

    /// The month so many after its own.
    pub fn months_later(self, months: i8) -> Self {
        let Some(index) = self.month.map(|month| month - 1 + months) else { return self };
        let year = self.year.map(|year| year + i16::from(index.div_euclid(12)));
        Self { year, month: Some(index.rem_euclid(12) + 1), ..self }
    }

    fn is_possible(self) -> bool {
        self.day.is_some_and(|day| Date::new(self.year.unwrap_or(2000), self.month.unwrap_or(1), day).is_ok())
    }
}

impl Written {
    pub fn of(parts: Parts) -> Self {
        Self { readings: [Some(parts); 3], range: None }
    }

    pub fn under(self, order: Order) -> Option<Parts> {
        self.readings[order as usize]
    }

    fn any(self) -> Parts {
        self.readings.into_iter().flatten().next().unwrap_or_default()
    }

    /// The weekday, if that is all that it says.
    pub fn only_weekday(self) -> Option<Weekday> {
        self.any().weekday.filter(|_| self.any().day.is_none())
    }

    /// The weekday or weekdays, if they are all that it says.
    pub fn weekly(self) -> Option<Days> {
        self.range.or(self.only_weekday().map(Days::Every))
    }

    /// The number, if that is all that it says.
    pub fn only_number(self) -> Option<i8> {
        self.any().day.filter(|_| self.any().month.is_none() && self.any().weekday.is_none())
    }

    pub fn has_month(self) -> bool {
        self.any().month.is_some()
    }

    /// Completed with what a heading above it says.
    pub fn with(self, more: Parts) -> Self {
        let readings = self.readings.map(|parts| {
            parts.map(|parts| Parts {
                year: parts.year.or(more.year.filter(|_| parts.month.is_none() || parts.month == more.month)),
                month: parts.month.or(more.month),
                day: parts.day,
                weekday: parts.weekday.or(more.weekday),
            })
        });
        Self { readings, ..self }
    }
}

/// Runs of letters and runs of digits.
pub(super) fn tokens(text: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    for word in words::split(text) {
        let letters: Vec<char> = word.chars().collect();
        let runs = letters.chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit());
        tokens.extend(runs.map(String::from_iter));
    }
    tokens
}

fn small(digits: &str) -> Option<i8> {
    digits.parse().ok().filter(|_| digits.len() <= 2)
}

fn year(digits: &str) -> Option<i16> {
    let number: i16 = digits.parse().ok()?;
    match digits.len() {
        2 => Some(2000 + number),
        4 => (1900..2200).contains(&number).then_some(number),
        _ => None,
    }
}

fn from_numbers(numbers: &[&str], month: Option<i8>, order: Order) -> Option<Parts> {
    let parts = |written_year: Option<&str>, month: Option<i8>, day: &str| -> Option<Parts> {
        let year: Option<i16> = match written_year {
            Some(digits) => Some(year(digits)?),
            None => None,
        };
        Some(Parts { year, month: Some(month?), day: Some(small(day)?), weekday: None })
    };
    match (month, numbers, order) {
        (Some(_), &[day], _) => parts(None, month, day),
        (Some(_), &[year, day], _) if year.len() == 4 => parts(Some(year), month, day),
        (Some(_), &[day, year], _) => parts(Some(year), month, day),
        (Some(_), ..) => None,
        (None, &[digits], _) if digits.len() == 8 => {
            from_numbers(&[&digits[..4], &digits[4..6], &digits[6..]], None, order)
        }
        (None, &[digits], _) if digits.len() == 5 => {
            let serial: i32 = digits.parse().ok().filter(|serial| SERIALS.contains(serial))?;
            date(1899, 12, 30).checked_add(Span::new().days(serial)).ok().map(Parts::of)
        }
        (None, &[day], _) => Some(Parts { day: Some(small(day)?), ..Parts::default() }),
        (None, &[day, month], Order::DayFirst) | (None, &[month, day], _) => parts(None, small(month), day),
        (None, &[year, month, day], _) if year.len() == 4 => parts(Some(year), small(month), day),
        (None, &[day, month, year], Order::DayFirst)
        | (None, &[month, day, year], Order::MonthFirst)
        | (None, &[year, month, day], Order::YearMonthDay) => parts(Some(year), small(month), day),
        _ => None,
    }
}

/// The weekday and the month among the words. `mar` is both, and is the month where `numbers` need one.
fn names(words: &[&str], numbers: usize) -> Option<(Option<Weekday>, Option<i8>)> {
    match *words {
        [] => Some((None, None)),
        [word] => match (words::weekday(word), words::month(word)) {
            (None, None) => None,
            (Some(weekday), Some(_)) if numbers == 0 || numbers == 3 => Some((Some(weekday), None)),
            (_, Some(month)) => Some((None, Some(month))),
            (weekday, None) => Some((weekday, None)),
        },
        [one, other] => [(one, other), (other, one)]
            .into_iter()
            .find_map(|(weekday, month)| Some((Some(words::weekday(weekday)?), Some(words::month(month)?)))),
        _ => None,
    }
}

/// The two ends of `8-12 Feb`, `8 to 12 Feb 2027` or `Feb 8-12`, each with the month.
pub fn ends_in_one_month(text: &str) -> Option<(String, String)> {
    let (before, after) = ["-", "–", " to ", " au "].iter().find_map(|joint| text.split_once(joint))?;
    let is_a_day = |word: &str| word.len() <= 2 && word.parse::<u8>().is_ok();
    let (before, after): (Vec<&str>, Vec<&str>) =
        (before.split_whitespace().collect(), after.split([' ', ',']).filter(|it| !it.is_empty()).collect());
    let ((&[first], &[last, month, ref year @ ..]) | (&[month, first], &[last, ref year @ ..])) =
        (&before[..], &after[..])
    else {
        return None;
    };
    let written = |day: &str| format!("{day} {month} {}", year.join(" ")).trim().to_owned();
    (is_a_day(first) && is_a_day(last) && words::month(month).is_some()).then(|| (written(first), written(last)))
}

/// The two ends of `5 Jan - 6 Jan`.
pub fn two_dates(text: &str) -> Option<(Written, Written)> {
    if let Some((first, last)) = ends_in_one_month(text) {
        return parse(&first).zip(parse(&last));
    }
    let sides = ["..", " - ", "–", " to ", " au ", " until ", "-"].iter().filter_map(|joint| text.split_once(joint));
    let mut ends = sides.filter_map(|(first, last)| parse(first).zip(parse(last)));
    ends.find(|(first, last)| first.only_number().is_none() && last.only_number().is_none())
        .filter(|_| parse_with_time(text).is_none() && time::ranges(text).is_empty())
}

/// A date with no time of day.
pub fn parse(text: &str) -> Option<Written> {
    if text.len() > LONGEST_TEXT || text.contains(':') || ends_in_one_month(text).is_some() {
        return None;
    }
    let tokens: Vec<String> = tokens(text);
    let (numbers, mut words): (Vec<&str>, Vec<&str>) =
        tokens.iter().map(String::as_str).partition(|token| token.starts_with(|letter: char| letter.is_ascii_digit()));
    if numbers.is_empty() {
        return Some(match words::weekdays(text)? {
            Days::Every(weekday) => Written::of(Parts { weekday: Some(weekday), ..Parts::default() }),
            range => Written { readings: [None; 3], range: Some(range) },
        });
    }
    let leading: bool = words.first() == Some(&"th") && tokens[0] == "th";
    words = words
        .into_iter()
        .enumerate()
        .filter(|&(at, word)| (leading && at == 0) || !FILLERS.contains(&word))
        .map(|(_, word)| word)
        .collect();
    let (weekday, month): (Option<Weekday>, Option<i8>) = names(&words, numbers.len())?;
    // `5-7, 21` lists days of some month, and is no date in 2021.
    let is_a_list = text.trim_start_matches(|it: char| !it.is_ascii_digit()).trim_end_matches(',').contains([',', '&']);
    if is_a_list && month.is_none() && weekday.is_none() && numbers.iter().all(|it| it.len() <= 2) {
        return None;
    }
    let readings: [Option<Parts>; 3] = Order::ALL.map(|order| {
        from_numbers(&numbers, month, order).map(|parts| Parts { weekday, ..parts }).filter(|parts| parts.is_possible())
    });
    readings.iter().any(Option::is_some).then_some(Written { readings, range: None })
}

/// `mar 5` and `mar 05/01` as a French Tuesday, for where the dates beside it start with a weekday.
pub fn parse_after_weekday(text: &str) -> Option<Written> {
    let (word, rest): (&str, &str) = text.split_at(text.find(|letter: char| letter.is_ascii_digit())?);
    Some(parse(rest)?.with(Parts { weekday: Some(words::weekday(word)?), ..Parts::default() }))
}

/// A date, and the text of the time or times that follow it.
pub fn parse_with_time(text: &str) -> Option<(Written, &str)> {
    let split = |(at, gap): (usize, &str)| -> Option<(Written, &str)> {
        let times: &str = text[at + gap.len()..].trim().trim_end_matches('Z');
        let is_time: bool = time::clock(times).is_some() || !time::ranges(times).is_empty();
        is_time.then(|| parse(&text[..at])).flatten().map(|written| (written, times))
    };
    let with_time = || text.rmatch_indices([' ', 'T', '\u{a0}']).take(8).find_map(split);
    parse(text).map(|written| (written, "")).or_else(with_time)
}

/// The month and year in a title such as `Planning janvier 2027`, if it names just one month.
pub fn month_in(text: &str) -> Option<Parts> {
    let tokens: Vec<String> = tokens(text);
    let mut months = tokens.iter().filter_map(|token| words::month(token));
    let month: i8 = months.next().filter(|_| months.next().is_none())?;
    let year: Option<i16> = tokens.iter().filter(|token| token.len() == 4).find_map(|token| year(token));
    Some(Parts { year, month: Some(month), ..Parts::default() })
}

/// The month, and perhaps the year, that are all that a heading says: `Jan`, `Janvier 2027`, `Jan-27` or `2027-01`.
pub fn only_month(text: &str) -> Option<Parts> {
    let tokens = tokens(text);
    let (month, written_year) = match &tokens[..] {
        [name] => (words::month(name)?, None),
        [one, other] if one.len() == 4 && year(one).is_some() => (words::month(other).or(small(other))?, year(one)),
        // `Jan 27` is more often a day.
        [name, digits] if digits.len() == 4 => (words::month(name).or(small(name))?, Some(year(digits)?)),
        [name, digits] if text.contains(['-', '\'']) => (words::month(name)?, Some(year(digits)?)),
        _ => return None,
    };
    (1..=12).contains(&month).then_some(Parts { year: written_year, month: Some(month), ..Parts::default() })
}

/// The date in a title such as `Week commencing 4 January`.
pub fn week_in(text: &str) -> Option<Written> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let starts_date =
        |word: &&str| word.starts_with(|letter: char| letter.is_ascii_digit()) || words::month(word).is_some();
    let (title, date): (&[&str], &[&str]) = words.split_at(words.iter().position(starts_date)?);
    parse(&date.join(" ")).filter(|date| date.has_month() && title.iter().any(|word| words::Term::Week.is(word)))
}

/// The times that a spreadsheet may have turned into this date, as it does `9-5`.
pub fn times_behind(text: &str) -> Vec<Vec<TimeRange>> {
    let parts = parse(text).and_then(|written| Order::ALL.into_iter().find_map(|order| written.under(order)));
    let Some((day, month)) = parts.and_then(|parts| parts.day.zip(parts.month)) else { return Vec::new() };
    let mut readings: Vec<Vec<TimeRange>> = time::ranges(&format!("{day}-{month}"));
    readings.extend(if day == month { Vec::new() } else { time::ranges(&format!("{month}-{day}")) });
    readings
}

#[cfg(test)]
mod tests {
    use super::*;

    fn under(text: &str, order: Order) -> Option<Date> {
        parse_with_time(text)?.0.under(order)?.in_year(2027)
    }

    #[test]
    fn a_date_reads_in_every_usual_spelling() {
        for text in [
            "2027-01-04",
            "2027/1/4",
            "20270104",
            "46391",
            "04/01/2027",
            "4.1.27",
            "4/1",
            "04-Jan-27",
            "Jan 4, 2027",
            "Monday, January 4th",
            "lun. 4 janv.",
            "le 4 JANVIER 2027",
            "2027-01-04T00:00:00Z",
            "4/1/2027 12:00:00 AM",
        ] {
            assert_eq!(under(text, Order::DayFirst), Some(date(2027, 1, 4)), "{text}");
        }
        assert_eq!(under("1/4/2027", Order::MonthFirst), Some(date(2027, 1, 4)));
        assert_eq!(under("mar. 5 janv.", Order::MonthFirst), Some(date(2027, 1, 5)));
    }

    #[test]
    fn impossible_dates_have_no_reading() {
        for text in ["2027-02-30", "31/13/2027", "Tue 4 Jan 2027", "Total", "35", "Week 1", "May"] {
            assert_eq!(under(text, Order::DayFirst), None, "{text}");
        }
    }
}
