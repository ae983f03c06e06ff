//! Finds the number that a path names.

use serde_json::Value;

use super::number::monthly_path;
use super::{Number, Unit, numbers};
use crate::scenario::{Headcount, Invalid, Scenario};
use crate::whatif::stored::Stored;

/// A role may be given by its name, the first one too.
fn with_role_by_place(scenario: &Scenario, path: &str) -> String {
    let by_place = |(index, role): (usize, &Headcount)| {
        let rest: &str = path.strip_prefix(&format!("headcount.other_roles[{}].", role.role.as_ref()?))?;
        Some(monthly_path(index, rest))
    };
    scenario.headcount.iter().flat_map(Headcount::roles).enumerate().find_map(by_place).unwrap_or(path.to_owned())
}

impl Number {
    /// The number at a path such as `roster.staff[Ana].wage`.
    pub fn at(scenario: &Scenario, path: &str) -> Result<Self, Invalid> {
        let path: &str = &with_role_by_place(scenario, path);
        if let Some(listed) = numbers(scenario).into_iter().find(|number| number.path == path) {
            return Ok(listed);
        }
        let no_number = || {
            let remedy: &str = "name one such as headcount.change_cost, roster.rules[0].max or roster.team_size";
            Invalid::new(path, "this is not a number of the months or the roster", remedy)
        };
        if !path.starts_with("headcount.") && !path.starts_with("roster.") {
            return Err(no_number());
        }
        let field: &str = path.rsplit('.').next().unwrap_or(path).split('[').next().unwrap_or(path);
        let mut stored: Stored = Stored::of(scenario);
        let (value, kind): (&mut Value, String) = stored.at(path)?;
        let text: Option<String> = (!value.is_null()).then(|| value.to_string());
        let unit =
            if path.starts_with("roster.") { Unit::of_field(field, &kind) } else { Unit::of_monthly_field(field) };
        let number: Self = Self::new(path, path, unit, text.as_deref());
        if text.is_some() && number.value.is_none() {
            return Err(no_number());
        }
        *value = number.unit.stored(number.unit.whole());
        stored.read(path)?;
        Ok(scenario.roster.iter().fold(number, Number::within))
    }
}
