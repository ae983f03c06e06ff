//! The numbers of a scenario that are worth varying, the most asked about first.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::number::{DEMAND_LEVEL, TEAM_SIZE, monthly_path};
use super::{Number, Unit, levels};
use crate::roster::model::Model;
use crate::rules::Role;
use crate::scenario::{Clock, Headcount, Minutes, Roster, Scenario, Shift};
use crate::whatif::months::Cost;
use crate::whatif::stored::{fields_mut, unwrapped};

const LEFT_OUT_AT_NOTHING: [&str; 6] =
    ["under_cost", "over_cost", "hourly_cost", "stand_in_cost", "wage", "shrinkage_percent"];
const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

pub fn numbers(scenario: &Scenario) -> Vec<Number> {
    let roles = scenario.headcount.iter().flat_map(Headcount::roles).enumerate();
    roles.flat_map(of_months).chain(scenario.roster.iter().flat_map(of_roster)).collect()
}

fn of_months((role, section): (usize, &Headcount)) -> Vec<Number> {
    let number = |label: &str, field: &str, text: Option<String>| {
        let label: String = format!("{} {label}", section.role_name()).trim_start().to_owned();
        Number::new(label, monthly_path(role, field), Unit::of_monthly_field(field), text.as_deref())
    };
    let cost = |cost: Cost| number(cost.label(), cost.field(), Some(cost.of(section).to_string()));
    let limits = [
        Some(number("Most hires", "max_hires", Some(section.max_hires.to_string()))),
        Some(number("Most leavers", "max_leavers", Some(section.max_leavers.to_string()))),
        Some(number("Overtime", "overtime_percent", Some(section.overtime_percent.to_string()))),
        (!section.follows_roster).then(|| number("Start", "start", Some(section.start.to_string()))),
        Some(number("Target", "target", section.target.map(|target| target.to_string()))),
    ];
    let costs = [Cost::Change, Cost::Shortage, Cost::Surplus, Cost::Leave].map(cost);
    costs.into_iter().chain(limits.into_iter().flatten()).collect()
}

/// The entries are read as they are stored, so a new field's numbers appear with no work here.
fn of_roster(roster: &Roster) -> Vec<Number> {
    let mut found: Vec<Number> = vec![
        Number::new("Team size", TEAM_SIZE, Unit::Count, Some(&levels::team_size(roster).to_string())),
        Number::new("Demand level", DEMAND_LEVEL, Unit::Percent, Some("100")),
    ];
    found.extend(of_rules(roster));
    let mut figures: Vec<Number> = Vec::new();
    let lists: [(&str, Value); 6] = [
        ("demand", with_zeros(&roster.demand)),
        ("shifts", with_zeros(&roster.shifts)),
        ("contracts", with_zeros(&roster.contracts)),
        ("skills", with_zeros(&roster.skills)),
        ("staff", json!(roster.staff)),
        ("wishes", json!(roster.wishes)),
    ];
    for (list, entries) in &lists {
        for (index, stored) in entries.as_array().into_iter().flatten().enumerate() {
            let (kind, fields): (&str, &Value) = unwrapped(stored);
            let name = name_of(roster, fields);
            for (field, value) in fields.as_object().into_iter().flatten() {
                let label: String = format!("{name} {}", in_words(field)).trim().to_owned();
                let label: String = if *list == "wishes" { format!("Wish of {label}") } else { label };
                let path: String = format!("roster.{list}[{index}].{field}");
                match value {
                    Value::Array(each) if *list == "demand" => {
                        figures.extend(each.iter().enumerate().map(|(place, figure)| {
                            let label: String = format!("{label}{}", moment(roster, fields, place, each.len()));
                            Number::new(label, format!("{path}[{place}]"), Unit::Count, Some(&figure.to_string()))
                        }))
                    }
                    Value::Number(_) | Value::String(_) => {
                        let unit: Unit = Unit::of_field(field, kind);
                        let is_text: bool = value.is_string() && unit == Unit::Count;
                        found.extend((!is_text).then(|| Number::new(label, path, unit, Some(&value.to_string()))));
                    }
                    _ => {}
                }
            }
        }
    }
    found
        .into_iter()
        .chain(figures)
        .filter(|number| number.value.is_some())
        .map(|number| number.within(roster))
        .collect()
}

