//! When an event happens, on the plan's clock. calcard follows the repeats, and knows the names that zones go by.

use calcard::common::timezone::Tz;
use jiff::{
    SignedDuration, Span, Timestamp, ToSpan,
    civil::{Date, DateTime},
    tz::{Offset, TimeZone},
};
use rustc_hash::FxHashMap;
use std::{cell::RefCell, rc::Rc};

use super::file::{Component, File, Property};
use crate::files::import::{layout::days::Period, quoting::quoted, sheet::workbook::catch_quietly};

/// Of one event, counted from its first.
const MOST_REPEATS: usize = 50_000;
/// An occurrence this long after the plan may have been moved into it.
const DAYS_BEYOND: i32 = 31;

/// Why an event cannot be read.
pub type Fault = String;

#[derive(Clone)]
enum Zone {
    /// The plan's own.
    Floating,
    Named(TimeZone),
    /// One that only its file describes: the offset from each time on.
    Described(Rc<[(DateTime, Offset)]>),
}

#[derive(Clone)]
struct Moment {
    local: DateTime,
    zone: Zone,
    is_a_date: bool,
}

pub struct Clocks<'a> {
    file: &'a File,
    plan: Option<TimeZone>,
    period: Period,
    /// `None` for a name that means nothing.
    zones: RefCell<FxHashMap<String, Option<Zone>>>,
}

fn civil(text: &str) -> Result<DateTime, Fault> {
    text.trim().trim_end_matches(['Z', 'z']).parse().map_err(|_| format!("{} is not a date", quoted(text)))
}

fn part<'a>(rule: &'a str, key: &str) -> Option<&'a str> {
    rule.split(';').find_map(|part| part.strip_prefix(key)?.strip_prefix('='))
}

/// The times that a rule gives from `first` to `last`, on the clock that it is written in.
fn repeats(rule: &str, first: DateTime, last: DateTime) -> Result<Vec<DateTime>, Fault> {
    let unknown = || format!("its way of repeating is not understood: {}", quoted(rule));
    let count: usize = part(rule, "COUNT").map_or(Ok(usize::MAX), str::parse).map_err(|_| unknown())?;
    if last <= first {
        return Ok(vec![first]);
    }
    let kept =
        rule.split(';').filter(|it| !it.is_empty() && !["COUNT", "UNTIL", "X-"].iter().any(|key| it.starts_with(key)));
    let [start, until] = [first, last].map(|it| it.strftime("%Y%m%dT%H%M%S"));
    let rule = kept.collect::<Vec<_>>().join(";");
    let text = format!(
        "BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\nDTSTART:{start}\r\nRRULE:{rule};UNTIL={until}\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n"
    );
    let seconds = catch_quietly(|| {
        let calcard::Entry::ICalendar(calendar) = calcard::Parser::new(&text).entry() else { return None };
        let mut values = calendar.components.iter().flat_map(|it| &it.entries).flat_map(|it| &it.values);
        values.find(|value| matches!(value, calcard::icalendar::ICalendarValue::RecurrenceRule(_)))?;
        let found = calendar.expand_dates(Tz::Floating, count.min(MOST_REPEATS));
        found
            .errors
            .is_empty()
            .then(|| Vec::from_iter(found.events.iter().map(|it| it.start.naive_local().and_utc().timestamp())))
    });
    let seconds = seconds.flatten().ok_or_else(unknown)?;
    if seconds.len() == MOST_REPEATS {
        return Err("it repeats more than 50,000 times".to_owned());
    }
    let later =
        seconds.into_iter().filter_map(|it| Timestamp::from_second(it).ok()).map(|it| Offset::UTC.to_datetime(it));
    Ok([first].into_iter().chain(later.filter(|&it| it != first)).take(count).collect())
}

