//! Small rosters for the tests, and a solve that owes nothing to the explanations.

use std::sync::Arc;

use super::Case;
use super::case::solve;
use crate::files;
use crate::roster::model::Model;
use crate::roster::score::score;
use crate::roster::{Plan, Solution, Start};
use crate::scenario::{Money, Roster, Scenario, Settings};
use crate::solving::Budget;

pub const DAY: &str = r#"shifts: [(id: "D", name: "Day", start: "09:00", end: "17:00")]"#;
pub const EARLY_AND_NIGHT: &str = r#"shifts: [(id: "E", name: "Early", start: "06:00", end: "14:00"),
    (id: "N", name: "Night", start: "22:00", end: "06:00")]"#;

/// A plan of so many days from Monday 4 January 2027.
pub fn scenario(days: u16, shifts: &str, rest: &str) -> Scenario {
    let text: String = format!(r#"(version: 1, roster: (starts: "2027-01-04", days: {days}, {shifts}, {rest}))"#);
    files::ron::parse(&text).unwrap()
}

pub fn budget() -> Budget {
    Budget::of_work(8_000)
}

pub fn solved(roster: &Roster) -> Solution {
    solved_with(roster, 1_000)
}

pub fn solved_with(roster: &Roster, work: u64) -> Solution {
    solve(&Model::new(roster).unwrap(), Start::Afresh, Budget::of_work(work))
}

/// With its saved plan, or else the best.
pub fn case(scenario: Scenario) -> Case {
    let mut roster: Roster = scenario.roster.unwrap();
    let model: Model = Model::new(&roster).unwrap();
    let plan: Plan = roster.plan.take().map_or_else(|| solved(&roster).plan, |it| model.plan_from(&it));
    Case {
        score: score(&model, &plan),
        roster: Arc::new(roster),
        model: Arc::new(model),
        plan: Arc::new(plan),
        settings: Settings::default(),
        change_cost: Money::whole(1),
    }
}

/// The case that a roster with a saved plan makes.
pub fn reopened(roster: Roster) -> Case {
    case(Scenario { roster: Some(roster), ..Scenario::named("") })
}

/// Ana is on Thursday's Early. Bilal and Chloé are free, Dev has an appointment, Elif is on leave, and Femi has
/// all his shifts.
pub fn ward() -> Scenario {
    let rest: &str = r#"
        demand: [Shift(shift: "E", required: [0, 0, 0, 1, 1, 0, 0], over_cost: 500),
            Shift(shift: "N", required: [0, 0, 1, 0, 0, 0, 0], over_cost: 500)],
        rules: [Rest(min: "11h"), Shifts(max: 1, who: ["Femi", "Dev"])],
        staff: [(name: "Ana", wage: 10), (name: "Bilal", wage: 30), (name: "Chloé", wage: 20),
            (name: "Dev", wage: 10, unavailable: ["Thu 12:00-13:00"]), (name: "Elif", leave: ["2027-01-06..2027-01-08"]),
            (name: "Femi", wage: 10)],
        plan: [(person: "Ana", on: "2027-01-07", shift: "E"), (person: "Dev", on: "2027-01-06", shift: "N"),
            (person: "Femi", on: "2027-01-08", shift: "E")]"#;
    scenario(7, EARLY_AND_NIGHT, rest)
}

/// Ana may not work all six days, and Bilal is away for them.
pub fn six_days() -> Scenario {
    let rest: &str = r#"demand: [Shift(shift: "D", required: [1, 1, 1, 1, 1, 1, 0])],
        rules: [DaysInARow(max: 5), Rest(min: "11h"), Stretches(cost: 5)],
        staff: [(name: "Ana"), (name: "Bilal", unavailable: ["2027-01-04..2027-01-10"])]"#;
    scenario(7, DAY, rest)
}
