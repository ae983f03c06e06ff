//! Rules with their names resolved, and the shares of `Balance` rules.

use super::Model;
use crate::roster::Duty;
use crate::scenario::{Balances, Name, Roster, Rule, ShiftId, Tally};

/// One bit for each shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShiftSet(pub u64);

#[derive(Clone, Debug)]
pub struct BoundRule {
    pub rule: Rule,
    /// The people of `who`, sorted.
    pub members: Vec<usize>,
    /// The rule's `of` or `first`; every shift if it has neither.
    pub of: ShiftSet,
    /// The rule's `next`.
    pub next: ShiftSet,
    /// Who can serve as company under `Together`, sorted: `with`, or else the members.
    pub with: Vec<usize>,
    /// By day, whether a `Premium` is paid.
    pub on: Vec<bool>,
    /// φ of a `FairShare`.
    pub fair_share: usize,
}

impl ShiftSet {
    pub const ALL: Self = Self(u64::MAX);

    pub fn contains(self, shift: usize) -> bool {
        self.0 >> shift & 1 == 1
    }
}

impl Model {
    /// No ids mean every shift.
    pub fn shift_set(&self, ids: &[ShiftId]) -> ShiftSet {
        let bits = ids.iter().filter_map(|id| self.shift_index(id)).map(|shift| 1_u64 << shift);
        bits.reduce(|all, bit| all | bit).map_or(ShiftSet::ALL, ShiftSet)
    }

    fn people_among(&self, names: &[Name]) -> Vec<usize> {
        let mut people: Vec<usize> = names.iter().flat_map(|name| self.people_named(name)).copied().collect();
        people.sort_unstable();
        people.dedup();
        people
    }

    pub(super) fn add_rules(&mut self, roster: &Roster) {
        for (index, rule) in roster.rules.iter().enumerate() {
            let bound: BoundRule = self.bind(rule);
            for &person in &bound.members {
                self.people[person].rules.push(index);
                if matches!(rule, Rule::Premium { .. } | Rule::KeepPattern { .. }) {
                    self.people[person].cell_rules.push(index);
                }
            }
            self.rules.push(bound);
        }
    }

    fn bind(&self, rule: &Rule) -> BoundRule {
        let members: Vec<usize> =
            if rule.who().is_empty() { (0..self.people.len()).collect() } else { self.people_among(rule.who()) };
        let (of, next): (ShiftSet, ShiftSet) = (ShiftSet::ALL, ShiftSet::ALL);
        let mut bound: BoundRule =
            BoundRule { rule: rule.clone(), members, of, next, with: Vec::new(), on: Vec::new(), fair_share: 0 };
        match rule {
            Rule::Shifts { of, .. } | Rule::Hours { of, .. } | Rule::DaysInARow { of, .. } => {
                bound.of = self.shift_set(of)
            }
            Rule::NeverAfter { first, next, .. } | Rule::AlwaysAfter { first, next, .. } => {
                (bound.of, bound.next) = (self.shift_set(first), self.shift_set(next));
            }
            Rule::Premium { of, on, .. } => {
                (bound.of, bound.on) = (self.shift_set(of), vec![on.is_empty(); self.days()]);
                on.iter().flat_map(|&on| self.calendar.plan_days_named(on)).for_each(|day| bound.on[day] = true);
            }
            Rule::Together { with, .. } if with.is_empty() => bound.with = bound.members.clone(),
            Rule::Together { with, .. } => bound.with = self.people_among(with),
            Rule::FairShare { .. } => {
                let required: usize = (0..self.days()).map(|day| self.shifts_required(day)).sum();
                bound.fair_share = required / bound.members.len().max(1);
            }
            _ => {}
        }
        bound
    }

    /// What a person has of a tally before any shift is planned: their balance and, for hours, the
    /// plan's paid leave. Hours are tallied in minutes.
    pub fn tally_brought(&self, person: usize, of: Tally) -> i64 {
        let brought: Balances = self.people[person].brought_forward;
        match of {
            Tally::Shifts => brought.shifts.into(),
            Tally::Hours => (brought.hours.0 + self.people[person].leave_in(0..self.days() as i32)).0.into(),
            Tally::Nights => brought.nights.into(),
            Tally::Weekends => brought.weekends.into(),
            Tally::Holidays => brought.holidays.into(),
            Tally::StandIns => brought.stand_ins.into(),
        }
    }

    /// What one shift adds to a tally. A Sunday adds no weekend if the plan's day before is worked.
    pub fn tally_of(&self, person: usize, day: usize, duty: &Duty, worked_day_before: bool, of: Tally) -> i64 {
        let day: i32 = day as i32;
        match of {
            Tally::Shifts => 1,
            Tally::Hours => self.worked(day, duty).0.into(),
            Tally::Nights => self.is_night(duty).into(),
            Tally::Weekends => {
                (self.calendar.is_weekend(day) && !(worked_day_before && self.calendar.is_weekend(day - 1))).into()
            }
            Tally::Holidays => self.calendar.is_holiday(day).into(),
            Tally::StandIns => (self.people[person].pattern_on(day as usize) == Some(None)).into(),
        }
    }

    /// What each member's share of a `Balance` rule is in proportion to. Never all zero.
    pub fn share_weights(&self, rule: usize) -> Vec<i64> {
        let members: &[usize] = &self.rules[rule].members;
        let hours = |&person: &usize| self.people[person].contract.as_ref().map(|contract| contract.hours.0.0);
        let longest: i32 = members.iter().filter_map(hours).max().unwrap_or(0);
        members.iter().map(|person| if longest == 0 { 1 } else { hours(person).unwrap_or(longest).into() }).collect()
    }

    /// For each member of a `Balance` rule, the least and the most of `total` that is fair. Both
    /// include what is brought forward, and hours are in minutes.
    pub fn balance_shares(&self, rule: usize, total: i64) -> Vec<(i64, i64)> {
        let Rule::Balance { of, within, .. } = self.rules[rule].rule else { return Vec::new() };
        let weights: Vec<i64> = self.share_weights(rule);
        let step: i64 = if of == Tally::Hours { 60 } else { 1 };
        let whole: i128 = i128::from(weights.iter().sum::<i64>() * step);
        let share = |weight: i64| {
            let part: i128 = i128::from(total) * i128::from(weight);
            let (down, up): (i64, i64) = ((part / whole) as i64, ((part + whole - 1) / whole) as i64);
            ((down - i64::from(within)).max(0) * step, (up + i64::from(within)) * step)
        };
        weights.into_iter().map(share).collect()
    }
}
