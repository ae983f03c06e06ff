//! An iCalendar file for each person.
//!
//! An event's identity is its plan, its person, its date and its place among that day's shifts. Its sequence number rises with
//! the clock, so a calendar program takes a later export as an update. A shift that is gone is sent as cancelled.

use icalendar::{Calendar, Component, Event, Property};
use jiff::{
    SignedDuration, Timestamp,
    civil::{Date, DateTime},
    tz::{AmbiguousOffset, TimeZone},
};
use rustc_hash::FxHashMap;
use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

use super::{Export, Plans, changes, file_stem, rota::Rota};
use crate::files::{self, BadFile, display::printable};
use crate::roster::{Duty, model::Model};
use crate::scenario::{Assignment, Minutes, Name};

/// 2020-01-01. Seconds since then fit a sequence number until 2088.
const SEQUENCE_EPOCH: i64 = 1_577_836_800;
const UTC: &str = "%Y%m%dT%H%M%SZ";
const DATE: &str = "%Y%m%d";
/// Names that Windows keeps for devices.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// FNV-1a, which unlike the standard hashers is the same in every release.
fn fingerprint(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

/// The person's name where that is safe and unlike any other, and else with its fingerprint.
fn file_names<'a>(names: impl Iterator<Item = &'a Name> + Clone) -> Vec<String> {
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    names.clone().for_each(|name| *uses.entry(name.as_str().to_lowercase()).or_default() += 1);
    let file_name = |name: &Name| {
        let (stem, lower): (String, String) = (file_stem(name.as_str()), name.as_str().to_lowercase());
        let is_device: bool = DEVICES.contains(&lower.trim_end_matches(char::is_numeric));
        if stem == name.as_str() && uses[&lower] == 1 && !is_device {
            format!("{stem}.ics")
        } else {
            format!("{stem}_{:08x}.ics", fingerprint(name.as_str()) >> 32)
        }
    };
    names.map(file_name).collect()
}

/// A date, and which of the person's shifts on it, from 0.
type Turn = (Date, usize);

struct Writer<'a> {
    plans: &'a Plans<'a>,
    rota: &'a Rota<'a>,
    zone: TimeZone,
    now: Timestamp,
}

impl Writer<'_> {
    /// The part of a UID that stands for the plan and the person.
    fn key_of(&self, name: &Name) -> u64 {
        fingerprint(&format!("{}{name}", self.plans.scenario.identity()))
    }

    /// The events of the plan's days in an earlier export of this person's calendar.
    fn turns_in(&self, text: &str, name: &Name) -> BTreeSet<Turn> {
        let key = format!("{:016x}", self.key_of(name));
        let turn = |line: &str| {
            let mut parts = line.strip_prefix("UID:")?.strip_suffix("@rotaplan")?.split('-');
            let date = Date::strptime(DATE, parts.next()?).ok()?;
            self.rota.model.calendar.day_of(date).zip(parts.next().filter(|&whose| whose == key))?;
            Some((date, parts.next().map_or(Some(0), |nth| nth.parse().ok())?))
        };
        text.lines().filter_map(turn).collect()
    }

    /// Whose calendar an earlier export of this plan is, with their shifts in it.
    fn owner_of(&self, text: &str) -> Option<(Name, BTreeSet<Turn>)> {
        let title = text.lines().find_map(|line| line.strip_prefix("X-WR-CALNAME:"))?;
        let title = title.replace("\\,", ",").replace("\\;", ";").replace("\\\\", "\\");
        // Plans with no identity of their own are told apart only by their titles.
        let is_own = |plan: &str| !self.plans.scenario.identity().is_empty() || plan == self.plans.title();
        let names = title.match_indices(": ").filter(|&(at, _)| is_own(&title[..at])).map(|(at, _)| &title[at + 2..]);
        names.map(Name::from).map(|name| (name.clone(), self.turns_in(text, &name))).find(|it| !it.1.is_empty())
    }

    /// As the scorer has it: a time that the clocks skip is the moment of the change.
    fn utc(&self, date: Date, time: Minutes) -> String {
        let local: DateTime = date.at(0, 0, 0, 0).saturating_add(SignedDuration::from_mins(time.0.into()));
        let moment: jiff::tz::AmbiguousTimestamp = self.zone.to_ambiguous_timestamp(local);
        let earlier: Timestamp = moment.earlier().unwrap_or(Timestamp::MAX);
        let is_skipped: bool = matches!(moment.offset(), AmbiguousOffset::Gap { .. });
        let change: Option<Timestamp> =
            is_skipped.then(|| self.zone.following(earlier).next()).flatten().map(|change| change.timestamp());
        change.unwrap_or(earlier).strftime(UTC).to_string()
    }

    fn event(&self, name: &Name, (date, nth): Turn, work: Option<&Assignment>) -> Event {
        let mut event: Event = Event::new();
        let nth = if nth == 0 { String::new() } else { format!("-{nth}") };
        event.uid(&format!("{}-{:016x}{nth}@rotaplan", date.strftime(DATE), self.key_of(name)));
        event.sequence((self.now.as_second() - SEQUENCE_EPOCH).clamp(0, i32::MAX.into()) as u32);
        event.add_property("DTSTAMP", self.now.strftime(UTC).to_string());
        event.add_property("STATUS", if work.is_some() { "CONFIRMED" } else { "CANCELLED" });
        event.summary(&printable(work.map_or("No shift", |work| changes::shift_label(&self.rota.model, work))));
        let details = work.into_iter().flat_map(|work| changes::details(self.rota, work));
        let details = details.chain(work.into_iter().flat_map(|_| changes::remarks(self.rota, name, date)));
        if let Some(site) = work.and_then(|work| changes::site(self.rota, work)) {
            event.add_property("LOCATION", printable(site.as_str()));
        }
        let lines: Vec<String> =
            [self.plans.title()].into_iter().chain(details.map(|line| printable(&line).into_owned())).collect();
        event.description(&lines.join("\n"));
        match work.and_then(|work| self.rota.model.duty_of(work)).and_then(|duty: Duty| duty.span) {
            Some(span) => {
                _ = event
                    .add_property("DTSTART", self.utc(date, span.start))
                    .add_property("DTEND", self.utc(date, span.end))
            }
            None => {
                for (key, date) in [("DTSTART", date), ("DTEND", date.tomorrow().unwrap_or(date))] {
                    event.append_property(
                        Property::new(key, date.strftime(DATE).to_string()).add_parameter("VALUE", "DATE").done(),
                    );
                }
            }
        }
        event
    }

    fn calendar(&self, name: &Name, days: &BTreeMap<Turn, Option<&Assignment>>) -> String {
        let mut calendar: Calendar = Calendar::empty();
        let title: String = format!("{}: {}", self.plans.title(), printable(name.as_str()));
        for (key, value) in
            [("VERSION", "2.0"), ("PRODID", "-//rotaplan//EN"), ("METHOD", "PUBLISH"), ("X-WR-CALNAME", &title)]
        {
            calendar.append_property(Property::new(key, value));
        }
        calendar.extend(days.iter().map(|(&turn, &work)| self.event(name, turn, work)));
        calendar.to_string()
    }
}

