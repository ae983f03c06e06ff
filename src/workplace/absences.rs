//! When each person is away, and what that counts for.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use jiff::civil::Date;

use super::away::{Away, Credit};
use super::{AbsenceKind, Approval, Duty, Person, TimeOff, Worker, Workplace};
use crate::values::{Absence, Days, Minutes, Span};

impl Worker {
    pub fn credits(&self, days: Range<i32>) -> &[Credit] {
        let [first, end] = [days.start, days.end].map(|day| self.away.credits.partition_point(|it| it.day < day));
        &self.away.credits[first..end.max(first)]
    }

    /// The absence of some kind that takes the whole day.
    pub fn day_of_absence(&self, day: usize) -> Option<&Credit> {
        self.credits(day as i32..day as i32 + 1).iter().find(|credit| credit.time.is_none())
    }

    /// For the whole day, on an absence of any kind that is paid.
    pub fn is_on_leave(&self, day: usize) -> bool {
        self.day_of_absence(day).is_some_and(|credit| credit.is_paid)
    }

    /// The paid absence credited to these known days.
    pub fn leave_in(&self, days: Range<i32>) -> Minutes {
        self.credits(days).iter().filter(|credit| credit.is_paid).map(|credit| credit.counts).sum()
    }

    /// How much of `week` the paid absence on these known days stands for: the part of the contract that it counts,
    /// or with no contract a seventh for each whole day.
    pub fn leave_share(&self, days: Range<i32>, week: Minutes) -> Minutes {
        let contracted = |day: i32| self.contract_on(day).map(|it| it.hours.minutes()).filter(|&hours| hours > 0);
        let share = |credit: &Credit| match (contracted(credit.day), credit.time) {
            (Some(hours), _) => Minutes((i64::from(week.0) * i64::from(credit.counts.0) / hours) as i32),
            (None, None) => Minutes(week.0 / 7),
            (None, Some(_)) => Minutes::ZERO,
        };
        self.credits(days).iter().filter(|credit| credit.is_paid).map(share).sum()
    }

    /// What unpaid absence takes off the hours owed for these known days.
    pub fn unpaid_in(&self, days: Range<i32>) -> Minutes {
        self.credits(days).iter().filter(|credit| !credit.is_paid).map(|credit| credit.counts).sum()
    }

    /// How many of these days are neither closed nor ones that the person never works.
    pub fn working_days(&self, days: Range<i32>) -> i32 {
        days.filter(|day| self.away.idle.binary_search(day).is_err()).count() as i32
    }

    /// The absences inside `time` of `day`, cut to it and counted from that day's midnight.
    pub fn absences(&self, day: usize, time: Span) -> impl Iterator<Item = Span> {
        let midnight = Minutes::DAY * day as i32;
        let time = time.later(midnight);
        let first = self.away.times.partition_point(|away| away.end <= time.start);
        let inside = self.away.times[first..].iter().map_while(move |away| away.meet(time));
        inside.map(move |away| away.later(Minutes::ZERO - midnight))
    }

    /// With no clock times, any absence that begins on the day bars the shift.
    pub fn is_free(&self, day: usize, time: Option<Span>) -> bool {
        time.map_or(!self.away.days[day], |time| self.absences(day, time).next().is_none())
    }

    /// Whether they are employed on the day that a shift belongs to, and free for its time.
    pub fn can_attend(&self, day: usize, time: Option<Span>) -> bool {
        self.is_employed(day) && self.is_free(day, time)
    }

    /// The same for each shift of a cell.
    pub fn can_attend_all(&self, day: usize, duty: &Duty) -> bool {
        duty.shifts().iter().all(|part| self.can_attend(day, part.span))
    }
}

impl Workplace {
    /// `published` gives the hours that the staff were told someone would work on a day of the plan, if they were told.
    pub fn add_absences(
        &mut self,
        staff: &[Person],
        kinds: &[AbsenceKind],
        published: impl Fn(&Self, usize, usize) -> Option<Minutes>,
    ) {
        for person in 0..self.people.len() {
            let entry = self.people[person].entry;
            let is_alike = person > 0 && self.people[person - 1].entry == entry && staff[entry].absences.is_empty();
            self.people[person].away = match is_alike {
                true => self.people[person - 1].away.clone(),
                false => Arc::new(self.away(person, &staff[entry], kinds, |day| published(self, person, day))),
            };
        }
    }