fn described(rules: &[Component], last: DateTime) -> Option<Zone> {
    let mut changes = Vec::new();
    for rule in rules.iter().take(200) {
        let (text, first) = (rule.text("TZOFFSETTO"), civil(rule.text("DTSTART")).ok()?);
        let (hours, minutes): (i32, i32) = (text.get(1..3)?.parse().ok()?, text.get(3..5)?.parse().ok()?);
        let offset =
            Offset::from_seconds((hours * 3600 + minutes * 60) * if text.starts_with('-') { -1 } else { 1 }).ok()?;
        let until = part(rule.text("RRULE"), "UNTIL")
            .and_then(|it| civil(it).ok())
            .map_or(last, |it| it.saturating_add(1.day()));
        let starts = match rule.text("RRULE") {
            "" => vec![first],
            repeat => repeats(repeat, first, until.min(last)).ok()?,
        };
        let listed = rule.all("RDATE").flat_map(|it| it.value.split(',')).filter_map(|it| civil(it).ok());
        changes.extend(starts.into_iter().chain(listed).map(|start| (start, offset)));
    }
    changes.sort_by_key(|change| change.0);
    (!changes.is_empty()).then(|| Zone::Described(changes.into()))
}

impl<'a> Clocks<'a> {
    pub fn new(file: &'a File, plan: Option<TimeZone>, period: Period) -> Self {
        Self { file, plan, period, zones: RefCell::default() }
    }

    fn horizon(&self) -> DateTime {
        self.period.last.saturating_add(DAYS_BEYOND.days()).at(0, 0, 0, 0)
    }

    /// By its usual name, or by one of Windows or another program, or else by the file's own rules for it.
    fn find_zone(&self, name: &str) -> Option<Zone> {
        let own = self.file.zones.iter().find(|(zone, _)| zone.text("TZID") == name);
        let known = |name: &str| match name.parse::<Tz>().ok()? {
            Tz::Tz(zone) => TimeZone::get(zone.name()).ok(),
            Tz::Fixed(offset) if own.is_none() => {
                Offset::from_seconds(offset.local_minus_utc()).ok().map(TimeZone::fixed)
            }
            _ => None,
        };
        let named = TimeZone::get(name).ok().or_else(|| known(name)).or_else(|| known(own?.0.text("X-LIC-LOCATION")));
        named.map(Zone::Named).or_else(|| described(&own?.1, self.horizon().saturating_add(2.years())))
    }

    /// The zones whose times were taken as they stand.
    pub fn untranslated(&self) -> Vec<String> {
        let zones = self.zones.borrow();
        let mut names =
            Vec::from_iter(zones.iter().filter(|it| it.1.is_none() || self.plan.is_none()).map(|it| it.0.clone()));
        names.sort();
        names
    }

    fn moment(&self, property: &Property, value: &str) -> Result<Moment, Fault> {
        let (local, is_a_date) = (civil(value)?, !value.contains(['T', 't']));
        let zone = match property.parameter("TZID") {
            _ if is_a_date => None,
            _ if value.ends_with(['Z', 'z']) => Some(Zone::Named(TimeZone::UTC)),
            Some(name) => {
                self.zones.borrow_mut().entry(name.to_owned()).or_insert_with(|| self.find_zone(name)).clone()
            }
            None => None,
        };
        Ok(Moment { local, zone: zone.unwrap_or(Zone::Floating), is_a_date })
    }

    fn first(&self, event: &Component, name: &str) -> Result<Option<Moment>, Fault> {
        let moment = event.get(name).map(|it| self.moment(it, &it.value)).transpose()?;
        // Outlook may write a whole day as midnight to midnight in its owner's zone.
        let is_whole =
            |it: &Moment| event.says("X-MICROSOFT-CDO-ALLDAYEVENT", "TRUE") && it.local == it.local.start_of_day();
        Ok(moment.map(|it| if is_whole(&it) { Moment { zone: Zone::Floating, is_a_date: true, ..it } } else { it }))
    }

