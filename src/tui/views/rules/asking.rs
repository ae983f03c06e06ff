//! Puts any record of the roster before the user as a form.

use std::rc::Rc;

use super::shift_names;
use crate::rules::DayRun;
use crate::scenario::edit::Remark;
use crate::scenario::{Minutes, Name, Roster};
use crate::tui::dialog::{Answers, DayCells, DayOption, Form, Reader};
use crate::tui::{App, Outcome, opening_hours, text, typed};
use crate::values::field::{Among, Count, Field, Record, Value};
use crate::values::typed::Context;

const NO_CHOICE: &str = "(none)";

/// One step of undo. What else the change had to do is then said.
pub fn change(app: &mut App, label: &str, change: impl FnOnce(&mut Roster) -> Outcome<Remark>) -> Outcome {
    let mut remark: Remark = None;
    let before = app.scenario().clone();
    app.edit_roster(label, |roster| {
        remark = change(roster)?;
        before.roster.iter().for_each(|before| opening_hours::follow_the_hours(roster, before));
        Ok(())
    })?;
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
    let (original, roster) = (record.clone(), super::roster(app)?.clone());
    let form =
        Form::new(text::capitalised(title), move |app, answers| submit(app, answered(&original, answers, &roster)?));
    Ok(with_fields(form, &mut record, super::roster(app)?))
}

pub fn with_fields<T: Record + Clone + 'static>(form: Form, record: &mut T, roster: &Roster) -> Form {
    let original = Rc::new(record.clone());
    let fields = record.fields().into_iter();
    fields.fold(form.within(roster.context()), |form, field| show(form, &field, roster, reader(&original, field.label)))
}

/// Types the text into a copy of the record, as submitting the form will.
fn reader<T: Record + Clone + 'static>(original: &Rc<T>, label: &'static str) -> Reader {
    let original = original.clone();
    Reader::in_words(move |text, answers| {
        let mut copy = T::clone(&original);
        let Some(Field { value, each, is_by_weekday, .. }) = copy.fields().into_iter().find(|it| it.label == label)
        else {
            return Ok(String::new());
        };
        type_into(value, is_by_weekday, text, answers)?;
        let (words, week) = (value.words(), ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]);
        Ok(match each {
            _ if is_by_weekday && words.len() == week.len() => {
                typed::dotted(week.iter().zip(words).map(|(day, figure)| format!("{day} {figure}")))
            }
            "" => value.reading(text),
            each => typed::named(each, &words),
        })
    })
}

/// A length with no unit takes the one that keeps it near what the field held.
fn type_into(value: &mut dyn Value, is_by_weekday: bool, text: &str, answers: &Answers) -> Result<(), String> {
    if is_by_weekday && text.split([' ', ',']).any(|word| word.chars().filter(|it| it.is_alphabetic()).count() > 1) {
        let figures = typed::figures_by_weekday(text, answers.context.near)?;
        return value.set_text(&figures.map(|figure| figure.to_string()).join(" "));
    }
    let held = value.text();
    let length = held.parse().ok().filter(|&length| length > Minutes::ZERO).unwrap_or(answers.context.length);
    if text == held { Ok(()) } else { value.set_text_in(text, &Context { length, ..answers.context.clone() }) }
}

/// `roster` is the one that the fields were shown for.
pub fn answered<T: Record + Clone>(original: &T, answers: &Answers, roster: &Roster) -> Outcome<T> {
    let mut record = original.clone();
    record.fields().into_iter().try_for_each(|field| read(field, answers, roster))?;
    Ok(record)
}

/// Each option as the roster knows it, and as it is shown: a shift with its name, and a tag as one.
fn options(among: Among, roster: &Roster) -> Vec<(String, String)> {
    let is_of_shifts = matches!(among, Among::Shifts | Among::AnyShifts);
    let tags: Vec<String> = match among {
        Among::AnyShifts => roster.tags_of_shifts().iter().map(ToString::to_string).collect(),
        Among::Anyone => roster.people_tags().iter().map(ToString::to_string).collect(),
        _ => Vec::new(),
    };
    let shown = |word: &String| match roster.shifts.iter().find(|shift| is_of_shifts && shift.id.as_str() == word) {
        Some(shift) if shift.label() != word => format!("{word} {}", shift.name),
        _ if tags.contains(word) => format!("{word} (tag)"),
        _ => word.clone(),
    };
    among.options(roster).into_iter().map(|word| (word.clone(), shown(&word))).collect()
}

