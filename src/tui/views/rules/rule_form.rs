//! The form of a rule, which shows the rule as a sentence while it is typed.

use std::rc::Rc;

use super::draft::Draft;
use super::part::Part;
use super::preview::RulePreview;
use super::{asking, price, roster};
use crate::rules::Rule;
use crate::scenario::Name;
use crate::tui::dialog::Form;
use crate::tui::{App, Outcome};
use crate::values::words::listed;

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
            roster.add_rule(rule);
            let tags = listed(&new, "or");
            Ok((!new.is_empty()).then(|| format!("No one is tagged {tags} yet: in Staff, select people and press @")))
        })?;
        super::go_to(app, Part::Rule(first));
        Ok(())
    })
}
