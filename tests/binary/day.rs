//! Flexible shifts and team size.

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
    for words in
        ["Monday: 4 short", "At least 7 people, set by: Total load", "Smallest team: 7 people, cost 2800; no fewer"]
    {
        assert!(ran.out.contains(words), "{words} in {ran:?}");
    }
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
