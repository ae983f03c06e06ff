//! Demand as slots, and the slots that a duty covers.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Model;
use crate::roster::{Duty, Span};
use crate::rules::{is_among, people_among};
use crate::scenario::{Cover, Days, Demand, Minutes, Money, Name, OpenShift, Roster, Site};
use crate::staffing::erlang::Traffic;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SlotKind {
    Shift(usize),
    /// Counted from the midnight that begins the slot's day. Only one who works all of it covers it.
    Period(Span),
}

/// `required`, `desired` and `most` are net of `carried` and `left_open`.
#[derive(Clone, Debug, PartialEq)]
pub struct Slot {
    pub day: usize,
    pub kind: SlotKind,
    /// `None` counts everyone.
    pub skill: Option<usize>,
    /// Among the model's audiences, those whom it counts; `None` counts everyone.
    pub audience: Option<usize>,
    pub required: u32,
    pub desired: u32,
    pub most: Option<u32>,
    pub under_cost: Money,
    pub over_cost: Money,
    /// Whether those are charged for the square of the gap.
    pub squared: bool,
    /// Of `required`, the people who are planned only for shrinkage.
    pub margin: u32,
    /// In a slot that only prices the risk to another, how many people `desired` is above what the work needs.
    pub spare: Option<u32>,
    /// People still at work from a shift of the history.
    pub carried: u32,
    /// Places that are left open on purpose.
    pub left_open: u32,
    /// On a day that is over, `required` and `most` as they were. The slot itself then has neither.
    pub was_asked: Option<(u32, Option<u32>)>,
    /// The index in the roster's `demand`.
    pub entry: usize,
    pub traffic: Option<Traffic>,
}

/// The people whom an entry of demand counts, whatever post they work.
#[derive(Clone, Debug)]
pub struct Audience {
    /// With none, everyone.
    pub names: Vec<Name>,
    /// For demand by the hour, the site whose shifts it counts.
    pub site: usize,
    /// Those whom it counts on some day. Sorted.
    pub people: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct SlotIndex {
    /// By day, then by shift.
    of_shift: Vec<Range<usize>>,
    /// The periods with no skill, then those of each skill; and the same again for each audience.
    of_curve: Vec<Range<usize>>,
    of_day: Vec<Vec<usize>>,
}

/// What an entry's `required` comes to, whatever the day.
pub struct Needs {
    pub required: Vec<u32>,
    /// The same before shrinkage.
    bare: Vec<u32>,
    traffic: Vec<Traffic>,
}

impl Slot {
    /// The price of being under or over `desired`.
    pub fn cost(&self, present: u32) -> Money {
        let gap = i64::from(present.abs_diff(self.desired));
        (if present < self.desired { self.under_cost } else { self.over_cost })
            * if self.squared { gap * gap } else { gap }
    }

    /// The people without whom the work suffers.
    pub fn needed(&self) -> u32 {
        self.required.saturating_sub(self.margin)
    }

    /// `required` and `most`, whether or not the day is over.
    pub fn asked(&self) -> (u32, Option<u32>) {
        self.was_asked.unwrap_or((self.required, self.most))
    }

    /// Whether `next` is the period that follows this one, for the same people.
    pub fn continues(&self, next: &Self) -> bool {
        matches!((self.kind, next.kind), (SlotKind::Period(own), SlotKind::Period(then)) if own.end == then.start)
            && (self.day, self.skill, self.audience) == (next.day, next.skill, next.audience)
    }

    fn take_one_off(&mut self) {
        self.required = self.required.saturating_sub(1);
        self.desired = self.desired.saturating_sub(1);
        self.most = self.most.map(|most| most.saturating_sub(1));
    }

