//! The inputs in which two scenarios differ. They are compared as stored, so no field can be missed.

use serde_json::{Map, Value, json};

use super::Difference;
use crate::scenario::{Headcount, Scenario};
use crate::whatif::stored::unwrapped;

const NOT_SET: &str = "not set";
/// Longer lists of figures are compared place by place.
const MOST_FIGURES_SHOWN: usize = 8;
/// What tells one entry of a list from the others.
const IDENTIFYING: [&str; 8] = ["name", "role", "id", "person", "shift", "skill", "on", "who"];
const RESULTS: [&str; 3] = ["plan", "season_plans", "published"];

pub(super) fn differences(one: &Scenario, other: &Scenario) -> Vec<Difference> {
    let mut found: Vec<Difference> = Vec::new();
    for (name, (one, other)) in ["Months", "Rota", "Cycle"].into_iter().zip(sections(one).iter().zip(&sections(other)))
    {
        if one.is_null() == other.is_null() {
            walk(&[name.to_owned()], one, other, &mut found);
        } else {
            let planned = |section: &Value| if section.is_null() { "none" } else { "planned" };
            found.push(Difference::new(name, planned(one), planned(other)));
        }
    }
    found
}

fn sections(scenario: &Scenario) -> [Value; 3] {
    [scenario.headcount.as_ref().map_or(Value::Null, months), json!(scenario.roster), json!(scenario.cycle)]
        .map(without_results)
}

fn without_results(mut stored: Value) -> Value {
    if let Value::Object(fields) = &mut stored {
        fields.retain(|field, _| !RESULTS.contains(&field.as_str()));
        for list in ["groups", "other_roles"] {
            if let Some(Value::Array(parts)) = fields.get_mut(list) {
                *parts = parts.drain(..).map(without_results).collect();
            }
        }
    }
    stored
}

/// With the defaults that a file leaves out, and the costs under the names that the planner gives them.
fn months(section: &Headcount) -> Value {
    let mut stored: Value = json!(section);
    stored["shortage"] = json!(section.shortage);
    stored["surplus"] = json!(section.surplus);
    stored["overtime_percent"] = json!(section.overtime_percent);
    for (field, name) in [("change_cost", "C1"), ("shortage_cost", "C2"), ("surplus_cost", "C3")] {
        let value: Value = stored[field].take();
        stored[format!("{name} {field}")] = value;
    }
    stored
}

fn walk(way: &[String], one: &Value, other: &Value, found: &mut Vec<Difference>) {
    if one == other {
        return;
    }
    let (no_fields, no_items): (Map<String, Value>, Vec<Value>) = (Map::new(), Vec::new());
    if one.is_object() || other.is_object() {
        let [one, other]: [&Map<String, Value>; 2] = [one, other].map(|value| value.as_object().unwrap_or(&no_fields));
        for field in one.keys().chain(other.keys().filter(|field| !one.contains_key(*field))) {
            let [one, other]: [&Value; 2] = [one, other].map(|fields| fields.get(field).unwrap_or(&Value::Null));
            walk(&further(way, &field.replace('_', " ")), one, other, found);
        }
    } else if one.is_array() || other.is_array() {
        let [one, other]: [&Vec<Value>; 2] = [one, other].map(|value| value.as_array().unwrap_or(&no_items));
        if one.iter().chain(other).any(Value::is_object) {
            entries(way, one, other, found);
        } else {
            plain_lists(way, one, other, found);
        }
    } else {
        found.push(Difference::new(label(way), in_words(one), in_words(other)));
    }
}

fn plain_lists(way: &[String], one: &[Value], other: &[Value], found: &mut Vec<Difference>) {
    if one.len() == other.len() && one.len() > MOST_FIGURES_SHOWN {
        for (place, (one, other)) in one.iter().zip(other).enumerate() {
            walk(&further(way, &format!("no. {}", place + 1)), one, other, found);
        }
    } else {
        found.push(Difference::new(label(way), in_words(&json!(one)), in_words(&json!(other))));
    }
}

/// Pairs the entries of two lists by what identifies them, so that one inserted does not shift the rest.
fn entries(way: &[String], one: &[Value], other: &[Value], found: &mut Vec<Difference>) {
    let mut unmatched: Vec<&Value> = other.iter().collect();
    let changed: Vec<&Value> =
        one.iter().filter(|&entry| take(&mut unmatched, |other| other == entry).is_none()).collect();
    if changed.is_empty() && unmatched.is_empty() {
        found.push(Difference::new(label(way), "one order", "another order"));
    }
    for entry in changed {
        let (name, fields): (String, &Value) = identify(entry);
        match take(&mut unmatched, |other| identify(other).0 == name) {
            Some(other) => walk(&further(way, &name), fields, identify(other).1, found),
            None => found.push(Difference::new(label(&further(way, &name)), details(fields), "none")),
        }
    }
    for (name, fields) in unmatched.into_iter().map(identify) {
        found.push(Difference::new(label(&further(way, &name)), "none", details(fields)));
    }
}

fn take<'a>(from: &mut Vec<&'a Value>, wanted: impl Fn(&Value) -> bool) -> Option<&'a Value> {
    from.iter().position(|entry| wanted(entry)).map(|index| from.remove(index))
}

/// An entry's name and its fields.
fn identify(entry: &Value) -> (String, &Value) {
    let (kind, fields): (&str, &Value) = unwrapped(entry);
    let words =
        kind.chars().flat_map(|letter| letter.is_uppercase().then_some(' ').into_iter().chain(letter.to_lowercase()));
    let names = IDENTIFYING.iter().filter_map(|field| fields.get(field)).map(|name| format!(" {}", in_words(name)));
    (names.fold(words.collect(), |all: String, name| all + &name).trim().to_owned(), fields)
}

fn details(fields: &Value) -> String {
    let Value::Object(fields) = fields else { return in_words(fields) };
    let rest: Map<String, Value> =
        fields.clone().into_iter().filter(|(field, _)| !IDENTIFYING.contains(&field.as_str())).collect();
    if rest.is_empty() { "included".to_owned() } else { in_words(&Value::Object(rest)) }
}

fn in_words(value: &Value) -> String {
    match value {
        Value::Null => NOT_SET.to_owned(),
        Value::Bool(yes) => if *yes { "yes" } else { "no" }.to_owned(),
        Value::Number(number) => number.to_string(),
        Value::String(text) => text.clone(),
        Value::Array(items) if items.is_empty() => "none".to_owned(),
        Value::Array(items) => items.iter().map(in_words).collect::<Vec<String>>().join(", "),
        Value::Object(fields) => {
            let pairs = fields.iter().map(|(field, value)| format!("{} {}", field.replace('_', " "), in_words(value)));
            pairs.collect::<Vec<String>>().join(", ")
        }
    }
}

/// "Months, months, Apr" says no more than "Months, Apr".
fn further(way: &[String], step: &str) -> Vec<String> {
    let repeats: bool = step.is_empty() || (way.len() == 1 && way[0].eq_ignore_ascii_case(step));
    way.iter().cloned().chain((!repeats).then(|| step.to_owned())).collect()
}

fn label(way: &[String]) -> String {
    match way {
        [section, rest @ ..] if !rest.is_empty() => format!("{section}: {}", rest.join(", ")),
        _ => way.concat(),
    }
}
