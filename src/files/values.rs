//! Any value of a scenario, replaced by its path, such as `roster.rules[2].max`.
//!
//! An entry of a list is given by its place from 0, or by its name or id: `roster.staff[Ana].wage`.

use super::BadFile;
use super::ron::{self, outline};
use crate::scenario::{Invalid, Roster, Scenario, nearest};

/// The scenario with this one value changed, and not validated: several changes need only be valid together.
/// Text needs no quotes, and `None` clears an optional value.
pub fn set_unchecked(scenario: &Scenario, path: &str, value: &str) -> Result<Scenario, Invalid> {
    let steps: Vec<&str> = outline::steps(path);
    if matches!(steps[..], [] | ["version", ..]) {
        return Err(Invalid::new(path, "this cannot be set", "name a value, such as headcount.change_cost"));
    }
    let text: String = spelled(scenario, path, &steps)?;
    let (before, after): (String, String) = around(&text, path, &steps)?;
    let read = |value: &str| ron::parse::<Scenario>(&format!("{before}{value}{after}"));
    let quoted = || read(&format!("{value:?}"));
    let mut changed: Scenario = match outline::root(value).value == value.trim() && !value.contains("//") {
        true => read(value).or_else(|bad| quoted().map_err(|as_text| more_telling(bad, as_text))),
        false => quoted(),
    }
    .map_err(|bad| Invalid::new(path, bad.cause, bad.remedy))?;
    if let (Some(new), Some(old), false) = (&mut changed.roster, &scenario.roster, reaches_plan(&steps)) {
        new.plan.clone_from(&old.plan);
    }
    Ok(changed)
}

/// Where text is wanted, the fault in the text matters and not the lack of quotes.
fn more_telling(as_written: BadFile, as_text: BadFile) -> BadFile {
    if as_text.cause.starts_with("expected") { as_written } else { as_text }
}

fn reaches_plan(steps: &[&str]) -> bool {
    matches!(steps, ["roster"] | ["roster", "plan", ..])
}

/// A roster's plan may be most of the file, so it is left out unless the path leads to it.
fn spelled(scenario: &Scenario, path: &str, steps: &[&str]) -> Result<String, Invalid> {
    let mut lean: Scenario = scenario.clone();
    if !reaches_plan(steps) {
        lean.roster = lean.roster.map(|roster| Roster { plan: None, ..roster });
    }
    ron::compact(&lean).map_err(|bad| Invalid::new(path, bad.cause, bad.remedy))
}

/// The text before and after the value, with the fields that lead to it added if they were left out.
fn around(text: &str, path: &str, steps: &[&str]) -> Result<(String, String), Invalid> {
    let (found, taken): (&str, usize) = outline::follow(text, steps);
    let start: usize = found.as_ptr().addr() - text.as_ptr().addr();
    let end: usize = start + found.len();
    let Some(&step) = steps.get(taken) else { return Ok((text[..start].to_owned(), text[end..].to_owned())) };
    let entries: usize = outline::items(found).count();
    let is_field = |step: &str| {
        step.starts_with(char::is_alphabetic) && step.chars().all(|letter| letter == '_' || letter.is_alphanumeric())
    };
    let can_add: bool = match outline::head(found) {
        Some("[") => step.parse() == Ok(entries),
        Some(_) => is_field(step) && !matches!(steps, ["headcount" | "roster" | "cycle", _, ..] if taken == 0),
        None => false,
    };
    if !can_add || !steps[taken + 1..].iter().all(|&step| is_field(step) || step == "0") {
        return Err(absent(path, found, step));
    }
    let mut before: String = format!("{}{}", &text[..end - 1], if entries > 0 { "," } else { "" });
    let mut after: String = text[end - 1..].to_owned();
    for (index, &step) in steps[taken..].iter().enumerate() {
        let (open, close): (&str, &str) = match (index, is_field(step)) {
            (0, _) => ("", ""),
            (_, true) => ("(", ")"),
            (_, false) => ("[", "]"),
        };
        before.extend(if is_field(step) { [open, step, ":"] } else { [open, "", ""] });
        after.insert_str(0, close);
    }
    Ok((before, after))
}