    /// A period's clock time from the plan's first midnight.
    pub fn time(&self) -> Option<Span> {
        match self.kind {
            SlotKind::Shift(_) => None,
            SlotKind::Period(span) => Some(span.later(Minutes::DAY * self.day as i32)),
        }
    }
}

impl Needs {
    pub fn of(entry: &Demand, period: Minutes) -> Self {
        let shrinkage = entry.cover().shrinkage;
        let (bare, traffic): (Vec<u32>, Vec<Traffic>) = match *entry {
            Demand::Shift { ref required, .. }
            | Demand::Curve { ref required, .. }
            | Demand::Window { ref required, .. } => (required.clone(), Vec::new()),
            Demand::Workload { ref units, per_person, .. } => {
                (units.iter().map(|units| units.div_ceil(per_person)).collect(), Vec::new())
            }
            Demand::Calls { handle_time, answer_percent, answer_within, .. } => {
                let traffic =
                    |calls: f64| Traffic { calls, period, handle_time, answer_percent, answer_within, shrinkage };
                let traffic: Vec<Traffic> = entry.expected_calls().into_iter().map(traffic).collect();
                (traffic.iter().map(Traffic::agents_needed).collect(), traffic)
            }
        };
        Self { required: bare.iter().map(|&people| shrinkage.before_loss(people)).collect(), bare, traffic }
    }
}

impl Model {
    /// The slots of the demand itself, without those that price its risk.
    pub fn demand_slots(&self) -> &[Slot] {
        &self.slots[..self.slots.partition_point(|slot| slot.spare.is_none())]
    }

    /// The slots of demand that belong to a day, in the order of [`Self::slots`].
    pub fn slots_on(&self, day: usize) -> &[usize] {
        &self.slot_index.of_day[day]
    }

    /// The slots of one shift on one day: at most one with no skill, then one for each skill, and then those
    /// for an audience.
    pub fn slots_of_shift(&self, day: usize, shift: usize) -> Range<usize> {
        self.slot_index.of_shift[day * self.shifts.len() + shift].clone()
    }

    /// The shifts that a day requires; one asked for with and without skills requires the larger total.
    pub fn shifts_required(&self, day: usize) -> usize {
        let of_shift = |shift: usize| {
            let slots: &[Slot] = &self.slots[self.slots_of_shift(day, shift)];
            let total = |skilled: bool| {
                slots
                    .iter()
                    .filter(|it| it.skill.is_some() == skilled && it.audience.is_none())
                    .map(|it| it.required)
                    .sum::<u32>()
            };
            total(false).max(total(true)) as usize
        };
        (0..self.shifts.len()).map(of_shift).sum()
    }

    fn audience_of(&self, demand: &Demand) -> Option<usize> {
        let (who, site) = (demand.cover().who, Site::index(&self.sites, demand.cover().site));
        self.audiences.iter().position(|audience| audience.names == who && audience.site == site)
    }

    fn curve(&self, audience: Option<usize>, skill: Option<usize>) -> usize {
        audience.map_or(0, |audience| audience + 1) * (self.skills.len() + 1) + skill.map_or(0, |skill| skill + 1)
    }

    /// Whether the person is among those whom the slot counts.
    pub fn counts(&self, slot: usize, person: usize) -> bool {
        let (Slot { day, audience, .. }, worker) = (&self.slots[slot], &self.people[person]);
        let is_named = |audience: &Audience| match worker.has_changes() {
            true => is_among(self, person, (&audience.names, &[]), *day as i32),
            false => audience.people.binary_search(&person).is_ok(),
        };
        worker.counts_from <= *day as i32 && audience.is_none_or(|at| is_named(&self.audiences[at]))
    }

    /// Equal for two people whom the same slots count.
    pub fn counted_as(&self, person: usize) -> impl Ord + use<> {
        let (worker, audiences) = (&self.people[person], self.audiences.iter());
        let among: Vec<bool> = audiences.map(|audience| audience.people.binary_search(&person).is_ok()).collect();
        ((worker.has_changes() && !among.is_empty()).then_some(person), worker.counts_from, among)
    }

    /// The site whose shifts cover a slot of demand by the hour.
    pub fn site_of_slot(&self, slot: &Slot) -> usize {
        slot.audience.map_or(0, |at| self.audiences[at].site)
    }

    /// The skill that a slot asks for, the names of those whom it counts, and its site if that is not the first.
    pub fn whom(&self, slot: &Slot) -> Vec<&Name> {
        let site = Some(self.site_of_slot(slot)).filter(|&site| site > 0);
        let named = slot.audience.into_iter().flat_map(|audience| &self.audiences[audience].names);
        slot.skill
            .map(|skill| &self.skills[skill].name)
            .into_iter()
            .chain(named)
            .chain(site.map(|site| &self.sites[site].name))
            .collect()
    }

