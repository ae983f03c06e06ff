//! Leave from an iCalendar file: each event is an absence of the person that it names.

use icalendar::parser::{Component, Property, read_components};
use jiff::{
    Span, ToSpan,
    civil::{Date, DateTime, Weekday},
    tz::TimeZone,
};

use std::borrow::Cow;

use super::kinds::{self, Kinds};
use super::{Mark, Marked, Paid, between, merge};
use crate::files::import::{
    Alternative, Answer, Refusal,
    layout::days::Period,
    people::People,
    place::Place,
    question::quoted,
    reading::Reading,
    text::words::{self, Term},
};
use crate::scenario::{Name, Roster};

const MOST_EVENTS: usize = 100_000;
const MOST_ABSENCES: usize = 1_000_000;
/// How far before the plan a repeating event may begin.
const MOST_YEARS_BACK: i32 = 20;

pub fn recognises(text: &str) -> bool {
    text.trim_start().get(..15).is_some_and(|start| start.eq_ignore_ascii_case("BEGIN:VCALENDAR"))
}

/// An event's first line, and its own lines unfolded, without its alarms.
struct Written {
    line: u32,
    text: String,
}

/// Each line that holds something, with those that continue it, and its number.
fn unfolded(text: &str) -> impl Iterator<Item = (u32, Cow<'_, str>)> {
    let mut lines = text.lines().zip(0..).filter(|(line, _)| !line.is_empty()).peekable();
    std::iter::from_fn(move || {
        let (mut whole, number): (Cow<str>, u32) = lines.next().map(|(line, number)| (line.into(), number))?;
        while let Some((more, _)) = lines.next_if(|(line, _)| line.starts_with([' ', '\t'])) {
            whole.to_mut().push_str(&more[1..]);
        }
        Some((number, whole))
    })
}

/// The events one by one, which gives each a line to be found by and keeps the parser off deep nesting.
/// Also returns the calendar's name.
fn events(text: &str) -> Result<(Vec<Written>, String), Refusal> {
    let (mut events, mut name, mut depth): (Vec<Written>, String, usize) = (Vec::new(), String::new(), 0);
    for (number, line) in unfolded(text) {
        let (key, value): (&str, &str) = line.split_at(line.find([':', ';']).unwrap_or(0));
        match (key.to_uppercase().as_str(), events.last_mut()) {
            ("BEGIN", _) if depth == 0 && value.trim().eq_ignore_ascii_case(":VEVENT") => {
                events.push(Written { line: number, text: String::new() });
                depth = 1;
            }
            ("BEGIN", _) if depth > 0 => depth += 1,
            ("END", _) if depth > 0 => depth -= 1,
            ("X-WR-CALNAME", _) => name = value[1..].to_owned(),
            (key, Some(event)) if depth == 1 && !key.is_empty() => {
                event.text += &format!("{key}{}\n", value.trim_end())
            }
            _ => {}
        }
        if events.len() > MOST_EVENTS {
            return Err(Refusal::new("the calendar is past the limit of 100,000 events", "export a shorter period"));
        }
    }
    match events.last() {
        Some(event) if depth > 0 => {
            Err(Refusal::new("this event has no end", "export the calendar again").at(Place::Line(event.line)))
        }
        Some(_) => Ok((events, name)),
        None => Err(Refusal::new("the calendar holds no events", "export it again, with the dates that you need")),
    }
}

struct Event<'a> {
    properties: &'a [Property<'a>],
    /// The plan's time zone.
    zone: Option<&'a TimeZone>,
}

fn parameter<'a>(property: &'a Property, key: &str) -> Option<&'a str> {
    let found = property.params.iter().find(|parameter| parameter.key.as_str().eq_ignore_ascii_case(key))?;
    found.val.as_ref().map(|value| value.as_str().trim_matches('"'))
}

