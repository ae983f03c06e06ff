//! Puts any record of the roster before the user as a form.

use jiff::civil::Date;

use super::shift_names;
use crate::files::import::{Decimal, time};
use crate::rules::DayRun;
use crate::scenario::edit::Remark;
use crate::scenario::{Clock, Days, Money, Name, Roster};
use crate::tui::dialog::{Answers, DayCells, DayOption, Form};
use crate::tui::{App, Outcome, text, typed};
use crate::values::field::{Among, Count, Field, Record, Value, Word};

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
    let (original, roster) = (record.clone(), super::roster(app)?.clone());
    let form =
        Form::new(text::capitalised(title), move |app, answers| submit(app, answered(&original, answers, &roster)?));
    Ok(with_fields(form, &mut record, super::roster(app)?))
}

pub fn with_fields(form: Form, record: &mut impl Record, roster: &Roster) -> Form {
    record.fields().into_iter().fold(form, |form, field| show(form, &field, roster))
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

fn show(form: Form, field: &Field, roster: &Roster) -> Form {
    let (label, held) = (field.label, field.value.words());
    let options = field.among.map(|among| options(among, roster)).unwrap_or_default();
    let chosen = options.iter().position(|(word, _)| held.contains(word));
    let shown = options.iter().map(|(_, shown)| shown.as_str());
    let form = match (field.among, field.value.count()) {
        (None, _) => form.text(label, field.value.text()),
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
fn read(Field { label, among, value, .. }: Field, answers: &Answers, roster: &Roster) -> Outcome {
    let held = value.words();
    let result = match among {
        None if answers.text(label) == value.text() => Ok(()),
        None => read_text(value, answers.text(label), roster.starts),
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

/// In a file's spelling, or failing that as people write days, hours and amounts.
pub fn read_text(value: &mut dyn Value, text: &str, near: Date) -> Result<(), String> {
    if let Some(amount) = typed_amount(text).filter(|_| value.manner().0 == Money::HELP) {
        return value.set_text(&amount.to_string());
    }
    let Err(why) = value.set_text(text) else { return Ok(()) };
    if let Some(clock) = time::clock(text).filter(|_| value.manner().0 == Clock::HELP) {
        return value.set_text(&clock.to_string());
    }
    if value.manner().0 == Date::HELP && value.count() != Count::Many {
        return value.set_text(&typed::date(text, near).map_err(|why| why.to_string())?.to_string());
    }
    let spelled: Vec<String> = typed::items(text).into_iter().map(|item| as_in_a_file(item, near)).collect();
    let days = typed::list_of_days(text, near);
    let range = days.as_deref().ok().and_then(weekday_range);
    if [spelled.join(", ")].into_iter().chain(range).any(|text| value.set_text(&text).is_ok()) {
        return Ok(());
    }
    Err(match days {
        _ if value.manner().0 != Days::HELP => why,
        Ok(_) => "these days do not follow one another; give one day or one range, such as Fri-Sun".to_owned(),
        Err(refusal) => refusal.to_string(),
    })
}

/// `2400`, `€2,400.50` or `12,5`.
pub fn typed_amount(text: &str) -> Option<Money> {
    Decimal::BOTH.into_iter().find_map(|mark| mark.read(text)?.parse().ok())
}

/// `Fri-Sun` for `Fri, Sat, Sun`, where a field takes only one item.
fn weekday_range(days: &[Days]) -> Option<String> {
    let range = Days::Weekdays(days.first()?.weekdays().next()?, days.last()?.weekdays().next()?);
    range.weekdays().map(Days::Every).eq(days.iter().copied()).then(|| range.to_string())
}

/// Rewrites such as `6 Jan to 8 Jan`, `9-17` or `Mon-Fri 9-12`.
fn as_in_a_file(item: &str, near: Date) -> String {
    let days = |text: &str| Some(typed::days(text, near).ok()?.to_string());
    let hours = |text: &str| Some(typed::hours(text).ok()?.to_string());
    let both = |(at, _): (usize, &str)| Some(format!("{} {}", days(&item[..at])?, hours(item[at..].trim())?));
    let spelling = days(item).or_else(|| item.rmatch_indices(' ').find_map(both)).or_else(|| hours(item));
    spelling.unwrap_or_else(|| item.to_owned())
}

/// The name among `known` that `typed` is, whatever its capitals, or else a new one.
pub fn known_as<'a>(typed: &str, known: impl IntoIterator<Item = &'a Name>) -> Name {
    let alike = known.into_iter().filter(|name| text::folded(name.as_str()) == text::folded(typed));
    alike.max_by_key(|name| name.as_str() == typed).cloned().unwrap_or_else(|| typed.into())
}