    /// The slots that a person's duty covers, each once, whichever day they belong to.
    pub fn slots_covered(&self, person: usize, day: usize, duty: &Duty) -> impl Iterator<Item = usize> {
        let always_counts = self.audiences.is_empty() && self.people[person].counts_from == 0;
        self.slots_reached(day, duty).filter(move |&slot| always_counts || self.counts(slot, person))
    }

    /// Those that it would cover for someone in every audience.
    pub fn slots_reached(&self, day: usize, duty: &Duty) -> impl Iterator<Item = usize> {
        self.with_spares(move || self.demand_reached(day, duty))
    }

    /// Some slots of the demand, and then level by level those that price their risk.
    pub fn with_spares<I: Iterator<Item = usize>>(&self, slots: impl Fn() -> I) -> impl Iterator<Item = usize> {
        let spare: Vec<usize> = self.spares.iter().flat_map(|level| slots().filter_map(|slot| level[slot])).collect();
        slots().chain(spare)
    }

    fn demand_reached(&self, day: usize, duty: &Duty) -> impl Iterator<Item = usize> {
        let parts = duty.shifts().iter();
        parts.flat_map(move |part| self.shift_slots_reached(day, part).chain(self.periods_covered(day as i32, part)))
    }

    /// Of the demand by the shift, for a duty of one shift.
    pub fn shift_slots_reached(&self, day: usize, duty: &Duty) -> impl Iterator<Item = usize> {
        let sole_skill: Option<usize> = if let [post] = duty.posts[..] { Some(post.skill) } else { None };
        let counts = move |&slot: &usize| self.slots[slot].skill.is_none_or(|skill| Some(skill) == sole_skill);
        self.slots_of_shift(day, duty.shift).filter(counts)
    }

    /// For a duty of one shift.
    fn periods_covered(&self, day: i32, duty: &Duty) -> impl Iterator<Item = usize> {
        let (covers, site) = (self.shifts[duty.shift].covers, self.site_of(duty.shift));
        duty.blocks().filter(move |_| covers).flat_map(move |block| {
            let posts = duty.post_spans().filter_map(move |(skill, time)| Some((Some(skill), time.meet(block)?)));
            let stretches = [(None, block)].into_iter().chain(posts);
            stretches.flat_map(move |(skill, time)| self.periods_at(site, skill, day, time).flatten())
        })
    }

    /// For each audience at a site, its period slots of one skill, or of none, that lie wholly inside `time` of `day`.
    pub fn periods_at(
        &self,
        site: usize,
        skill: Option<usize>,
        day: i32,
        time: Span,
    ) -> impl Iterator<Item = Range<usize>> {
        let audiences = (0..self.audiences.len()).filter(move |&at| self.audiences[at].site == site).map(Some);
        let audiences = (site == 0).then_some(None).into_iter().chain(audiences);
        audiences.map(move |audience| self.periods_of(self.curve(audience, skill), day, time))
    }

    /// The period slots of one skill, or of none, that count everyone and lie wholly inside `time` of `day`.
    pub fn periods_within(&self, day: i32, time: Span, skill: Option<usize>) -> Range<usize> {
        self.periods_of(self.curve(None, skill), day, time)
    }

    fn periods_of(&self, curve: usize, day: i32, time: Span) -> Range<usize> {
        let curve = self.slot_index.of_curve[curve].clone();
        let time: Span = time.later(Minutes::DAY * day);
        let slots: &[Slot] = &self.slots[curve.clone()];
        let first: usize = slots.partition_point(|slot| slot.time().is_some_and(|period| period.start < time.start));
        let end: usize = slots.partition_point(|slot| slot.time().is_some_and(|period| period.end <= time.end));
        curve.start + first..curve.start + end.max(first)
    }

