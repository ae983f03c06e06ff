//! Which terms hold for someone on each day.

use std::ops::Range;

use super::change::Change;
use super::terms::Terms;
use super::{Contract, Person, Worker, Workplace};
use crate::values::{Money, Name};

impl Workplace {
    /// Never empty. The first reach back for ever, and none begin after the plan.
    pub(super) fn terms_of(&self, person: &Person, contracts: &[Contract]) -> Vec<Terms> {
        let terms = |from: i32, person: &Person| {
            let contract = contracts.iter().find(|it| Some(&it.name) == person.contract.as_ref());
            Terms {
                from,
                contract: contract.cloned(),
                wage: person.wage.or(contract.map(|contract| contract.wage)).unwrap_or_default(),
                skill_costs: self.skill_costs(person),
                labels: person.skills.iter().chain(&person.tags).chain(person.groups()).cloned().collect(),
            }
        };
        let mut all = vec![terms(i32::MIN, person)];
        let mut changes: Vec<&Change> = person.changes.iter().collect();
        changes.sort_by_key(|change| change.from);
        let mut changed = None;
        for change in changes.into_iter().filter(|change| self.calendar.offset_of(change.from) < self.days() as i32) {
            let (person, day) = (changed.get_or_insert_with(|| person.clone()), self.calendar.offset_of(change.from));
            person.apply(change, |name| self.skill_index(name).is_some());
            let from = if day <= self.calendar.known().start { i32::MIN } else { day };
            all.retain(|earlier| earlier.from < from);
            all.push(terms(from, person));
        }
        all
    }

    /// The days of the plan, after its first, on which someone's terms change. Sorted.
    pub fn days_of_change(&self) -> Vec<i32> {
        let all = self.people.iter().flat_map(|worker| worker.terms.iter().map(|terms| terms.from));
        all.filter(|&day| day > 0).collect::<std::collections::BTreeSet<i32>>().into_iter().collect()
    }

    /// Whether the person is among [`Self::people_named`] on that day.
    pub fn goes_by(&self, person: usize, name: &Name, day: i32) -> bool {
        let worker = &self.people[person];
        let is_held = |terms: &Terms| terms.labels.contains(name) || terms.contract.iter().any(|it| it.name == *name);
        self.people_named(name).binary_search(&person).is_ok()
            && (!worker.has_changes() || is_held(worker.terms_on(day)) || !worker.terms.iter().any(is_held))
    }
}

impl Worker {
    pub fn has_changes(&self) -> bool {
        self.terms.len() > 1
    }

    #[inline]
    pub fn terms_on(&self, day: i32) -> &Terms {
        self.terms.iter().rfind(|terms| terms.from <= day).unwrap_or(&self.terms[0])
    }

    pub fn wage_on(&self, day: i32) -> Money {
        self.terms_on(day).wage
    }

    pub fn contract_on(&self, day: i32) -> Option<&Contract> {
        self.terms_on(day).contract.as_ref()
    }

    /// `days`, cut where the terms change.
    pub fn spells(&self, days: Range<i32>) -> impl Iterator<Item = (Range<i32>, &Terms)> {
        let ends = self.terms.iter().skip(1).map(|next| next.from).chain([i32::MAX]);
        let spells = self.terms.iter().zip(ends).map(move |(it, end)| (it.from.max(days.start)..end.min(days.end), it));
        spells.filter(|(days, _)| !days.is_empty())
    }

    /// The same, cut only where the contract changes, and without the days that have none.
    pub fn contracts(&self, days: Range<i32>) -> Vec<(Range<i32>, &Contract)> {
        let spells: Vec<_> = self.spells(days).collect();
        let runs = spells.chunk_by(|one, next| one.1.contract == next.1.contract);
        runs.filter_map(|run| Some((run[0].0.start..run[run.len() - 1].0.end, run[0].1.contract.as_ref()?))).collect()
    }

    /// The weekly minutes of their contracts, summed over the days of the plan on which they are employed.
    /// A day with no contract counts for `otherwise`.
    pub fn contracted_sevenths(&self, otherwise: i64) -> i64 {
        let weekly = |terms: &Terms| terms.contract.as_ref().map_or(otherwise, |it| it.hours.minutes());
        let days = self.employed();
        self.spells(days.start as i32..days.end as i32).map(|(days, terms)| days.len() as i64 * weekly(terms)).sum()
    }
}
