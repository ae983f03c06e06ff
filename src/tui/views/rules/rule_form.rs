//! The form of a rule, which shows the rule as a sentence while it is typed.

use std::rc::Rc;

use super::parts::Part;
use super::preview::RulePreview;
use super::{asking, price, roster, shift_names};
use crate::rules::{Role, Rule};
use crate::scenario::{Name, Roster};
use crate::tui::dialog::{Answers, Form};
use crate::tui::{App, Outcome};
use crate::values::words::listed;

/// A rule as it was put into the form, and what it is read against.
pub struct Draft {
    rule: Rule,
    /// The planner's, less what has no bearing on one rule.
    pub roster: Roster,
    /// The roster's other rules.
    pub others: Vec<Rule>,
}

impl Draft {
    fn new(mut rule: Rule, index: Option<usize>, app: &App) -> Outcome<Self> {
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
    fn first_field(&self) -> &'static str {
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

/// `index` is that of the rule in the roster, unless it is new.
fn ask(
    app: &mut App,
    title: String,
    rule: Rule,
    index: Option<usize>,
    submit: impl Fn(&mut App, Rule) -> Outcome + 'static,
) -> Outcome {
    let draft = Rc::new(Draft::new(rule, index, app)?);
    let own = draft.clone();
    let form = Form::new(title, move |app, answers| {
        let mut rule = own.read_terms(answers)?;
        price::read_into(&mut rule, answers)?;
        own.roster_with(&rule).validate()?;
        submit(app, rule)
    });
    let form = price::with_fields(asking::with_fields(form, &mut draft.rule.clone(), &draft.roster), &draft.rule);
    let first = draft.first_field();
    let preview = RulePreview::new(draft, app.settings().clone(), app.rota().cloned());
    app.open(form.starting_at(first).preview(preview));
    Ok(())
}

pub fn change_rule(app: &mut App, index: usize) -> Outcome {
    let rule = roster(app)?.rules[index].clone();
    let name = rule.name();
    ask(app, format!("Change the rule \"{name}\""), rule, Some(index), move |app, rule| {
        app.edit_roster(&format!("change the rule \"{name}\""), |roster| {
            roster.rules[index] = rule;
            Ok(())
        })
    })
}

pub fn add_rule(app: &mut App, name: String, rule: Rule) -> Outcome {
    ask(app, format!("Add \"{name}\""), rule, None, move |app, rule| {
        let first = roster(app)?.rules.len();
        asking::change(app, &format!("add the rule \"{name}\""), |roster| {
            let new: Vec<Name> = roster.declare_tags(&rule);
            roster.rules.push(rule);
            let tags = listed(&new, "or");
            Ok((!new.is_empty()).then(|| format!("No one is tagged {tags} yet: in Staff, select people and press @")))
        })?;
        super::go_to(app, Part::Rule(first));
        Ok(())
    })
}
