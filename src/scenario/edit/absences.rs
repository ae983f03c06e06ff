//! Setting and clearing absences and paid leave.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::{Remark, outside};
use crate::scenario::{Absence, Approval, Days, Minutes, Name, Person, Pin, Roster, Shift, Span, TimeOff};

impl Absence {
    /// What is left on the same days once `cut` is taken out of the time.
    fn without_time(self, cut: Span) -> Vec<Self> {
        let own: Span = self.span();
        if !own.overlaps(cut) {
            return vec![self];
        }
        let parts: [Span; 2] = [Span { start: own.start, end: cut.start }, Span { start: cut.end, end: own.end }];
        let part = |time: Span| {
            let days: Days = if time.start < Minutes::DAY { self.days } else { moved(self.days, 1)? };
            Some(Self { days, time: Some(time.on_the_clock()) })
        };
        parts.into_iter().filter(|time| time.start < time.end).filter_map(part).collect()
    }
}

impl TimeOff {
    fn moved_to(&self, days: Days) -> Self {
        Self { on: Absence { days, ..self.on }, ..self.clone() }
    }
}

/// `None` for weekends and holidays, whose neighbours have no name.
fn moved(days: Days, by: i32) -> Option<Days> {
    let later = |date: Date| date.saturating_add(by.days());
    match days {
        Days::Every(weekday) => Some(Days::Every(weekday.wrapping_add(by))),
        Days::Weekdays(first, last) => Some(Days::Weekdays(first.wrapping_add(by), last.wrapping_add(by))),
        _ => days.dates().map(|(first, last)| Days::spanning(later(first), later(last))),
    }
}

/// Splits `days` into those that `cut` names and the rest. Days that come round are cut only by
/// their like, and dates only by dates.
fn split(days: Days, cut: Days) -> (Vec<Days>, Vec<Days>) {
    let is_cut = |day: Weekday| cut.weekdays().any(|it| it == day);
    let run =
        |run: &[Weekday]| if let [day] = *run { Days::Every(day) } else { Days::Weekdays(run[0], run[run.len() - 1]) };
    let runs = |days: &[Weekday]| days.chunk_by(|one, next| one.next() == *next).map(run).collect();
    match days.dates().zip(cut.dates()) {
        _ if days == cut => (vec![days], Vec::new()),
        _ if days.weekdays().any(is_cut) => {
            let (hit, rest): (Vec<Weekday>, Vec<Weekday>) = days.weekdays().partition(|&day| is_cut(day));
            if rest.is_empty() { (vec![days], Vec::new()) } else { (runs(&hit), runs(&rest)) }
        }
        Some((own, cut)) if own.0 <= cut.1 && cut.0 <= own.1 => {
            (vec![Days::spanning(own.0.max(cut.0), own.1.min(cut.1))], outside(own, cut))
        }
        _ => (Vec::new(), vec![days]),
    }
}

fn take_out(absences: &mut Vec<Absence>, days: Days, time: Span) {
    let remains = |&absence: &Absence| -> Vec<Absence> {
        if !absence.span().overlaps(time) {
            return vec![absence];
        }
        let (hit, rest) = split(absence.days, days);
        let hit = hit.into_iter().flat_map(|days| Absence { days, ..absence }.without_time(time));
        rest.into_iter().map(|days| Absence { days, ..absence }).chain(hit).collect()
    };
    *absences = absences.iter().flat_map(remains).collect();
}

impl Roster {
    /// Also removes the pins that the absence overrides.
    pub fn set_away(&mut self, person: &Name, absence: Absence) -> Remark {
        let excepted: Vec<Days> = self.excepted(person, absence.days);
        let absences: &mut Vec<Absence> = &mut self.own_entry(person)?.unavailable;
        for days in excepted.into_iter().chain([absence.days]) {
            take_out(absences, days, absence.span());
            absences.push(Absence { days, ..absence });
        }
        self.drop_pins_under(person, absence)
    }

    /// Makes the person available then. Clearing whole days also ends any leave on them. A date is freed
    /// of a weekly absence alone: the other weeks keep it.
    pub fn clear_away(&mut self, person: &Name, absence: Absence) {
        let time: Span = absence.span();
        if absence.time.is_none() {
            self.clear_leave(person, absence.days);
        }
        // The time may be held by an absence that begins the day before, or the day after.
        let nearby =
            [-1, 1].into_iter().filter_map(|by| Some((moved(absence.days, by)?, time.later(Minutes::DAY * -by))));
        for (days, time) in nearby.chain([(absence.days, time)]) {
            self.detach(person, days, |entry| {
                entry.unavailable.iter().filter(|it| it.span().overlaps(time)).map(|it| it.days).collect()
            });
            if let Some(entry) = self.own_entry(person) {
                take_out(&mut entry.unavailable, days, time);
            }
        }
    }

