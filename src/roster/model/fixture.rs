//! Small rosters and plans for tests, written as a manager would sketch them.

use super::Model;
use crate::roster::score::{Score, score};
use crate::roster::{Plan, Request, Solution, Start, Warm, solve};
use crate::scenario::Roster;
use crate::solving::Budget;

const EARLY_LATE_NIGHT: &str = r#"[
    (id: "E", name: "Early", start: "06:00", end: "14:00"),
    (id: "L", name: "Late", start: "14:00", end: "22:00"),
    (id: "N", name: "Night", start: "22:00", end: "06:00"),
]"#;

/// The fields of a roster. Left out, it is Ana alone for the week from Monday 2027-01-04, with three shifts.
pub fn roster(fields: &str) -> Roster {
    let usual: [(&str, &str); 4] =
        [("starts", "\"2027-01-04\""), ("days", "7"), ("shifts", EARLY_LATE_NIGHT), ("staff", "[(name: \"Ana\")]")];
    let mut depth: i32 = 0;
    let is_outermost = |&letter: &char| {
        depth += i32::from("([".contains(letter)) - i32::from(")]".contains(letter));
        depth == 0
    };
    let outermost: String = fields.chars().filter(is_outermost).collect();
    let missing =
        usual.iter().filter(|(field, _)| !outermost.split([' ', ',']).any(|word| word == format!("{field}:")));
    let missing: String = missing.map(|(field, value)| format!("{field}: {value}, ")).collect();
    crate::files::ron::parse(&format!("({missing}{fields})")).unwrap_or_else(|bad| panic!("{bad}"))
}

pub fn model(fields: &str) -> Model {
    Model::new(&roster(fields)).unwrap()
}

/// A row for each person and a letter for each day, `-` for off. Each shift takes its first form.
pub fn plan(model: &Model, rows: &[&str]) -> Plan {
    let mut plan: Plan = Plan::all_off(model.people.len(), model.days());
    for (cells, row) in plan.rows.iter_mut().zip(rows) {
        for (cell, letter) in cells.iter_mut().zip(row.chars().filter(|&letter| letter != ' ')) {
            let shift: Option<usize> = model.shift_index(&letter.to_string().as_str().into());
            *cell = model.forms().iter().find(|form| Some(form.shift) == shift).cloned();
        }
    }
    plan
}

pub fn rows(model: &Model, plan: &Plan) -> Vec<String> {
    let letter =
        |person: usize, day: usize| plan.duty(person, day).map_or("-", |duty| model.shifts[duty.shift].id.as_str());
    (0..model.people.len()).map(|person| (0..model.days()).map(|day| letter(person, day)).collect()).collect()
}

pub fn scored(fields: &str, rows: &[&str]) -> Score {
    let model: Model = model(fields);
    score(&model, &plan(&model, rows))
}

pub fn solved(model: &Model) -> Solution {
    solve(model, &Request { start: Start::Afresh, budget: Budget::of_work(10_000) }, &mut Warm::default(), &|_| {})
}