impl Event<'_> {
    fn all(&self, key: &str) -> impl Iterator<Item = &Property<'_>> {
        self.properties.iter().filter(move |property| property.name.as_str() == key)
    }

    fn text(&self, key: &str) -> &str {
        self.all(key).next().map_or("", |property| property.val.as_str())
    }

    /// On the plan's clock. A time in UTC needs the plan to have a zone.
    fn moment(&self, reading: &mut Reading, value: &str, zone: Option<&str>) -> Result<DateTime, Refusal> {
        let unreadable = || Refusal::new(format!("{} is not a date", quoted(value)), "export the calendar again");
        let moment: DateTime = value.trim().trim_end_matches('Z').parse().map_err(|_| unreadable())?;
        let zone: Option<&str> = if value.ends_with('Z') { Some("UTC") } else { zone.filter(|_| value.contains('T')) };
        match (zone.map(|name| (name, TimeZone::get(name).ok())), self.zone) {
            (None, _) => Ok(moment),
            (Some((_, Some(from))), Some(to)) => {
                Ok(to.to_datetime(from.to_timestamp(moment).map_err(|_| unreadable())?))
            }
            (Some(("UTC", _)), None) => Err(Refusal::new(
                "this event is in UTC, and the plan has no time zone",
                "set the roster's time_zone, such as \"Europe/Paris\"",
            )),
            (Some((name, _)), _) => {
                reading.note(format!("Times in {} were taken as the plan's own", quoted(name)));
                Ok(moment)
            }
        }
    }

    fn moments(&self, reading: &mut Reading, key: &str) -> Result<Vec<DateTime>, Refusal> {
        let values = self
            .all(key)
            .flat_map(|property| property.val.as_str().split(',').map(|value| (value, parameter(property, "TZID"))));
        values.map(|(value, zone)| self.moment(reading, value, zone)).collect()
    }

    /// An event of whole days ends on the morning of its end date, and lasts one day if it has none.
    fn extent(&self, reading: &mut Reading) -> Result<(DateTime, DateTime), Refusal> {
        let missing = || Refusal::new("this event has no start", "give it one, or delete it");
        let start: DateTime = *self.moments(reading, "DTSTART")?.first().ok_or_else(missing)?;
        let length: Option<Span> = self.text("DURATION").parse().ok();
        let end: DateTime = self
            .moments(reading, "DTEND")?
            .first()
            .copied()
            .or(length.map(|length| start.saturating_add(length)))
            .unwrap_or(start);
        match end.cmp(&start) {
            std::cmp::Ordering::Greater => Ok((start, end)),
            std::cmp::Ordering::Equal if !self.text("DTSTART").contains('T') => {
                Ok((start, start.saturating_add(1.day())))
            }
            _ => Err(Refusal::new("this event does not end after it starts", "give it an end, or delete it")),
        }
    }

    /// The dates on which it starts, up to the end of the plan.
    fn repeats(&self, reading: &mut Reading, start: DateTime, period: Period) -> Result<Vec<Date>, Refusal> {
        let rule: String = self.text("RRULE").to_uppercase();
        if rule.is_empty() {
            return Ok(vec![start.date()]);
        }
        let unsupported = || {
            Refusal::new(
                format!("this way of repeating is not understood: {}", quoted(&rule)),
                "enter its dates as single events",
            )
        };
        let part = |key: &str| rule.split(';').find_map(|part| part.strip_prefix(key)?.strip_prefix('='));
        let number = |key: &str, usual: i32| {
            part(key)
                .map_or(Some(usual), |digits| digits.parse().ok().filter(|&number| number > 0))
                .ok_or_else(unsupported)
        };
        let (interval, count): (i32, i32) = (number("INTERVAL", 1)?, number("COUNT", i32::MAX)?);
        let weekdays: Option<Vec<Weekday>> = part("BYDAY")
            .map(|days| days.split(',').map(|day| words::weekday(day).ok_or_else(unsupported)).collect())
            .transpose()?;
        let is_known = |part: &str| {
            ["FREQ", "INTERVAL", "COUNT", "UNTIL", "WKST", "BYDAY", ""].contains(&part.split('=').next().unwrap_or(""))
        };
        let first: Date = start.date();
        let week_starts: Weekday = part("WKST").and_then(words::weekday).unwrap_or(Weekday::Monday);
        let frequency: &str = part("FREQ")
            .filter(|_| {
                rule.split(';').all(is_known) && i32::from(period.first.year() - first.year()) <= MOST_YEARS_BACK
            })
            .unwrap_or("");
        let by_month: bool = weekdays.is_none() && matches!(frequency, "MONTHLY" | "YEARLY");
        if !by_month && !matches!(frequency, "DAILY" | "WEEKLY") {
            return Err(unsupported());
        }
        let occurs = |&(date, days): &(Date, i32)| {
            let months: i32 = i32::from(date.year() - first.year()) * 12 + i32::from(date.month() - first.month());
            let on_weekday =
                |usual: bool| weekdays.as_ref().map_or(usual, |weekdays| weekdays.contains(&date.weekday()));
            match frequency {
                "DAILY" => days % interval == 0 && on_weekday(true),
                "WEEKLY" => {
                    (days + i32::from(first.weekday().since(week_starts))) / 7 % interval == 0
                        && on_weekday(days % 7 == 0)
                }
                "MONTHLY" => date.day() == first.day() && months % interval == 0,
                _ => date.day() == first.day() && months % 12 == 0 && months / 12 % interval == 0,
            }
        };
        let until: Date = match part("UNTIL") {
            Some(until) if self.zone.is_some() && until.contains('T') => self
                .moment(reading, until, None)?
                .saturating_sub(start.time().duration_since(jiff::civil::Time::MIN))
                .date(),
            Some(until) => self.moment(reading, until.split('T').next().unwrap_or(until), None)?.date(),
            None => period.last,
        };
        reading.note("Events that repeat were brought in up to the end of the plan".to_owned());
        let dates = first.series(1.day()).zip(0..).take_while(|&(date, _)| date <= until.min(period.last));
        Ok(dates.filter(occurs).map(|(date, _)| date).take(count as usize).collect())
    }

    /// The staff named in its title, or else as attendees, as organiser, or in the calendar's name.
    fn people(&self, people: &People, calendar: &str) -> Vec<Name> {
        let named_as = |key: &str| {
            self.all(key)
                .filter_map(|property| parameter(property, "CN"))
                .flat_map(|name| people.mentioned(name))
                .collect()
        };
        let sources: [Vec<Name>; 4] = [
            people.mentioned(self.text("SUMMARY")),
            named_as("ATTENDEE"),
            named_as("ORGANIZER"),
            people.mentioned(calendar),
        ];
        sources.into_iter().find(|names| !names.is_empty()).unwrap_or_default()
    }

    fn whose(
        &self,
        reading: &mut Reading,
        people: &mut People,
        calendar: &str,
        place: Place,
    ) -> Result<Option<Name>, Refusal> {
        let title: &str = self.text("SUMMARY");
        let owner: Option<&str> =
            reading.answers.find(|answer| if let Answer::Person(name) = answer { Some(name.as_str()) } else { None });
        if let Some(written) = reading.answers.person(title).map(|_| title).or(owner) {
            return people.resolve(reading, written, place);
        }
        let named: Vec<Name> = self.people(people, calendar);
        if let [name] = &named[..] {
            return Ok(Some(name.clone()));
        }
        let (fault, among): (&str, &[Name]) =
            if named.is_empty() { ("no one on the staff", &people.names) } else { ("more than one person", &named) };
        let skip: Alternative = Alternative::new("Skip events with this title", Answer::name(title, Answer::SKIP));
        let these = among.iter().map(|name| {
            Alternative::new(format!("Events with this title are {name}'s"), Answer::name(title, name.as_str()))
        });
        let whole = among
            .iter()
            .map(|name| Alternative::new(format!("The whole calendar is {name}'s"), Answer::Person(name.to_string())));
        let choices = these.zip(whole).flat_map(|(these, whole)| [these, whole]);
        Err(Refusal::ask(
            format!("the event {} names {fault}", quoted(title)),
            [skip].into_iter().chain(choices).collect(),
        ))
    }
}

