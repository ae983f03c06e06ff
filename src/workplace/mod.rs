//! The people, the shifts and the calendar, resolved to indices: what rules speak of.
//!
//! People are indexed with pools counted out. A `usize` day is a day of the plan; an `i32` day may also
//! be one of the history, which counts back from -1.

mod absences;
mod away;
mod calendar;
mod cells;
mod change;
mod combinations;
mod forms;
mod opening;
mod opening_hours;
mod person;
mod plan;
mod row;
mod shift;
mod site;
mod spells;
mod terms;
mod time_off;
mod worker;

pub use calendar::{Calendar, Stretch};
pub use cells::{CellWish, Pinned};
pub use change::Change;
pub use forms::ShiftForms;
pub use opening::Opening;
pub use person::{AskedWish, Balances, Contract, Pattern, Person, Skill, Tally};
pub use plan::{Duty, Plan, Post};
pub use row::Row;
pub use shift::{Break, Shift};
pub use site::Site;
pub use terms::Terms;
pub use time_off::{AbsenceKind, Approval, TimeOff};
pub use worker::{Bar, Worker};

use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

use crate::values::{Minutes, Name, ShiftId, Span, TimeRange};

#[derive(Clone, Debug)]
pub struct Workplace {
    pub calendar: Calendar,
    pub period: Minutes,
    /// The roster's own, and then their combinations.
    pub shifts: Vec<Shift>,
    /// Empty where there is only one.
    pub sites: Vec<Site>,
    pub skills: Vec<Skill>,
    pub people: Vec<Worker>,
    /// How many shifts demand requires over the whole plan.
    pub total_required: usize,
    /// Whether the pay for absences is part of a plan's cost.
    pub costs_absence: bool,
    /// The sign or code that its pay is written with.
    pub currency: String,
    /// How many of the plan's days are over.
    pub days_over: usize,
    /// By site.
    opening: Vec<opening_hours::OpeningHours>,
    shift_forms: Vec<ShiftForms>,
    forms: OnceLock<Vec<Arc<Duty>>>,
    shift_by_id: FxHashMap<ShiftId, usize>,
    person_by_name: FxHashMap<Name, usize>,
    /// The members of each pool and contract.
    groups: FxHashMap<Name, Vec<usize>>,
    /// The holders of each skill and tag.
    labels: FxHashMap<Name, Vec<usize>>,
}

impl Workplace {
    /// With no absences, history, wishes, pins or demand yet.
    pub fn new(
        calendar: Calendar,
        period: Minutes,
        (opening, sites): (&[Opening], &[Site]),
        shifts: impl Iterator<Item = (Shift, ShiftForms)>,
        skills: &[Skill],
        staff: &[Person],
        contracts: &[Contract],
    ) -> Self {
        let (mut shifts, shift_forms): (Vec<Shift>, _) = shifts.unzip();
        shifts.iter_mut().for_each(|shift| shift.covers &= !shift.alongside);
        let mut workplace = Self {
            opening: opening_hours::OpeningHours::by_site(opening, sites, &calendar),
            sites: sites.to_vec(),
            costs_absence: true,
            currency: String::new(),
            days_over: 0,
            calendar,
            period,
            shift_by_id: shifts.iter().enumerate().rev().map(|(index, shift)| (shift.id.clone(), index)).collect(),
            shifts,
            skills: skills.to_vec(),
            people: Vec::new(),
            total_required: 0,
            shift_forms,
            forms: OnceLock::new(),
            person_by_name: FxHashMap::default(),
            groups: FxHashMap::default(),
            labels: FxHashMap::default(),
        };
        workplace.add_people(staff, contracts);
        workplace
    }

    /// The number of days in the plan.
    pub fn days(&self) -> usize {
        self.calendar.days
    }

    pub fn shift_index(&self, id: &ShiftId) -> Option<usize> {
        self.shift_by_id.get(id).copied()
    }

    pub fn site_of(&self, shift: usize) -> usize {
        Site::index(&self.sites, self.shifts[shift].site.as_ref())
    }

    pub fn skill_index(&self, name: &Name) -> Option<usize> {
        self.skills.iter().position(|skill| skill.name == *name)
    }

    pub fn person_index(&self, name: &Name) -> Option<usize> {
        self.person_by_name.get(name).copied()
    }

    /// The people that a name stands for on some day of the plan: one person, a pool or a contract; failing those, a skill or a tag.
    pub fn people_named(&self, name: &Name) -> &[usize] {
        let alone: Option<&[usize]> = self.person_by_name.get(name).map(std::slice::from_ref);
        alone.or_else(|| self.groups.get(name).or(self.labels.get(name)).map(Vec::as_slice)).unwrap_or_default()
    }

    /// What counts of the true elapsed time at work, with paid breaks.
    pub fn worked(&self, day: i32, duty: &Duty) -> Minutes {
        match duty.span {
            _ if !duty.parts.is_empty() => duty.parts.iter().map(|part| self.worked(day, part)).sum(),
            Some(span) => self.worked_within(day, duty, span),
            None => self.shifts[duty.shift].counted(self.shifts[duty.shift].lengths().0),
        }
    }

    /// The part of [`Self::worked`] that falls inside `time`.
    pub fn worked_within(&self, day: i32, duty: &Duty, time: Span) -> Minutes {
        if !duty.parts.is_empty() {
            return duty.parts.iter().map(|part| self.worked_within(day, part, time)).sum();
        }
        let inside = |span: Span| span.meet(time).map_or(Minutes::ZERO, |part| self.calendar.elapsed(day, part));
        let is_paid = |index: usize| self.shifts[duty.shift].breaks.get(index).is_some_and(|pause| pause.paid);
        let unpaid = duty.breaks.iter().enumerate().filter(|&(index, _)| !is_paid(index));
        let at_work = duty.span.map_or(Minutes::ZERO, inside) - unpaid.map(|(_, &pause)| inside(pause)).sum();
        self.shifts[duty.shift].counted(at_work)
    }

    /// The part of [`Self::worked`] that falls between these clock times, on whichever day; with none, all of it.
    pub fn worked_between(&self, day: i32, duty: &Duty, between: Option<TimeRange>) -> Minutes {
        let Some(between) = between else { return self.worked(day, duty) };
        let today = between.next_from(Minutes::ZERO);
        (-1..=2).map(|days| self.worked_within(day, duty, today.later(Minutes::DAY * days))).sum()
    }

    /// Whether the day has two shifts of work, or one whose unpaid breaks are long enough to go home in.
    pub fn is_split(&self, duty: &Duty) -> bool {
        const LONG_GAP: Minutes = Minutes::hours(2);
        let mut work = duty.shifts().iter().filter(|part| self.is_work(part));
        let has_a_gap = |part: &Duty| {
            let is_paid = |index: usize| self.shifts[part.shift].breaks.get(index).is_some_and(|pause| pause.paid);
            let unpaid = part.breaks.iter().enumerate().filter(|&(index, _)| !is_paid(index));
            unpaid.map(|(_, pause)| pause.length()).sum::<Minutes>() >= LONG_GAP
        };
        work.next().is_some_and(has_a_gap) || work.next().is_some()
    }

    pub fn is_night(&self, duty: &Duty) -> bool {
        self.is_work(duty) && self.shifts[duty.shift].is_night_at(duty.span)
    }
}