    fn days_away(&self, entry: &Person, on: Days, within: Range<i32>) -> impl Iterator<Item = i32> {
        let except: &[Date] = if on.dates().is_none() { &entry.except } else { &[] };
        let is_kept = move |&day: &i32| except.is_empty() || !except.contains(&self.calendar.date(day));
        self.calendar.days_named(on, within).filter(is_kept)
    }

    fn away(
        &self,
        person: usize,
        entry: &Person,
        kinds: &[AbsenceKind],
        published: impl Fn(usize) -> Option<Minutes>,
    ) -> Away {
        let leave = entry.leave.iter().map(|&days| TimeOff::new(AbsenceKind::LEAVE, Absence { days, time: None }));
        let approved = entry.absences.iter().filter(|off| off.status == Approval::Approved).cloned();
        let time_off: Vec<TimeOff> = leave.chain(approved).collect();
        let (mut times, mut days) = (Vec::new(), vec![false; self.days()]);
        for absence in entry.unavailable.iter().chain(time_off.iter().map(|off| &off.on)) {
            // An absence can run into the first day, and the last day's shift into the days after.
            for day in self.days_away(entry, absence.days, -1..self.days() as i32 + 2) {
                times.push(absence.span().later(Minutes::DAY * day));
                if let Some(begins) = usize::try_from(day).ok().and_then(|day| days.get_mut(day)) {
                    *begins = true;
                }
            }
        }
        let weeks = self.calendar.week_of(self.calendar.known().start - 1)..self.days() as i32 + 7;
        let never = entry.unavailable.iter().filter(|absence| absence.time.is_none() && absence.days.dates().is_none());
        let never = never.flat_map(|absence| self.days_away(entry, absence.days, weeks.clone()));
        let is_closed = |&day: &i32| self.people[person].sites.iter().all(|&site| self.is_closed_at(site, day));
        let mut idle: Vec<i32> = never.chain(weeks.clone().filter(is_closed)).collect();
        idle.sort_unstable();
        let mut by_day: BTreeMap<i32, Vec<&TimeOff>> = BTreeMap::new();
        for off in &time_off {
            for day in self.days_away(entry, off.on.days, weeks.clone()) {
                let held = by_day.entry(day).or_default();
                // A whole day takes the place of all else, and only a later whole day takes its own.
                held.retain(|earlier| off.on.time.is_some() && earlier.on.time != off.on.time);
                held.extend(held.iter().all(|earlier| earlier.on.time.is_some()).then_some(off));
            }
        }
        let counts_on = |day: i32| {
            let date = self.calendar.date(day);
            let is_employed = entry.joins.is_none_or(|it| it <= date) && entry.leaves.is_none_or(|it| date <= it);
            is_employed && idle.binary_search(&day).is_err()
        };
        let credits = self.credits(person, &by_day, kinds, counts_on, published);
        Away { times: Span::merged(times), days, credits, idle }
    }

    /// The first whole days of each week count a day of the contract each, up to the contract's days.
    fn credits(
        &self,
        person: usize,
        by_day: &BTreeMap<i32, Vec<&TimeOff>>,
        kinds: &[AbsenceKind],
        counts_on: impl Fn(i32) -> bool,
        published: impl Fn(usize) -> Option<Minutes>,
    ) -> Vec<Credit> {
        let (mut credits, mut taken) = (Vec::new(), BTreeMap::<i32, i32>::new());
        for (day, off) in by_day.iter().flat_map(|(&day, held)| held.iter().map(move |&off| (day, off))) {
            let earlier = taken.entry(self.calendar.week_of(day)).or_default();
            let contract = self.people[person].contract_on(day).filter(|it| *earlier < it.days_a_week());
            let of_contract = contract.map(|it| it.hours_of(*earlier + 1) - it.hours_of(*earlier));
            let is_sick = off.kind.as_str() == AbsenceKind::SICK;
            let of_shift = usize::try_from(day).ok().filter(|&day| is_sick && day < self.days()).and_then(&published);
            let usual = of_shift.or(of_contract).unwrap_or_default().min(off.on.span().length());
            let counts = if counts_on(day) { off.hours.map_or(usual, |hours| hours.0) } else { Minutes::ZERO };
            *earlier += i32::from(off.on.time.is_none() && counts > Minutes::ZERO);
            let is_paid = !kinds.iter().any(|kind| kind.name == off.kind && kind.unpaid);
            credits.push(Credit { day, kind: off.kind.clone(), time: off.on.time, counts, is_paid });
        }
        credits
    }
}
