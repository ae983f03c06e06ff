//! Setting and clearing absences and paid leave.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::{Remark, outside};
use crate::scenario::{
    Absence, AbsenceKind, Approval, Days, Hours, Minutes, Name, Person, Pin, Roster, Shift, Span, TimeOff,
};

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

    /// What is left once `time` is taken out of `days`. A part counts for its share of the hours.
    fn without(&self, days: Days, time: Span) -> Vec<Self> {
        let mut left = vec![self.on];
        if self.is_in_part() {
            take_out(&mut left, days, time);
        }
        let share =
            |on: Absence, all: Hours| Hours(Minutes(all.0.0 * on.span().length().0 / self.on.span().length().0));
        left.into_iter().map(|on| Self { on, hours: self.hours.map(|all| share(on, all)), ..self.clone() }).collect()
    }

    /// Whether it bars some hours of its days, and not all.
    fn is_in_part(&self) -> bool {
        self.status == Approval::Approved && self.on.time.is_some()
    }

    /// Whether a person's `leave` can say all of it.
    fn is_plain_leave(&self) -> bool {
        *self == Self::new(AbsenceKind::LEAVE, Absence { time: None, ..self.on })
    }
}

impl Person {
    /// Their leave and their other absences as one list, in the order of the dates.
    pub fn time_off(&self) -> Vec<TimeOff> {
        let leave = self.leave.iter().map(|&days| TimeOff::new(AbsenceKind::LEAVE, Absence { days, time: None }));
        let mut all: Vec<TimeOff> = leave.chain(self.absences.iter().cloned()).collect();
        all.sort_by_key(|off| (off.on.days.dates(), off.on.span().start));
        all
    }

    /// Takes out one item of [`Self::time_off`].
    pub fn remove_time_off(&mut self, gone: &TimeOff) {
        self.leave.retain(|&days| !(gone.is_plain_leave() && days == gone.on.days));
        self.absences.retain(|off| off != gone);
    }

    /// Ends the approved absences on `days` that `is_cut` picks.
    fn cut_time_off(&mut self, days: Days, is_cut: impl Fn(&TimeOff) -> bool) {
        self.leave = self.leave.iter().flat_map(|&held| split(held, days).1).collect();
        let left = |off: &TimeOff| -> Vec<TimeOff> {
            let is_cut = off.status == Approval::Approved && is_cut(off);
            let rest = if is_cut { split(off.on.days, days).1 } else { vec![off.on.days] };
            rest.into_iter().map(|days| off.moved_to(days)).collect()
        };
        self.absences = self.absences.iter().flat_map(left).collect();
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
        let absences: &mut Vec<Absence> = &mut self.entry_for(person)?.unavailable;
        for days in excepted.into_iter().chain([absence.days]) {
            take_out(absences, days, absence.span());
            absences.push(Absence { days, ..absence });
        }
        self.drop_pins_under(person, absence)
    }

