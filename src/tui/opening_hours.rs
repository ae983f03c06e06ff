//! Opening hours by weekday, and the demand that follows them.

use jiff::civil::Weekday;

use crate::scenario::{Days, Demand, Minutes, Money, Name, Opening, Roster, Span, TimeRange};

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

/// When the business opens and closes. A weekday with no such times of its own has those of the shifts that it needs.
/// Empty where work goes on round the clock.
pub fn services(roster: &Roster, opening: &[Opening]) -> Vec<Opening> {
    let has_ends = |entry: &&Opening| entry.hours.iter().all(|hours| hours.start != hours.end);
    if !opening.is_empty() && opening.iter().all(|entry| has_ends(&entry)) {
        return opening.to_vec();
    }
    let worked = |day: Weekday| {
        let needed = roster.demand.iter().filter_map(|entry| match entry {
            Demand::Shift { shift, on, required, .. } if on.is_none_or(|on| on.weekdays().any(|it| it == day)) => {
                let figure = required.iter().cycle().nth(day.to_monday_zero_offset() as usize)?;
                roster.shifts.iter().find(|it| it.id == *shift && *figure > 0 && !it.alongside)?.window()
            }
            _ => None,
        });
        Span::merged(needed.collect())
    };
    let of_day = |day: Weekday| {
        let own = usual(opening, day).filter(has_ends).map(|entry| entry.hours.clone());
        let spans = Some(worked(day)).filter(|all| own.is_some() || all.iter().all(|it| it.length() < Minutes::DAY))?;
        let hours = own.unwrap_or(spans.into_iter().map(Span::on_the_clock).collect());
        Some(Opening { on: Days::Every(day), hours })
    };
    let week: Option<Vec<Opening>> = Weekday::Monday.cycle_forward().take(7).map(of_day).collect();
    week.filter(|week| week.iter().any(|day| !day.hours.is_empty())).unwrap_or_default()
}

/// Someone who was to open and to close, or to be there throughout, now does so at the new hours.
pub fn follow_the_hours(roster: &mut Roster, before: &Roster) {
    if roster.opening == before.opening {
        return;
    }
    let windows = roster.demand.iter().filter(|entry| entry.is_window() && !entry.cover().who.is_empty());
    let mut groups = Vec::from_iter(windows.map(|entry| entry.cover().who.to_vec()));
    groups.dedup();
    for (who, is_throughout) in groups.iter().flat_map(|who| [(who, false), (who, true)]) {
        let demand = |roster: &Roster| {
            for_holders(by_the_clock(&services(roster, &roster.opening), roster.period, is_throughout), who)
        };
        let (old, new) = (demand(before), demand(roster));
        if !old.is_empty() && !new.is_empty() && old.iter().all(|entry| roster.demand.contains(entry)) {
            roster.demand.retain(|entry| !old.contains(entry));
            roster.demand.extend(new);
        }
    }
}

/// A second holder at work is no waste.
pub fn for_holders(mut entries: Vec<Demand>, who: &[Name]) -> Vec<Demand> {
    for cover in entries.iter_mut().map(Demand::cover_mut) {
        (*cover.who, *cover.over_cost) = (who.to_vec(), Money::ZERO);
    }
    entries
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
