//! Who could take an open shift, and what would come of it.

use std::cmp::Reverse;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Vacancy;
use crate::roster::model::{Model, Slot};
use crate::roster::score::{Score, score, score_row};
use crate::roster::{Duty, Plan, Rank, Span};
use crate::scenario::{Assignment, Days, Invalid, Money, Pin, Roster};
use crate::solving::Budget;

/// Of the forms that reach the open shift, those tried for each person, the closest fits first.
const MOST_FORMS: usize = 3_000;
/// Of those, the starts and ends that are tried against the person's rules.
const MOST_OUTLINES: usize = 60;

pub struct Takers {
    /// Where the shift was left open on purpose, it no longer is in these three.
    pub roster: Roster,
    pub model: Model,
    pub before: Score,
    day: usize,
    plan: Plan,
    /// The best first. Some may break a rule.
    pub able: Vec<Taker>,
    pub unable: Vec<(usize, &'static str)>,
    /// The people whom the time did not reach.
    pub not_tried: usize,
}

pub struct Taker {
    pub person: usize,
    /// All that they then do that day.
    pub duty: Arc<Duty>,
    pub score: Score,
}

impl Takers {
    pub fn find(roster: &Roster, plan: &Plan, vacancy: &Vacancy, budget: &Budget) -> Result<Self, Invalid> {
        let mut roster: Roster = roster.clone();
        if vacancy.is_left_open {
            roster.reopen(vacancy);
        }
        let model: Model = Model::new(&roster)?;
        let slots: FxHashSet<usize> = model.slots_of_open(&vacancy.open).into_iter().collect();
        let (day, before): (usize, Score) = (vacancy.day, score(&model, plan));
        let reach = |form: &Duty| model.slots_reached(day, form).filter(|slot| slots.contains(slot)).count();
        let mut forms: Vec<Arc<Duty>> =
            model.forms().iter().filter(|form| form.parts.is_empty() && reach(form) > 0).cloned().collect();
        forms.sort_by_cached_key(|form| (Reverse(reach(form)), form.span.map(Span::length)));
        let mut takers =
            Self { roster, model, before, day, plan: plan.clone(), able: Vec::new(), unable: Vec::new(), not_tried: 0 };
        for person in 0..takers.model.people.len() {
            if budget.is_spent(0) {
                takers.not_tried += 1;
                continue;
            }
            match takers.best_for(person, &forms, &slots) {
                Ok(duty) => {
                    let score: Score = score(&takers.model, &takers.plan_with(person, &duty));
                    takers.able.push(Taker { person, duty, score });
                }
                Err(why) => takers.unable.push((person, why)),
            }
        }
        takers.able.sort_by_key(|taker| taker.score.rank);
        Ok(takers)
    }

    /// The roster with the cell pinned, and with the plan that was scored.
    pub fn roster_with(&self, Taker { person, duty, .. }: &Taker) -> Roster {
        let mut roster: Roster = self.roster.clone();
        let shifts: Vec<Assignment> = self.model.assignments_of(*person, self.day as i32, duty).collect();
        let on: Days = Days::On(roster.date(self.day as i32));
        roster.pin_cell(&self.model.people[*person].name, on, shifts.into_iter().map(Pin::from));
        roster.plan = Some(self.model.assignments(&self.plan_with(*person, duty)));
        roster
    }

    pub fn present(&self, person: usize) -> Option<&Duty> {
        self.plan.duty(person, self.day)
    }

    fn plan_with(&self, person: usize, duty: &Arc<Duty>) -> Plan {
        let mut plan: Plan = self.plan.clone();
        plan.rows[person][self.day] = Some(duty.clone());
        plan
    }

    /// The form alone, in place of each shift that the person has, and beside them all.
    fn cells_with(&self, person: usize, form: &Arc<Duty>) -> Vec<Arc<Duty>> {
        let held: &[Duty] = self.present(person).map_or(&[], Duty::shifts);
        let without = |dropped: usize| {
            let kept = held.iter().enumerate().filter(|&(index, _)| index != dropped).map(|(_, it)| it.clone());
            let shifts: Vec<Duty> = kept.chain([Duty::clone(form)]).collect();
            if shifts.len() > 1 { self.model.combined(shifts).map(Arc::new) } else { None }
        };
        (0..=held.len()).filter_map(without).chain([form.clone()]).collect()
    }

