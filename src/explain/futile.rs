//! Rules that are valid, but in this plan bear on nothing or can never hold.

use std::fmt;

use crate::roster::model::Model;
use crate::rules::primitives::{Constraint, Primitive};
use crate::rules::{Role, ShiftSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Futility {
    NoOne,
    NoShift,
    NoDay,
    /// Proven, whatever the absences, the pins and the other rules.
    NeverHolds,
}

impl fmt::Display for Futility {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoOne => "it applies to no one; change whom it names or leaves out",
            Self::NoShift => "no shift has the tag that it names; give the tag to a shift",
            Self::NoDay => "none of its days is in this plan; change them, or keep it for a later plan",
            Self::NeverHolds => "it can never hold in this plan, whoever is available; ease it or remove it",
        })
    }
}

/// What is amiss with one of the model's rules, if anything.
pub fn futility(model: &Model, rule: usize) -> Option<Futility> {
    let bound = &model.rules[rule];
    if bound.members.is_empty() {
        return (!model.people.is_empty()).then_some(Futility::NoOne);
    }
    let is_idle = |role: Role| match role {
        Role::Shifts(ids) => (ShiftSet::named(ids, &model.shifts) == ShiftSet(0)).then_some(Futility::NoShift),
        Role::Run(run) => run
            .matches(&model.shifts)
            .iter()
            .any(|day| !day.off && day.shifts == ShiftSet(0))
            .then_some(Futility::NoShift),
        Role::Days(on) => {
            (!(0..model.days() as i32).any(|day| model.calendar.is_among(on, day))).then_some(Futility::NoDay)
        }
        Role::Figure(_) | Role::People(_) | Role::Per(_) | Role::Weights(_) | Role::Tallies(_) | Role::Setting => None,
    };
    let idle = bound.rule.clone().parameters().into_iter().find_map(|parameter| is_idle(parameter.value.role()));
    let mut own = model.constraints().iter().enumerate().filter(|(_, constraint)| constraint.rule == Some(rule));
    idle.or_else(|| own.any(|(at, constraint)| never_holds(model, at, constraint)).then_some(Futility::NeverHolds))
}

/// A line for each such rule.
pub fn futile_rules(model: &Model) -> Vec<String> {
    let line = |rule: usize| {
        Some(format!("roster.rules[{rule}] ({}): {}", model.rules[rule].rule.sentence(), futility(model, rule)?))
    };
    (0..model.rules.len()).filter_map(line).collect()
}

fn never_holds(model: &Model, at: usize, constraint: &Constraint) -> bool {
    match &constraint.primitive {
        Primitive::Count(count) => constraint.people.iter().all(|&person| {
            let mut limits = count.limits(model, person);
            limits.retain(|limit| limit.min > 0);
            let by_hand = model.duties_by_hand().map(|duty| (**duty).clone());
            let longest = (0..model.shifts.len()).map(|shift| model.fullest_form(shift, false));
            let forms: Vec<_> = longest.chain(by_hand).take_while(|_| !limits.is_empty()).collect();
            let most_on = |day: usize| {
                forms.iter().map(|it| count.measure.amount(model, person, day as i32, it)).max().unwrap_or(0)
            };
            // The longest form may not be the one that gains an hour when the clocks go back.
            let slack = if model.calendar.zone.is_some() && count.measure.grain() == 1 { 60 } else { 0 };
            limits.iter().any(|limit| limit.days.clone().map(most_on).sum::<i64>() + slack < limit.min)
        }),
        Primitive::Sequence(_) => model.unfolded(at).is_some_and(|unfolded| {
            unfolded.cheapest(None, 0..model.days(), |_, _| Some(0), |_, step| step.times == 0).is_none()
        }),
        // A plan with no work in it keeps these.
        Primitive::Price(_) | Primitive::Coupling(_) => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::roster::model::fixture::model;

    #[test]
    fn a_rule_that_bears_on_nothing_or_cannot_hold_is_told() {
        let found =
            |rule: &str| futility(&model(&format!(r#"tags: ["Minor"], shift_tags: ["Long"], rules: [{rule}]"#)), 0);
        for (rule, futility) in [
            (r#"Shifts(max: 1, except: ["Ana"])"#, Futility::NoOne),
            (r#"Shifts(max: 1, who: ["Minor"])"#, Futility::NoOne),
            (r#"Shifts(max: 1, of: ["Long"])"#, Futility::NoShift),
            (r#"Never(days: [["Long"], ["E"]])"#, Futility::NoShift),
            (r#"Shifts(max: 1, on: ["Holiday"])"#, Futility::NoDay),
            ("Shifts(min: 8, per: Week)", Futility::NeverHolds),
            (r#"Shifts(min: 3, on: ["Weekend"])"#, Futility::NeverHolds),
            ("Hours(min: 57)", Futility::NeverHolds),
            (r#"After(days: [["*", "-"], ["*", "-"]], then: [["-"], ["*"]])"#, Futility::NeverHolds),
        ] {
            assert_eq!(found(rule), Some(futility), "{rule}");
        }
        for rule in [
            "Shifts(min: 7, per: Week)",
            "Hours(min: 56)",
            r#"Shifts(min: 4, on: ["Weekend"], weights: {"N": 2})"#,
            "Stretches()",
        ] {
            assert_eq!(found(rule), None, "{rule}");
        }
    }
}
