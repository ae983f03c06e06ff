//! Counting checks by day, shift and person, after Caseau: shortfalls that are certain before any search.

use std::cmp::Reverse;
use std::ops::Range;

use super::capacity::Capacities;
use super::needs::{Basis, Need, needs};
use crate::roster::model::{Measure, Model};

pub enum Shortfall {
    /// Everyone together can give `gap` less than is needed.
    Work { need: Need, gap: i64 },
    /// A person must work `min` on these days, and can work only `most`.
    OwnMinimum { person: usize, days: Range<usize>, measure: Measure, min: i64, most: i64 },
}

/// Each is a proof that no plan meets `required` within everyone's hard rules. One that only repeats
/// another is left out.
pub fn certain_shortfalls(model: &Model) -> Vec<Shortfall> {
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
    told.into_iter().map(|(need, gap)| Shortfall::Work { need, gap }).chain(of_people).collect()
}

fn unreachable_minimum(capacities: &Capacities, person: usize) -> Option<Shortfall> {
    let mut limits =
        capacities.counters(person).iter().flat_map(|counter| counter.limits.iter().map(move |limit| (counter, limit)));
    limits.find_map(|(counter, limit)| {
        let most = || capacities.most(person, counter.measure, counter.of, limit.days.clone());
        let most: i64 = (limit.min > 0).then(most).filter(|&most| most < limit.min)?;
        Some(Shortfall::OwnMinimum { person, days: limit.days.clone(), measure: counter.measure, min: limit.min, most })
    })
}
