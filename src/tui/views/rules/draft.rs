//! A rule while its form is open.

use super::{asking, roster, shift_names};
use crate::rules::{Role, Rule};
use crate::scenario::Roster;
use crate::tui::dialog::Answers;
use crate::tui::{App, Outcome};

/// A rule as it was put into the form, and what it is read against.
pub struct Draft {
    pub rule: Rule,
    /// The planner's, less what has no bearing on one rule.
    pub roster: Roster,
    /// The roster's other rules.
    pub others: Vec<Rule>,
}

impl Draft {
    pub fn new(mut rule: Rule, index: Option<usize>, app: &App) -> Outcome<Self> {
        let mut roster = Roster { rules: Vec::new(), demand: Vec::new(), published: None, ..roster(app)?.clone() };
        roster.declare_tags(&rule);
        let mut others = super::roster(app)?.rules.clone();
        index.map(|index| others.remove(index));
        // Weights are typed, so they show by name. Other shifts are picked from a list.
        for parameter in rule.parameters() {
            if let Role::Weights(weights) = parameter.value.role() {
                *weights = weights.iter().map(|(id, &it)| (shift_names::name_of(id, &roster.shifts), it)).collect();
            }
        }
        Ok(Self { rule, roster, others })
    }

    /// The most that the sentence shows, where the form's first field is a least that it lacks.
    pub fn first_field(&self) -> &'static str {
        let mut kind = self.rule.kind.clone();
        let first = kind.parameters().into_iter().find(|it| it.end.is_none() || !it.value.text().is_empty());
        first.filter(|it| it.end.is_some()).map_or("", |it| it.label)
    }

    /// All but its price.
    pub fn read_terms(&self, answers: &Answers) -> Outcome<Rule> {
        let mut rule = asking::answered(&self.rule, answers, &self.roster)?;
        rule.rewrite_shifts(|typed| Some(shift_names::code_of(typed, &self.roster.shifts)));
        Ok(rule)
    }

    /// The roster with this as its only rule.
    pub fn roster_with(&self, rule: &Rule) -> Roster {
        Roster { rules: vec![rule.clone()], ..self.roster.clone() }
    }
}
