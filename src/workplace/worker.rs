//! Each person, and when they can work.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Site, Terms};
use std::sync::Arc;

use super::away::Away;
use super::{Balances, Calendar, CellWish, Contract, Duty, Pattern, Person, Pinned, Workplace};
use crate::values::{Money, Name, ShiftId};

#[derive(Clone, Debug)]
pub struct Worker {
    pub name: Name,
    /// The index in the roster's `staff`, which a pool's members share.
    pub entry: usize,
    /// These two are as on their first day in the plan.
    pub contract: Option<Contract>,
    pub wage: Money,
    /// Never empty; by their first days.
    pub terms: Arc<[Terms]>,
    /// Where they can work; never empty.
    pub sites: Vec<usize>,
    /// The first day on which they are not supernumerary.
    pub counts_from: i32,
    pub is_bank: bool,
    pub team: Option<Name>,
    /// By skill, the lowest price at which they can work it on some day of the plan.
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
    /// The days for which it is known what they really worked. Each is pinned to that.
    pub corrected: Vec<usize>,
    /// The repeating days, as [`Self::pattern_on`] gives them, and the day on which they begin.
    pattern: Option<(Vec<Option<Option<usize>>>, i32)>,
    /// The workplace's, with the known days cut to those on which the person is employed.
    pub calendar: Arc<Calendar>,
    pub(super) away: Arc<Away>,
}

/// Why someone cannot work a shift on a day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bar {
    NotEmployed,
    OtherDays,
    Closed,
    Away,
    NoPost,
    OtherSite,
}

impl Bar {
    /// What follows "Ana is".
    pub fn words(self) -> &'static str {
        match self {
            Self::NotEmployed => "not employed on that day",
            Self::OtherDays => "not needed: the shift does not run on that day",
            Self::Closed => "not needed: the shift falls outside the opening hours",
            Self::OtherSite => "not among those who work at that site",
            Self::Away => "away then",
            Self::NoPost => "without a skill for any post of the shift",
        }
    }
}

impl Worker {
    pub fn wishes_on(&self, day: usize) -> &[CellWish] {
        let from: &[CellWish] = &self.wishes[self.wishes.partition_point(|wish| wish.day < day)..];
        &from[..from.iter().take_while(|wish| wish.day == day).count()]
    }

    /// The days of the plan on which they are employed.
    pub fn employed(&self) -> Range<usize> {
        let known = self.calendar.known();
        known.start.max(0) as usize..known.end.max(0) as usize
    }

    pub fn is_employed(&self, day: usize) -> bool {
        self.employed().contains(&day)
    }

    /// Not of the bank, and employed on some day of the plan.
    pub fn is_on_the_team(&self) -> bool {
        !self.is_bank && !self.employed().is_empty()
    }

    pub fn is_part_time(&self, day: i32) -> bool {
        self.contract_on(day).is_some_and(|contract| contract.part_time)
    }

    pub fn has_pattern(&self) -> bool {
        self.pattern.is_some()
    }

    /// `None` with no pattern, and on a day of relief; else the pattern's shift on that day, or `None` for a day off.
    pub fn pattern_on(&self, day: usize) -> Option<Option<usize>> {
        let (shifts, begins) = self.pattern.as_ref()?;
        shifts[(day as i32 - begins).rem_euclid(shifts.len() as i32) as usize]
    }

    /// What was worked on a day before the plan.
    pub fn worked_before(&self, day: i32) -> Option<&Duty> {
        self.history.get(usize::try_from(self.history.len() as i32 + day).ok()?)?.as_deref()
    }

    pub fn has_skills_for(&self, day: usize, duty: &Duty) -> bool {
        let costs = &self.terms_on(day as i32).skill_costs;
        duty.shifts().iter().flat_map(|part| &part.posts).all(|post| costs[post.skill].is_some())
    }
}

impl Workplace {
    /// `None` also where an absence overrides the pin.
    pub fn pin(&self, person: usize, day: usize) -> Option<&Pinned> {
        self.people[person].pins.get(day)?.as_ref()
    }

    /// Whether the cell is what happened: its day is over, or it has an actual.
    pub fn is_fact(&self, person: usize, day: usize) -> bool {
        day < self.days_over || self.people[person].corrected.contains(&day)
    }

    /// Whether a solver may give it. A pin is looked at only for a shift that is given by hand.
    pub fn can_work(&self, person: usize, day: usize, duty: &Duty) -> bool {
        let worker = &self.people[person];
        worker.can_attend_all(day, duty)
            && self.works_at(person, duty.shift)
            && worker.has_skills_for(day, duty)
            && self.is_offered(day, duty)
            && self.is_given(person, day, duty.shift)
    }

    fn is_given(&self, person: usize, day: usize, shift: usize) -> bool {
        let is_pinned = |part: usize| matches!(self.pin(person, day), Some(&Pinned::Shift(pinned)) if self.parts_of(pinned).any(|it| it == part));
        !self.shifts[shift].by_hand || self.parts_of(shift).all(|part| !self.shifts[part].by_hand || is_pinned(part))
    }

    /// Whether the shift is at one of the person's sites.
    pub fn works_at(&self, person: usize, shift: usize) -> bool {
        self.sites.len() < 2 || self.parts_of(shift).all(|part| self.people[person].sites.contains(&self.site_of(part)))
    }

    /// Whether a solver may give some form of the shift.
    pub fn can_work_shift(&self, person: usize, day: usize, shift: usize) -> bool {
        self.is_given(person, day, shift) && self.bar(person, day, shift).is_none()
    }

