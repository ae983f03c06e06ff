//! Counting checks by day, shift and person, after Caseau: shortfalls that are certain before any search.

use std::cmp::Reverse;

use super::capacity::Capacities;
use super::needs::{Basis, Need, needs};
use super::words;
use crate::roster::model::{Measure, Model};
use crate::scenario::rule::counted;

/// Each is a proof that no plan meets `required` within everyone's hard rules. One that only repeats
/// another is left out.
pub fn shortfalls(model: &Model) -> Vec<String> {
    let capacities: Capacities = Capacities::new(model);
    let gap = |need: Need| {
        // Most needs are met by the first few people.
        let left = (0..model.people.len()).try_fold(need.amount, |left, person| {
            Some(left - capacities.toward(person, &need)).filter(|&left| left > 0)
        });
        left.map(|left| (need, left))
    };
    let mut gaps: Vec<(Need, i64)> = needs(model, &capacities.reaches).into_iter().filter_map(gap).collect();
    gaps.sort_by_key(|(need, gap)| {
        (
            need.days.len(),
            need.days.start,
            !need.counts_heads(),
            Reverse(*gap * i64::from(need.counts_heads())),
            need.basis,
        )
    });
    let mut told: Vec<(Need, i64)> = Vec::new();
    for (need, gap) in gaps {
        let inside = |(other, _): &&(Need, i64)| {
            need.days.start <= other.days.start
                && other.days.end <= need.days.end
                && (need.skill.is_none() || other.skill == need.skill)
        };
        let known: i64 = told
            .iter()
            .filter(inside)
            .map(|(other, gap)| if other.basis == Basis::Minutes { i64::from(i32::MAX) } else { *gap })
            .sum();
        if known == 0 || need.basis == Basis::Shifts && gap > known {
            told.push((need, gap));
        }
    }
    let of_people = (0..model.people.len()).filter_map(|person| unreachable_minimum(&capacities, person));
    told.iter().map(|(need, gap)| shortfall_words(model, need, *gap)).chain(of_people).collect()
}

fn shortfall_words(model: &Model, need: &Need, gap: i64) -> String {
    let (heading, there): (String, i64) = (need.heading(model), need.amount - gap);
    match there {
        0 if need.counts_heads() => format!("{heading}: {gap} short; no one is available"),
        1 if need.counts_heads() => format!("{heading}: {gap} short; only 1 person is available"),
        _ if need.counts_heads() => format!("{heading}: {gap} short; only {there} people are available"),
        _ => format!(
            "{heading}: {} short; the work takes {}, and the team can give {}",
            need.quantity(gap),
            need.quantity(need.amount),
            need.quantity(there)
        ),
    }
}

fn unreachable_minimum(capacities: &Capacities, person: usize) -> Option<String> {
    let model: &Model = capacities.model;
    let mut limits =
        capacities.counters(person).iter().flat_map(|counter| counter.limits.iter().map(move |limit| (counter, limit)));
    limits.find_map(|(counter, limit)| {
        let most = || capacities.most(person, counter.measure, counter.of, limit.days.clone());
        let most: i64 = (limit.min > 0).then(most).filter(|&most| most < limit.min)?;
        let amount = |amount: i64| {
            if counter.measure == Measure::Shifts { counted(amount, "shift") } else { words::hours(amount) }
        };
        let (name, when) = (&model.people[person].name, words::days(model, &limit.days));
        Some(format!("{name}, {when}: must work {}, but can work at most {}", amount(limit.min), amount(most)))
    })
}
