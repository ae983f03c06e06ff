//! Counting checks by day, shift and person, after Caseau: shortfalls that are certain before any search.

use std::cmp::Reverse;

use super::capacity::Capacities;
use super::needs::{Basis, Need, needs};
use super::owed::beyond_the_caps;
use super::shortfall::Shortfall;
use crate::roster::model::Model;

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
    let ahead = needs(model, &capacities.reaches).into_iter().filter(|need| need.days.end > model.days_over);
    let mut gaps: Vec<(Need, i64)> = ahead.filter_map(gap).collect();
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
    let of_people: Vec<Shortfall> =
        (0..model.people.len()).filter_map(|person| unreachable_minimum(&capacities, person)).collect();
    let owed: Vec<Shortfall> = if of_people.is_empty() { beyond_the_caps(&capacities) } else { Vec::new() };
    told.into_iter().map(|(need, gap)| Shortfall::Work { need, gap }).chain(of_people).chain(owed).collect()
}

fn unreachable_minimum(capacities: &Capacities, person: usize) -> Option<Shortfall> {
    let mut limits =
        capacities.counts(person).iter().flat_map(|(measure, limits)| limits.iter().map(move |it| (measure, it)));
    limits.find_map(|(measure, limit)| {
        let most = (limit.min > 0)
            .then(|| capacities.most_of(person, measure, limit.days.clone()))
            .filter(|&it| it < limit.min)?;
        let [min, most] = [limit.min, most].map(|steps| steps * measure.grain() as i64);
        Some(Shortfall::OwnMinimum { person, days: limit.days.clone(), unit: measure.unit, min, most })
    })
}
