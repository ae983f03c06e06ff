//! The shifts of a new plan: those that are typed, and those that are fitted to opening hours.

use jiff::civil::Weekday;

use crate::scenario::{Break, Days, Minutes, Opening, Shift, Span, TimeRange};
use crate::tui::dialog::Reader;
use crate::tui::{Outcome, typed};
use crate::values::written::words;

pub const LONGEST_UNBROKEN: Minutes = Minutes::hours(6);

/// What the shifts that are fitted to opening hours keep to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lengths {
    pub shortest: Minutes,
    pub longest: Minutes,
    /// The longest with no break.
    pub unbroken: Minutes,
    pub pause: Option<Minutes>,
}

/// A stretch of the day in which the business is open, on one day or another.
#[derive(Clone, Debug, PartialEq)]
pub struct Service {
    pub time: Span,
    /// Empty but for days on which it stays open through several services.
    pub only_on: Vec<Days>,
}

pub fn timed(id: &str, name: &str, hours: TimeRange) -> Shift {
    Shift { id: id.into(), name: name.to_owned(), start: Some(hours.start), end: Some(hours.end), ..Shift::default() }
}

/// The break has no window, so no time is printed for it unless demand by the hour depends on it.
pub fn with_break(shift: Shift, length: Option<Minutes>) -> Shift {
    let length = length.filter(|_| shift.lengths().1 > LONGEST_UNBROKEN);
    Shift { breaks: Vec::from_iter(length.map(|length| Break { length, ..Break::default() })), ..shift }
}

/// `Early 7-15, Late 13-21`.
pub fn fixed(typed: &str, pause: Option<Minutes>) -> Outcome<Vec<Shift>> {
    let mut shifts = Vec::new();
    for item in typed::items(typed) {
        if shifts.len() == Shift::MOST {
            return Err("that is too many shifts to start with".into());
        }
        let (name, hours) = item.split_at(item.find(|letter: char| letter.is_ascii_digit()).unwrap_or(item.len()));
        // The name tells that `Night 10-6` starts in the evening.
        let usual = words::usual_hours(name.trim()).map(|hours| hours.next_from(Minutes::ZERO));
        let hours = typed::hours(hours, usual.as_slice())
            .map_err(|_| format!("{item:?} has no hours; write it like Early 7-15"))?;
        shifts.push(with_break(timed(Shift::code_for(name, &shifts).as_str(), name.trim(), hours), pause));
    }
    if shifts.is_empty() { Err("there are none; write one such as Day 9-17".into()) } else { Ok(shifts) }
}

pub fn fixed_reader() -> Reader {
    Reader::in_words(|text, _| {
        let shifts = fixed(text, None)?;
        let times = shifts.iter().filter_map(|shift| Some(shift.window()?.on_the_clock()));
        let each = shifts.iter().zip(times.clone());
        let each = each.map(|(shift, time)| format!("{} ({}) {} to {}", shift.label(), shift.id, time.start, time.end));
        Ok(typed::with_other_reading(typed::named("shift", &Vec::from_iter(each)), times, text))
    })
}

pub fn spans(entry: &Opening) -> Vec<Span> {
    Span::merged(entry.hours.iter().map(|time| time.next_from(Minutes::ZERO)).collect())
}

pub fn is_closed(opening: &[Opening], weekday: Weekday) -> bool {
    let named = opening.iter().filter(|entry| entry.on.weekdays().any(|day| day == weekday));
    named.max_by_key(|entry| Days::precedence(Some(entry.on))).is_none_or(|entry| entry.hours.is_empty())
}