pub fn read(roster: &mut Roster, reading: &mut Reading, text: &str, paid: Paid) -> Result<Vec<String>, Refusal> {
    let (written, calendar): (Vec<Written>, String) = events(text)?;
    let texts: Vec<String> = written.iter().map(|event| format!("BEGIN:VEVENT\n{}END:VEVENT\n", event.text)).collect();
    let parse = |(text, event)| parsed(text).ok_or_else(|| damaged(event));
    let components: Vec<Component> =
        texts.iter().map(String::as_str).zip(&written).map(parse).collect::<Result<_, Refusal>>()?;
    let zone: Option<TimeZone> = roster.time_zone.as_ref().and_then(|name| TimeZone::get(name).ok());
    let events: Vec<Event> =
        components.iter().map(|it| Event { properties: &it.properties, zone: zone.as_ref() }).collect();
    let moved: Vec<&Event> = events.iter().filter(|event| event.all("RECURRENCE-ID").next().is_some()).collect();
    let (mut people, period): (People, Period) = (People::of(roster), Period::of(roster));
    let mut marked: Vec<Marked> = Vec::new();
    for (event, place) in events.iter().zip(written.iter().map(|event| Place::Line(event.line))) {
        if Term::Refused.is(event.text("STATUS")) {
            reading.note(format!("The cancelled event {} at {place} was left out", quoted(event.text("SUMMARY"))));
            continue;
        }
        let Some(person) = event.whose(reading, &mut people, &calendar, place).map_err(|refusal| refusal.at(place))?
        else {
            continue;
        };
        let absences = occurrences(event, &moved, reading, period).map_err(|refusal| refusal.at(place))?.into_iter();
        let mut title = words::split(event.text("SUMMARY"));
        // Someone may be called Mal or Al.
        for word in words::split(person.as_str()) {
            title.iter().position(|it| *it == word).map(|at| title.remove(at));
        }
        let (kind, title) = (Kinds::of(roster).among(&title), title.join(" "));
        let is_timed = event.text("DTSTART").contains('T');
        let is_short = |(start, end): &(DateTime, DateTime)| is_timed && end.duration_since(*start).as_hours() < 24;
        let whole: Mark = match kind {
            Some(kind) => Mark::Absent(kind, None),
            // An appointment that is not called leave is not paid as leave.
            None if Term::Unavailable.is_in(&title) || absences.as_slice().first().is_some_and(is_short) => Mark::Away,
            None => paid.mark(),
        };
        let half = (!is_timed && whole != Mark::Away).then(|| kinds::half_in(reading, &title)).flatten();
        let whole = half.map_or(whole.clone(), |half| whole.during(half));
        marked.extend(
            absences
                .flat_map(|(start, end)| between(start, end, &whole))
                .map(|(days, mark)| (person.clone(), days, mark)),
        );
        if marked.len() > MOST_ABSENCES {
            return Err(Refusal::new(
                "the calendar is past the limit of 1,000,000 absences",
                "export a shorter period",
            ));
        }
    }
    Ok([people.join(roster), merge(roster, reading, marked)].concat())
}

