//! Leave from an iCalendar file: each event is an absence of the person whose it is.

mod file;
mod record;
mod times;
mod whose;

pub use file::{recognises, with_whole_letters};

use jiff::{ToSpan, civil::DateTime, tz::TimeZone};
use rustc_hash::{FxHashMap, FxHashSet};

use super::absences::{Mark, Marked, Paid, between, kinds, kinds::Kinds, merge};
use super::text::{status::Verdict, words::Term};
use super::{Alternative, Answer, People, Reading, Refusal, layout::days::Period, place::Place, quoting::quoted};
use crate::scenario::{ImportedEvent, Roster, Scenario};
use file::{Component, File};
use record::Record;
use times::{Clocks, Fault};
use whose::Title;

const MOST_ABSENCES: usize = 1_000_000;
/// Of events that are left out, for each reason.
const MOST_NAMED: usize = 5;

struct Importer<'a> {
    file: &'a File,
    roster: &'a Roster,
    clocks: Clocks<'a>,
    people: People,
    paid: Paid,
    /// By reason.
    left_out: Vec<(String, Vec<&'a Component>)>,
}

/// The events that share a UID, in the order of the file. Of two forms of one, the later stands.
fn families(file: &File) -> Vec<Vec<&Component>> {
    let (mut families, mut places): (Vec<Vec<&Component>>, FxHashMap<&str, usize>) = Default::default();
    for event in &file.events {
        let uid = Some(event.text("UID")).filter(|uid| !uid.is_empty());
        let index = uid.map_or(families.len(), |uid| *places.entry(uid).or_insert(families.len()));
        families.extend((index == families.len()).then(Vec::new));
        // Some programs give every event the same UID, so only a sequence number makes one a form of another.
        let is_a_form = |it: &&mut &Component| {
            it.text("RECURRENCE-ID") == event.text("RECURRENCE-ID") && sequence(it) != sequence(event)
        };
        match families[index].iter_mut().rev().take(100).find(is_a_form) {
            Some(held) => *held = std::cmp::max_by_key(*held, event, |it| sequence(it)),
            None => families[index].push(event),
        }
    }
    families
}

fn sequence(event: &Component) -> u32 {
    event.text("SEQUENCE").parse().unwrap_or(0)
}

fn zone_question(file: &File, event: &Component) -> Refusal {
    let own = TimeZone::try_system().ok().and_then(|zone| zone.iana_name().map(str::to_owned));
    let names = [
        file.head.text("X-WR-TIMEZONE"),
        own.as_deref().unwrap_or(""),
        "Europe/London",
        "Europe/Paris",
        "America/New_York",
    ];
    let mut seen = FxHashSet::default();
    let zones = names.into_iter().filter(|name| TimeZone::get(name).is_ok() && seen.insert(*name));
    let choices = zones.map(|name| Alternative::new(name, Answer::TimeZone(name.to_owned()))).collect();
    Refusal::ask("this event is in UTC, and the plan has no time zone; which is it in?", choices)
        .at(Place::Line(event.line))
}

impl<'a> Importer<'a> {
    fn leave_out(&mut self, event: &'a Component, why: &str) -> Vec<Marked> {
        match self.left_out.iter_mut().find(|it| it.0 == why) {
            Some(group) => group.1.push(event),
            None => self.left_out.push((why.to_owned(), vec![event])),
        }
        Vec::new()
    }

    fn mark(&self, reading: &mut Reading, title: &Title, is_timed: bool, (start, end): (DateTime, DateTime)) -> Mark {
        let (kind, text) = (Kinds::of(self.roster).among(&title.words), title.words.join(" "));
        let whole = match kind {
            Some(kind) => Mark::Absent(kind, None),
            // An appointment that is not called leave is not paid as leave.
            None if Term::Unavailable.is_in(&text) || is_timed && end.duration_since(start).as_hours() < 24 => {
                Mark::Away
            }
            None => self.paid.mark(),
        };
        let half = (!is_timed && whole != Mark::Away).then(|| kinds::half_in(reading, &text)).flatten();
        half.map_or(whole.clone(), |half| whole.during(half))
    }