/// In order of time. Each takes in the same service of every day, however its ends differ.
pub fn services(opening: &[Opening]) -> Vec<Service> {
    let mut stretches: Vec<(usize, Span, Days)> = opening
        .iter()
        .flat_map(|entry| spans(entry).into_iter().map(|time| (usize::MAX - spans(entry).len(), time, entry.on)))
        .collect();
    stretches.sort_by_key(|&(fewness, time, _)| (fewness, time.length()));
    let (mut services, mut all_day): (Vec<Service>, Option<Service>) = Default::default();
    for (_, time, on) in stretches {
        let mut met = services.iter_mut().filter(|service| service.time.overlaps(time));
        match (met.next(), met.next()) {
            (None, _) => services.push(Service { time, only_on: Vec::new() }),
            (Some(service), None) => service.time = hull(service.time, time),
            (Some(_), Some(_)) => {
                let service = all_day.get_or_insert(Service { time, only_on: Vec::new() });
                service.time = hull(service.time, time);
                service.only_on.push(on);
            }
        }
    }
    services.sort_by_key(|service| service.time);
    services.extend(all_day);
    services
}

/// From the first start to the last end, and at most a day.
pub fn hull(one: Span, other: Span) -> Span {
    let start = one.start.min(other.start);
    Span { start, end: one.end.max(other.end).min(start + Minutes::DAY) }
}

/// The longest step, of at most `period`, on which every opening and closing falls.
pub fn step(opening: &[Opening], pause: Option<Minutes>, period: Minutes) -> Minutes {
    let ends = opening.iter().flat_map(spans).flat_map(|time| [time.start, time.end]);
    let times: Vec<Minutes> = ends.chain(pause).collect();
    let fits = |step: &i32| *step <= period.0 && times.iter().all(|time| time.0 % step == 0);
    Minutes([30, 15].into_iter().find(fits).unwrap_or(5))
}

/// A flexible shift with no break, and where the service is long enough, one with a break near its middle.
/// They have no codes yet.
pub fn fitted(name: &str, service: &Service, lengths: Lengths, period: Minutes) -> Vec<Shift> {
    let down = |length: Minutes| period * (length.0 / period.0).max(1);
    let longest = down(lengths.longest).min(service.time.length());
    let shortest = down(lengths.shortest).min(longest);
    let unbroken = if lengths.pause.is_some() { down(lengths.unbroken).min(longest) } else { longest };
    let shift = |name: String, least: Minutes, most: Minutes| Shift {
        length: (least < service.time.length()).then_some((least, most)),
        on: service.only_on.clone(),
        ..timed("", &name, service.time.on_the_clock())
    };
    let has_both = shortest <= unbroken && unbroken < longest;
    let (short_name, long_name) = match name {
        "" if has_both => ("Short".to_owned(), "Long".to_owned()),
        "" => ("Day".to_owned(), "Day".to_owned()),
        _ => (name.to_owned(), if has_both { format!("{name} long") } else { name.to_owned() }),
    };
    let short = (shortest <= unbroken).then(|| shift(short_name, shortest, unbroken));
    let long = lengths.pause.filter(|_| unbroken < longest).map(|length| {
        let least = shortest.max(unbroken + period);
        let earliest = down(Minutes((least + longest - length * 2).0 / 4 - 30));
        let after = Some((earliest, earliest + Minutes::hours(1)));
        Shift { breaks: vec![Break { length, after, ..Break::default() }], ..shift(long_name, least, longest) }
    });
    short.into_iter().chain(long).collect()
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;
    use crate::tui::new_plan::phrases;

    #[test]
    fn a_service_takes_in_the_same_service_of_every_day() {
        let read = |typed: &str| {
            let services = services(&phrases::opening(typed, date(2027, 1, 4)).unwrap());
            services.iter().map(|it| format!("{} {}", it.time.on_the_clock(), it.only_on.len())).collect::<Vec<_>>()
        };
        assert_eq!(read("Tue-Thu 10-15 18-23, Fri 10-15 18-1, Sun 9-16"), ["09:00-16:00 0", "18:00-01:00 0"]);
        assert_eq!(read("Sat 11-23, Tue 10-15 18-23"), ["10:00-15:00 0", "18:00-23:00 0", "11:00-23:00 1"]);
    }
}
