//! Puts any record of the roster before the user as a form.

use jiff::civil::Date;

use crate::scenario::Roster;
use crate::scenario::edit::Remark;
use crate::tui::dialog::{Answers, Form};
use crate::tui::{App, Outcome, text, typed};
use crate::values::field::{Count, Field, Record};

const NO_CHOICE: &str = "(none)";

/// One step of undo. What else the change had to do is then said.
pub fn change(app: &mut App, label: &str, change: impl FnOnce(&mut Roster) -> Outcome<Remark>) -> Outcome {
    let mut remark: Remark = None;
    app.edit_roster(label, |roster| change(roster).map(|said| remark = said))?;
    remark.into_iter().for_each(|words| app.say(words));
    Ok(())
}

/// `label` is the form's title and the name of the step: "add a shift".
pub fn ask<T: Record + Clone + 'static>(
    app: &mut App,
    label: impl Into<String>,
    record: T,
    store: impl Fn(&mut Roster, T) -> Outcome<Remark> + 'static,
) -> Outcome {
    let label: String = label.into();
    let form: Form =
        form(app, &label.clone(), record, move |app, record| change(app, &label, |roster| store(roster, record)))?;
    app.open(form);
    Ok(())
}

pub fn form<T: Record + Clone + 'static>(
    app: &App,
    title: &str,
    mut record: T,
    submit: impl Fn(&mut App, T) -> Outcome + 'static,
) -> Outcome<Form> {
    let roster: &Roster = super::roster(app)?;
    let (original, near): (T, Date) = (record.clone(), roster.starts);
    let form: Form = Form::new(text::capitalised(title), move |app, answers| {
        let mut answered: T = original.clone();
        answered.fields().into_iter().try_for_each(|field| read(field, answers, near))?;
        submit(app, answered)
    });
    Ok(record.fields().into_iter().fold(form, |form, field| show(form, &field, roster)))
}

fn show(form: Form, field: &Field, roster: &Roster) -> Form {
    let Some(among) = field.among else { return form.text(field.label, field.value.text()).help(field.help) };
    let (options, held): (Vec<String>, Vec<String>) = (among.options(roster), field.value.words());
    let chosen: Option<usize> = options.iter().position(|option| held.contains(option));
    let form: Form = match field.value.count() {
        // Nothing of the kind exists yet, so there is nothing to ask.
        _ if options.is_empty() => return form,
        Count::One => form.choice(field.label, options, chosen.unwrap_or(0)),
        Count::Optional => {
            form.choice(field.label, [NO_CHOICE.to_owned()].into_iter().chain(options), chosen.map_or(0, |at| at + 1))
        }
        Count::Many => {
            form.many(field.label, options.into_iter().map(|option| (option.clone(), held.contains(&option))))
        }
    };
    form.help(field.help)
}

/// A field left as it was keeps its exact value, and a list its order.
fn read(Field { label, among, value, .. }: Field, answers: &Answers, near: Date) -> Outcome {
    let (typed, ticked): (&str, Vec<&str>) = (answers.text(label), answers.ticked(label));
    let held: Vec<String> = value.words();
    let result: Result<(), String> = match (among, value.count()) {
        (None, _) if typed == value.text() => Ok(()),
        (None, _) => value.set_text(typed).or_else(|why| value.set_text(&as_in_a_file(typed, near)).map_err(|_| why)),
        (_, Count::One) => value.set_words(&[typed]),
        (_, Count::Optional) if answers.chosen(label) == 0 => value.set_words(&[]),
        (_, Count::Optional) => value.set_words(&[typed]),
        (_, Count::Many) if ticked.len() == held.len() && held.iter().all(|word| ticked.contains(&word.as_str())) => {
            Ok(())
        }
        (_, Count::Many) => value.set_words(&ticked),
    };
    result.map_err(|why| format!("{label}: {why}").into())
}

/// Rewrites the dates and hours of a list, such as `6 Jan to 8 Jan` or `9-17`, in a file's spelling.
fn as_in_a_file(list: &str, near: Date) -> String {
    let date = |text: &str| typed::date(text.trim(), near).ok();
    let rewritten = |item: &str| {
        let range: Option<(Date, Date)> =
            item.split_once("..").or(item.split_once(" to ")).and_then(|(first, last)| date(first).zip(date(last)));
        let spelling: Option<String> = match range {
            Some((first, last)) => Some(format!("{first}..{last}")),
            None => date(item).map(|date| date.to_string()).or_else(|| Some(typed::hours(item).ok()?.to_string())),
        };
        spelling.unwrap_or_else(|| item.to_owned())
    };
    list.split(',').map(str::trim).map(rewritten).collect::<Vec<String>>().join(", ")
}