    pub(super) fn add_slots(&mut self, roster: &Roster) {
        for entry in &roster.demand {
            let (who, site) = (entry.cover().who, roster.site_index(entry.cover().site));
            if (!who.is_empty() || site > 0) && self.audience_of(entry).is_none() {
                self.audiences.push(Audience { names: who.to_vec(), site, people: people_among(self, who, &[]) });
            }
        }
        let needs: Vec<Needs> = roster.demand.iter().map(|entry| Needs::of(entry, self.period)).collect();
        let mut slots: Vec<Slot> = Vec::new();
        for (day, entry) in self.entries_in_force(roster) {
            let demand = &roster.demand[entry];
            if let Some(window) = demand.span(self.period).filter(|_| demand.is_window()) {
                let is_alike = |slot: &&Slot| {
                    let (own, other) = (demand, &roster.demand[slot.entry]);
                    (slot.day, other.shift(), other.cover().skill, slot.audience)
                        == (day, None, own.cover().skill, self.audience_of(own))
                };
                let first = slots.len() - slots.iter().rev().take_while(is_alike).count();
                let is_under = |slot: &mut Slot| matches!(slot.kind, SlotKind::Period(time) if time.overlaps(window));
                slots.extract_if(first.., is_under).for_each(drop);
            }
            let first = slots.len();
            self.push_slots(&mut slots, day, (entry, demand), &needs[entry]);
            if let Some((each, sales)) =
                demand.per_sales().and_then(|each| Some((each, roster.sales_on(roster.date(day as i32))?)))
            {
                let people = ((sales.ticks() + each.ticks() - 1) / each.ticks()) as u32;
                for slot in &mut slots[first..] {
                    let cap = |people: u32| people.min(slot.most.unwrap_or(people));
                    let needed = slot.needed().max(cap(people));
                    slot.required = slot.required.max(cap(demand.cover().shrinkage.before_loss(people)));
                    slot.margin = slot.required - needed;
                    slot.desired = slot.desired.max(slot.required);
                }
            }
        }
        slots.retain(|slot| match slot.kind {
            SlotKind::Shift(shift) => self.exists_on(shift, slot.day),
            SlotKind::Period(time) => self.is_open_at(self.site_of_slot(slot), slot.day, time),
        });
        slots.sort_by_key(|slot| slot.time().map(|time| (slot.audience, slot.skill, time)));
        self.slots = slots;
        self.slot_index = self.index_slots();
        self.carry_history();
        self.leave_open(roster);
    }

    /// (day, entry) by day, shift and skill, and then the weakest first.
    fn entries_in_force(&self, roster: &Roster) -> Vec<(usize, usize)> {
        type Subject = (Option<usize>, Option<usize>, Option<usize>);
        let mut by_day: Vec<BTreeMap<Subject, Vec<usize>>> = vec![BTreeMap::new(); self.days()];
        let on = |entry: usize| roster.demand[entry].cover().on;
        let mut weakest_first: Vec<usize> = (0..roster.demand.len()).collect();
        weakest_first.sort_by_cached_key(|&entry| Days::precedence(on(entry)));
        for entry in weakest_first {
            let demand: &Demand = &roster.demand[entry];
            let skill: Option<usize> = demand.cover().skill.and_then(|name| self.skill_index(name));
            let subject: Subject =
                (demand.shift().and_then(|id| self.shift_index(id)), self.audience_of(demand), skill);
            let days: Vec<usize> = match on(entry) {
                Some(on) => self.calendar.plan_days_named(on).collect(),
                None => (0..self.days()).collect(),
            };
            for day in days {
                let held: &mut Vec<usize> = by_day[day].entry(subject).or_default();
                held.retain(|&earlier| on(earlier) == on(entry) || demand.is_window());
                held.push(entry);
            }
        }
        let days = by_day.into_iter().enumerate();
        days.flat_map(|(day, held)| held.into_values().flatten().map(move |entry| (day, entry))).collect()
    }

