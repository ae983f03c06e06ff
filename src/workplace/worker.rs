//! Each person, and when they can work.

use jiff::civil::Date;
use std::ops::Range;
use std::sync::Arc;

use super::{Balances, CellWish, Contract, Duty, Person, Pinned, Workplace};
use crate::values::{Absence, Days, Minutes, Money, Name, Span};

#[derive(Clone, Debug)]
pub struct Worker {
    pub name: Name,
    /// The index in the roster's `staff`, which a pool's members share.
    pub entry: usize,
    pub contract: Option<Contract>,
    pub wage: Money,
    /// By skill: the hourly price of working it (zero for the person's own), or `None` if they cannot.
    pub skill_costs: Vec<Option<Money>>,
    pub brought_forward: Balances,
    /// The days before the plan, oldest first.
    pub history: Vec<Option<Arc<Duty>>>,
    /// The indices of the rules that apply to the person.
    pub rules: Vec<usize>,
    /// By day.
    pub wishes: Vec<CellWish>,
    /// By day; empty if nothing is pinned.
    pub pins: Vec<Option<Pinned>>,
    /// The repeating shifts, and the day on which they begin.
    pattern: Option<(Vec<Option<usize>>, i32)>,
    away: Arc<Away>,
}

#[derive(Debug, Default)]
struct Away {
    /// Clock time from the plan's first midnight; sorted, and no two touch.
    times: Vec<Span>,
    /// By day of the plan: whether an absence begins on it.
    days: Vec<bool>,
    /// Sorted known days of leave, each with the time that it is credited with.
    leave: Vec<(i32, Minutes)>,
}

impl Worker {
    pub fn wishes_on(&self, day: usize) -> &[CellWish] {
        let from: &[CellWish] = &self.wishes[self.wishes.partition_point(|wish| wish.day < day)..];
        &from[..from.iter().take_while(|wish| wish.day == day).count()]
    }

    pub fn is_part_time(&self) -> bool {
        self.contract.as_ref().is_some_and(|contract| contract.part_time)
    }

    /// `None` with no pattern; else the pattern's shift on that day, or `None` for a day off.
    pub fn pattern_on(&self, day: usize) -> Option<Option<usize>> {
        let (shifts, begins): &(Vec<Option<usize>>, i32) = self.pattern.as_ref()?;
        Some(shifts[(day as i32 - begins).rem_euclid(shifts.len() as i32) as usize])
    }

    /// What was worked on a day before the plan.
    pub fn worked_before(&self, day: i32) -> Option<&Duty> {
        self.history.get(usize::try_from(self.history.len() as i32 + day).ok()?)?.as_deref()
    }

    pub fn is_on_leave(&self, day: usize) -> bool {
        self.away.leave.binary_search_by_key(&(day as i32), |&(day, _)| day).is_ok()
    }

    /// The paid leave credited to these known days.
    pub fn leave_in(&self, days: Range<i32>) -> Minutes {
        let first: usize = self.away.leave.partition_point(|&(day, _)| day < days.start);
        self.away.leave[first..].iter().take_while(|&&(day, _)| day < days.end).map(|&(_, credit)| credit).sum()
    }

    /// The absences and leave inside `time` of `day`, cut to it and counted from that day's midnight.
    pub fn absences(&self, day: usize, time: Span) -> impl Iterator<Item = Span> {
        let midnight: Minutes = Minutes::DAY * day as i32;
        let time: Span = time.later(midnight);
        let first: usize = self.away.times.partition_point(|away| away.end <= time.start);
        let inside = self.away.times[first..].iter().map_while(move |away| away.meet(time));
        inside.map(move |away| away.later(Minutes::ZERO - midnight))
    }

    /// With no clock times, any absence that begins on the day bars the shift.
    pub fn is_free(&self, day: usize, time: Option<Span>) -> bool {
        time.map_or(!self.away.days[day], |time| self.absences(day, time).next().is_none())
    }

    pub fn has_skills_for(&self, duty: &Duty) -> bool {
        duty.posts.iter().all(|post| self.skill_costs[post.skill].is_some())
    }
}

impl Workplace {
    /// `None` also where an absence overrides the pin.
    pub fn pin(&self, person: usize, day: usize) -> Option<&Pinned> {
        self.people[person].pins.get(day)?.as_ref()
    }

    /// Whether absences, leave and skills allow it. Pins are not looked at.
    pub fn can_work(&self, person: usize, day: usize, duty: &Duty) -> bool {
        self.people[person].is_free(day, duty.span) && self.people[person].has_skills_for(duty)
    }

    /// Whether absences and leave allow some form of the shift.
    pub fn can_work_shift(&self, person: usize, day: usize, shift: usize) -> bool {
        let worker: &Worker = &self.people[person];
        let window: Option<Span> = self.shifts[shift].window();
        let is_all_away = || window.is_none_or(|window| worker.absences(day, window).next() == Some(window));
        worker.is_free(day, window)
            || !is_all_away() && self.outlines(shift).iter().any(|&outline| worker.is_free(day, Some(outline)))
    }

    pub fn is_available(&self, person: usize, day: usize) -> bool {
        (0..self.shifts.len()).any(|shift| self.can_work_shift(person, day, shift))
    }

