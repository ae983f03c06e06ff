//! The cells in which two plans differ. They are matched by name and date, never by place.

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::Difference;
use crate::headcount::Solution;
use crate::roster::model::Model;
use crate::roster::{Duty, Plan};
use crate::scenario::{Headcount, Name, Settings};

const ABSENT: &str = "not planned";

/// Pairs cells by label; those that share one pair up in order.
pub(super) fn side_by_side([one, mut other]: [Vec<(String, String)>; 2]) -> Vec<Difference> {
    let mut found: Vec<Difference> = Vec::new();
    for (label, value) in one {
        let same: Option<usize> = other.iter().position(|(known, _)| *known == label);
        found.push(Difference::new(label, value, same.map_or(ABSENT.to_owned(), |index| other.remove(index).1)));
    }
    found.extend(other.into_iter().map(|(label, value)| Difference::new(label, ABSENT, value)));
    found
}

/// Those of [`side_by_side`] that differ.
pub(super) fn by_label(sides: [Vec<(String, String)>; 2]) -> Vec<Difference> {
    side_by_side(sides).into_iter().filter(|cell| cell.one != cell.other).collect()
}

pub(super) fn of_months(sides: [(&Headcount, &[Solution]); 2]) -> Vec<Difference> {
    let of_role = |(role, solution): (&Headcount, &Solution)| -> Vec<(String, String)> {
        role.months
            .iter()
            .zip(&solution.staff)
            .map(|(month, people)| (role.about(&month.name), people.to_string()))
            .collect()
    };
    by_label(sides.map(|(section, solutions)| section.roles().zip(solutions).flat_map(of_role).collect()))
}

/// A day off is no different from a day, or a person, that one side does not plan.
pub(super) fn of_rosters(sides: [(&Model, &Plan); 2], settings: &Settings) -> Vec<Difference> {
    let [(first, _), (second, _)]: [(&Model, &Plan); 2] = sides;
    let newcomers = second.people.iter().filter(|worker| first.person_index(&worker.name).is_none());
    let dates: BTreeSet<Date> =
        [first, second].iter().flat_map(|model| (0..model.days()).map(|day| model.calendar.date(day as i32))).collect();
    let mut found: Vec<Difference> = Vec::new();
    for name in first.people.iter().chain(newcomers).map(|worker| &worker.name) {
        for &date in &dates {
            let [one, other]: [Result<String, &str>; 2] =
                sides.map(|(model, plan)| cell(model, plan, name, date, settings));
            if one.as_ref().ok() != other.as_ref().ok() {
                let [one, other]: [String; 2] = [one, other].map(|cell| cell.unwrap_or_else(str::to_owned));
                found.push(Difference::new(format!("{name}, {}", date.strftime("%a %-d %b")), one, other));
            }
        }
    }
    found
}

/// The shift worked, or why there is none.
fn cell(model: &Model, plan: &Plan, name: &Name, date: Date, settings: &Settings) -> Result<String, &'static str> {
    let (person, day): (usize, usize) = model.person_index(name).zip(model.calendar.day_of(date)).ok_or(ABSENT)?;
    let duty: &Duty = plan.duty(person, day).ok_or("off")?;
    let words = |shift: &Duty| {
        let times = shift.span.map(|span| format!(" {}", settings.range(span.on_the_clock()))).unwrap_or_default();
        format!("{}{times}", model.shifts[shift.shift].id)
    };
    Ok(duty.shifts().iter().map(words).collect::<Vec<_>>().join(" + "))
}