fn unfolded(path: &Path) -> String {
    if path.is_file() { files::read_text(path).unwrap_or_default().replace("\n ", "") } else { String::new() }
}

fn in_turn(plan: &[Assignment]) -> impl Iterator<Item = (Turn, &Assignment)> {
    let mut seen: FxHashMap<(&Name, Date), usize> = FxHashMap::default();
    plan.iter().map(move |work| {
        let nth = *seen.entry((&work.person, work.on)).and_modify(|nth| *nth += 1).or_default();
        ((work.on, nth), work)
    })
}

fn zone(model: &Model, notes: &mut Vec<String>) -> Result<TimeZone, BadFile> {
    if let Some(zone) = &model.calendar.zone {
        return Ok(zone.clone());
    }
    let remedy: &str = "set the roster's time_zone, such as \"Europe/Paris\"";
    let zone: TimeZone = TimeZone::try_system().map_err(|_| BadFile::new("a calendar needs a time zone", remedy))?;
    notes.push(format!(
        "The plan has no time zone, so this computer's was used: {}",
        zone.iana_name().unwrap_or("its local time")
    ));
    Ok(zone)
}

pub fn for_everyone(plans: &Plans, folder: &Path, now: Timestamp) -> Result<Export, BadFile> {
    let rota @ Rota { model, plan, roster, .. } = plans.rota()?;
    let mut notes: Vec<String> = Vec::new();
    let writer: Writer = Writer { plans, rota, zone: zone(model, &mut notes)?, now };
    let is_planned = |&(date, _): &Turn| model.calendar.day_of(date).is_some();
    let current: Vec<Assignment> = changes::in_full(model, plan);
    let mut people: BTreeMap<&Name, BTreeMap<Turn, Option<&Assignment>>> =
        model.people.iter().map(|worker| (&worker.name, BTreeMap::new())).collect();
    for (turn, earlier) in roster.published.iter().flat_map(|it| in_turn(&it.plan)).filter(|it| is_planned(&it.0)) {
        people.entry(&earlier.person).or_default().insert(turn, None);
    }
    for (turn, work) in in_turn(&current) {
        people.entry(&work.person).or_default().insert(turn, Some(work));
    }
    let paths: Vec<PathBuf> = file_names(people.keys().copied()).iter().map(|name| folder.join(name)).collect();
    let mut others: BTreeSet<PathBuf> =
        std::fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.path()).collect();
    let mut files = Vec::new();
    for ((&name, days), path) in people.iter_mut().zip(paths) {
        others.remove(&path);
        writer.turns_in(&unfolded(&path), name).into_iter().for_each(|turn| _ = days.entry(turn).or_default());
        // A calendar must hold something.
        if days.is_empty() {
            notes.push(format!("{name} has no shifts, and no calendar"));
            continue;
        }
        files.push((path, writer.calendar(name, days).into_bytes()));
    }
    for path in others.into_iter().filter(|path| path.extension().is_some_and(|ending| ending == "ics")) {
        let text = unfolded(&path);
        if let Some((name, turns)) = writer.owner_of(&text).filter(|(name, _)| !people.contains_key(name))
            && text.contains("STATUS:CONFIRMED")
        {
            notes.push(format!("{name} is no longer on the staff, so the shifts in their calendar are cancelled"));
            files.push((path, writer.calendar(&name, &turns.into_iter().map(|it| (it, None)).collect()).into_bytes()));
        }
    }
    Ok(Export { folder: Some(folder.to_owned()), files, notes })
}
