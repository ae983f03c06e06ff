//! Rules that are valid, but in this plan bear on nothing or can never hold.

use std::collections::BTreeSet;
use std::fmt;

use crate::roster::model::{BoundRule, Model};
use crate::roster::score::{below_fixed_pay, fixed_pay_words, slots_name, unstaffable};
use crate::rules::primitives::{Constraint, Coupling, Primitive};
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
            Self::NeverHolds => "it can never be kept in this plan, whoever is available; ease it or remove it",
        })
    }
}

impl Futility {
    /// With the figures, where there are any.
    pub fn words(self, model: &Model, rule: usize) -> String {
        let fixed = below_fixed_pay(model).into_iter().find(|it| it.rule == rule && self == Self::NeverHolds);
        fixed.map_or(self.to_string(), |fixed| format!("it can never be kept: {}", fixed_pay_words(model, &fixed)))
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

/// Says so where a rule that must hold contradicts another for some of the same people.
pub fn contradiction(model: &Model, rule: usize) -> Option<String> {
    let own = Some(&model.rules[rule]).filter(|own| own.rule.is_hard())?;
    let shares_someone = |other: &BoundRule| other.members.iter().any(|it| own.members.binary_search(it).is_ok());
    let mut alike = model.rules.iter().filter(|other| other.rule.is_hard() && other.rule.name() == own.rule.name());
    let other = alike.find(|other| shares_someone(other) && own.rule.contradicts(&other.rule))?;
    Some(format!("it contradicts the rule \"{}\"; change or remove one of the two", other.rule.sentence()))
}

/// A line for each such rule, and for each entry of demand that no one could ever meet.
pub fn futile_rules(model: &Model) -> Vec<String> {
    let line = |rule: usize| {
        let amiss = futility(model, rule).map(|it| it.words(model, rule)).or_else(|| contradiction(model, rule))?;
        Some(format!("roster.rules[{rule}] ({}): {amiss}", model.rules[rule].rule.sentence_in(&model.currency)))
    };
    let mut entries = BTreeSet::new();
    let required = (0..model.slots.len()).filter(|&at| model.slots[at].required > 0);
    let unmet = required.filter_map(|at| {
        let (entry, slot) = (model.slots[at].entry, at..at + 1);
        let cause = (!entries.contains(&entry)).then(|| unstaffable(model, at)).flatten()?;
        entries.insert(entry);
        Some(format!("roster.demand[{entry}] ({}): {cause}", slots_name(model, &slot)))
    });
    (0..model.rules.len()).filter_map(line).chain(unmet).collect()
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
        Primitive::Coupling(Coupling::Pay { .. }) => {
            below_fixed_pay(model).iter().any(|it| Some(it.rule) == constraint.rule)
        }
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

    #[test]
    fn two_musts_that_contradict_each_other_are_named() {
        let found = |rule: &str| contradiction(&model(&format!("rules: [DaysInARow(max: 5), {rule}]")), 1);
        assert!(found("DaysInARow(min: 6, max: 7)").unwrap().contains("At most 5 days in a row"));
        for rule in
            ["DaysInARow(min: 5)", "DaysInARow(min: 6, cost: 1)", r#"DaysInARow(min: 6, of: ["N"])"#, "Shifts(min: 6)"]
        {
            assert_eq!(found(rule), None, "{rule}");
        }
    }

    #[test]
    fn a_budget_below_the_guaranteed_pay_and_a_duty_for_no_one_are_told() {
        let lines = futile_rules(&model(
            r#"contracts: [(name: "Full", hours: 40, wage: 30, guaranteed: true)], staff: [(name: "Ana", contract: "Full")],
tags: ["Key"], demand: [Shift(shift: "E", who: ["Key"], required: [1])], rules: [Budget(max: 1000, per: Week)]"#,
        ));
        assert_eq!(lines.len(), 2);
        assert!(lines[0].contains("alone come to 1,200.00") && lines[1].contains("no one is Key"), "{lines:?}");
    }
}
