//! Opening hours by weekday, and the demand that follows them.

use jiff::civil::Weekday;

use crate::scenario::{Days, Demand, Minutes, Opening, Span, TimeRange};

pub fn window(on: Option<Days>, between: TimeRange, people: u32) -> Demand {
    let [mut entry, ..] = Demand::blank_curves();
    if let Demand::Window { time, required, .. } = &mut entry {
        (*time, *required) = (between, vec![people]);
    }
    *entry.cover_mut().on = on;
    entry
}

/// Consecutive weekdays as one item.
pub fn runs(weekdays: &[Weekday]) -> Vec<Days> {
    let run = |run: &[Weekday]| match *run {
        [day] => Days::Every(day),
        _ => Days::Weekdays(run[0], run[run.len() - 1]),
    };
    weekdays.chunk_by(|one, next| one.next() == *next).map(run).collect()
}

/// The entry that holds on a weekday with no date of its own.
pub fn usual(opening: &[Opening], day: Weekday) -> Option<&Opening> {
    let named = opening.iter().filter(|entry| entry.on.weekdays().any(|it| it == day));
    named.max_by_key(|entry| Days::precedence(Some(entry.on)))
}

/// One person through all the opening hours, or else only to open and to close each service.
pub fn by_the_clock(opening: &[Opening], period: Minutes, is_throughout: bool) -> Vec<Demand> {
    let times = |hours: &[TimeRange]| if is_throughout { hours.to_vec() } else { ends(hours, period) };
    hours_by_day(opening, &times).into_iter().map(|(on, time)| window(on, time, 1)).collect()
}

/// The first period of each service and its last. The last begins before midnight, so that it stays with its own day.
fn ends(hours: &[TimeRange], period: Minutes) -> Vec<TimeRange> {
    let services = Span::merged(hours.iter().map(|range| range.next_from(Minutes::ZERO)).collect());
    let both = |Span { start, end }: Span| {
        [Span { start, end: start + period }, Span { start: end.min(Minutes::DAY) - period, end }]
    };
    Span::merged(services.into_iter().flat_map(both).collect()).into_iter().map(Span::on_the_clock).collect()
}

/// Each of `times` of the open days, with the run of days that share it.
fn hours_by_day(all: &[Opening], times: &dyn Fn(&[TimeRange]) -> Vec<TimeRange>) -> Vec<(Option<Days>, TimeRange)> {
    let mut weekly: Vec<(TimeRange, Vec<Weekday>)> = Vec::new();
    for day in Weekday::Monday.cycle_forward().take(7) {
        for time in usual(all, day).map(|entry| times(&entry.hours)).unwrap_or_default() {
            match weekly.iter_mut().find(|(held, _)| *held == time) {
                Some((_, days)) => days.push(day),
                None => weekly.push((time, vec![day])),
            }
        }
    }
    let weekly = weekly.iter().flat_map(|(time, days)| runs(days).into_iter().map(|on| (Some(on), *time)));
    let dated = all.iter().filter(|entry| entry.on.weekdays().next().is_none());
    weekly.chain(dated.flat_map(|entry| times(&entry.hours).into_iter().map(|time| (Some(entry.on), time)))).collect()
}