    fn instant(&self, moment: &Moment) -> Option<Timestamp> {
        match &moment.zone {
            Zone::Floating => self.plan.as_ref().unwrap_or(&TimeZone::UTC).to_timestamp(moment.local).ok(),
            Zone::Named(zone) => zone.to_timestamp(moment.local).ok(),
            Zone::Described(changes) => changes[changes.partition_point(|it| it.0 <= moment.local).saturating_sub(1)]
                .1
                .to_timestamp(moment.local)
                .ok(),
        }
    }

    fn on_plan(&self, moment: &Moment) -> DateTime {
        let moved = self.plan.as_ref().filter(|_| !matches!(moment.zone, Zone::Floating)).zip(self.instant(moment));
        moved.map_or(moment.local, |(zone, instant)| zone.to_datetime(instant))
    }

    fn order(&self, one: &Moment, other: &Moment) -> std::cmp::Ordering {
        if one.is_a_date || other.is_a_date {
            one.local.date().cmp(&other.local.date())
        } else {
            self.instant(one).cmp(&self.instant(other))
        }
    }

    /// Whether its times mean nothing until the plan has a zone.
    pub fn needs_zone(&self, event: &Component) -> bool {
        self.plan.is_none() && event.text("DTSTART").ends_with(['Z', 'z'])
    }

    /// An event of whole days ends on the morning of its end date, and lasts one day if it has none.
    fn extent(&self, event: &Component) -> Result<(Moment, SignedDuration), Fault> {
        let start = self.first(event, "DTSTART")?.ok_or("it has no start")?;
        let length = match (self.first(event, "DTEND")?, event.text("DURATION").parse::<Span>()) {
            (Some(end), _) => self.on_plan(&end).duration_since(self.on_plan(&start)),
            (None, Ok(length)) => start.local.saturating_add(length).duration_since(start.local),
            (None, Err(_)) => SignedDuration::ZERO,
        };
        match length {
            _ if length.is_negative() => Err("it ends before it starts".to_owned()),
            SignedDuration::ZERO if start.is_a_date => Ok((start, SignedDuration::from_hours(24))),
            _ => Ok((start, length)),
        }
    }

    /// Each start that its own rule and dates give, with its length.
    fn starts(&self, event: &Component) -> Result<Vec<(Moment, SignedDuration)>, Fault> {
        let ((start, length), rule) = (self.extent(event)?, event.text("RRULE").to_uppercase());
        let mut starts = vec![(start.clone(), length)];
        if let Some(property) = event.get("RRULE").filter(|_| !rule.is_empty()) {
            let until = part(&rule, "UNTIL").map(|until| self.moment(property, until)).transpose()?;
            let until = until.map(|it| {
                if matches!(it.zone, Zone::Floating) { Moment { zone: start.zone.clone(), ..it } } else { it }
            });
            let last =
                until.as_ref().map_or(self.horizon(), |it| it.local.saturating_add(2.days()).min(self.horizon()));
            let is_over = last.saturating_add(length).date() < self.period.first;
            let times = if is_over { Vec::new() } else { repeats(&rule, start.local, last)? };
            starts = times.into_iter().map(|local| (Moment { local, ..start.clone() }, length)).collect();
            starts.retain(|(it, _)| until.as_ref().is_none_or(|until| self.order(it, until).is_le()));
        }
        for (property, value) in event.all("RDATE").flat_map(|it| it.value.split(',').map(move |value| (it, value))) {
            let (from, to) = value.split_once('/').map_or((value, None), |(from, to)| (from, Some(to)));
            let mut from = self.moment(property, from)?;
            if from.is_a_date || matches!(from.zone, Zone::Floating) {
                let time = if from.is_a_date { start.local.time() } else { from.local.time() };
                from = Moment { local: from.local.date().to_datetime(time), ..start.clone() };
            }
            let end = |to: &str| to.parse::<Span>().map(|it| from.local.saturating_add(it)).or_else(|_| civil(to));
            let own = to.map(end).transpose()?.map(|end| end.duration_since(from.local));
            starts.push((from, own.unwrap_or(length)));
        }
        for (property, value) in event.all("EXDATE").flat_map(|it| it.value.split(',').map(move |value| (it, value))) {
            let dropped = self.moment(property, value)?;
            let dropped = if matches!(dropped.zone, Zone::Floating) {
                Moment { zone: start.zone.clone(), ..dropped }
            } else {
                dropped
            };
            let is_near = |it: &Moment| it.local.duration_since(dropped.local).abs().as_hours() < 48;
            starts.retain(|(it, _)| !is_near(it) || self.order(it, &dropped).is_ne());
        }
        Ok(starts)
    }