    /// Also removes the pins that the leave overrides.
    pub fn set_leave(&mut self, person: &Name, days: Days) -> Remark {
        let excepted: Vec<Days> = self.excepted(person, days);
        let leave: &mut Vec<Days> = &mut self.own_entry(person)?.leave;
        for days in excepted.into_iter().chain([days]) {
            *leave = leave.iter().flat_map(|&held| split(held, days).1).chain([days]).collect();
        }
        self.drop_pins_under(person, Absence { days, time: None })
    }

    pub fn clear_leave(&mut self, person: &Name, days: Days) {
        self.detach(person, days, |entry| {
            entry.leave.iter().copied().chain(entry.absences.iter().map(|off| off.on.days)).collect()
        });
        if let Some(entry) = self.own_entry(person) {
            entry.leave = entry.leave.iter().flat_map(|&held| split(held, days).1).collect();
            let left = |off: &TimeOff| -> Vec<TimeOff> {
                let rest =
                    if off.status == Approval::Approved { split(off.on.days, days).1 } else { vec![off.on.days] };
                rest.into_iter().map(|days| off.moved_to(days)).collect()
            };
            entry.absences = entry.absences.iter().flat_map(left).collect();
        }
    }

    /// The dates of recurring `days` that the person's exceptions would skip.
    fn excepted(&self, person: &Name, days: Days) -> Vec<Days> {
        let except = self.entry_of(person).into_iter().flat_map(|entry| &self.staff[entry].except);
        except
            .filter(|&&date| days.dates().is_none() && self.falls_on(days, date))
            .map(|&date| Days::On(date))
            .collect()
    }

    /// On each date of `days` on which one of the `concerned` comes round, puts dated copies in place of
    /// all that comes round, so that the date can be edited alone.
    fn detach(&mut self, person: &Name, days: Days, concerned: impl Fn(&Person) -> Vec<Days>) {
        let Some(((first, last), mut entry)) = days.dates().zip(self.own_entry(person).cloned()) else { return };
        let concerned: Vec<Days> = concerned(&entry);
        let around = (-1..=i32::from(self.days)).map(|day| self.date(day));
        for date in around.filter(|date| (first..=last).contains(date)) {
            let comes_round = |days: Days| days.dates().is_none() && self.falls_on(days, date);
            if entry.except.contains(&date) || !concerned.iter().copied().any(comes_round) {
                continue;
            }
            let dated = entry
                .unavailable
                .iter()
                .filter(|it| comes_round(it.days))
                .map(|&it| Absence { days: Days::On(date), ..it });
            entry.unavailable.extend(dated.collect::<Vec<Absence>>());
            if entry.leave.iter().copied().any(comes_round) {
                entry.leave.push(Days::On(date));
            }
            let dated = entry.absences.iter().filter(|off| comes_round(off.on.days));
            entry.absences.extend(dated.map(|off| off.moved_to(Days::On(date))).collect::<Vec<TimeOff>>());
            entry.except.push(date);
        }
        if let Some(own) = self.own_entry(person) {
            *own = entry;
        }
    }

    /// Removes the person's pins that an absence overrides.
    pub fn drop_pins_under(&mut self, person: &Name, absence: Absence) -> Remark {
        let pins: Vec<&Pin> = self.pins.iter().filter(|pin| self.stands_for(&pin.person, person)).collect();
        if pins.is_empty() {
            return None;
        }
        let is_overridden = |&date: &Date| {
            pins.iter().rfind(|pin| self.falls_on(pin.on, date)).is_some_and(|pin| self.overrides(absence, pin, date))
        };
        let dates: Vec<Date> = self.dates().filter(is_overridden).collect();
        for days in super::runs_of(&dates) {
            self.unpin(person, days);
        }
        match dates[..] {
            [] => None,
            [date] => Some(format!("{person} is away, so the pin on {} is removed", date.strftime("%A %-d %b"))),
            _ => Some(format!("{person} is away, so the pins on {} days are removed", dates.len())),
        }
    }

    fn overrides(&self, absence: Absence, pin: &Pin, date: Date) -> bool {
        let is_away = |day: i32| self.falls_on(absence.days, date.saturating_add(day.days()));
        let clashes =
            |time: Span| (-1..=2).any(|day| is_away(day) && absence.span().later(Minutes::DAY * day).overlaps(time));
        let shift: Option<&Shift> = self.shifts.iter().find(|shift| Some(&shift.id) == pin.shift.as_ref());
        match (shift, shift.and_then(Shift::window), pin.time) {
            (None, ..) => is_away(0) && absence.time.is_none(),
            (_, None, _) => is_away(0),
            (Some(shift), _, Some(time)) => clashes(shift.place(time)),
            (Some(shift), Some(window), None) => {
                clashes(window) && shift.outlines(self.period).into_iter().all(clashes)
            }
        }
    }
}
