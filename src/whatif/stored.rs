//! A scenario as it is stored, where any field can be reached by its name, so that a new one needs no work here.

use serde_json::{Value, json};

use crate::scenario::{Invalid, Roster, Scenario, nearest};

/// A rule, a demand or a wish is stored as its kind around its fields.
pub fn unwrapped(entry: &Value) -> (&str, &Value) {
    let first: Option<(&String, &Value)> = entry.as_object().and_then(|fields| fields.iter().next());
    first.filter(|(kind, _)| kind.starts_with(char::is_uppercase)).map_or(("", entry), |(kind, fields)| (kind, fields))
}

/// The fields of [`unwrapped`], to be changed.
pub fn fields_mut(entry: &mut Value) -> &mut Value {
    match unwrapped(entry).0.to_owned() {
        kind if kind.is_empty() => entry,
        kind => &mut entry[kind],
    }
}

/// The months and the roster, without the roster's plans.
pub struct Stored<'a> {
    scenario: &'a Scenario,
    pub sections: Value,
}

impl<'a> Stored<'a> {
    pub fn of(scenario: &'a Scenario) -> Self {
        let mut roster: Option<Roster> = scenario.roster.clone();
        roster.iter_mut().for_each(|roster| (roster.plan, roster.published) = (None, None));
        Self { scenario, sections: json!({"headcount": scenario.headcount, "roster": roster}) }
    }

    /// The value at a path such as `roster.staff[Ana].wage`: null for a field that is left out. With it
    /// comes the kind of the entry that it is in, if that has one.
    pub fn at(&mut self, path: &str) -> Result<(&mut Value, String), Invalid> {
        let (mut value, mut kind): (&mut Value, String) = (&mut self.sections, String::new());
        let mut holder: &str = "";
        for step in steps(path) {
            kind += unwrapped(value).0;
            value = match fields_mut(value) {
                Value::Object(fields) => fields.entry(step).or_insert(Value::Null),
                Value::Array(entries) => {
                    let index: usize = place_in(entries, step).map_err(|remedy| absent(path, step, remedy))?;
                    &mut entries[index]
                }
                Value::Null => return Err(absent(path, holder, "vary a number that it has".to_owned())),
                _ => return Err(absent(path, step, "end the path before it".to_owned())),
            };
            holder = step;
        }
        Ok((value, kind))
    }

    /// The scenario with whatever was changed, not yet validated. An error is laid at `path`.
    pub fn read(mut self, path: &str) -> Result<Scenario, Invalid> {
        let unreadable = |error: serde_json::Error| unreadable(path, &error.to_string());
        let mut changed: Scenario = self.scenario.clone();
        changed.headcount = serde_json::from_value(self.sections["headcount"].take()).map_err(unreadable)?;
        let earlier: Option<Roster> = changed.roster.take();
        changed.roster = serde_json::from_value(self.sections["roster"].take()).map_err(unreadable)?;
        if let Some((roster, earlier)) = changed.roster.as_mut().zip(earlier) {
            roster
                .keep_planned(&earlier.plan.as_ref().map_or(earlier.planned.clone(), |plan| earlier.as_planned(plan)));
            (roster.plan, roster.published) = (earlier.plan, earlier.published);
        }
        changed.settle();
        Ok(changed)
    }
}

/// `why` may be a cause and a remedy, with a semicolon between.
pub fn refusal(path: &str, why: &str) -> Invalid {
    let (cause, remedy): (&str, &str) = why.split_once("; ").unwrap_or((why, "correct it"));
    Invalid::new(path, cause, remedy)
}

/// For a field that there is not, `why` quotes it and then those that there are.
fn unreadable(path: &str, why: &str) -> Invalid {
    match &why.split('`').skip(1).step_by(2).collect::<Vec<&str>>()[..] {
        [typed, known @ ..] if why.starts_with("unknown field") => {
            let hint: Option<String> =
                nearest(typed, known.iter().copied()).map(|near| format!("did you mean {near}?"));
            absent(path, typed, hint.unwrap_or_else(|| format!("it has {}", known.join(", "))))
        }
        _ => refusal(path, why),
    }
}

/// What is in brackets is one step, dots and all.
fn steps(path: &str) -> Vec<&str> {
    let split = |(index, piece)| str::split(piece, move |letter: char| index % 2 == 0 && letter == '.');
    path.split(['[', ']']).enumerate().flat_map(split).filter(|step| !step.is_empty()).collect()
}

/// An entry is given by its place, its id or its name. The error is a remedy.
fn place_in(entries: &[Value], step: &str) -> Result<usize, String> {
    let names = || entries.iter().map(|entry| entry.get("id").or(entry.get("name")).and_then(Value::as_str));
    let place: Option<usize> = step.parse().ok().filter(|&place| place < entries.len());
    place.or_else(|| names().position(|name| name == Some(step))).ok_or_else(|| {
        match nearest(step, names().flatten()) {
            Some(near) => format!("did you mean {near}?"),
            None => format!("the list has {} entries, counted from 0", entries.len()),
        }
    })
}

fn absent(path: &str, step: &str, remedy: String) -> Invalid {
    Invalid::new(path, format!("the scenario has no {step} here"), remedy)
}