    /// The day of the occurrence that the event replaces.
    pub fn replaced_day(&self, event: &Component) -> Option<Date> {
        self.first(event, "RECURRENCE-ID").ok()?.map(|it| self.on_plan(&it).date())
    }

    /// Each start and end of one of the events that share a UID. One that replaces an occurrence takes it from the
    /// series, and with THISANDFUTURE the later ones too, moved as far as it was.
    pub fn occurrences(&self, event: &Component, family: &[&Component]) -> Result<Vec<(DateTime, DateTime)>, Fault> {
        let is_onward = |it: &Component| it.get("RECURRENCE-ID").is_some_and(|it| it.parameter("RANGE").is_some());
        let replaced = |it: &Component| self.first(it, "RECURRENCE-ID").ok().flatten();
        let mut changes: Vec<(Moment, &Component)> =
            family.iter().filter_map(|&it| Some((replaced(it)?, it))).collect();
        changes.sort_by_cached_key(|it| self.instant(&it.0));
        let changed_by = |start: &Moment| {
            let same = changes.iter().find(|it| self.order(&it.0, start).is_eq());
            same.or_else(|| changes.iter().rfind(|it| is_onward(it.1) && self.order(&it.0, start).is_lt()))
        };
        let is_near = |start: &Moment, length: SignedDuration| {
            start.local.saturating_add(length).date() >= self.period.first.saturating_sub(DAYS_BEYOND.days())
        };
        let (own, is_a_series) = (replaced(event), event.get("RRULE").is_some());
        let mut starts = self.starts(event)?;
        starts.retain(|(start, length)| !is_a_series || is_near(start, *length));
        starts.retain(|(start, _)| own.is_some() || changed_by(start).is_none());
        let mut extents: Vec<(DateTime, SignedDuration, bool)> =
            starts.iter().map(|it| (self.on_plan(&it.0), it.1, is_a_series)).collect();
        let series = family.iter().find(|it| it.get("RECURRENCE-ID").is_none());
        if let Some((own, series)) = own.zip(series).filter(|_| is_onward(event) && !is_a_series) {
            let (start, length) = self.extent(event)?;
            let moved = self.on_plan(&start).duration_since(self.on_plan(&own));
            let is_own = |it: &Moment| {
                changed_by(it).is_some_and(|by| std::ptr::eq(by.1, event)) && self.order(&own, it).is_lt()
            };
            let later = self.starts(series)?.into_iter().filter(|it| is_near(&it.0, it.1) && is_own(&it.0));
            extents.extend(later.map(|it| (self.on_plan(&it.0).saturating_add(moved), length, true)));
        }
        let is_wanted =
            |start: DateTime, end: DateTime| start.date() <= self.period.last && end > self.period.first.at(0, 0, 0, 0);
        let ended =
            extents.into_iter().map(|(start, length, is_a_repeat)| (start, start.saturating_add(length), is_a_repeat));
        Ok(ended
            .filter(|&(start, end, is_a_repeat)| !is_a_repeat || is_wanted(start, end))
            .map(|it| (it.0, it.1))
            .collect())
    }
}
