//! Flexible shifts and team size.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::support::{Ran, Sandbox, project_file};

fn week(starts: &str, required: u32) -> String {
    format!(
        r#"(version: 1, roster: (starts: "{starts}", days: 7, shifts: [(id: "D", start: "09:00", end: "17:00")],
        demand: [Shift(shift: "D", required: [{required}])], contracts: [(name: "Full", hours: 40, wage: 10)],
        staff: [(name: "Ana", contract: "Full")]))"#
    )
}

#[test]
fn the_call_centre_is_covered_and_proven() {
    let ran: Ran =
        Sandbox::new().run(&["solve", &project_file("scenarios/call-centre.ron"), "--json", "--work", "100000"]);
    assert_eq!((ran.status, &ran.json()["roster"]["status"]), (0, &Value::from("optimal")));
}

#[test]
fn size_names_the_bound_and_finds_the_team() {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("week.ron", week("2027-01-04", 5));
    let ran: Ran = sandbox.run(&["size", "week.ron", "--work", "60000"]);
    for words in [
        "Monday: 4 short",
        "This work needs at least 7 people",
        "Shifts to fill",
        "Smallest team: 7 people, for 2,800.00 pay",
        "No fewer can do it. No team can do it for less.",
    ] {
        assert!(ran.out.contains(words), "{words} in {ran:?}");
    }
    assert!(!ran.out.contains("Burns"), "{ran:?}");
    let json = sandbox.run(&["size", "week.ron", "--work", "60000", "--json"]).json();
    assert_eq!([&json["bounds"][0]["name"], &json["bounds"][0]["after"]], ["Total load", "Burns and Carter"]);
    // Any three days running take in Wednesday or Friday, so those two days need five people each.
    let json: Value = sandbox.run(&["size", "week.ron", "--work", "60000", "--json", "--days-off", "3"]).json();
    assert_eq!((json["at_least"].as_u64(), json["smallest"]["people"].as_u64()), (Some(9), Some(10)));
}

#[test]
fn size_fills_the_min_row_from_several_files() {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("jan.ron", week("2027-01-04", 2));
    sandbox.write("feb.ron", week("2027-02-01", 5));
    assert_eq!(
        sandbox.run(&["size", "feb.ron", "jan.ron", "--months", "--into", "year.ron", "--work", "60000"]).status,
        0
    );
    assert!(sandbox.read("year.ron").contains(r#"(name: "Feb 2027", min: 7)"#));
    assert_eq!(sandbox.run(&["solve", "year.ron", "--json"]).json()["headcount"]["staff"][0], 3);
    let ran: Ran = sandbox.run(&["size", "year.ron"]);
    assert!(ran.status == 2 && ran.err.contains("add a roster section"), "{ran:?}");
}

#[test]
fn solve_tells_a_certain_shortfall_on_standard_error_even_in_a_pipe() {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write("week.ron", week("2027-01-04", 2));
    let ran: Ran = sandbox.run(&["solve", "week.ron", "--json", "--work", "1"]);
    assert!(ran.err.starts_with("rotaplan: Monday: 1 short; only 1 person is available\n"), "{ran:?}");
    assert!(ran.err.contains("and 2 more") && ran.json()["roster"]["status"] == "relaxed", "{ran:?}");
}

#[test]
fn bench_races_every_method_on_a_day_and_none_beats_a_proof() {
    let sandbox: Sandbox = Sandbox::new();
    sandbox.write(
        "day.ron",
        r#"(version: 1, roster: (starts: "2027-01-04", days: 1, period: "1h", staff: [(name: "P", count: 3, wage: 10)],
        shifts: [(id: "D", start: "09:00", end: "14:00", length: ("3h", "4h"), breaks: [(length: "1h")])],
        demand: [Curve(from: "09:00", required: [1, 1, 2, 1, 1])]))"#,
    );
    let ran: Ran = sandbox.run(&["bench", "day.ron", "--csv", "--seeds", "2", "--work", "20000"]);
    let runs: BTreeMap<(&str, &str), Vec<&str>> = (ran.out.lines().skip(1))
        .map(|line| line.split(',').collect::<Vec<&str>>())
        .map(|fields| ((fields[1], fields[2]), fields[4..].to_vec()))
        .collect();
    assert_eq!((ran.status, ran.err.as_str(), runs.len()), (0, "", 15 * 2), "{ran:?}");
    for method in ["auto", "exact", "cp", "explicit", "implicit"] {
        assert_eq!(runs[&(method, "1")], ["true", "60", "60"], "{method}");
    }
    assert!(runs.values().all(|last| last[0] == "false" || last[1].parse::<u32>().unwrap() >= 60));
}

#[test]
fn cp_plans_the_fair_week_and_says_what_is_too_large_for_it() {
    let solve = |more: &[&str]| {
        Sandbox::new().run(
            &[&["solve", &project_file("scenarios/drivers.ron"), "--method", "cp", "--work", "100000"], more].concat(),
        )
    };
    assert_eq!(solve(&[]).status, 0);
    let ran = solve(&["--set", "roster.days=700", "--set", "roster.staff[0].count=500"]);
    assert!(ran.status == 2 && ran.err.contains("cp cannot plan this many"), "{ran:?}");
}