    pub fn days_available(&self, person: usize) -> usize {
        (0..self.days()).filter(|&day| self.is_available(person, day)).count()
    }

    pub(super) fn add_people(&mut self, staff: &[Person], contracts: &[Contract]) {
        self.groups.extend(contracts.iter().map(|contract| (contract.name.clone(), Vec::new())));
        for (entry, person) in staff.iter().enumerate() {
            let contract = contracts.iter().find(|it| Some(&it.name) == person.contract.as_ref());
            let worker = self.worker(entry, person, contract);
            for name in person.names() {
                let index = self.people.len();
                for group in person.count.map(|_| &person.name).into_iter().chain(&person.contract) {
                    self.groups.entry(group.clone()).or_default().push(index);
                }
                for label in person.skills.iter().chain(&person.tags) {
                    self.labels.entry(label.clone()).or_default().push(index);
                }
                self.person_by_name.insert(name.clone(), index);
                self.people.push(Worker { name, ..worker.clone() });
            }
        }
    }

    fn worker(&self, entry: usize, person: &Person, contract: Option<&Contract>) -> Worker {
        Worker {
            name: person.name.clone(),
            entry,
            contract: contract.cloned(),
            wage: person.wage.or(contract.map(|contract| contract.wage)).unwrap_or_default(),
            skill_costs: self.skill_costs(person),
            brought_forward: person.brought_forward,
            history: vec![None; self.calendar.history],
            rules: Vec::new(),
            wishes: Vec::new(),
            pins: Vec::new(),
            pattern: person.pattern.as_ref().map(|pattern| {
                (pattern.days.iter().map(|id| self.shift_index(id)).collect(), self.calendar.offset_of(pattern.from))
            }),
            away: Arc::new(self.away(person, contract)),
        }
    }

    fn skill_costs(&self, person: &Person) -> Vec<Option<Money>> {
        let mut costs: Vec<Option<Money>> = vec![None; self.skills.len()];
        let mut held: Vec<usize> = person.skills.iter().filter_map(|name| self.skill_index(name)).collect();
        held.sort_by_key(|&skill| self.skills[skill].stand_in_cost);
        for &senior in &held {
            let mut reached: Vec<usize> = vec![senior];
            while let Some(skill) = reached.pop() {
                if costs[skill].is_none() {
                    costs[skill] = Some(self.skills[senior].stand_in_cost);
                    reached.extend(self.skills[skill].covers.iter().filter_map(|name| self.skill_index(name)));
                }
            }
        }
        held.iter().for_each(|&skill| costs[skill] = Some(Money::ZERO));
        costs
    }

    fn days_away(&self, person: &Person, on: Days, within: Range<i32>) -> impl Iterator<Item = i32> {
        let except: &[Date] = if on.dates().is_none() { &person.except } else { &[] };
        self.calendar
            .days_named(on, within)
            .filter(move |&day| except.is_empty() || !except.contains(&self.calendar.date(day)))
    }

    fn away(&self, person: &Person, contract: Option<&Contract>) -> Away {
        let mut away: Away =
            Away { days: vec![false; self.days()], leave: self.leave(person, contract), ..Away::default() };
        let whole_day: Span = Span { start: Minutes::ZERO, end: Minutes::DAY };
        let leave = person.leave.iter().map(|&days| Absence { days, time: None });
        for absence in person.unavailable.iter().copied().chain(leave) {
            let time: Span = absence.time.map_or(whole_day, |time| time.next_from(Minutes::ZERO));
            // An absence can run into the first day, and the last day's shift into the days after.
            for day in self.days_away(person, absence.days, -1..self.days() as i32 + 2) {
                away.times.push(time.later(Minutes::DAY * day));
                if let Some(begins) = usize::try_from(day).ok().and_then(|day| away.days.get_mut(day)) {
                    *begins = true;
                }
            }
        }
        away.times.sort_unstable();
        away.times.dedup_by(|later, earlier| {
            let touches: bool = later.start <= earlier.end;
            if touches {
                earlier.end = earlier.end.max(later.end);
            }
            touches
        });
        away
    }

    /// The first days of leave in each week are credited, up to the contract's days.
    fn leave(&self, person: &Person, contract: Option<&Contract>) -> Vec<(i32, Minutes)> {
        let known: Range<i32> = self.calendar.known();
        let weeks: Range<i32> = self.calendar.week_of(known.start)..known.end;
        let mut days: Vec<i32> =
            person.leave.iter().flat_map(|&on| self.days_away(person, on, weeks.clone())).collect();
        days.sort_unstable();
        days.dedup();
        let credit = |earlier: i32| match contract {
            Some(contract) if earlier < contract.days_a_week() => {
                contract.hours_of(earlier + 1) - contract.hours_of(earlier)
            }
            _ => Minutes::ZERO,
        };
        let by_week = days.chunk_by(|&one, &next| self.calendar.week_of(one) == self.calendar.week_of(next));
        by_week.flat_map(|week| week.iter().zip(0..).map(|(&day, earlier)| (day, credit(earlier)))).collect()
    }
}