fn absent(path: &str, holder: &str, step: &str) -> Invalid {
    let names: Vec<String> = outline::items(holder)
        .filter_map(|item| item.key.map(str::to_owned).or_else(|| outline::name_of(item.value)))
        .collect();
    let remedy: String = match (nearest(step, names.iter().map(String::as_str)), outline::head(holder)) {
        (_, None) => "end the path before it".into(),
        (Some(near), _) if step.parse::<usize>().is_err() => format!("did you mean {near}?"),
        (_, Some("[")) => format!("the list has {} entries, counted from 0", outline::items(holder).count()),
        _ => format!("it has {}", names.join(", ")),
    };
    Invalid::new(path, format!("the scenario has no {step} here"), remedy)
}

#[cfg(test)]
mod tests {
    use super::{set_unchecked as set, *};

    fn sample() -> Scenario {
        let text: &str = r#"(version: 1, roster: (starts: "2027-01-04", days: 7,
            shifts: [(id: "D", start: "09:00", end: "17:00")], demand: [Shift(shift: "D", required: [1, 2])],
            rules: [Shifts(max: 5), FairShare()], staff: [(name: "Ana"), (name: "J. Roy")],
            plan: [(person: "Ana", on: "2027-01-04", shift: "D")]))"#;
        crate::files::read(text.to_owned()).unwrap().scenario
    }

    #[test]
    fn any_value_is_set_and_read_back_and_the_plan_stays() {
        for (path, typed, spelled) in [
            ("name", "Shop, north (2)", "\"Shop, north (2)\""),
            ("name", "2027", "\"2027\""),
            ("roster.days", "14", "14"),
            ("roster.period", "15m", "\"15m\""),
            ("roster.shifts[D].start", "08:30", "\"08:30\""),
            ("roster.demand[0].required[1]", "3", "3"),
            ("roster.demand.0.required", "[4,4]", "[4, 4]"),
            ("roster.rules[0].per", "Week", "Week"),
            ("roster.rules[1].cost", "12.5", "12.5"),
            ("roster.rules[2]", "Rest(min: \"11h\")", "Rest(min: \"11h\")"),
            ("roster.staff[J. Roy].unavailable[0]", "Sat", "\"Sat\""),
            ("roster.staff[Ana].brought_forward.nights", "2", "2"),
        ] {
            let changed: Scenario = set(&sample(), path, typed).unwrap();
            let text: String = ron::compact(&changed).unwrap();
            assert_eq!(ron::inline::one_line(outline::follow(&text, &outline::steps(path)).0), spelled);
            assert_eq!(changed.validate(), Ok(()));
            assert_eq!(changed.roster.unwrap().plan, sample().roster.unwrap().plan);
        }
        let priced: Scenario = set(&sample(), "roster.rules[1].cost", "3").unwrap();
        assert_eq!(set(&priced, "roster.rules[1].cost", "None"), Ok(sample()));
    }

    #[test]
    fn a_wrong_path_or_value_is_explained() {
        for (path, typed, words) in [
            ("roster.dayz", "3", "did you mean days?"),
            ("roster.staff[Anna].wage", "3", "did you mean Ana?"),
            ("roster.rules[7].max", "3", "the list has 2 entries"),
            ("headcount.start", "3", "the scenario has no headcount"),
            ("roster.days.x", "3", "end the path before it"),
            ("roster.days", "many", "expected a whole number, found many"),
            ("roster.days", "3, period: \"1h\"", "expected a whole number"),
            ("roster.period", "soon", "\"soon\" is not a length"),
            ("version", "2", "cannot be set"),
        ] {
            let said: String = set(&sample(), path, typed).unwrap_err().to_string();
            assert!(said.contains(words), "{said}");
        }
    }
}