    fn push_slots(&self, slots: &mut Vec<Slot>, day: usize, (entry, demand): (usize, &Demand), needs: &Needs) {
        let cover: Cover = demand.cover();
        let skill: Option<usize> = cover.skill.and_then(|name| self.skill_index(name));
        let slot = |kind: SlotKind, place: &dyn Fn(usize) -> usize| {
            let figure = |figures: &[u32]| (!figures.is_empty()).then(|| figures[place(figures.len()) % figures.len()]);
            let required: u32 = figure(&needs.required).unwrap_or(0);
            Slot {
                day,
                kind,
                skill,
                audience: self.audience_of(demand),
                required,
                margin: required - figure(&needs.bare).unwrap_or(0),
                spare: None,
                desired: figure(cover.desired).map_or(required, |people| match demand.counts_people() {
                    true => cover.shrinkage.before_loss(people),
                    false => people,
                }),
                most: figure(cover.most).filter(|&most| most != Demand::NO_CAP),
                under_cost: cover.under_cost,
                over_cost: cover.over_cost,
                squared: cover.squared,
                carried: 0,
                left_open: 0,
                was_asked: None,
                entry,
                traffic: needs.traffic.get(place(0)).copied(),
            }
        };
        if let Some(shift) = demand.shift().and_then(|id| self.shift_index(id)) {
            let place = |figures: usize| if figures == 7 { self.calendar.weekday(day as i32) } else { day };
            slots.push(slot(SlotKind::Shift(shift), &place));
        }
        if let Some(span) = demand.span(self.period) {
            let starts = (span.start.0..span.end.0).step_by(self.period.0 as usize).map(Minutes);
            slots.extend(starts.enumerate().map(|(index, start)| {
                slot(SlotKind::Period(Span { start, end: span.end.min(start + self.period) }), &|_| index)
            }));
        }
    }

    fn index_slots(&self) -> SlotIndex {
        let mut index: SlotIndex = SlotIndex {
            of_shift: vec![0..0; self.days() * self.shifts.len()],
            of_curve: vec![0..0; (self.skills.len() + 1) * (self.audiences.len() + 1)],
            of_day: vec![Vec::new(); self.days()],
        };
        for (at, slot) in self.slots.iter().enumerate() {
            let run: &mut Range<usize> = match slot.kind {
                SlotKind::Shift(shift) => &mut index.of_shift[slot.day * self.shifts.len() + shift],
                SlotKind::Period(_) => &mut index.of_curve[self.curve(slot.audience, slot.skill)],
            };
            *run = at - run.len()..at + 1;
            index.of_day[slot.day].push(at);
        }
        index
    }

    fn carry_history(&mut self) {
        let last_shifts =
            self.people.iter().enumerate().filter_map(|(person, it)| Some((person, it.worked_before(-1)?)));
        let covered = last_shifts.flat_map(|(person, duty)| {
            duty.shifts()
                .iter()
                .flat_map(|part| self.periods_covered(-1, part))
                .filter(|&slot| self.counts(slot, person))
                .collect::<Vec<_>>()
        });
        let covered: Vec<usize> = covered.collect();
        for at in covered {
            self.slots[at].carried += 1;
            self.slots[at].take_one_off();
        }
    }

    /// The slots in which an open shift is a place.
    pub fn slots_of_open(&self, open: &OpenShift) -> Vec<usize> {
        let (day, site) = (self.calendar.offset_of(open.on), Site::index(&self.sites, open.site.as_ref()));
        let skill = open.skill.as_ref().and_then(|name| self.skill_index(name));
        let audience = self.audiences.iter().position(|it| it.names == open.who && it.site == site);
        if audience.is_none() && (!open.who.is_empty() || site > 0) || !(0..=self.days() as i32).contains(&day) {
            return Vec::new();
        }
        let shift = open.shift.as_ref().and_then(|id| self.shift_index(id)).filter(|_| day < self.days() as i32);
        let of_shift = shift.into_iter().flat_map(|shift| self.slots_of_shift(day as usize, shift));
        let of_shift =
            of_shift.filter(|&slot| (self.slots[slot].skill, self.slots[slot].audience) == (skill, audience));
        let time = open.time.map(|time| time.next_from(Minutes::ZERO));
        of_shift
            .chain(time.into_iter().flat_map(|time| self.periods_of(self.curve(audience, skill), day, time)))
            .collect()
    }

    fn leave_open(&mut self, roster: &Roster) {
        for at in roster.left_open.iter().flat_map(|open| self.slots_of_open(open)).collect::<Vec<usize>>() {
            let slot = &mut self.slots[at];
            if slot.required.max(slot.desired) > 0 {
                (slot.left_open, slot.required, slot.desired) =
                    (slot.left_open + 1, slot.required.saturating_sub(1), slot.desired.saturating_sub(1));
            }
        }
    }
}