fn parsed(text: &str) -> Option<Component<'_>> {
    read_components(text).ok()?.pop()
}

fn damaged(event: &Written) -> Refusal {
    Refusal::new("this event cannot be read", "export the calendar again").at(Place::Line(event.line))
}

/// Each start and end, without those of a series that were deleted, or `moved` to an event of their own.
fn occurrences(
    event: &Event,
    moved: &[&Event],
    reading: &mut Reading,
    period: Period,
) -> Result<Vec<(DateTime, DateTime)>, Refusal> {
    let (start, end): (DateTime, DateTime) = event.extent(reading)?;
    let is_series: bool = !event.text("RRULE").is_empty();
    let mut dropped: Vec<DateTime> = event.moments(reading, "EXDATE")?;
    for other in moved.iter().take_while(|_| is_series).filter(|other| other.text("UID") == event.text("UID")) {
        dropped.extend(other.moments(reading, "RECURRENCE-ID")?);
    }
    let mut dates: Vec<Date> = event.repeats(reading, start, period)?;
    dates.extend(event.moments(reading, "RDATE")?.iter().map(|moment| moment.date()));
    dates.retain(|&date| dropped.iter().all(|moment| moment.date() != date));
    let extents = dates
        .into_iter()
        .map(|date| date.to_datetime(start.time()))
        .map(|from| (from, from.saturating_add(end.duration_since(start))));
    Ok(extents.filter(|(_, end)| !is_series || end.date() >= period.first).collect())
}
