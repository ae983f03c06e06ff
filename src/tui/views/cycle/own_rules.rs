//! Adding and changing the rules that a group has in the roster's language.

use super::{edit, shown_or_refusal};
use crate::rules::{Kind, Rule};
use crate::scenario::cycle::rules::{AT_EDGES, suits_a_cycle};
use crate::tui::dialog::{Answers, Form, Picker};
use crate::tui::{App, Outcome};
use crate::values::field::Field;

fn fields(kind: &mut Kind) -> impl Iterator<Item = Field<'_>> {
    kind.parameters().into_iter().filter(|parameter| parameter.key != AT_EDGES).map(|parameter| parameter.field())
}

/// An `index` past the end of the group's rules adds one.
pub fn form(group: usize, index: usize, mut kind: Kind) -> Form {
    let original = kind.clone();
    let submit = move |app: &mut App, answers: &Answers| {
        let mut kind = original.clone();
        for Field { label, value, .. } in fields(&mut kind) {
            value.set_text(answers.text(label)).map_err(|why| format!("{label}: {why}"))?;
        }
        edit(app, "change a rule of the cycle", |cycle| {
            let rules = &mut cycle.groups[group].rules;
            match rules.get_mut(index) {
                Some(rule) => rule.kind = kind,
                None => rules.push(kind.into()),
            }
            Ok(())
        })
    };
    let form = Form::new(kind.about().name, submit).intro("It must hold on every row, and from one row to the next.");
    fields(&mut kind).fold(form, |form, field| form.text(field.label, field.value.text()).help(field.help))
}

pub fn add(app: &mut App) -> Outcome {
    let shown = shown_or_refusal(app)?;
    let (group, index) = (shown.group, shown.own().rules.len());
    let suitable = Rule::catalogue().into_iter().filter(|rule| suits_a_cycle(&rule.kind));
    app.open(suitable.fold(Picker::new("Add a rule to the cycle"), |picker, rule| {
        picker.item(rule.name(), rule.demand(), move |app| {
            app.open(form(group, index, rule.kind));
            Ok(())
        })
    }));
    Ok(())
}