fn day_cells(held: &[String], roster: &Roster) -> DayCells {
    let option = |code: String| {
        let name = match code.as_str() {
            DayRun::OFF => "off".to_owned(),
            DayRun::ANY => "any shift".to_owned(),
            code => shift_names::name_of(&code.into(), &roster.shifts).to_string(),
        };
        DayOption { code, name }
    };
    let days = held.iter().map(|day| day.split('/').map(str::to_owned).collect()).collect();
    DayCells::new(Among::DaysOfARun.options(roster).into_iter().map(option).collect(), days)
}

fn show(form: Form, field: &Field, roster: &Roster, reader: Reader) -> Form {
    let (label, held) = (field.label, field.value.words());
    let options = field.among.map(|among| options(among, roster)).unwrap_or_default();
    let chosen = options.iter().position(|(word, _)| held.contains(word));
    let shown = options.iter().map(|(_, shown)| shown.as_str());
    let form = match (field.among, field.value.count()) {
        (None, _) => form.text(label, field.value.text()).read_by(reader),
        (Some(Among::DaysOfARun), _) => form.run_of_days(label, day_cells(&held, roster)),
        // Nothing of the kind exists yet, so there is nothing to ask.
        _ if options.is_empty() => return form,
        (_, Count::One) => form.choice(label, shown, chosen.unwrap_or(0)),
        (_, Count::Optional) => {
            let none = if field.blank.is_empty() { NO_CHOICE.to_owned() } else { format!("({})", field.blank) };
            form.choice(label, [none.as_str()].into_iter().chain(shown), chosen.map_or(0, |at| at + 1))
        }
        (_, Count::Many) => form.many(label, options.iter().map(|(word, shown)| (shown.clone(), held.contains(word)))),
    };
    form.help(field.help).blank(field.blank).rare(field.is_rare && !is_set(field))
}

/// A field that cannot be empty is unset at "no" or 0, unless its `blank` says what is usual.
fn is_set(field: &Field) -> bool {
    let text = field.value.text();
    match field.value.count() {
        Count::One if field.blank.is_empty() => !["", "no", "0"].contains(&text.as_str()),
        Count::One => text != field.blank,
        Count::Optional | Count::Many => !text.is_empty(),
    }
}

/// A field left as it was keeps its exact value, and a list its order.
fn read(Field { label, among, value, is_by_weekday, .. }: Field, answers: &Answers, roster: &Roster) -> Outcome {
    let held = value.words();
    let result = match among {
        None => type_into(value, is_by_weekday, answers.text(label), answers),
        Some(Among::DaysOfARun) if answers.days(label) == held => Ok(()),
        Some(Among::DaysOfARun) => value.set_words(&Vec::from_iter(answers.days(label).iter().map(String::as_str))),
        Some(among) => {
            let (options, ticked) = (options(among, roster), answers.ticked(label));
            let is_picked = |(at, (_, shown)): &(usize, &(String, String))| match value.count() {
                Count::One => *at == answers.chosen(label),
                Count::Optional => at + 1 == answers.chosen(label),
                Count::Many => ticked.contains(&shown.as_str()),
            };
            let picked: Vec<&str> = options.iter().enumerate().filter(is_picked).map(|(_, it)| it.0.as_str()).collect();
            let is_as_before = picked.len() == held.len() && held.iter().all(|word| picked.contains(&word.as_str()));
            if is_as_before { Ok(()) } else { value.set_words(&picked) }
        }
    };
    result.map_err(|why| format!("{label}: {why}").into())
}

/// The name among `known` that `typed` is, whatever its capitals, or else a new one.
pub fn known_as<'a>(typed: &str, known: impl IntoIterator<Item = &'a Name>) -> Name {
    let alike = known.into_iter().filter(|name| text::folded(name.as_str()) == text::folded(typed));
    alike.max_by_key(|name| name.as_str() == typed).cloned().unwrap_or_else(|| typed.into())
}
