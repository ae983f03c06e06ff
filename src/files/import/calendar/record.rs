//! The scenario's record of what each event brought, by which a later import moves or cancels it.

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::import::absences::{Mark, Marked, describe};
use crate::scenario::{Absence, Approval, ImportedEvent, Roster, TimeOff};

pub struct Record {
    by_uid: FxHashMap<String, Vec<ImportedEvent>>,
    /// What is to be taken out of the roster.
    gone: Vec<Marked>,
}

fn marks_of(event: &ImportedEvent) -> impl Iterator<Item = Marked> {
    let off = event.absences.iter().map(|off| match off.status {
        Approval::Approved => (off.on.days, Mark::Absent(off.kind.clone(), off.on.time)),
        _ => (off.on.days, Mark::Requested(off.kind.clone(), off.on.time)),
    });
    let away =
        event.unavailable.iter().map(|it| (it.days, it.time.map_or(Mark::Away, |time| Mark::AwayDuring(vec![time]))));
    off.chain(away).map(|(days, mark)| (event.person.clone(), days, mark))
}

fn add(event: &mut ImportedEvent, (_, days, mark): &Marked) {
    let on = |time| Absence { days: *days, time };
    match mark {
        Mark::Absent(kind, time) => event.absences.push(TimeOff::new(kind.as_str(), on(*time))),
        Mark::Requested(kind, time) => {
            event.absences.push(TimeOff { status: Approval::Pending, ..TimeOff::new(kind.as_str(), on(*time)) })
        }
        Mark::AwayDuring(times) => event.unavailable.extend(times.iter().map(|&time| on(Some(time)))),
        _ => event.unavailable.push(on(None)),
    }
}

impl Record {
    pub fn of(events: &[ImportedEvent]) -> Self {
        let mut by_uid: FxHashMap<String, Vec<ImportedEvent>> = FxHashMap::default();
        events.iter().for_each(|event| by_uid.entry(event.uid.clone()).or_default().push(event.clone()));
        Self { by_uid, gone: Vec::new() }
    }

    pub fn sequence(&self, uid: &str) -> Option<u32> {
        Some(self.by_uid.get(uid)?.first()?.sequence)
    }

    /// Puts `marks` in place of what the event brought on the days that `is_told` picks. `event` has no absences.
    pub fn replace(&mut self, event: &ImportedEvent, marks: &[Marked], is_told: impl Fn((Date, Date)) -> bool) {
        let earlier = self.by_uid.remove(&event.uid).unwrap_or_default();
        let (told, kept): (Vec<Marked>, Vec<Marked>) = earlier
            .iter()
            .flat_map(marks_of)
            .filter(|it| !marks.contains(it))
            .partition(|it| it.1.dates().is_some_and(&is_told));
        self.gone.extend(told);
        let mut events: Vec<ImportedEvent> = Vec::new();
        for mark in kept.iter().chain(marks) {
            if events.iter().all(|it| it.person != mark.0) {
                events.push(ImportedEvent { person: mark.0.clone(), ..event.clone() });
            }
            events.iter_mut().filter(|it| it.person == mark.0).for_each(|it| add(it, mark));
        }
        // One that is cancelled stays known, so that an older copy of it cannot come back.
        if let Some(old) = earlier.first().filter(|_| events.is_empty()) {
            events.push(ImportedEvent { person: old.person.clone(), ..event.clone() });
        }
        self.by_uid.insert(event.uid.clone(), events);
    }

    /// The events of this calendar, or of one with the same events, that have absences from `first` on and are not `present`.
    pub fn missing(&self, calendar: &str, present: &FxHashSet<&str>, first: Date) -> Vec<ImportedEvent> {
        let is_known = !calendar.is_empty() || present.iter().any(|uid| self.by_uid.contains_key(*uid));
        let is_missing = |it: &&ImportedEvent| {
            is_known
                && it.calendar == calendar
                && !present.contains(it.uid.as_str())
                && marks_of(it).any(|it| it.1.dates().is_some_and(|it| it.1 >= first))
        };
        let mut missing: Vec<ImportedEvent> = self.by_uid.values().flatten().filter(is_missing).cloned().collect();
        missing.sort_by(|one, other| one.uid.cmp(&other.uid));
        missing
    }

    pub fn words(event: &ImportedEvent) -> String {
        marks_of(event)
            .next()
            .map(|(person, days, mark)| format!("{person}'s {}", describe(days, &mark)))
            .unwrap_or_default()
    }

    /// Takes out what was moved or cancelled. Returns a line for each, and what other events have on those days.
    pub fn take_out(&self, roster: &mut Roster) -> (Vec<String>, Vec<Marked>) {
        let mut changes = Vec::new();
        for (person, days, mark) in &self.gone {
            let (kind, time) = match mark {
                Mark::Absent(kind, time) | Mark::Requested(kind, time) => (Some(kind), *time),
                Mark::AwayDuring(times) => (None, times.first().copied()),
                _ => (None, None),
            };
            roster.take_back(person, kind, Absence { days: *days, time });
            changes.push(format!("{person}: {} is taken out", describe(*days, mark)));
        }
        let meets = |one: &Marked, other: &Marked| {
            one.0 == other.0
                && one.1.dates().zip(other.1.dates()).is_some_and(|(one, other)| one.0 <= other.1 && other.0 <= one.1)
        };
        let standing =
            self.by_uid.values().flatten().flat_map(marks_of).filter(|it| self.gone.iter().any(|gone| meets(it, gone)));
        (changes, standing.collect())
    }

    /// Without the events that are over by `first`.
    pub fn into_events(self, first: Date) -> Vec<ImportedEvent> {
        let is_live = |event: &ImportedEvent| {
            marks_of(event).next().is_none() || marks_of(event).any(|it| it.1.dates().is_some_and(|it| it.1 >= first))
        };
        let mut events: Vec<ImportedEvent> = self.by_uid.into_values().flatten().filter(is_live).collect();
        events.sort_by(|one, other| one.uid.cmp(&other.uid));
        events
    }
}