    /// The outer error stops the import, and the inner one only this event.
    fn absences(
        &mut self,
        reading: &mut Reading,
        event: &'a Component,
        family: &[&Component],
    ) -> Result<Result<Vec<Marked>, Fault>, Refusal> {
        // A change to a series need not repeat whose it is.
        let about = if event.get("SUMMARY").is_some() { event } else { family[0] };
        let (title, kinds, first) = (Title::of(about, &self.people), Kinds::of(self.roster), self.roster.starts);
        let said = Verdict::mentioned(&title.words);
        let is_called_off = said == Some(Verdict::Refused);
        if Term::Refused.is(event.text("STATUS")) || self.file.head.says("METHOD", "CANCEL") || is_called_off {
            return Ok(Ok(self.leave_out(event, "cancelled")));
        }
        let is_free = event.says("TRANSP", "TRANSPARENT") || event.says("X-MICROSOFT-CDO-BUSYSTATUS", "FREE");
        if is_free && !title.says_away(kinds) {
            return Ok(Ok(self.leave_out(event, "marked free, with no word of absence in the title")));
        }
        if title.says_at_work(kinds, self.paid == Paid::Yes) {
            return Ok(Ok(self.leave_out(event, "no absence, by the title")));
        }
        let mut extents = match self.clocks.occurrences(event, family) {
            Ok(extents) => extents,
            Err(fault) => return Ok(Err(fault)),
        };
        // A year back, leave still counts against the entitlement.
        extents.retain(|(_, end)| end.date() >= first.saturating_sub(1.year()));
        if extents.is_empty() {
            return Ok(Ok(self.leave_out(event, "not near the plan's dates")));
        }
        extents.retain(|(start, end)| start < end);
        if extents.is_empty() {
            return Ok(Ok(self.leave_out(event, "taking no time")));
        }
        let (calendar, may_ask) = (self.file.head.text("X-WR-CALNAME"), extents.iter().any(|it| it.1.date() >= first));
        let (declined, people): (Vec<_>, Vec<_>) =
            whose::people((about, &title), (calendar, kinds), reading, &mut self.people, may_ask)?
                .into_iter()
                .partition(|person| whose::has_declined(event, person, &self.people));
        if people.is_empty() {
            return Ok(Ok(self.leave_out(event, if declined.is_empty() { "no one's" } else { "declined" })));
        }
        if self.clocks.needs_zone(event) {
            return if may_ask {
                Err(zone_question(self.file, event))
            } else {
                Ok(Ok(self.leave_out(event, "not near the plan's dates")))
            };
        }
        if event.get("RRULE").is_some() {
            reading.note("Events that repeat were brought in up to the end of the plan".to_owned());
        }
        let is_timed = event.text("DTSTART").contains('T') && !event.says("X-MICROSOFT-CDO-ALLDAYEVENT", "TRUE");
        let whole = self.mark(reading, &title, is_timed, extents[0]);
        if matches!(whole, Mark::Absent(..)) && !title.words.is_empty() && !title.says_away(kinds) {
            let text = about.text("SUMMARY");
            reading.note(format!("{} names no kind of absence, and was read as paid leave", quoted(text)));
            reading.offer(format!("Skip {}", quoted(text)), Answer::name(text, Answer::SKIP));
        }
        let is_asked_for = said.is_none() && Term::Request.is_said_in(&title.words);
        let is_in_doubt = said == Some(Verdict::Open) || is_asked_for || about.text("SUMMARY").ends_with('?');
        let is_open = event.says("STATUS", "TENTATIVE") || is_in_doubt;
        let verdict = if is_open && matches!(whole, Mark::Absent(..)) { Verdict::Open } else { Verdict::Granted };
        let parts: Vec<_> = extents.into_iter().flat_map(|(start, end)| between(start, end, &whole)).collect();
        let of = |person: &crate::scenario::Name| {
            Vec::from_iter(parts.iter().map(|(days, mark)| (person.clone(), *days, mark.clone().under(verdict))))
        };
        Ok(Ok(people.iter().flat_map(of).collect()))
    }