    /// Whether some plan that keeps the absences and the pins gives it, alone or with another.
    pub fn may_work(&self, person: usize, day: usize, shift: usize) -> bool {
        let Some(pin) = self.pin(person, day) else { return self.can_work_shift(person, day, shift) };
        let is_open = |whole: usize| {
            pin.admits(self, Some(whole)) && (whole == shift || self.shifts[whole].parts.contains(&shift))
        };
        (0..self.shifts.len()).any(is_open)
    }

    /// What rules out every form of the shift, even where it is pinned.
    pub fn bar(&self, person: usize, day: usize, shift: usize) -> Option<Bar> {
        if !self.shifts[shift].parts.is_empty() {
            return self.parts_of(shift).find_map(|part| self.bar(person, day, part));
        }
        let (worker, window) = (&self.people[person], self.shifts[shift].window());
        let open = || self.outlines(shift).iter().filter(|&&outline| self.fits_the_opening(shift, day, outline));
        let is_all_away = || window.is_none_or(|window| worker.absences(day, window).next() == Some(window));
        let is_free = || {
            worker.is_free(day, window) || !is_all_away() && open().any(|&outline| worker.is_free(day, Some(outline)))
        };
        let lacks = |&skill: &usize| worker.terms_on(day as i32).skill_costs[skill].is_none();
        match () {
            () if !worker.is_employed(day) => Some(Bar::NotEmployed),
            () if !self.works_at(person, shift) => Some(Bar::OtherSite),
            () if !self.calendar.is_among(&self.shifts[shift].on, day as i32) => Some(Bar::OtherDays),
            () if !self.exists_on(shift, day) || window.is_some() && open().next().is_none() => Some(Bar::Closed),
            () if !is_free() => Some(Bar::Away),
            () => (self.needs_a_post(shift) && self.skills_asked_of(shift).iter().all(lacks)).then_some(Bar::NoPost),
        }
    }

    pub fn is_available(&self, person: usize, day: usize) -> bool {
        let mut shifts = self.own_shifts().iter().enumerate();
        shifts.any(|(at, shift)| !shift.alongside && self.can_work_shift(person, day, at))
    }

    pub fn days_available(&self, person: usize) -> usize {
        (0..self.days()).filter(|&day| self.is_available(person, day)).count()
    }

    pub(super) fn add_people(&mut self, staff: &[Person], contracts: &[Contract]) {
        self.groups.extend(contracts.iter().map(|contract| (contract.name.clone(), Vec::new())));
        let calendar = Arc::new(self.calendar.clone());
        for (entry, person) in staff.iter().enumerate() {
            let worker = self.worker(entry, person, contracts, &calendar);
            let terms = || worker.spells(0..self.calendar.days as i32).map(|(_, terms)| terms);
            let contracts = terms().filter_map(|terms| Some(&terms.contract.as_ref()?.name));
            let groups: BTreeSet<&Name> = person.count.map(|_| &person.name).into_iter().chain(contracts).collect();
            let labels: BTreeSet<&Name> = terms().flat_map(|terms| &terms.labels).collect();
            for name in person.names() {
                let index = self.people.len();
                groups.iter().for_each(|&group| self.groups.entry(group.clone()).or_default().push(index));
                labels.iter().for_each(|&label| self.labels.entry(label.clone()).or_default().push(index));
                self.person_by_name.insert(name.clone(), index);
                self.people.push(Worker { name, ..worker.clone() });
            }
        }
    }

    fn worker(&self, entry: usize, person: &Person, contracts: &[Contract], calendar: &Arc<Calendar>) -> Worker {
        let terms: Arc<[Terms]> = self.terms_of(person, contracts).into();
        let first_day = person.joins.map_or(0, |date| self.calendar.offset_of(date).max(0));
        let in_plan = &terms[terms.partition_point(|terms| terms.from <= first_day) - 1..];
        let lowest = |skill: usize| in_plan.iter().filter_map(|terms| terms.skill_costs[skill]).min();
        let sites = person.sites.iter().map(|name| Site::index(&self.sites, Some(name)));
        Worker {
            name: person.name.clone(),
            entry,
            contract: in_plan[0].contract.clone(),
            wage: in_plan[0].wage,
            terms: terms.clone(),
            sites: sites.chain(person.sites.is_empty().then_some(0)).collect(),
            counts_from: person.supernumerary_until.map_or(0, |date| (self.calendar.offset_of(date) + 1).max(0)),
            is_bank: person.bank,
            team: person.team.clone(),
            skill_costs: (0..self.skills.len()).map(lowest).collect(),
            brought_forward: person.brought_forward,
            history: vec![None; self.calendar.history],
            rules: Vec::new(),
            wishes: Vec::new(),
            pins: Vec::new(),
            corrected: Vec::new(),
            pattern: person.pattern.as_ref().map(|pattern| {
                let day = |id: &ShiftId| {
                    Some(self.shift_index(id)).filter(|it| it.is_some() || id.as_str() != Pattern::RELIEF)
                };
                (pattern.days.iter().map(day).collect(), self.calendar.offset_of(pattern.from))
            }),
            calendar: match (person.joins, person.leaves) {
                (None, None) => calendar.clone(),
                (joins, leaves) => Arc::new(calendar.during(joins, leaves)),
            },
            away: Arc::default(),
        }
    }

    pub(super) fn skill_costs(&self, person: &Person) -> Vec<Option<Money>> {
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
}