    fn best_for(
        &self,
        person: usize,
        forms: &[Arc<Duty>],
        slots: &FxHashSet<usize>,
    ) -> Result<Arc<Duty>, &'static str> {
        let (model, day): (&Model, usize) = (&self.model, self.day);
        let worker = &model.people[person];
        let counts = |form: &&Arc<Duty>| {
            worker.has_skills_for(day, form) && model.slots_covered(person, day, form).any(|slot| slots.contains(&slot))
        };
        // The manager is giving it, so a shift that is only given by hand is no bar.
        let is_free = |form: &&Arc<Duty>| match model.shifts[form.shift].by_hand {
            true => worker.can_attend(day, form.span) && model.bar(person, day, form.shift).is_none(),
            false => model.can_work(person, day, form),
        };
        let workable: Vec<&Arc<Duty>> = forms.iter().filter(is_free).filter(counts).take(MOST_FORMS).collect();
        let cells = workable.iter().flat_map(|form| self.cells_with(person, form));
        let mut helpful: Vec<((i64, i64, Money), Arc<Duty>)> = cells
            .map(|cell| (self.cover_change(person, &cell), cell))
            .filter(|((_, missing, _), _)| *missing < 0)
            .collect();
        helpful.sort_by_key(|(change, _)| *change);
        let mut seen: FxHashSet<(usize, Option<Span>)> = FxHashSet::default();
        helpful.retain(|(_, cell)| seen.len() < MOST_OUTLINES && seen.insert((cell.shift, cell.span)));
        let mut row: Vec<Option<Arc<Duty>>> = self.plan.rows[person].clone();
        let standing = |((above, missing, cost), cell): &((i64, i64, Money), Arc<Duty>)| {
            row[day] = Some(cell.clone());
            let own: Rank = score_row(model, person, &row).rank;
            (own.clashes, own.personal, *above, *missing, own.cost + *cost)
        };
        let best = helpful.iter().map(standing).zip(&helpful).min_by_key(|(standing, _)| *standing);
        best.map(|(_, (_, cell))| cell.clone()).ok_or_else(|| match () {
            () if !workable.is_empty() => "needed where they are",
            () if !worker.is_employed(day) => "not employed on that day",
            () if !forms.iter().any(|form| model.is_offered(day, form)) => "no shift covers those hours",
            () if !forms.iter().any(|form| worker.can_attend(day, form.span)) => "away then",
            () if !forms.iter().any(|form| model.works_at(person, form.shift)) => "not at that site",
            () if (day as i32) < worker.counts_from => "supernumerary",
            () => "without the skill or the tag",
        })
    }

    /// What giving the person `cell` adds to the people above the most, to those missing, and to the price of cover.
    fn cover_change(&self, person: usize, cell: &Duty) -> (i64, i64, Money) {
        let mut steps: FxHashMap<usize, i32> = FxHashMap::default();
        for (duty, step) in self.present(person).map(|duty| (duty, -1)).into_iter().chain([(cell, 1)]) {
            self.model.slots_covered(person, self.day, duty).for_each(|slot| *steps.entry(slot).or_default() += step);
        }
        steps.into_iter().fold((0, 0, Money::ZERO), |(above, missing, cost), (index, step)| {
            let (slot, was): (&Slot, u32) = (&self.model.slots[index], self.before.cover[index]);
            let now: u32 = was.saturating_add_signed(step);
            let change = |of: &dyn Fn(u32) -> u32| i64::from(of(now)) - i64::from(of(was));
            (
                above + change(&|present| slot.most.map_or(0, |most| present.saturating_sub(most))),
                missing + change(&|present| slot.required.saturating_sub(present)),
                cost + slot.cost(now) - slot.cost(was),
            )
        })
    }
}