    fn family(
        &mut self,
        reading: &mut Reading,
        family: &[&'a Component],
        record: &mut Record,
    ) -> Result<Vec<Marked>, Refusal> {
        let (uid, latest) = (family[0].text("UID"), family.iter().map(|it| sequence(it)).max().unwrap_or(0));
        let has_series = family.iter().any(|it| it.get("RECURRENCE-ID").is_none());
        if has_series && record.sequence(uid).is_some_and(|known| known > latest) {
            return Ok(self.leave_out(family[0], "older than what was imported before"));
        }
        let (mut marked, mut is_whole) = (Vec::new(), true);
        for event in family {
            match self.absences(reading, event, family)? {
                Ok(marks) => marked.extend(marks),
                Err(fault) => {
                    let (title, place) = (quoted(event.text("SUMMARY")), Place::Line(event.line));
                    reading.note(format!(
                        "The event {title} at {place} was left out, as {fault}. Enter it by hand if it matters"
                    ));
                    is_whole = false;
                }
            }
        }
        // Repeats are followed only through the plan, and a file with one change to a series says nothing of the rest.
        let replaced: Vec<_> = family.iter().filter_map(|it| self.clocks.replaced_day(it)).collect();
        let (period, repeats) = (Period::of(self.roster), family.iter().any(|it| it.get("RRULE").is_some()));
        let is_told = |(first, last)| match has_series {
            true => is_whole && (!repeats || first <= period.last && period.first <= last),
            false => is_whole && replaced.iter().any(|day| (first..=last).contains(day)),
        };
        if !uid.is_empty() {
            let calendar = self.file.head.text("X-WR-CALNAME").to_owned();
            let sequence = if has_series { latest } else { record.sequence(uid).unwrap_or(0) };
            record.replace(
                &ImportedEvent { uid: uid.to_owned(), sequence, calendar, ..ImportedEvent::default() },
                &marked,
                is_told,
            );
        }
        Ok(marked)
    }

    fn note_the_rest(&self, reading: &mut Reading) {
        for (why, events) in &self.left_out {
            let named = events
                .iter()
                .take(MOST_NAMED)
                .map(|it| format!("{} at {}", quoted(it.text("SUMMARY")), Place::Line(it.line)));
            let more = (events.len() > MOST_NAMED).then(|| format!("and {} more", events.len() - MOST_NAMED));
            reading.note(format!("Left out as {why}: {}", named.chain(more).collect::<Vec<_>>().join(", ")));
        }
        for name in self.clocks.untranslated() {
            reading.note(format!("Times in {} were taken as the plan's own", quoted(&name)));
        }
        for &line in self.file.unfinished.iter().take(MOST_NAMED) {
            reading.note(format!(
                "The event at {} has no end, and was left out: the file may be cut short",
                Place::Line(line)
            ));
        }
    }
}

/// An export of part of a calendar looks like one with events deleted, so they stay unless the user says otherwise.
fn settle_missing(reading: &mut Reading, record: &mut Record, missing: Vec<ImportedEvent>) {
    if reading.answers.has(&Answer::DropMissing) {
        for ImportedEvent { uid, sequence, calendar, .. } in missing {
            record.replace(&ImportedEvent { uid, sequence, calendar, ..ImportedEvent::default() }, &[], |_| true);
        }
    } else if !missing.is_empty() {
        let words = missing.iter().take(MOST_NAMED).map(Record::words).collect::<Vec<_>>().join(", ");
        reading.note(format!(
            "Events that the calendar no longer has, and the plan keeps: {}, such as {words}",
            missing.len()
        ));
        reading.offer("Take out the events that it no longer has".to_owned(), Answer::DropMissing);
    }
}

pub fn read(scenario: &mut Scenario, reading: &mut Reading, text: &str, paid: Paid) -> Result<Vec<String>, Refusal> {
    let (file, mut record) = (File::read(text)?, Record::of(&scenario.imports.events));
    let (roster, mut changes) = (super::roster_of(scenario)?, Vec::new());
    match (file.events.is_empty(), file.unfinished.first()) {
        (true, Some(&line)) => {
            return Err(Refusal::new("this event has no end", "export the calendar again").at(Place::Line(line)));
        }
        (true, None) => {
            return Err(Refusal::new("the calendar holds no events", "export it again, with the dates that you need"));
        }
        _ => {}
    }
    let given = reading.answers.find(|answer| if let Answer::TimeZone(zone) = answer { Some(zone) } else { None });
    if let Some(zone) = given.filter(|_| roster.time_zone.is_none()) {
        roster.time_zone = Some(zone.clone());
        changes.push(format!("The plan's time zone is {zone}"));
    }
    let (zone, period) = (roster.time_zone.as_ref().and_then(|name| TimeZone::get(name).ok()), Period::of(roster));
    let missing = record.missing(
        file.head.text("X-WR-CALNAME"),
        &file.events.iter().map(|it| it.text("UID")).collect(),
        period.first,
    );
    let (clocks, people) = (Clocks::new(&file, zone, period), People::of(roster));
    let mut importer = Importer { file: &file, roster, clocks, people, paid, left_out: Vec::new() };
    let mut marked: Vec<Marked> = Vec::new();
    for family in families(&file) {
        marked.extend(importer.family(reading, &family, &mut record)?);
        if marked.len() > MOST_ABSENCES {
            return Err(Refusal::new(
                "the calendar is past the limit of 1,000,000 absences",
                "export a shorter period",
            ));
        }
    }
    importer.note_the_rest(reading);
    settle_missing(reading, &mut record, missing);
    changes.extend({ importer.people }.join(roster));
    let (taken_out, standing) = record.take_out(roster);
    changes.extend([taken_out, merge(roster, reading, [standing, marked].concat())].concat());
    scenario.imports.events = record.into_events(period.first);
    Ok(changes)
}