    /// Makes the person available then. Clearing whole days also ends any absence on them, and clearing
    /// some hours shortens those for part of a day. A date is freed of a weekly absence alone: the other weeks keep it.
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
                let in_part = entry.absences.iter().filter(|off| off.is_in_part()).map(|off| &off.on);
                entry
                    .unavailable
                    .iter()
                    .chain(in_part)
                    .filter(|it| it.span().overlaps(time))
                    .map(|it| it.days)
                    .collect()
            });
            if let Some(entry) = self.entry_for(person) {
                take_out(&mut entry.unavailable, days, time);
                entry.absences = entry.absences.iter().flat_map(|off| off.without(days, time)).collect();
            }
        }
    }

    /// Also removes the pins that the leave overrides.
    pub fn set_leave(&mut self, person: &Name, days: Days) -> Remark {
        self.set_time_off(person, TimeOff::new(AbsenceKind::LEAVE, Absence { days, time: None }))
    }

    /// Once approved, it takes the place of the other absences at that time, and removes the pins that it overrides.
    pub fn set_time_off(&mut self, person: &Name, off: TimeOff) -> Remark {
        let excepted = self.excepted(person, off.on.days);
        if off.is_in_part() {
            self.detach(person, off.on.days, |entry| entry.time_off().iter().map(|held| held.on.days).collect());
        }
        let entry = self.entry_for(person)?;
        // A request that is now decided does not stay beside its answer.
        entry.absences.retain(|held| held.status == Approval::Approved || (&held.kind, held.on) != (&off.kind, off.on));
        if off.status != Approval::Approved {
            entry.absences.push(off);
            return None;
        }
        for days in excepted.into_iter().chain([off.on.days]) {
            entry.cut_time_off(days, |held| off.on.time.is_none() || held.on.time.is_none());
            entry.absences = entry.absences.iter().flat_map(|held| held.without(days, off.on.span())).collect();
            // A date must come after what comes round, since the later of two entries holds.
            let is_under_another = entry.absences.iter().any(|held| held.on.days.dates().is_none());
            if off.is_plain_leave() && !is_under_another {
                entry.leave.push(days);
            } else {
                entry.absences.push(off.moved_to(days));
            }
        }
        self.drop_pins_under(person, off.on)
    }

    pub fn clear_leave(&mut self, person: &Name, days: Days) {
        self.detach(person, days, |entry| entry.time_off().iter().map(|off| off.on.days).collect());
        if let Some(entry) = self.entry_for(person) {
            entry.cut_time_off(days, |_| true);
        }
    }

    /// Takes back what one entry gave, and leaves the person's other absences at that time. With no `kind`, it is
    /// time that they were unavailable.
    pub fn take_back(&mut self, person: &Name, kind: Option<&Name>, on: Absence) {
        let Some(entry) = self.entry_for(person) else { return };
        let left = |held: Absence| if held.time == on.time { split(held.days, on.days).1 } else { vec![held.days] };
        let Some(kind) = kind else {
            let parts = |&held: &Absence| left(held).into_iter().map(move |days| Absence { days, ..held });
            entry.unavailable = entry.unavailable.iter().flat_map(parts).collect();
            return;
        };
        if kind.as_str() == AbsenceKind::LEAVE {
            entry.leave = entry.leave.iter().flat_map(|&days| left(Absence { days, time: None })).collect();
        }
        let parts = |off: &TimeOff| -> Vec<TimeOff> {
            let days = if off.kind == *kind { left(off.on) } else { vec![off.on.days] };
            days.into_iter().map(|days| off.moved_to(days)).collect()
        };
        entry.absences = entry.absences.iter().flat_map(parts).collect();
    }

    /// A pool's name stands for all of it, and a member's splits it.
    fn entry_for(&mut self, name: &Name) -> Option<&mut Person> {
        match self.staff.iter().position(|entry| entry.name == *name) {
            Some(entry) => self.staff.get_mut(entry),
            None => self.own_entry(name),
        }
    }

    /// The dates of recurring `days` that the person's exceptions would skip.
    fn excepted(&self, person: &Name, days: Days) -> Vec<Days> {
        let entry = self.entry_of(person).or_else(|| self.staff.iter().position(|pool| pool.name == *person));
        let except = entry.into_iter().flat_map(|entry| &self.staff[entry].except);
        except
            .filter(|&&date| days.dates().is_none() && self.falls_on(days, date))
            .map(|&date| Days::On(date))
            .collect()
    }

    /// On each date of `days` on which one of the `concerned` comes round, puts dated copies in place of
    /// all that comes round, so that the date can be edited alone.
    fn detach(&mut self, person: &Name, days: Days, concerned: impl Fn(&Person) -> Vec<Days>) {
        let Some(((first, last), mut entry)) = days.dates().zip(self.entry_for(person).cloned()) else { return };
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
        if let Some(own) = self.entry_for(person) {
            *own = entry;
        }
    }

    /// Removes the person's pins that an absence overrides.
    pub fn drop_pins_under(&mut self, person: &Name, absence: Absence) -> Remark {
        if let Some(pool) = self.staff.iter().find(|entry| entry.count.is_some() && entry.name == *person) {
            return pool.names().iter().filter_map(|member| self.drop_pins_under(member, absence)).last();
        }
        if self.closed_until.is_some() || !self.actuals.is_empty() {
            self.correct_for_absence(person, absence);
        }
        let names = if self.pins.is_empty() { Vec::new() } else { self.names_for(person) };
        let pins: Vec<&Pin> = self.pins.iter().filter(|pin| names.contains(&pin.person)).collect();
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::model::fixture::roster;
    use crate::values::field::{Value, Word};

    /// Ana's absences after the edit, as they are written.
    fn after(absences: &str, edit: impl Fn(&mut Roster, &Name)) -> String {
        let mut roster = roster("");
        roster.staff[0].absences.set_text(absences).unwrap();
        edit(&mut roster, &"Ana".into());
        roster.staff[0].time_off().text()
    }

    fn cleared(absences: &str, when: &str) -> String {
        after(absences, |roster, ana| roster.clear_away(ana, when.parse().unwrap()))
    }

    fn set(absences: &str, new: &str) -> String {
        after(absences, |roster, ana| _ = roster.set_time_off(ana, TimeOff::read(new).unwrap()))
    }

    #[test]
    fn days_and_hours_are_taken_out_of_an_absence_of_any_kind() {
        assert_eq!(cleared("Sick 2027-01-04..2027-01-06", "2027-01-05"), "Sick 2027-01-04, Sick 2027-01-06");
        assert_eq!(
            cleared("Study 2027-01-04 09:00-13:00 for 3h", "2027-01-04 11:00-18:00"),
            "Study 2027-01-04 09:00-11:00 for 1h30"
        );
        assert_eq!(
            cleared("Study Mon 09:00-13:00", "2027-01-04 09:00-10:00"),
            "Study Mon 09:00-13:00, Study 2027-01-04 10:00-13:00"
        );
        assert_eq!(cleared("Leave 2027-01-04 pending", "2027-01-04"), "Leave 2027-01-04 pending");
    }

    #[test]
    fn a_new_absence_takes_the_place_of_those_at_its_time() {
        assert_eq!(set("Sick 2027-01-04..2027-01-05", "Leave 2027-01-05"), "Sick 2027-01-04, Leave 2027-01-05");
        assert_eq!(set("Leave 2027-01-04", "Leave 2027-01-04 09:00-13:00"), "Leave 2027-01-04 09:00-13:00");
        assert_eq!(
            set("Leave 2027-01-04 09:00-13:00", "Sick 2027-01-04 12:00-17:00"),
            "Leave 2027-01-04 09:00-12:00, Sick 2027-01-04 12:00-17:00"
        );
    }

    #[test]
    fn leave_on_a_date_holds_over_a_weekly_study_day() {
        let mut roster = roster(r#"staff: [(name: "Ana", absences: [(kind: "Study", on: "Mon")])]"#);
        roster.set_leave(&"Ana".into(), "2027-01-04".parse().unwrap());
        let model = crate::roster::model::Model::new(&roster).unwrap();
        assert_eq!(model.people[0].day_of_absence(0).unwrap().kind.as_str(), "Leave");
    }
}