/// Each figure and weight, and the price, which for a rule that only matters so much is what that comes to.
fn of_rules(roster: &Roster) -> Vec<Number> {
    let model = roster.rules.iter().any(|rule| rule.matters.is_some()).then(|| Model::new(roster).ok()).flatten();
    let mut found = Vec::new();
    for (index, rule) in roster.rules.iter().enumerate() {
        let mut own: Vec<(String, Unit, Option<i64>)> = Vec::new();
        for parameter in rule.clone().parameters() {
            let (key, role) = (parameter.key, parameter.value.role());
            let Some(unit) = Unit::of_parameter(&role) else { continue };
            match role {
                Role::Figure(figure) => own.push((key.to_owned(), unit, figure.get().map(|it| unit.of_figure(it)))),
                Role::Weights(weights) => {
                    own.extend(weights.iter().map(|(id, it)| (format!("{key}[{id}]"), unit, Some(it.0.into()))))
                }
                _ => {}
            }
        }
        let price =
            model.as_ref().filter(|_| rule.matters.is_some()).map_or(rule.cost, |it| it.rules[index].penalty.price());
        own.push(("cost".to_owned(), Unit::Money, price.map(Unit::of_money)));
        own.sort_by(|one, other| one.0.cmp(&other.0));
        let name = format!("{} {}", rule.title(), name_of(roster, unwrapped(&json!(rule)).1));
        found.extend(own.into_iter().map(|(key, unit, value)| {
            let (label, text) = (format!("{} {}", name.trim(), in_words(&key)), value.map(|it| unit.write(it)));
            Number::new(label, format!("roster.rules[{index}].{key}"), unit, text.as_deref())
        }));
    }
    found
}

/// The stored entries, each with the numbers that it leaves out for being nothing.
fn with_zeros<T: Serialize + DeserializeOwned + PartialEq>(entries: &[T]) -> Value {
    let complete = |entry: &T| {
        let mut stored: Value = json!(entry);
        // Shrinkage is a usual question only of calls.
        let is_calls: bool = unwrapped(&stored).0 == "Calls";
        for field in LEFT_OUT_AT_NOTHING.into_iter().filter(|&field| is_calls || field != "shrinkage_percent") {
            let mut fuller: Value = stored.clone();
            fields_mut(&mut fuller)[field] = Unit::of_field(field, unwrapped(&stored).0).stored(0);
            if T::deserialize(&fuller).is_ok_and(|read| read == *entry) {
                stored = fuller;
            }
        }
        stored
    };
    entries.iter().map(complete).collect()
}

fn in_words(field: &str) -> String {
    match field {
        "under_cost" => "shortage price",
        "over_cost" => "excess price",
        "cost" => "price",
        "hourly_cost" => "extra pay",
        "stand_in_cost" => "stand-in price",
        "least_on_skill" => "shortest time on one post",
        "per_sales" => "sales for each person",
        "percent" => "rate",
        "higher_percent" => "higher rate",
        "higher_after" => "higher rate after",
        "overrun" => "hours outside the week",
        "every" => "out of",
        "run" => "in a row",
        "min" => "at least",
        "max" | "most" => "at most",
        other => other,
    }
    .replace('_', " ")
}

fn name_of(roster: &Roster, fields: &Value) -> String {
    let named = ["id", "name"].into_iter().find(|field| fields.get(field).is_some());
    let parts = named
        .into_iter()
        .chain(["person", "shift", "skill", "on", "of", "who"].into_iter().filter(|field| fields.get(field).is_some()));
    let words = |field: &str| {
        let part: &Value = &fields[field];
        let shifts: &[Shift] = if matches!(field, "id" | "shift" | "of") { &roster.shifts } else { &[] };
        let each = part.as_array().map_or(std::slice::from_ref(part), Vec::as_slice).iter().filter_map(Value::as_str);
        each.map(|word| shifts.iter().find(|shift| shift.id.as_str() == word).map_or(word, Shift::label))
    };
    parts.flat_map(words).collect::<Vec<&str>>().join(" ")
}

/// When one of a demand's `count` figures applies.
fn moment(roster: &Roster, fields: &Value, place: usize, count: usize) -> String {
    let from: Option<Clock> = fields.get("from").and_then(Value::as_str).and_then(|from| from.parse().ok());
    match from {
        _ if count == 1 => String::new(),
        Some(from) => format!(" {}", Clock::at(from.since_midnight() + Minutes(roster.period.0 * place as i32))),
        None if count == WEEKDAYS.len() => format!(" {}", WEEKDAYS[place]),
        None => format!(" day {}", place + 1),
    }
}
